// Random SQUALL sentences, by the rules of the grammar, and random graphs for them to be about.
import { PREFIXES } from '../../lib/answers.mjs';
import { Random } from '../../lib/random.mjs';

const NAMES = ['Ash', 'Elm', 'Fir', 'Oak', 'Yew'];
const CLASSES = ['tree', 'shrub'];
const LINKS = ['shade', 'touch'];
const MEASURES = ['age', 'girth'];
const GRAPHS = ['Spring', 'Autumn'];
const TAGS = ['red', 'dark red', 'green'];
const DATES = ['1990-05-01', '2001-02-03', '2010-11-30'];

export class Generator extends Random {
  // Each rule is [weight, function]. Rules of weight 0 or less are left out.
  choose(...rules) {
    const allowed = rules.filter(([weight]) => weight > 0);
    let rest = this.random() * allowed.reduce((total, [weight]) => total + weight, 0);
    return (allowed.find(([weight]) => (rest -= weight) < 0) ?? allowed[0])[1]();
  }

  // Every word of a sentence is a term of the default graph, so that "ranges over the terms of the
  // graph" does not depend on the order of evaluation.
  graph() {
    const iri = (name) => `<${PREFIXES['']}${name}>`;
    const rdf = (name) => `<${PREFIXES.rdf}${name}>`;
    const quads = [];
    const add = (chance, subject, property, object, graph = '') =>
      this.chance(chance) && quads.push([iri(subject), property, object, graph]);
    for (const term of [...[...NAMES, ...GRAPHS].map(iri), 0, 1, 2, 3, 4])
      add(1, 'Wood', iri('has'), term);
    for (const name of NAMES) {
      for (const kind of CLASSES) add(0.55, name, rdf('type'), iri(kind));
      for (const link of LINKS)
        for (const other of NAMES) {
          add(0.25, name, iri(link), iri(other));
          for (const graph of GRAPHS) add(0.08, name, iri(link), iri(other), iri(graph));
        }
      for (const measure of MEASURES)
        for (const chance of [0.8, 0.25])
          add(chance, name, iri(measure), this.below(measure === 'age' ? 30 : 5));
      add(0.6, name, iri('tag'), `"${this.pick(TAGS)}`);
      add(0.15, name, iri('tag'), 2);
      add(0.7, name, iri('planted'), `@${this.pick(DATES)}`);
    }
    for (const statement of ['S1', 'S2', 'S3', 'S4']) {
      add(1, statement, rdf('subject'), iri(this.pick(NAMES)));
      add(1, statement, rdf('predicate'), iri(this.pick(LINKS)));
      add(1, statement, rdf('object'), iri(this.pick(NAMES)));
      add(0.8, statement, iri('hour'), this.small());
    }
    return [...new Map(quads.map((quad) => [quad.join(' '), quad])).values()];
  }

  small() {
    return this.below(4);
  }

  coordination(depth, phrase) {
    const inner = () => this.coordination(depth - 1, phrase);
    return this.choose(
      [9, () => phrase(depth)],
      [depth > 0, () => `(${inner()} and ${inner()})`],
      [depth > 0 && 1.5, () => `(${inner()} or ${inner()})`],
      [depth > 0, () => `(not ${inner()})`],
    );
  }

  determiner() {
    return this.choose(
      [6, () => this.pick(['a', 'some', 'the'])],
      [4, () => this.pick(['every', 'no', 'only', 'all'])],
      [
        4,
        () =>
          `${this.pick(['at least', 'at most', 'exactly', 'more than', 'less than'])} ${this.small()}`,
      ],
      [0.5, () => `between ${this.small()} and 3`],
      [this.columns > 0, () => (this.columns--, this.pick(['which', 'which', 'how many']))],
    );
  }

  superlative() {
    return `the ${this.pick(['', '', '2nd ', '2 ', '2nd to 3rd '])}${this.pick(['highest', 'lowest'])}`;
  }

  link() {
    return this.choose(
      [12, () => this.pick(LINKS)],
      [1, () => `${this.pick(['trans', 'opt', 'sym', 'opt trans'])} ${this.pick(LINKS)}`],
      [0.5, () => `${this.pick(LINKS)}${this.pick(['+', '*'])}`],
      [0.5, () => `(${LINKS.join(this.pick([' or ', ' and ']))})`],
    );
  }

  participle() {
    return this.pick(LINKS) + this.pick(['-ed by', '-ing']);
  }

  // The variable is in scope for `rest`, which makes what follows the noun.
  introduce(rest) {
    if (this.random() > 0.35) return rest('');
    const variable = `?v${this.variableCount++}`;
    this.scope.push(variable);
    const text = rest(` ${variable}`);
    this.scope.pop();
    return text;
  }

  nominal(depth, after = () => '') {
    const noun = this.choose(
      [8, () => this.pick(CLASSES)],
      [1, () => 'thing'],
      [1, () => CLASSES.join(' or ')],
    );
    return this.introduce(
      (variable) =>
        `${noun}${variable}${depth > 0 && this.chance(0.55) ? ` ${this.relatives(depth - 1)}` : ''}${after()}`,
    );
  }

  nounPhrase(outerDepth) {
    return this.coordination(outerDepth, (depth) =>
      this.choose(
        [3, () => this.pick(NAMES)],
        [this.scope.length > 0 && 5, () => this.pick(this.scope)],
        [6, () => `(${this.determiner()} ${this.nominal(depth)})`],
        [
          depth > 0 && 2,
          () => `(${this.determiner()} ${this.link()} of ${this.nounPhrase(depth - 1)})`,
        ],
        [
          depth > 0 && 0.7,
          () =>
            `(the ${this.pick(CLASSES)} ${this.chance(0.4) ? `${this.relatives(depth - 1)} and ` : ''}that has ${this.superlative()} age)`,
        ],
        [this.columns > 0 && 0.5, () => (this.columns--, 'what')],
      ),
    );
  }

  aggregate(depth) {
    const owners = () => `(${this.pick(['some', 'the', 'all'])} ${this.nominal(depth - 1)})`;
    return this.choose(
      [2, () => `the number of ${this.nominal(depth - 1)}`],
      [1, () => `the count of the ${this.link()} of ${this.nounPhrase(depth - 1)}`],
      [
        3,
        () =>
          `the ${this.pick(['sum', 'min', 'max'])} of the ${this.pick(MEASURES)} of ${owners()}`,
      ],
    );
  }

  // An average is never a factor: Oxigraph 0.5 has no value for 0 * 0.5.
  arithmetic(depth) {
    const [left, right] = [this.quantity(depth), this.quantity(depth)];
    const signs = `${left}${right}`.includes('average') ? ['+', '-'] : ['+', '-', '*'];
    return `(${left} ${this.pick(signs)} ${right})`;
  }

  quantity(depth) {
    return this.choose(
      [4, () => String(this.small())],
      [2, () => `(the ${this.pick(MEASURES)} of ${this.nounPhrase(depth - 1)})`],
      [depth > 0 && 1.5, () => `(${this.aggregate(depth)})`],
      [
        depth > 0 && 0.4,
        () => `(the average ${this.pick(MEASURES)} of the ${this.nominal(depth - 1)})`,
      ],
      [depth > 0 && 0.4, () => `(${this.superlative()} age of ${this.nounPhrase(0)})`],
      [depth > 0 && 0.7, () => this.arithmetic(depth - 1)],
    );
  }

  comparison(outerDepth) {
    const signs = ['<', '>', '<=', '>=', '=', '!=', 'greater than', 'other than'];
    return this.coordination(outerDepth, (depth) => `${this.pick(signs)} ${this.quantity(depth)}`);
  }

  relatives(outerDepth) {
    return this.coordination(outerDepth, (depth) =>
      this.choose(
        [6, () => `(that ${this.verbPhrase(depth)})`],
        [2, () => `(that ${this.nounPhrase(depth)} ${this.pick(LINKS)}-s)`],
        [1.5, () => `(whose ${this.pick(MEASURES)} is ${this.comparison(depth)})`],
        [1, () => `(whose ${this.pick(LINKS)} ${this.verbPhrase(depth)})`],
        [1, () => `(${this.participle()} ${this.nounPhrase(depth - 1)})`],
        [depth > 0, () => `(such that ${this.clause(depth - 1)})`],
        [0.5, () => `(${this.pick(['with', 'without'])} a ${this.pick([...LINKS, 'tag'])})`],
        [
          0.5,
          () => `(${this.pick(['among', 'except'])} ${this.pick(NAMES)}, and ${this.pick(NAMES)})`,
        ],
      ),
    );
  }

  preposition() {
    return this.choose(
      [2, () => `in graph ${this.pick(GRAPHS)}`],
      [1, () => `in ${this.determiner()} graph`],
      [1, () => `at hour ${this.small()}`],
      [1, () => `at ${this.determiner()} hour`],
    );
  }

  attribute(depth) {
    return this.choose(
      [
        3,
        () =>
          `has ${this.determiner()} ${this.pick([...MEASURES, 'tag'])} ${this.comparison(depth)}`,
      ],
      [1, () => `has ${this.pick(MEASURES)} ${this.quantity(Math.min(depth, 0))}`],
      [
        1,
        () =>
          `has a planted whose year is ${this.pick(['2001', 'greater than 1995', '1990 or 2010', 'not 2001'])}`,
      ],
      [
        0.5,
        () =>
          `has a planted ${this.pick(['earlier', 'later'])} than ${this.pick(['2001', ...DATES])}`,
      ],
      [
        1,
        () =>
          `has a tag that ${this.pick(['', 'does not '])}${this.pick(['contain', 'start with'])} "${this.pick(['red', 'gr'])}"`,
      ],
      [0.3, () => `has tag 'RED'`],
      [0.5, () => `has the age ${this.pick(['+', '-'])} the girth ${this.comparison(0)}`],
      [
        1,
        () =>
          `has ${this.pick(['a greater', 'a lower'])} ${this.pick(MEASURES)} than ${this.nounPhrase(depth - 1)}`,
      ],
      [0.5, () => `has the same girth as ${this.nounPhrase(depth - 1)}`],
      [
        0.7,
        () =>
          `has ${this.pick(['more', 'less'])} ${this.pick(LINKS)}-s than ${this.nounPhrase(depth - 1)}`,
      ],
      [0.5, () => `share-s a ${this.pick(LINKS)} with ${this.nounPhrase(depth - 1)}`],
    );
  }

  verbPhrase(outerDepth) {
    return this.coordination(outerDepth, (depth) =>
      this.choose(
        [6, () => `${this.link()} ${this.nounPhrase(depth)}`],
        [1, () => `(${this.pick(LINKS)}-s ${this.nounPhrase(depth - 1)} ${this.preposition()})`],
        [2, () => `(is a ${this.nominal(depth)})`],
        [0.7, () => `(is ${this.pick(LINKS)}-ed by ${this.nounPhrase(depth)})`],
        [0.5, () => `(doesn't ${this.pick(LINKS)} ${this.nounPhrase(depth)})`],
        [0.3, () => `belongs to ${this.pick(CLASSES)}`],
        [2, () => `is a ${this.link()} of ${this.nounPhrase(depth)}`],
        [1, () => `is ${this.pick([...NAMES, ...this.scope])}`],
        [
          3,
          () =>
            `(has ${this.determiner()} ${this.link()}${depth > 0 && this.chance(0.5) ? ` ${this.relatives(depth - 1)}` : ''})`,
        ],
        [5, () => `(${this.attribute(depth)})`],
      ),
    );
  }

  clause(outerDepth) {
    return this.coordination(outerDepth, (depth) =>
      this.choose(
        [5, () => `${this.nounPhrase(depth)} ${this.verbPhrase(depth)}`],
        [
          depth > 0 && 3,
          () =>
            `(for ${this.determiner()} ${this.nominal(depth - 1, () => `, ${this.clause(depth - 1)}`)})`,
        ],
        [1, () => `(there is ${this.nounPhrase(depth)})`],
        [depth > 0 && 0.5, () => `(if ${this.clause(depth - 1)} then ${this.clause(depth - 1)})`],
      ),
    );
  }

  // The verb, or a part of it, comes before the subject.
  inversion(depth) {
    const subject = () => this.nounPhrase(depth - 1);
    const link = this.pick(LINKS);
    return this.choose(
      [1, () => `Does ${subject()} ${link} ${subject()}?`],
      [1, () => `Is ${subject()} a ${link} of ${subject()}?`],
      [1, () => `Is there ${subject()}?`],
      [1, () => `Whom does ${subject()} ${this.pick(['', 'not '])}${link}?`],
      [1, () => `Which ${link} does ${subject()} have?`],
      [1, () => `How many ${link}-s does ${subject()} have?`],
      [1, () => `How many (${this.nominal(depth - 1)}) are there?`],
      [1, () => `At which hour did ${subject()} ${link} ${subject()}?`],
      [1, () => `What relates ${subject()} to ${subject()}?`],
    );
  }

  question(depth) {
    const which = (rest) => `which ${this.nominal(depth - 1, () => ` ${rest()}`)}`;
    const measure = this.pick(MEASURES);
    return this.choose(
      [10, () => which(() => this.verbPhrase(depth))],
      [
        1,
        () =>
          which(
            () =>
              `${this.verbPhrase(depth - 1)} and maybe has which ${this.pick([...LINKS, 'tag'])} ${this.chance(0.5) ? this.relatives(depth - 1) : ''}`,
          ),
      ],
      [1.5, () => which(() => `${this.verbPhrase(depth - 1)} and has ${this.superlative()} age`)],
      [
        0.7,
        () =>
          which(
            () =>
              `${this.pick(LINKS)}-s the ${this.pick(['most', 'least'])} ${this.nominal(depth - 1)}`,
          ),
      ],
      [1.5, () => which(() => `${this.link()} how many ${this.nominal(depth - 1)}`)],
      [1, () => `what ${this.verbPhrase(depth - 1)}`],
      [1.5, () => `what is ${this.quantity(depth)}`],
      [
        1,
        () =>
          `what is the ${this.pick(['number of', `total ${measure} of the`, `average ${measure} of the`, 'maximum number of'])} (${this.nominal(depth - 1)}) per ${this.pick([...LINKS, 'tag'])}`,
      ],
      [3, () => this.inversion(depth)],
      [0.5, () => which(() => `${this.verbPhrase(depth - 1)} and has an increasing ${measure}`)],
      [1, () => `give me ${this.nounPhrase(depth)}`],
      [3, () => `${this.clause(depth)}?`],
    );
  }

  // The everyday forms that need no vocabulary.
  everyday(depth) {
    const [link, measure, name] = [LINKS, MEASURES, NAMES].map((words) => this.pick(words));
    const things = () => `(${this.nominal(depth - 1)})`;
    const extreme = this.pick(['highest', 'lowest']);
    const which = (rest) => `Which ${things()} (${this.verbPhrase(depth - 1)}) and ${rest}?`;
    this.columns = 0;
    return this.choose(
      [2, () => which(`${link}-s ${this.pick(['someone', 'nobody', 'itself', `no other tree`])}`)],
      [1, () => which(`${link}-s their ${this.pick(LINKS)}`)],
      [1, () => which(`has a ${link} that ${this.pick(LINKS)}-s them`)],
      [1, () => which(`${link}-s ${this.pick(['two', 'over one', 'two or fewer'])} ${things()}`)],
      [1, () => which(`has the ${this.pick(['first', 'second'])} ${extreme} ${measure}`)],
      [1, () => which(`has a ${link} whose ${measure} is ${this.superlative()}`)],
      [1, () => `Show me the ${this.pick(CLASSES)} that ${link}-s the most ${things()}.`],
      [1, () => `What is ${name}'s ${link}'s ${measure}?`],
      [1, () => `Do ${name}, Oak and Yew ${link} each other?`],
      [1, () => `How many ${link}-s does each ${things()} have?`],
      [1, () => `Show me the ${extreme} ${measure} of the ${link}-s of each ${things()}.`],
      [1, () => `List the ${things()} sorted by ${measure}.`],
      [1, () => `Count the ${things()}.`],
      [1, () => `Set the ${measure} of every ${things()} to ${this.quantity(0)}.`],
      [1, () => `Delete ${this.pick(['', `the ${link} of `])}every ${things()}.`],
    );
  }

  update(depth) {
    const effect = () =>
      this.choose(
        [
          3,
          () =>
            `${this.pick(['', 'not '])}${this.pick(LINKS)}-s ${this.pick([...NAMES, ...this.scope])}`,
        ],
        [2, () => `is ${this.pick(['', 'not '])}a ${this.pick(CLASSES)}`],
        [
          1,
          () =>
            `${this.pick(LINKS)}-s ${this.pick(['every', 'no', 'the'])} (${this.nominal(depth - 1)})`,
        ],
        [1, () => `has no ${this.pick([...LINKS, ...MEASURES])}`],
        [1, () => `has size ${this.quantity(depth - 1)}`],
      );
    const one = () =>
      `${this.pick(['every', 'the'])} ${this.nominal(depth, () => ` (${effect()})`)}`;
    this.columns = 0;
    return this.choose(
      [3, one],
      [2, () => `(${one()}) and (${one()})`],
      [1, () => `${this.pick(NAMES)} ${effect()}`],
    );
  }

  sentence() {
    [this.scope, this.variableCount, this.columns] = [[], 0, 1];
    const depth = this.pick([1, 1, 2, 2, 2, 3]);
    return this.choose(
      [12, () => this.update(Math.min(depth, 2))],
      [15, () => this.everyday(Math.min(depth, 2))],
      [73, () => this.question(depth)],
    );
  }
}

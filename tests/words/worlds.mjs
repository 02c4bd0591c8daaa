// Random vocabularies and graphs, and questions about them in inflected and labelled words. Each
// question comes with its answer, which is worked out here from sets, with no logical form.

const NOUNS = [
  ['person', 'people'],
  ['city', 'cities'],
  ['wolf', 'wolves'],
  ['box', 'boxes'],
  ['mouse', 'mice'],
  ['research group', 'research groups'],
  ['ship', 'ships'],
  ['woman', 'women'],
];
// The base form, the third person, the past participle, the gerund, and any preposition.
const VERBS = [
  ['know', 'knows', 'known', 'knowing'],
  ['carry', 'carries', 'carried', 'carrying'],
  ['teach', 'teaches', 'taught', 'teaching'],
  ['admire', 'admires', 'admired', 'admiring'],
  ['stop', 'stops', 'stopped', 'stopping'],
  ['work', 'works', 'worked', 'working', 'for'],
  ['fly', 'flies', 'flown', 'flying', 'to'],
];
const ROLES = ['rival', 'patron', 'best customer'];
// A property, and the comparative and superlative of each end of its scale.
const SCALES = [
  ['age', ['older', 'oldest'], ['younger', 'youngest']],
  ['weight', ['heavier', 'heaviest'], ['lighter', 'lightest']],
  ['price', ['more expensive', 'most expensive'], ['cheaper', 'cheapest']],
];
const AMOUNTS = ['points', 'medals'];
const FIRST_WORDS = ['Zoë', 'North', 'Bay of', 'Åke', 'Salt and', 'Élan'];
const LAST_WORDS = ['Harbour', 'Vale', 'Müller', 'Reach', 'Light', 'Quay'];

const camel = (words) => words.replace(/ (\w)/g, (_, letter) => letter.toUpperCase());
const capital = (word) => word[0].toUpperCase() + word.slice(1);
const ids = (things) =>
  things
    .map((thing) => thing.id)
    .sort()
    .join(' ');
// Content words are marked, so that a test can misspell one.
const word = (text) => `«${text}»`;

export class World {
  #triples = [];

  constructor(random) {
    this.random = random;
    this.classes = this.#some(NOUNS, 2, 3).map(([one, many]) => this.#newClass(one, many));
    this.#nameThings();
    this.verbs = this.#some(VERBS, 3, 4).map((forms) => this.#newVerb(forms));
    this.roles = this.#some(ROLES, 1, 2).map((noun) => ({
      noun,
      ...this.#newRelation(this.#iri(random.pick([noun, `has ${noun}`]))),
    }));
    for (const type of this.classes) {
      type.scale = random.pick(SCALES);
      type.amount = random.pick(AMOUNTS);
      type.values = this.#newNumbers(type, type.scale[0]);
      type.amounts = this.#newNumbers(type, type.amount);
    }
  }

  get turtle() {
    return `@prefix v: <http://v.example/terms#> . @prefix id: <http://id.example/> .
      @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .\n${this.#triples.join(' .\n')} .\n`;
  }

  #some(items, least, most) {
    const left = [...items];
    return this.random.several(
      least,
      most,
      () => left.splice(this.random.below(left.length), 1)[0],
    );
  }

  // The words are the IRI's own, or the label of an opaque one.
  #iri(words, isClass = false) {
    this.iris ??= new Map();
    if (this.iris.has(words)) return this.iris.get(words);
    const isOpaque = this.random.chance(0.4);
    const spelt = this.random.pick([camel(words), words.replaceAll(' ', '_')]);
    const iri = `v:${isOpaque ? `Z${this.#triples.length}x${this.iris.size}` : isClass ? capital(spelt) : spelt}`;
    if (isOpaque)
      this.#triples.push(`${iri} rdfs:label "${words}"${this.random.pick(['', '@en'])}`);
    this.iris.set(words, iri);
    return iri;
  }

  #newClass(one, many) {
    const iri = this.#iri(one, true);
    const subclass = this.random.chance(0.3) ? `${iri}Variant` : iri;
    if (subclass !== iri) this.#triples.push(`${subclass} rdfs:subClassOf ${iri}`);
    const things = this.random.several(3, 5, (index) => ({
      id: `${one[0]}${this.#triples.length}n${index}`,
    }));
    for (const { id } of things)
      this.#triples.push(`id:${id} a ${this.random.pick([iri, subclass])}`);
    return { one, many, iri, things };
  }

  // Things of two classes may have one name.
  #nameThings() {
    const names = this.#some(
      FIRST_WORDS.flatMap((first) => LAST_WORDS.map((last) => `${first} ${last}`)),
      14,
      14,
    );
    this.bearers = new Map();
    for (const { things } of this.classes)
      for (const [index, name] of this.#some(names, things.length, things.length).entries()) {
        things[index].name = name;
        this.bearers.set(name, (this.bearers.get(name) ?? 0) + 1);
        this.#triples.push(
          `id:${things[index].id} ${this.random.pick(['rdfs:label', 'v:name'])} "${name}"`,
        );
      }
  }

  #newRelation(iri, isInverse = false) {
    const [from, to] = [this.random.pick(this.classes), this.random.pick(this.classes)];
    const [domain, range] = isInverse ? [to, from] : [from, to];
    this.#triples.push(`${iri} rdfs:domain ${domain.iri} ; rdfs:range ${range.iri}`);
    const pairs = new Set();
    for (const x of from.things)
      for (const y of to.things.filter(() => this.random.chance(0.35))) {
        pairs.add(`${x.id} ${y.id}`);
        this.#triples.push(
          isInverse ? `id:${y.id} ${iri} id:${x.id}` : `id:${x.id} ${iri} id:${y.id}`,
        );
      }
    return { from, to, holds: (x, y) => pairs.has(`${x.id} ${y.id}`) };
  }

  // The data may have the verb's passive.
  #newVerb([base, third, participle, gerund, preposition]) {
    const isPassive = !preposition && this.random.chance(0.25);
    const end = preposition ? ` ${preposition}` : '';
    const iri = this.#iri(isPassive ? `${participle} by` : this.random.pick([base, third]) + end);
    const forms = { base: word(base) + end, third: word(third) + end, gerund: word(gerund) + end };
    return {
      ...forms,
      passive: !preposition && `${word(participle)} by`,
      ...this.#newRelation(iri, isPassive),
    };
  }

  #newNumbers(type, noun) {
    const values = new Map(type.things.map((thing) => [thing, 2 + this.random.below(4)]));
    for (const [{ id }, value] of values)
      this.#triples.push(`id:${id} ${this.#iri(noun)} ${value}`);
    return values;
  }

  name(type) {
    const thing = this.random.pick(type.things);
    const plain = thing.name.normalize('NFD').replace(/\p{M}/gu, '');
    const typed = word(this.random.pick([thing.name, plain, plain.toLowerCase()]));
    const needsClass = this.bearers.get(thing.name) > 1 || this.random.chance(0.1);
    return { thing, text: needsClass ? `the ${type.one} ${typed}` : typed };
  }

  // Its text, and the things that it describes.
  nounGroup(type, isPlural, depth) {
    const noun = word(isPlural ? type.many : type.one);
    if (!depth || this.random.chance(0.5)) return { text: noun, things: type.things };
    const { text, holds, reduced } = this.verbPhrase(type, isPlural, depth - 1);
    const relative = reduced && this.random.chance(0.4) ? reduced : `that ${text}`;
    return { text: `${noun} ${relative}`, things: type.things.filter(holds) };
  }

  // Its text, and whether a test holds of it.
  nounPhrase(type, depth) {
    if (this.random.chance(0.4)) {
      const { thing, text } = this.name(type);
      return { text, satisfies: (test) => test(thing) };
    }
    const [determiner, isPlural, suffices] = this.random.pick([
      ['some', false, (count) => count > 0],
      ['no', false, (count) => count === 0],
      ['every', false, (count, all) => count === all],
      ['at least two', true, (count) => count >= 2],
    ]);
    const { text, things } = this.nounGroup(type, isPlural, depth);
    return {
      text: `${determiner} ${text}`,
      satisfies: (test) => suffices(things.filter(test).length, things.length),
    };
  }

  // Its text and its test, and as `reduced` any form that it has without "that".
  verbPhrase(type, isPlural, depth) {
    const [be, have, does] = isPlural ? ['are', 'have', 'do'] : ['is', 'has', 'does'];
    const about = (other, holds, make) => () => {
      const object = this.nounPhrase(other, depth);
      return { holds: (x) => object.satisfies((y) => holds(x, y)), ...make(object.text) };
    };
    const limit = 2 + this.random.below(3);
    const options = [
      ...this.verbs
        .filter((verb) => verb.from === type)
        .flatMap((verb) => [
          about(verb.to, verb.holds, (object) => ({
            text: `${isPlural ? verb.base : verb.third} ${object}`,
            reduced: `${verb.gerund} ${object}`,
          })),
          () => {
            const { thing, text } = this.name(verb.to);
            return {
              text: `${does} not ${verb.base} ${text}`,
              holds: (x) => !verb.holds(x, thing),
            };
          },
        ]),
      ...this.verbs
        .filter((verb) => verb.to === type && verb.passive)
        .map((verb) =>
          about(
            verb.from,
            (x, y) => verb.holds(y, x),
            (object) => ({
              text: `${be} ${verb.passive} ${object}`,
              reduced: `${verb.passive} ${object}`,
            }),
          ),
        ),
      ...this.roles
        .filter((role) => role.from === type)
        .map((role) => () => ({
          text: `${have} no ${word(role.noun)}`,
          holds: (x) => !role.to.things.some((y) => role.holds(x, y)),
        })),
      () => ({
        text: `${have} more than ${limit} ${word(type.amount)}`,
        holds: (x) => type.amounts.get(x) > limit,
      }),
      () => {
        const { thing, text } = this.name(type);
        const { sign, comparative } = this.direction(type);
        const holds = (x) => sign * type.values.get(x) > sign * type.values.get(thing);
        return { text: `${be} ${comparative} than ${text}`, holds };
      },
    ];
    return this.random.pick(options)();
  }

  direction(type) {
    const end = this.random.below(2);
    const [comparative, superlative] = type.scale[1 + end].map((form) =>
      form.replace(/\w+$/, word),
    );
    return { sign: end ? -1 : 1, comparative, superlative };
  }

  // Its marked text, and its answer.
  question() {
    const type = this.random.pick(this.classes);
    const said = (isPlural) => this.verbPhrase(type, isPlural, 2);
    const { thing, text: name } = this.name(type);
    const options = [
      ({ text, holds } = said(true)) => [
        `Which ${word(type.many)} ${text}?`,
        ids(type.things.filter(holds)),
      ],
      ({ text, holds } = said(true)) => [
        `how many ${word(type.many)} ${text}`,
        `${type.things.filter(holds).length}`,
      ],
      ({ text, holds } = said(false)) => [
        `Is there a ${word(type.one)} that ${text}?`,
        `${type.things.some(holds)}`,
      ],
      () => [`What is ${name}'s ${word(type.scale[0])}?`, `${type.values.get(thing)}`],
      () => [`How many ${word(type.amount)} does ${name} have?`, `${type.amounts.get(thing)}`],
      () => {
        const { text, things } = this.nounGroup(type, false, 1);
        const { sign, superlative } = this.direction(type);
        const best = Math.max(...things.map((x) => sign * type.values.get(x)));
        return [
          `What is the ${superlative} ${text}?`,
          ids(things.filter((x) => sign * type.values.get(x) === best)),
        ];
      },
      ...this.verbs
        .filter((verb) => verb.from === type)
        .map((verb) => () => [
          `Which ${word(verb.to.many)} does ${name} ${verb.base}?`,
          ids(verb.to.things.filter((y) => verb.holds(thing, y))),
        ]),
      ...this.roles
        .filter((role) => role.from === type)
        .map((role) => () => [
          `Who are the ${word(`${role.noun}s`)} of ${name}?`,
          ids(role.to.things.filter((y) => role.holds(thing, y))),
        ]),
    ];
    const [marked, answer] = this.random.pick(options)();
    return { marked, text: marked.replace(/[«»]/g, ''), answer };
  }

  // The question with two letters of one content word swapped, or with one letter more.
  misspelt(marked) {
    const { 1: text, index } = this.random.pick([...marked.matchAll(/«([^»]*)»/g)]);
    const at = 1 + this.random.below(text.length - 2);
    const swaps = text[at] !== text[at - 1] && this.random.chance(0.5);
    const slip = swaps
      ? text.slice(0, at - 1) + text[at] + text[at - 1] + text.slice(at + 1)
      : `${text.slice(0, at)}x${text.slice(at)}`;
    return (marked.slice(0, index) + slip + marked.slice(index + text.length + 2)).replace(
      /[«»]/g,
      '',
    );
  }
}

// Random LDScript programs over crew.trig, in the part of the language that becomes SPARQL. They
// have errors and unbound variables, but each has one answer: a nested SELECT has one solution at
// most, or a total order. Numbers are small integers, on which all engines agree.
import { Generator } from '../squall/reference/generator.mjs';

// Few, so that they hide one another and the query's.
const NAMES = ['?a', '?b', '?g', '?p', '?n'];

export class ProgramGenerator extends Generator {
  functions = [];

  // A scope has numbers, some of them the function's own, and one sailor, ?x.
  within(scope, name) {
    return { ...scope, numbers: [...scope.numbers, name], own: [...scope.own, name] };
  }

  atom(scope) {
    return this.choose(
      [scope.numbers.length ? 6 : 0, () => this.pick(scope.numbers)],
      [3, () => this.pick(['0', '1', '2', '3', '30'])],
      [0.1, () => 'error()'],
    );
  }

  number(scope, depth) {
    if (depth <= 0) return this.atom(scope);
    const number = (inner = scope) => this.number(inner, depth - 1);
    const truth = () => this.truth(scope, depth - 1);
    const list = () => this.list(scope, depth - 1);
    const name = this.pick(NAMES);
    const caught = { ...scope, own: [], returns: false };
    return this.choose(
      [2, () => this.atom(scope)],
      [3, () => `(${number(caught)} ${this.pick(['+', '-'])} ${number(caught)})`],
      [1, () => `ABS(${number(caught)})`],
      [2, () => `IF(${truth()}, ${number()}, ${number()})`],
      [2, () => `COALESCE(${number(caught)}, ${number(caught)})`],
      [2, () => `LET (${name} = ${number()}) ${this.body(this.within(scope, name), depth - 1)}`],
      [this.functions.length ? 5 : 0, () => this.call(scope, depth)],
      [3, () => this.lookup(scope, depth)],
      [1, () => `${this.pick(['APPLY', 'REDUCE'])}(${this.binary(caught)}, ${list()})`],
      [0.5, () => `xt:${this.pick(['size', 'first'])}(${list()})`],
      [0.3, () => `MAPFIND(${this.lambda(caught, 'truth', depth)}, ${list()})`],
      [0.3, () => `xt:get(xt:list(${number()}, ${number()}, 7), ${number()})`],
    );
  }

  truth(scope, depth) {
    const caught = { ...scope, own: [], returns: false };
    const number = () => this.number(caught, depth - 1);
    const truth = () => this.truth(caught, depth - 1);
    const list = () => this.list(caught, depth - 1);
    const more = depth > 0 ? 1 : 0;
    return this.choose(
      [5, () => `(${number()} ${this.pick(['<', '>=', '>'])} ${number()})`],
      [scope.numbers.length ? 1 : 0, () => `BOUND(${this.pick(scope.numbers)})`],
      [more * 2, () => `(${truth()} ${this.pick(['&&', '||'])} ${truth()})`],
      [more, () => `(!${truth()})`],
      [more, () => `${this.pick(['', 'NOT '])}EXISTS ${this.pattern(caught, depth)}`],
      [more / 2, () => `xt:member(${number()}, ${list()})`],
      [
        more / 2,
        () =>
          `MAP${this.pick(['ANY', 'EVERY'])}(${this.lambda(caught, 'truth', depth)}, ${list()})`,
      ],
    );
  }

  list(scope, depth) {
    const caught = { ...scope, own: [], returns: false };
    const number = () => this.number(caught, depth - 1);
    const list = () => this.list(caught, depth - 1);
    const more = depth > 0 ? 1 : 0;
    return this.choose(
      [3, () => `xt:list(${number()}, ${number()})`],
      [1, () => this.pick(['xt:iota(3)', '@()', '@(2)'])],
      [more, () => `xt:cons(${number()}, xt:reverse(${list()}))`],
      [more, () => `MAPLIST(${this.lambda(caught, 'number', depth)}, ${list()})`],
      [more * 2, () => `MAPSELECT(${this.lambda(caught, 'truth', depth)}, ${list()})`],
      [more, () => `IF(${this.truth(caught, depth - 1)}, ${list()}, ${list()})`],
      [more / 2, () => `xt:merge(${list()}, ${list()})`],
    );
  }

  lambda(scope, kind, depth) {
    const name = this.pick(NAMES);
    return `LAMBDA(${name}) { ${this[kind](this.within(scope, name), depth - 1)} }`;
  }

  binary(scope) {
    return this.pick([
      'rq:plus',
      'rq:minus',
      `LAMBDA(?a, ?b) { ?a + ?a - ?b + ${this.atom(scope)} }`,
    ]);
  }

  statement(scope, depth) {
    const number = () => this.number(scope, depth - 1);
    const name = this.pick(NAMES);
    const more = depth > 0 ? 1 : 0;
    return this.choose(
      [1, number],
      [scope.own.length ? 3 : 0, () => `SET (${this.pick(scope.own)} = ${number()})`],
      [scope.returns ? 1 : 0, () => `RETURN (${number()})`],
      [
        more * 4,
        () => `IF (${this.truth(scope, depth - 1)}) { ${this.statement(scope, depth - 1)} }`,
      ],
      [
        more,
        () =>
          `FOR (${name} IN ${this.list(scope, 1)}) { ${this.statement(this.within(scope, name), depth - 1)} }`,
      ],
    );
  }

  body(scope, depth) {
    const statement = this.random() < 0.4 ? `${this.statement(scope, depth)} ; ` : '';
    return `{ ${statement}${this.number(scope, depth)} }`;
  }

  call(scope, depth) {
    const [name, arity] = this.pick(this.functions);
    const values = Array.from({ length: arity }, () => this.number(scope, depth - 1));
    const all = [this.pick(['?x', '?x', '?x', ':ben']), ...values].join(', ');
    const others = this.functions.filter((other) => other[1] === arity);
    return this.random() < 0.9
      ? `${name}(${all})`
      : `FUNCALL(IF(${this.truth(scope, 0)}, ${name}, ${this.pick(others)[0]}), ${all})`;
  }

  callOn(...values) {
    const [name, arity] = this.pick(this.functions);
    return `${name}(${['?x', ...Array.from({ length: arity }, () => this.pick(values))].join(', ')})`;
  }

  pattern(scope, depth) {
    const inner = { ...scope, numbers: [...scope.numbers, '?v'] };
    return this.choose(
      [1, () => `{ ?x :leads [ :grade ${this.pick(inner.numbers)} ] }`],
      [1, () => `{ ?x :leads ?y . ?y :age ?v FILTER (${this.truth(inner, depth - 1)}) }`],
    );
  }

  lookup(scope, depth) {
    const column = `?c${depth}`;
    const key = scope.numbers.length ? this.pick(scope.numbers) : '2';
    const property = this.pick([':grade', ':age', ':pay']);
    const direction = this.pick(['ASC', 'DESC']);
    if (this.random() < 0.35) return this.wideLookup(scope, depth, property, direction);
    const query = this.pick([
      `SELECT ${column} { ?x ${property} ${column} }`,
      `SELECT * { ?x :name [] OPTIONAL { ?x ${property} ${column} } }`,
      `SELECT (COUNT(*) AS ${column}) { ?x :leads+ [] }`,
      `SELECT (COUNT(*) AS ${column}) { [] :grade ${key} }`,
      `SELECT (SUM(?w) - 1 AS ${column}) { [] :grade ?w FILTER (?w > ${key}) }`,
      `SELECT ${column} { ?x :leads+/:age ${column} } ORDER BY ${direction}(${column})`,
      `SELECT ${column} { ?x :leads+ ?t . ?t :name ?w OPTIONAL { ?t :grade ${column} } } ORDER BY ${direction}(?w)`,
    ]);
    const inner = { ...scope, numbers: [...scope.numbers, column, column] };
    return `LET (${query}) { ${this.number(inner, depth - 1)} }`;
  }

  // One of several variables, or of xt:value and xt:exists.
  wideLookup(scope, depth, property, direction) {
    const [first, second] = [`?c${depth}`, `?d${depth}`];
    const declaration = this.pick([
      `SELECT * { ?x :grade ${first} ; ${property} ${second} }`,
      `SELECT * { ?x :age ${first} OPTIONAL { ?x ${property} ${second} } }`,
      `SELECT (COUNT(*) AS ${first}) (MAX(?w) AS ${second}) { ?x :leads+/:age ?w }`,
      `SELECT ${first} ${second} { ?x :leads+ ?t . ?t :age ${first} OPTIONAL { ?t :grade ${second} } } ORDER BY ${direction}(${first})`,
      `${first} = xt:value(?x, ${property}), ${second} = IF(xt:exists(?x, :grade, ${first}), 1, 0)`,
    ]);
    const inner = { ...scope, numbers: [...scope.numbers, first, second] };
    return `LET (${declaration}) { ${first} + COALESCE(${second}, ${this.number(inner, depth - 1)}) }`;
  }

  definition() {
    const name = `us:f${this.functions.length}`;
    const own = NAMES.filter(() => this.random() < 0.3);
    const body = this.body({ numbers: own, own, returns: true }, 2);
    this.functions.push([name, own.length]);
    return `FUNCTION ${name}(${['?x', ...own].join(', ')}) ${body}`;
  }

  query() {
    const scope = (...numbers) => ({ numbers, own: [] });
    const number = (...names) => this.call(scope(...names), 2);
    const truth = (...names) =>
      `(${number(...names)} ${this.pick(['<', '>='])} ${this.number(scope(...names), 1)})`;
    const rows = '?x :name [] OPTIONAL { ?x :grade ?g } OPTIONAL { ?x :pay ?p }';
    return this.pick([
      () =>
        `SELECT ?x (${this.number(scope('?g', '?p'), 3)} AS ?a) (${number('?g', '?a')} AS ?b) { ${rows} }`,
      () =>
        `SELECT ?x ?a { ?x :grade ?g FILTER ${truth('?g', '?a')} BIND (${number('?g')} AS ?a) }`,
      () =>
        `SELECT ?x ?y { ${rows} OPTIONAL { ?x :leads ?y . ?y :age ?a FILTER ${truth('?g', '?a')} } }`,
      () =>
        `SELECT ?x { ?x :grade ?g FILTER NOT EXISTS { ?x :age ?a FILTER ${truth('?g', '?a')} } }`,
      () =>
        `SELECT ?x (${this.callOn('COUNT(*)', 'MAX(?g)')} AS ?a) (COUNT(${number('?g')}) AS ?b) { ?x :leads+/:grade ?g } GROUP BY ?x`,
    ])();
  }

  program() {
    const definitions = [0, 1, 2].map(() => this.definition());
    return [this.query(), ...definitions].join('\n');
  }
}

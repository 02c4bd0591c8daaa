// Random SPARQL requests and datasets, over so few names that patterns often meet.
import { Random } from './random.mjs';

const NODES = [':a', ':b', ':c', ':d'];
const PROPERTIES = [':p', ':q'];
const GRAPHS = [':g', ':h', ':a'];
const VARIABLES = ['?x', '?y', '?z', '?w'];

// `{call}` and `{/call}` mark expressions that a test may pass through a function.
export class Requests extends Random {
  value() {
    return this.chance(0.75) ? this.pick(NODES) : String(this.below(3));
  }

  dataset() {
    const triples = (most) =>
      this.several(1, most, () => `${this.pick(NODES)} ${this.pick(PROPERTIES)} ${this.value()} .`);
    const graphs = GRAPHS.map((graph) => `GRAPH ${graph} { ${triples(5).join(' ')} }`);
    return [...triples(14), ...graphs].join(' ');
  }

  variable() {
    return this.pick(VARIABLES);
  }

  // Oxigraph takes an alternative as a set, which it is only under a repetition.
  path(depth = 2, isRepeated = false) {
    if (!depth || this.chance(0.3)) return this.pick(PROPERTIES);
    const part = () => this.path(depth - 1, isRepeated);
    return this.pick([
      () => `^(${part()})`,
      () => `(${part()}/${part()})`,
      () => (isRepeated ? `(${part()}|${part()})` : part()),
      () => `!(${this.pick([':p', '^:q', isRepeated ? ':p|^:q' : ':q'])})`,
      () => `(${this.path(depth - 1, true)})${this.pick(['*', '+', '?'])}`,
    ])();
  }

  triple({ hasPaths }) {
    const end = (constant) => (this.chance(0.85) ? this.variable() : constant);
    if (hasPaths && this.chance(0.15))
      return `${this.variable()} ${this.path()} ${this.variable()} .`;
    const verb = this.chance(0.1) ? '?verb' : this.pick(PROPERTIES);
    return `${end(this.pick(NODES))} ${verb} ${end(this.value())} .`;
  }

  // Engines differ on what EXISTS substitutes into anything but triples and filters.
  condition(depth) {
    const operand = () => (this.chance(0.7) ? this.variable() : this.value());
    const simple = [
      () => `${this.variable()} ${this.pick(['=', '!='])} ${operand()}`,
      () => `${this.variable()} < ${this.below(3)}`,
      () => `${this.pick(['', '!'])}BOUND(${this.variable()})`,
      () => `isIRI(${this.variable()})`,
      () => `${this.variable()} ${this.pick(['IN', 'NOT IN'])} (${this.value()}, ${this.value()})`,
    ];
    const inner = () => this.condition(depth - 1);
    const filter = () => (this.chance(0.4) ? `FILTER (${inner()})` : '');
    const compound = [
      () => `(${inner()} ${this.pick(['&&', '||'])} ${inner()})`,
      () => `${this.pick(['', 'NOT '])}EXISTS { ${this.triple({})} ${filter()} }`,
    ];
    return this.marked(this.pick(depth && this.chance(0.4) ? compound : simple)());
  }

  marked(expression) {
    return this.chance(0.4) ? `{call}${expression}{/call}` : expression;
  }

  values() {
    const first = this.below(3);
    const cell = () => (this.chance(0.2) ? 'UNDEF' : this.value());
    const rows = this.several(1, 3, () => `(${cell()} ${cell()})`);
    return `VALUES (${VARIABLES.slice(first, first + 2).join(' ')}) { ${rows.join(' ')} }`;
  }

  // Oxigraph loses the graph's name in a group that does not match it by a triple of its own.
  element(depth, place) {
    const group = () => this.group(depth - 1, place);
    const bound = () => this.marked(this.chance(0.5) ? this.variable() : this.value());
    const kinds = [
      () => `OPTIONAL ${group()}`,
      () => `${group()} UNION ${group()}`,
      () => `FILTER (${this.condition(2)})`,
      () => `{ ${this.triple(place)} BIND (${bound()} AS ?bound) }`,
      () => this.values(),
      group,
    ];
    const outsideGraphs = [
      () => `MINUS ${group()}`,
      () => `{ ${this.select(depth - 1)} }`,
      () => `GRAPH ${this.pick([...GRAPHS, '?graph', '?graph'])} ${this.group(depth - 1, {})}`,
    ];
    if (!depth || this.chance(0.25)) return this.triple(place);
    return this.pick(place.hasPaths ? [...kinds, ...outsideGraphs] : kinds)();
  }

  group(depth, place = { hasPaths: true }) {
    const first = place.hasPaths && this.chance(0.2) ? '' : this.triple(place);
    const rest = this.several(first ? 0 : 1, 2, () => this.element(depth, place));
    return `{ ${first} ${rest.join(' ')} }`;
  }

  select(depth, from = '') {
    const columns = [...new Set(this.several(1, 3, () => this.variable()))].join(' ');
    const where = `${from} ${this.group(depth)}`;
    const distinct = () => this.pick(['', 'DISTINCT']);
    const count = `(COUNT(${distinct()} ${this.pick(['*', this.variable()])}) AS ?count${depth})`;
    const slice = `LIMIT ${1 + this.below(4)} OFFSET ${this.below(2)}`;
    const having = this.pick(['', 'HAVING (COUNT(*) > 1)']);
    return this.pick([
      `SELECT ${distinct()} ${columns} ${where}`,
      `SELECT ${distinct()} ${columns} ${where} ORDER BY ${columns} ${slice}`,
      `SELECT ${columns} ${count} ${where} GROUP BY ${columns} ${having}`,
    ]);
  }

  // Oxigraph takes several FROM graphs as a bag, and writes each solution's changes in turn.
  request() {
    const from = this.chance(0.2) ? `FROM ${this.pick(GRAPHS)} FROM NAMED :g FROM NAMED :h` : '';
    const template = () => `{ ${this.triple({})} ${this.triple({})} }`;
    return this.pick([
      () => `SELECT ?x ?y ?z ?w ?bound ?graph ${from} ${this.group(3)}`,
      () => `SELECT ?x ?y ?z ?w ?bound ?graph ${this.group(2)}`,
      () => this.select(2, from),
      () => `ASK ${this.group(2)}`,
      () => `CONSTRUCT ${template()} WHERE ${this.group(2)}`,
      () => `${this.pick(['INSERT', 'DELETE'])} ${template()} WHERE ${this.group(2)}`,
    ])();
  }
}

export const withCalls = (request, name) =>
  request.replaceAll('{call}', `${name}(`).replaceAll('{/call}', ')');

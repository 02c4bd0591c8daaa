// The meaning of the logical form: a plain interpreter that tries one binding at a time, as Prolog
// does. It reads what `--emit ir --after updates` prints, and knows nothing of SPARQL's scoping.
//
// A value is a number, a boolean, or a string: "<iri>", "_:label", '"text' or "@date".
import { PREFIXES, XSD, numberKey } from '../../lib/answers.mjs';

// The sentence has several right answers, as when candidates tie at the edge of a ranking.
export class Undetermined extends Error {}

class TypeFault extends Error {}

class Variable {}

function constant(token) {
  if (/^[-+\d]/.test(token)) return Number(token);
  if (token === 'true' || token === 'false') return token === 'true';
  if (token.endsWith('^^xsd:date')) return `@${token.split('"')[1]}`;
  if (token[0] === '"') return `"${JSON.parse(token)}`;
  if (token[0] === '<' || token.startsWith('_:')) return token;
  return `<${token.replace(/^(\w*):/, (_, prefix) => PREFIXES[prefix])}>`;
}

// An operation is an array that starts with the operator's name.
export function read(text) {
  const tokens = text.match(/[()]|"(?:[^"\\]|\\.)*"[^\s()]*|[^\s()]+/g).reverse();
  function term(scope) {
    const token = tokens.pop();
    if (/^[?$]/.test(token)) return scope.get(token);
    if (token !== '(') return constant(token);
    const operation = [tokens.pop()];
    if (operation[0] === 'lambda') scope = new Map(scope);
    while (operation[0] === 'lambda' && /^[?$]/.test(tokens.at(-1))) {
      scope.set(tokens.at(-1), new Variable());
      operation.push(term(scope));
    }
    while (tokens.at(-1) !== ')') operation.push(term(scope));
    tokens.pop();
    return operation;
  }
  return term(new Map());
}

const parametersOf = (lambda) => lambda.slice(1, -1);

function freeIn(term) {
  if (!Array.isArray(term)) return term instanceof Variable ? [term] : [];
  term.free ??= [...new Set(term.flatMap(freeIn))].filter(
    (it) => term[0] !== 'lambda' || !parametersOf(term).includes(it),
  );
  return term.free;
}

const isIri = (value) => value[0] === '<';
const isResource = (value) => isIri(value) || value[0] === '_';

function expect(value, sort) {
  if ((typeof value === 'number' ? 'number' : value[0]) !== sort) throw new TypeFault();
  return sort === 'number' ? value : value.slice(1);
}

function difference(left, right) {
  if (typeof left === 'number') return left - expect(right, 'number');
  if (isResource(left)) throw new TypeFault();
  return expect(right, left[0]) === left.slice(1) ? 0 : left < right ? -1 : 1;
}

const number = (value) => expect(value, 'number');
const text = (value) => expect(value, '"');
const FUNCTIONS = {
  equal: (a, b) => a === b,
  less: (a, b) => difference(a, b) < 0,
  greater: (a, b) => difference(a, b) > 0,
  'at-most': (a, b) => difference(a, b) <= 0,
  'at-least': (a, b) => difference(a, b) >= 0,
  add: (a, b) => number(a) + number(b),
  subtract: (a, b) => number(a) - number(b),
  multiply: (a, b) => number(a) * number(b),
  both: (...all) => all.every(Boolean),
  contains: (a, b) => text(a).includes(text(b)),
  strstarts: (a, b) => text(a).startsWith(text(b)),
  strlen: (a) => text(a).length,
  lcase: (a) => `"${text(a).toLowerCase()}`,
  str: (a) => `"${typeof a === 'number' ? a : isIri(a) ? a.slice(1, -1) : a.slice(1)}`,
  year: (a) => Number(expect(a, '@').slice(0, 4)),
  isIRI: isIri,
  isLiteral: (a) => !isResource(a),
  isNumeric: (a) => typeof a === 'number',
  bnode: () => `_:new${(FUNCTIONS.bnode.count = (FUNCTIONS.bnode.count ?? 0) + 1)}`,
};

// Undefined where there is no value.
function valueOf(term, bindings) {
  if (!Array.isArray(term)) return term instanceof Variable ? bindings.get(term) : term;
  const values = term.slice(1).map((it) => valueOf(it, bindings));
  if (term[0] === 'coalesce') return values.find((it) => it !== undefined);
  try {
    return values.includes(undefined) ? undefined : FUNCTIONS[term[0]](...values);
  } catch (fault) {
    if (fault instanceof TypeFault) return undefined;
    throw fault;
  }
}

const unboundIn = (term, bindings) => freeIn(term).filter((it) => !bindings.has(it));

function* match(terms, values, bindings) {
  let extended = bindings;
  for (const [index, term] of terms.entries()) {
    if (term instanceof Variable && !extended.has(term)) {
      if (values[index] !== undefined) extended = new Map(extended).set(term, values[index]);
    } else if (valueOf(term, extended) !== values[index] || values[index] === undefined) return;
  }
  yield extended;
}

const distinct = (rows) => [...new Map(rows.map((row) => [JSON.stringify(row), row])).values()];

function pairsAlong(path, triples) {
  if (!Array.isArray(path))
    return triples.filter((it) => it[1] === path).map((it) => [it[0], it[2]]);
  const [operator, ...parts] = path;
  const pairs = parts.flatMap((part) => pairsAlong(part, triples));
  const joined = (left) =>
    left.flatMap(([a, b]) => pairs.filter(([c]) => b === c).map(([, d]) => [a, d]));
  if (operator === 'alternative') return pairs;
  if (operator === 'inverse') return pairs.map(([a, b]) => [b, a]);
  let closed = distinct(pairs);
  for (let size = 0; operator !== 'zero-or-one' && size < closed.length;) {
    size = closed.length;
    closed = distinct([...closed, ...joined(closed)]);
  }
  const nodes = operator === 'one-or-more' ? [] : triples.flatMap((it) => [it[0], it[2]]);
  return distinct([...closed, ...nodes.map((node) => [node, node])]);
}

const sum = (items) => items.reduce((total, it) => total + it, 0);
const AGGREGATES = {
  count: (items) => new Set(items).size,
  sum,
  avg: (items) => (items.length ? sum(items) / items.length : undefined),
  min: (items) => (items.length ? Math.min(...items) : undefined),
  max: (items) => (items.length ? Math.max(...items) : undefined),
};

const isFact = (goal) => goal[0] === 'fact' || goal[0] === 'in-graph';
const computes = (goal) =>
  isFact(goal) && (goal[0] === 'fact' ? [goal[1], goal[3]].some(Array.isArray) : computes(goal[2]));

// What a goal must read before it can run, and what it would give a value.
function flowOf(goal, bindings) {
  if (goal[0] === 'aggregate') {
    const dimensions = freeIn(goal[3]);
    const inputs = [
      ...unboundIn(goal[4], bindings).filter((it) => !dimensions.includes(it)),
      ...(Array.isArray(goal[2]) ? unboundIn(goal[2], bindings) : []),
    ];
    return {
      inputs,
      outputs: [...freeIn(goal[2]), ...dimensions].filter((it) => !inputs.includes(it)),
    };
  }
  if (goal[0] === 'same') {
    const open = goal.slice(1).find((it) => it instanceof Variable && !bindings.has(it));
    const inputs = unboundIn(goal, bindings).filter((it) => it !== open);
    return { inputs, outputs: goal.slice(1).some(Array.isArray) && open ? [open] : [] };
  }
  const expressions = (fact) =>
    fact[0] === 'fact' ? [fact[1], fact[3]].filter(Array.isArray) : expressions(fact[2]);
  if (isFact(goal))
    return { inputs: expressions(goal).flatMap((it) => unboundIn(it, bindings)), outputs: [] };
  return { inputs: goal[0] === 'ranked' ? [] : unboundIn(goal, bindings), outputs: [] };
}

const SORT_KEYS = Symbol('sort keys');

export class Interpreter {
  // Each quad is [subject, property, object, graph], with '' for the default graph.
  constructor(quads) {
    this.quads = quads;
    this.domain = [
      ...new Set(quads.filter((quad) => !quad[3]).flatMap((quad) => quad.slice(0, 3))),
    ];
    this.steps = 0;
  }

  *fact(goal, bindings) {
    const [graph, [, subject, property, object]] = goal[0] === 'fact' ? ['', goal] : goal.slice(1);
    const isNamed = typeof property === 'string';
    const quads = this.quads.filter((it) => !it[3] === !graph && (!isNamed || it[1] === property));
    for (const name of new Set(quads.map((quad) => quad[3]))) {
      const triples = quads.filter((quad) => quad[3] === name);
      const rows = Array.isArray(property)
        ? pairsAlong(property, triples).map(([a, b]) => [name, a, b])
        : triples.map(([a, p, b]) => [name, a, b, p]);
      for (const row of rows)
        yield* match([graph, subject, object, property].slice(0, row.length), row, bindings);
    }
  }

  *aggregate([, [name], result, [, ...dimensions], lambda], bindings) {
    const columns = [...dimensions, ...parametersOf(lambda)];
    const goals = [lambda.at(-1), ...columns.map((it) => ['thing', it])];
    const rows = distinct(
      [...this.solve(goals, bindings)].map((it) => columns.map((column) => valueOf(column, it))),
    );
    const keyOf = (row) => row.slice(0, dimensions.length);
    for (const key of dimensions.length ? distinct(rows.map(keyOf)) : [[]]) {
      const items = rows
        .filter((row) => keyOf(row).every((it, index) => it === key[index]))
        .map((row) => row.at(-1));
      if (name !== 'count' && items.some((it) => typeof it !== 'number')) throw new Undetermined();
      const value = AGGREGATES[name](items);
      // An average is a decimal, which is another term than the integer of its value.
      if (value !== undefined) yield* match([result, ...dimensions], [value, ...key], bindings);
    }
  }

  *ranked([, first, last, [, ...values], lambda], bindings) {
    const candidates = [...this.solve([lambda.at(-1)], new Map())].map((it) => ({
      row: parametersOf(lambda).map((parameter) => it.get(parameter)),
      key: it.get(SORT_KEYS)?.[0] ?? 0,
    }));
    if (candidates.some(({ key }) => typeof key !== 'number')) throw new Undetermined();
    const best = new Map();
    for (const { row, key } of candidates.sort((a, b) => a.key - b.key))
      if (!best.has(JSON.stringify(row))) best.set(JSON.stringify(row), { row, key });
    const ranks = [...best.values()];
    const end = Array.isArray(last) ? ranks.length : last;
    for (const edge of [first - 1, end])
      if (edge > 0 && edge < ranks.length && ranks[edge - 1].key === ranks[edge].key)
        throw new Undetermined();
    for (const { row } of ranks.slice(first - 1, end)) yield* match(values, row, bindings);
  }

  holds(goals, bindings) {
    return !this.solve(goals, bindings).next().done;
  }

  // The extensions of the bindings that satisfy one goal, whose inputs are bound.
  *step(goal, bindings) {
    const [operator, first, second] = goal;
    if (isFact(goal)) yield* this.fact(goal, bindings);
    else if (operator === 'aggregate' || operator === 'ranked')
      yield* this[operator](goal, bindings);
    else if (operator === 'same') {
      const [known, other] = unboundIn(first, bindings).length ? [second, first] : [first, second];
      if (valueOf(known, bindings) !== undefined)
        yield* match([other], [valueOf(known, bindings)], bindings);
    } else if (operator === 'by') {
      const key = valueOf(first[1], bindings);
      yield new Map(bindings).set(SORT_KEYS, [
        typeof key === 'number' && first[0] === 'descending' ? -key : key,
      ]);
    } else if (operator === 'option') {
      const extensions = [...this.solve([first], bindings)];
      yield* extensions.length ? extensions : [bindings];
    } else if (
      {
        holds: () => valueOf(first, bindings) === true,
        thing: () => true,
        not: () => !this.holds([first], bindings),
        forall: () => !this.holds(Interpreter.counterexample(first.at(-1)), bindings),
        implies: () => !this.holds(Interpreter.counterexample(goal), bindings),
      }[operator]()
    )
      yield bindings;
  }

  static counterexample(formula) {
    if (formula[0] === 'forall') return Interpreter.counterexample(formula[1].at(-1));
    return formula[0] === 'implies' ? [formula[1], ['not', formula[2]]] : [['not', formula]];
  }

  // The bindings that satisfy all the goals. A variable that nothing binds tries every term.
  *solve(formulas, bindings) {
    if (this.steps++ > 200_000) throw new Undetermined();
    const flat = (it) =>
      it[0] === 'and' || it[0] === 'given'
        ? it.slice(1).flatMap(flat)
        : it[0] === 'exists'
          ? flat(it[1].at(-1))
          : [it];
    const goals = formulas.flatMap(flat);
    if (!goals.length) return yield bindings;
    const flows = goals.map((goal) => ({ goal, ...flowOf(goal, bindings) }));
    const promised = flows.flatMap((it) => it.outputs);
    const free = (it) => it.inputs.filter((variable) => !promised.includes(variable));
    const of = (...operators) => flows.filter((it) => operators.includes(it.goal[0]));
    const chosen =
      flows.find((it) => !it.inputs.length && it.goal[0] !== 'option') ??
      of('or').find((it) => free(it).length === it.inputs.length) ??
      (flows.every((it) => it.goal[0] === 'option') ? flows[0] : undefined);
    if (!chosen) {
      const needy = [
        ...of('aggregate', 'same'),
        ...flows.filter((it) => computes(it.goal)),
        ...flows.filter((it) => it.goal[0] !== 'option'),
      ];
      const variable = needy.flatMap(free)[0] ?? needy.flatMap((it) => it.inputs)[0];
      for (const value of this.domain)
        yield* this.solve(goals, new Map(bindings).set(variable, value));
      return;
    }
    const rest = goals.filter((goal, index) => index !== flows.indexOf(chosen));
    if (chosen.goal[0] === 'or')
      for (const branch of chosen.goal.slice(1)) yield* this.solve([branch, ...rest], bindings);
    else for (const extended of this.step(chosen.goal, bindings)) yield* this.solve(rest, extended);
  }

  apply([, lambda]) {
    const [, deletions, insertions, condition] = lambda.at(-1);
    const changes = [[], []];
    for (const [index, bindings] of [...this.solve([condition], new Map())].entries())
      for (const [side, templates] of [deletions, insertions].entries())
        for (const template of templates.slice(1)) {
          const [graph, fact] = template[0] === 'fact' ? ['', template] : template.slice(1);
          const fresh = (it) =>
            typeof it === 'string' && it.startsWith('_:b') ? `${it}x${this.steps}x${index}` : it;
          const quad = [...fact.slice(1), graph].map((it) => valueOf(fresh(it), bindings));
          if (!quad.includes(undefined) && isResource(quad[0]) && isIri(quad[1]))
            changes[side].push(quad);
        }
    const gone = new Set(changes[0].map((quad) => JSON.stringify(quad)));
    return distinct([
      ...this.quads.filter((quad) => !gone.has(JSON.stringify(quad))),
      ...changes[1],
    ]);
  }
}

export function toNTriples(value) {
  if (typeof value !== 'string')
    return `"${value}"^^<${XSD}${Number.isInteger(value) ? 'integer' : 'decimal'}>`;
  if (value[0] === '"') return JSON.stringify(value.slice(1));
  return value[0] === '@' ? `"${value.slice(1)}"^^<${XSD}date>` : value;
}

function keyOfValue(value) {
  if (typeof value !== 'string') return value === undefined ? 'UNDEF' : numberKey(value);
  if (isResource(value)) return isIri(value) ? value : '_';
  return `${JSON.stringify(value.slice(1))}^^${XSD}${value[0] === '"' ? 'string' : 'date'}`;
}

// The rows of a question, or the quads after an update.
export function interpret(program, quads) {
  if (program[0] === 'request')
    return {
      quads: program
        .slice(1)
        .reduce((data, operation) => new Interpreter(data).apply(operation), quads),
    };
  const [, [form], lambda] = program;
  const solutions = [...new Interpreter(quads).solve([lambda.at(-1)], new Map())];
  if (form === 'ask') return { rows: [String(solutions.length > 0)] };
  return {
    rows: [
      ...new Set(
        solutions.map((it) =>
          parametersOf(lambda)
            .map((column) => keyOfValue(it.get(column)))
            .join(' '),
        ),
      ),
    ],
  };
}

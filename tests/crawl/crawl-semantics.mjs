// The operational semantics of the crawl script (section 5.1 of its paper), with its errors. It
// knows nothing of SPARQL, and takes the types of variables and properties as it is told them.
export class RuntimeTypeError extends Error {}

const isNumber = ({ type }) => type === 'integer' || type === 'decimal';
const has = (term, type) =>
  !type || type === 'any' || term.type === type || (type === 'decimal' && isNumber(term));

function valueOf(term, type) {
  if (!has(term, type)) throw new RuntimeTypeError(`${term.value} is no ${type}`);
  return term.value;
}

const decimal = (value) => ({ type: 'decimal', value });
const arithmetic = (compute) => (left, right) =>
  decimal(compute(valueOf(left, 'decimal'), valueOf(right, 'decimal')));

// `isOpen`: the types of the operands are `any`, and then values of different types just differ.
function compare(op, left, right, isOpen) {
  if (!has(right, isNumber(left) ? 'decimal' : left.type)) {
    if (isOpen) return op === '!=';
    throw new RuntimeTypeError(`${left.value} ${op} ${right.value}`);
  }
  const isEqual = left.value === right.value && left.language === right.language;
  if (op === '=' || op === '!=') return isEqual === (op === '=');
  if (isOpen && (left.type === 'anyURI' || left.language || right.language)) return undefined;
  return left.value < right.value === (op === '<');
}

function haversine(...terms) {
  const [north, east, north2, east2] = terms.map((t) => (valueOf(t, 'decimal') * Math.PI) / 180);
  const half = (angle) => (1 - Math.cos(angle)) / 2;
  const square = half(north2 - north) + Math.cos(north) * Math.cos(north2) * half(east2 - east);
  return decimal(2 * 6371 * Math.asin(Math.sqrt(square)));
}

function langMatches(text, range) {
  valueOf(text, 'string');
  return range === '*' ? text.language !== '' : text.language.split('-')[0] === range.slice(0, 2);
}

const FUNCTIONS = {
  '+': arithmetic((left, right) => left + right),
  '-': arithmetic((left, right) => left - right),
  '*': arithmetic((left, right) => left * right),
  abs: (term) => decimal(Math.abs(valueOf(term, 'decimal'))),
  haversine,
  strlen: (term) => decimal(valueOf(term, 'string').length),
  year: (term) => decimal(new Date(valueOf(term, 'dateTime')).getUTCFullYear()),
  str: (term) => ({ type: 'string', value: String(term.value), language: '' }),
  ucase: (term) => ({ ...term, value: valueOf(term, 'string').toUpperCase() }),
  regex: (term, pattern) => new RegExp(pattern).test(valueOf(term, 'string')),
  contains: (text, part) => valueOf(text, 'string').includes(valueOf(part, 'string')),
  langMatches,
  '||': (left, right) => left || right,
  '&&': (left, right) => left && right,
  '!': (truth) => !truth,
};

// Gives the store: from the name of each graph to its triples. `types` has those of variables, by
// their names, and the ranges of properties, by their prefixed names.
export function crawl(script, web, types) {
  const store = new Map();
  let isComparable = true;

  function evaluate(node, row) {
    if (!node.op) return node.variable ? row[node.variable] : (node.bare ?? node);
    const values = node.parts.map((part) => evaluate(part, row));
    if (node.op === 'str' && values[0].type !== 'anyURI') isComparable = false;
    if (FUNCTIONS[node.op]) return FUNCTIONS[node.op](...values);
    const isOpen = node.parts.every(({ variable }) => types[variable] === 'any');
    const truth = compare(node.op, ...values, isOpen);
    isComparable &&= truth !== undefined && !(isOpen && values[0].language !== values[1].language);
    return truth ?? false;
  }

  function match(pattern, triple, row) {
    const extended = { ...row };
    const agrees = (part, index) => {
      if (part.variable && !extended[part.variable]) {
        extended[part.variable] = triple[index];
        return has(triple[index], types[part.variable]);
      }
      return evaluate(part, extended).text === triple[index].text;
    };
    return pattern.every(agrees) ? [extended] : [];
  }

  // A filter may stand before the triples that bind its variables, so it waits in `tests`.
  function solve(node, { row, tests }) {
    if (node.op === 'union') return node.parts.flatMap((part) => solve(part, { row, tests }));
    if (node.op === 'and')
      return node.parts.reduce(
        (states, part) => states.flatMap((state) => solve(part, state)),
        [{ row, tests }],
      );
    if (node.op !== 'graph') return [{ row, tests: [...tests, node] }];
    const [graph, ...pattern] = node.parts;
    const triples = store.get(valueOf(evaluate(graph, row), 'anyURI')) ?? [];
    return triples.flatMap((triple) => match(pattern, triple, row)).map((row) => ({ row, tests }));
  }

  function select({ each, fresh, query }, outer) {
    const rows = solve(query, { row: outer, tests: [] })
      .filter(({ row, tests }) => tests.map((test) => evaluate(test, row)).every(Boolean))
      .map(({ row }) => row);
    if (each) return [...new Map(rows.map((row) => [JSON.stringify(row), row])).values()];
    const key = (row) => row[fresh[0].variable];
    isComparable &&= types[fresh[0].variable] !== 'any' && types[fresh[0].variable] !== 'string';
    return rows.sort((left, right) => (key(left).value < key(right).value ? -1 : 1)).slice(0, 1);
  }

  function lookUp(term) {
    const name = valueOf(term, 'anyURI');
    const isWellTyped = ([, property, object]) => has(object, types[property.text]);
    if (web.has(name)) store.set(name, web.get(name).filter(isWellTyped));
  }

  function run(steps, rows) {
    for (const step of steps) {
      if (step.op === 'block') run(step.steps, rows);
      else if (step.op === 'from') rows.forEach((row) => lookUp(evaluate(step.parts[0], row)));
      else rows = rows.flatMap((row) => select(step, row));
    }
  }

  run(script, [{}]);
  // Where the result rests on what SPARQL leaves to each engine, there is no one right store.
  return isComparable ? store : undefined;
}

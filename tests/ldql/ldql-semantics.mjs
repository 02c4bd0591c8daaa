// LDQL as its paper defines it (Hartig and Pérez), with no thought for speed. Oxigraph evaluates
// the SPARQL patterns. FILTER, OPTIONAL and SELECT follow SPARQL's algebra, from the bottom up.
//
// A term is a string in N-Triples. A web is a Map from each URI in dom(adoc) to its document, which
// is a list of triples. A mapping is an object from "?name" to a term.
import oxigraph from 'oxigraph';

const isUri = (term) => term?.startsWith('<');
const keyOf = (mapping) => JSON.stringify(Object.entries(mapping).sort());
const distinct = (mappings) => [...new Map(mappings.map((one) => [keyOf(one), one])).values()];
const unique = (items) => [...new Set(items)];

const compatible = (one, other) =>
  Object.keys(one).every((name) => !(name in other) || other[name] === one[name]);
const join = (left, right) =>
  left.flatMap((one) =>
    right.filter((other) => compatible(one, other)).map((other) => ({ ...one, ...other })),
  );

// dataset_W(U)
export function datasetOf(web, uris) {
  const known = uris.filter((uri) => web.has(uri));
  const quads = known.flatMap((uri) =>
    web.get(uri).flatMap((triple) => [`${triple.join(' ')} .`, `${triple.join(' ')} ${uri} .`]),
  );
  const store = new oxigraph.Store(
    oxigraph.parse(quads.join('\n'), { format: 'application/n-quads' }),
  );
  for (const uri of known) store.update(`CREATE SILENT GRAPH ${uri}`);
  return store;
}

function evaluatePattern(pattern, dataset) {
  const spell = ([name, term]) => [`?${name}`, term.toString()];
  return dataset.query(`SELECT * ${pattern}`).map((row) => Object.fromEntries([...row].map(spell)));
}

// Definition 3
const matches = (triple, uri, pattern, context) =>
  pattern.some((y, i) => y === '_' && triple[i] === uri) &&
  pattern.every((y, i) => (y === '+' && triple[i] === context) || y === triple[i] || y === '_');

// Definition 5, for paths
export function follow(path, web, context) {
  if (!web.has(context)) return [];
  const on = (next, uris) => unique(uris.flatMap((uri) => follow(next, web, uri)));
  switch (path.kind) {
    case 'epsilon':
      return [context];
    case 'link':
      return unique(
        web
          .get(context)
          .flatMap((triple) =>
            triple.filter((uri) => web.has(uri) && matches(triple, uri, path.pattern, context)),
          ),
      );
    case '/':
      return on(path.right, follow(path.left, web, context));
    case '|':
      return unique([...follow(path.left, web, context), ...follow(path.right, web, context)]);
    case '*': {
      const reached = new Set([context]);
      for (const uri of reached) follow(path.inner, web, uri).forEach((next) => reached.add(next));
      return [...reached];
    }
    case 'test':
      return follow(path.inner, web, context).length ? [context] : [];
    default:
      return unique(evaluate(path.query, web, [context]).map((one) => one[path.variable])).filter(
        isUri,
      );
  }
}

const restricted = (mapping, names) =>
  Object.fromEntries(Object.entries(mapping).filter(([name]) => names.includes(name)));

// The query without the filter that stands directly in it or in its SEEDs, and that filter's test.
function withoutFilter(query) {
  if (query.kind === 'FILTER') return [query.inner, query.test];
  if (query.kind !== 'seed' && query.kind !== 'seeds') return [query, () => true];
  const [inner, test] = withoutFilter(query.inner);
  return [{ ...query, inner }, test];
}

function leftJoin(left, right, test) {
  return left.flatMap((one) => {
    const extended = join([one], right).filter(test);
    return extended.length ? extended : [one];
  });
}

// The answers of a SELECT, as a bag. Without `variables`, it is SELECT *.
export function select({ inner, variables, answers }, web, seeds, given = {}) {
  return answers(evaluate(inner, web, seeds, variables ? restricted(given, variables) : given));
}

// Definition 5, for queries. `web.universe` stands for the set of all URIs. `given` maps the variables
// of the SEEDs around the query. Each basic query is joined with it, so that FILTER, OPTIONAL and
// SELECT see them; to the paper's own operators that makes no difference.
export function evaluate(query, web, seeds, given = {}) {
  const part = (inner) => evaluate(inner, web, seeds, given);
  const joined = (mappings) => distinct(join(mappings, [given]));
  switch (query.kind) {
    case 'basic': {
      const uris = unique(seeds.flatMap((seed) => follow(query.path, web, seed)));
      return joined(evaluatePattern(query.pattern, datasetOf(web, uris)));
    }
    case 'seeds':
      return evaluate(query.inner, web, query.uris, given);
    case 'seed':
      return distinct(
        web.universe.flatMap((uri) =>
          join([given], [{ [query.variable]: uri }]).flatMap((more) =>
            evaluate(query.inner, web, [uri], more),
          ),
        ),
      );
    case 'UNION':
      return distinct([...part(query.left), ...part(query.right)]);
    case 'AND':
    case 'AND after OPTIONAL':
      return distinct(join(part(query.left), part(query.right)));
    case 'FILTER':
      return part(query.inner).filter(query.test);
    case 'OPTIONAL': {
      const [right, test] = withoutFilter(query.right);
      return distinct(leftJoin(part(query.left), part(right), test));
    }
    case 'SELECT':
      return joined(select(query, web, seeds, given));
    default: {
      const mappings = evaluate(query.inner, web, seeds, restricted(given, query.variables));
      return joined(mappings.map((one) => restricted(one, query.variables)));
    }
  }
}

// These are not distributed over UNION.
const isWhole = ({ kind }) => ['FILTER', 'OPTIONAL', 'AND after OPTIONAL', 'SELECT'].includes(kind);

// Corollary 1: the members of the UNION normal form, each as the operands of its AND.
function normalForm(query) {
  if (isWhole(query)) return [[query]];
  switch (query.kind) {
    case 'basic':
      return [[query]];
    case 'UNION':
      return [...normalForm(query.left), ...normalForm(query.right)];
    case 'AND':
      return normalForm(query.left).flatMap((left) =>
        normalForm(query.right).map((right) => [...left, ...right]),
      );
    default:
      return normalForm(query.inner).map((operands) => [{ ...query, operands }]);
  }
}

const alwaysBound = (query) =>
  normalForm(query)
    .map((operands) => operands.flatMap(stronglyBound))
    .reduce((left, right) => left.filter((name) => right.includes(name)));

// Definition 7
function stronglyBound(operand) {
  if (isWhole(operand))
    return alwaysBound(operand.inner ?? operand.left).filter(
      (name) => operand.variables?.includes(name) ?? true,
    );
  if (operand.kind === 'basic') return operand.stronglyBound;
  const inner = operand.operands.flatMap(stronglyBound);
  if (operand.kind === 'project') return inner.filter((name) => operand.variables.includes(name));
  return operand.kind === 'seed' ? [...inner, operand.variable] : inner;
}

const isSafePath = (path) =>
  path.query
    ? isWebSafe(path.query)
    : [path.left, path.right, path.inner].every((part) => !part || isSafePath(part));

const isSafeAfter = (query, bound) =>
  normalForm(query).every((operands) => hasOrder(operands, bound));

const isSafeWhole = ({ inner, left, right }) =>
  inner ? isWebSafe(inner) : isWebSafe(left) && isSafeAfter(right, alwaysBound(left));

// Proposition 2 and Theorem 7
function hasOrder(operands, bound = []) {
  const isReady = (operand) => {
    if (operand.kind === 'basic') return isSafePath(operand.path);
    if (isWhole(operand)) return isSafeWhole(operand);
    return (
      hasOrder(operand.operands) && (operand.kind !== 'seed' || bound.includes(operand.variable))
    );
  };
  const next = operands.findIndex(isReady);
  if (next < 0) return !operands.length;
  const rest = operands.filter((_, i) => i !== next);
  return hasOrder(rest, [...bound, ...stronglyBound(operands[next])]);
}

// The test at the end of section 5.
export const isWebSafe = (query) => isSafeAfter(query, []);

// Section 4.3: the URIs of the documents that a criterion reaches.
export function reachable(web, seeds, criterion) {
  const reached = new Set(seeds.filter((seed) => web.has(seed)));
  for (const uri of reached)
    for (const triple of web.get(uri).filter(criterion))
      triple.filter((term) => web.has(term)).forEach((next) => reached.add(next));
  return [...reached];
}

// Answers in one form, whoever gave them, and Oxigraph as a judge.
//
// A question's answer is a list of rows, each a string. An update's is the list of quads after it.
import oxigraph from 'oxigraph';

export const XSD = 'http://www.w3.org/2001/XMLSchema#';
export const PREFIXES = {
  '': 'http://example.org/',
  rdf: 'http://www.w3.org/1999/02/22-rdf-syntax-ns#',
  rdfs: 'http://www.w3.org/2000/01/rdf-schema#',
  owl: 'http://www.w3.org/2002/07/owl#',
  xsd: XSD,
  wd: 'http://www.wikidata.org/entity/',
};
export const PROLOGUE = Object.entries(PREFIXES)
  .map(([name, iri]) => `PREFIX ${name}: <${iri}>\n`)
  .join('');

const NUMERIC = new Set(['integer', 'decimal', 'double', 'float'].map((name) => XSD + name));

export const numberKey = (value) => String(Number(Number(value).toPrecision(9)));

// Numbers compare by value.
export function keyOf(term) {
  if (!term) return 'UNDEF';
  if (term.termType === 'NamedNode') return `<${term.value}>`;
  if (term.termType === 'BlankNode') return '_';
  if (term.termType === 'DefaultGraph') return '';
  if (NUMERIC.has(term.datatype.value)) return numberKey(term.value);
  return (
    JSON.stringify(term.value) + (term.language ? `@${term.language}` : `^^${term.datatype.value}`)
  );
}

export const parseQuads = (trig) => oxigraph.parse(PROLOGUE + trig, { format: 'application/trig' });

// A blank node is known by the quads around it, so one node never passes for two.
export function rowsOfQuads(quads) {
  const plain = (quad) => [quad.subject, quad.predicate, quad.object, quad.graph];
  const rows = quads.map(plain);
  const neighbourhoods = new Map();
  for (const terms of rows)
    for (const { value } of terms.filter((term) => term.termType === 'BlankNode'))
      neighbourhoods.set(value, [...(neighbourhoods.get(value) ?? []), terms.map(keyOf).join(' ')]);
  const key = (term) =>
    term.termType === 'BlankNode'
      ? `[${neighbourhoods.get(term.value).sort().join(', ')}]`
      : keyOf(term);
  return rows.map((terms) => terms.map(key).join(' ').trim());
}

// The SPARQL 1.1 Query Results JSON Format.
export function rowsOfJson(json) {
  if ('boolean' in json) return [String(json.boolean)];
  const term = (cell) =>
    cell && {
      termType: { uri: 'NamedNode', bnode: 'BlankNode' }[cell.type] ?? 'Literal',
      value: cell.value,
      language: cell['xml:lang'],
      datatype: { value: cell.datatype ?? `${XSD}string` },
    };
  return json.results.bindings.map((row) =>
    json.head.vars.map((name) => keyOf(term(row[name]))).join(' '),
  );
}

export function kindOf(sparql) {
  const [, keyword] = sparql.match(/^(?:\s|PREFIX \S* <[^>]*>|BASE <[^>]*>)*(\w*)/);
  return (
    { SELECT: 'table', ASK: 'table', CONSTRUCT: 'graph', DESCRIBE: 'graph' }[keyword] ?? 'update'
  );
}

// `data` is a list of quads, or a store that the request may change.
export function askOxigraph(sparql, data) {
  const store = Array.isArray(data) ? new oxigraph.Store(data) : data;
  const kind = kindOf(sparql);
  if (kind === 'table')
    return rowsOfJson(JSON.parse(store.query(sparql, { results_format: 'json' })));
  if (kind === 'graph') return rowsOfQuads(store.query(sparql));
  store.update(sparql);
  return rowsOfQuads(store.match());
}

// The evaluator: against Oxigraph on random requests, and against the specification where
// Oxigraph departs from it. ALGEBRA_PAIRS and ALGEBRA_SEED choose another run.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import oxigraph from 'oxigraph';
import { askOxigraph, kindOf, parseQuads, rowsOfJson, rowsOfQuads } from '../lib/answers.mjs';
import { Requests, withCalls } from '../lib/requests.mjs';
import { output } from '../lib/squallc.mjs';

const PREFIX = 'PREFIX : <http://example.org/> ';
const EVERY_QUAD = 'SELECT ?s ?p ?o ?g { { ?s ?p ?o } UNION { GRAPH ?g { ?s ?p ?o } } }';

// The sorted rows for each pair of a dataset and a request.
function answerEach(pairs) {
  const lines = pairs.flatMap(({ data, request }) => [
    `DROP ALL ; INSERT DATA { ${data} }`,
    request,
    EVERY_QUAD,
  ]);
  const input = lines.map((line) => `${PREFIX}${line.replaceAll('\n', ' ')}\n`).join('');
  const texts = output(['json'], { program: 'tests/programs/answer-each', input }).split(
    /\n# \S+\n/,
  );
  return pairs.map(({ request }, i) => {
    const kind = kindOf(request);
    if (kind === 'graph')
      return rowsOfQuads(oxigraph.parse(texts[3 * i + 2], { format: 'nt' })).sort();
    const rows = rowsOfJson(JSON.parse(texts[3 * i + (kind === 'table' ? 2 : 3)]));
    return rows.map((row) => (kind === 'table' ? row : row.replace(/ UNDEF$/, ''))).sort();
  });
}

test('random requests get the answers that Oxigraph gives', () => {
  const seed = Number(process.env.ALGEBRA_SEED ?? 1);
  const pairs = Array.from({ length: Number(process.env.ALGEBRA_PAIRS ?? 2000) }, (_, i) => {
    const random = new Requests(seed + i * 7919);
    return { data: random.dataset(), request: withCalls(random.request(), '') };
  });
  const answers = answerEach(pairs);
  const faults = pairs.flatMap(({ data, request }, i) => {
    const store = new oxigraph.Store(parseQuads(data));
    const expected = askOxigraph(PREFIX + request, store)
      .sort()
      .join('\n');
    store.free();
    return answers[i].join('\n') === expected ? [] : [{ data, request, expected, got: answers[i] }];
  });
  faults.sort((a, b) => a.request.length - b.request.length);
  assert.equal(faults.length, 0, JSON.stringify(faults.slice(0, 4), null, 1));
  assert.ok(answers.filter((rows) => rows.length > 1).length > pairs.length / 3);
});

const DATA = `:a :p :b, :c . :a :q :b . :b :p [ :q [ :p 1 ] ] .
  GRAPH :g { :a :p :b . :a :p :c } GRAPH :h { :a :p :b . :a :q :c }`;

// Each is a request, and its rows.
const SPECIFIED = {
  'a subquery under GRAPH is evaluated for each graph': [
    'SELECT ?g ?n { GRAPH ?g { SELECT (COUNT(*) AS ?n) { ?s :q ?o } } }',
    [':g 0', ':h 1'],
  ],
  'GRAPH joins its name with what the group binds': [
    'SELECT ?g ?t { GRAPH ?g { VALUES (?g ?t) { (UNDEF 1) (:g 2) } } }',
    [':g 1', ':g 2', ':h 1'],
  ],
  'the group under GRAPH does not see its name': [
    'SELECT ?g { GRAPH ?g { :a :q :c FILTER (!BOUND(?g)) } }',
    [':h'],
  ],
  'MINUS under GRAPH needs a shared variable': [
    'SELECT ?g { GRAPH ?g { ?s :p :b MINUS { ?t :q :c } } }',
    [':g', ':h'],
  ],
  'the default graph is a set': ['SELECT ?o FROM :g FROM :h { :a :p ?o }', [':b', ':c']],
  'FROM NAMED leaves the default graph empty': ['ASK FROM NAMED :g { ?s ?p ?o }', ['false']],
  'FROM leaves no named graph': ['ASK FROM :g { GRAPH :g { ?s ?p ?o } }', ['false']],
  'an alternative path is a bag': ['SELECT ?o { :a :p|:q ?o }', [':b', ':b', ':c']],
  'an empty path leads from any constant': ['SELECT ?o { :absent :p* ?o }', [':absent']],
  'and from no variable outside the graph': ['ASK { VALUES ?s { :absent } ?s :p* ?o }', ['false']],
  'no solutions make one group': ['SELECT (COUNT(*) AS ?n) { FILTER (false) }', ['0']],
  'a computed term joins with a stored one': [
    'SELECT ?o { BIND (IRI(CONCAT(STR(:), "a")) AS ?s) ?s :q ?o }',
    [':b'],
  ],
  'a number is not the same term as its other spellings': [
    'SELECT (COUNT(DISTINCT ?n) AS ?c) { VALUES ?n { 1 01 +1 1.0 -0 0 4611686018427387905 } }',
    ['7'],
  ],
  'a bound may be huge': [`SELECT ?o { :a :q ?o } LIMIT 1${'0'.repeat(30)}`, [':b']],
  'a description follows blank nodes': [
    'DESCRIBE :b',
    [':b :p [:b :p _, _ :q _]', '[:b :p _, _ :q _] :q [_ :p 1, _ :q _]', '[_ :p 1, _ :q _] :p 1'],
  ],
  'all deletions come before all insertions': [
    `CLEAR ALL ; INSERT DATA { :a :p :b . :b :p :a } ;
     DELETE { ?s :p ?o } INSERT { ?o :p ?s } WHERE { ?s :p ?o }`,
    [':a :p :b', ':b :p :a'],
  ],
  'a term that one operation adds is there for the next': [
    'DROP ALL ; INSERT DATA { :new :p "n" } ; INSERT { ?s :q 1 } WHERE { ?s :p "n" } ; DELETE DATA { :new :p "n" }',
    [':new :q 1'],
  ],
};

for (const [name, [request, rows]] of Object.entries(SPECIFIED))
  test(name, () => {
    const [answer] = answerEach([{ data: DATA, request }]);
    const short = (row) =>
      row.replace(/<http:\/\/example.org\/(\w*)>/g, ':$1').replace(/ ([,\]])/g, '$1');
    assert.deepEqual(answer.map(short).sort(), rows.toSorted());
  });

test('ORDER BY with a LIMIT keeps the right rows of many', () => {
  const data = Array.from({ length: 9000 }, (_, i) => `:a :p ${(i * 7919) % 9001} .`).join(' ');
  const request = 'SELECT ?o { :a :p ?o } ORDER BY DESC(?o + 0.5) LIMIT 3 OFFSET 2';
  assert.deepEqual(answerEach([{ data, request }])[0], ['8996', '8997', '8998']);
});

test('a group of 10,000 triples needs no deep stack', () => {
  const chain = Array.from({ length: 10_000 }, (_, i) => `?v${i} :p ?v${i + 1} .`).join(' ');
  const request = `SELECT (COUNT(*) AS ?n) { ${chain} }`;
  assert.deepEqual(answerEach([{ data: ':a :p :b . :b :p :a', request }])[0], ['2']);
});

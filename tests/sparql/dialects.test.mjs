// SPARQL as people write it for Wikidata and DBpedia becomes standard SPARQL with the same answers.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import oxigraph from 'oxigraph';
import { folderWith } from '../lib/folders.mjs';
import { assertDiagnostics, call, compile, output, refusal } from '../lib/squallc.mjs';

const SPARQL = ['-x', 'sparql', '-p', '=urn:x:'];
const DATA = `PREFIX : <urn:x:>
  :ann :age 31 ; :knows :bob, :cy ; :home [ :city "Oslo" ] .
  :bob :age 25 ; :knows :cy ; :home [ :city "Rome" ] .
  :cy :age 25 .`;
const folder = folderWith({ 'data.ttl': DATA });
const store = new oxigraph.Store();
store.load(DATA, { format: 'text/turtle' });

const ask = (sparql) => store.query(sparql, { results_format: 'csv' }).trim().split('\r\n');
const tidy = (rows) => rows.join(' ').replaceAll('urn:x:', '');

const ANSWERS = [
  [
    'SELECT ?a WITH { SELECT ?a { ?a :age 25 } } AS %young WHERE { INCLUDE %young . ?a :knows [] }',
    'a bob',
  ],
  [
    `SELECT ?a ?n WITH { SELECT ?a (COUNT(*) AS ?n) { INCLUDE %pairs } GROUP BY ?a } AS %counts
     WITH { SELECT ?a ?b { ?a :knows ?b } } AS %pairs { INCLUDE %counts } ORDER BY ?a`,
    'a,n ann,2 bob,1',
  ],
  [
    `SELECT ?c WITH { SELECT ?c { ?a :home _:h . _:h :city ?c } } AS %cities
     { { INCLUDE %cities } UNION { INCLUDE %cities } } ORDER BY ?c`,
    'c Oslo Oslo Rome Rome',
  ],
  ['SELECT ?a (COUNT(?b) AS ?b) { ?a :knows ?b } GROUP BY ?a ORDER BY DESC(?b)', 'a,b ann,2 bob,1'],
  ['SELECT (MAX(?v) AS ?v) (MIN(?v) AS ?v1) { ?a :age ?v }', 'v,v1 31,25'],
  ['SELECT ?a (COUNT(?b) AS ?b) { ?a :knows ?b } GROUP BY ?a HAVING (?b > 1)', 'a,b ann,2'],
  ['SELECT (SUM(?v) AS ?v) WITH { SELECT ?v { [] :age ?v } } AS %ages { INCLUDE %ages }', 'v 81'],
  [
    'SELECT ?a (COUNT(*) AS ?n) { ?a :knows ?b } GROUP BY ?a HAVING (?n = 1)',
    'a,n bob,1',
    '--wikidata',
  ],
  [
    'SELECT (?v + 1 AS ?v) (COUNT(*) AS ?n) { ?a :age ?v } GROUP BY ?v ORDER BY ?v',
    'v,n 26,2 32,1',
    '--wikidata',
  ],
  ['SELECT (-?v AS ?v) { ?a :age ?v } ORDER BY ?v LIMIT 1', 'v -31', '--wikidata'],
];

for (const [source, expected, ...options] of ANSWERS) {
  test(`answers: ${source}`, () => {
    const printed = compile(source, ...SPARQL, ...options);
    assert.equal(tidy(ask(printed)), expected, printed);
    assert.equal(compile(printed, '-x', 'sparql'), printed);
    const run = ['run', ...SPARQL, ...options, '--data', 'data.ttl', '--format', 'csv'];
    const csv = output([...run, '-e', source], { cwd: folder.path });
    assert.equal(tidy(csv.trim().split('\r\n')), expected);
  });
}

const SOME = 'WITH { SELECT ?a { ?a :p 1 } LIMIT 1 } AS %some';
const DIAGNOSTICS = [
  [`ASK ${SOME} { INCLUDE «%soem» }`, ['error', /no subquery is named %soem/, /%some/]],
  ['ASK WITH { SELECT * { INCLUDE «%a» } } AS %a { INCLUDE %a }', ['error', /includes itself/]],
  [`ASK ${SOME} WITH { SELECT * {} } AS «%some» {}`, ['error', /two subqueries/]],
  ['ASK WITH «{ ?a :p 1 }» AS %a {}', ['error', /must be a SELECT/]],
  [`ASK ${SOME} { GRAPH ?g { INCLUDE «%some» } }`, ['error', /inside GRAPH/]],
  [`ASK ${SOME} { INCLUDE %some INCLUDE «%some» }`, ['warning', /evaluated again/]],
  ['SELECT (MAX(?v) AS «?v») { ?a :p ?v } GROUP BY ?v', ['error', /already in scope/]],
  ['SELECT (COUNT(*) AS ?n) { ?a :p 1 } HAVING («?n» > 1)', ['warning', /no value in HAVING/]],
  ...[
    'ASK { «<»< ?s ?p ?o >> :since ?t }',
    'ASK { ?r :about «<»<( ?s ?p ?o )>> }',
    'ASK { ?s ?p ?o «{»| :since ?t |} }',
    'ASK { ?s ?p ?o «~» ?r }',
    'ASK { ?s ?p "a"@ar«-»-rtl }',
    'ASK { FILTER «isTriple»(?t) }',
    'ASK { FILTER (!«!»?t) }',
    '«VERSION» "1.2" ASK {}',
  ].map((marked) => [marked, ['error', /is SPARQL 1\.2/]]),
];

for (const [marked, expected] of DIAGNOSTICS)
  test(`reported: ${marked}`, () => assertDiagnostics(marked, SPARQL, expected));

test('subqueries that double at each level are refused', () => {
  const level = (i) => `WITH { SELECT * { INCLUDE %q${i + 1} INCLUDE %q${i + 1} } } AS %q${i}`;
  const levels = Array.from({ length: 60 }, (_, i) => level(i)).join('\n');
  const source = `ASK ${levels} WITH { SELECT * { [] :p 1 } } AS %q60 { INCLUDE %q0 }`;
  assert.match(refusal(source, ...SPARQL), /--max-work/);
});

test('a preset declares what its service does, in every language', () => {
  const pattern = '{ ?s p:P31/psv:P31 ?v ; schema:about [] ; prov:wasDerivedFrom/pr:P248 wd:Q1 }';
  const sources = {
    sparql: `ASK ${pattern}`,
    ldscript: `ASK ${pattern}`,
    ldql: `MATCH ${pattern}`,
  };
  for (const [language, source] of Object.entries(sources))
    assert.match(compile(source, '-x', language, '--wikidata'), /PREFIX psv: <.*\/value\/>/);
  const source = 'ASK { ?s dct:subject dbc:Rivers ; owl:sameAs dbpedia-de:Rhein }';
  const printed = compile(source, '-x', 'sparql', '--dbpedia');
  assert.equal(printed.match(/^PREFIX/gm).length, 4);
  assert.match(printed, /<http:\/\/de.dbpedia.org\/resource\/>/);
  assert.equal(store.query(printed), false);
});

test('hints keep their places, and the label service its variables', () => {
  const source = `SELECT (SAMPLE(?x) AS ?x) ?xLabel { ?x wdt:P1 ?y . hint:Prior hint:runFirst true .
    ?y wdt:P2 1 SERVICE wikibase:label { bd:serviceParam wikibase:language "en" } } GROUP BY ?xLabel`;
  const { status, out, err } = call(['-x', 'sparql', '--wikidata', '--one-line'], {
    input: source,
  });
  assert.deepEqual([status, err], [0, '']);
  assert.match(out, /\(SAMPLE\(\?x\) AS \?x\).* \?x wdt:P1 \?y \. hint:Prior .* \?y wdt:P2 1/);
});

test('the embedded store skips a hint', () => {
  const source = 'SELECT ?a { hint:Query hint:optimizer "None" . ?a :age 31 }';
  const run = ['run', ...SPARQL, '--wikidata', '--data', 'data.ttl', '-e', source];
  assert.equal(output(run, { cwd: folder.path }), '?a\n<urn:x:ann>\n');
});

test('comments stay beside what they describe', () => {
  const source = `#title: Friends
#defaultView:Map
PREFIX : <urn:x:>
# The query
SELECT ?a # who
WITH { SELECT ?a {
  # the young
  ?a :age 25 } } AS %young
{ ?a :knows ?b ; # any
     :home ?h . INCLUDE %young
  VALUES ?b { :cy # the first
    :ann }
  OPTIONAL { ?b :age ?n } # if known
  # nothing more
} LIMIT 3 # enough`;
  const expected = `#title: Friends
#defaultView:Map
PREFIX : <urn:x:>
# The query
SELECT ?a # who
WHERE {
  ?a :knows ?b ; # any
    :home ?h .
  {
    SELECT ?a
    WHERE {
      # the young
      ?a :age 25
    }
  }
  VALUES ?b {
    :cy # the first
    :ann
  }
  OPTIONAL { ?b :age ?n } # if known
  # nothing more
}
LIMIT 3 # enough
`;
  assert.equal(compile(source, '-x', 'sparql'), expected);
  assert.equal(compile(expected, '-x', 'sparql'), expected);
  assert.doesNotMatch(compile(source, '-x', 'sparql', '--one-line'), /#/);
});

test('a comment at any place is kept, and swallows nothing', () => {
  const words =
    `PREFIX : <urn:x:> SELECT ?a ( COUNT ( * ) AS ?n ) FROM :g WHERE { ?a :knows ?b , [ :age
    ?v ] ; :age ?w . { ?a :age 31 } UNION { SELECT ?a { } } FILTER ( ?v > 1 && NOT EXISTS { ?a :p 1 } )
    VALUES ( ?v ) { ( 25 ) } } GROUP BY ?a ORDER BY ?a LIMIT 2`.split(/\s+/);
  const printed = compile(words.map((word, i) => `${word} #${i}\n`).join(''), '-x', 'sparql');
  assert.deepEqual(
    [...printed.matchAll(/#(\d+)$/gm)].map((it) => Number(it[1])).sort((a, b) => a - b),
    words.map((_, i) => i),
  );
  const flat = (source) => compile(source, '-x', 'sparql', '--one-line');
  assert.equal(flat(printed), flat(words.join(' ')));
});

test('an escape in a comment cannot end it', () => {
  const printed = compile('ASK { } # \\u000A LIMIT 0', '-x', 'sparql');
  const expanded = printed.replace(/\\u([0-9A-F]{4})/g, (_, code) =>
    String.fromCharCode(parseInt(code, 16)),
  );
  assert.match(expanded, /^ASK \{ \} # .* LIMIT 0\n$/);
});

test('.sparql is SPARQL', () => {
  folder.write('a.sparql', 'ASK { }\n');
  assert.equal(output(['a.sparql'], { cwd: folder.path }), 'ASK { }\n');
});

const SOURCES = {
  squall: 'Which person know-s Ann?',
  sparql: '# Ages\nPREFIX : <urn:x:>\nselect * where { ?a :age ?b } limit 1',
  ldscript: 'SELECT (us:f() AS ?a) {} FUNCTION us:f() { 1 }',
  ldql: 'FOLLOW (+, _, _) MATCH { ?s ?p ?o }',
  crawl: 'from named <urn:a> select $x where graph <urn:a> { $x <urn:p> 1 }',
  ldl: 'let f = λ(x : string). x in f "a"',
};

for (const [language, source] of Object.entries(SOURCES)) {
  test(`${language} given as another language gets a hint`, () => {
    for (const other of Object.keys(SOURCES))
      if (other !== language && !(language === 'sparql' && other === 'ldscript'))
        assert.match(refusal(source, '-x', other), new RegExp(`help: .*-x ${language}`), other);
  });
}

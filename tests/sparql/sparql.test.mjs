// The SPARQL front end and printer: what goes in comes out with the same answers, and what the
// specification forbids is refused at its place.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import oxigraph from 'oxigraph';
import { compile, output, refusal, scratchFolder } from '../lib/squallc.mjs';

const PREFIXES = `PREFIX : <http://example.org/>
PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>
`;
const DATA = `${PREFIXES}
:ann a :Person ; :name "Ann"@en, "Anne"@fr ; :age 31 ; :knows :bob, :cy ; :likes (1 2 (3)) .
:bob a :Person ; :name "Bob" ; :age 25 ; :knows :cy ; :home [ :city "Oslo" ] .
:cy :name "C\\"y\\n" ; :age 25 ; :knows :ann ; :size -1.50, 2e0, true ; :likes () .
:one { :ann :owns :car . :bob :owns :bike }
:two { :ann :owns :boat }`;

const translate = (source, ...args) => compile(PREFIXES + source, '-x', 'sparql', ...args);
const refuse = (source, ...args) => refusal(source, '-x', 'sparql', '-p', '=urn:x:', ...args);
const show = (term) => String(term).replace(/_:\w+/g, '_:');

// The answer to a query, or the data after an update.
function answer(request, isUpdate) {
  const store = new oxigraph.Store();
  store.load(DATA, { format: 'application/trig' });
  const result = isUpdate ? (store.update(request), store.match()) : store.query(request);
  if (typeof result === 'boolean') return [result];
  const rows = result.map((row) => show(row instanceof Map ? [...row].sort().join(' ') : row));
  return /ORDER BY/.test(request) ? rows : rows.sort();
}

const QUERIES = [
  'SELECT * { ?s :knows ?o }',
  'select ?age where { $who :age ?age . ?who :knows [] }',
  'SELECT DISTINCT ?age { [ :age ?age ] }',
  'SELECT REDUCED ?s { ?s a :Person ;; :age 31 ; }',
  'SELECT * { ?s :name "Ann"@en, "Anne"@fr ; :knows :bob, ?o }',
  'SELECT * { _:b1 :knows [ :home [ :city ?c ] ] FILTER (?c > "A") _:b1 :age ?a }',
  'SELECT * { ?s :likes (?a 2 (?c)) . ?t :likes () }',
  'SELECT * { ?s :size -1.50, 2e0, true ; :name \'C"y\\n\', """C"y\n""", "\\u0043\\"y\\n" }',
  'SELECT * { ?s :age 25. ?s :age +25 }',
  'SELECT * { ?s :age ?a OPTIONAL { ?s :home ?h FILTER (?a < 30) } FILTER (!BOUND(?h)) }',
  'SELECT * { ?s :age ?a OPTIONAL { { ?s :home ?h FILTER (?a < 30) } } }',
  'SELECT * { { ?s :age 25 } UNION { ?s a :Person } UNION { ?s :knows :cy } }',
  'SELECT * { ?s :age ?a MINUS { ?s a :Person } ?s :knows ?o }',
  'SELECT * { ?s :age ?a FILTER NOT EXISTS { ?s :home [] } FILTER EXISTS { ?s a ?c } }',
  'SELECT * { ?s :age ?a BIND (EXISTS { ?s :home [] } || ?a IN (1, 31) AS ?b) }',
  'SELECT * { { BIND (1 AS ?x) } { ?s :age ?a BIND (?x AS ?y) } }',
  'SELECT * { GRAPH ?g { ?s :owns ?o } GRAPH :two { ?s ?p ?other } }',
  'SELECT * FROM :one FROM NAMED :two { ?s ?p ?o GRAPH ?g { ?s ?p ?other } }',
  'SELECT * { VALUES (?s ?a) { (:ann UNDEF) (UNDEF 25) (:ann 31) } ?s :age ?a }',
  'SELECT * { ?s :age ?a VALUES () { () () } } VALUES ?s { :bob :nobody }',
  'SELECT * { ?s :age ?a { SELECT (MIN(?a) AS ?least) { ?s :age ?a } } FILTER (?a = ?least) }',
  'SELECT * { SELECT ?s { ?s :age ?a } ORDER BY DESC(?a) ?s LIMIT 2 }',
  'SELECT ?s { ?s :age ?a } ORDER BY (-?a) STR(?s) OFFSET 1 LIMIT 5',
  'SELECT ?a (COUNT(*) AS ?n) (AVG(?a) * 2 AS ?m) { ?s :age ?a } GROUP BY ?a HAVING (?a > 1) (SUM(?a) > 40)',
  'SELECT ?k (COUNT(DISTINCT ?a) AS ?n) { ?s :age ?a } GROUP BY (?a > 30 AS ?k) isIRI(?s)',
  'SELECT (GROUP_CONCAT(DISTINCT STR(?a); separator="\\t") AS ?all) { ?s :age ?a FILTER (?a < 30) }',
  'SELECT * { :ann :knows/:knows|^:knows ?o }',
  'SELECT * { :ann :knows/(:name|:age) ?o }',
  'SELECT * { :bob (:knows/:knows)+ ?a ; ^(^:knows)? ?b ; (:knows?)* ?c }',
  'SELECT * { :bob !(a|:name|^:likes) ?o ; !^a ?s }',
  'SELECT (1 + 2 * 3 AS ?a) ((1 + 2) * 3 AS ?b) (7 - (2 - 1) AS ?c) (- -1 AS ?d) (!(!true) AS ?e) {}',
  'SELECT (?a -1 AS ?b) (?a+2*3 AS ?c) (?a*-1 AS ?d) ((?a<30)=false AS ?e) { ?s :age ?a }',
  'SELECT (true || false && false AS ?a) ((true || false) && false AS ?b) (1 NOT IN () AS ?c) {}',
  'SELECT (xsd:integer("4") AS ?a) (isURI(URI("urn:a")) AS ?b) (COALESCE(1 / 0, IF(1, 2, 3)) AS ?c) {}',
  'BASE <http://example.org/a/b> SELECT (IRI("c") AS ?i) ?a { <../ann> :age ?a }',
  'SELECT (:a\\.b%20c AS ?a) (: AS ?b) (:1.x AS ?é) {} # the end',
  'ASK { :ann :knows :bob }',
  'ASK FROM :one WHERE { :ann :knows :bob }',
  'CONSTRUCT { ?o :knownBy [ :who ?s ; :both (?s ?o) ] } WHERE { ?s :knows ?o }',
  'CONSTRUCT WHERE { ?s :age ?a . ?s a ?c }',
  'DESCRIBE :cy',
  'DESCRIBE ?s :cy { ?s :age 25 }',
];

const UPDATES = [
  'INSERT DATA { :a :b [ :c 1 ] GRAPH :one { :a :b 2, 3 } . :d :e :f . GRAPH :three {} }',
  'DELETE DATA { :ann :age 31 . GRAPH :two { :ann :owns :boat } } ;',
  'DELETE WHERE { ?s :age 25 GRAPH ?g { ?s :owns ?o } }',
  'DELETE { ?s :age ?a } INSERT { ?s :age ?b } WHERE { ?s :age ?a BIND (?a + 1 AS ?b) }',
  'WITH :one INSERT { ?o :owner ?s } WHERE { ?s :owns ?o }',
  'DELETE { ?s :age 25 } USING :one USING NAMED :two WHERE { ?s :owns ?o }',
  'INSERT { _:n :of ?s } WHERE { ?s :age 25 } ; INSERT { _:n :of 1 } WHERE { _:n :age 31 }',
  'CLEAR DEFAULT ; DROP SILENT GRAPH :none ; CREATE GRAPH :new',
  'DROP NAMED',
  'CLEAR ALL ; INSERT DATA { :a :b :c }',
  'ADD :one TO DEFAULT ; MOVE SILENT GRAPH :two TO :one ; COPY DEFAULT TO GRAPH :copy',
];

for (const source of [...QUERIES, ...UPDATES]) {
  test(`same answer, and a fixed point: ${source}`, () => {
    const isUpdate = UPDATES.includes(source);
    const printed = translate(source);
    const expected = answer(PREFIXES + source, isUpdate);
    assert.notDeepEqual(expected, isUpdate ? answer('', true) : []);
    assert.deepEqual(answer(printed, isUpdate), expected, printed);
    assert.equal(compile(printed, '-x', 'sparql'), printed);
  });
}

test('what names a server is kept', () => {
  const flat = (source) => translate(source).replace(/\s+/g, ' ');
  assert.match(flat('load silent :a into graph :b'), /LOAD SILENT :a INTO GRAPH :b/);
  assert.match(flat('ASK { service silent ?e { ?s :p 1 } }'), /SERVICE SILENT \?e { \?s :p 1 }/);
});

test('what Oxigraph does not read is read', () => {
  assert.match(translate('ASK { FILTER (TRUE) } LIMIT 99999999999'), /true[^]*LIMIT 99999999999/);
  assert.match(translate('SELECT (COUNT(*) AS ?n) (?n * 2 AS ?m) {}'), /\(\?n \* 2 AS \?m\)/);
  assert.match(
    translate('DROP GRAPH :a ; PREFIX : <urn:x:> DROP GRAPH :a'),
    /PREFIX : <urn:x:>\nDROP GRAPH <http:\/\/example.org\/a> ;\nDROP GRAPH :a/,
  );
});

test('escapes stand anywhere, and a keyword may touch a number', () => {
  const escaped = 'S\\u0045LECT ?\\u0061 { :\\U00000061nn :age ?a } # \\u000A x\nOFFSET0LIMIT10';
  const plain = 'SELECT ?a { :ann :age ?a } OFFSET 0 LIMIT 10';
  assert.equal(translate(escaped, '--one-line'), translate(plain, '--one-line'));
});

test('IRI() of a constant keeps the base of its operation', () => {
  const insert = (base) => `BASE <${base}> INSERT { ?a :b 1 } WHERE { BIND (IRI("../x") AS ?a) }`;
  const source = `${insert('http://example.org/a/b/')} ; ${insert('http://example.org/c/d/')}`;
  const expected = `${PREFIXES} INSERT DATA { :a\\/x :b 1 . :c\\/x :b 1 }`;
  assert.deepEqual(answer(translate(source), true), answer(expected, true));
});

test('--emit types gives what the patterns and expressions allow', () => {
  const source = `SELECT ?s (COUNT(?o) * 2 AS ?n) {
    ?s ?p ?o, ?l OPTIONAL { ?o :age ?a } FILTER isLiteral(?l) BIND (STRLEN(?l) / 2 AS ?h)
    { VALUES ?v { 1 } } UNION { BIND (1.5e0 AS ?v) } } GROUP BY ?s`;
  assert.equal(
    translate(source, '--emit', 'types', '--one-line'),
    '?s: resource, ?o: any, ?n: xsd:integer, ?p: IRI, ?l: literal, ?a: any, ?h: xsd:decimal, ?v: number\n',
  );
});

test('a column named twice is one column', () => {
  assert.match(translate('SELECT ?s ?o ?s { ?s :p ?o }'), /SELECT \?s \?o\n/);
});

test('random arithmetic keeps its value on Oxigraph, which groups bare chains to the right', () => {
  let seed = 4;
  const pick = (count) => (seed = (seed * 48271) % 2147483647) % count;
  const chain = (depth) => {
    const operand = () => (depth && !pick(3) ? `(${chain(depth - 1)})` : `${pick(9) + 1}e0`);
    return Array.from({ length: pick(4) }).reduce(
      (left) => `${left} ${'+-*/'[pick(4)]} ${operand()}`,
      operand(),
    );
  };
  const sums = Array.from({ length: 200 }, () => chain(2));
  const query = translate(`SELECT ${sums.map((sum, i) => `(${sum} AS ?x${i})`).join(' ')} {}`);
  const [row] = new oxigraph.Store().query(query);
  sums.forEach((sum, i) => {
    const expected = new Function(`return ${sum}`)();
    if (Number.isFinite(expected))
      assert.ok(Math.abs(row.get(`x${i}`).value - expected) < 1e-6, sum);
  });
});

// The error is at the ▸.
const REFUSALS = [
  ['▸SELEC * {}', /expected a query, an update, PREFIX, BASE or the end.*did you mean 'SELECT'/s],
  ['SELECT ▸{ }', /expected a variable, DISTINCT, REDUCED, '\*' or '\('/],
  ['SELECT ?a ▸COUNT(?b) {}', /\(expression AS \?name\)/],
  ['SELECT (1 ▸?x) {}', /expected an operator or AS, but found '\?x'/],
  ['ASK { ?s :p ▸}', /expected a variable or an RDF term/],
  ['ASK { ?s ▸"p" ?o }', /expected a property/],
  ['ASK { ?s ▸A ?o }', /did you mean 'a'/],
  ['ASK { ?s :p ?o ▸?t :p ?o }', /expected a clause such as FILTER, '\.', ',', ';' or '}'/],
  ['ASK { ?s :p ?o▸\n\n', /the text ends.*the '{' on line 1 is not closed/s],
  ['ASK { ?s :p ▸<a b> }', /holds no space/],
  ['ASK { ?s :p ▸"open }', /not closed/],
  ['ASK { ?s :p "▸\\q" }', /escape/],
  ['ASK { ?s :p ▸“a” }', /straight quotes/],
  ['ASK { ?s :p ▸~ }', /unexpected character '~'/],
  ['ASK { ?s ▸rdf:type ?o }', /the prefix 'rdf:' is not declared/],
  ['ASK { FILTER (1 + ▸) }', /expected an expression/],
  ['ASK { FILTER (1 < 2 ▸< 3) }', /expected an operator or '\)'/],
  ['ASK { FILTER (?a▸<?b&&?c>?d) }', /put a space after '<'/],
  ['ASK { FILTER ▸STRLN(?a) }', /did you mean 'STRLEN'/],
  ['ASK { FILTER ▸substr(?a) }', /substr takes 2 or 3 arguments, not 1/],
  ['ASK { FILTER BOUND(▸1) }', /expected a variable/],
  ['ASK {} LIMIT ▸-1', /expected a whole number/],
  ['ASK { VALUES (?a ?b) { ▸(1) } }', /1 value for 2 variables/],
  ['ASK { VALUES (?a ▸?a) { } }', /names \?a twice/],
  ['ASK { ?s :p ?o BIND (1 AS ▸?o) }', /already in scope/],
  ['ASK { { SELECT * { ?s :p ?o } } BIND (1 AS ▸?o) }', /already in scope/],
  ['ASK { FILTER EXISTS { BIND (1 AS ?a) BIND (2 AS ▸?a) } }', /already in scope/],
  ['SELECT (1 AS ▸?s) { ?s :p ?o }', /already in scope/],
  ['SELECT (1 AS ?a) (2 AS ▸?a) {}', /already in scope/],
  ['SELECT ▸?o (COUNT(*) AS ?n) { ?s :p ?o }', /\?o is neither grouped nor aggregated/],
  ['SELECT (?s + ▸?o AS ?n) { ?s :p ?o } GROUP BY ?s', /neither grouped/],
  ['▸SELECT * { ?s :p ?o } GROUP BY ?s', /SELECT \* cannot go with GROUP BY/],
  ['ASK { FILTER (▸COUNT(*) > 1) }', /an aggregate cannot stand in FILTER/],
  ['SELECT (SUM(▸MAX(?a)) AS ?b) {}', /in another aggregate/],
  ['ASK { _:a :p 1 OPTIONAL { ▸_:a :q 2 } }', /another basic graph pattern/],
  ['ASK { _:a :p 1 {} ▸_:a :q 2 }', /another basic graph pattern/],
  ['INSERT DATA { _:a :p 1 } ; INSERT DATA { ▸_:a :p 2 }', /another operation/],
  ['INSERT DATA { GRAPH ▸?g { :a :b :c } }', /a variable cannot stand in INSERT DATA/],
  ['INSERT DATA { ▸1 :b :c }', /a literal cannot be a subject/],
  ['DELETE DATA { :a :b ▸[] }', /a blank node cannot stand in DELETE DATA/],
  ['DELETE { ▸_:a :b ?c } WHERE {}', /a blank node cannot stand in DELETE/],
  ['DELETE WHERE { ?a ▸:b+ ?c }', /a property path cannot stand in DELETE WHERE/],
  ['CONSTRUCT WHERE { ?a :b ?c ▸FILTER (?c) }', /expected '\.', ',', ';' or '}'/],
  ['INSERT { ?a :b 1 } WHERE { BIND (IRI("a") AS ?a) } ; BASE ▸<urn:b>', /base cannot change/],
];

for (const [marked, message] of REFUSALS) {
  test(`refused: ${marked}`, () => {
    const error = refuse(marked.replace('▸', ''));
    assert.ok(error.startsWith(`<stdin>:1:${marked.indexOf('▸') + 1}: error: `), error);
    assert.match(error, message);
  });
}

test('a variable that has left scope may be assigned', () => {
  const hidden = ['{ SELECT ?s { ?s :p ?o } }', 'MINUS { ?s :p ?o }', 'FILTER EXISTS { ?s :p ?o }'];
  for (const pattern of hidden)
    assert.match(translate(`ASK { ${pattern} BIND (1 AS ?o) }`), /BIND/);
});

test('.rq and .ru files are SPARQL, and --no-update refuses an update', () => {
  const folder = scratchFolder();
  for (const [name, source] of Object.entries({ 'a.rq': 'ASK { }\n', 'a.ru': 'DROP ALL\n' })) {
    writeFileSync(join(folder, name), source);
    assert.equal(output([name], { cwd: folder }), source);
  }
  assert.match(refuse('DROP ALL', '--no-update'), /--no-update/);
});

const NESTED = {
  groups: (depth) => `ASK ${'{'.repeat(depth)}${'}'.repeat(depth)}`,
  brackets: (depth) => `ASK { FILTER ${'('.repeat(depth)}1${')'.repeat(depth)} }`,
  'blank nodes': (depth) => `ASK { ?s :p ${'[ :p '.repeat(depth)}1${']'.repeat(depth)} }`,
  paths: (depth) => `ASK { ?s ${'('.repeat(depth)}:p${')*'.repeat(depth)} ?o }`,
  subqueries: (depth) => `${'SELECT * {'.repeat(depth)}${'}'.repeat(depth)}`,
  'a chain of sums': (depth) => `ASK { FILTER (1${' + 1'.repeat(depth)}) }`,
};

for (const [name, nested] of Object.entries(NESTED)) {
  test(`the limit on nesting: ${name}`, () => {
    translate(nested(250));
    translate(nested(1000), '--max-nesting', '1024');
    for (const depth of [300, 100_000]) assert.match(refuse(nested(depth)), /--max-nesting/);
  });
}

const many = (item, separator = ' ') =>
  Array.from({ length: 20_000 }, (_, i) => item(i)).join(separator);
const FLAT = {
  triples: `ASK { ${many((i) => `?s${i} :p [] .`)} }`,
  members: `ASK { ?s :p (${many((i) => i)}) }`,
  conjuncts: `ASK { FILTER (${many((i) => `?a > ${i}`, ' && ')}) }`,
  unions: `ASK { ${many((i) => `{ ?s :p ${i} }`, ' UNION ')} }`,
  binds: `ASK { ${many((i) => `OPTIONAL { ?s :p ?o${i} } BIND (1 AS ?v${i})`)} }`,
  columns: `SELECT ${many((i) => `(SUM(?a) AS ?v${i})`)} {}`,
  steps: `ASK { ?s ${many((i) => `:p${i}`, '/')} ?o }`,
  operations: many((i) => `PREFIX p${i}: <urn:${i}:> INSERT DATA { p${i}:a :b 1 }`, ';'),
};

for (const [name, source] of Object.entries(FLAT))
  test(`flat input is not nesting: ${name}`, () => assert.match(translate(source), /19999/));

// Corese's dialect of LDScript: what is refused by name, what is warned of, libraries, and updates
// within functions. lib/functions.mjs has the values of its forms.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { DATA, QUADS } from './cases.mjs';
import { answer, failure, startOxigraph } from '../lib/servers.mjs';
import { assertDiagnostics, call, compile, output, scratchFolder } from '../lib/squallc.mjs';

const LDSCRIPT = ['-x', 'ldscript'];
const folder = scratchFolder();
const select = (expression, rest = '') => `SELECT (${expression} AS ?v) {} ${rest}`;
const run = (input, ...args) => call(['run', ...LDSCRIPT, ...args], { input });

function rowsOf(source, ...args) {
  const { status, out, err } = run(source, ...args);
  assert.equal(status, 0, err);
  return out.trimEnd().split('\n').slice(1);
}

function save(name, text) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

const LEFT_OUT = [
  ['«TEMPLATE» { ?s } WHERE { ?s ?p ?o }', /template language/],
  [select('«st:apply-templates»(1)'), /template language/],
  [select('«format»("%s", 1)'), /template language/],
  [select('«xt:xml»("<a/>")'), /XML/],
  [select('«xpath»("<a/>", "/a")'), /XML/],
  [select('MAPLIST(«dom:getTagName», @(1))'), /XML/],
  [select('«java:size»(1)'), /Java/],
  [`PREFIX f: <function://org.example.Tools> ${select('«f:run»()')}`, /Java/],
  ['«@event» ASK {}', /events/],
  ['ASK {} «@before» FUNCTION us:f(q) { q }', /events/],
  [select('«method»(us:f, 1)'), /events and methods/],
  [select('«xt:sparql»("ASK {}")'), /queries from strings/],
  [select('«kg:similarity»()'), /its own engine/],
  ['ASK FROM «?g» {}', /variable for a dataset/],
  ['ASK { ?x :p+ «::» ?path ?y }', /variable for a path/],
  [select('query(CONSTRUCT { «GRAPH» :g { :a :b :c } } {})'), /named graphs in CONSTRUCT/],
  [select('LET ((x) = «SERVICE» <http://example.org/> { ?x ?p ?o }) { x }'), /query by itself/],
];

for (const [marked, part] of LEFT_OUT)
  test(`left out: ${marked}`, () =>
    assertDiagnostics(marked, LDSCRIPT, ['error', RegExp(`${part.source}.*leaves out`), /./]));

const DIAGNOSED = [
  [select('«xt:focus»(@())'), 'error', /takes a graph and an expression/],
  [select('xt:focus(«1», 2)'), 'error', /xt:focus needs a list/],
  [select('LET (x = 1) { «xt:unset»(x) }'), 'error', /takes a global variable/],
  ['FUNCTION us:f(knows) { 1 } ASK { ?x «knows» ?y }', 'error', /nothing binds a variable/],
  [select('«us:f(:a)»', 'FUNCTION us:f(x) { xt:get(@(), 0) }'), 'warning', /has no value/],
  [select('REDUCE(rq:plus, «MAPLIST(rq:plus, @(1 2), @(1))»)'), 'warning', /shortest list/],
  [select('DATATYPE(query(CONSTRUCT WHERE {})) = «dt:graph»'), 'warning', /never gives dt:graph/],
  ['ASK { GRAPH «kg:default» {} }', 'warning', /default graph/],
  [
    select(
      'us:f()',
      'FUNCTION us:f() { SET (n = 1) ; us:g() ; n } FUNCTION us:g() { SET («n» = 2) }',
    ),
    'warning',
    /n is local to each call/,
  ],
];

for (const [marked, ...expected] of DIAGNOSED)
  test(`${expected[0]}: ${marked}`, () => assertDiagnostics(marked, LDSCRIPT, expected));

test('a slip that only the run finds is reported once, at its place', () => {
  const slips = [
    ['xt:size(x)', /needs a list/],
    ['STRLEN(x)', /needs a string/],
    ['FUNCALL(x, 1)', /no function of that many arguments/],
    ['xt:json(x)', /not JSON/],
    ['xt:iota(x)', /whole numbers/],
    ['MAP(rq:plus, xt:iota(2), xt:iota(1))', /shortest list/],
  ];
  for (const [body, message] of slips) {
    const source = `SELECT (us:f(?x) AS ?v) { VALUES ?x { :a :b } }\nFUNCTION us:f(x) { ${body} }`;
    const { status, err } = run(source, '--no-inlining');
    assert.equal(status, 0);
    assert.match(err, RegExp(`^<stdin>:2:20: warning: .*${message.source}`, 'm'));
    assert.equal(err.match(/:2:20: warning/g).length, 1);
  }
  assert.equal(run('FUNCTION xt:main() { COALESCE(xt:json("{"), 0) }').err, '');
});

test('what a query cannot give as Corese does is reported', () => {
  const solutions = 'SELECT ?x { VALUES ?x { unnest(query(SELECT ?x { VALUES ?x { 1 2 } })) } }';
  assert.match(run(solutions).err, /^<stdin>:1:20: warning: this takes each solution whole/);
  assert.equal(run(solutions.replace(/\?x \{ VALUES \?x/, '?m { VALUES ?m')).err, '');
  assert.match(run(select('sh:path(1)')).err, /does not know the function <.*shacl#path>/);
});

test('an exception that nothing catches ends the run', () => {
  const { status, err } = run(
    select('COALESCE(us:f(), 1)', '\nFUNCTION us:f() { THROW(@(1 "a")) }'),
  );
  assert.equal(status, 3);
  assert.match(err, /^<stdin>:2:19: error: nothing catches the exception \(1 "a"\)/);
});

test("Corese's prefixes need no declaration, and give way to one", () => {
  assert.match(compile('ASK { ?x foaf:name [] }', ...LDSCRIPT), /foaf: <http:\/\/xmlns.com\/foaf/);
  assert.match(compile('PREFIX sh: <urn:x:> ASK { ?x sh:a [] }', ...LDSCRIPT), /sh: <urn:x:>/);
});

test('xt:main is the query of a program that has none', () => {
  assert.deepEqual(rowsOf('FUNCTION xt:main() { 6 * 7 }'), ['42']);
  assert.deepEqual(rowsOf(select('1', 'FUNCTION xt:main() { 2 }')), ['1']);
});

test('a fault in a library is an error only where the query leads to it', () => {
  const sound = save('sound.rq', 'FUNCTION us:one() { 1 }');
  const faulty = save(
    'faulty.rq',
    'FUNCTION us:two() { 2 } FUNCTION us:show(x) { st:turtle(x) } FUNCTION us:odd() { xt:size(1) }',
  );
  const imports = `@import <${sound}> <${faulty}>`;
  assert.deepEqual(rowsOf(`${imports} ${select('us:one() + us:two()')}`), ['3']);
  const alone = call([faulty]);
  assert.equal(alone.status, 0);
  assert.match(alone.err, /warning: st:turtle is part of[^]*warning: xt:size needs a list/);
  assert.match(run(`${imports} ${select('us:show(1)')}`).err, /error: st:turtle is part of/);
  assert.match(run(`${imports} ${select('us:odd()')}`).err, /error: xt:size needs a list/);
  const byData = run(`${imports} ${select('FUNCALL(IRI(CONCAT(STR(us:), "show")), 1)')}`);
  assert.equal(byData.status, 3);
  assert.match(byData.err, /error: st:turtle is part of/);
});

test('fmt keeps the meaning of the new forms, and is idempotent', () => {
  const source = `function xt:main(){set(g=1);letdyn(g=2){try{us:f(@(1 2 3))}catch(e){query(insert data{:a :b ?e});e+xt:value(:a,:b)}}}
function us:f((a|r . z)){throw(a+z+g)}`;
  const formatted = output(['fmt', ...LDSCRIPT], { input: source });
  assert.equal(output(['fmt', ...LDSCRIPT], { input: formatted }), formatted);
  assert.deepEqual([rowsOf(source), rowsOf(formatted)], [['12'], ['12']]);
});

// Each sailor with a grade is promoted once, though the query is still reading the grades.
const PROMOTE = `SELECT (SUM(us:promote(?x)) AS ?sum) { ?x :grade ?g }
FUNCTION us:promote(x) {
  query(DELETE { ?x :grade ?g } INSERT { ?x :grade ?next ; :title ?title }
        WHERE { ?x :grade ?g BIND (?g + 1 AS ?next) BIND (CONCAT("rank ", STR(?next)) AS ?title) }) ;
  IF (xt:exists(x, :title, CONCAT("rank ", STR(xt:value(x, :grade)))), xt:value(x, :grade), 0) }`;
const GRADES = 'SELECT (SUM(?g) AS ?sum) { [] :grade ?g }';

test('an update in a function needs --write, is seen at once, and lasts', () => {
  const store = ['--store', join(folder, 'crew.db')];
  assert.deepEqual(rowsOf(GRADES, ...store, '--data', DATA), ['9']);
  const refused = run(PROMOTE, ...store);
  assert.equal(refused.status, 1);
  assert.match(refused.err, /needs --write/);
  assert.equal(call([...LDSCRIPT, '--no-update'], { input: PROMOTE }).status, 1);
  assert.match(compile(PROMOTE, ...LDSCRIPT), /In us:promote, update the store/);
  assert.deepEqual(rowsOf(PROMOTE, ...store, '--write'), ['13']);
  assert.deepEqual(rowsOf(GRADES, ...store), ['13']);
});

test('a run that fails keeps none of its updates', () => {
  const store = ['--store', join(folder, 'undone.db'), '--write'];
  assert.equal(run('FUNCTION xt:main() { xt:insert(:a, :b, "c") ; THROW(1) }', ...store).status, 3);
  assert.deepEqual(rowsOf(select('xt:exists()'), ...store), ['false']);
});

test('an update of a graph that is a value needs no --write, and no other passes for one', () => {
  const store = ['--store', join(folder, 'untouched.db')];
  const insert = (graph) =>
    `FUNCTION xt:main() { LET (g = ${graph}) { xt:insert(g, :a, :b, 1) ; xt:size(xt:edges()) } }`;
  assert.deepEqual(rowsOf(insert('@()'), ...store), ['0']);
  assert.match(run(insert(':g'), ...store).err, /updates the store, which the program's text/);
  assert.match(run(insert('xt:graph()'), ...store).err, /this update would be lost/);
  assert.deepEqual(rowsOf('SELECT (COUNT(*) AS ?n) { GRAPH ?g { ?s ?p ?o } }', ...store), ['0']);
});

test('a function may clear a graph, and an update may call one that updates', () => {
  const sizes = `FUNCTION us:size() { xt:size(query(SELECT * { GRAPH ?g { ?s ?p ?o } })) }
FUNCTION xt:main() { LET (before = us:size()) { query(CLEAR GRAPH :spring) ; before * 10 + us:size() } }`;
  assert.deepEqual(rowsOf(sizes, '--data', DATA), ['31']);
  const nested = `INSERT { :a :outer ?v } WHERE { BIND (xt:insert(:a, :inner, "x") AS ?v) }`;
  assert.match(run(nested, '--dump', '-').out, /^(?=[^]*inner> "x")(?=[^]*outer> "true")/);
});

test('updates and graphs that are values, at an endpoint', async (t) => {
  const { url } = await startOxigraph(t, QUADS);
  const at = (source, ...args) => [...LDSCRIPT, '--endpoint', url, ...args, '-e', source];
  assert.equal(await answer(at(PROMOTE, '--write')), '?sum\n13\n');
  assert.equal(await answer(at(GRADES)), '?sum\n13\n');
  assert.match(await failure(at(select('xt:insert(BNODE(), :b, 1)'), '--write')), /blank nodes/);
  const inValue =
    'ASK { BIND (query(CONSTRUCT { :a :b :c } {}) AS ?g) { [] :age [] GRAPH ?g { ?s ?p ?o } } }';
  assert.match(await failure(at(inValue)), /cannot read both an endpoint and a graph/);
});

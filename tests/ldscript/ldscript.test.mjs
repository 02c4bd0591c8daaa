// LDScript's front end: what it refuses and where, what it imports and infers, and what it prints.
import assert from 'node:assert/strict';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { inRuntime, onOxigraph } from './cases.mjs';
import { call, compile, output, refusal, scratchFolder } from '../lib/squallc.mjs';

const translate = (source, ...args) => compile(source, '-x', 'ldscript', ...args);
const refuse = (source, ...args) => refusal(source, '-x', 'ldscript', ...args);
const select = (expression, rest = '') => `SELECT (${expression} AS ?v) { :ada :grade ?g } ${rest}`;
const valueOf = (sparql) => onOxigraph(sparql).join();

// In each source, "§" stands before the place of the error.
const REFUSED = [
  [
    select('§us:f(1, 2)', 'FUNCTION us:f(x) { x } FUNCTION us:f() { 0 }'),
    /us:f takes 0 or 1 arguments, not 2/,
  ],
  [select('§xt:size(@(), 1)'), /xt:size takes 1 argument, not 2/],
  [select('§rq:strlen()'), /rq:strlen takes 1 argument, not 0/],
  [select('MAPLIST(§us:f, @(1))', 'FUNCTION us:f(a, b) { a }'), /us:f takes 2 arguments, not 1/],
  [select('REDUCE(§LAMBDA(a) { a }, @(1 2))'), /this lambda takes 1 argument, not 2/],
  [select('FUNCALL(IF(?g, rq:str, §rq:minus), 1)'), /rq:minus takes 2 arguments, not 1/],
  [select('§MAP(rq:str)'), /MAP takes 2 or more arguments, not 1/],
  [select('§FUNCALL()'), /FUNCALL needs a function/],
  [select('§us:doubel(1)', 'FUNCTION us:double(x) { x }'), /not defined[^]*did you mean 'double'/],
  [select('APPLY(§xt:nothing, @())'), /xt:nothing is not defined/],
  [select('MAPLIST(rq:str, §?g + 1)'), /MAPLIST needs a list, but \?g \+ 1 is number/],
  [
    select('APPLY(rq:plus, §us:f())', 'FUNCTION us:f() { us:g() } FUNCTION us:g() { "a" }'),
    /APPLY needs a list/,
  ],
  [
    select('us:f(§3)', 'FUNCTION us:f(l) { us:g(l) + 1 } FUNCTION us:g(l) { xt:size(l) }'),
    /us:f needs a list/,
  ],
  [select('LET (n = 2) { FOR (i IN §n) { i } }'), /FOR needs a list/],
  [select('LET ((a, b) = §true) { a }'), /this pattern needs a list/],
  [select('FUNCALL(§@(1), 1)'), /FUNCALL needs a function, but @\(1\) is dt:list/],
  [select('us:f(§"g")', 'FUNCTION us:f(f) { MAP(f, @(1)) }'), /us:f needs a function/],
  [select('§RETURN(1)'), /RETURN can only leave a function/],
  [select('SET(§?g = 1)'), /SET cannot change \?g/],
  [select('§gee + 1'), /nothing binds a variable named 'gee'/],
  [select('LET (k = 2) { SUM(?g * §k) }'), /aggregate cannot read the local variable k/],
  [select('LET (§CONSTRUCT WHERE { ?s ?p ?o }) { 1 }'), /only a SELECT/],
  [select('1', 'FUNCTION us:f(a) { §COUNT(a) }'), /aggregate cannot stand in a function/],
  [select('1', 'FUNCTION us:f(a, §?a) { a }'), /\?a names two parameters/],
  [select('1', 'FUNCTION us:f(a) { a } FUNCTION §us:f(b) { b }'), /us:f is defined twice/],
  [select('1', 'FUNCTION us:f(a) { IF (a) { 1 } §a }'), /put ';' between/],
  [select('1', 'FUNCTION us:f(a) { §maplst(a) }'), /did you mean 'MAPLIST'/],
  [
    select('1', 'FUNCTION us:f() { LET (SELECT §?s (COUNT(*) AS ?n) { ?s ?p ?o }) { ?n } }'),
    /\?s is neither grouped/,
  ],
  [
    'SELECT (us:f(§?g) AS ?v) { ?x :grade ?g } GROUP BY ?x FUNCTION us:f(a) { a }',
    /\?g is neither grouped/,
  ],
  [
    'SELECT * { ?x :grade ?g FILTER (xt:size(§aggregate(?g))) }',
    /aggregate cannot stand in FILTER/,
  ],
  ['ASK { §SERVICE :s { ?x :grade ?g FILTER (xt:size(xt:iota(?g))) } }', /SERVICE cannot hold/],
  ['ASK { VALUES (?a §?a) { unnest(@()) } }', /unnest names \?a twice/],
  ['@import §<https://example.org/library.lds> ASK {}', /takes a local file/],
  ['@import §<no/such.lds> ASK {}', /cannot import no\/such.lds/],
];

for (const [marked, message] of REFUSED)
  test(`refused: ${marked}`, () => {
    const errors = refuse(marked.replace('§', ''));
    assert.match(errors, message);
    assert.match(errors, new RegExp(`^<stdin>:1:${marked.indexOf('§') + 1}: error`, 'm'));
  });

test('what need not fail is not refused', () => {
  const guarded = [
    'IF (xt:isList(x)) { xt:size(x) } ELSE { 1 }',
    'IF (isNumeric(x)) { RETURN (1) } ; xt:size(x)',
    'COALESCE(xt:size(x), 1)',
    'SET (x = xt:list(x)) ; xt:size(x)',
    'xt:size(MAPLIST(rq:plus, x, @(1)))',
  ];
  for (const body of guarded)
    assert.equal(valueOf(translate(select('us:f(3)', `FUNCTION us:f(x) { ${body} }`))), '1', body);
});

test('a wrong kind of term is an error of SPARQL, and a warning', () => {
  const warnings = [
    [
      select('us:f("a")', 'FUNCTION us:f(x) { x * 2 }'),
      /warning: us:f needs number, but "a" is xsd:string/,
    ],
    [
      select('us:f(1.5)', 'FUNCTION us:f(xsd:string x) { x }'),
      /warning: 1.5 is xsd:decimal, where xsd:string is declared/,
    ],
    [select('us:f(1)', 'FUNCTION us:f(x) { ?g }'), /warning: \?g is never bound/],
    [
      select('us:f(?g)', 'FUNCTION us:f(x) { xt:print(:engine(x)) }'),
      /warning: the runtime does not know :engine/,
    ],
  ];
  for (const [input, message] of warnings) {
    const { status, err } = call(['-x', 'ldscript'], { input });
    assert.equal(status, 0);
    assert.match(err, message);
  }
});

test('plain SPARQL refuses each form of LDScript', () => {
  const forms = [
    'ASK {} FUNCTION :f() { 1 }',
    '@import <a.lds> ASK {}',
    'SELECT * (1 AS ?v) {}',
    'ASK { BIND (unnest(?l) AS ?v) }',
    ...[
      'LET (?a = 1) { ?a }',
      'IF (1) { 2 }',
      'aggregate(?g)',
      'error()',
      'power(2, 3)',
      '@(1)',
      'g + 1',
    ].map((form) => select(form)),
  ];
  for (const form of forms) refusal(form, '-x', 'sparql', '-p', '=urn:x:');
  assert.match(refusal('ASK { FILTER (let (?a = 1) {}) }', '-x', 'sparql'), /this is LDScript/);
  assert.doesNotMatch(refusal('ASK {} x', '-x', 'sparql'), /FUNCTION|@/);
});

function folderWith(files) {
  const folder = scratchFolder();
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
  return folder;
}

test('a .rq file is LDScript if it defines functions', () => {
  const cwd = folderWith({
    'with.rq': select('us:f(?g)', 'function us:f(n) { n + 1 }'),
    'without.rq': 'SELECT ("function" AS ?v) { ?s a xsd:function } # FUNCTION',
  });
  assert.equal(valueOf(output(['with.rq'], { cwd })), '5');
  assert.match(call(['without.rq'], { cwd }).err, /'xsd:' is not declared/);
  assert.equal(call(['-x', 'sparql', 'with.rq'], { cwd }).status, 1);
});

test('@import reads each library once, from its importer, with its own prefixes', () => {
  const cwd = folderWith({
    'app/main.lds': `PREFIX my: <urn:main:> @import <../my%20lib/a.lds> @import <../my%20lib/b.lds>
      ${select('us:a() + <urn:b:b>() + us:shared()')} FUNCTION us:shared() { 100 }`,
    'my lib/a.lds':
      '@import <b.lds> PREFIX my: <urn:b:> @public FUNCTION us:a() { my:b() * 10 } ASK {}',
    'my lib/b.lds': `\uFEFF@import <a.lds>\r\n@import <../app/main.lds>\r\nPREFIX my: <urn:b:>
      FUNCTION my:b() { 2 } FUNCTION us:shared() { 0 }`,
  });
  assert.equal(valueOf(output(['app/main.lds'], { cwd })), '122');
  assert.equal(output(['check', 'my lib/b.lds'], { cwd }), '');
});

test("a library's faults are located in it", () => {
  const cwd = folderWith({
    'a.lds': 'FUNCTION us:f() { 1 }',
    'b.lds': '\nFUNCTION us:f() { 2 }',
  });
  const { status, err } = call(['-x', 'ldscript', '-e', '@import <a.lds> @import <b.lds> ASK {}'], {
    cwd,
  });
  assert.equal(status, 1);
  assert.match(err, /^b.lds:2:10: error: us:f is defined twice[^]*a.lds:1/);
});

test('--emit types lists variables and functions', () => {
  const source = `SELECT (us:words(aggregate(?n)) AS ?w) { ?x ?p ?n BIND (us:half(?n) AS ?h) }
    FUNCTION us:half(n) { n / 2 } FUNCTION us:words(l) { MAPLIST(rq:str, l) }
    FUNCTION us:test(f, xsd:date d) { IF (FUNCALL(f, d)) { RETURN (1) } ; 2 }`;
  assert.deepEqual(translate(source, '--emit', 'types').trim().split('\n').sort(), [
    '?h: number',
    '?n: any',
    '?p: IRI',
    '?w: dt:list',
    '?x: resource',
    'us:half: (number) -> number',
    'us:test: (function, xsd:date) -> xsd:integer',
    'us:words: (list) -> dt:list',
  ]);
});

test("an engine's function passes through, and a parameter is not folded", () => {
  assert.match(translate(select('us:f(1)', 'FUNCTION us:f(n) { :engine(n + 1) }')), /:engine\(2\)/);
  const source = select('us:f(?k)', 'FUNCTION us:f(k) { IF (k = 1, "one", k * k) }');
  assert.match(translate(source, '--param', 'k:integer'), /IF\(.k = 1, "one", .k \* .k\)/);
  assert.match(translate(source, '--bind', 'k=3'), /\(9 AS \?v\)/);
});

test('a call that stays is named, with the reason', () => {
  const reasons = [
    ['IF (n = 0, 0, us:f(n - 1))', 'calls itself on data'],
    ['n = 0 || us:f(n - 1)', 'calls itself on data'],
    ['EXISTS { ?s ?p ?n FILTER us:f(?s) }', 'calls itself through a query'],
    ['us:f(n + 1)', 'takes more work'],
    ['xt:list(n)', 'gives a list'],
    ['xt:print(n)', 'prints with xt:print'],
    ['FUNCALL(n)', 'calls a function that the data name'],
    ['IF (n = 0, THROW(n), 1)', 'may throw an exception'],
    ['STATIC (last = n)', 'uses a global variable'],
    ['xt:focus(@(), n)', 'works on a graph that is a value'],
    ['xt:exists(n, BNODE())', 'reads the store with xt:exists'],
    ['LET (SELECT ?o { ?n :p* ?o }) { ?o }', 'follows a path, which may be empty'],
  ];
  for (const [body, reason] of reasons) {
    const source = `SELECT (us:f(?p) AS ?v) { [] ?p [] } FUNCTION us:f(n) { ${body} }`;
    assert.ok(translate(source).startsWith(`Needs the runtime at 1:9: us:f ${reason}`), body);
  }
});

const chain = (body) =>
  Array.from({ length: 30 }, (_, i) => `FUNCTION us:f${i + 1}(x) { ${body(`us:f${i}`)} }`).join(
    '\n',
  ) + '\nFUNCTION us:f0(x) { x }';

for (const [shape, body] of Object.entries({
  'use their argument twice': (f) => `${f}(x + x)`,
  'call the next twice': (f) => `${f}(x) + ${f}(x)`,
  'bind its value': (f) => `LET (y = ${f}(x)) { IF (y > 0) { RETURN (y + y) } ; y }`,
}))
  test(`a chain of 30 functions that ${shape} stays small`, () => {
    for (const source of [
      select('us:f30(?g)', chain(body)),
      `SELECT (us:f30(MAX(?g)) AS ?v) { [] :grade ?g } ${chain(body)}`,
    ]) {
      const sparql = translate(source, '--emit', 'sparql');
      assert.ok(sparql.length < 3000, sparql);
      assert.equal(Number(valueOf(sparql)), Number((4 * 2 ** 30).toPrecision(9)));
    }
  });

test('what would blow up is left to the runtime', () => {
  for (const source of [
    select(
      'us:f30(?g)',
      chain((f) => `${f}(${f}(x) + 1)`),
    ),
    select(
      'us:f30("text")',
      chain((f) => `${f}(CONCAT(x, x))`),
    ),
    select(
      'us:f30(3)',
      chain((f) => `${f}(x * x)`),
    ),
    select(
      'us:f30(?g)',
      chain((f) => `EXISTS { FILTER ${f}(?x) } || EXISTS { FILTER ${f}(?x + 1) }`),
    ),
    select('xt:size(xt:iota(2000000000))'),
    select('power(7, 1000000000)'),
  ])
    assert.match(translate(source), /^Needs the runtime/);
});

test('recursion on constants: repeated calls are evaluated once, and deep ones run later', () => {
  const fibonacci = 'FUNCTION us:f(n) { IF (n <= 2, 1, us:f(n - 1) + us:f(n - 2)) }';
  assert.match(translate(select('us:f(100)', fibonacci)), /354224848179261915075/);
  const sum = 'FUNCTION us:f(n) { IF (n = 0, 0, n + us:f(n - 1)) }';
  assert.match(translate(select('us:f(1000)', sum)), /500500/);
  assert.deepEqual(inRuntime(select('us:f(20000)', sum)), ['200010000']);
});

test('endless recursion on constants stops, however it is written', () => {
  const bodies = [
    'us:f(n + 1)',
    'LET (m = n + 1) { COALESCE(us:f(m)) }',
    'FOR (m IN xt:list(n + 1)) { us:f(m) }',
    'MAPANY(us:f, xt:list(n + 1))',
    'APPLY(LAMBDA(a, b) { us:f(a + b) }, xt:list(n, 1))',
    'FUNCALL(us:f, n + 1)',
  ];
  for (const body of bodies)
    assert.match(
      translate(select('us:f(1)', `FUNCTION us:f(n) { ${body} }`)),
      /us:f takes more work/,
    );
});

test('flat programs are not nesting, and nested ones are limited', () => {
  const many = (make) => Array.from({ length: 3000 }, (_, i) => make(i)).join(' ');
  const source = `ASK { ?x :grade ?g ${many((i) => `FILTER us:f${i}(?g + ${i})`)} }
    ${many((i) => `FUNCTION us:f${i}(n) { n * n > ${i} }`)} FUNCTION us:long(n) { ${many(() => 'n + 1 ;')} }`;
  assert.match(translate(source, '--emit', 'sparql'), /> 2999/);
  assert.match(refuse(select(`LET (${many((i) => `a${i} = 1,`)} b = 1) { b }`)), /--max-nesting/);
  assert.match(refuse(select(`${many(() => 'IF (?g) { 1 } ELSE')} { 2 }`)), /--max-nesting/);
});

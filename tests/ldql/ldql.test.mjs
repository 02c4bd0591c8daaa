// LDQL's answers and requests over a server on loopback, its plans, and its diagnostics.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { after, test } from 'node:test';
import { folderWith } from '../lib/folders.mjs';
import { protocolOver, reply, run, serve, startOxigraph } from '../lib/servers.mjs';
import { assertDiagnostics, compile, refusal, scratchFolder } from '../lib/squallc.mjs';

const LDQL = ['-x', 'ldql'];
const range = (count, make) => Array.from({ length: count }, (_, index) => make(index));

// A mill, its two owners, and what they say of it. `:` is the server.
const PAGES = {
  '/mill': ':mill :owner :ada, <ben#me>, :lost ; :built 1820 ; :part [ :name "wheel" ] .',
  '/ada': { Location: '/about/ada' },
  '/about/ada': ':ada :name "Ada" ; :kin <../ben#me> . :mill :owner :ada .',
  '/ben': '<#me> :name "Ben" ; :kin :ada, <#twin> . <#twin> :name "Bea" . :ada :kin :cy .',
  '/cy': ':cy :name "Cy"@en .',
  '/blank': '',
  // A tree of 121 documents, five deep.
  ...Object.fromEntries(
    range(121, (n) => [
      `/n${n}`,
      `:n${n} :rank ${n} . ${n < 40 ? `:n${n} :child ${range(3, (k) => `:n${3 * n + k + 1}`)} .` : ''}`,
    ]),
  ),
};

const site = await serve(null, ({ url }, response) => {
  const page = PAGES[url];
  if (page === undefined) return reply(response, 404);
  if (page.Location) return reply(response, 303, '', page);
  return reply(response, 200, `@prefix : </> . ${page}`, { 'Content-Type': 'text/turtle' });
});
after(site.stop);
const BASE = new URL('/', site.url).href;

// The rows are sorted, and lose the server's name.
async function ask(source, ...args) {
  site.requests.length = 0;
  const language = args.includes('-x') ? [] : LDQL;
  const result = await run([
    ...language,
    '--check-passes',
    `-p=${BASE}`,
    `--base=${BASE}`,
    '-e',
    source,
    ...args,
  ]);
  const [header, ...rows] = result.out
    .replaceAll(BASE, '')
    .replaceAll('\t', ' ')
    .split('\n')
    .slice(0, -1);
  const requests = site.requests.map(({ url }) => url).filter((url) => url !== '/robots.txt');
  return { ...result, table: [header, ...rows.sort()], requests: requests.sort().join(' ') };
}

// The title, the source, the table, and perhaps every request.
const ANSWERS = [
  [
    'a pattern sees the documents selected, not those passed',
    'SEED :mill (FOLLOW (+, :owner, _) / (+, :kin, _) / [(+, :kin, :ada) | (_, :kin, :ada)] MATCH { GRAPH ?d {} })',
    ['?d', '<ben#me>', '<ben#twin>'],
    '/about/ada /ada /ben /lost /mill',
  ],
  [
    'a graph has the name that was looked up',
    'SEED :ada <ben#me> (MATCH { GRAPH ?d { ?d :name ?n } })',
    ['?d ?n', '<ada> "Ada"', '<ben#me> "Ben"'],
  ],
  [
    "the document's own address is no such name",
    'SEED <ben#me> (MATCH { { GRAPH :ben { ?s :name ?n } } UNION { GRAPH <ben#me> { ?s :kin :cy } } })',
    ['?s ?n', '<ada> '],
  ],
  [
    'an empty document is a graph, and a missing one is not',
    'SEED :blank :lost (MATCH { GRAPH ?d {} })',
    ['?d', '<blank>'],
  ],
  [
    'a triple in two documents counts once',
    'SEED :mill :ada (MATCH { SELECT (COUNT(*) AS ?n) { :mill :owner ?o } })',
    ['?n', '3'],
  ],
  [
    'no document is the empty dataset',
    'SEED :mill (MATCH {}) AND SEED :lost (MATCH { SELECT (COUNT(*) AS ?n) { ?s ?p ?o } })',
    ['?n', '0'],
  ],
  [
    'AND joins on a blank node',
    'PROJECT ?n (SEED :mill (MATCH { :mill :part ?p FILTER isBlank(?p) } AND MATCH { ?p :name ?n }))',
    ['?n', '"wheel"'],
  ],
  [
    'a literal in a link pattern',
    'SEED :mill :cy (FOLLOW (_, :built, 1820) | (_, _, "Cy"@en) MATCH { GRAPH ?d {} })',
    ['?d', '<cy>', '<mill>'],
  ],
  [
    'a query step may end where there is no document, and ε may not',
    'SEED :mill (FOLLOW [{?o IN MATCH { ?m :owner ?o FILTER (?o = :lost) }}] MATCH { GRAPH ?a {} } UNION FOLLOW [{?o IN MATCH { ?m :owner ?o FILTER (?o = :lost) }} / ε] MATCH { GRAPH ?b {} })',
    ['?a ?b', '<mill> '],
  ],
  [
    'only the values that survive a join are looked up',
    'SEED :mill (MATCH { ?m :owner ?o } AND MATCH { VALUES ?o { <ben#me> :cy } }) AND SEED ?o (MATCH { ?o :name ?n })',
    ['?m ?o ?n', '<mill> <ben#me> "Ben"'],
    '/ben /mill',
  ],
  [
    'a literal or a blank node is no seed',
    'PROJECT ?o (SEED :mill (MATCH { :mill ?p ?o }) AND SEED ?o (SEED :cy (MATCH {})))',
    ['?o', '<ada>', '<ben#me>', '<lost>'],
    '/cy /mill',
  ],
  [
    'each seed has its own count',
    'SEED :mill (MATCH { :mill :owner ?o }) AND SEED ?o (MATCH { SELECT (COUNT(?s) AS ?n) { ?s :name [] } })',
    ['?o ?n', '<ada> 1', '<ben#me> 2', '<lost> 0'],
  ],
  [
    'PROJECT parts two variables of one name',
    'SEED :mill (MATCH { ?s :built ?x }) AND PROJECT ?n (SEED :cy (MATCH { ?x :name ?n }))',
    ['?s ?x ?n', '<mill> 1820 "Cy"@en'],
  ],
  [
    'a seed inside a PROJECT or another SEED may be bound outside',
    `PROJECT ?n ?k ?o (SEED ?o (SEED ?k (MATCH { ?k :name ?n }) AND MATCH { ?o :kin ?k }))
     AND SEED :mill (MATCH { VALUES ?k { :ada } ?m :owner ?o })`,
    ['?n ?k ?o ?m', '"Ada" <ada> <ben#me> <mill>'],
  ],
  [
    "the plan's variables avoid the user's",
    'SEED :mill (MATCH { :mill :owner ?set }) AND SEED ?set (MATCH { ?set :name ?document ; :kin [ :name ?node ] })',
    ['?set ?document ?node', '<ben#me> "Ben" "Bea"'],
  ],
  [
    'FILTER BOUND makes a computed seed safe',
    'seed :mill (match { bind (iri("cy") as ?c) filter bound(?c) }) and seed ?c (match { ?c :name ?n })',
    ['?c ?n', '<cy> "Cy"@en'],
  ],
  [
    'a FILTER runs as soon as it can, and spares lookups',
    'SEED :mill (MATCH { :mill :owner ?o }) AND SEED ?o (MATCH { ?o :name ?n }) FILTER (CONTAINS(STR(?o), "#"))',
    ['?o ?n', '<ben#me> "Ben"'],
    '/ben /mill',
  ],
  [
    'OPTIONAL keeps what cannot be looked up, and its FILTER sees the left',
    'SEED :mill (MATCH { :mill :owner ?o ; :built ?y }) OPTIONAL SEED ?o (MATCH { ?o :name ?n } FILTER (?y > 1800 && ?n != "Ada"))',
    ['?o ?y ?n', '<ada> 1820 ', '<ben#me> 1820 "Ben"', '<lost> 1820 '],
  ],
  [
    'the outermost SELECT keeps duplicates, and sees blank nodes as such',
    'SELECT ?y (isBlank(?p) AS ?b) WHERE (SEED :mill (MATCH { :mill :built ?y ; :part ?p ; :owner ?o }))',
    ['?y ?b', ...range(3, () => '1820 true')],
  ],
  [
    'a SELECT chooses the seeds of the next operand',
    `(SELECT ?n WHERE (SEED :n1 (FOLLOW (+, :child, _) MATCH { ?n :rank ?r })) ORDER BY DESC(?r) LIMIT 1)
     AND SEED ?n (SELECT (SUM(?r) AS ?sum) WHERE (FOLLOW (+, :child, _) MATCH { [] :rank ?r }))`,
    ['?n ?sum', '<n6> 60'],
    '/n1 /n19 /n20 /n21 /n4 /n5 /n6',
  ],
  [
    'under SEED, a SELECT counts for each seed, even one with nothing',
    'SEED :mill (MATCH { :mill :owner ?o }) AND SEED ?o (SELECT (COUNT(*) AS ?n) WHERE (MATCH { ?s :name ?m }))',
    ['?o ?n', '<ada> 1', '<ben#me> 2', '<lost> 0'],
  ],
  [
    'a SELECT may end in VALUES',
    'SELECT * WHERE (SEED :mill (MATCH { :mill :owner ?o })) VALUES (?o ?k) { (:ada 1) (:cy 2) }',
    ['?o ?k', '<ada> 1'],
  ],
];

for (const [title, source, table, requests] of ANSWERS)
  test(title, async (t) => {
    const { url, store } = await startOxigraph(t);
    for (const args of [[], ['--endpoint', url]]) {
      const result = await ask(source, ...args);
      assert.deepEqual(result.table, table, result.err);
      if (requests) assert.equal(result.requests, requests);
    }
    assert.deepEqual(
      store.match().filter(({ graph }) => !graph.value.startsWith(BASE)),
      [],
    );
  });

test('the graph that a killed run merged is dropped by a later run, once it has expired', async (t) => {
  const { url, store } = await startOxigraph(t);
  const answering = protocolOver(store);
  let child;
  const fatal = await serve(t, (request, response) =>
    /FROM <urn:squallc:merged:/.test(request.form.get('query'))
      ? child.kill('SIGKILL')
      : answering(request, response),
  );
  const query = `SEED <${BASE}n13> (FOLLOW (_, _, _) MATCH { ?n <${BASE}rank> [] })`;
  await run([...LDQL, '--endpoint', fatal.url, '-e', query], { onStart: (it) => (child = it) });
  const leftovers = () =>
    store.query('SELECT ?g { GRAPH ?g {} FILTER STRSTARTS(STR(?g), "urn:squallc:") }').length;
  assert.equal(leftovers(), 2);
  assert.equal((await ask(query, '--endpoint', url)).table.length, 1 + 4);
  assert.equal(leftovers(), 2);
  store.update(`DELETE { GRAPH ?g { ?s ?p ?t } } INSERT { GRAPH ?g { ?s ?p ?earlier } }
    WHERE { GRAPH ?g { ?s ?p ?t } FILTER (?p = <urn:squallc:expires>) BIND (?t - 90000 AS ?earlier) };
    INSERT DATA { GRAPH <${BASE}hostile> { <${BASE}hostile> <urn:squallc:expires> 0 } }`);
  assert.equal((await ask(query, '--endpoint', url)).table.length, 1 + 4);
  assert.equal(leftovers(), 0);
  assert.ok(store.query(`ASK { GRAPH <${BASE}hostile> { ?s ?p ?o } }`));
});

test('a parameter stands in FILTER and in SELECT', async () => {
  const source =
    'SELECT ?least (COUNT(*) AS ?n) WHERE (SEED :n1 (FOLLOW (+, :child, _) MATCH { ?c :rank ?r }) FILTER (?r >= ?least))';
  assert.deepEqual((await ask(source, '--bind', 'least=5')).table, ['?least ?n', '5 2']);
});

// Which IRI gets that number is up to Virtuoso, so this server plays it.
test('documents are sent one by one if a graph has the number that Virtuoso reserves', async (t) => {
  const answering = protocolOver((await startOxigraph(t)).store);
  const isRefused = (update) =>
    update
      ?.split('INSERT DATA')
      .slice(1)
      .map((rest) => rest.split(/\bDROP\b/)[0])
      .some((data) => /GRAPH :n5\b/.test(data) && data.match(/GRAPH/g).length > 1);
  const complaint = "Bad argument to iri_to_id (), 'nodeID://8192' is not valid bnode IRI";
  const { url, requests } = await serve(t, (request, response) =>
    isRefused(request.form.get('update'))
      ? reply(response, 500, complaint)
      : answering(request, response),
  );
  const seeds = range(12, (n) => `:n${n}`).join(' ');
  const folder = folderWith(
    Object.fromEntries(
      range(12, (n) => [`n${n}.ttl`, PAGES[`/n${n}`].replace(/^/, '@prefix : </> . ')]),
    ),
  );
  const { table, err } = await ask(
    `SEED ${seeds} (MATCH { ?n :rank ?r })`,
    '--endpoint',
    url,
    '--map',
    `${BASE}=${folder.path}`,
  );
  assert.equal(table.length, 1 + 12, err);
  assert.equal(requests.filter(({ form }) => isRefused(form.get('update'))).length, 1);
});

test('a step asks the store once for its whole frontier', async (t) => {
  const endpoint = await startOxigraph(t);
  const { table } = await ask(
    `SEED :n0 (FOLLOW ((+, :child, _)* / {?c IN MATCH { ?p :child ?c }})* MATCH { ?n :child [] })
     AND SEED ?n (FOLLOW (+, :child, _) MATCH { ?c :rank ?r OPTIONAL { ?c :child :n120 } })`,
    ...['--endpoint', endpoint.url],
  );
  assert.equal(table.length, 1 + 120);
  const queries = endpoint.requests.filter(({ form }) => /SELECT/.test(form.get('query')));
  assert.ok(queries.length <= 10, `${queries.length} queries`);
});

test('nested repetitions and tests take each step once', async () => {
  const nested = range(40, () => 0).reduce(
    (path) => `([${path}] | (EPS | (+, :child, _))*)*`,
    '(+, :child, _)',
  );
  const { table, requests } = await ask(`SEED :n4 (FOLLOW ${nested} MATCH { ?n :rank [] })`);
  assert.equal(table.length, 1 + 13);
  assert.equal(requests.split(' ').length, 13);
});

test('a second run reads the store, and still only the documents selected', async () => {
  const store = ['--store', join(scratchFolder(), 'web.db')];
  await ask('SEED :mill (FOLLOW (_, _, _)* MATCH {})', ...store);
  const { table, requests } = await ask('SEED :ada (MATCH { ?s :name ?n })', ...store);
  assert.deepEqual([table, requests], [['?s ?n', '<ada> "Ada"'], '']);
});

test('a run that is cut short says so', async () => {
  const { status, table, err } = await ask(
    'SEED :n0 (FOLLOW (+, :child, _)* MATCH { ?n :rank [] })',
    '--max-documents=4',
  );
  assert.deepEqual([status, table], [3, ['?n', '<n0>', '<n1>', '<n2>', '<n3>']]);
  assert.match(err, /incomplete/);
});

test('a query without a seed is warned of', async () => {
  const { status, table, err } = await ask('MATCH { ?s ?p ?o }');
  assert.deepEqual([status, table], [0, ['?s ?p ?o']]);
  assert.match(err, /:1:1: warning: this query has no seed.*\n.*\n.*\nhelp: give one with --seed/);
});

// The title, the language and criterion, the source, the table, and every request.
const TRAVERSALS = [
  [
    "the query's own IRIs are the seeds",
    'sparql none',
    'SELECT ?n { :cy :name ?n }',
    ['?n', '"Cy"@en'],
    '/cy /name',
  ],
  [
    'match follows every IRI of a matching triple',
    'sparql match',
    'SELECT ?k { <ben#me> :kin ?k } ORDER BY ?k LIMIT 1',
    ['?k', '<ada>'],
    '/about/ada /ada /ben /kin',
  ],
  [
    'match follows the properties of a path',
    'sparql match',
    'SELECT * { :ada :kin+ ?k }',
    ['?k', '<ada>', '<ben#me>', '<ben#twin>', '<cy>'],
    '/about/ada /ada /ben /cy /kin',
  ],
  [
    'GRAPH adds no column',
    'sparql none',
    'SELECT * { GRAPH ?d { :ada :name ?n } }',
    ['?d ?n', '<ada> "Ada"'],
    '/about/ada /ada /name',
  ],
  [
    'a template gives no seed',
    'sparql none',
    'CONSTRUCT { :mill :owner ?n } { :cy ?p ?n }',
    ['<mill> <owner> "Cy"@en .'],
    '/cy',
  ],
  [
    'SQUALL',
    'squall match',
    'How many thing-s are a child of n3?',
    ['?count', '3'],
    '/child /n10 /n11 /n12 /n3',
  ],
  [
    "LDScript's functions read the same documents",
    'ldscript match',
    `SELECT (:size(:n4) AS ?n) {}
    FUNCTION :size(?node) { LET (?all = 1) { FOR (?row IN SELECT ?c { ?node :child ?c }) { LET ((?c) = ?row) { SET (?all = ?all + :size(?c)) } }; ?all } }`,
    ['?n', '13'],
  ],
];

for (const [title, how, source, table, requests] of TRAVERSALS)
  test(`--traverse: ${title}`, async (t) => {
    const [language, criterion] = how.split(' ');
    for (const args of [[], ['--endpoint', (await startOxigraph(t)).url]]) {
      const result = await ask(source, '-x', language, '--traverse', criterion, ...args);
      assert.deepEqual(result.table, table, result.err);
      if (requests) assert.equal(result.requests, requests);
    }
  });

test('--traverse takes only a query without a dataset', () => {
  const refuse = (language, marked, message) =>
    assertDiagnostics(marked, ['-x', language, '--traverse=all'], ['error', message, /leave out/]);
  refuse('sparql', 'ASK FROM «<urn:a>» {}', /FROM and --traverse/);
  refuse('sparql', '«CLEAR ALL»', /is an update/);
  refuse('ldql', '«MATCH {}»', /follows links by itself/);
});

// The source, with «» around the seed at fault, and what the refusal says.
const UNSAFE = [
  [
    'SEED «?x» (MATCH { ?x :p ?y })',
    /is unbound[^]*help: join it by AND to a query that binds \?x/,
  ],
  [
    'MATCH { OPTIONAL { ?x :p 1 } } AND SEED «?x» (MATCH {})',
    /:1:20: note: .*every solution[^]*help: bind \?x outside OPTIONAL/,
  ],
  [
    'PROJECT ?y (MATCH { ?x :p ?y }) AND SEED «?x» (MATCH {})',
    /:1:21: note: .*another variable[^]*help: add \?x to .* PROJECT/,
  ],
  ['MATCH { ?x :p 1 } AND PROJECT ?y (SEED «?x» (MATCH { ?x :p ?y }))', /PROJECT that hides it/],
  ['MATCH { ?x :p ?y } UNION SEED «?x» (MATCH {})', /may be unbound/],
  ['(MATCH { ?x :p 1 } UNION MATCH { ?y :p 1 }) AND SEED «?x» (MATCH {})', /may be unbound/],
  ['MATCH { VALUES ?x { :a UNDEF } } AND SEED «?x» (MATCH {})', /may be unbound/],
  ['MATCH { BIND (IRI("a") AS ?x) } AND SEED «?x» (MATCH {})', /may be unbound/],
  [
    'MATCH { ?y :p 1 FILTER EXISTS { ?x :p 1 } MINUS { ?x :p ?y } } AND SEED «?x» (MATCH {})',
    /is unbound/,
  ],
  ['MATCH { ?x :p 1 } AND FOLLOW { ?y IN SEED «?x» (MATCH { ?x :p ?y }) } MATCH {}', /is unbound/],
  ['SEED «?x» (MATCH { ?y :p 1 }) AND SEED ?y (MATCH { ?x :p 1 })', /circle[^]*starts from IRIs/],
  ['MATCH { ?x :p 1 } AND (MATCH {} OPTIONAL SEED «?x» (MATCH {}))', /before the OPTIONAL/],
  ['MATCH {} OPTIONAL MATCH { ?x :p 1 } AND SEED «?x» (MATCH {})', /may be unbound/],
  ['MATCH { ?x :p 1 } AND (SELECT ?x WHERE (SEED «?x» (MATCH {})) LIMIT 1)', /inside the SELECT/],
  ['(SELECT (MAX(?y) AS ?x) WHERE (MATCH { ?y :p 1 })) AND SEED «?x» (MATCH {})', /may be unbound/],
];

test('a query that is not Web-safe is refused at its seed', () => {
  for (const [marked, words] of UNSAFE) {
    const err = refusal(marked.replace(/[«»]/g, ''), ...LDQL);
    assert.ok(
      err.startsWith(`<stdin>:1:${marked.indexOf('«') + 1}: error: SEED ?x is not Web-safe`),
      err,
    );
    assert.match(err, words);
  }
});

// The source, with «» around the place; the message, and the hint.
const ERRORS = [
  ['FOLLOW («?s», :p, _) MATCH {}', /expected/, /no variables/],
  ['FOLLOW («1», :p, _) MATCH {}', /expected/, /only the last place/],
  ['FOLLOW «:p» MATCH {}', /^expected a link path, but found ':p'/, /\(\+, property, _\)/],
  ['FOLLOW (+ «:p» _) MATCH {}', /expected ','/, /three places/],
  ['FOLLOW (+, :p, _)«+» MATCH {}', /expected MATCH/, /p\/p\*/],
  ['FOLLOW (+, :p, _) «{» ?s ?p ?o }', /expected MATCH/, /MATCH \{/],
  ['«FOLOW» EPS MATCH {}', /expected FOLLOW, MATCH/, /did you mean 'FOLLOW'/],
  ['«SELECT» * {}', /expected FOLLOW, MATCH/, /--traverse/],
  ['SEED :a «MATCH» {}', /expected an IRI or '\('/, /goes in \(/],
  ['MATCH {} «MATCH» {}', /expected AND, UNION or the end/, /between two queries/],
  ['MATCH {} «LIMIT» 1', /expected AND/, /inside MATCH/],
  ['MATCH { ?s ?p «}»', /expected a variable or an RDF term/],
  ['MATCH { ?s ?p ?o BIND (1 AS «?o») }', /already in scope/],
  ['SEED «ex:a» (MATCH {})', /ex:/],
  ['MATCH {} FILTER (1) «UNION» MATCH {}', /expected AND/, /in parentheses/],
  ['MATCH {} AND «OPTIONAL» MATCH {}', /expected FOLLOW/, /with no AND/],
  ['MATCH {} AND «SELECT» * WHERE (MATCH {})', /expected FOLLOW/, /SELECT in parentheses/],
  ['«SELECT» * WHERE { MATCH {} }', /expected FOLLOW/, /WHERE \( MATCH/],
  ['MATCH {} FILTER (1 +«)»', /expected an expression/],
  ['MATCH { ?s :p ?o } FILTER «NOT EXISTS { ?o :p 1 }»', /EXISTS has no documents/, /OPTIONAL/],
  ['MATCH { ?s :p ?o } FILTER («COUNT(?o)» > 1)', /aggregate cannot stand in FILTER/],
  ['SELECT «?s» (COUNT(*) AS ?n) WHERE (MATCH { ?s :p ?o })', /neither grouped nor aggregated/],
  ['MATCH { ?s :p ?o } FILTER («:f»(?o))', /does not know the function :f/, /inside MATCH/],
  ['SELECT (1 AS «?s») WHERE (MATCH { ?s :p ?o })', /already in scope/],
];

const WARNINGS = [
  ['FOLLOW «(+, :p, :a)» MATCH {}', /matches no link/, /put _/],
  ['PROJECT «?nmae» (MATCH { ?s :p ?name })', /never binds \?nmae/, /did you mean \?name/],
  ['FOLLOW { «?v» IN MATCH { ?s :p ?o } } MATCH { ?v :p 1 }', /never binds \?v/],
  ['MATCH { :s :p ?a } AND (MATCH { :s :q ?b } FILTER (?b > «?a»))', /never binds \?a/],
  [
    'SELECT ?s WHERE (MATCH { ?s :p ?name }) ORDER BY «?nmae»',
    /never binds/,
    /did you mean \?name/,
  ],
];

test('errors and warnings are located, with hints', () => {
  for (const [marked, ...words] of ERRORS) assertDiagnostics(marked, LDQL, ['error', ...words]);
  for (const [marked, ...words] of WARNINGS) assertDiagnostics(marked, LDQL, ['warning', ...words]);
  assertDiagnostics(
    'SEED «?x» (MATCH {}) AND SEED «?y» (MATCH {})',
    LDQL,
    ['error', /\?x/],
    ['error', /\?y/],
  );
  assert.match(refusal('MATCH {}', ...LDQL, '--emit=sparql'), /needs the runtime: LDQL looks up/);
});

const patternsIn = (source) => compile(source, ...LDQL).match(/, and join:/g).length;
const all = (count, make) => range(count, make).join(' AND ');
const binds = (name) => `MATCH { ${name} :p 1 }`;
const choices = all(60, (n) => `(${binds(`?c${n}`)} UNION SEED ?x (${binds(`?d${n}`)}))`);
// Safe, though no one order serves both branches.
const knot = (x, y) =>
  `(${binds(x)} UNION ${binds(y)}) AND SEED ${x} (${binds(y)}) AND SEED ${y} (${binds(x)})`;

test('the UNION normal form is never built', () => {
  assert.equal(patternsIn(`${choices} AND ${binds('?x')}`), 121);
  assert.equal(patternsIn(`${choices} AND ${knot('?x', '?y')}`), 128);
  assert.equal(patternsIn(all(60, (n) => knot(`?x${n}`, `?y${n}`))), 360);
  assert.match(refusal(choices, ...LDQL), /\?x is not Web-safe/);
  const circle = `SEED ?x (${binds('?y')}) AND SEED ?y (${binds('?x')})`;
  assert.match(refusal(`${choices} AND ${circle}`, ...LDQL), /\?x is not Web-safe/);
});

test('a long run of FILTERs and OPTIONALs is no nesting', () => {
  const clauses = range(3000, (n) => `OPTIONAL SEED ?x (${binds(`?y${n}`)}) FILTER (?y${n} != ?x)`);
  assert.equal(patternsIn(`${binds('?x')} ${clauses.join(' ')}`), 3001);
});

test('flat input is no nesting, in any order', () => {
  const count = 10000;
  const chain = all(
    count,
    (n) => `SEED ?x${count - n - 1} (MATCH { ?x${count - n - 1} :p ?x${count - n} })`,
  );
  assert.equal(patternsIn(`${chain} AND ${binds('?x0')}`), count + 1);
  assert.equal(patternsIn(range(count, (n) => binds(`?x${n}`)).join(' UNION ')), count);
  assert.equal(
    patternsIn(`FOLLOW ${range(count, () => '(+, :p, _)').join('/')}${'*'.repeat(count)} MATCH {}`),
    1,
  );
  assert.match(
    refusal(`${'('.repeat(count)}MATCH {}${')'.repeat(count)}`, ...LDQL),
    /--max-nesting/,
  );
});

// The same programs get the same answers from the embedded store, Oxigraph and Virtuoso.
import assert from 'node:assert/strict';
import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import {
  PROLOGUE,
  askOxigraph,
  kindOf,
  parseQuads,
  rowsOfJson,
  rowsOfQuads,
} from '../lib/answers.mjs';
import { assertAnswer, readCases } from '../lib/cases.mjs';
import { answer, failure, parseDump, run, startOxigraph, startVirtuoso } from '../lib/servers.mjs';
import { ROOT, output, scratchFolder } from '../lib/squallc.mjs';

const CASES = readCases();
const ZOO = join(ROOT, 'tests/squall/cases/zoo.trig');
const GRAPH = 'http://example.org/default';
const MOST_ROWS = 200;

const sparql = (text) => ['-x', 'sparql', '-e', PROLOGUE + text];

async function rows(args, kind) {
  if (kind === 'table') return rowsOfJson(JSON.parse(await answer([...args, '--format', 'json'])));
  return rowsOfQuads(
    parseDump(await answer(kind === 'update' ? [...args, '--write', '--dump', '-'] : args)),
  );
}

async function check(example, store) {
  const args = [...store, ...example.options, '-e', example.sentence];
  assertAnswer(example, await rows(args, example.isUpdate ? 'update' : 'table'), example.sentence);
}

async function inParallel(items, visit) {
  const rest = [...items];
  const work = async () => {
    while (rest.length) await visit(rest.pop());
  };
  await Promise.all([work(), work(), work()]);
}

async function checkEndpoint(store, clear, cases) {
  for (const path of new Set(cases.map((example) => example.path))) {
    const own = cases.filter((example) => example.path === path);
    clear();
    await answer([...store, '--write', '--data', path]);
    await inParallel(
      own.filter((example) => !example.isUpdate),
      (example) => check(example, store),
    );
    for (const example of own.filter(({ isUpdate }) => isUpdate)) {
      clear();
      await check(example, [...store, '--data', path]);
    }
  }
}

async function checkExamples(store, clear) {
  const folder = join(ROOT, 'examples');
  const paths = (pattern) =>
    readdirSync(folder)
      .filter((name) => pattern.test(name))
      .map((name) => join(folder, name));
  const data = paths(/\.(ttl|trig)$/).flatMap((path) => ['--data', path]);
  assert.ok(data.length);
  for (const path of paths(/\.squall$/)) {
    const kind = kindOf(output([path]));
    clear();
    const [remote, embedded] = await Promise.all([
      rows([...store, '--write', ...data, path], kind),
      rows([...data, path], kind),
    ]);
    assert.ok(embedded.length, path);
    assert.deepEqual(remote.sort(), embedded.sort(), path);
  }
}

test('the embedded store answers every case', () =>
  inParallel(CASES, (example) => check(example, ['--data', example.path])));

test('Oxigraph, as an endpoint, answers every case and example', async (t) => {
  const { url, store } = await startOxigraph(t);
  const clear = () => store.update('DROP ALL');
  await checkEndpoint(['--endpoint', url], clear, CASES);
  await checkExamples(['--endpoint', url], clear);
});

test('Virtuoso', async (t) => {
  const { url, sql } = await startVirtuoso(t, { maxRows: MOST_ROWS });
  const plain = ['--endpoint', url];
  const named = ['--endpoint', `${url}?default-graph-uri=${GRAPH}`];
  const clear = () =>
    sql(
      "DELETE FROM DB.DBA.RDF_QUAD WHERE id_to_iri(G) LIKE 'http://example.org/%' OR id_to_iri(G) LIKE 'urn:%';",
    );
  const count = async (pattern) =>
    (await rows([...plain, ...sparql(`SELECT (COUNT(*) AS ?n) { ${pattern} }`)], 'table'))[0];

  await t.test('answers the cases and examples', async () => {
    await checkEndpoint(named, clear, CASES);
    await checkExamples(plain, clear);
  });

  await t.test('counts once what two graphs hold', async () => {
    clear();
    const triples = ':Ann a :person ; :know :Bob, :Cleo';
    const update = `INSERT DATA { GRAPH :One { ${triples} } GRAPH :Two { ${triples} } }`;
    await answer([...plain, '--write', ...sparql(update)]);
    const ask = async (sentence) => (await answer([...plain, '-e', sentence])).split('\n')[1];
    assert.equal(await ask('How many person-s are there?'), '1');
    assert.equal(await ask('Which person know-s exactly 2 thing-s?'), '<http://example.org/Ann>');
  });

  await t.test('gets an equivalent of what it mishandles', async () => {
    clear();
    await answer([...named, '--write', '--data', ZOO]);
    const quads = parseQuads(readFileSync(ZOO, 'utf8'));
    const queries = [
      'SELECT ?a { { SELECT ?a { ?a a :animal } VALUES ?a { :Leo :Cave } } }',
      'SELECT ?a { ?a a :lion ; :weight ?w FILTER NOT EXISTS { FILTER (?w > 150) } }',
      'SELECT ?a { ?a a :lion ; :weight ?w FILTER EXISTS { FILTER (?w > 150) } }',
      'SELECT ?a { { ?a a :bird } UNION { VALUES ?a { :Leo :Cave } } }',
      'SELECT ?a { ?a a :animal MINUS { { SELECT ?a (COUNT(*) AS ?n) { ?a :eat ?f } GROUP BY ?a } FILTER (?n > 1) } }',
      'SELECT ?c (COUNT(DISTINCT ?a) AS ?n) { ?a a ?c ; ?p ?o } GROUP BY ?c HAVING (COUNT(DISTINCT ?a) > 1)',
      'SELECT ?a { ?a :weight ?w MINUS { ?b :mate ?c } }',
      'SELECT ?a { ?a ?p ?v FILTER (sameTerm(?v, 190) || sameTerm(?v, "555") || sameTerm(?v, "none")) }',
      'SELECT * { ?a rdf:rest+ ?b }',
      'SELECT (COUNT(*) AS ?n) { ?a rdf:rest* ?b FILTER isBlank(?a) }',
      'SELECT ?a (?w > 150 AS ?heavy) (1 AS ?one) { ?a a :lion ; :weight ?w }',
      'SELECT ?b { VALUES ?b { true false } }',
      'SELECT ?s ?p ?o { GRAPH :Plan { ?s ?p ?o } }',
      'SELECT DISTINCT ?g { GRAPH ?g { ?s ?p ?o } }',
      'SELECT * { :Leo a :lion }',
      'ASK { FILTER NOT EXISTS { ?a a :lion } }',
      'ASK { FILTER EXISTS { ?a a :unicorn } }',
      'SELECT (SUM(?w) AS ?sum) { ?a a :lion ; :weight ?w } HAVING (COUNT(*) > 99)',
      'CONSTRUCT { ?a :in [ :named ?h ] . :Zoo :has ?h . ?h :lacks ?none } { ?a :home ?h }',
      'DESCRIBE :Leo ?b { ?b a :bird }',
    ];
    await inParallel(queries, async (query) => {
      const found = await rows([...named, ...sparql(query)], kindOf(query));
      assert.deepEqual(found.sort(), askOxigraph(PROLOGUE + query, quads).sort(), query);
    });
  });

  await t.test('needs no default graph named while there is no other graph', async () => {
    clear();
    assert.equal(await count('?s ?p ?o'), '0');
    await answer([
      ...plain,
      '--write',
      '-e',
      'There is a bird whose name is "Polly". Leo is a lion.',
    ]);
    await answer([...plain, '--write', '-e', 'Every lion is a cat and not a lion.']);
    assert.equal(await count('?s ?p ?o'), '3');
    assert.equal(await count(':Leo a :cat'), '1');
    await answer([...plain, '--write', ...sparql('INSERT DATA { GRAPH :Other { :Tom a :cat } }')]);
    assert.equal(await count('GRAPH :Other { ?s ?p ?o }'), '1');
    assert.equal(parseDump(await answer([...plain, '--dump', '-'])).length, 4);
    assert.match(
      await failure([...plain, '--write', '-e', 'Every cat is a pet.']),
      /default-graph-uri=IRI/,
    );
  });

  await t.test('takes more triples than fit one operation, and a cut answer fails', async () => {
    clear();
    const path = join(scratchFolder(), 'many.ttl');
    writeFileSync(
      path,
      PROLOGUE +
        Array.from({ length: 2001 }, (_, i) => `:s${i} :p [ :q ${i} ; :r "${i}" ] .\n`).join(''),
    );
    await answer([...plain, '--write', '--data', path]);
    assert.equal(await count('?s :p [ :q ?i ; :r ?text ]'), '2001');
    for (const query of [
      'SELECT * { ?s :q ?o }',
      'CONSTRUCT WHERE { ?s :q ?o }',
      'DESCRIBE ?s { ?s :q ?o }',
      `SELECT * { ?s :q ?o } LIMIT ${MOST_ROWS + 1}`,
    ])
      assert.match(
        await failure([...plain, ...sparql(query)]),
        /incomplete: .* limit of 200 rows/,
        query,
      );
    assert.equal(
      (await rows([...plain, ...sparql(`SELECT * { ?s :q ?o } LIMIT ${MOST_ROWS}`)], 'table'))
        .length,
      MOST_ROWS,
    );
    const cut = await run([...plain, '--format', 'json', ...sparql('SELECT * { ?s :q ?o }')]);
    assert.throws(() => JSON.parse(cut.out));
  });

  await t.test('keeps a crawl of many documents', async () => {
    clear();
    const folder = scratchFolder();
    const names = Array.from({ length: 600 }, (_, i) => `d${i}`);
    for (const name of names) writeFileSync(join(folder, `${name}.ttl`), '[] <p> 1 .');
    const script = [...names, 'd0\\#copy'].map((name) => `from named :${name}`).join(' ');
    await answer([...plain, '--map', `http://example.org/=${folder}`, '-x', 'crawl', '-e', script]);
    assert.equal(await count('GRAPH ?g { ?s :p 1 }'), '601');
  });

  await t.test('takes Digest credentials', async () => {
    const guarded = ['--endpoint', `${url}-auth`, '--write', '-e', 'Rex is a dog.'];
    assert.match(await failure(guarded), /status 401/);
    await answer(guarded, { env: { SQUALL_USER: 'dba', SQUALL_PASSWORD: 'dba' } });
    assert.equal(await count(':Rex a :dog'), '1');
  });
});

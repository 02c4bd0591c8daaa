// --store files: their format, kills, and processes that share one.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { setTimeout as pause } from 'node:timers/promises';
import { gunzipSync } from 'node:zlib';
import { writeGraph } from '../bench/graph.mjs';
import { answer, failure, serve } from '../lib/servers.mjs';
import { BUILD, ENVIRONMENT, ROOT, scratchFolder } from '../lib/squallc.mjs';

const folder = scratchFolder();
const sparql = (store, text) => ['--store', store, '-x', 'sparql', '-e', `PREFIX : <a:> ${text}`];
const ask = async (store, query) => (await answer(sparql(store, query))).split('\n').slice(1, -1);
const update = (store, request) => answer([...sparql(store, request), '--write']);
const sizeOf = (path) => statSync(path, { throwIfNoEntry: false })?.size ?? 0;

function start(args) {
  const options = { env: ENVIRONMENT, stdio: 'ignore' };
  const child = spawn(join(BUILD, 'squallc'), ['run', ...args], options);
  return Object.assign(child, { ended: once(child, 'exit') });
}

// Each pattern reads another of the store's orders.
const CENSUS = `SELECT * {
  { SELECT (COUNT(*) AS ?all) { ?s ?p ?o } }
  { SELECT (COUNT(*) AS ?typed) { ?s a ?o } }
  { SELECT (COUNT(*) AS ?forty) { ?s ?p 40 } }
  { SELECT (COUNT(*) AS ?named) (MAX(STR(?s)) AS ?last) { GRAPH :g { ?s ?p ?o } } } }`;

// Kills the command as its log reaches each size, and after some pauses from its start.
async function checkKills(name, prepare, command) {
  const [before, after] = ['before', 'after'].map((state) => join(folder, `${name}-${state}`));
  await prepare(before);
  copyFileSync(before, after);
  await answer(command(after));
  const states = [await ask(before, CENSUS), await ask(after, CENSUS)].map(String);
  assert.notEqual(states[0], states[1]);
  const moments = [
    ...[1, 200_000, 1_500_000].map((size) => (store) => sizeOf(`${store}-wal`) >= size),
    (store) => sizeOf(store) > sizeOf(before),
    ...[30, 150].map((time) => (_, started) => Date.now() - started > time),
  ];
  let kills = 0;
  for (const [i, hasCome] of moments.entries()) {
    const store = join(folder, `${name}-${i}`);
    copyFileSync(before, store);
    const [child, started] = [start(command(store)), Date.now()];
    while (child.exitCode === null && !hasCome(store, started)) await pause(0);
    child.kill('SIGKILL');
    kills += (await child.ended)[1] === 'SIGKILL';
    assert.ok(states.includes(String(await ask(store, CENSUS))), `moment ${i}`);
    await answer(command(store));
    assert.equal(String(await ask(store, CENSUS)), states[1]);
  }
  assert.ok(kills > 0);
}

const graph = writeGraph(join(folder, 'graph.ttl'), 30_000);

test('a kill during a load leaves the old state or the new', () =>
  checkKills(
    'load',
    (store) => update(store, 'INSERT DATA { :a a :b ; :age 40 }'),
    (store) => ['--store', store, '--data', graph, '--graph', 'a:g', graph],
  ));

test('a kill during an update leaves the old state or the new', () =>
  checkKills(
    'update',
    (store) => answer(['--store', store, '--data', graph]),
    (store) => [...sparql(store, 'ADD DEFAULT TO :g ; DELETE WHERE { ?s a ?o }'), '--write'],
  ));

test('a request whose last operation fails changes nothing', async () => {
  const store = join(folder, 'whole');
  await update(store, 'INSERT DATA { :a :p 1 }');
  const request = 'CLEAR DEFAULT ; INSERT DATA { :b :p 2 } ; DROP GRAPH :absent';
  assert.match(await failure([...sparql(store, request), '--write']), /<a:absent> does not exist/);
  assert.deepEqual(await ask(store, 'SELECT ?s { ?s ?p ?o }'), ['<a:a>']);
});

test('processes that create and update one store at once lose nothing', async () => {
  const store = join(folder, 'shared');
  const counts = (i) => `INSERT DATA { :run${i} :says "word ${i}", "shared" } ;
    DELETE { :counter :is ?old } INSERT { :counter :is ?new }
    WHERE { OPTIONAL { :counter :is ?old } BIND (COALESCE(?old, 0) + 1 AS ?new) }`;
  await Promise.all(Array.from({ length: 8 }, (_, i) => update(store, counts(i))));
  assert.match((await ask(store, 'SELECT ?n { :counter :is ?n }')).join(), /^"?8\b[^,]*$/);
  assert.equal((await ask(store, 'SELECT DISTINCT ?o { ?s :says ?o }')).length, 9);
});

test('a reader does not wait for a writer, nor see half its work', async (t) => {
  const store = join(folder, 'busy');
  await update(store, 'INSERT DATA { :a :p "old" }');
  let seen;
  const { url } = await serve(t, async (_, response) => {
    seen = await ask(store, 'SELECT ?o { :a :p ?o }');
    response.writeHead(200, { 'Content-Type': 'text/turtle' }).end('<a:a> <a:p> "new" .');
  });
  await update(store, `CLEAR DEFAULT ; LOAD <${url}>`);
  assert.deepEqual(seen, ['"old"']);
  assert.deepEqual(await ask(store, 'SELECT ?o { :a :p ?o }'), ['"new"']);
});

// stores/version-N.db.gz was made from stores/quads.nq by a squallc of that format version.
function storeOfVersion(version, name) {
  const bytes = gunzipSync(
    readFileSync(join(ROOT, `tests/runtime/stores/version-${version}.db.gz`)),
  );
  writeFileSync(join(folder, name), bytes);
  return join(folder, name);
}

test('a file of format version 1 opens whole, and its terms are found again', async () => {
  const store = storeOfVersion(1, 'first');
  const quads = join(ROOT, 'tests/runtime/stores/quads.nq');
  const lines = (text) => text.split('\n').sort();
  const dump = async (...more) => lines(await answer(['--store', store, ...more, '--dump', '-']));
  assert.deepEqual(await dump(), lines(readFileSync(quads, 'utf8')));
  assert.deepEqual(await dump('--data', quads), lines(readFileSync(quads, 'utf8')));
});

test('a file that is no store, or is of a later version, is refused and left alone', async () => {
  const [VERSION, APPLICATION] = [60, 68];
  const changed = (offset) => {
    const bytes = readFileSync(storeOfVersion(1, 'changed'));
    bytes.writeInt32BE(7, offset);
    return bytes;
  };
  for (const [bytes, message] of [
    [changed(VERSION), /has format version 7, and this squallc reads version 1/],
    [changed(APPLICATION), /is not a squallc store/],
    [readFileSync(graph), /is not a squallc store/],
    [readFileSync(storeOfVersion(1, 'cut')).subarray(0, 9000), /malformed/],
  ]) {
    const path = join(folder, 'foreign');
    writeFileSync(path, bytes);
    assert.match(await failure([...sparql(path, 'CLEAR ALL'), '--write']), message);
    assert.ok(readFileSync(path).equals(bytes));
  }
});

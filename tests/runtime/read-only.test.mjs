// Stores that their reader may not write. Root may write anything, so its reader is another user.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, copyFileSync, mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { writeGraph } from '../bench/graph.mjs';
import { answer, reply, serve } from '../lib/servers.mjs';
import { BUILD, ENVIRONMENT, scratchFolder } from '../lib/squallc.mjs';

const IS_ROOT = process.getuid() === 0;
const root = scratchFolder();
const program = join(root, 'squallc-run');
chmodSync(root, 0o755);
copyFileSync(join(BUILD, 'squallc-run'), program);

const sparql = (store, text) => ['--store', store, '-x', 'sparql', '-e', text];
const insert = (store, value) =>
  answer([...sparql(store, `INSERT DATA { <a:s> <a:p> ${value} }`), '--write']);
const VALUES = 'SELECT ?o { <a:s> <a:p> ?o } ORDER BY ?o';

async function asReader(args) {
  const user = IS_ROOT ? { uid: 65534, gid: 65534 } : {};
  const env = { ...ENVIRONMENT, no_proxy: '*' };
  const child = spawn(program, args, {
    ...user,
    env,
    cwd: root,
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  let text = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (piece) => (text += piece));
  return [(await once(child, 'close'))[0], text];
}

async function storeIn(t, name, folderMode, fileMode) {
  const [folder, store] = [join(root, name), join(root, name, 'a?#%.db')];
  mkdirSync(folder);
  await insert(store, 1);
  chmodSync(store, fileMode);
  chmodSync(folder, folderMode);
  t.after(() => chmodSync(folder, 0o755));
  return { store, names: () => readdirSync(folder) };
}

// Has the work done while a request of the reader's or the owner's is under way.
async function during(t, work) {
  const { url } = await serve(t, async (_, response) => {
    await work();
    reply(response, 200, '{"results": {"bindings": [{}]}}');
  });
  return `SERVICE <${url}> {}`;
}

test('a store that cannot be written is read, and nothing is left beside it', async (t) => {
  for (const modes of [
    [0o555, 0o444],
    [0o555, 0o666],
    [0o777, 0o444],
  ]) {
    const { store, names } = await storeIn(t, modes.join('-'), ...modes);
    assert.deepEqual(await asReader(sparql(store, VALUES)), [0, '?o\n1\n']);
    const [status, text] = await asReader([...sparql(store, 'CLEAR ALL'), '--write']);
    assert.deepEqual([status, /can only be read/.test(text), names().length], [3, true, 1], text);
  }
});

test('the owner writes while it is read, and a later reader sees what is in the log', async (t) => {
  const { store, names } = await storeIn(t, 'shared', 0o777, 0o444);
  const pause = await during(t, async () => {
    chmodSync(store, 0o644);
    await insert(store, 2);
    chmodSync(store, 0o444);
  });
  assert.deepEqual(await asReader(sparql(store, `SELECT ?o { ${pause} <a:s> <a:p> ?o }`)), [
    0,
    '?o\n1\n',
  ]);
  assert.deepEqual(await asReader(sparql(store, VALUES)), [0, '?o\n1\n2\n']);
  const copy = join(root, 'copy.db');
  for (const suffix of ['', '-wal']) copyFileSync(store + suffix, copy + suffix);
  assert.deepEqual(await asReader(sparql(copy, VALUES)), [0, '?o\n1\n2\n']);
  chmodSync(store, 0o644);
  await insert(store, 3);
  assert.equal(names().length, 1);
});

test('a reader says so if the file itself is changed under it', async (t) => {
  const { store } = await storeIn(t, 'changed', 0o777, 0o444);
  const large = writeGraph(join(root, 'large.ttl'), 80_000);
  const pause = await during(t, () => {
    chmodSync(store, 0o644);
    return answer(['--store', store, '--data', large]);
  });
  const [status, text] = await asReader(sparql(store, `SELECT ?o { ${pause} <a:s> <a:p> ?o }`));
  assert.deepEqual([status, /was changed by its owner/.test(text)], [3, true], text);
});

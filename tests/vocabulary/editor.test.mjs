// The language server takes the project's vocabulary.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { after, test } from 'node:test';
import { Server } from '../lib/editor.mjs';
import { folderWith } from '../lib/folders.mjs';
import { ORCHESTRA } from './look-up.mjs';

const folder = folderWith({ 'squallc.conf': 'vocabulary words.index\n' });
folder.output('vocabulary', '--data', ORCHESTRA, '-o', 'words.index');
const server = await Server.start();
after(() => server.stop());

async function completions(name, text) {
  const document = await server.open(join(folder.path, name), text);
  return (await document.at(text.length, 'textDocument/completion')).map(({ label }) => label);
}

test('SQUALL is completed with labels, and SPARQL with prefixed names', async () => {
  assert.ok((await completions('a.squall', 'Which sym')).includes('symphony'));
  assert.ok((await completions('b.squall', 'Who foaf:knows Nel')).includes("Nell O'Dea"));
  assert.ok((await completions('c.rq', 'SELECT * { ?s foaf:')).includes('foaf:knows'));
});

test('diagnostics follow the index when it is written again', async () => {
  const document = await server.open(join(folder.path, 'd.rq'), 'ASK { ?s :tours ?o }');
  assert.match(document.diagnostics[0].message, /no property/);
  folder.write('more.ttl', `${readFileSync(ORCHESTRA)} id:b1 :tours id:x .`);
  folder.output('vocabulary', '--data', 'more.ttl', '-o', 'words.index');
  await document.send('textDocument/didSave', { textDocument: { uri: document.uri } });
  assert.deepEqual(document.diagnostics, []);
});

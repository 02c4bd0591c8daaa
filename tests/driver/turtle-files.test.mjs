// The compiler and the runtime read a file of RDF alike.
import assert from 'node:assert/strict';
import { realpathSync } from 'node:fs';
import { test } from 'node:test';
import { folderWith } from '../lib/folders.mjs';

test("a relative IRI in a --kb is resolved against the file's own, as run resolves it", () => {
  const folder = folderWith({ 'kb.ttl': '@prefix : <#> .\n:rex a :Dog .\n' });
  const base = `file://${realpathSync(folder.path)}/kb.ttl#`;
  const program = ['-x', 'ldl', '--kb', 'kb.ttl', '-p', `=${base}`, '-e', 'query Dog'];
  assert.match(folder.output('run', ...program), /kb\.ttl#rex>/);
  assert.match(folder.output(...program), /:rex\b/);
});

test('an integer just before the final dot is an integer, and a quoted one is not', () => {
  const objects = {
    '5.\n': 5,
    '-6.#': -6,
    '"7".\n': '"7"',
    "'8' .\n": '"8"',
    '"""9"""\t.\n': '"9"',
  };
  const lines = Object.keys(objects).map((object) => `<a:s> <a:p> ${object}\n`);
  const folder = folderWith({ 'a.ttl': `${lines.join('')}<a:s> <a:p> ("1" ) , "" , 10.` });
  const query = 'SELECT ?o { ?s ?p ?o FILTER isLiteral(?o) }';
  const found = folder.output('run', '--data', 'a.ttl', '-x', 'sparql', '-e', query).split('\n');
  const expected = [...Object.values(objects), '"1"', '""', 10].map(String);
  assert.deepEqual(found.slice(1, -1).sort(), expected.sort());
});

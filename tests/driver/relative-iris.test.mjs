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

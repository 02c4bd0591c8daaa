// Compilers in parallel threads share nothing. `make test-threads` runs this under TSan.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { folderWith } from '../lib/folders.mjs';
import { SAMPLES } from '../lib/samples.mjs';
import { BUILD, SANITIZED, call } from '../lib/squallc.mjs';

test('threads give the same bytes', () => {
  const cwd = folderWith(SAMPLES).path;
  const { status, out, err } = call(Object.keys(SAMPLES), {
    program: 'tests/programs/threads',
    cwd,
  });
  assert.deepEqual([status, err], [0, '']);
  const [first, ...others] = out.split('\f').slice(0, -1);
  assert.deepEqual(others, [first, first, first]);
  for (const name of Object.keys(SAMPLES))
    assert.ok(first.includes(`${name}: ${Number(name.startsWith('refused'))}\n`), name);
});

test('the compiler has no global that can change', { skip: SANITIZED }, () => {
  const symbols = folderWith()
    .succeed(`objdump -t '${BUILD}/libsquall.a'`)
    .match(/^.* O .*$/gm);
  assert.ok(symbols.length);
  assert.deepEqual(
    symbols.filter((line) => !/ O \.(rodata|data\.rel\.ro)/.test(line)),
    [],
  );
});

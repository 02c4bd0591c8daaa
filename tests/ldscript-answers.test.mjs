// LDScript's programs have the expected answers: as SPARQL on Oxigraph, and in the runtime both
// with and without inlining.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { CASES, inRuntime, onOxigraph } from './ldscript/cases.mjs';
import { compile, refusal } from './lib/squallc.mjs';

for (const { title, source, isPure, isOrdered, expected } of CASES) {
  const arranged = (rows) => (isOrdered ? rows : [...rows].sort());
  const check = (rows, message) => assert.deepEqual(arranged(rows), arranged(expected), message);

  test(`${isPure ? 'SPARQL' : 'no SPARQL'}: ${title}`, () => {
    const options = ['-x', 'ldscript', '--emit', 'sparql'];
    if (isPure) check(onOxigraph(compile(source, ...options)));
    else assert.match(refusal(source, ...options), /this needs the runtime/);
  });

  test(`runtime: ${title}`, () => {
    check(inRuntime(source), 'with inlining');
    check(inRuntime(source, '--no-inlining'), 'without inlining');
  });
}

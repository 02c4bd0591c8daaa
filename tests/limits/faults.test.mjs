// Sources with faults: the fuzzers' hard cases, and several syntax errors in one source.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { FAULTS } from '../fuzz/faults.mjs';
import { call, refusal } from '../lib/squallc.mjs';

test("the fuzzers' hard cases get their diagnostics", () => {
  for (const [language, input, message] of FAULTS) {
    const args = ['--check-passes', '-x', language, '--kb', 'examples/kitchen.dl'];
    assert.match(call(args, { input }).err, message);
  }
});

// Each line that ends in "#!" has an error.
const SOURCES = {
  ldscript: [
    'FUNCTION us:f(x) { x + } #!',
    '@public {',
    'FUNCTION us:g(x) {',
    '  x x #!',
    '}',
    'FUNCTION us:h(x) { x }',
    '}',
    'FUNCTION us:i(x) { x',
    'FUNCTION us:j(x) { x } #!',
    'SELECT { #!',
  ],
  sparql: [
    'INSERT DATA { <a> <b> } ; #!',
    'DELETE { ?s ?p }  #!',
    'INSERT { ?s ?p 1 } WHERE { ?s ?p ?o }',
    'CLEAR ALL #!',
    'DROP ALL #!',
  ],
  crawl: ['from :a #!', '{', 'select $x where $x :p , #!', 'from named $x', '}', 'do select 1 #!'],
  ldl: ['let x = in #!', 'let y = x in', 'let z = if y then 1 in #!', 'z'],
};

for (const [language, lines] of Object.entries(SOURCES))
  test(`a syntax error hides no later one in ${language}`, () => {
    const errors = refusal(lines.join('\n'), '-x', language).matchAll(/^<stdin>:(\d+):.* error/gm);
    assert.deepEqual(
      [...errors].map(([, number]) => lines[number - 1]),
      lines.filter((line) => line.endsWith('!')),
    );
  });

test('a source whose last part is sound is refused all the same', () => {
  assert.match(refusal('CLEAR\nCLEAR ALL', '-x', 'sparql'), /2:1: error/);
});

// LDScript's programs have the expected answers: as SPARQL on Oxigraph and Jena, and in the runtime
// with and without inlining, on the embedded store and at an endpoint.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { CASES, QUADS, inRuntime, onOxigraph } from './cases.mjs';
import { kindOf, rowsOfJson } from '../lib/answers.mjs';
import { askJena } from '../lib/jena.mjs';
import { answer, startOxigraph } from '../lib/servers.mjs';
import { compile, refusal } from '../lib/squallc.mjs';

const STRICT = ['-x', 'ldscript', '--emit', 'sparql'];
const QUESTIONS = CASES.filter(({ source }) => kindOf(source) === 'table');

function check({ isOrdered, expected }, rows, message) {
  const arranged = (list) => (isOrdered ? list : [...list].sort());
  assert.deepEqual(arranged(rows), arranged(expected), message);
}

for (const one of CASES)
  test(one.title, () => {
    if (one.isPure) check(one, onOxigraph(compile(one.source, ...STRICT)));
    else assert.match(refusal(one.source, ...STRICT), /this needs the runtime/);
    check(one, inRuntime(one.source));
    check(one, inRuntime(one.source, '--no-inlining'));
  });

test('Jena gives the same answers', async (t) => {
  const pure = QUESTIONS.filter(({ isPure }) => isPure);
  const answers = askJena(
    pure.map(({ source }) => ({ sparql: compile(source, ...STRICT), quads: QUADS })),
  );
  for (const [index, one] of pure.entries())
    await t.test(one.title, () => check(one, answers[index]));
});

// A query's words, without its prefixes, its layout and what carries the keys of a batch.
const wordsOf = (query) =>
  query
    .replace(/PREFIX .*|VALUES \([^)]*\?squallc_key\) \{[^}]*\}|\?squallc_key|[{}]/g, ' ')
    .trim()
    .split(/\s+/)
    .join(' ');

test('an endpoint gives the same answers, and is sent what the plan shows', async (t) => {
  const { url, requests } = await startOxigraph(t, QUADS);
  for (const one of QUESTIONS.filter(({ isPure }) => !isPure))
    await t.test(one.title, async () => {
      requests.length = 0;
      const args = ['-x', 'ldscript', '-e', one.source, '--endpoint', url, '--format', 'json'];
      check(one, rowsOfJson(JSON.parse(await answer(args))));
      // A graph's variable is sent under another name, and a function's queries go within it.
      if (one.source.includes('GRAPH ?')) return;
      const steps = compile(one.source, '-x', 'ldscript')
        .split(/^ *\d+\. .*$/m)
        .slice(1)
        .map(wordsOf);
      const sent = requests.map(({ form }) => wordsOf(form.get('query')));
      const unnamed = sent.filter((query) => !steps.includes(query));
      assert.deepEqual(
        one.source.includes('xt:value')
          ? unnamed.filter((query) => !/\?s \?p \?o/.test(query))
          : unnamed,
        [],
      );
      assert.deepEqual(
        steps.filter((step) => step && !sent.includes(step)),
        [],
      );
    });
});

// Our SPARQL means what the logical form means, on random sentences and graphs. PAIRS, SEED and
// ENGINE (oxigraph, jena or embedded) in the environment choose another run.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { compile } from '../lib/squallc.mjs';
import { ENGINES, compare } from './reference/compare.mjs';

const { PAIRS = '2000', SEED = '1', ENGINE = 'oxigraph' } = process.env;

test(`${ENGINE} agrees with the interpreter on ${PAIRS} pairs`, async (context) => {
  let tally;
  for await (tally of compare(Number(PAIRS), Number(SEED), ENGINES[ENGINE]));
  const { faults, ...counts } = tally;
  context.diagnostic(JSON.stringify({ ...counts, faults: faults.length }));
  faults.sort((a, b) => a.sentence.length - b.sentence.length);
  assert.deepEqual(faults.slice(0, 5), []);
  assert.ok(counts.nonEmpty > counts.judged / 2, 'most pairs should have an answer');
  const skipped = counts.refused + counts.tooLong + counts.undetermined;
  assert.ok(skipped < counts.judged / 2, 'most sentences should be judged');
});

// Such a union finds a term once for each triple that it is in. Three of them in one join once kept
// Oxigraph busy for good, on a graph of 70 triples.
test('unions that range over the whole graph are distinct before they are joined', () => {
  const sparql = compile(
    '((Oak or Yew) and (only touch of (all shrub))) (trans shade (all shade of what) or (has a touch))?',
  );
  assert.ok(sparql.match(/SELECT DISTINCT \?thing \?\w+/g).length >= 3, sparql);
});

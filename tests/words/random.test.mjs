// On random vocabularies and graphs, a question in their words has the answer that it should, its
// reading in English has the same, and one misspelt word is never passed over. WORLDS and SEED in
// the environment choose another run.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { folderWith } from '../lib/folders.mjs';
import { Random } from '../lib/random.mjs';
import { call } from '../lib/squallc.mjs';
import { ask, compileLines, isRefusal } from './asking.mjs';
import { World } from './worlds.mjs';

const { WORLDS = '10', SEED = '1' } = process.env;
const QUESTIONS = 40;
const SLIPS_UNDER_RUN = 2;

const random = new Random(Number(SEED));
const worlds = Array.from({ length: Number(WORLDS) }, () => {
  const world = new World(random);
  const data = join(folderWith({ 'data.ttl': world.turtle }).path, 'data.ttl');
  return { world, data, questions: Array.from({ length: QUESTIONS }, () => world.question()) };
});

test('the answers are right, and so are those of --emit english', () => {
  const results = worlds.flatMap(({ data, questions }) =>
    ask(
      questions.map(({ text }) => text),
      data,
    ).map((result, index) => ({
      question: questions[index].text,
      expected: questions[index].answer,
      ...result,
    })),
  );
  const faults = results.filter((it) => it.answer !== it.expected || it.again !== it.expected);
  faults.sort((a, b) => a.question.length - b.question.length);
  assert.deepEqual(
    faults.slice(0, 8),
    [],
    `${faults.length} of ${results.length}: ${JSON.stringify(faults.slice(0, 8), null, 1)}`,
  );
  const empty = results.filter(({ expected }) => ['', '0', 'false'].includes(expected));
  assert.ok(empty.length < results.length / 2, 'most questions should have an answer');
});

test('a misspelt word is refused, or under run at least reported', () => {
  for (const { world, data, questions } of worlds) {
    const slips = questions.map(({ marked }) => world.misspelt(marked));
    const results = compileLines(slips, '--vocabulary', data);
    assert.deepEqual(
      slips.filter((_, index) => !isRefusal(results[index])),
      [],
    );
    for (const slip of slips.slice(0, SLIPS_UNDER_RUN))
      assert.match(call(['run', '--data', data, '-e', slip]).err, /(warning|error): /, slip);
  }
});

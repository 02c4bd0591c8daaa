// Long sentences whose every word has several readings stay within the compiler's bounds on work.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { Random } from '../lib/random.mjs';
import { call, scratchFolder } from '../lib/squallc.mjs';

// Each word is a class, a property, a verb and a name.
const WORDS = ['fish', 'duck', 'bear'];
const vocabulary = join(scratchFolder(), 'words.ttl');
writeFileSync(
  vocabulary,
  `@prefix : <http://example.org/a/> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
   ${WORDS.map(
     (word, n) =>
       `:C${n} rdfs:label "${word}" . :P${n} rdfs:label "${word}" .
        :N${n} rdfs:label "${word}" ; a :C${n} ; :P${n} :N0, :N1, :N2 .`,
   ).join('\n')}`,
);

const random = new Random(1);
const sentenceOf = (words) =>
  `Which ${Array.from({ length: 40 }, () => random.pick(words)).join(' ')}?`;

const SENTENCES = [
  sentenceOf(WORDS),
  sentenceOf([...WORDS, 'and', 'that']),
  sentenceOf([...WORDS, 'of', 'the', 'with']),
  `Which fish ${'fish a fish that '.repeat(9)}fish a fish?`,
];

for (const sentence of SENTENCES)
  test(sentence.slice(0, 60), () => {
    const { status, err } = call(['--vocabulary', vocabulary], { input: sentence });
    assert.ok(status <= 1, err);
    assert.doesNotMatch(err, /--max-work|internal error/);
  });

test('the last of them is translated', () => {
  assert.equal(call(['--vocabulary', vocabulary], { input: SENTENCES.at(-1) }).status, 0);
});

// The shapes that keep a join cheap on engines without statistics. Their answers are judged with
// the other sentences', and their speed by tests/bench/queries.bench.mjs.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { compile } from '../lib/squallc.mjs';

const SHAPES = [
  ['Which person has age 30?', '{ ?person :age 30 ; a :person . }'],
  ['Which person cite-s no book?', 'MINUS { ?book a :book . ?person :cite ?book . }'],
  ['Which person whose age is 30 cite-s no book?', 'MINUS { ?person :age 30 . ?book a :book .'],
  ['Which person whose age is 30 cite-s at most 2 book-s?', 'OPTIONAL { ?person :age 30 . ?book'],
  // Rows are counted where each is another thing.
  ['Which person cite-s at least 2 book-s?', 'COUNT(?book)'],
  ['Which person cite-s at least 2 book-s that have an author?', 'COUNT(DISTINCT ?book)'],
  ['Which person cite-s or own-s at least 2 book-s?', 'COUNT(DISTINCT ?book)'],
  ['Which person cite-s at least 2 book-s?', '>= 2) } ?person a :person . }'],
  ['Which person whose age is 30 cite-s at least 2 book-s?', '?person :age 30 ; a :person'],
  ['Which person has the highest age?', 'SELECT ?person WHERE'],
  ['Which person has the 2nd highest age?', 'SELECT DISTINCT ?person WHERE'],
  // One lookup for each solution is cheap as it is.
  ['Which person has no email?', 'FILTER NOT EXISTS { ?person :email ?email }'],
  // MINUS would not see ?n.
  ['Which person whose age is ?n cite-s no book whose size is greater than ?n?', 'NOT EXISTS'],
  // Nor could it start from Ann, who is two steps away.
  ['Which person that Ann know-s has a friend that cite-s no book?', 'NOT EXISTS'],
];

for (const [sentence, shape] of SHAPES)
  test(sentence, () => {
    const query = compile(sentence, '--lines');
    assert.ok(query.includes(shape), query);
  });

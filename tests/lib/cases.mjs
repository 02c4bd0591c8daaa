// Reads tests/squall/cases/*.cases. Each case is a sentence and what it must give:
//
//   > sentence
//   = row | row        its answers, as terms of Turtle, or true or false
//   ~ row | row        its answers, in this order
//   - TriG, + TriG     what an update deletes and inserts
//
// "$ FILE OPTION..." sets the data and the options for the cases below it.
import assert from 'node:assert/strict';
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import oxigraph from 'oxigraph';
import { PROLOGUE, askOxigraph, parseQuads, rowsOfQuads } from './answers.mjs';
import { ROOT } from './squallc.mjs';

const FOLDER = join(ROOT, 'tests/squall/cases');

function expectedRows(text) {
  if (text === 'true' || text === 'false') return [text];
  return text
    .split(' | ')
    .filter(Boolean)
    .map((row) => {
      const columns = row
        .match(/"[^"]*"\S*|\S+/g)
        .map((_, index) => `?c${index}`)
        .join(' ');
      return askOxigraph(
        `${PROLOGUE} SELECT ${columns} { VALUES (${columns}) { (${row}) } }`,
        [],
      )[0];
    });
}

function expectedQuads(quads, deleted, inserted) {
  const store = new oxigraph.Store(quads);
  for (const quad of parseQuads(deleted)) {
    assert.ok(store.has(quad), `${quad} is not in the data`);
    store.delete(quad);
  }
  for (const quad of parseQuads(inserted)) store.add(quad);
  return rowsOfQuads(store.match());
}

function* casesOf(file) {
  let [data, options] = ['zoo.trig', []];
  for (const block of readFileSync(join(FOLDER, file), 'utf8').split(/^(?=[>$])/m)) {
    const field = (mark) =>
      block
        .split('\n')
        .find((line) => line[0] === mark)
        ?.slice(2);
    if (field('$')) [data, ...options] = field('$').split(' ');
    if (!field('>')) continue;
    const path = join(FOLDER, data);
    const quads = parseQuads(readFileSync(path, 'utf8'));
    const rows = field('=') ?? field('~');
    const expected =
      rows === undefined
        ? expectedQuads(quads, field('-') ?? '', field('+') ?? '')
        : expectedRows(rows);
    yield {
      sentence: field('>'),
      options,
      path,
      quads,
      expected,
      isUpdate: rows === undefined,
      isOrdered: field('~') !== undefined,
    };
  }
}

export const readCases = () =>
  readdirSync(FOLDER)
    .filter((file) => file.endsWith('.cases'))
    .flatMap((file) => [...casesOf(file)]);

export function assertAnswer(test, rows, message) {
  const arranged = (list) => (test.isOrdered ? list : [...list].sort());
  assert.deepEqual(arranged(rows), arranged(test.expected), message);
}

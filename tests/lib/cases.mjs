// Reads tests/squall/cases/*.cases. Each case is a sentence and what it must give:
//
//   > sentence
//   = row | row        its answers, as terms of Turtle, or true or false
//   ~ row | row        its answers, in this order
//   - TriG, + TriG     what an update deletes and inserts
//
// "$ FILE OPTION..." sets the data and the options for the cases below it. They may use the
// data's prefixes.
import assert from 'node:assert/strict';
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import oxigraph from 'oxigraph';
import { PROLOGUE, askOxigraph, parseQuads, rowsOfQuads } from './answers.mjs';
import { ROOT } from './squallc.mjs';

function expectedRows(text, prefixes) {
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
        `${PROLOGUE} ${prefixes} SELECT ${columns} { VALUES (${columns}) { (${row}) } }`,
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

function* casesOf(folder, file) {
  let [data, options] = ['zoo.trig', []];
  for (const block of readFileSync(join(folder, file), 'utf8').split(/^(?=[>$])/m)) {
    const field = (mark) =>
      block
        .split('\n')
        .find((line) => line[0] === mark)
        ?.slice(2);
    if (field('$')) [data, ...options] = field('$').split(' ');
    if (!field('>')) continue;
    const path = join(folder, data);
    const text = readFileSync(path, 'utf8');
    const quads = parseQuads(text);
    const prefixes = [...text.matchAll(/^@prefix (.*>)/gm)]
      .map((it) => `PREFIX ${it[1]} `)
      .join('');
    const rows = field('=') ?? field('~');
    const expected =
      rows === undefined
        ? expectedQuads(quads, prefixes + (field('-') ?? ''), prefixes + (field('+') ?? ''))
        : expectedRows(rows, prefixes);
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

export const readCases = (folder = 'tests/squall/cases') =>
  readdirSync(join(ROOT, folder))
    .filter((file) => file.endsWith('.cases'))
    .flatMap((file) => [...casesOf(join(ROOT, folder), file)]);

export function assertAnswer(test, rows, message) {
  const arranged = (list) => (test.isOrdered ? list : [...list].sort());
  assert.deepEqual(arranged(rows), arranged(test.expected), message);
}

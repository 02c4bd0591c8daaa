// The time from an edit to fresh diagnostics, in a file of 1,000 sentences, beside the time to open
// that file. Both are as the client sees them.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Server } from '../lib/editor.mjs';
import { folderWith } from '../lib/folders.mjs';
import { Generator } from '../squall/reference/generator.mjs';

const SENTENCES = 1000;
const EDITS = 400;
const FRAME = 16;

const folder = folderWith({});
const generator = new Generator(1);
const quantile = (times, share) => times.sort((a, b) => a - b)[Math.floor(times.length * share)];

const update = (index) =>
  generator.pick([
    `There is a book Book${index} whose title is "Volume ${index}" and whose author is Ann.`,
    `Every book ?b that cite-s Book${index} and whose year is less than 2000 is-citedBy ?b.`,
    `:Book${index} :publisher [ :name "Press ${index}" ; :city :Rennes ] .`,
    `The author of Book${index} has status reviewer and not status guest.`,
  ]);

// The generator's, with names for variables that no other question has.
function questions() {
  const all = Array.from({ length: SENTENCES * 2 }, (_, index) =>
    generator.sentence().replaceAll('?v', `?v${index}_`).replace(/\??$/, '?'),
  );
  folder.write('all', all.join('\n'));
  const { out, err } = folder.call('--lines', 'all');
  const results = out.split('\n');
  return all
    .filter((_, index) => !results[index].startsWith('#') && !err.includes(`all:${index + 1}:`))
    .slice(0, SENTENCES);
}

async function timed(action) {
  const start = performance.now();
  await action();
  return performance.now() - start;
}

const processorTime = ({ process }) =>
  Number(readFileSync(`/proc/${process.pid}/schedstat`, 'utf8').split(' ')[0]) / 1e6;

// Each edit puts a fault into a sentence, or takes it out again.
async function measure(kind, sentences) {
  const server = await Server.start();
  let document;
  const path = join(folder.path, 'a.squall');
  const opening = await timed(
    async () => (document = await server.open(path, sentences.join('\n'))),
  );
  const [times, before] = [[], processorTime(server)];
  const errors = () => document.diagnostics.filter((it) => it.severity === 1);
  const edit = async (line, length, text) => {
    const range = { start: { line, character: 0 }, end: { line, character: length } };
    const textDocument = { uri: document.uri, version: ++document.version };
    const change = { textDocument, contentChanges: [{ range, text }] };
    times.push(await timed(() => document.send('textDocument/didChange', change)));
    assert.deepEqual(
      errors().map((it) => it.range.start.line),
      text ? [line] : [],
    );
  };
  while (times.length < EDITS) {
    const line = generator.below(SENTENCES);
    await edit(line, 0, 'of ');
    await edit(line, 'of '.length, '');
  }
  const work = (processorTime(server) - before) / EDITS;
  await server.stop();
  const [median, high] = [quantile(times, 0.5), quantile(times, 0.95)];
  console.log(
    `${SENTENCES} ${kind}, ${Math.round(document.text.length / 1000)} kB: an edit takes`,
    `${median.toFixed(1)} ms (at most ${FRAME}; 95th percentile ${high.toFixed(1)},`,
    `the server's processor ${work.toFixed(1)}); opening takes ${opening.toFixed(0)} ms,`,
    `${(opening / median).toFixed(0)} times as long`,
  );
  return median <= FRAME;
}

const results = [
  await measure(
    'updates',
    Array.from({ length: SENTENCES }, (_, index) => update(index)),
  ),
  await measure('questions', questions()),
];
process.exitCode = results.every(Boolean) ? 0 : 1;

// Compares an engine's answers with the interpreter's, on random pairs of a sentence and a graph.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import oxigraph from 'oxigraph';
import { askOxigraph, kindOf, rowsOfJson, rowsOfQuads } from '../../lib/answers.mjs';
import { askJena } from '../../lib/jena.mjs';
import { call, scratchFolder } from '../../lib/squallc.mjs';
import { Generator } from './generator.mjs';
import { Undetermined, interpret, read, toNTriples } from './interpreter.mjs';

const BATCH = 500;
const SENTENCES_PER_GRAPH = 10;
// Longer queries only test the patience of the engines.
const LONGEST_QUERY = 2500;

const NQUADS = { format: 'application/n-quads' };
const linesOf = (graph) => graph.map((quad) => quad.map(toNTriples).join(' '));
const textOf = (lines) => lines.map((line) => `${line} .\n`).join('');
const escaped = (text) => text.replace(/\W/g, '\\$&');
const rowsOfText = (text) => rowsOfQuads(oxigraph.parse(text, NQUADS));

// Neighbouring questions about one graph share a store.
let loaded;

function onOxigraph({ sparql, quads }) {
  try {
    if (loaded?.quads !== quads) {
      loaded?.store.free();
      loaded = { store: new oxigraph.Store() };
      loaded.store.load(textOf(quads), NQUADS);
    }
    loaded.quads = kindOf(sparql) === 'update' ? undefined : quads;
    return askOxigraph(sparql, loaded.store);
  } catch (failure) {
    loaded = undefined; // a store cannot be freed after a panic
    return [`!${failure.message}`];
  }
}

let dataFile;

function onEmbeddedStore({ sentence, sparql, quads }) {
  writeFileSync((dataFile ??= join(scratchFolder(), 'data.nq')), textOf(quads));
  const isUpdate = kindOf(sparql) === 'update';
  const shown = isUpdate ? ['--dump', '-'] : ['--format', 'json'];
  const { status, out, err } = call(['run', '--data', dataFile, ...shown], { input: sentence });
  if (status) return [`!${err}`];
  return isUpdate ? rowsOfText(out) : rowsOfJson(JSON.parse(out));
}

export const ENGINES = {
  oxigraph: (pairs) => pairs.map(onOxigraph),
  embedded: (pairs) => pairs.map(onEmbeddedStore),
  jena: askJena,
};

function expectedRows(form, graph) {
  try {
    const { rows, quads } = interpret(read(form), graph);
    return rows ?? rowsOfText(textOf(linesOf(quads)));
  } catch (failure) {
    if (failure instanceof Undetermined) return undefined;
    throw failure;
  }
}

function* batchOf(generator, tally) {
  const sentences = Array.from({ length: BATCH }, () => generator.sentence());
  const lines = (...args) =>
    call(['--lines', '--check-passes', ...args], { input: sentences.join('\n') }).out.split('\n');
  const [queries, forms] = [lines(), lines('--emit', 'ir', '--after', 'updates')];
  let graph, quads;
  for (const [index, sentence] of sentences.entries()) {
    if (index % SENTENCES_PER_GRAPH === 0) quads = linesOf((graph = generator.graph()));
    const sparql = queries[index];
    if (/^# error: (expected|internal)/.test(sparql)) tally.faults.push({ sentence, sparql });
    if (sparql.startsWith('# error')) tally.refused++;
    else if (sparql.length > LONGEST_QUERY) tally.tooLong++;
    else {
      const expected = expectedRows(forms[index], graph);
      if (expected) yield { sentence, sparql, quads, expected };
      else tally.undetermined++;
    }
  }
}

// A column that one branch of an "or" leaves alone may be any term. The interpreter leaves it
// unbound, and our SPARQL lists the terms instead if another conjunct needs them.
function spellsOut(missing, extra) {
  const covers = (open, row) =>
    open.includes('UNDEF') && new RegExp(`^${escaped(open).replaceAll('UNDEF', '.+')}$`).test(row);
  return (
    missing.every((open) => extra.some((row) => covers(open, row))) &&
    extra.every((row) => missing.some((open) => covers(open, row)))
  );
}

function judge({ sentence, sparql, expected }, rows, tally) {
  const missing = expected.filter((row) => !rows.includes(row));
  const extra = rows.filter((row) => !expected.includes(row));
  if (missing.length && !sentence.includes('maybe') && spellsOut(missing, extra)) {
    tally.undetermined++;
    return;
  }
  if (missing.length || rows.length !== expected.length)
    tally.faults.push({ sentence, sparql, missing, extra });
  tally.judged++;
  tally.nonEmpty += expected.length > 0;
}

// Yields the tally so far after each batch.
export async function* compare(count, seed, engine) {
  const generator = new Generator(seed);
  const tally = { judged: 0, nonEmpty: 0, refused: 0, tooLong: 0, undetermined: 0, faults: [] };
  while (tally.judged < count) {
    const pairs = [...batchOf(generator, tally)].slice(0, count - tally.judged);
    for (const [index, rows] of engine(pairs).entries()) judge(pairs[index], rows, tally);
    yield tally;
    // Oxigraph's terms are freed by finalizers, which only run between turns of the event loop.
    await setImmediate();
  }
}

// Compares an engine's answers to our SPARQL with the interpreter's, on random pairs of a sentence
// and a graph. As a program: node compare.mjs PAIRS [SEED] [jena]
import { fileURLToPath } from 'node:url';
import oxigraph from 'oxigraph';
import { askOxigraph, rowsOfQuads } from '../lib/answers.mjs';
import { askJena } from '../lib/jena.mjs';
import { call } from '../lib/squallc.mjs';
import { Generator } from './generator.mjs';
import { Undetermined, interpret, read, toNTriples } from './interpreter.mjs';

const BATCH = 500;
const SENTENCES_PER_GRAPH = 10;
// Longer queries only test the patience of the engines.
const LONGEST_QUERY = 2500;

const asRdf = (quads) =>
  oxigraph.parse(quads.map((quad) => `${quad.map(toNTriples).join(' ')} .\n`).join(''), {
    format: 'application/n-quads',
  });

export const ENGINES = {
  oxigraph: (pairs) =>
    pairs.map(({ sparql, quads }) => {
      const store = new oxigraph.Store(quads);
      try {
        return askOxigraph(sparql, store);
      } catch (failure) {
        return [`!${failure.message}`];
      } finally {
        store.free();
      }
    }),
  jena: askJena,
};

function expectedRows(form, graph) {
  try {
    const { rows, quads } = interpret(read(form), graph);
    return rows ?? rowsOfQuads(asRdf(quads));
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
    if (index % SENTENCES_PER_GRAPH === 0) quads = asRdf((graph = generator.graph()));
    const sparql = queries[index];
    if (/^# error: (expected|internal)/.test(sparql)) tally.faults.push({ sentence, sparql });
    if (sparql.startsWith('# error')) tally.refused++;
    else if (sparql.length > LONGEST_QUERY) tally.unjudged++;
    else {
      const expected = expectedRows(forms[index], graph);
      if (expected) yield { sentence, sparql, quads, expected };
      else tally.unjudged++;
    }
  }
}

export function compare(count, seed, engine) {
  const generator = new Generator(seed);
  const tally = { judged: 0, nonEmpty: 0, refused: 0, unjudged: 0, faults: [] };
  while (tally.judged < count) {
    const pairs = [...batchOf(generator, tally)].slice(0, count - tally.judged);
    for (const [index, rows] of engine(pairs).entries()) {
      const { sentence, sparql, expected } = pairs[index];
      const [missing, extra] = [
        expected.filter((row) => !rows.includes(row)),
        rows.filter((row) => !expected.includes(row)),
      ];
      if (missing.length || rows.length !== expected.length)
        tally.faults.push({ sentence, sparql, missing, extra });
      tally.judged++;
      tally.nonEmpty += expected.length > 0;
    }
  }
  return tally;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const [count, seed = 1, engine = 'oxigraph'] = process.argv.slice(2);
  const { faults, ...counts } = compare(Number(count), Number(seed), ENGINES[engine]);
  for (const fault of faults.sort((a, b) => a.sentence.length - b.sentence.length))
    console.log(JSON.stringify(fault));
  console.log(counts, `${faults.length} faults`);
  process.exitCode = faults.length ? 1 : 0;
}

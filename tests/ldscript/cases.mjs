// Reads answers.cases, and answers a program on Oxigraph or in the runtime.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import oxigraph from 'oxigraph';
import { PROLOGUE, askOxigraph, kindOf, parseQuads, rowsOfJson } from '../lib/answers.mjs';
import { ROOT, output } from '../lib/squallc.mjs';

const FOLDER = join(ROOT, 'tests/ldscript');
const LOG = `${PROLOGUE} SELECT ?s ?o { GRAPH :log { ?s ?p ?o } }`;

export const DATA = join(FOLDER, 'crew.trig');
export const QUADS = parseQuads(readFileSync(DATA, 'utf8'));

function rowOf(text) {
  const columns = text.match(/"[^"]*"|\S+/g).map((_, index) => `?c${index}`);
  const header = columns.join(' ');
  return askOxigraph(`${PROLOGUE} SELECT ${header} { VALUES (${header}) { (${text}) } }`, [])[0];
}

export const CASES = [
  ...readFileSync(join(FOLDER, 'answers.cases'), 'utf8').matchAll(
    /^(==|--) (.*)\n([^]*?)\n([=~]) (.*)$/gm,
  ),
].map(([, kind, title, source, order, rows]) => ({
  title,
  source,
  isPure: kind === '==',
  isOrdered: order === '~',
  expected: rows.split(' | ').map(rowOf),
}));

export function onOxigraph(sparql) {
  const store = new oxigraph.Store(QUADS);
  const rows = askOxigraph(sparql, store);
  return kindOf(sparql) === 'update' ? askOxigraph(LOG, store) : rows;
}

export function inRuntime(source, ...options) {
  const run = (...more) =>
    output(['run', '-x', 'ldscript', '--data', DATA, ...options, ...more], { input: source });
  if (kindOf(source) !== 'update') return rowsOfJson(JSON.parse(run('--format', 'json')));
  return askOxigraph(LOG, oxigraph.parse(run('--dump', '-'), { format: 'application/n-quads' }));
}

// Our translations of twenty sentences beside reference queries, on a million triples, on Oxigraph
// and on Virtuoso. Both texts are sent as they are, in turn, and each keeps its least time. A
// comment makes each round's text new: Virtuoso keeps a text's plan, and the first that it makes
// lacks the statistics that later ones have.
//
// SIZE sets the number of triples, ENGINE picks one engine, and SENTENCES=2,7 some sentences.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Worker, isMainThread, parentPort, workerData } from 'node:worker_threads';
import oxigraph from 'oxigraph';
import { PROLOGUE, rowsOfJson } from '../lib/answers.mjs';
import { startVirtuoso } from '../lib/servers.mjs';
import { compile, scratchFolder } from '../lib/squallc.mjs';
import { writeGraph } from './graph.mjs';
import { REFERENCES } from './references.mjs';

const { SIZE = 1_000_000, ENGINE, SENTENCES } = process.env;
const [MOST_MEAN, MOST_RATIO] = [1.2, 3];
const [LEAST_ROUNDS, MOST_ROUNDS, ENOUGH, TIMEOUT] = [2, 15, 1000, 60_000]; // the last two in ms
const JSON_RESULTS = 'application/sparql-results+json';

// On a thread of its own, so that a query can be stopped. Its time is processor time.
function serveOxigraph(path) {
  const store = new oxigraph.Store();
  store.load(readFileSync(path, 'utf8'), { format: 'ttl', no_transaction: true });
  parentPort.on('message', (query) => {
    const start = process.cpuUsage();
    const json = store.query(query, { results_format: JSON_RESULTS });
    const { user, system } = process.cpuUsage(start);
    parentPort.postMessage({ json, time: (user + system) / 1000 });
  });
  parentPort.postMessage('loaded');
}

function openOxigraph(path) {
  let worker;
  async function close() {
    await worker?.terminate();
    worker = undefined;
  }
  async function ask(query) {
    if (!worker)
      await once((worker = new Worker(new URL(import.meta.url), { workerData: path })), 'message');
    worker.postMessage(query);
    try {
      return (await once(worker, 'message', { signal: AbortSignal.timeout(TIMEOUT) }))[0];
    } catch (error) {
      await close();
      throw error;
    }
  }
  return { ask, close };
}

async function openVirtuoso(path) {
  const graph = 'urn:bench';
  const parameters = [`DirsAllowed=${dirname(path)}`, 'NumberOfBuffers=40000', 'ThreadsPerQuery=1'];
  let close;
  const owner = { after: (stop) => (close = stop) };
  const { url, sql } = await startVirtuoso(owner, { maxRows: 1_000_000, parameters });
  sql(`log_enable(2); DB.DBA.TTLP(file_to_string_output('${path}'), '', '${graph}'); checkpoint;`);
  async function ask(query) {
    const body = new URLSearchParams({ query, 'default-graph-uri': graph, timeout: TIMEOUT });
    // On a connection that stays open, the end of some answers waits 40 ms for a delayed ACK.
    const headers = { Accept: JSON_RESULTS, Connection: 'close' };
    const start = performance.now();
    const response = await fetch(url, { method: 'POST', body, headers });
    const json = await response.text();
    assert.ok(response.ok && !response.headers.has('X-SQL-State'), json.split('\n')[0]);
    return { json, time: performance.now() - start };
  }
  return { ask, close };
}

async function race(engine, { sentence, query, mayTie }) {
  const texts = [compile(sentence), PROLOGUE + query];
  const least = [Infinity, Infinity];
  const answers = [];
  for (let round = 0, spent = 0; round < (spent < ENOUGH ? MOST_ROUNDS : LEAST_ROUNDS); round++)
    for (const [index, text] of texts.entries()) {
      const { json, time } = await engine.ask(`${text}\n# round ${round}`);
      answers[index] ??= rowsOfJson(JSON.parse(json)).sort();
      least[index] = Math.min(least[index], time);
      spent += time;
    }
  const [ours, theirs] = answers.map((rows) => (mayTie ? rows.length : rows.join()));
  assert.ok(ours === theirs, 'the answers differ');
  assert.ok(answers[1].length, 'the answer is empty');
  return least;
}

const columns = (cells) => cells.map((cell) => (cell.toFixed?.(2) ?? cell).padStart(10)).join('');

async function measure(name, engine) {
  console.log(`${columns(['ours (ms)', 'reference', 'ratio'])}  on ${name}`);
  const ratios = [];
  for (const [index, reference] of REFERENCES.entries()) {
    if (SENTENCES && !SENTENCES.split(',').includes(String(index + 1))) continue;
    const label = `  ${index + 1}. ${reference.sentence}`;
    try {
      const [ours, theirs] = await race(engine, reference);
      ratios.push(ours / theirs);
      console.log(columns([ours, theirs, ours / theirs]) + label);
    } catch (error) {
      ratios.push(Infinity);
      console.log(`${columns(['', '', 'failed'])}${label} (${error.message})`);
    }
  }
  await engine.close();
  const mean = ratios.reduce((a, b) => a * b) ** (1 / ratios.length);
  const worst = Math.max(...ratios);
  console.log(
    `${name}: geometric mean ${mean.toFixed(2)} (at most ${MOST_MEAN}), ` +
      `worst ${worst.toFixed(2)} (at most ${MOST_RATIO})\n`,
  );
  if (mean > MOST_MEAN || worst > MOST_RATIO) process.exitCode = 1;
}

if (isMainThread) {
  const path = writeGraph(join(scratchFolder(), 'graph.ttl'), Number(SIZE));
  for (const [name, open] of Object.entries({ Oxigraph: openOxigraph, Virtuoso: openVirtuoso }))
    if (!ENGINE || ENGINE === name) await measure(name, await open(path));
} else {
  serveOxigraph(workerData);
}

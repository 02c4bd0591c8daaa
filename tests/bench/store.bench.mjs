// The embedded store beside Oxigraph, both in memory: loading a million triples, and ten queries
// with their answers written as TSV. Each query's time is the least of three, in processor time.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import oxigraph from 'oxigraph';
import { BUILD, scratchFolder } from '../lib/squallc.mjs';
import { writeGraph } from './graph.mjs';

const ROUNDS = 3;
const QUERIES = {
  lookup: 'SELECT ?p ?o { :person4242 ?p ?o }',
  star: 'SELECT ?n ?a ?e { ?x :city :city7 ; :name ?n ; :age ?a OPTIONAL { ?x :email ?e } }',
  chain: 'SELECT DISTINCT ?t { ?c :country :country3 . ?x :city ?c . ?p :author ?x ; :title ?t }',
  triangle: 'SELECT ?x ?y { ?x :know ?y . ?y :city ?c . ?x :city ?c }',
  filter: 'SELECT ?p { ?p :year ?y ; :title ?t FILTER (?y > 2015 && REGEX(?t, "77.*1$")) }',
  grouping: 'SELECT ?c (AVG(?a) AS ?m) (COUNT(*) AS ?n) { ?x :city ?c ; :age ?a } GROUP BY ?c',
  ranking:
    'SELECT ?x (COUNT(?p) AS ?n) { ?p :author ?x } GROUP BY ?x ORDER BY DESC(?n) ?x LIMIT 10',
  negation: 'SELECT ?x { ?x a :person FILTER NOT EXISTS { ?p :author ?x } }',
  path: 'SELECT ?p { ?p :topic/:broader* :topic2 ; :year 2000 }',
  union: 'SELECT ?x ?v { { ?x :email ?v } UNION { ?x :title ?v } } ORDER BY ?v ?x',
};
const requests = Object.values(QUERIES).flatMap((query) =>
  Array(ROUNDS).fill(`PREFIX : <http://example.org/> ${query}`),
);

// Prints what tests/programs/answer-each.c does.
function answerByOxigraph(path) {
  const timed = (work) => {
    const start = process.cpuUsage();
    const text = work() ?? '';
    const { user, system } = process.cpuUsage(start);
    process.stdout.write(`${text}\n# ${(user + system) / 1e6}\n`);
  };
  const store = new oxigraph.Store();
  timed(() => store.load(readFileSync(path, 'utf8'), { format: 'ttl', no_transaction: true }));
  for (const request of requests) timed(() => store.query(request, { results_format: 'tsv' }));
}

function measure(...command) {
  const options = { input: `${requests.join('\n')}\n`, encoding: 'utf8', maxBuffer: 1 << 30 };
  const { status, stdout, stderr } = spawnSync('/usr/bin/time', ['-f', '%M', ...command], options);
  assert.equal(status, 0, stderr);
  const [load, ...answers] = [...stdout.matchAll(/([^]*?)\n# (\S+)\n/g)].map(([, text, time]) => ({
    rows: text.split('\n').length - 2,
    seconds: Number(time),
  }));
  const queries = Object.keys(QUERIES).map((_, i) =>
    answers.slice(i * ROUNDS, (i + 1) * ROUNDS).reduce((a, b) => (a.seconds < b.seconds ? a : b)),
  );
  return { load, queries, mebibytes: Number(stderr) / 1024 };
}

function compare() {
  const path = writeGraph(join(scratchFolder(), 'graph.ttl'));
  const ours = measure(join(BUILD, 'tests/programs/answer-each'), 'tsv', path);
  const theirs = measure(process.execPath, fileURLToPath(import.meta.url), path);
  const show = (name, mine, peer) => {
    const cells = [mine, peer, mine / peer].map((figure) => figure.toFixed(2).padStart(10));
    console.log(name.padEnd(28) + cells.join(''));
    return mine / peer;
  };
  console.log(`${'Embedded store'.padEnd(28)}   squallc  Oxigraph     ratio`);
  const load = show('load (s)', ours.load.seconds, theirs.load.seconds);
  const ratios = Object.keys(QUERIES).map((name, i) => {
    const [mine, peer] = [ours.queries[i], theirs.queries[i]];
    assert.equal(mine.rows, peer.rows, name);
    return show(`${name}, ${mine.rows} rows (ms)`, mine.seconds * 1000, peer.seconds * 1000);
  });
  const memory = show('peak memory (MiB)', ours.mebibytes, theirs.mebibytes);
  const mean = ratios.reduce((a, b) => a * b) ** (1 / ratios.length);
  console.log(`geometric mean of the queries' ratios: ${mean.toFixed(2)} (at most 1.5)\n`);
  process.exitCode = load <= 1 && mean <= 1.5 && memory < 1 ? 0 : 1;
}

if (process.argv[2]) answerByOxigraph(process.argv[2]);
else compare();

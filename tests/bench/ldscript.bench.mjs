// The LDScript paper's three programs on the runtime and as generated C, beside the same in Node.
// The data hold the input and a number of rounds. A round's time is the processor time of a process
// that does them all, less that of one that does none; each is the least of three.
// Node compiles as it goes, so its first round is timed too. The targets, like the paper, are for
// a program that does the work once.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildScript } from '../lib/native.mjs';
import { Random } from '../lib/random.mjs';
import { BUILD, scratchFolder } from '../lib/squallc.mjs';

const TRIALS = 3;
const MOST = { runtime: 6, C: 1 }; // times Node's time

const random = new Random(1);
const randomNumbers = (count) => Array.from({ length: count }, () => random.below(1e9));

function fib([n]) {
  const f = (n) => (n <= 2 ? 1 : f(n - 2) + f(n - 1));
  return f(n);
}

function bubble(input) {
  const list = input.toReversed();
  for (let last = list.length - 1; last >= 1; last--)
    for (let i = 1; i <= last; i++)
      if (list[i - 1] > list[i]) [list[i - 1], list[i]] = [list[i], list[i - 1]];
  return list[0] + list[500];
}

function statistics(input) {
  const mean = input.reduce((a, b) => a + b) / input.length;
  const median = input.toReversed().sort((a, b) => a - b)[input.length / 2];
  const squares = input.map((x) => (x - mean) * (x - mean));
  return Math.floor(mean + median + Math.sqrt(squares.reduce((a, b) => a + b) / input.length));
}

const PROGRAMS = {
  'fib(35)': {
    input: [35],
    rounds: 5,
    peer: fib,
    source: `FUNCTION us:work(?input) { us:fib(xt:first(?input)) }
      FUNCTION us:fib(?n) { IF (?n <= 2, 1, us:fib(?n - 2) + us:fib(?n - 1)) }`,
  },
  'bubble sort of 1,000': {
    input: randomNumbers(1000),
    rounds: 100,
    peer: bubble,
    source: `FUNCTION us:work(?input) { LET (?list = xt:reverse(?input)) {
      FOR (?last IN xt:iota(xt:size(?list) - 1, 1, -1)) { FOR (?i IN xt:iota(?last)) {
        IF (xt:get(?list, ?i - 1) > xt:get(?list, ?i)) { xt:swap(?list, ?i - 1, ?i) } } };
      xt:get(?list, 0) + xt:get(?list, 500) } }`,
  },
  'statistics on 100,000': {
    input: randomNumbers(100_000),
    rounds: 30,
    peer: statistics,
    source: `FUNCTION us:mean(?list) { xsd:double(REDUCE(rq:plus, ?list)) / xt:size(?list) }
      FUNCTION us:work(?input) { LET (
        ?mean = us:mean(?input),
        ?median = xt:get(xt:sort(xt:reverse(?input)), xsd:integer(xt:size(?input) / 2)),
        ?squares = MAPLIST(LAMBDA(?x) { (?x - ?mean) * (?x - ?mean) }, ?input)) {
        xsd:integer(?mean + ?median + power(us:mean(?squares), 0.5)) } }`,
  },
};

const MAIN = `PREFIX : <http://example.org/>
  SELECT (us:repeat(?rounds) AS ?result) { :run :rounds ?rounds }
  FUNCTION us:repeat(?rounds) { LET (?input = xt:list(), ?result = 0) {
    FOR (SELECT ?x { ?i :value ?x } ORDER BY ?i) { xt:add(?input, ?x) };
    FOR (?round IN xt:iota(?rounds)) { SET (?result = us:work(?input)) };
    ?result } }\n`;

const peerSource = (peer) => `const { input, rounds } = require(process.argv[2]);
  let result = 0;
  for (let round = 0; round < rounds; round++) result = ${peer.name}(input);
  console.log(String(result));
  ${peer}`;

const firstRoundSource = (peer) => `const { input } = require(process.argv[2]);
  const start = process.cpuUsage();
  ${peer.name}(input);
  const { user, system } = process.cpuUsage(start);
  console.log(String((user + system) / 1000));
  ${peer}`;

const folder = scratchFolder();

function save(name, text) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

function saveData(input, rounds) {
  const facts = input.map((x, i) => `:item${String(i).padStart(6, '0')} :value ${x} .\n`);
  const head = `@prefix : <http://example.org/> .\n:run :rounds ${rounds} .\n`;
  return {
    turtle: save(`${rounds}.ttl`, head + facts.join('')),
    json: save(`${rounds}.json`, JSON.stringify({ input, rounds })),
  };
}

function measure(command) {
  const trials = Array.from({ length: TRIALS }, () => {
    const run = spawnSync('/usr/bin/time', ['-f', '%U %S', ...command], { encoding: 'utf8' });
    assert.equal(run.status, 0, run.stderr);
    const [user, system] = run.stderr.split(' ').map(Number);
    return { seconds: user + system, result: run.stdout.trim().split('\n').at(-1) };
  });
  return trials.reduce((best, trial) => (trial.seconds < best.seconds ? trial : best));
}

function firstRound(peer, { json }) {
  const args = [save('first.cjs', firstRoundSource(peer)), json];
  const trial = () => Number(spawnSync(process.execPath, args, { encoding: 'utf8' }).stdout);
  return Math.min(...Array.from({ length: TRIALS }, trial));
}

function show(name, milliseconds, ...ratios) {
  const cells = [milliseconds, ...ratios].map((figure) => figure.toFixed(2).padStart(12));
  console.log(`  ${name.padEnd(22)}${cells.join('')}`);
}

for (const [name, { input, rounds, peer, source }] of Object.entries(PROGRAMS)) {
  const script = save('work.lds', MAIN + source);
  const native = buildScript(script, { flags: '-O2' });
  const commands = {
    Node: ({ json }) => [process.execPath, save('peer.cjs', peerSource(peer)), json],
    runtime: ({ turtle }) => [join(BUILD, 'squallc'), 'run', script, '--data', turtle],
    C: ({ turtle }) => [native, 'data', turtle],
  };
  const [idle, busy] = [0, rounds].map((count) => saveData(input, count));
  const times = {};
  for (const [engine, command] of Object.entries(commands)) {
    const { seconds, result } = measure(command(busy));
    assert.equal(result, String(peer(input)), engine);
    times[engine] = ((seconds - measure(command(idle)).seconds) * 1000) / rounds;
  }
  const once = firstRound(peer, busy);
  console.log(`${name.padEnd(24)}          ms    to first   to warmed`);
  show('Node, first round', once);
  show('Node, warmed up', times.Node);
  for (const [engine, most] of Object.entries(MOST)) {
    show(
      `${engine} (at most ${most})`,
      times[engine],
      times[engine] / once,
      times[engine] / times.Node,
    );
    if (!(times[engine] <= most * once)) process.exitCode = 1;
  }
}

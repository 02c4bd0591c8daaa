// The machine that evaluates functions: what they give, and how a run that cannot go on ends.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { parseQuads } from '../lib/answers.mjs';
import { CASES, DATA, randomCases, scriptOf } from '../lib/functions.mjs';
import { answer, startOxigraph } from '../lib/servers.mjs';
import { BUILD, SANITIZED, call, output, scratchFolder } from '../lib/squallc.mjs';

const data = join(scratchFolder(), 'data.trig');
writeFileSync(data, DATA);
const RUN = ['run', '-x', 'ldscript', '--no-inlining'];

function assertValues(cases, json) {
  const rows = JSON.parse(json).results.bindings;
  assert.deepEqual(
    rows.map((row, i) => [cases[i][0], row.value.value]),
    cases,
  );
}

const valuesOf = (cases) =>
  output([...RUN, '--format', 'json', '--data', data], { input: scriptOf(cases) });

const program = (body, more = '') => `SELECT (us:f(1) AS ?v) {}
FUNCTION us:f(?n) { ${body} }
${more}`;

function failureOf(source, ...args) {
  const { status, err } = call([...RUN, ...args], { input: source });
  assert.equal(status, 3, err);
  return err;
}

test('every construct and every function of the library', () => {
  assertValues(CASES, valuesOf(CASES));
});

test('the same at an endpoint', async (t) => {
  const { url } = await startOxigraph(t, parseQuads(DATA));
  const cases = CASES.filter(([body]) => /:(ann|age|dee)|SELECT|chain/.test(body));
  const args = [...RUN.slice(1), '--format', 'json', '--endpoint', url, '-e', scriptOf(cases)];
  assertValues(cases, await answer(args));
});

test('random programs give what an evaluation in JavaScript gives', () => {
  const cases = randomCases(1, 600);
  assert.ok(cases.filter(([, value]) => value !== 'error').length > 300);
  assertValues(cases, valuesOf(cases));
});

test('DISTINCT, GROUP BY and ORDER BY see the items of lists', () => {
  const rows = '{ VALUES ?n { 2 10 2 9 } BIND (xt:list(?n) AS ?l) }';
  const cells = (input) =>
    output([...RUN, '--format', 'csv'], { input })
      .split(/\s+/)
      .join(' ');
  assert.equal(cells(`SELECT DISTINCT ?l ${rows} ORDER BY DESC(?l)`), 'l (10) (9) (2) ');
  assert.equal(cells(`SELECT (COUNT(DISTINCT ?l) AS ?c) ${rows}`), 'c 3 ');
  const grouped = `SELECT (xt:first(?l) * COUNT(*) AS ?c) ${rows} GROUP BY ?l ORDER BY ?l`;
  assert.equal(cells(grouped), 'c 4 9 10 ');
});

test('xt:print and xt:display write to standard error', () => {
  const input = program('xt:print("a", ?n, xt:list("b")); xt:display("a"@en, us:f, 1.5)');
  const { out, err } = call(RUN, { input });
  assert.equal(err, 'a 1 ("b")\n"a"@en us:f 1.5\n');
  assert.equal(out, '?v\ntrue\n');
});

test('endless recursion is refused at its call, and nothing catches that', () => {
  for (const body of [
    'COALESCE(us:f(?n + 1), 0)',
    'FUNCALL(IRI(STR(us:f)), ?n)',
    'MAPLIST(us:f, xt:list(?n))',
    'LET (SELECT (us:f(?n + 1) AS ?m) {}) { ?m }',
  ]) {
    const err = failureOf(program(body), '--max-depth', '20000');
    assert.match(
      err,
      /^<stdin>:2:\d+: error: .*recursion.*20000.*\n.*\n.*\^.*\nhelp: .*--max-depth/,
    );
  }
  assert.match(failureOf(program('us:f(?n)')), /:2:21: .* 1000000 /);
});

test('--max-depth counts calls exactly', () => {
  const source = program('IF (?n = 99, ?n, us:f(?n + 1))');
  assert.equal(output([...RUN, '--max-depth', '100'], { input: source }), '?v\n99\n');
  failureOf(source, '--max-depth', '98');
});

test('what grows without end is refused', () => {
  const cyclic = 'LET (?l = xt:list()) { xt:add(?l, ?l) }';
  assert.match(failureOf(program(cyclic), '--max-depth', '1000'), /contains itself/);
  assert.match(failureOf(program('xt:iota(power(10, 15))')), /:2:21: error: .*memory/);
  assert.match(failureOf(program('xt:iota(100000)'), '--max-memory', '1M'), /limit of 1 MiB/);
  assert.match(failureOf(program('power(7, power(10, 12))')), /:2:21: error: .*digits/);
  const doubling = program('us:f(CONCAT(STR(?n), STR(?n)))');
  assert.match(failureOf(doubling, '--max-output', '100000'), /string .*\n.*\n.*\n.*--max-output/);
});

// Without collection, this would take gigabytes.
test('a long loop runs in little memory', { skip: SANITIZED }, () => {
  const loop = `FOR (?i IN xt:iota(300000)) {
    LET (?l = xt:iota(200), ?m = xt:map()) { xt:set(?m, CONCAT("key", STR(?i)), xt:add(?l, ?m)) } }`;
  const { status, stdout } = spawnSync(
    'sh',
    ['-c', 'ulimit -v 900000; exec "$@"', 'sh', join(BUILD, 'squallc'), ...RUN],
    { input: program(loop), encoding: 'utf8' },
  );
  assert.deepEqual([status, stdout], [0, '?v\ntrue\n']);
});

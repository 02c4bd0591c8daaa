// LDScript's functions as C: compiled without a warning, linked with the runtime, and run.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { CASES, DATA, randomCases, scriptOf } from '../lib/functions.mjs';
import { buildProgram, buildScript } from '../lib/native.mjs';
import { ENVIRONMENT, ROOT, scratchFolder } from '../lib/squallc.mjs';

const folder = scratchFolder();

function save(name, text) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

const run = (program, ...args) =>
  spawnSync(program, args, { env: ENVIRONMENT, encoding: 'utf8', timeout: 120_000 });

function assertValues(cases, flags) {
  const program = buildScript(save('cases.lds', scriptOf(cases)), { flags });
  const { status, stdout, stderr } = run(program, 'data', save('data.trig', DATA));
  assert.equal(status, 0, stderr);
  const cells = stdout.split('\n');
  assert.deepEqual(
    cases.map(([body], i) => [body, cells[2 * i + 1]]),
    cases,
  );
}

// Optimised, as the collector must then find values in registers too.
test('every construct and every function of the library', () => assertValues(CASES, '-O1'));

test('random programs give what an evaluation in JavaScript gives', () => {
  assertValues(randomCases(2, 120), '-O0');
});

test('C from release 0.1 still compiles, and fits its script', () => {
  const cwd = scratchFolder();
  for (const name of ['script.c', 'script.h'])
    copyFileSync(join(ROOT, 'tests/ldscript/released', `${name}.txt`), join(cwd, name));
  const { stdout, stderr } = run(buildProgram(cwd, { flags: '-O0' }));
  assert.equal(stdout, '(24 2 "none" 1)\n', stderr);
});

test('a function that is called from C updates a store only with the option write', () => {
  const library = `FUNCTION us:count() { xt:insert(us:a, us:n, xt:size(xt:edges())) ; xt:size(xt:edges()) }`;
  const program = buildScript(save('counter.lds', library), {
    flags: '-O0',
    run: 'work_call(session, "http://ns.inria.fr/sparql-extension/user/count", NULL, 0, print, stdout)',
  });
  const store = ['store', join(folder, 'counter.db')];
  assert.match(run(program, ...store).stderr, /needs the option 'write'/);
  assert.equal(run(program, ...store, 'write', '').stdout, '1\n');
  assert.equal(run(program, ...store, 'write', '').stdout, '2\n');
});

test('a library is called by the IRIs of its functions, and endless recursion is refused', () => {
  const library = `FUNCTION us:twice(?int) { xt:list(?int, ?int * 2) }
FUNCTION us:forever(?machine) { us:forever(?machine) }`;
  const call = (name) => `work_call(session, "http://ns.inria.fr/sparql-extension/user/${name}",
    &(SquallTerm){SQUALL_LITERAL, "21", 2, "http://www.w3.org/2001/XMLSchema#integer", ""}, 1,
    print, stdout)`;
  const program = buildScript(save('library.lds', library), {
    flags: '-O2',
    run: `count == 1 ? ${call('twice')} : count == 2 ? ${call('absent')} : ${call('forever')}`,
  });
  assert.match(
    readFileSync(`${program}.c`, 'utf8'),
    /work_us_twice\(Machine \*machine, Value int_/,
  );
  assert.equal(run(program).stdout, '21\n42\n');
  assert.match(run(program, '-').stderr, /no function <.*absent> of 1 argument/);
  const { status, stderr } = run(program, 'max-depth', '100000');
  assert.equal(status, 3);
  assert.match(stderr, /^library.lds:2:\d+: error: .*recursion/);
});

test('a parameter is passed on, and C that an imported file has outdated is refused', () => {
  const body = (step) => `FUNCTION us:sum(?n) { IF (?n <= 0, 0, ?n + us:sum(?n - ${step})) }`;
  const source = `@import <${save('sum.lds', body(1))}> SELECT (us:sum(?v + ?w) AS ?n) { VALUES ?w { 0 } }`;
  const program = buildScript(save('main.lds', source), {
    flags: '-O0',
    args: ['--param', 'v:integer'],
    run: 'work_run(session, 10, print, stdout)',
  });
  assert.equal(run(program).stdout, '55\n');
  save('sum.lds', body(2));
  assert.match(run(program).stderr, /has changed since the C was generated/);
});

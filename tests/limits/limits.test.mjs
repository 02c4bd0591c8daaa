// What is ambiguous, long or deep is translated or refused in bounded work. Work is counted in the
// compiler's own steps, so no test here reads a clock; tests/bench/limits.bench.mjs does.
import assert from 'node:assert/strict';
import { rmSync } from 'node:fs';
import { test } from 'node:test';
import { EXCESSES, MEMORY_CAP } from '../lib/excesses.mjs';
import { MAIN_SHAPES, OTHER_SHAPES, prepare, repeat } from '../lib/shapes.mjs';
import { SANITIZED, call, output, refusal } from '../lib/squallc.mjs';

// A sanitizer reserves far more addresses than the cap allows.
function capped(files, options = '') {
  const { folder, command } = prepare(files);
  const result = folder.shell(`${SANITIZED ? '' : MEMORY_CAP}\n${command} ${options}`);
  rmSync(folder.path, { recursive: true });
  return result;
}

for (const [name, { files, message }] of Object.entries(EXCESSES))
  test(`a refusal within 256 MiB names ${name}`, () => {
    const { status, out, err } = capped(files());
    assert.match(err, message);
    assert.ok([1, 3].includes(status) && !out, `exit code ${status}`);
  });

for (const [name, shape] of Object.entries({ ...MAIN_SHAPES, ...OTHER_SHAPES }))
  test(`10,000 parts fit in 256 MiB: ${name}`, () => {
    const { status, out, err } = capped(shape(10_000));
    assert.ok(status === 0 && out, err);
  });

test('a limit holds for a schema, before or after it on the command line', () => {
  const nested = (depth) =>
    `<urn:s> <urn:p> ${repeat(depth, '[ <urn:p> (')} 1 ${') ]'.repeat(depth)} .`;
  const { folder } = prepare({ 'a.squall': 'what is 1?' });
  const status = (options) => folder.shell(`squallc ${options} a.squall`).status;
  folder.write('deep.ttl', nested(128));
  assert.equal(status('--schema deep.ttl'), 0);
  for (const limit of ['--max-nesting 32', '--max-source 100'])
    assert.deepEqual(
      [`${limit} --schema deep.ttl`, `--schema deep.ttl ${limit}`].map(status),
      [3, 3],
    );
});

test('forty ambiguous phrases are translated', () => {
  for (const sentence of [
    `what is ${repeat(40, 'the p# of a c#', ' or ')}?`,
    `what is ${repeat(40, 'the p# or q# of')} A?`,
    `what is ${repeat(40, 'the sum of the p# of')} A?`,
    `what ${repeat(40, 'w# and x# or')} y z?`,
    `which c ${repeat(40, 'p# a c# that q# B and')} q-s A?`,
    `which c ${repeat(40, 'p# at most 2 c# that')} q A?`,
    `which c ${repeat(40, 'with a p# and a q#')} q A?`,
    `which c p a d that q B ${repeat(40, 'at r# a c# that s B')}?`,
    `every c ${repeat(40, 'p# every c# that q B and')} q A.`,
  ])
    assert.match(output([], { input: sentence }), /\d*39/);
});

test('coordination that multiplies is refused, by the name of the limit', () => {
  for (const sentence of [
    `${repeat(40, 'for A or B,')} what p A?`,
    `which c ${repeat(40, 'p# some and every c# that')} q A?`,
    `whether A ${repeat(40, 'sym')} p B`,
  ])
    assert.match(refusal(sentence), /limit of 2000000 steps[^]*--max-work/);
});

// With no fixed allowance, all that is left is in proportion to the source.
test('flat input takes work in proportion to its length', () => {
  const count = 10_000;
  for (const text of [
    `whether ${repeat(count, 'Ann# knows Bob#', ' and ')}`,
    `which c ${repeat(count, 'has a p# greater than #', ' and ')}?`,
    `which c ${repeat(count, 'does not p# Bob', ' and ')}?`,
    `which c p ${repeat(count, 'Bob#', ' or ')}?`,
    `which c among ${repeat(count, 'Bob#', ', ')} p A?`,
    `${repeat(count, '?x p# ?y#.')} ?x q what`,
    repeat(count, 'Every c# is a d#.', '\n'),
    repeat(count, ':s# a :C ; :p [ :q "#"@en ] .', '\n'),
    `:a :p (${repeat(count, '#')}) .`,
  ])
    assert.match(output(['--max-work', '1'], { input: text }), /9999/);
});

const NESTED = [
  (depth) => `whether A p ${'('.repeat(depth)}Bob and Cy${')'.repeat(depth)}`,
  (depth) => `:a :p ${repeat(depth, '[ :p')} :a ${']'.repeat(depth)} .`,
  (depth) => `:a :p ${'('.repeat(depth)}${')'.repeat(depth)} .`,
  (depth) => `whether ${repeat(depth, 'not')} A p B`,
  (depth) => `what is ${repeat(depth, 'the p of')} A?`,
  (depth) => `which c ${repeat(depth, 'p-s every c that')} q-s A?`,
  (depth) => `what is ${repeat(depth, 'abs(')} 1 ${')'.repeat(depth)}?`,
  (depth) => `what is ${repeat(depth * 30, '#', ' + ')}?`,
  (depth) => `A p B ${repeat(depth * 30, 'at r# #')}.`,
  (depth) => `${repeat(depth, 'if A p# B then')} A q B.`,
];

test('deep nesting is refused, by the name of the limit', () => {
  for (const nested of NESTED) assert.match(refusal(nested(400)), /--max-(nesting|work)/);
});

test('no depth that --max-nesting allows overflows the stack', () => {
  const limit = SANITIZED ? 256 : 1024; // a sanitizer's frames are several times larger
  for (const nested of NESTED)
    for (const share of [0.3, 0.8, 0.99]) {
      const input = nested(Math.floor(limit * share));
      const { status, err } = call(['--max-nesting', String(limit)], { input });
      assert.ok(status === 0 || /--max-(nesting|work)/.test(err), err.slice(0, 300));
    }
});

const DEEP = {
  ldscript: (depth) => `ASK { FILTER (${'IF (?x) { 1 } ELSE '.repeat(depth)} { 2 }) }`,
  ldql: (depth) => `FOLLOW ${'['.repeat(depth)} (+, :p, _) ${']'.repeat(depth)} MATCH {}`,
  crawl: (depth) => `${'{ '.repeat(depth)} from named :a ${'}'.repeat(depth)}`,
  ldl: (depth) => `let x = a in ${'let x = head x.r in '.repeat(2 * depth)} case x of
    ${repeat(depth, 'type C# as y -> 1')} default ${'let z = 1 in '.repeat(20 * depth)} z`,
};

test('nor does it in the other languages', () => {
  const limit = SANITIZED ? 256 : 1024;
  for (const [language, deep] of Object.entries(DEEP))
    for (const share of [0.3, 0.95]) {
      const input = deep(Math.floor(limit * share));
      const { status, err } = call(['-x', language, '--max-nesting', String(limit)], { input });
      assert.ok(status === 0 || /--max-(nesting|work)/.test(err), err.slice(0, 300));
    }
});

test('a full disk or a closed pipe is an error, whichever file meets it', () => {
  const { folder } = prepare({ 'a.squall': 'Which person has a name?\n' });
  folder.write('many', 'Which person has a name?\n'.repeat(20_000));
  folder.write('out', 'old');
  for (const command of [
    'ulimit -f 1; squallc --lines many -o out',
    'squallc a.squall -o out -MD -MF /dev/full',
  ]) {
    const { status, err } = folder.shell(command);
    assert.equal(status, 3, err);
    assert.match(err, /cannot write (out|\/dev\/full): (File too large|No space)/);
    assert.deepEqual([folder.names(), folder.read('out')], [['a.squall', 'many', 'out'], 'old']);
  }
  folder.write('long', repeat(20_000, 'Ann# knows Bob.'));
  const piped = folder.shell('squallc long | head -c 1; exit ${PIPESTATUS[0]}');
  assert.deepEqual(piped, { status: 3, out: 'P', err: '' });
});

// Running out of memory is an error like any other, and every limit refuses in little of it.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { folderWith } from '../lib/folders.mjs';
import { SAMPLES } from '../lib/samples.mjs';
import { SANITIZED, call } from '../lib/squallc.mjs';
import { ORCHESTRA } from '../vocabulary/look-up.mjs';

const folder = folderWith({
  ...SAMPLES,
  'parameter.squall': 'Which <film> has <director> ?who and has an age less than ?age ?',
  'utf16.squall': Buffer.from('\ufeffWhich persn has a name?', 'utf16le'),
  'words.squall': 'Which foaf:Person has a foaf:aeg and foaf:knows id:a2?',
  'lexicon.csv': 'film,Q1\ndirector,P2',
  'names.rq': 'PREFIX ex: <http://example.org/>',
  'schema.ttl': '<http://example.org/person> a <http://www.w3.org/2002/07/owl#Class> .',
});

const JOBS = [
  ...Object.keys(SAMPLES).map((name) => [name]),
  ['question.squall', 'emit', 'json'],
  ['walk.crawl', 'emit', 'c'],
  [
    'parameter.squall',
    'wikidata',
    '',
    'lexicon',
    'lexicon.csv',
    'param',
    'who:iri',
    'bind',
    'age=3',
  ],
  ['words.squall', 'vocabulary', ORCHESTRA],
  ['utf16.squall', 'schema', 'schema.ttl', 'prologue', 'names.rq'],
];

for (const job of JOBS)
  test(`each allocation may fail: ${job.join(' ')}`, () => {
    const { status, out, err } = call(job, {
      program: 'tests/programs/allocations',
      cwd: folder.path,
    });
    assert.equal(status, 0, err);
    const [outcome, count] = out.split(' ').map(Number);
    assert.equal(outcome, Number(job[0].startsWith('refused')));
    assert.ok(count > 20);
  });

const skip = SANITIZED && 'ASan needs more address space';
const capped = (mebibytes, command) => folder.shell(`ulimit -v ${mebibytes << 10}; ${command}`);

test('the command leaves its files alone when memory runs out', { skip }, () => {
  folder.write('long.squall', ':a :b :c .\n'.repeat(300_000));
  folder.write('out', 'old');
  const before = folder.names();
  for (const mebibytes of [12, 16, 24, 40]) {
    const { status, err } = capped(mebibytes, 'squallc long.squall -o out');
    assert.equal(status, 3, err);
    assert.match(err, /memory/);
  }
  assert.deepEqual([folder.names(), folder.read('out')], [before, 'old']);
});

test('each limit refuses within 256 MiB', { skip }, () => {
  const many = (stem, count) => Array.from({ length: count }, (_, i) => stem + i).join(' and ');
  for (const [name, source, option] of [
    ['/dev/zero', null, 'source'],
    ['a.squall', `${many('Sub', 100)} has note "${'x'.repeat(1 << 20)}".`, 'output'],
    ['a.squall', `Who know-s ${'('.repeat(100_000)}`, 'nesting'],
    ['a.rq', `ASK ${'{'.repeat(100_000)}`, 'nesting'],
    ['a.lds', `SELECT (${'('.repeat(100_000)}`, 'nesting'],
    ['a.ldql', '('.repeat(100_000), 'nesting'],
    ['a.crawl', `select $x where ${'{'.repeat(100_000)}`, 'nesting'],
    ['a.ldl', '('.repeat(100_000), 'nesting'],
    ['a.squall', `Does ${many('Sub', 200)} (${many('verb', 200)}) ${many('Obj', 200)}?`, 'work'],
  ]) {
    if (source) folder.write(name, source);
    const { status, err } = capped(256, `squallc ${name}`);
    assert.equal(status, 1, `${name}, ${option}: ${err}`);
    assert.match(err, RegExp(`--max-${option}`), name);
  }
});

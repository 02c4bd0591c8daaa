// A run that meets a limit, a full disk or a closed pipe says so, and leaves no file half written.
import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { folderWith } from '../lib/folders.mjs';
import { CAP, startLimits } from '../lib/run-limits.mjs';
import { failure } from '../lib/servers.mjs';
import { SANITIZED } from '../lib/squallc.mjs';

const skip = SANITIZED && 'ASan needs more address space';
const { refusals, stop } = await startLimits();
after(stop);

for (const { name, check } of refusals)
  test(`a limit is named within 256 MiB: ${name}`, { skip }, check);

test('large numbers that use up the memory end the run with an error', { skip }, async () => {
  const program = `PREFIX us: <a:> SELECT (us:f(power(7, 5000000)) AS ?v) {}
    FUNCTION us:f(?n) { xt:list(?n, us:f(?n * 3)) }`;
  const args = ['-x', 'ldscript', '--max-memory', '1G', '-e', program];
  assert.match(await failure(args, CAP), /out of memory/);
});

test('a long file of N-Quads is read in little memory', { skip }, () => {
  const quad = `<a:${'s'.repeat(1000)}> <a:p> _:b1 <a:g> .`;
  const lines = `yes '${quad}' | head -n 150000`;
  const out = folderWith().succeed(`ulimit ${CAP.ulimit}; squallc run --dump - --data <(${lines})`);
  assert.match(out, /^<a:s+> <a:p> _:\w+ <a:g> .\n$/);
});

const triples = (count) =>
  Array.from({ length: count }, (_, i) => `<a:s${i}> <a:p> "${i}" .\n`).join('');
const newFolder = () =>
  folderWith({
    'many.nt': triples(20_000),
    'one.nt': triples(1),
    'all.rq': 'SELECT * { ?s ?p ?o }',
  });
const FULL = 'ulimit -f 64;';

for (const output of ['all.rq -o', 'all.rq --format table -o', '--dump'])
  test(`a full disk leaves the old file: ${output}`, () => {
    const folder = newFolder();
    folder.write('out', 'old');
    const before = folder.names();
    const { status, err } = folder.shell(`${FULL} squallc run --data many.nt ${output} out`);
    assert.equal(status, 3, err);
    assert.match(err, /^squallc: error: cannot write out: File too large\n$/);
    assert.deepEqual([folder.names(), folder.read('out')], [before, 'old']);
  });

test('the answers do not appear if the dump fails, nor the dump if they do', () => {
  const folder = newFolder();
  const before = folder.names();
  for (const outputs of ['-o out --dump /dev/full', '-o /dev/full --dump out']) {
    const { status, err } = folder.shell(`squallc run --data one.nt all.rq ${outputs}`);
    assert.equal(status, 3, err);
    assert.match(err, /cannot write \/dev\/full: No space left/);
    assert.deepEqual(folder.names(), before);
  }
});

test('a full disk leaves the store as it was', () => {
  const folder = newFolder();
  folder.succeed('squallc run --store s.db --data one.nt');
  const insert = `--write -x sparql -e 'LOAD <many.nt>'`;
  const crawl = `--map http://e/=. -x crawl -e 'from named <http://e/many>'`;
  for (const change of ['--data many.nt', insert, crawl]) {
    const { status, err } = folder.shell(`${FULL} squallc run --store s.db ${change}`);
    assert.equal(status, 3, err);
    assert.match(err, /error: s.db: (File too large|disk I\/O error)/);
    assert.equal(folder.output('run', '--store', 's.db', '--dump', '-'), triples(1));
  }
});

test('a full device and a closed pipe end the run, however many answers are left', () => {
  const folder = newFolder();
  folder.write('endless.rq', 'SELECT * { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i }');
  for (const what of ['endless.rq', 'endless.rq --format xml', '--dump -']) {
    const command = `squallc run --data many.nt ${what}`;
    const full = folder.shell(`${command} >/dev/full`);
    assert.equal(full.status, 3, full.err);
    assert.match(full.err, /cannot write to standard output: No space left/);
    const closed = folder.shell(`set -o pipefail; ${command} | head -c 1`);
    assert.deepEqual([closed.status, closed.err], [3, '']);
  }
});

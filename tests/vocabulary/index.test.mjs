// --vocabulary and the files that it takes; `squallc vocabulary`, and the index that it writes.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { gzipSync } from 'node:zlib';
import { folderWith } from '../lib/folders.mjs';
import { call } from '../lib/squallc.mjs';
import { ORCHESTRA, lookUp } from './look-up.mjs';

const TEXT = readFileSync(ORCHESTRA, 'utf8');
const folder = folderWith({ 'data.ttl': TEXT });
folder.output('vocabulary', '--data', 'data.ttl', '-o', 'index');
const INDEX = readFileSync(join(folder.path, 'index'));
const QUERY = ['-x', 'sparql', '-e', 'SELECT * { ?s foaf:age 36 ; :playsIn ?o }'];
const SLIP = ['-x', 'sparql', '-e', 'SELECT * { ?s foaf:knwos ?o }'];

function assertFails({ status, out, err }, expected, pattern) {
  assert.deepEqual([status, out], [expected, ''], err);
  assert.match(err, pattern);
}

test('the prefixes of the files serve every language', () => {
  folder.write('kb.dl', 'PREFIX f: <http://xmlns.com/foaf/0.1/>\nComposer ⊑ f:Person\n');
  for (const [language, source, ...more] of [
    ['squall', 'Which foaf:Person has a :hasTeacher?'],
    ['sparql', 'SELECT * { ?s a foaf:Person ; :hasTeacher ?t }'],
    ['ldscript', 'SELECT * { ?s a foaf:Person ; :hasTeacher ?t }'],
    ['ldql', 'FOLLOW (+, :hasTeacher, _) MATCH { ?s a foaf:Person }'],
    ['crawl', 'select $x, $y where graph id:g { $x :hasTeacher $y ; a foaf:Person }'],
    ['ldl', 'query foaf:Person ⊔ Composer', '--kb', 'kb.dl'],
  ]) {
    const out = folder.output('--vocabulary', 'index', '-x', language, '-e', source, ...more);
    assert.match(out, /foaf:Person/, language);
  }
});

test("the user's prefixes prevail, and --exact keeps the usual namespace", () => {
  const translate = (...more) => folder.output('--vocabulary', 'index', ...more);
  assert.match(translate('-e', 'Who :R1 what?'), /^PREFIX : <http:..example.org.music#>/);
  assert.match(translate('-e', 'Who :R1 what?', '--exact'), /^PREFIX : <http:..example.org.>/);
  assert.match(translate('-e', 'Who :R1 what?', '-p', '=a:'), /^PREFIX : <a:>/);
  assert.match(translate(...QUERY, '-p', 'foaf=a:'), /^PREFIX foaf: <a:>/m);
});

test('an unknown IRI is a warning, and with --strict an error', () => {
  const warned = folder.call('--vocabulary', 'index', ...SLIP);
  assert.equal(warned.status, 0);
  assert.match(warned.err, /1:15: warning: .*no property 'foaf:knwos'[^]*mean 'foaf:knows'/);
  assertFails(folder.call('--vocabulary', 'index', '--strict', ...SLIP), 1, /1:15: error: .*knwos/);
  assert.equal(folder.call('--vocabulary', 'index', '--strict', ...QUERY).err, '');
});

test('any file that run reads is a vocabulary, and several add up', () => {
  const expected = folder.output('--vocabulary', 'data.ttl', ...QUERY);
  folder.write('data.ttl.gz', gzipSync(TEXT));
  folder.write('wide.ttl', Buffer.from(`\ufeff${TEXT}`, 'utf16le'));
  for (const name of ['index', 'data.ttl.gz', 'wide.ttl'])
    assert.equal(folder.output('--strict', '--vocabulary', name, ...QUERY), expected, name);
  folder.write(
    'more.rdf',
    `<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"
      xmlns:foaf="http://xmlns.com/foaf/0.1/"><foaf:Agent foaf:knwos="x"/></rdf:RDF>`,
  );
  const both = ['--strict', '--vocabulary', 'more.rdf', '--vocabulary', 'index'];
  folder.output(...both, ...SLIP);
  folder.output(...both, ...QUERY);
});

test('the project file and -MD know --vocabulary, and its index can be written there', () => {
  const project = folderWith({
    'squallc.conf': 'vocabulary words.index\nstrict\n',
    'a.rq': QUERY.at(-1),
  });
  project.output('vocabulary', '--data', ORCHESTRA, '-o', 'words.index');
  project.output('a.rq', '-o', 'a.out', '-MD');
  assert.match(project.read('a.d'), /^a.out: a.rq squallc.conf words.index$/m);
  assertFails(project.call(...SLIP), 1, /knwos/);
  assertFails(project.call('a.rq', '-o', 'words.index'), 2, /would overwrite words.index/);
});

test('the same data gives the same bytes', () => {
  folder.output('vocabulary', '--data', 'data.ttl', '-o', 'again');
  assert.deepEqual(readFileSync(join(folder.path, 'again')), INDEX);
});

test('wrong usage and failures leave the old index', () => {
  const write = (...args) => folder.call('vocabulary', ...args);
  folder.write('bad.ttl', ':a :b :c .');
  assertFails(write('-o', 'index'), 2, /needs --data, --store or --endpoint/);
  assertFails(write('--data', 'data.ttl'), 2, /needs -o/);
  assertFails(write('data.ttl', '-o', 'index'), 2, /its own --data/);
  assertFails(write('--data', 'data.ttl', '-o', 'data.ttl'), 2, /would overwrite/);
  assertFails(write('--store', 'absent', '-o', 'index'), 3, /no store absent/);
  assertFails(write('--data', 'bad.ttl', '-o', 'index'), 3, /^bad.ttl:1:1: error/);
  assertFails(folder.call('--vocabulary', 'bad.ttl', ...QUERY), 3, /^bad.ttl:1:1: error/);
  assert.deepEqual(readFileSync(join(folder.path, 'index')), INDEX);
});

test('an index of another version says so', () => {
  folder.write('later', Buffer.from(INDEX).fill(2, 8, 9));
  assertFails(folder.call('--vocabulary', 'later', ...QUERY), 3, /version 2, .* reads version 1/);
});

test('a damaged index is refused, and never gives another answer', () => {
  const path = join(folder.path, 'damaged');
  const questions = ['schema', '', 'nearest', 'xyz', 'match', 'Aurora', 'match', 'Søren Åberg'];
  const ask = (bytes) => {
    folder.write('damaged', bytes);
    return call(['vocabulary', path, ...questions], { program: 'tests/programs/look-up' });
  };
  const sound = ask(INDEX);
  let refusals = 0;
  for (let at = 16; at < INDEX.length; at += 67) {
    const result = ask(Buffer.from(INDEX).fill(INDEX[at] ^ 4, at, at + 1));
    if (result.status === 0) assert.deepEqual(result, sound, `byte ${at}`);
    else assert.deepEqual([result.status, /is damaged/.test(result.err)], [3, true], result.err);
    refusals += result.status !== 0;
  }
  assert.ok(refusals > 20, `${refusals}`);
  for (const length of [8, 20, 48, INDEX.length - 1])
    assertFails(ask(INDEX.subarray(0, length)), 3, /is damaged/);
});

test('each of many names is found, and namesakes across blocks', () => {
  const label = '<http://www.w3.org/2000/01/rdf-schema#label>';
  const lines = Array.from({ length: 3000 }, (_, i) => `<a:n${i}> ${label} "N ${i % 1000 && i}" .`);
  lines.push(...Array.from({ length: 200 }, (_, i) => `<a:m${i}> ${label} "Same" .`));
  folder.write('many.nt', lines.join('\n'));
  const numbers = Array.from({ length: 150 }, (_, i) => 1 + 20 * i);
  const questions = [...numbers.map((i) => `N ${i}`), 'Same'].map((name) => ['match', name]);
  const answers = lookUp('vocabulary', join(folder.path, 'many.nt'), ...questions);
  assert.equal(answers.pop().length, 201);
  assert.deepEqual(
    answers.map(([first]) => first),
    numbers.map((i) => `n${i} "N ${i}" name`),
  );
});

test("squallc schema lists the classes, so that its data's questions do not warn", () => {
  folder.output('schema', 'data.ttl', '-o', 'schema.ttl');
  assert.match(folder.read('schema.ttl'), /^:Opera a rdfs:Class \.$/m);
  const prefix = '=http://example.org/music#';
  folder.output('--strict', '--schema', 'schema.ttl', '-p', prefix, '-e', 'Which K1 has a genre?');
});

test('names and comparisons are checked too, but not what another service has', () => {
  const check = (text, ...more) => folder.call(...more, '-x', 'sparql', '-e', text).err;
  const declared = (text) => check(text, 'check', '--vocabulary', 'index');
  assert.match(declared('ASK { id:a9 foaf:age ?a }'), /no name 'id:a9'/);
  assert.match(declared('ASK { ?s foaf:age ?a FILTER (?a > "x") }'), /warning/);
  assert.equal(declared('ASK { SERVICE <a:s> { id:a9 foaf:nick ?n } }'), '');
  assert.equal(declared('INSERT DATA { id:a9 foaf:age 3 }'), '');
  const novelty = 'CONSTRUCT { ?s foaf:nick 3 } { ?s foaf:age 36 }';
  assert.match(declared(novelty), /no property 'foaf:nick'/);
  assert.equal(check(novelty, 'run', '--data', 'data.ttl'), '');
});

// A run takes its words from its data, and a large store keeps them up to date.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { folderWith } from '../lib/folders.mjs';
import { call } from '../lib/squallc.mjs';
import { ORCHESTRA, lookUp, sorted } from './look-up.mjs';

const folder = folderWith();
const sparql = (text) => ['-x', 'sparql', '-e', text];
const bytesOf = (name) => readFileSync(join(folder.path, name));

test("the data's prefixes and names serve a run, unless it is --exact", () => {
  const ask = (text, ...more) => folder.call('run', '--data', ORCHESTRA, ...sparql(text), ...more);
  assert.deepEqual(ask('SELECT ?a { id:a2 foaf:age ?a }'), { status: 0, out: '?a\n36\n', err: '' });
  const slip = ask('SELECT ?a { id:a2 foaf:aeg ?a }');
  assert.deepEqual([slip.status, slip.out], [0, '?a\n']);
  assert.match(slip.err, /warning: the data has no property 'foaf:aeg'/);
  assert.equal(ask('SELECT ?a { id:a2 foaf:age ?a }', '--exact').status, 1);
});

test("a question may use the data's ':', but an update keeps the usual one", () => {
  const run = (...args) => folder.output('run', '--data', ORCHESTRA, ...args);
  assert.match(run('-e', 'Who :hasTeacher id:a1?'), /id\/a2>/);
  assert.match(run('-e', ':x :y :z.', '--dump', '-'), /^<http:..example.org.x> /m);
});

test("a store keeps its files' prefixes, and a refused program loads nothing", () => {
  const size = () => folder.output('run', '--store', 'small', '--dump', '-').split('\n').length;
  folder.output('run', '--store', 'small', '--data', ORCHESTRA);
  const before = size();
  const answer = folder.output('run', '--store', 'small', ...sparql('ASK { id:a2 foaf:age 36 }'));
  assert.match(answer, /true/);
  folder.write('more.nt', '<a:s> <a:p> <a:o> .');
  for (const program of ['Which which?', 'Leo is a lion.'])
    assert.equal(
      folder.call('run', '--store', 'small', '--data', 'more.nt', '-e', program).status,
      1,
    );
  assert.equal(size(), before);
});

test('a C session takes the words of its data too, and keeps the warnings', () => {
  const ask = (text) => call(['session', ORCHESTRA, text], { program: 'tests/programs/look-up' });
  assert.deepEqual(ask("How old is Nell O'Dea?"), { status: 0, out: '36\n', err: '' });
  const { status, err } = ask('Which unicorns know id:a2?');
  assert.equal(status, 0);
  assert.match(err, /^question:1:7: warning: .*unicorns/);
});

const PROLOGUE = 'PREFIX : <a:> PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#> ';
const FILLER = Array.from(
  { length: 1700 },
  (_, i) => `:n${i} a :Crate ; rdfs:label "Crate ${i}" ; :colour "red" .`,
).join('\n');
const QUESTIONS = [
  ['schema', ''],
  ...['Crate 7', 'Big One', 'red', 'blue', 'ships', 'vessel', 'holds', 'n9', 'Pearl'].map(
    (phrase) => ['match', phrase],
  ),
  ['entry', 'a:n9'],
];

// What the store knows must be what a fresh index of its quads knows.
function assertUpToDate(store) {
  folder.output('vocabulary', '--store', store, '-o', 'fresh');
  const expected = sorted(lookUp('vocabulary', join(folder.path, 'fresh'), ...QUESTIONS));
  assert.deepEqual(sorted(lookUp('store', join(folder.path, store), ...QUESTIONS)), expected);
  return expected.flat();
}

// With --exact, a run touches the quads alone, as the releases before the tables of words do.
const update = (store, request) =>
  folder.output('run', '--exact', '--store', store, '--write', ...sparql(PROLOGUE + request));

test('a large store follows each change, whoever makes it', () => {
  folder.write('crates.ttl', PROLOGUE + FILLER);
  folder.output('run', '--store', 'large', '--data', 'crates.ttl');
  assert.ok(bytesOf('large').includes('vocabulary_words'));
  for (const [request, has, lacks] of [
    ['INSERT DATA { :s a :Ship ; rdfs:label "Pearl" ; :holds :n9 }', 'holds links Ship Crate'],
    ['INSERT DATA { :s :holds :n10 }', 'holds "holds" property many'],
    ['INSERT DATA { :n10 a :Gift }', 'holds links Ship Gift'],
    ['INSERT DATA { :Ship rdfs:label "vessel" }', 'Ship "vessel" class'],
    [
      'DELETE DATA { :n7 rdfs:label "Crate 7" } ; INSERT DATA { :n7 rdfs:label "Big One" }',
      'n7 "Big One" name',
      'n7 "Crate 7" name',
    ],
    ['DELETE DATA { :n10 a :Crate, :Gift }', 'holds links Ship -', 'holds links Ship Gift'],
    ['DELETE WHERE { :s :holds ?o }', 'n9 is Crate', 'holds links Ship Crate'],
    ['INSERT { GRAPH :g { ?s :colour "blue" } } WHERE { ?s a :Ship }', 'colour "blue" value'],
    ['DROP GRAPH :g', 'colour "red" value', 'colour "blue" value'],
  ]) {
    update('large', request);
    const lines = assertUpToDate('large');
    assert.ok(lines.includes(has) && !lines.includes(lacks), request);
  }
  const settled = bytesOf('large');
  assertUpToDate('large');
  assert.ok(bytesOf('large').equals(settled), 'a store that is up to date is not written');
});

test('a large store without the tables gets them at its first question, and keeps its quads', () => {
  update('old', `INSERT DATA { ${FILLER} }`);
  assert.ok(!bytesOf('old').includes('vocabulary_words'));
  const dump = () => folder.output('run', '--store', 'old', '--dump', '-');
  const before = dump();
  assert.ok(assertUpToDate('old').includes('n7 "Crate 7" name'));
  assert.ok(bytesOf('old').includes('vocabulary_words'));
  assert.equal(dump(), before);
  const many = 'VALUES ?p { :p1 :p2 :p3 :p4 :p5 :p6 :p7 :p8 :p9 :p10 :p11 :p12 :p13 }';
  update('old', `INSERT { ?s ?p 1 } WHERE { ${many} ?s a :Crate } ; INSERT DATA { :n1 :last 1 }`);
  assert.ok(assertUpToDate('old').includes('last links Crate integer'), 'past the end of the log');
});

// --explain names the phrase at which the matches ran out, and changes no answer.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { folderWith } from '../lib/folders.mjs';
import { ORCHESTRA } from './look-up.mjs';

const folder = folderWith({
  'web/a.ttl': '<a> <knows> <b> ; <age> 30 .',
  'web/b.ttl': '<b> <age> 40 .',
  'kb.dl': 'Cat ⊑ Beast\n',
});
const DATA = ['--data', ORCHESTRA];
const WEB = ['-p', '=http://web.test/', '--map', 'http://web.test/=web'];
const SEED = [...WEB, '--seed', 'http://web.test/a'];

// The phrase and the reason.
function explanation(language, source, options) {
  const args = ['run', '-x', language, '-e', source, ...options];
  const { status, out, err } = folder.call(...args, '--explain');
  assert.equal(status, 0, err);
  const plain = folder.call(...args);
  assert.equal(out, plain.out);
  assert.doesNotMatch(plain.err, /note:/);
  return err.match(/^<text>:1:\d+: note: the matches run out at '(.*)': (.*)/m)?.slice(1) ?? err;
}

const ALONE = /nothing in the data/;
const TOGETHER = /leaves none of the matches/;

for (const [language, source, phrase, reason, options = DATA] of [
  [
    'squall',
    'Who has a :hasTeacher and has a foaf:age greater than 40?',
    /greater than 40/,
    TOGETHER,
  ],
  ['squall', 'Who has a teacher and has a home town?', /home town/, TOGETHER],
  ['squall', 'How many people have a teacher and have a home town?', /home town/, TOGETHER],
  ['squall', 'Does id:a3 foaf:knows id:a1?', /knows/, ALONE],
  ['sparql', 'SELECT * { FILTER (?a > 80) ?s foaf:age ?a ; :R1 ?w }', /a > 80/, TOGETHER],
  [
    'sparql',
    'SELECT * { ?s foaf:age ?a { SELECT ?s { ?s :R1 ?w . ?w :R1 ?x } } }',
    /\?x/,
    TOGETHER,
  ],
  ['sparql', 'SELECT * { ?s a :Opera MINUS { ?s dc:title ?t } }', /title/, TOGETHER],
  ['sparql', 'SELECT ?s { ?s :R1 ?w } GROUP BY ?s HAVING (COUNT(*) > 2)', /> 2/, /leaves them out/],
  ['sparql', 'CONSTRUCT WHERE { ?s foaf:age 5 }', /age 5/, ALONE],
  [
    'ldscript',
    'SELECT * { ?s foaf:age ?a FILTER (us:f(?a) < 0) } FUNCTION us:f(?n) { IF(?n < 1, 0, us:f(?n - 1)) }',
    /us:f/,
    /calls a function/,
  ],
  ['ldql', 'FOLLOW (_, :knows, _) MATCH { ?s :age ?a FILTER (?a > 50) }', /50/, TOGETHER, SEED],
  ['ldql', 'FOLLOW (_, :likes, _) MATCH { ?s :age ?a }', /likes/, /./, SEED],
  ['crawl', 'from named :a select $x where graph :a { $x :age 31 }', /31/, ALONE, WEB],
])
  test(`${language}: ${source}`, () => {
    const found = explanation(language, source, options);
    assert.ok(Array.isArray(found), found);
    assert.match(found[0], phrase);
    assert.match(found[1], reason);
  });

test('λDL says that a query is empty', () => {
  assert.match(String(explanation('ldl', 'query Cat', ['--kb', 'kb.dl'])), /Cat/);
});

test('an answer with rows needs no reason', () => {
  for (const query of ['SELECT * { ?s foaf:age 36 }', 'SELECT (COUNT(*) AS ?n) { ?s :R1 ?o }'])
    assert.equal(explanation('sparql', query, DATA), '');
});

test('a sentence is shown as it was read, and its loose words are noted on a terminal', () => {
  const command = `squallc run --data ${ORCHESTRA} -e 'Who is known by soren aberg?'`;
  const { out, err } = folder.shell(`${command} --explain`);
  assert.match(out, /id\/a2>/);
  assert.match(err, /^squallc: note: read as: \S/m);
  assert.equal(folder.shell(command).err, '');
  assert.match(folder.shell(`script -qec "${command}" /dev/null`).out, /note:.*soren aberg/);
});

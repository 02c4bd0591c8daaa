// The files that tell SQUALL about a vocabulary: --schema, --lexicon and --prologue.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { assertDiagnostics, call, compile, scratchFolder } from '../lib/squallc.mjs';

const folder = scratchFolder();
const SCHEMA = ['--schema', 'tests/squall/cases/zoo-schema.ttl'];

function file(name, contents) {
  writeFileSync(join(folder, name), contents);
  return join(folder, name);
}

const WARNINGS = [
  [
    'Which «anmal-s» have a «wieght» greater than 9?',
    [/no class 'anmal'/, /did you mean 'animal'/],
    [/no property 'wieght'/, /did you mean 'weight'/],
  ],
  ['Leo is a «lino».', [/no class 'lino'/, /did you mean 'lion'/]],
  ['What is a «mte»+ of Leo?', [/no property 'mte'/, /did you mean 'mate'/]],
  ['Which «feed» has a name?', [/no class 'feed'/, /has a property of that name/]],
  ['Which lion has a weight «greater than» "x"?', [/weight \(xsd:integer\).*"x" \(xsd:string\)/]],
  ['Which lion has a born «greater than» 9?', [/born \(xsd:date\).*9 \(xsd:integer\)/]],
  ['Which lion has a home «less than» 9?', [/home \(resource\)/]],
  ['Which lion has a weight that «contains» "1"?', [/contains takes string, not the weight/]],
  ['Leo has weight «"x"».', [/range of 'weight' is xsd:integer/]],
  ['Which lion has a born later than 2016 and has a weight greater than 1.5?'],
  ['Which lion has a rdfs:label and has a <http://other.example/tag>?'],
];

for (const [marked, ...warnings] of WARNINGS)
  test(`--schema: ${marked}`, () =>
    assertDiagnostics(marked, SCHEMA, ...warnings.map((it) => ['warning', ...it])));

test('schemas add up', () => {
  const more = file(
    'more.ttl',
    '<http://example.org/cub> a <http://www.w3.org/2002/07/owl#ObjectProperty> .',
  );
  assertDiagnostics('Which lion has a cub?', [...SCHEMA, '--schema', more]);
});

const lexicon = (contents) => ['--wikidata', '--lexicon', file('lexicon.csv', contents)];

test('a lexicon resolves labels, and leaves the others to the query', () => {
  const options = lexicon('film\tQ1\ndirector\tP57\ndirector\tQ7\n');
  const sparql = compile('Which <film> has <director> <Nobody> and is a <director>?', ...options);
  assert.match(sparql, /wdt:P31 wd:Q1\b.*wdt:P57 \?nobody.*wdt:P31 wd:Q7/s);
  assert.deepEqual(sparql.match(/"[^"]*"@en/g), ['"Nobody"@en']);
});

test('a lexicon may be saved in many ways', () => {
  const utf16 = (text) => Buffer.from(`\uFEFF${text}`, 'utf16le');
  for (const contents of [
    'Salé, "Sand"\tQ2',
    'Q2\tSalé,_"Sand"\n',
    'label,item\r\n"Salé, ""Sand""",http://www.wikidata.org/entity/Q2\r\n\r\n',
    '# films\nwd:Q2; "Salé, ""Sand""";;\n',
    'My films\n\nitem,itemLabel,year\nQ2,"Salé, ""Sand""",1999\n',
    '?item\t?label\n<http://www.wikidata.org/entity/Q2>\t"Salé, \\"Sand\\""@en\ta film\n',
    'Salé, "Sand",Q2',
    utf16('Salé, "Sand"\tQ2\r\n'),
    'Sale\u0301, "Sand"\tQ2',
  ])
    assert.match(compile('Describe <Salé,_"Sand">.', ...lexicon(contents)), /DESCRIBE wd:Q2/);
});

test('a label of two items is refused, with both', () =>
  assertDiagnostics('Describe «<Twin>».', lexicon('Twin,Q8\nTwin,Q9\nTwin,Q8\n'), [
    'error',
    /both Q8 and Q9/,
    /<Q8:Twin>/,
  ]));

test('a prologue declares prefixes and a base', () => {
  const prologue = file('p.txt', 'BASE <http://zoo.example/>\n@prefix z: <terms#> .\n');
  const sparql = compile('What is the z:name of <Leo>?', '--prologue', prologue);
  assert.match(sparql, /PREFIX z: <http:\/\/zoo.example\/terms#>.*<http:\/\/zoo.example\/Leo>/s);
});

test('a fault in such a file is shown at its place', () => {
  for (const [option, contents, message] of [
    ['--schema', '<a:b> <a:b> <a:b> .\n<a:b> nope:c <a:b> .', /:2:\d+: error: .*'nope:'/],
    ['--schema', '<a:b> <a:b> .', /:1:\d+: error: this schema is not Turtle/],
    ['--lexicon', 'film,Q1\nsea\n', /:2:1: error: expected a label and an identifier/],
    ['--prologue', 'PREFIX z: <z:>\nLeo', /:2:1: error: expected PREFIX or BASE/],
  ]) {
    const { status, out, err } = call([option, file('bad.txt', contents), '-e', 'Who eat-s Meat?']);
    assert.deepEqual([status, out], [3, '']);
    assert.match(err, message);
  }
});

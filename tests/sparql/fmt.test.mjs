// `squallc fmt` lays a source out, changes no program, and leaves its own output as it is.
// FMT_FOLDER=PATH also formats every query and update under that folder, such as the W3C's suite.
import assert from 'node:assert/strict';
import { readFileSync, readdirSync } from 'node:fs';
import { extname, join } from 'node:path';
import { test } from 'node:test';
import { folderWith } from '../lib/folders.mjs';
import { blocksOf } from '../lib/pages.mjs';
import { Random } from '../lib/random.mjs';
import { ROOT, output } from '../lib/squallc.mjs';

const format = (input, language = 'sparql') => output(['fmt', '-x', language], { input });

const LAYOUTS = [
  [
    'sparql',
    `prefix wd: <urn:wd:> select ?a(count( * )as ?n)where{?a wdt:P31/wdt:P279* wd:Q5;:age ?v,[:p 1].
optional{?a :name "x"@en}filter(?v>-1&&!bound(?w)){?a :p 1}union{?a :p "2"^^xsd:int}}group by ?a limit 5`,
    `PREFIX wd: <urn:wd:>
SELECT ?a (COUNT(*) AS ?n)
WHERE {
  ?a wdt:P31/wdt:P279* wd:Q5 ;
    :age ?v, [ :p 1 ] .
  OPTIONAL { ?a :name "x"@en }
  FILTER (?v > -1 && !BOUND(?w))
  { ?a :p 1 }
  UNION
  { ?a :p "2"^^xsd:int }
}
GROUP BY ?a
LIMIT 5
`,
  ],
  [
    'sparql',
    `\n#title: A  \n\n\nSELECT *\nWHERE\n{\n\t?a :p ?b.   # why\n\n      # next\n?b :q [\n:r 1 ]\n  # last\n}\n\n# end`,
    `#title: A\n\n\nSELECT *\nWHERE {\n  ?a :p ?b . # why\n\n  # next\n  ?b :q [\n    :r 1 ]\n  # last\n}\n\n# end\n`,
  ],
  [
    'sparql',
    'clear graph :g;with :g delete{?a :p 1}insert{?a :p 2}where{values ?a{\n:x\n:y}};delete where{?a :q 1}',
    `CLEAR GRAPH :g ;
WITH :g
DELETE { ?a :p 1 }
INSERT { ?a :p 2 }
WHERE {
  VALUES ?a {
    :x
    :y
  }
} ;
DELETE WHERE { ?a :q 1 }
`,
  ],
  [
    'ldscript',
    '@import <absent.lds> select (us:f(1) as ?x){} function us:f(count){let(limit=count-1){if (limit>0){us:f(limit)}else{0};@(1 2)}}',
    `@import <absent.lds>
SELECT (us:f(1) AS ?x) {}
FUNCTION us:f(count) {
  LET (limit = count - 1) {
    IF (limit > 0) { us:f(limit) } ELSE { 0 };
    @(1 2)
  }
}
`,
  ],
  [
    'ldql',
    'base <urn:b> project ?a(\nfollow (+,:p,_)*\nmatch{?a :q ?b}\nand seed ?b(match{?b :r 1})\n)',
    `BASE <urn:b>
PROJECT ?a (
  FOLLOW (+, :p, _)*
  MATCH { ?a :q ?b }
  AND SEED ?b (MATCH { ?b :r 1 })
)
`,
  ],
];

for (const [language, source, expected] of LAYOUTS) {
  test(`layout: ${source.slice(0, 40)}`, () => {
    assert.equal(format(source, language), expected);
    assert.equal(format(expected, language), expected);
  });
}

test('files change in place, and keep their line ends; one with an error is untouched', () => {
  const files = {
    'a.rq': '\uFEFFask{}\r\n',
    'b.rq': 'ASK {}\n',
    'c.rq': 'ask {',
    'd.squall': 'Hi',
  };
  const folder = folderWith(files);
  const checked = folder.call('fmt', '--check', 'a.rq', 'b.rq');
  assert.deepEqual(checked, { status: 1, out: '', err: 'a.rq is not formatted\n' });
  assert.equal(folder.read('a.rq'), files['a.rq']);
  const { status, err } = folder.call('fmt', 'c.rq', 'a.rq');
  assert.equal(status, 1);
  assert.match(err, /^c\.rq:1:6: error: expected/);
  assert.deepEqual([folder.read('a.rq'), folder.read('c.rq')], ['\uFEFFASK {}\r\n', 'ask {']);
  assert.equal(folder.call('fmt', '--check', 'a.rq', 'b.rq').status, 0);
  assert.equal(folder.call('fmt', 'd.squall').status, 2);
  assert.equal(output(['fmt'], { input: 'ask{}' }), 'ASK {}\n');
});

// `sources` maps a file's name to its text. Those that translate must give the same logical form.
function assertFormats(sources) {
  const folder = folderWith(sources);
  const translate = (name) => {
    const { status, out } = folder.call('--emit', 'ir', '--after', 'parse', name);
    return status ? null : out;
  };
  const before = new Map(Object.keys(sources).map((name) => [name, translate(name)]));
  const names = [...before.keys()].filter((name) => before.get(name));
  assert.ok(names.length > before.size / 2);
  for (const words of [['fmt'], ['fmt', '--check']])
    assert.deepEqual(folder.call(...words, ...names), { status: 0, out: '', err: '' });
  const comments = (text) => text.match(/#\d+$/gm);
  for (const name of names) {
    assert.equal(translate(name), before.get(name), folder.read(name));
    assert.deepEqual(
      comments(folder.read(name)),
      comments(sources[name].replace(/[ \t\r]+$/gm, '')),
    );
  }
}

test("the manual's examples, also with line breaks and comments at random places", () => {
  const random = new Random(18);
  const extensions = { sparql: 'rq', ldscript: 'lds', ldql: 'ldql' };
  const scatter = (text) =>
    text.replace(/#.*|".*"|'.*'|<\S*>| /g, (it, at) =>
      it === ' ' ? random.pick([' ', ' ', ' ', '\n', '\n\n', ` #${at}\n`]) : it,
    );
  const sources = ['sparql', 'ldscript', 'ldql']
    .flatMap((page) => blocksOf(`${page}.md`, readFileSync(join(ROOT, `docs/${page}.md`), 'utf8')))
    .filter(({ words }) => words.length === 1 && extensions[words[0]])
    .flatMap(({ words, text }) => [text, scatter(text)].map((it) => [extensions[words[0]], it]));
  assertFormats(Object.fromEntries(sources.map(([kind, text], i) => [`${i}.${kind}`, text])));
});

test('a folder of queries', { skip: !process.env.FMT_FOLDER && 'FMT_FOLDER is not set' }, () => {
  const paths = readdirSync(process.env.FMT_FOLDER, { recursive: true });
  const sources = paths
    .filter((path) => ['.rq', '.ru'].includes(extname(path)))
    .map((path, i) => [`${i}.rq`, readFileSync(join(process.env.FMT_FOLDER, path), 'utf8')]);
  assertFormats(Object.fromEntries(sources));
});

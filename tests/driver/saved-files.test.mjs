// Every kind of file that the compiler reads, as Windows tools and word processors save it.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { gzipSync } from 'node:zlib';
import { folderWith } from '../lib/folders.mjs';
import { output, refusal } from '../lib/squallc.mjs';

const TURTLE = `@prefix : <http://example.org/> . # Zoë
:Café <http://www.w3.org/2000/01/rdf-schema#subClassOf> :Place .\n`;

// A file's text, and the arguments that read it where they are more than its name.
const PROGRAMS = {
  'a.squall': ['# Zoë\nWhich person has name "Zoë"?\n'],
  'a.rq': ['# Zoë\nASK {\n  ?s ?p "Zoë" }\n'],
  'a.lds': ['# Zoë\nSELECT (us:f(?x) AS ?y) { ?s ?p ?x }\nFUNCTION us:f(?x) { ?x = "Zoë" }\n'],
  'a.ldql': ['# Zoë\nFOLLOW (_, :p, "Zoë")\nMATCH { ?s ?p ?o }\n'],
  'a.crawl': ['# Zoë\nselect $x\nwhere $x :p "Zoë"\n'],
  'a.ldl': ['// Zoë\nlet x = "Zoë" in\nx\n'],
};
const FILES = {
  ...PROGRAMS,
  'lib.lds': [
    'FUNCTION us:f()\n{ "Zoë" }\n',
    '-xldscript',
    '-e@import <lib.lds> SELECT (us:f() AS ?y) {}',
  ],
  'kb.dl': ['// Zoë\nCafé <= Place\n', '-xldl', '--kb=kb.dl', '-equery Place'],
  'kb.ttl': [TURTLE, '-xldl', '--kb=kb.ttl', '-equery Place'],
  'schema.ttl': [TURTLE, '--schema=schema.ttl', '-eWhich Cafe is a Place?'],
  'squallc.conf': ['# Zoë\nprefix =http://example.org/Zoë/\n', '-eWhat p A?'],
};

function resultOf(name, content) {
  const args = FILES[name].slice(1);
  return folderWith({ [name]: content }).call(...(args.length ? args : [name]));
}

const utf16 = (text) => Buffer.from(text, 'utf16le');
const windows = (text) => `\uFEFF${text.replaceAll('\n', '\r\n')}`;

const HARMLESS = [
  windows,
  (text) => text.replaceAll('\n', '\r'),
  (text) => text.trim(),
  (text) => utf16(text),
  (text) => utf16(windows(text)),
  (text) => utf16(windows(text)).swap16(),
];

const REFUSED = [
  [(text) => Buffer.from(text, 'latin1'), /not UTF-8[^]*save the file as UTF-8/],
  [(text) => utf16(windows(text)).subarray(0, -1), /not UTF-16LE/],
  [(text) => `{\\rtf1\\ansi ${text}}`, /Rich Text Format[^]*plain text file/],
  [(text) => `PK\x03\x04\x14\0${text}`, /\.docx/],
  [(text) => Buffer.from(`\xD0\xCF\x11\xE0${text}`, 'latin1'), /\.doc file/],
  [(text) => `%PDF-1.7\n${text}`, /PDF/],
];

for (const [name, [text]] of Object.entries(FILES))
  test(`${name} gives the same result, or the cause`, () => {
    const expected = resultOf(name, text);
    assert.equal(expected.status, 0, expected.err);
    for (const save of HARMLESS) assert.deepEqual(resultOf(name, save(text)), expected);
    for (const [save, cause] of REFUSED) {
      const { out, err } = resultOf(name, save(text));
      assert.match(err, new RegExp(`^${name}:\\d+:\\d+: error: .*${cause.source}`));
      assert.equal(out, '');
    }
  });

test('no-break spaces, and the marks of joined files, are space', () => {
  for (const [name, [text]] of Object.entries(PROGRAMS))
    for (const saved of [text.replaceAll(' ', '\u00A0'), `\uFEFF\uFEFF${text}\x1A\uFEFF`])
      assert.deepEqual(resultOf(name, saved), resultOf(name, text));
});

test("a word processor's characters are named", () => {
  for (const [name, [text]] of Object.entries(PROGRAMS)) {
    const errorFor = (string) => resultOf(name, text.replace('"Zoë"', string)).err;
    for (const quoted of name === 'a.squall' ? ['«a»'] : ['“a”', '„a“', '«a»', '‘a’'])
      assert.match(errorFor(quoted), /straight quotes/);
    assert.match(errorFor('–1'), /'–'[^]*typographic dash/);
    assert.match(errorFor('\u00AD1'), /U\+00AD[^]*invisible/);
  }
  assert.match(refusal('select $x where :s :p $x regex($x, „a“)', '-xcrawl'), /straight quotes/);
});

test('a program is not unpacked', () => {
  assert.match(refusal(gzipSync('What p A?')), /compressed with gzip/);
});

test('a byte-order mark overrules --encoding', () => {
  const text = 'Ann has name "Zoë".';
  for (const input of [`\uFEFF${text}`, utf16(`\uFEFF${text}`)])
    assert.equal(output(['--encoding', 'windows-1252'], { input }), output(['-e', text]));
});

test('a long source is decoded whole', () => {
  const text = `ASK { ?s ?p "${'é€x'.repeat(5000)}" }`;
  const expected = output(['-xsparql', '-e', text]);
  assert.equal(output(['-xsparql'], { input: utf16(text) }), expected);
  const input = Buffer.from(text.replaceAll('€', '\x80'), 'latin1');
  assert.equal(output(['-xsparql', '--encoding=windows-1252'], { input }), expected);
});

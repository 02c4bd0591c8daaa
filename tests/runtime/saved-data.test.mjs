// RDF as Windows tools and word processors save it gives the same triples, or names the cause.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { after, test } from 'node:test';
import { folderWith } from '../lib/folders.mjs';
import { parseDump, reply, run, serve } from '../lib/servers.mjs';

const folder = folderWith();
let served;
const server = await serve(null, ({ url }, response) =>
  url === '/robots.txt' ? reply(response, 404) : reply(response, 200, ...served),
);
after(server.stop);

const crawl = (iri) => ['-x', 'crawl', '-e', `from named <${iri}>`];
const load = (iri) => ['-x', 'sparql', '-e', `LOAD <${iri}>`];

async function read(args) {
  const { out, err } = await run([...args, '--dump', '-']);
  return { values: parseDump(out).map(({ object }) => object.value), err };
}

// As --data, from a mirror, by LOAD, and from a server.
async function readEachWay(name, content) {
  folder.write(name, content);
  served = [content];
  const path = join(folder.path, name);
  const mirrored = ['--map', `http://e/=${folder.path}`, ...crawl(`http://e/${name}`)];
  return Promise.all([['--data', path], mirrored, load(server.url), crawl(server.url)].map(read));
}

async function assertValue(name, content, value) {
  for (const { values, err } of await readEachWay(name, content))
    assert.deepEqual(values, [value], `${name}: ${err}`);
}

async function assertRefusal(name, content, cause) {
  for (const { values, err } of await readEachWay(name, content)) {
    assert.deepEqual(values, []);
    assert.match(err, cause);
  }
}

const bytes = (text) => Buffer.from(text, 'latin1');
const utf16 = (text) => Buffer.from(`\uFEFF${text}`, 'utf16le');
const xml = (value, encoding = 'UTF-8') =>
  `<?xml version="1.0" encoding="${encoding}"?>\n<r:RDF xmlns:r="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
  <r:Description r:about="a:a"><r:value>${value}</r:value></r:Description></r:RDF>\n`;
const page = (value, head = '') =>
  `<html><head>${head}</head>\n<p about="a:a" property="a:b">${value}</p></html>\n`;

const VALUE = 'Zoë’s\nlines';
const DOCUMENTS = {
  'a.ttl': `# One.\n<a:a> <a:b> """${VALUE}""" .\n`,
  'a.trig': `<a:g> {\n<a:a> <a:b> """${VALUE}""" }\n`,
  'a.nt': `# One.\n<a:a> <a:b> ${JSON.stringify(VALUE)} .\n`,
  'a.nq': `# One.\n<a:a> <a:b> ${JSON.stringify(VALUE)} <a:g> .\n`,
  'a.rdf': xml(VALUE),
  'a.html': page(VALUE, '<meta charset="utf-8">'),
};

for (const [name, text] of Object.entries(DOCUMENTS))
  test(`line ends, byte-order marks and UTF-16 change nothing: ${name}`, async () => {
    const windows = text.replaceAll('\n', '\r\n');
    for (const content of [
      windows,
      `\uFEFF${windows}`,
      utf16(windows),
      text.replaceAll('\n', '\r'),
    ])
      await assertValue(name, content, VALUE);
  });

test('a CR in a long string stays where lines end in LF', () =>
  assertValue('a.ttl', '<a:a> <a:b> """a\r\nb\rc""" .\n', 'a\r\nb\rc'));

test('a legacy encoding is read as declared, and refused where the declaration is wrong', async () => {
  await assertValue('a.rdf', bytes(xml('\xEB\x92', 'windows-1252')), 'ë’');
  await assertValue('a.html', bytes(page('\xEB\x92')), 'ë’');
  await assertValue('a.html', bytes(page('\xEB\x92', '<meta charset=iso-8859-1>')), 'ë’');
  await assertValue('a.html', bytes(page('\xEB', '<meta charset=windows-1251>')), 'л');
  await assertValue('a.html', page('ë', '<meta charset=windows-1251>'), 'ë');
  await assertRefusal('a.nt', bytes('<a:a> <a:b> "\xEB" .'), /:1:14: error: .*not UTF-8/);
  await assertRefusal('a.rdf', bytes(xml('\xEB')), /:3:\d+: error: .*not proper UTF-8/);
  await assertRefusal('a.rdf', xml('ë', 'ISO-8859-1'), /declares .* ISO-8859-1, but .* UTF-8/);
  await assertRefusal(
    'a.html',
    bytes(page('\xEB', '<meta charset="utf-8">')),
    /:2:31: .*not UTF-8/,
  );
  served = [bytes(page('\xEB')), { 'Content-Type': 'text/html; charset=windows-1251' }];
  for (const args of [load(server.url), crawl(server.url)])
    assert.deepEqual((await read(args)).values, ['л']);
});

test('a stray byte elsewhere in a page does no harm', () =>
  assertValue('a.html', Buffer.concat([bytes('<!-- \xE9 -->'), Buffer.from(page('ë'))]), 'ë'));

test("a word processor's characters and formats are named", async () => {
  const good = '<a:a> <a:b> "x" .\n';
  for (const name of ['a.ttl', 'a.nq'])
    for (const [text, cause] of [
      ['<a:a> <a:b> “x” .\n', /typographic quote/],
      ['<a:a> <a:b> "x y” .\n', /typographic quote/],
      ['<a:a>\u00A0<a:b> "x" .\n', /no-break space/],
      ['<a:a> <a:b> –5 .\n', /typographic dash/],
      [`${good}\uFEFF${good}`, /byte-order mark/],
      [`${good}\x1A`, /invisible character/],
      [`{\\rtf1 ${good}}`, /word processor/],
      ['PK\x03\x04', /\.docx/],
    ])
      await assertRefusal(name, text, cause);
  await assertRefusal('a.rdf', xml('x').replace('"a:a"', '“a:a”'), /typographic quote/);
  await assertRefusal('a.rdf', xml('x').replace(' r:about', '\u00A0r:about'), /no-break space/);
});

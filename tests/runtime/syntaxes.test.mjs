// JSON-LD, pages and RDF/XML as files; compression, folders and URLs; and the readers' limits.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { test } from 'node:test';
import oxigraph from 'oxigraph';
import { JSON_LD, PAGES, RDF_XML, rdfXml } from '../lib/documents.mjs';
import { folderWith } from '../lib/folders.mjs';
import { answer, failure, parseDump, run } from '../lib/servers.mjs';
import { moved, page, site, status, turtle, typed } from '../lib/sites.mjs';

const PREFIXES = `PREFIX : <http://example.org/> PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>
  PREFIX rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#>`;
const TRIPLE = '<a:s> <a:p> "x" .\n';
const folder = folderWith();

// A crawl gives blank nodes IRIs.
const isBlank = ({ termType, value }) =>
  termType === 'BlankNode' || value.startsWith('urn:squallc:blank:');

// The sorted lines, with each blank node named after all that surrounds it.
function canonical(quads) {
  let names = new Map();
  const spell = (term) => (isBlank(term) ? `[${names.get(term.value) ?? ''}]` : `${term}`);
  const partsOf = (quad) => [quad.subject, quad.predicate, quad.object, quad.graph];
  const lines = (some) => some.map((quad) => partsOf(quad).map(spell).join(' ')).sort();
  const around = ({ value }) =>
    quads.filter((quad) => partsOf(quad).some((term) => term.value === value));
  const blanks = quads.flatMap(partsOf).filter(isBlank);
  for (let round = 0; round < 2; round++)
    names = new Map(blanks.map((blank) => [blank.value, lines(around(blank)).join('|')]));
  return lines(quads);
}

function read(name, content, ...more) {
  folder.write(name, content);
  return folder.call('run', '--data', name, '--dump', '-', ...more);
}

function assertRefusal(name, content, message) {
  const { status, out, err } = read(name, content);
  assert.deepEqual([status, out], [3, ''], `${name}: ${err}`);
  assert.match(err, message);
}

for (const [extension, rows] of Object.entries({ jsonld: JSON_LD, html: PAGES, rdf: RDF_XML }))
  for (const [title, text, expected] of rows)
    test(`${extension}: ${title}`, () => {
      folder.write(`${extension}/a/b?c.${extension}`, text);
      const { out, err } = folder.call(
        'run',
        '--map',
        `http://example.org/=${extension}`,
        '--dump',
        '-',
        '-x',
        'crawl',
        '-e',
        'from named <http://example.org/a/b?c>',
      );
      const merged = (quads) =>
        quads.map(({ subject, predicate, object }) => oxigraph.triple(subject, predicate, object));
      const wanted = oxigraph.parse(PREFIXES + expected, { format: 'application/trig' });
      assert.match(err, /, 0 lookups failed\n$/);
      assert.deepEqual(canonical(merged(parseDump(out))), canonical(merged(wanted)));
    });

test('the graphs of JSON-LD are kept', () => {
  const graph = { '@id': 'a:g', '@graph': { '@id': 'a:s', 'a:p': 'x' } };
  assert.equal(read('a.json', JSON.stringify(graph)).out, '<a:s> <a:p> "x" <a:g> .\n');
  assert.equal(read('a.json', JSON.stringify({ '@graph': [graph['@graph']] })).out, TRIPLE);
});

test("a fault in JSON-LD has its place and the specification's name", () => {
  for (const [text, message] of [
    [
      '{"@context": {\n  "a": "b:c", "b": "a:c"}}',
      /^a.jsonld:2:3: error: cyclic IRI mapping: .*'a'/,
    ],
    ['{"a:p": {\n "@id": 5}}', /^a.jsonld:2:2: error: invalid @id value/],
    [
      '{"@context": [{"@protected": true, "t": "a:a"}, {"t": "a:b"}]}',
      /protected term redefinition/,
    ],
    ['{"@context": {"t": {"@id": "a:a", "@context": {"@vocab": 1}}}}', /invalid scoped context/],
    ['{"@id": "a:s",\n"a:p": [1, 2,]}', /^a.jsonld:2:14: error: loading document failed/],
    ['{"@id": "a:s", "a:p": "x', /ends early/],
    ['{"@id": "a:s", "a:p": "\\ud83d"}', /half of a surrogate pair/],
    ['{"name": "x"}', /JSON, but not JSON-LD/],
  ])
    assertRefusal('a.jsonld', text, message);
  assertRefusal(
    'a.html',
    '<p>\n<script type="application/ld+json">\n{"@id" 1}</script>',
    /^a.html:3:8: error: invalid script element/,
  );
});

test('what gives no triple is a warning', () => {
  const { out, err } = read(
    'a.jsonld',
    '{"@id": "a:s", "a:p": ["x", {"@id": "a:b c"}],\n"name": 1}',
  );
  assert.equal(out, TRIPLE);
  assert.match(
    err,
    /^a.jsonld:2:1: warning: 'name' is a key that the context does not define.*; 1 more/,
  );
});

test('nesting and contexts have limits', () => {
  const range = (count, each) => Array.from({ length: count }, (_, i) => each(i));
  const using = (context) => JSON.stringify({ '@context': context, 'a:p': 1 });
  range(70, (i) => folder.write(`c${i}`, '{"@context": {}}'));
  folder.write('circle', '{"@context": "circle"}');
  const long = {
    p: `a:${'x'.repeat(300_000)}/`,
    ...Object.fromEntries(range(3000, (i) => [`t${i}`, `p:${i}`])),
  };
  for (const [name, text, message] of [
    ['a.jsonld', '{"a:p":'.repeat(100_000), /nested too deeply/],
    ['a.jsonld', using('circle'), /context overflow: .* circle/],
    ['a.jsonld', using(range(70, (i) => `c${i}`)), /context overflow: .* 64 remote contexts/],
    ['a.jsonld', using(range(2000, () => ({}))), /context overflow: more than 1024/],
    [
      'a.jsonld',
      using(Object.fromEntries(range(999, (i) => [`t${i}`, `t${i + 1}:x`]))),
      /context overflow: .* chain/,
    ],
    ['a.jsonld', using(long), /context overflow: .* too much/],
    ['a.html', '<div>x'.repeat(100_000), /nested too deeply/],
    ['a.html', `<p ${range(100_000, (i) => `a${i}`).join(' ')}>`, /thousands of attributes/],
    ['a.html', '<i property=a:p>'.repeat(900) + 'x'.repeat(200_000), /expands to too much/],
    ['a.rdf', rdfXml('<e:A><e:p>'.repeat(9000)), /depth/],
  ])
    assertRefusal(name, text, message);
});

test('invalid RDF/XML, and XML that is no RDF, are refused', () => {
  for (const [text, message] of [
    [rdfXml('\n<e:A>text</e:A>'), /^a.xml:2:1: error: 'A' holds text/],
    [rdfXml('<e:A><e:p><e:B/><e:C/></e:p></e:A>'), /only one node element/],
    [rdfXml('<e:A><e:p rdf:resource="a:a">x</e:p></e:A>'), /'resource' is an attribute that/],
    [rdfXml('<e:A rdf:about="a:a" rdf:nodeID="n"/>'), /names its node twice/],
    [rdfXml('<e:A rdf:ID="1"/>'), /not an XML name/],
    [rdfXml('<A/>'), /needs a namespace/],
    ['<?xml version="1.0"?><urlset xmlns="a:"><url/></urlset>', /XML, but not RDF\/XML/],
    [
      '<feed xmlns="a:" xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"/>',
      /XML, but not RDF\/XML/,
    ],
  ])
    assertRefusal('a.xml', text, message);
});

test('RDF 1.2 is refused by name', () => {
  const quoted = '<a:s> <a:p> <<( <a:a> <a:b> <a:c> )>> .\n';
  for (const name of ['a.ttl', 'a.trig', 'a.nt', 'a.nq'])
    for (const text of [quoted, '<a:s> <a:p> "x"@en--ltr .\n', `VERSION "1.2"\n${TRIPLE}`])
      assertRefusal(name, text, /^a.\w+:1:\d+: error: .* RDF 1\.2/);
  for (const text of [
    '<< <a:a> <a:b> <a:c> >> <a:p> 1 .',
    '<a:s> <a:p> 1 {| <a:q> 2 |} .',
    '<a:s> <a:p> 1 ~ <a:r> .',
    '@version "1.2" .',
  ])
    assertRefusal('a.ttl', text, /RDF 1\.2/);
  for (const property of [
    '<e:p rdf:parseType="Triple"><e:B/></e:p>',
    '<e:p rdf:annotation="a:r">x</e:p>',
  ])
    assertRefusal('a.rdf', rdfXml(`<e:A>${property}</e:A>`), /RDF 1\.2/);
});

test('labels that differ in case are different nodes, and text that looks like one stays', () => {
  const text = `PREFIX a_: <a:> # it's _:B1
    _:b1 <a:_:B1> "_:B1", '''"' _:B1''', "" . _:B1 a_:B1 _:BB1.
    _:b1 a_:_:B1 _:B1 .`;
  const expected = `_:x <a:_:B1> "_:B1", "\\"' _:B1", "", _:y . _:y <a:B1> _:z .`;
  assert.deepEqual(
    canonical(parseDump(read('a.ttl', text).out)),
    canonical(oxigraph.parse(expected, { format: 'ttl' })),
  );
});

test('bzip2, xz and zstd are read, also joined; and damage is refused', () => {
  const many = Array.from({ length: 9000 }, (_, i) => `<a:s> <a:p> "${i * 7919}" .\n`).join('');
  for (const [program, extension] of Object.entries({ bzip2: 'bz2', xz: 'xz', zstd: 'zst' })) {
    const pack = (input) => execFileSync(program, ['-1c'], { input });
    const joined = Buffer.concat([pack(many), pack(TRIPLE)]);
    assert.equal(parseDump(read(`a.nt.${extension}`, joined).out).length, 9001);
    assert.equal(read('unnamed', pack('{"@id": "a:s", "a:p": "x"}')).out, TRIPLE);
    assert.deepEqual(read('empty', pack('')), { status: 0, out: '', err: '' });
    assertRefusal('cut', joined.subarray(0, -5), /damaged, or cut short/);
    assertRefusal('cut', pack(TRIPLE).subarray(0, -5), /damaged, or cut short/);
    assertRefusal('spoilt', pack(many).fill(7, 500, 510), /error/);
  }
});

test('--data takes a folder, with its subfolders, and only their RDF', () => {
  const own = folderWith({
    'data/a.ttl': TRIPLE,
    'data/deep/b.jsonld': '{"@context": "../context.json", "@id": "a:t", "p": "y"}',
    'data/context.json': '{"@context": {"p": "a:p"}}',
    'data/README.md': 'no RDF',
    'data/.hidden/c.ttl': 'no RDF',
  });
  assert.equal(own.output('run', '--data', 'data/', '--dump', '-'), `${TRIPLE}<a:t> <a:p> "y" .\n`);
  own.write('data/deep/bad.nt', 'oops');
  assert.match(own.call('run', '--data', 'data', '--dump', '-').err, /^data\/deep\/bad.nt:1:/);
});

test('--data takes a URL, whose document must be whole and real', async (t) => {
  const { base } = await site(t, {
    moved: moved(302, 'json'),
    json: typed('application/json', '{"@id": "a:s", "p": "x"}', {
      Link: '<context>; rel="http://www.w3.org/ns/json-ld#context"',
    }),
    context: typed('application/ld+json', '{"@context": {"p": "a:p"}}'),
    page: page('<link rel=alternate type=text/turtle href=data>'),
    data: turtle(TRIPLE),
    part: status(206, { 'Content-Type': 'text/turtle' }, TRIPLE),
    check: status(202),
    'viewer.ttl': page('<meta property=og:title content=Viewer>'),
    locked: moved(302, 'login'),
    login: page('<meta property=og:title content=Welcome>', '<input type=password>'),
  });
  const load = (name) => ['--data', base + name, '--dump', '-'];
  for (const name of ['moved', 'page']) assert.equal(await answer(load(name)), TRIPLE);
  for (const [name, message] of Object.entries({
    part: /incomplete/,
    check: /202/,
    locked: /sign-in page/,
    'viewer.ttl': /in place of the data/,
    absent: /404/,
  }))
    assert.match(await failure(load(name)), message);
});

test('translating reads JSON-LD and its local contexts, and never the network', async (t) => {
  const server = await site(t, { context: typed('application/ld+json', '{"@context": {}}') });
  const schema = (context) =>
    JSON.stringify({
      '@context': context,
      '@id': 'http://example.org/age',
      range: 'http://www.w3.org/2001/XMLSchema#integer',
    });
  folder.write(
    'own.json',
    '{"@context": {"range": {"@id": "http://www.w3.org/2000/01/rdf-schema#range", "@type": "@id"}}}',
  );
  folder.write('local.jsonld', schema('own.json'));
  folder.write('remote.jsonld', schema(`${server.base}context`));
  assert.match(
    folder.output('--schema', 'local.jsonld', '--emit', 'types', '-e', 'What is the age of Ann?'),
    /xsd:integer/,
  );
  for (const option of ['--schema', '--kb', '--vocabulary']) {
    const { err } = await run([option, `${folder.path}/remote.jsonld`, '-e', 'Who know-s Ann?']);
    assert.match(err, /loading remote context failed: .* the network is not used here/);
  }
  assert.equal(server.requests.length, 0);
});

test('a dump has no relative IRI', () => {
  const { out, err } = folder.call(
    'run',
    '-x',
    'sparql',
    '-e',
    'INSERT DATA { GRAPH <g> { <a> <a:p> "x"^^<t> } }',
    '--dump',
    '-',
  );
  assert.match(err, /warning: the store has relative IRIs/);
  assert.equal(read('again.nq', out).out, out);
  assert.match(out, /^<file:\/\/\/.*\/a> /);
});

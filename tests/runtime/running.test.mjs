// `squallc run`: its command line, the data that it reads and the formats that it writes.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import {
  copyFileSync,
  mkdirSync,
  readFileSync,
  readdirSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import oxigraph from 'oxigraph';
import { PREFIXES, PROLOGUE, XSD, parseQuads, rowsOfQuads } from '../lib/answers.mjs';
import { parseDump } from '../lib/servers.mjs';
import { BUILD, ENVIRONMENT, ROOT, call, output, scratchFolder } from '../lib/squallc.mjs';

const cwd = scratchFolder();
const run = (...args) => output(['run', ...args], { cwd });
const sparql = (text) => ['-x', 'sparql', '-e', PROLOGUE + text];
const dump = (...args) => rowsOfQuads(parseDump(run(...args, '--dump', '-'))).sort();
const quads = (trig) => rowsOfQuads(parseQuads(trig)).sort();
const utf16 = (text) => Buffer.from(`\uFEFF${text}`, 'utf16le');

function file(name, content) {
  writeFileSync(join(cwd, name), content);
  return name;
}

function fails(status, message, ...args) {
  const result = call(['run', ...args], { cwd });
  assert.equal(result.status, status, result.err);
  assert.equal(result.out, '');
  assert.match(result.err, message);
}

const rdfXml = (body, prolog = '') =>
  `${prolog}<rdf:RDF xmlns:rdf="${PREFIXES.rdf}" xmlns:rdfs="${PREFIXES.rdfs}"\n xmlns="${PREFIXES['']}">\n${body}\n</rdf:RDF>`;
const TURTLE =
  '@prefix : <http://example.org/> .\n# A comment.\n:a :name "Zoë 😀"@en ; :knows [ :age 7 ] .\n';
const TRIPLES = oxigraph
  .parse(TURTLE, { format: 'text/turtle' })
  .map((quad) => `${quad} .\n`)
  .join('');
const XML =
  rdfXml(`<rdf:Description rdf:about="http://example.org/a"><name xml:lang="en">Zoë 😀</name>
  <knows rdf:parseType="Resource"><age rdf:datatype="${XSD}integer">7</age></knows></rdf:Description>`);

test('each syntax is read by its extension or its content, however it was saved', () => {
  const savings = [
    (text) => `\uFEFF${text.replaceAll('\n', '\r\n')}`,
    utf16,
    (text) => utf16(text).swap16(),
    gzipSync,
  ];
  for (const [extension, text] of Object.entries({
    ttl: TURTLE,
    trig: TURTLE,
    nt: TRIPLES,
    nq: TRIPLES,
    rdf: XML,
  }))
    for (const name of [
      file(`plain.${extension}`, text),
      ...savings.map((save, i) => file(`saved${i}`, save(text))),
    ])
      assert.deepEqual(dump('--data', name), quads(TURTLE), `${extension} ${name}`);
  assert.deepEqual(dump('--data', file('turtle.owl', TURTLE)), quads(TURTLE));
  assert.deepEqual(dump('--data', file('empty.ttl', '')), []);
  assert.equal(
    output(['run', '--data', '-', '--dump', '-'], { input: '<a:a> <a:b> <a:c> .' }),
    '<a:a> <a:b> <a:c> .\n',
  );
});

test('characters survive the seams of a long file', () => {
  const text = 'é😀a'.repeat(60_000);
  const line = `<a:a> <a:b> "${text}" .\n`;
  const halves = Buffer.concat([gzipSync(line.slice(0, 5)), gzipSync(line.slice(5))]);
  for (const content of [line, utf16(line), halves])
    assert.ok(run('--data', file('long', content), '--dump', '-') === line);
});

test('quads keep their graphs, and --graph names the default one', () => {
  const expected = quads('<a:h> { <a:a> <a:b> "x" } <a:g> { <a:a> <a:b> "y" }');
  for (const text of [
    '<a:a> <a:b> "x" . <a:g> { <a:a> <a:b> "y" }',
    '<a:a> <a:b> "x" .\n<a:a> <a:b> "y" <a:g> .\n',
  ])
    assert.deepEqual(dump('--graph', 'a:h', file('graphs', text)), expected);
});

test('relative IRIs resolve against the file, and blank nodes belong to their document', () => {
  const name = file('a #1.ttl', '_:x <#p> <../up> .');
  const base = pathToFileURL(join(cwd, name));
  const line = (label) => `_:${label} <${base}#p> <${new URL('../up', base)}> .`;
  assert.deepEqual(run('--data', name, '--data', name, '--dump', '-').trim().split('\n').sort(), [
    line('b0'),
    line('b1'),
  ]);
  const xml = rdfXml(
    '<rdf:Description rdf:nodeID="genid1"><p rdf:parseType="Resource"/></rdf:Description>',
  );
  assert.match(run('--data', file('ids.rdf', xml), '--dump', '-'), /^_:b0 \S+ _:b1 .\n$/);
});

test('a bad file is reported at its place, and nothing is added', () => {
  run('--store', 'kept.db', '--data', file('good.ttl', TURTLE));
  const good = '<a:a> <a:b> <a:c> .\n';
  const faults = [
    [
      'prefix.ttl',
      `${good}<a:é> no:b\n 1 .`,
      /^prefix.ttl:2:7: error: the prefix 'no:' is not declared/,
    ],
    ['late.nt', `${good.repeat(9000)}<a:a> <a:b> oops .\n`, /^late.nt:9001:1\d: error/],
    ['cut.ttl', `${good}<a:a> <a:b> "x`, /^cut.ttl:2:15: error: the data ends/],
    ['cut.nq', `${good}<a:a> <a:b> `, /^cut.nq:2:\d+: error/],
    ['stray.nq', `${good}oops\n${good}`, /^stray.nq:2:\d+: error/],
    ['return.ttl', `${good.replace('\n', '\r')}<a:a> <a:b> } .`, /^return.ttl:2:13: error/],
    [
      'latin.ttl',
      Buffer.from(`${good}<a:a> <a:b> "é" .`, 'latin1'),
      /^latin.ttl:2:14: error: .*not UTF-8/,
    ],
    ['half.ttl', `${good}<a:a> <a:b> "\\uD83D" .`, /^half.ttl:2:\d+: error/],
    [
      'deep.ttl',
      `<a:a> <a:b> ${'[ <a:b> '.repeat(200_000)}`,
      /^deep.ttl:1:\d+: error: .*too deeply/,
    ],
    ['lists.ttl', '('.repeat(200_000), /^lists.ttl:1:\d+: error: .*too deeply/],
    ['cut.nt.gz', gzipSync(good).subarray(0, -4), /^cut.nt.gz:2:1: error: .*cut short/],
    ['tags.rdf', rdfXml('<rdf:Description>\n<p></q></rdf:Description>'), /^tags.rdf:4:\d+: error/],
    ['cut.rdf', XML.slice(0, -10), /^cut.rdf:\d+:\d+: error/],
    ['space.rdf', rdfXml('<C rdf:about="a b"/>'), /^space.rdf:3:\d+: error: .*IRI/],
    ['page.ttl', '<!DOCTYPE html><p>Not found', /^page.ttl:1:1: error: this is HTML/],
    ['data.jsonld', '{ "id": "a:a" }', /this is JSON, but not JSON-LD/],
  ];
  for (const [name, content, message] of faults)
    fails(
      3,
      message,
      '--store',
      'kept.db',
      '--data',
      file('first.nt', good),
      '--data',
      file(name, content),
    );
  fails(3, /cannot read absent.ttl: No such file/, '--data', 'absent.ttl', '--dump', '-');
  fails(3, /has no file with an extension of RDF/, '--data', scratchFolder(), '--dump', '-');
  assert.deepEqual(dump('--store', 'kept.db'), quads(TURTLE));
});

test('RDF/XML has its own entities, and loads no others', () => {
  const secret = pathToFileURL(join(cwd, file('secret.txt', 'hidden')));
  const read = (entities, use) => {
    const xml = rdfXml(`<C rdf:about="a:a"><p>${use}</p></C>`, `<!DOCTYPE rdf:RDF [${entities}]>`);
    return call(['run', '--data', file('entities.rdf', xml), '--dump', '-'], { cwd });
  };
  assert.match(read('<!ENTITY e "own">', '&e;').out, /"own"/);
  assert.doesNotMatch(read(`<!ENTITY e SYSTEM "${secret}">`, '&e;').out, /hidden/);
  const declarations = pathToFileURL(join(cwd, file('secret.dtd', '<!ENTITY e "hidden">')));
  assert.doesNotMatch(read(`<!ENTITY % d SYSTEM "${declarations}"> %d;`, '&e;').out, /hidden/);
  const doubling = Array.from(
    { length: 40 },
    (_, i) => `<!ENTITY e${i + 1} "&e${i};&e${i};">`,
  ).join('');
  assert.equal(read(`<!ENTITY e0 "x">${doubling}`, '&e40;').status, 3);
});

const PAGE = `<!-- Not XML. --><!DOCTYPE html>
<html lang=en_GB prefix="ex: http://example.org/"><link rel=stylesheet href="a b.css">
<base href="http://example.org/dir/"><script>if (a < b && c) say("</p>")</script>
<div about="../a" typeof="ex:C Unknown"><p><span property=ex:name>Zoë&nbsp;<b>&amp; co</b></span><br>
<a property=ex:home rel=nofollow href="?x=1&y=2">home</a> <a rel=ex:knows href="no iri">?</a>
<time property=ex:born datetime=1990-01-02>then</time> <meta property=ex:note lang="" content="1 2"><section property=ex:at typeof="" vocab="http://example.org/"><i property=n datatype=xsd:integer>5</i>
</section><i rel=ex:other resource="_:bnode0"></i></div>`;

test('RDFa is read from HTML as people write it', () => {
  const expected =
    quads(`:a a :C ; :name "Zoë\u00A0& co"@en-gb ; :home <${PREFIXES['']}dir/?x=1&y=2> ;
    :born "1990-01-02"^^xsd:date ; :note "1 2" ; :at [ :n 5 ] ; :other [] .
    <${PREFIXES['']}dir/> <http://www.w3.org/ns/rdfa#usesVocabulary> : .`);
  const legacy = Buffer.from(PAGE.replace('<link', '<meta charset=iso-8859-1><link'), 'latin1');
  for (const content of [PAGE, utf16(PAGE), legacy, gzipSync(PAGE)])
    for (const name of ['page.html', 'page'])
      assert.deepEqual(dump('--data', file(name, content)), expected);
  fails(3, /holds no RDFa/, '--data', file('plain.html', '<p>Hello'), '--dump', '-');
  fails(3, /too deeply/, '--data', file('deep.html', '<div>'.repeat(50_000)), '--dump', '-');
});

const ROWS = sparql(`SELECT ?x ?y { VALUES (?n ?x ?y) {
  (1 :a "say \\"<hi>\\",\\r\\n\\t& go"@en) (2 UNDEF 12) (3 "日本" "2020-01-02"^^xsd:date) } } ORDER BY ?n`);

test('tsv, csv, json and xml are as the W3C defines them', () => {
  assert.equal(
    run(...ROWS),
    `?x\t?y\n<http://example.org/a>\t"say \\"<hi>\\",\\r\\n\\t& go"@en\n\t12\n"日本"\t"2020-01-02"^^<${XSD}date>\n`,
  );
  assert.equal(
    run(...ROWS, '--format', 'csv'),
    'x,y\r\nhttp://example.org/a,"say ""<hi>"",\r\n\t& go"\r\n,12\r\n日本,2020-01-02\r\n',
  );
  assert.deepEqual(
    JSON.parse(run(...ROWS, '--format', 'json')),
    JSON.parse(new oxigraph.Store().query(ROWS[3], { results_format: 'json' })),
  );
  const xml = run(...ROWS, '--format', 'xml');
  assert.match(
    xml,
    /<binding name="y"><literal xml:lang="en">say &quot;&lt;hi&gt;&quot;,&#13;\n\t&amp; go<\/literal>/,
  );
  assert.match(
    xml,
    /<result>\s*<binding name="y"><literal datatype="[^"]*#integer">12<[^]*<\/sparql>\n$/,
  );
  fails(3, /XML cannot hold/, ...sparql('SELECT ("\\u0001" AS ?x) {}'), '--format', 'xml');
});

test('booleans, and tables without rows', () => {
  const formats = ['table', 'tsv', 'csv', 'json'];
  const all = (query) => formats.map((format) => run(...sparql(query), '--format', format));
  assert.deepEqual(all('ASK {}'), [
    'true\n',
    'true\n',
    'true\r\n',
    '{"head": {}, "boolean": true}\n',
  ]);
  assert.match(run(...sparql('ASK { ?s ?p ?o }'), '--format', 'xml'), /<boolean>false<\/boolean>/);
  const empty = all('SELECT ?s { ?s ?p ?o }');
  assert.deepEqual(empty.slice(0, 3), ['s\n-\n(0 rows)\n', '?s\n', 's\r\n']);
  assert.deepEqual(JSON.parse(empty[3]).results.bindings, []);
});

test('a table lines up by display width, and escapes what could steer a terminal', () => {
  const query =
    'SELECT * { VALUES (?x ?n) { ("日本語" 5) ("e\\u0301" 120) ("\\u001B\\u009B" UNDEF) (:a 1) } } ORDER BY ?n';
  const lines = [
    'x               n',
    '--------------  ---',
    '"\\u001B\\u009B"',
    ':a                1',
    '"日本語"          5',
    '"e\u0301"             120',
    '(4 rows)',
    '',
  ];
  assert.equal(run(...sparql(query), '--format', 'table'), lines.join('\n'));
});

test('graphs read back as they were', () => {
  const args = [
    '--data',
    file('odd.ttl', `${TURTLE} :a a :C ; :n 1.5, "\\\\u0041\\n", <http://example.org/x.> .`),
    ...sparql('CONSTRUCT WHERE { ?s ?p ?o }'),
  ];
  const expected = quads(readFileSync(join(cwd, 'odd.ttl'), 'utf8'));
  for (const [name, format] of [
    ['turtle', 'text/turtle'],
    ['ntriples', 'application/n-triples'],
  ])
    assert.deepEqual(
      rowsOfQuads(oxigraph.parse(run(...args, '--format', name), { format })).sort(),
      expected,
    );
  assert.match(run(...args, '--format', 'turtle'), /^@prefix : <http:\/\/example.org\/> .\n\n/);
});

test('a terminal gets a table', () => {
  const command = `'${join(BUILD, 'squallc')}' run --data '${join(cwd, file('a.ttl', TURTLE))}' -e 'What is the name of <a>?'`;
  assert.match(
    spawnSync('script', ['-qec', command, '/dev/null'], { encoding: 'utf8' }).stdout,
    /^-+\r\n[^]*\(\d rows?\)/m,
  );
});

test('a terminal shows the progress of a slow load, and erases it', () => {
  // More than a pipe holds, so that the pause comes after the load has started.
  const triples = "yes '<a:a> <a:b> <a:c> .' | head -9999";
  const command = `(${triples}; sleep 1; ${triples}) | '${join(BUILD, 'squallc')}' run --data - --dump /dev/null`;
  const env = { ...ENVIRONMENT, TERM: 'xterm' };
  const { stdout } = spawnSync('script', ['-qec', command, '/dev/null'], { encoding: 'utf8', env });
  assert.match(stdout.replaceAll('\u001B[K', ''), /^\rloading <stdin>: \d+ triples[^]*\r$/);
});

test('an update changes a store only with --write', () => {
  fails(1, /^<text>:1:\d+: error: .*--write/, '--store', 'w.db', '-e', 'Leo is a lion.');
  assert.ok(!readdirSync(cwd).includes('w.db'));
  run('--store', 'w.db', '--write', '-e', 'Leo is a lion.');
  assert.deepEqual(dump('--store', 'w.db'), quads(':Leo a :lion .'));
  assert.match(call(['run', '-e', 'Leo is a lion.']).err, /warning: .*nothing keeps its effect/);
});

test('a question to a store that did not exist is warned of', () => {
  const ask = () => call(['run', '--store', 'typo.db', ...sparql('ASK {}')], { cwd }).err;
  assert.match(ask(), /warning: typo.db is a new store/);
  assert.equal(ask(), '');
});

test('a dump appears whole or not at all, and never over an input', () => {
  const before = readdirSync(cwd).length;
  fails(3, /absent/, '--data', 'absent.ttl', '--dump', file('old.nq', 'old'));
  assert.deepEqual(
    [readFileSync(join(cwd, 'old.nq'), 'utf8'), readdirSync(cwd).length],
    ['old', before + 1],
  );
  assert.equal(
    run('--data', file('in.ttl', TURTLE), '--dump', 'old.nq', ...sparql('ASK {}')),
    'true\n',
  );
  assert.deepEqual(dump('--data', 'old.nq'), quads(TURTLE));
  symlinkSync('in.ttl', join(cwd, 'link.ttl'));
  for (const option of ['--dump', '--store', '-o'])
    fails(2, /would overwrite/, '--data', 'in.ttl', option, 'link.ttl', ...sparql('ASK {}'));
  fails(3, /cannot write \/dev\/full/, '--data', 'in.ttl', '--dump', '/dev/full');
});

test('wrong usage', () => {
  const ask = sparql('ASK {}');
  fails(2, /--format takes table\|/, '--format', 'yaml', ...ask);
  fails(2, /gives a table or a boolean/, '--format', 'turtle', ...ask);
  fails(2, /gives a graph/, '--format', 'csv', ...sparql('DESCRIBE :a'));
  fails(2, /absolute IRI/, '--graph', 'in.ttl', ...ask);
  fails(2, /needs a FILE/, ...ask, '--graph', 'a:g');
  fails(2, /http:\/\//, '--endpoint', 'in.ttl', ...ask);
  fails(2, /--timeout takes/, '--timeout', 'soon', ...ask);
  fails(2, /--seed takes an absolute IRI/, '--seed', 'ann', ...ask);
  fails(2, /--map takes/, '--map', 'folder', ...ask);
  fails(2, /existing folder.*=absent/, '--map', 'a:b=absent', ...ask);
  fails(2, /--jobs takes/, '--jobs', '0', ...ask);
  fails(2, /--refresh takes an age/, '--refresh', '1 day', ...ask);
  fails(2, /--allow-host takes/, '--allow-host', 'a/b', ...ask);
  fails(2, /one program/, 'a.rq', 'b.rq');
  fails(2, /did you mean --data/, '--dta', 'in.ttl');
  fails(1, /^<text>:1:\d+: error/, '--data', 'absent.ttl', '-e', 'Which which?');
});

test('squallc finds the runtime where it is installed, and says when it cannot', () => {
  const prefix = scratchFolder();
  for (const folder of ['bin', 'libexec/squallc'])
    mkdirSync(join(prefix, folder), { recursive: true });
  copyFileSync(join(BUILD, 'squallc'), join(prefix, 'bin/squallc'));
  symlinkSync(join(prefix, 'bin/squallc'), join(prefix, 'link'));
  const ask = () =>
    spawnSync(join(prefix, 'link'), ['run', ...sparql('ASK {}')], { encoding: 'utf8' });
  assert.match(ask().stderr, /cannot start squallc-run/);
  symlinkSync(join(BUILD, 'squallc-run'), join(prefix, 'libexec/squallc/squallc-run'));
  assert.equal(ask().stdout, 'true\n');
});

test('a schema may be RDF/XML or gzipped, for every command', () => {
  const xml = rdfXml('<rdfs:Class rdf:about="http://example.org/person"/>');
  for (const schema of [
    file('schema.owl', xml),
    file('schema.gz', gzipSync(`${PROLOGUE} :person a rdfs:Class .`)),
  ])
    for (const command of [[], ['check'], ['run']]) {
      const { status, err } = call([...command, '--schema', schema], {
        cwd,
        input: 'What is a persn?',
      });
      assert.equal(status, 0, err);
      assert.match(err, /did you mean 'person'/);
    }
});

test('the manual has every option', () => {
  const manual = ['running', 'web', 'limits']
    .map((name) => readFileSync(join(ROOT, `docs/${name}.md`)))
    .join();
  const page = readFileSync(join(ROOT, 'man/squallc-run.1'), 'utf8');
  const shared = output(['--help']);
  for (const [option, name] of run('--help').matchAll(/--([a-z-]+)/g))
    assert.ok(
      shared.includes(option) || (manual.includes(option) && page.includes(`Fl -${name}`)),
      option,
    );
});

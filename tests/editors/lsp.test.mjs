// The language server, driven by a client of our own.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { readFileSync } from 'node:fs';
import { after, test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { Server, frame, positionOf, textIn } from '../lib/editor.mjs';
import { folderWith } from '../lib/folders.mjs';
import { ROOT } from '../lib/squallc.mjs';
import { Generator } from '../squall/reference/generator.mjs';

const SCHEMA = readFileSync(join(ROOT, 'tests/squall/cases/zoo-schema.ttl'), 'utf8');
const folder = folderWith({
  'zoo/squallc.conf': 'schema zoo.ttl\nkb zoo.dl\n',
  'zoo/zoo.ttl': SCHEMA,
  'zoo/zoo.dl': 'Cat ⊑ Beast\nBeast ⊑ ∃eats.Food\n',
});
const server = await Server.start();
after(() => server.stop());

// ‸ marks the cursor.
async function open(marked, name = 'zoo/a.squall') {
  const document = await server.open(join(folder.path, name), marked.replace('‸', ''));
  document.ask = (method) => document.at(marked.indexOf('‸'), method);
  return document;
}

const ask = async (method, marked, name) => (await open(marked, name)).ask(method);
const marksOf = ({ text, diagnostics }) => diagnostics.map(({ range }) => textIn(text, range));

test('diagnostics follow edits, in UTF-16 and with any line ends', async () => {
  for (const end of ['\n', '\r\n', '\r']) {
    const document = await open(`# é${end}Who has name "🦁🦁" and has a wieght?${end}`);
    assert.deepEqual(marksOf(document), ['wieght']);
    assert.match(document.diagnostics[0].message, /no property 'wieght'\nhelp: did you mean/);
    assert.equal(document.diagnostics[0].severity, 2);
    await document.edit(document.diagnostics[0].range, 'a:b');
    assert.deepEqual([marksOf(document), document.diagnostics[0].severity], [['a:b'], 1]);
    await document.edit(document.diagnostics[0].range, 'weight');
    assert.deepEqual(document.diagnostics, []);
  }
});

test('an unfinished sentence leaves the others their own diagnostics and SPARQL', async () => {
  for (const unfinished of ['Leo has a (mate', 'Leo has a (mate.', 'Leo has', 'PREFIX z']) {
    const document = await open(`${unfinished}\nEvery lino has a mate.\nLeo has ‸weight 3.\n`);
    const lines = document.diagnostics.map(({ range }) => range.start.line);
    assert.deepEqual(lines, [0, 1], unfinished);
    assert.match((await document.ask('squallc/preview')).text, /:Leo :weight 3/);
  }
});

test('sentences keep the prefixes, variables and nouns of those before them', async () => {
  const text = `PREFIX z: <urn:one#>
    There is a lion ?x. z:Leo has a mate. ?x has weight 1.
    @prefix z: <urn:two#> .
    There is a keeper. This keeper feed-s z:Leo.`;
  const document = await open(text);
  const preview = async (word) => (await document.at(text.indexOf(word), 'squallc/preview')).text;
  assert.deepEqual(document.diagnostics, []);
  assert.match(await preview('weight'), /urn:one#.*a :lion.*:weight 1/s);
  assert.match(await preview('feed'), /urn:two#.*a :keeper ;\s*:feed z:Leo/s);
  await document.replace(0, 'PREFIX z'.length, 'PREFIX y');
  assert.deepEqual(marksOf(document), ['z:Leo']);
});

test('a file of questions is said to need --lines, once', async () => {
  const { diagnostics } = await open('Who feed-s Leo?\nWho feed-s Nala?\nWho feed-s Tank?\n');
  assert.deepEqual(
    diagnostics.map((it) => it.severity),
    [3],
  );
  assert.match(diagnostics[0].message, /--lines/);
});

test('after any edits, the diagnostics are those of the text opened afresh', async () => {
  const generator = new Generator(5);
  const sentences = Array.from({ length: 12 }, () => `${generator.sentence()}.\n`);
  const document = await open(`PREFIX z: <urn:z>\n${sentences.join('')}`, 'edited.squall');
  const pieces = [
    '.',
    '\n',
    '(',
    '"',
    ' ?v0 ',
    ' this tree ',
    '🦁',
    'z:',
    'PREFIX z: ',
    '#',
    '',
    '\0',
  ];
  const methods = ['hover', 'completion', 'definition'].map((name) => `textDocument/${name}`);
  for (let round = 0; round < 60; round++) {
    const points = [...document.text.matchAll(/./gsu)].map((it) => it.index);
    const first = generator.below(points.length - 4);
    const start = points[first];
    await document.replace(start, points[first + generator.small()], generator.pick(pieces));
    await document.at(start, generator.pick([...methods, 'squallc/preview']));
    const fresh = await open(document.text, 'fresh.squall');
    assert.deepEqual(document.diagnostics, fresh.diagnostics);
    const [edited, opened] = await Promise.all([document, fresh].map(tokensOf));
    assert.deepEqual(edited, opened);
  }
});

const FIXES = [
  ['a.squall', 'Wich lion feed-s Leo?', 'which lion feed-s Leo?'],
  ['a.squall', 'Which anmal-s have a mate?', 'Which animal-s have a mate?'],
  ['a.squall', 'Who is-mte Leo?', 'Who is-mate Leo?'],
  ['a.squall', 'What is the rdfss:label of Leo?', 'What is the rdfs:label of Leo?'],
  ['a.rq', 'SELECT * WEHRE {}', 'SELECT * WHERE {}'],
  ['a.lds', 'SELECT (us:dobule(1) AS ?x) {} function us:double(?n) { 2 * ?n }', /us:double\(1/],
  ['a.ldql', 'PROJECT ?nmae (MATCH { ?x :name ?name })', /PROJECT \?name/],
  ['a.crawl', 'select $home where graph :g { :a :home $home } from named $hmoe', /named \$home/],
  ['a.ldl', 'query Baest', 'query Beast'],
];

for (const [name, text, fixed] of FIXES)
  test(`quick fix: ${text}`, async () => {
    const document = await open(text, `zoo/${name}`);
    const { range } = document.diagnostics[0];
    const [action] = await document.request('textDocument/codeAction', { range });
    const [edit] = action.edit.changes[document.uri];
    await document.edit(edit.range, edit.newText);
    (typeof fixed === 'string' ? assert.equal : assert.match)(document.text, fixed);
    assert.deepEqual(document.diagnostics, []);
  });

// Each has words that must be offered, and words that must not.
const COMPLETIONS = [
  ['a.squall', '‸', 'Which Every Give', 'of than lion'],
  ['a.squall', 'Leo has a mate. Wh‸', 'Which Who', 'of'],
  ['a.squall', 'Which li‸ has a mate?', 'lion thing', 'than of'],
  ['a.squall', 'Which lion has a ‸', 'weight greater year', 'lion has'],
  ['a.squall', 'Which lion has a weight greater ‸', 'than', 'is'],
  ['a.squall', 'Leo is a :‸', ':lion', 'lion'],
  ['a.squall', 'Which keeper ?k feed-s a lion whose mate is ?‸', '?k', 'of'],
  ['a.squall', 'Leo has (a.\nWhich lion has the 2nd ‸', 'highest to', 'weight'],
  ['a.squall', 'Leo has name "the ‸ lion". # a', '', 'the a'],
  ['a.squall', 'Which of of ‸', '', 'the lion'],
  ['a.rq', 'SELECT ?x { ?x ?y ?z } ORDER ‸', 'BY', 'LIMIT'],
  ['a.rq', 'PREFIX z: <http://example.org/> ASK { ?x z:w‸', 'z:weight ?x', 'FILTER'],
  ['a.ldql', 'SEED :a ( ‸', 'FOLLOW MATCH', ':lion'],
  ['a.ldql', 'MATCH { ?x :p ?y . OPT‸', 'OPTIONAL', 'FOLLOW'],
  ['a.crawl', 'from ‸', 'named', 'select'],
  ['a.ldl', 'query ∃ea‸', 'eats', 'let'],
  ['a.ldl', 'λ(x : Be‸', 'Beast string', 'let'],
];

for (const [name, marked, offered, absent] of COMPLETIONS)
  test(`completion: ${marked}`, async () => {
    const items = await ask('textDocument/completion', marked, `zoo/${name}`);
    const among = (words) =>
      words.split(' ').filter((word) => items.some((it) => it.label === word));
    assert.equal(among(offered).join(' '), offered);
    assert.deepEqual(among(absent), []);
    const typed = marked.match(/[\w:?]*(?=‸)/)[0];
    for (const { textEdit } of items) assert.equal(textIn(marked, textEdit.range), typed);
  });

test('hover shows the SPARQL of the sentence or step, and types', async () => {
  const hover = async (...args) => (await ask('textDocument/hover', ...args))?.contents.value;
  const sentence = await hover('Leo has a mate.\nWhich lion has ‸which weight?');
  assert.match(sentence, /\?weight: xsd:integer.*```sparql.*SELECT DISTINCT \?lion \?weight/s);
  assert.doesNotMatch(sentence, /mate/);
  const step = await hover('from named :g\nselect $x where graph :g { :a ‸:b $x }', 'a.crawl');
  assert.match(step, /GRAPH :g/);
  assert.doesNotMatch(step, /Look up/);
  const script = 'SELECT (‸us:f(?x) AS ?y) { ?x :p 1 } function us:f(?n) { STRLEN(STR(?n)) }';
  assert.match(await hover(script, 'a.rq'), /us:f: .*-> xsd:integer/);
  assert.match(await hover('‸query Cat', 'zoo/a.ldl'), /Cat list.*SELECT/s);
  assert.match(await hover('‸Leo has name "```".'), /````sparql/);
  assert.equal(await hover('Leo has a mate.  ‸  \n'), undefined);
});

// The place of the definition has ⁁ before it.
const DEFINITIONS = [
  ['a.squall', 'Which keeper ⁁?k feed-s a lion whose mate is ‸?k?'],
  ['a.squall', 'Which lion ⁁X has a mate whose mate is ‸X?'],
  ['a.squall', 'Which ⁁lion has a mate whose mate is this ‸lion?'],
  ['a.squall', 'Every lion ?x has a mate. Every keeper ⁁?x feed-s ‸?x.'],
  ['a.squall', 'PREFIX ⁁z: <urn:z>\nLeo has a mate.\nLeo has mate ‸z:Nala.'],
  ['a.lds', 'SELECT (us:‸f(?n) AS ?y) { ?n :p 1 } function ⁁us:f(?n) { ?n }'],
  ['a.lds', 'SELECT (us:f(?n) AS ?y) { ?n :p 1 } function us:f(⁁?n) { ‸?n }'],
  ['a.crawl', 'select ⁁$x where graph :g { :a :b $x } from named ‸$x'],
  ['a.ldl', 'let x = 1 in let ⁁x = 2 in ‸x'],
];

for (const [name, marked] of DEFINITIONS)
  test(`definition: ${marked}`, async () => {
    const found = await ask('textDocument/definition', marked.replace('⁁', ''), name);
    const plain = marked.replace('‸', '');
    assert.deepEqual(found.range.start, positionOf(plain, plain.indexOf('⁁')));
  });

test('a class or property is defined where the schema describes it', async () => {
  for (const [marked, line] of [
    ['Who ‸feed-s Leo?', ':feed a'],
    ['Which ‸lion has a mate?', ':lion rdfs'],
  ]) {
    const { uri, range } = await ask('textDocument/definition', marked);
    assert.equal(readFileSync(fileURLToPath(uri), 'utf8'), SCHEMA);
    assert.deepEqual(range.start, positionOf(SCHEMA, SCHEMA.indexOf(line) + 1));
  }
  assert.equal(await ask('textDocument/definition', 'Who feed-s ‸Leo?'), null);
});

async function tokensOf(document) {
  const { data } = await document.request('textDocument/semanticTokens/full');
  const { tokenTypes } = server.capabilities.semanticTokensProvider.legend;
  const lines = document.text.split('\n');
  const tokens = [];
  for (let [index, line, start] = [0, 0, 0]; index < data.length; index += 5) {
    const [lineStep, step, length, type] = data.slice(index, index + 4);
    [line, start] = [line + lineStep, lineStep ? step : start + step];
    tokens.push(`${lines[line].substr(start, length)}/${tokenTypes[type]}`);
  }
  return tokens.join(' ');
}

test('semantic tokens tell what a word is in its sentence, and outlast an error', async () => {
  assert.equal(
    await tokensOf(await open('BASE <a:> # 🦁\nWhich count ?𝑥 count-s """a\nb""", 1?', 'a.squall')),
    'BASE/keyword <a:>/enumMember # 🦁/comment Which/keyword count/class ?𝑥/variable ' +
      'count-s/property """a/string b"""/string ,/operator 1/number ?/operator',
  );
  assert.equal(
    await tokensOf(await open('select } ?x STR("a") limit', 'a.rq')),
    'select/keyword ?x/variable STR/function "a"/string limit/keyword',
  );
});

test('the preview marks the patterns that the phrase at the cursor made', async () => {
  for (const [marked, name, phrase, ...patterns] of [
    ['Which ‸lion has name "🦁"?', 'a.squall', 'lion', 'a :lion'],
    ['Who has name "🦁" and ‸feed-s Leo?', 'a.squall', 'feed-s', ':feed :Leo'],
    ['Who has a weight greater ‸than 3?', 'a.squall', 'greater than', 'FILTER (?weight > 3)'],
    ['Who ‸feed-s Leo or Nala?', 'a.squall', 'feed-s', '?thing :feed :Leo', '?thing :feed :Nala'],
    ['MATCH { ?s ‸:p ?o }', 'a.ldql', ':p', '?s :p ?o'],
  ]) {
    const preview = await ask('squallc/preview', marked, name);
    assert.equal(preview.text, folder.output('-x', name.slice(2), '-e', marked.replace('‸', '')));
    assert.equal(textIn(marked.replace('‸', ''), preview.phrase), phrase);
    assert.deepEqual(
      preview.patterns.map((range) => textIn(preview.text, range)),
      patterns,
    );
  }
  assert.match((await ask('squallc/preview', 'Which ‸')).error, /^expected/);
});

test('a change to the project, or to its schema, shows at the next save', async () => {
  folder.write('my project/squallc.conf', 'schema zoo.ttl\n');
  const document = await open('Which z:lion has a z:cub?', 'my project/a.squall');
  const messages = async (name, content) => {
    folder.write(`my project/${name}`, content);
    await document.send('textDocument/didSave', { textDocument: { uri: document.uri } });
    return document.diagnostics.map((it) => it.message).join('\n');
  };
  assert.match(document.diagnostics[0].message, /cannot be read/);
  assert.match(await messages('zoo.ttl', SCHEMA), /^the prefix 'z:' is not declared/);
  assert.match(await messages('squallc.conf', 'shcema zoo.ttl\n'), /squallc.conf:1:1: error/);
  const project = 'schema zoo.ttl\nprefix z=http://example.org/\n';
  assert.match(await messages('squallc.conf', project), /^the schema has no property/);
  assert.equal(await messages('zoo.ttl', `${SCHEMA}:cub a rdf:Property .`), '');
});

test('the command line has its say, and so has the client for a file without a name', async () => {
  const own = await Server.start(['--stdio', '--wikidata']);
  const question = await own.open('/untitled', 'Which <sea lion> has wdt:P1 1?');
  const query = await own.open('/query', 'ASK {}', 'sparql');
  assert.deepEqual([question.diagnostics, query.diagnostics], [[], []]);
  await own.stop();
});

test('a malformed message never ends the server', async () => {
  const document = await open('Who feed-s ‸Leo?');
  const textDocument = { uri: document.uri };
  const json = (message) => frame(JSON.stringify(message));
  for (const [bytes, code] of [
    [frame('{"id": 1'), -32700],
    [frame('[]'), -32600],
    [frame('['.repeat(100_000)), -32700],
    [Buffer.from(frame('"ab"').replace('ab', '\xFF\xFE'), 'latin1'), -32700],
    ['Content-Length: -1\r\n\r\n', -32700],
    ['Content-Length: 99999999999999999999\r\n\r\n', -32700],
    [`${'\0x'.repeat(100_000)}\r\n\r\n`, -32700],
    ['Content-Length: 2\r\n\r\n{"more": "than it said"}', -32700],
    [json({ id: 'a', method: 1 }), -32600],
    [json({ id: 'a', method: 'nonsense' }), -32601],
    [json({ id: 'a', method: 'initialize' }), -32600],
    [json({ id: 'a', method: 'textDocument/hover', params: 1 }), -32602],
  ]) {
    server.process.stdin.write(bytes);
    assert.equal((await server.next((message) => message.error)).error.code, code);
  }
  for (const odd of [null, 'x', [], {}, { line: -1, character: 1e15 }, { line: 1e15 }]) {
    server.notify('textDocument/didOpen', { textDocument: odd });
    server.notify('textDocument/didChange', {
      textDocument,
      contentChanges: [odd, { range: odd }],
    });
    await document.request('textDocument/completion', { position: odd });
    await document.request('textDocument/codeAction', { range: { start: odd, end: odd } });
  }
  assert.match((await document.ask('squallc/preview')).text, /:feed :Leo/);
});

test('half a surrogate pair, a byte-order mark or an empty text is a text like any other', async () => {
  assert.deepEqual(marksOf(await open('Leo has name "\\\\ud800\uD83E" and has a:b 1.')), ['a:b']);
  for (const text of ['', '\uFEFF', 'a\0b\0', '\n'])
    for (const name of ['a.squall', 'a.rq', 'a.lds', 'a.ldql', 'a.crawl', 'a.ldl']) {
      const document = await open(text, name);
      for (const method of ['textDocument/hover', 'textDocument/completion', 'squallc/preview'])
        await document.at(text.length, method);
    }
});

test('the server starts and ends as the protocol says', async () => {
  const own = new Server();
  await assert.rejects(own.request('shutdown'), { code: -32002 });
  own.process.stdin.end();
  assert.equal(await own.status, 1);
  assert.equal(folder.call('lsp', 'a.squall').status, 2);
});

test('a text too deep to translate is not too deep to look into', async () => {
  const document = await open(`Leo feed-s ‸?x ${'at hour 1 '.repeat(60_000)}.`);
  assert.match(document.diagnostics[0].message, /--max-nesting/);
  assert.equal(await document.ask('textDocument/definition'), null);
});

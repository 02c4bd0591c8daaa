// Parameters, JSON, generated C and Make's dependencies.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import oxigraph from 'oxigraph';
import { XSD, askOxigraph, parseQuads } from '../lib/answers.mjs';
import { folderWith } from '../lib/folders.mjs';
import { ROOT, SANITIZED, compile, output, refusal } from '../lib/squallc.mjs';

const LIBRARY = parseQuads(readFileSync(join(ROOT, 'examples/library.ttl'), 'utf8'));
const STRICT = '-Wall -Wextra -Wconversion -Wmissing-prototypes -Werror';
const CC = `cc -std=c99 ${STRICT} ${SANITIZED ? '-fsanitize=address,undefined' : ''}`;
const HOSTILE = '"} ; DROP ALL # \\u0022 \\\\U \\ \'{\n\r\t\x01 %s ??/ */ $x é𝄞';

const answers = (sparql) => askOxigraph(sparql, LIBRARY).sort();
const json = (source, ...args) => JSON.parse(compile(source, '--emit', 'json', ...args));

// Each has the variable ?v, and values for it.
const QUESTIONS = [
  ['Who know-s ?v ?', 'iri', ':Bob', ':Cleo'],
  ['Is ?v Ann?', 'iri', ':Ann', ':Bob'],
  ['Does ?v know at most 1 person?', 'iri', ':Ann', ':Cleo'],
  ['What is the year of ?v ?', 'iri', ':Tides', ':Rivers'],
  ['Ann ?v what?', 'iri', ':age', ':know'],
  ['Which person is ?v or know-s ?v ?', 'iri', ':Ann', ':Bob'],
  ['Which person whose age is less than ?v has the highest age?', 'integer', '40', '50'],
  ['Which person has name ?v ?', 'string', '"Ann"', '"Dev"'],
  ['?v has age 1.', 'iri', ':Ann', ':Eve'],
  ['Every person has ?v Dev and every thing that know-s Dev is a fan.', 'iri', ':know', ':like'],
];

test('a bound or a filled parameter means what its value would in its place', () => {
  for (const [source, type, ...values] of QUESTIONS) {
    const [{ template }] = json(source, '--param', `v:${type}`).steps;
    const results = values.map((value) => {
      const expected = answers(compile(source.replaceAll('?v', value)));
      const filled = template.map((piece) => (piece.name ? value : piece)).join('');
      assert.deepEqual(answers(compile(source, '--bind', `v=${value}`)), expected, source);
      assert.deepEqual(answers(filled), expected, filled);
      return expected;
    });
    assert.notDeepEqual(results[0], results[1], source);
  }
});

test('in SPARQL, a parameter reaches projections, groups, subqueries and data', () => {
  const options = ['-x', 'sparql', '-p', '=http://example.org/', '--bind', 'v=Bob'];
  for (const [source, same] of [
    ['SELECT ?v ?a { ?v :age ?a FILTER (BOUND(?v)) }', 'SELECT (:Bob AS ?v) (34 AS ?a) {}'],
    [
      'SELECT ?v (COUNT(*) AS ?n) { ?p :author ?v } GROUP BY ?v',
      'SELECT (:Bob AS ?v) (2 AS ?n) {}',
    ],
    ['SELECT ?v ?a { { SELECT ?v ?a { ?v :age ?a } } }', 'SELECT (:Bob AS ?v) (34 AS ?a) {}'],
    ['DELETE DATA { $v :age 34 }', 'DELETE DATA { :Bob :age 34 }'],
  ])
    assert.deepEqual(
      answers(compile(source, ...options)),
      answers(`PREFIX : <http://example.org/> ${same}`),
    );
  assert.match(refusal('ASK { BIND (1 AS ?v) }', ...options), /cannot be given a value/);
  assert.match(refusal('ASK { VALUES ?v { 1 } }', ...options), /cannot be given a value/);
  assert.match(refusal('ASK { ?v :a ?b MINUS { ?v :c ?d } }', ...options), /NOT EXISTS/);
});

test('the other languages take parameters, and none is evaluated early', () => {
  const script = 'SELECT (:f(?v) AS ?r) {} FUNCTION :f(?v) { IF(isIRI(?v), 0, STRLEN(?v)) }';
  const [{ template }] = json(script, '-x', 'ldscript', '--param', 'v:string').steps;
  assert.deepEqual(answers(template.map((it) => (it.name ? '"four"' : it)).join('')), ['4']);
  const links = 'PROJECT ?v ?o (SEED ?v (MATCH { ?v :p ?o }))';
  const { pure, columns, parameters } = json(links, '-x', 'ldql', '--param', 'v');
  assert.deepEqual([pure, columns.map((it) => it.name), parameters[0].type], [false, ['o'], 'iri']);
  assert.match(refusal(links, '-x', 'ldql', '--bind', 'v=1'), /must be an IRI/);
  const crawl = 'from named $v select $x where graph $v {$v :p $x} from named $x';
  assert.equal(compile(crawl, '-x', 'crawl', '--bind', 'v=:a').match(/:a\b/g).length, 3);
  assert.match(refusal(crawl, '-x', 'crawl', '--bind', 'x=:a'), /cannot be given a value/);
  const local = 'SELECT (let (?v = 1) { ?v } + ?v AS ?r) {}';
  assert.deepEqual(answers(compile(local, '-x', 'ldscript', '--bind', 'v=2')), ['3']);
});

test('a parameter that is unused, mistyped or without a value is refused', () => {
  const folder = folderWith({ a: 'Who know-s ?v ?', b: 'Who know-s Ann?' });
  assert.match(refusal('?v has no age.', '--bind', 'w=Ann'), /no variable for the parameter 'w'/);
  assert.equal(folder.call('a', 'b', '--param', 'v').status, 0);
  assert.match(folder.call('a', 'b', '--param', 'w').err, /no source has a variable .*'w'/);
  assert.match(refusal('Whom does ?v know?', '--param', 'v:date'), /must be an IRI/);
  assert.match(refusal('What has an age less than ?v ?', '--param', 'v'), /needs a type/);
  assert.match(refusal('Who know-s ?v ?', 'run', '--param', 'v'), /has no value/);
  for (const [args, message] of [
    [['--param', 'v:integer', '--bind', 'v="1"'], /takes xsd:integer, not xsd:string/],
    [['--bind', 'v=1 } DROP ALL'], /^--bind v:1:\d+: error/],
    [['--bind', 'v=?w'], /not one IRI or literal/],
    [['--bind', 'v=ex:a'], /ex/],
  ]) {
    const { status, out, err } = folder.call('a', ...args);
    assert.deepEqual([status, out], [1, '']);
    assert.match(err, message);
  }
});

test('JSON describes the program', () => {
  const source = 'How many person-s that ?who know-s have name ?name ?';
  const options = ['--param', 'name', '--param', 'who'];
  const { steps, sourceMap, ...rest } = json(source, ...options);
  assert.deepEqual(rest, {
    language: 'squall',
    kind: 'table',
    pure: true,
    columns: [{ name: 'count', type: 'xsd:integer' }],
    parameters: [
      { name: 'name', type: 'string' },
      { name: 'who', type: 'iri' },
    ],
    diagnostics: [],
  });
  assert.equal(steps[0].sparql, compile(source, ...options));
  assert.ok(sourceMap.length);
  assert.deepEqual(
    ['Does Ann know Bob?', 'Describe Ann.', ''].map((text) => json(text).kind),
    ['boolean', 'graph', 'update'],
  );
  assert.deepEqual(json('Waht know-s Ann').diagnostics[0].source, [1, 1, 1, 5]);
  const text = `Ann has note ${JSON.stringify(HOSTILE)}.`;
  assert.equal(json(text).steps[0].sparql, compile(text));
  assert.deepEqual(json('SELECT * { ?s ?p 1 }', '-x', 'sparql').columns, [
    { name: 's', type: 'resource' },
    { name: 'p', type: 'IRI' },
  ]);
});

test('the source map ties words to the SPARQL that they gave', () => {
  const source = `# ${'é'.repeat(300)}\nWhich café has name "𝄞" and\n  has a size greater than 40?`;
  const { steps, sourceMap } = json(source);
  const cut = (text, [line, column, lastLine, end]) =>
    line === lastLine ? [...text.split('\n')[line - 1]].slice(column - 1, end - 1).join('') : '…';
  const pairs = sourceMap.map(
    (it) => `${cut(source, it.source)} → ${cut(steps[0].sparql, it.sparql)}`,
  );
  for (const pair of ['café → :café', '"𝄞" → "𝄞"', '40 → 40', 'greater than → ?size > 40'])
    assert.ok(pairs.includes(pair), `${pair} is not in\n${pairs.join('\n')}`);
});

// Builds a program from the sources' C and a body for main.
function build(sources, options, body) {
  const folder = folderWith({
    ...sources,
    'main.c': `#include <errno.h>\n#include <math.h>\n#include <stdio.h>\n#include <stdlib.h>
      #include "made.h"
      static void show(char *text) {
        printf("%s\\f", text ? text : errno == EINVAL ? "EINVAL" : "other");
        free(text);
      }
      int main(int count, char **words) { (void)count, (void)words; ${body} }`,
  });
  folder.output('--emit', 'c', '-o', 'made.c', ...options, ...Object.keys(sources));
  folder.succeed(`${CC} -o main main.c made.c`);
  return folder;
}

const shown = (folder, value = '') =>
  folder.succeed('./main "$V"', { V: value }).split('\f').slice(0, -1);

function stored(update) {
  const store = new oxigraph.Store(LIBRARY);
  store.update(update);
  assert.equal(store.size, LIBRARY.length + 1);
  const [{ object }] = store.match(null, oxigraph.namedNode('http://example.org/note'));
  return [object.value, object.datatype?.value.replace(XSD, '')];
}

test('values from C come back from Oxigraph unchanged, and bad ones are refused', () => {
  const types = ['string', 'iri', 'integer', 'double', 'boolean', 'date'];
  const bad = ['NULL', '"\\xff"', '"\\xc0\\xa2"', '"\\xed\\xa0\\x80"', '"\\xe2\\x82"'];
  const calls = [
    ['string_request(words[1])', HOSTILE, 'string'],
    ['string_request("")', '', 'string'],
    ['fixed_request()', HOSTILE, 'string'],
    ['iri_request("urn:é#a?b")', 'urn:é#a?b', undefined],
    ['integer_request(-9007199254740993)', '-9007199254740993', 'integer'],
    ['double_request(-0.1)', '-0.1', 'double'],
    ['double_request(INFINITY)', 'INF', 'double'],
    ['double_request(NAN)', 'NaN', 'double'],
    ['boolean_request(true)', 'true', 'boolean'],
    ['date_request("2010-01-01")', '2010-01-01', 'date'],
    ['date_request(words[1])', HOSTILE, 'date'],
    ...bad.map((text) => [`string_request(${text})`]),
    ...['NULL', '""', '"a/b:c"', '"urn:a> } #"', '"urn:\\\\u003E"'].map((it) => [
      `iri_request(${it})`,
    ]),
  ];
  const sources = Object.fromEntries(types.map((it) => [`${it}.squall`, `Ann has note ?${it}.`]));
  const folder = build(
    { ...sources, 'fixed.squall': `Ann has note ${JSON.stringify(HOSTILE)}.` },
    types.flatMap((type) => ['--param', `${type}:${type}`]),
    calls.map(([code]) => `show(${code});`).join('\n'),
  );
  const requests = shown(folder, HOSTILE);
  for (const [index, [code, ...expected]] of calls.entries())
    if (expected.length) assert.deepEqual(stored(requests[index]), expected, code);
    else assert.equal(requests[index], 'EINVAL', code);
  // An engine that expands escapes before it parses must find the same value.
  const expand = (_, digits) => String.fromCharCode(parseInt(digits, 16));
  assert.equal(stored(requests[0].replace(/\\u([0-9A-F]{4})/g, expand))[0], HOSTILE);
});

test('C names come from the file, the columns and the parameters, whatever they are', () => {
  const folder = build(
    { '2 my-query.rq': 'SELECT ?int ?é { ?int ?errno ?é }' },
    ['--param', 'errno'],
    `printf("%s %d\\f", x2_my_query_columns[x2_my_query_column_int], x2_my_query_width);
     show(x2_my_query_request("http://example.org/email"));`,
  );
  const [columns, request] = shown(folder);
  assert.equal(columns, 'int 2');
  assert.match(answers(request).join(), /^<.*Bob> "bob@/);
  assert.match(output(['--emit', 'c', '--name', 'mine', '-e', '']), /char \*mine_request\(void\)/);
  folder.write('2_my_query.squall', '');
  assert.match(
    folder.call('--emit', 'c', '2 my-query.rq', '2_my_query.squall').err,
    /would both be/,
  );
});

test('the same input gives the same bytes, wherever it is', () => {
  const files = { 'q.squall': 'Who know-s ?v ?', 'squallc.conf': 'prefix =http://a/' };
  for (const kind of ['c', 'json']) {
    const [here, there] = [folderWith(files), folderWith(files)];
    const options = ['--emit', kind, '--param', 'v'];
    assert.equal(
      here.output('q.squall', ...options),
      output([join(there.path, 'q.squall'), ...options]),
    );
  }
});

test('-MD makes Make follow every file that was read', () => {
  const inputs = {
    'a $b#.squall': 'Who know-s Ann?',
    'squallc.conf': 'prologue names.rq',
    'names.rq': 'PREFIX a: <http://a/>',
    'schema.rdf':
      '<?xml version="1.0"?><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"/>',
  };
  const Makefile = 'out.rq:\n\tsquallc -MD -o $@ --schema schema.rdf a*.squall\n-include out.d\n';
  const folder = folderWith({ ...inputs, Makefile });
  folder.succeed('make');
  for (const FILE of Object.keys(inputs)) {
    folder.succeed('touch -d yesterday *; make -q; touch "$FILE"', { FILE });
    assert.equal(folder.shell('make -q').status, 1, FILE);
  }
  folder.succeed('rm squallc.conf names.rq; make');
  folder.output('-e', '', '--emit', 'c', '-o', 'x.c', '-MF', 'rules');
  assert.equal(folder.read('rules'), 'x.c x.h:\n');
});

// What the compiler says of crawl scripts: their types, their plans, and their faults.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { PROLOGUE } from '../lib/answers.mjs';
import { call, compile, output, refusal, scratchFolder } from '../lib/squallc.mjs';

const folder = scratchFolder();
function save(name, turtle) {
  writeFileSync(join(folder, name), PROLOGUE + turtle);
  return join(folder, name);
}

const SCHEMA = save(
  'schema.ttl',
  `rdfs:label rdfs:range rdf:langString . :count rdfs:range xsd:nonNegativeInteger .
   :height rdfs:range xsd:double . :home a owl:ObjectProperty . :site rdfs:range xsd:anyURI .
   :about rdfs:range rdfs:Resource . :day rdfs:range xsd:date . :note a owl:DatatypeProperty .`,
);
const CRAWL = ['-x', 'crawl', '--schema', SCHEMA];
const typesOf = (script, ...options) =>
  compile(script, ...CRAWL, '--emit', 'types', ...options)
    .trim()
    .replaceAll('xsd:', '')
    .replaceAll('\n', ', ');

const TYPES = [
  ['select $x where graph :g {:s rdfs:label $x}', '$x: string'],
  ['select $x, $y where graph :g {:s :count $x; :height $y}', '$x: integer, $y: decimal'],
  ['select $x where graph :g {:s :count $x; :height $x}', '$x: integer'],
  ['select $x $y where graph :g {:s :site $x. :s :about $y}', '$x: anyURI, $y: anyURI'],
  ['select $x where graph :g {:s :note $x}', '$x: rdfs:Literal'],
  ['select $x where graph :g {:s :note $x} $x > 1', '$x: decimal'],
  ['select $x where graph :g {:s :p $x}', '$x: any'],
  ['select $x where graph :g {:s :p $x} $x + 1 = 2', '$x: decimal, :p: range(decimal)'],
  ['select $x:xsd:integer where graph :g {:s :p $x}', '$x: integer, :p: range(integer)'],
  ['where graph :g {:s :p 1, 2.5; :q 1}', ':p: range(decimal), :q: range(integer)'],
  ['select $x where graph :g {:s :p $x} year($x) = 1', '$x: dateTime, :p: range(dateTime)'],
  ['select $x where graph :g {:s :day $x} year($x) = 1 $x < 2020-01-01', '$x: date'],
  ['select $x where graph :g {:s :p $x} $x < now', '$x: dateTime, :p: range(dateTime)'],
  ['select $n where graph :g {:s :height $n} substr("ab", $n + 1) = "b"', '$n: integer'],
  ['select $x where graph :g {:s :note $x} if(true, $x, "") = "a"', '$x: string'],
  ['select $p where graph :g {:s $p 5}', '$p: range(integer)'],
  ['select $p, $x where graph :g {:s $p $x} regex($x, a)', '$p: range(string), $x: string'],
  [
    'select $p: range(xsd:decimal), $x where graph :g {:s $p $x}',
    '$p: range(decimal), $x: decimal',
  ],
  ['select $x where $x = :a select $x where $x = 1', '$x: anyURI, $x: decimal'],
  // A constraint reaches back along any chain.
  [
    'select $a, $b, $c where graph :g {:s :p $a; :q $b. :t :q $c} $a = $b from named $c',
    '$a: anyURI, $b: anyURI, $c: anyURI, :p: range(anyURI), :q: range(anyURI)',
  ],
  // As in section 6: a triple outside any graph, with a variable of its own.
  ['select $x where $y :p $x . regex ($x, ^z)', '$x: string, $y: anyURI, :p: range(string)'],
];

for (const [script, types] of TYPES) test(script, () => assert.equal(typesOf(script), types));

const LABEL = 'select $x where graph :g {:s rdfs:label $x}';

// The bar marks the place of the first error.
const FAULTS = [
  [`${LABEL} from named |$x`, /\$x is xsd:string, but .* must be xsd:anyURI/],
  [`${LABEL} abs(|$x) > 1`, /\$x is xsd:string, but ABS takes xsd:decimal/],
  [`${LABEL} $x = |5`, /5 is xsd:integer, but it is compared with xsd:string/],
  ['select $n where graph :g {:s :count $n} $n < |"5"', /compared with xsd:integer/],
  [`${LABEL} |strlen($x)`, /xsd:integer, but a filter must be xsd:boolean/],
  [`${LABEL} graph |$x {:s :p :o}`, /xsd:string, but a graph's name must be xsd:anyURI/],
  [`${LABEL} graph :g {:s |$x :o}`, /xsd:string, but a subject or property must be/],
  [`${LABEL} haversine(1, 2, |$x, 4) < 1`, /haversine takes xsd:decimal/],
  [`${LABEL} |haversine(1, 2) < 1`, /haversine takes 4 arguments, not 2/],
  ['where graph :g {:s :count |1.5}', /1.5 is xsd:decimal, but the range of :count is xsd:integer/],
  ['select $x: xsd:decimal where graph :g {:s :count |$x}', /xsd:decimal, but .* xsd:integer/],
  ['where graph :g {:s :p 1 :t :p |:o}', /:o is xsd:anyURI, but the range of :p is xsd:integer/],
  ['select $p: xsd:anyURI where graph :g {:s |$p :o}', /xsd:anyURI, but a property must be range/],
  ['select $p: range(xsd:string) where graph :g {:s $p |1}', /the range of \$p is xsd:string/],
  ['select $x where graph :g {:s :count $x} langMatches(|$x, en)', /xsd:integer, but .*string/],
  ['from named |"http://example.org/"', /is xsd:string, but/],
  ['select $x: |:Person', /:Person is not a type/],
  ['select $name where graph :g {:s :p |$nane}', /no 'select' binds \$nane[^]*did you mean \$name/],
  ['{ select $x where $x = :a } from named |$x', /no 'select' binds \$x/],
  ['select $x from named |$x', /nothing has given \$x a value/],
  ['select $x { where $x = :a } from named |$x', /nothing has given \$x a value/],
  ['select $x where |$x > 1', /nothing has given \$x a value/],
  ['select $x where graph :g {:s :p $x} union true from named |$x', /only some branches/],
  ['select $x where {graph :g {:s :p $x}} union {true} |$x > 1', /only some branches/],
  [`${LABEL} regex($x, |*a)`, /'\*a' is not a regular expression/],
  [`${LABEL} regex($x, a,|b)`, /flags[^]*comma in quotes/],
  [`${LABEL} langMatches($x, |*-CH)`, /not a language range/],
  ['where now < |2013-02-30T00:00:00Z', /no such time/],
  ['where |:f(1)', /no function :f/],
  ['where |count(1) > 1', /no aggregates/],
  ['where |exists {haversine(1, 2, 3, 4) < 5}', /haversine and exists/],
  ['where graph :g {|[] :p :o}', /no blank nodes/],
  ['|form named :a', /did you mean 'from'/],
  ['from |:a', /expected 'named', but found ':a'/],
  ['from named |ex:a', /prefix 'ex:' is not declared/],
  ['{ from named :a|', /the '\{' on line 1 is not closed/],
];

for (const [marked, message] of FAULTS)
  test(`refuses ${marked}`, () => {
    const err = refusal(marked.replace('|', ''), ...CRAWL);
    assert.ok(err.startsWith(`<stdin>:1:${marked.indexOf('|') + 1}: error: `), err);
    assert.match(err, message);
  });

test('a type error shows both places, and all errors come in one go', () => {
  const err = refusal(`${LABEL}\nfrom named $x\nfrom named 5`, ...CRAWL);
  assert.deepEqual(err.match(/^<stdin>:\S+ \w+/gm), [
    '<stdin>:2:12: error',
    '<stdin>:1:27: note',
    '<stdin>:3:12: error',
  ]);
});

test('bare and quoted forms give one plan', () => {
  const same = (bare, quoted) =>
    assert.equal(compile(`${LABEL} ${bare}`, ...CRAWL), compile(`${LABEL} ${quoted}`, ...CRAWL));
  same('regex($x, ^a b{1,2}(c|d,)[),]\\)$ , i)', 'regex($x, "^a b{1,2}(c|d,)[),]\\\\)$", "i")');
  same('regex($x, #"\\d)', 'FILTER regex(?x, "#\\"\\\\d")');
  same('langMatches($x, en-GB-*)', 'langMatches(lang($x), "en-GB")');
  same('now > 2013-06-06T13:00:00+01:00', 'NOW() > "2013-06-06T13:00:00+01:00"^^xsd:dateTime');
  same('strlen($x)-1>0', 'strlen($x) - 1 > 0');
});

test('a script is no SPARQL request, and it writes', () => {
  assert.match(refusal('from named :a', ...CRAWL, '--emit', 'sparql'), /needs the runtime/);
  assert.match(refusal('from named :a', ...CRAWL, '--no-update'), /--no-update/);
});

test('a long script is not a deep one', () => {
  const many = (make) => Array.from({ length: 10_000 }, (_, i) => make(i)).join('\n');
  const steps = many((i) => `select $x${i} where graph :g {:s :p $x${i}} from named $x${i}`);
  assert.match(compile(steps, ...CRAWL), /^20000\. Look up \$x9999/m);
  const conjuncts = many((i) => `graph :g {$x${i} :p $x${i + 1}} $x${i} != :a`);
  assert.match(
    compile(`select $x10000 ${many((i) => `$x${i}`)} where ${conjuncts}`, ...CRAWL),
    /LIMIT 1/,
  );
  for (const deep of [
    '{'.repeat(300),
    `where ${'!'.repeat(100_000)}true`,
    `where 1${' + 1'.repeat(100_000)} = 1`,
    'do select $x where $x = 1 '.repeat(300),
  ])
    assert.match(refusal(deep, ...CRAWL), /--max-nesting/);
});

const rangesIn = (turtle) => turtle.split('\n').filter((line) => line && !line.startsWith('@'));

test('squallc schema gives the least range, which --schema reads', () => {
  const data = save(
    'data.trig',
    `:a :lat 77; :size 1, "2"^^xsd:byte; :name "a", "b"@en; :link :b, []; :year "2001"^^xsd:gYear .
     :g { :b :lat 5.1e1 . :when rdfs:range xsd:dateTime }`,
  );
  const schema = join(folder, 'inferred.ttl');
  const { out, err } = call(['schema', data]);
  assert.equal(err, '');
  assert.deepEqual(rangesIn(out), [
    ':lat rdfs:range xsd:decimal .',
    ':link a owl:ObjectProperty .',
    ':name rdfs:range xsd:string .',
    ':size rdfs:range xsd:integer .',
    ':when rdfs:range xsd:dateTime .',
    ':year rdfs:range xsd:gYear .',
    'rdfs:range a owl:ObjectProperty .',
  ]);
  output(['schema', data, '-o', schema]);
  const script = 'select $a $b $c where graph :g {:s :lat $a; :link $b; :when $c}';
  assert.equal(typesOf(script, '--schema', schema), '$a: decimal, $b: anyURI, $c: dateTime');
});

test('squallc schema settles a conflict by declaration, or else by count', () => {
  const input = `${PROLOGUE}:a :p :x, :y, :z, 1, "x"^^xsd:integer; :q 1, 2.5, "a", "b", "c" .
    :q rdfs:range xsd:integer, xsd:string .`;
  const { status, out, err } = call(['schema', '-'], { input });
  assert.equal(status, 0);
  assert.match(out, /^:p a owl:ObjectProperty \.[^]*^:q rdfs:range xsd:decimal \./m);
  assert.match(err, /:p conflict: 3 xsd:anyURI, 1 malformed, 1 xsd:integer; .* excludes 2/);
  assert.match(err, /:q conflict: 3 xsd:string, .* xsd:decimal excludes 3/);
  assert.match(err, /has the range xsd:integer already, so not xsd:string/);
});

test('squallc schema prints nothing of data that it cannot read', () => {
  const broken = call(['schema', SCHEMA, save('broken.ttl', ':a :b')]);
  assert.deepEqual([broken.status, broken.out], [3, '']);
  assert.match(broken.err, /broken.ttl:\d+:\d+: error/);
  assert.equal(call(['schema']).status, 2);
});

test('a variable may be given from outside, and its value is typed', () => {
  const script = 'select $x where graph $a {$a :count $x} $x > $least from named $a';
  const given = ['--bind', 'a=<http://example.org/g>', '--bind', 'least=3'];
  assert.match(compile(script, ...CRAWL, ...given), /GRAPH :g \{ :g :count \?x \}[^]*\?x > 3/);
  assert.match(compile(script, ...CRAWL, '--param', 'a', '--param', 'least'), /Look up \$a\./);
  const wrong = refusal(script, ...CRAWL, '--param', 'a', '--bind', 'least="3"');
  assert.match(wrong, /\$least is xsd:string, but it is compared with xsd:integer/);
});

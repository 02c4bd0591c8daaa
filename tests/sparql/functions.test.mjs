// SPARQL's functions, operators, casts, orders and aggregates, as `squallc run` computes them.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import oxigraph from 'oxigraph';
import { call, output } from '../lib/squallc.mjs';

const XSD = 'http://www.w3.org/2001/XMLSchema#';
const PREFIX = `PREFIX xsd: <${XSD}>\n`;
const RUN = ['run', '-x', 'sparql', '--format', 'json'];
const words = (text) => text.trim().split(/\s+/);

// A term in short: "1.5 decimal", "chat @fr", "<urn:a>", or "error" for none.
function show(term) {
  if (!term) return 'error';
  if (term.type !== 'literal') return term.type === 'uri' ? `<${term.value}>` : `_:${term.value}`;
  if (term['xml:lang']) return `${term.value} @${term['xml:lang']}`;
  return `${term.value} ${(term.datatype ?? 'string').replace(XSD, '')}`;
}

const ours = (query) => output(RUN, { input: PREFIX + query });
const theirs = (query) => new oxigraph.Store().query(PREFIX + query, { results_format: 'json' });
const rowsOf = (engine, query) => JSON.parse(engine(query)).results.bindings;

function evaluate(engine, expressions) {
  const columns = expressions.map((expression, i) => `(${expression} AS ?x${i})`);
  const [row] = rowsOf(engine, `SELECT ${columns.join('\n')} {}`);
  return expressions.map((_, i) => show(row[`x${i}`]));
}

function assertValues(cases) {
  const expressions = cases.map(([expression]) => expression);
  const actual = evaluate(ours, expressions);
  cases.forEach(([expression, expected], i) => assert.equal(actual[i], expected, expression));
}

// Oxigraph is slow on a query with many columns.
function assertAsOxigraph(expressions) {
  const expected = [];
  for (let i = 0; i < expressions.length; i += 20)
    expected.push(...evaluate(theirs, expressions.slice(i, i + 20)));
  assertValues(expressions.map((expression, i) => [expression, expected[i]]));
}

const typed = (type, forms) => words(forms).map((form) => `"${form}"^^xsd:${type}`);
const pairs = (values, combine) => values.flatMap((a) => values.map((b) => combine(a, b)));
const NUMBERS = [...words('7 -3 2.5 -0.125'), ...typed('double', '1.5 INF'), '"2.5"^^xsd:float'];
const STRINGS = ['""', '"abc"', '"b"', '"12"', '"1.50"', '"Éß😀 x"@fr', '"x"@fr', '"x"@en'];
const MOMENTS = [
  ...typed('dateTime', '2020-02-29T23:59:59.5Z 2020-03-01T01:00:00+05:30 2020-03-01T00:00:00'),
  ...typed('dateTime', '-0044-03-15T12:00:00Z'),
  ...typed('date', '2020-01-31 2021-03-01-05:00'),
  ...typed('time', '23:30:00 01:00:05Z'),
  ...typed('gYear', '2020'),
];
const DURATIONS = [...typed('dayTimeDuration', '-P1DT12H P30D'), ...typed('duration', 'P1M P1Y')];
const VALUES = [...NUMBERS, ...STRINGS, ...MOMENTS, ...DURATIONS];
const OTHERS = ['true', 'false', '<urn:a>', '"x"^^<urn:type>', '"x"^^xsd:integer'];

test('functions of one argument, and casts, agree with Oxigraph', () => {
  const functions =
    words(`isIRI isBlank isLiteral isNumeric STR LANG DATATYPE IRI STRLEN UCASE LCASE
    ENCODE_FOR_URI ABS ROUND CEIL FLOOR YEAR MONTH DAY HOURS MINUTES SECONDS TIMEZONE TZ
    MD5 SHA1 SHA256 SHA384 SHA512 xsd:string xsd:integer xsd:decimal xsd:double xsd:float xsd:boolean
    xsd:dateTime xsd:date xsd:time xsd:duration xsd:gYear xsd:gYearMonth xsd:gMonth xsd:gDay`);
  assertAsOxigraph(functions.flatMap((f) => [...VALUES, ...OTHERS].map((a) => `${f}(${a})`)));
});

test('comparisons agree with Oxigraph', () => {
  for (const op of words('= !='))
    assertAsOxigraph(pairs([...VALUES, ...OTHERS], (a, b) => `${a} ${op} ${b}`));
  for (const op of words('< <= > >=')) assertAsOxigraph(pairs(VALUES, (a, b) => `${a} ${op} ${b}`));
});

test('arithmetic agrees with Oxigraph', () => {
  for (const op of '+-*/')
    assertAsOxigraph(pairs([...NUMBERS, '"1"'], (a, b) => `${a} ${op} ${b}`));
});

test('functions of two strings agree with Oxigraph', () => {
  const functions =
    'sameTerm STRSTARTS STRENDS CONTAINS STRBEFORE STRAFTER CONCAT langMatches REGEX';
  for (const f of words(functions))
    assertAsOxigraph(pairs([...STRINGS, '1'], (a, b) => `${f}(${a}, ${b})`));
});

let seed = 11;
const pick = (count) => (seed = (seed * 48271) % 2147483647) % count;

test('integers and decimals are exact on both sides of 64 bits', () => {
  const edges = [0n, 1n, 10n ** 18n, 2n ** 31n, 2n ** 63n, 2n ** 64n, 10n ** 40n, 7n ** 60n];
  const integer = () => (edges[pick(edges.length)] + BigInt(pick(3) - 1)) * (pick(2) ? 1n : -1n);
  const decimal = (coefficient, scale) => {
    const digits = String(coefficient < 0n ? -coefficient : coefficient).padStart(scale + 1, '0');
    const point = digits.length - scale;
    return `${coefficient < 0n ? '-' : ''}${digits.slice(0, point)}.${digits.slice(point)}`;
  };
  const shown = (coefficient, scale) =>
    `${decimal(coefficient, scale).replace(/\.?0*$/, '')} decimal`;
  const cases = Array.from({ length: 300 }).flatMap(() => {
    const [a, b, scale] = [integer(), integer(), pick(25) + 1];
    const x = decimal(a, scale);
    const scaled = b * 10n ** BigInt(scale);
    return [
      [`${a} + ${b}`, `${a + b} integer`],
      [`${a} - ${b}`, `${a - b} integer`],
      [`${a} * ${b}`, `${a * b} integer`],
      [`-(${a})`, `${-a} integer`],
      [`${a * b} / ${b}`, b ? `${a} decimal` : 'error'],
      [`${x} - ${b}`, shown(a - scaled, scale)],
      [`${x} * ${decimal(b, 3)}`, shown(a * b, scale + 3)],
      [`${x} < ${b}`, `${a < scaled} boolean`],
      [`xsd:integer(${x})`, `${a / 10n ** BigInt(scale)} integer`],
      [`xsd:double(${x}) = ${Number(x).toExponential()}`, 'true boolean'],
      [`sameTerm((${a} + ${b}) - ${b}, ${a})`, 'true boolean'],
    ];
  });
  assertValues(cases);
});

test('dates move and subtract as in JavaScript', () => {
  const iso = (seconds) => new Date(seconds * 1000).toISOString().replace('.000', '');
  const cases = Array.from({ length: 300 }).flatMap(() => {
    const [from, by] = [(pick(2e9) - 1e9) * 30, pick(2e9)];
    const [start, end] = typed('dateTime', `${iso(from)} ${iso(from + by)}`);
    const [duration] = typed('dayTimeDuration', `PT${by}S`);
    return [
      [`${start} + ${duration}`, `${iso(from + by)} dateTime`],
      [`${end} - ${start} = ${duration}`, 'true boolean'],
    ];
  });
  assertValues(cases);
});

// Oxigraph departs from the specifications in most of these, or leaves them out.
test('the specifications decide the rest', () => {
  assertValues([
    ['STR(007)', '007 string'],
    ['007 + 0', '7 integer'],
    ['sameTerm(1, 01)', 'false boolean'],
    ['DATATYPE("5"^^xsd:int)', `<${XSD}int>`],
    ['isNumeric("128"^^xsd:byte)', 'false boolean'],
    ['xsd:byte(127.9)', '127 byte'],
    ['xsd:unsignedInt(-1)', 'error'],
    ['xsd:integer(" 12\\n")', '12 integer'],
    ['xsd:integer(1e20)', '100000000000000000000 integer'],
    ['1 / 1073741824', '0.000000000931322574615478515625 decimal'],
    ['1 / 300000000000000000000 > 0', 'true boolean'],
    ['0 * 2.5', '0 decimal'],
    ['1e0 / 0', 'INF double'],
    ['1e6 * 1', '1.0E6 double'],
    ['0.1e0 + 0.2e0', '0.30000000000000004 double'],
    ['5e-324 * 1', '5.0E-324 double'],
    ['xsd:float(0.1)', '0.1 float'],
    ['ROUND(-2.5)', '-2 decimal'],
    ['ROUND(-0.5e0)', '-0 double'],
    ['0e0 / 0 < 1', 'false boolean'],
    ['0e0 / 0 != 0e0 / 0', 'true boolean'],
    ['false < true', 'true boolean'],
    ['!"x"^^xsd:integer', 'true boolean'],
    ['!<urn:a>', 'error'],
    ['SUBSTR("a😀cde"@en, 2, 2)', '😀c @en'],
    ['SUBSTR("12345", 0, 3)', '12 string'],
    ['SUBSTR("12345", 1.5, 2.6)', '234 string'],
    ['SUBSTR("12345", 0e0 / 0)', ' string'],
    ['LCASE("ΟΔΟΣ")', 'οδος string'],
    ['STRLANG("a", "en-GB") = "a"@en-gb', 'true boolean'],
    ['STRLANG("a", "not a tag")', 'error'],
    ['STRDT("1", xsd:integer) + 1', '2 integer'],
    ['langMatches("de-CH", "DE")', 'true boolean'],
    ['langMatches("den", "de")', 'false boolean'],
    ['IRI("urn:a b")', 'error'],
    ['REGEX("a\\n", "a$")', 'false boolean'],
    ['REGEX("a\\nÉ", "^é", "mi")', 'true boolean'],
    ['REGEX("a# b", "a # [ ] b", "x")', 'true boolean'],
    ['REGEX("ab", "a.", "q")', 'false boolean'],
    ['REGEX("x-1", "^\\\\i\\\\c*$")', 'true boolean'],
    ['REPLACE("aλб", "\\\\p{IsGreek}", "_")', 'a_б string'],
    ['REPLACE("aλб😀", "[\\\\P{IsCyrillic}-[a]]", "_")', 'a_б_ string'],
    ['REPLACE("aλ", "\\\\P{IsBasicLatin}", "_")', 'a_ string'],
    ['REGEX("a", "^\\\\P{IsPrivateUse}\\\\P{IsHangulJamoExtended-B}?$")', 'true boolean'],
    ['REGEX("a", "(")', 'error'],
    ['REGEX("a", "a", "z")', 'error'],
    ['REPLACE("banana", "[a-z-[aeiou]]", "_")', '_a_a_a string'],
    ['REPLACE("abcd"@en, "(a)|(c)", "[$1$2$3\\\\$$10]")', '[a$a0]b[c$0]d @en'],
    ['REPLACE("a.b", ".", "$", "q")', 'a$b string'],
    ['REPLACE("é😀", "x*", "-")', '-é-😀- string'],
    ['REPLACE("a", "a", "$")', 'error'],
    ['"2020-01-31"^^xsd:date + "P1M"^^xsd:yearMonthDuration', '2020-02-29 date'],
    ['"23:30:00Z"^^xsd:time + "PT1H0.5S"^^xsd:dayTimeDuration', '00:30:00.5Z time'],
    ['"P1Y"^^xsd:yearMonthDuration - "P13M"^^xsd:yearMonthDuration', '-P1M yearMonthDuration'],
    ['YEAR("1999-12-31T24:00:00"^^xsd:dateTime)', '2000 integer'],
    ['DAY("1900-02-29"^^xsd:date)', 'error'],
    ['DAY("--02-29"^^xsd:gMonthDay)', '29 integer'],
  ]);
});

test('NOW is fixed, and RAND, UUID and BNODE are not', () => {
  const before = Date.now();
  const rows = rowsOf(
    ours,
    `SELECT (NOW() AS ?now) (RAND() AS ?rand) (UUID() AS ?uuid) (BNODE() AS ?fresh)
       (BNODE("a") AS ?named) (sameTerm(BNODE("a"), BNODE("a")) AS ?same) { VALUES ?i { 1 2 3 } }`,
  );
  const distinct = (name) => new Set(rows.map((row) => row[name].value)).size;
  assert.deepEqual(words('now rand uuid fresh named').map(distinct), [1, 3, 3, 3, 3]);
  const [{ now, rand, uuid, same }] = rows;
  assert.ok(Date.parse(now.value) >= before - 1000 && Date.parse(now.value) <= Date.now());
  assert.ok(rand.value >= 0 && rand.value < 1);
  assert.match(
    uuid.value,
    /^urn:uuid:[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/,
  );
  assert.equal(same.value, 'true');
});

test('a match that gives up is a failure, not a row left out', () => {
  const input = `ASK { FILTER REGEX("${'a'.repeat(60)}!", "^(a|aa)+$") }`;
  const { status, err } = call(RUN, { input });
  assert.notEqual(status, 0);
  assert.match(err, /regular expression/);
});

test('more patterns than the cache holds, each used often', () => {
  const numbers = Array.from({ length: 100 }, (_, i) => i).join(' ');
  const query = `SELECT (COUNT(*) AS ?n) { VALUES ?a { ${numbers} } VALUES ?b { ${numbers} }
    FILTER (REGEX(STR(?a), CONCAT("^", STR(?b))) || REGEX(STR(?b), CONCAT(STR(?a), "$"))) }`;
  assert.deepEqual(rowsOf(ours, query), rowsOf(theirs, query));
});

test('ORDER BY sorts every kind of term', () => {
  const sorted = words(`UNDEF <urn:a> <urn:b> "-INF"^^xsd:double -1 0.5 "1"^^xsd:byte 2e0 10
    99999999999999999999 false true "2020-01-01T03:00:00+05:00"^^xsd:dateTime
    "2020-01-01T00:00:00Z"^^xsd:dateTime "PT2H"^^xsd:duration "P1D"^^xsd:duration "B" "a" "a"@en "é"`);
  const rows = sorted.map((term, i) => `(${term} ${i})`).reverse();
  const answer = rowsOf(ours, `SELECT ?i { VALUES (?x ?i) { ${rows.join(' ')} } } ORDER BY ?x`);
  assert.deepEqual(
    answer.map((row) => sorted[row.i.value]),
    sorted,
  );
});

test('aggregates agree with Oxigraph', () => {
  for (const values of ['1 2 2', '1 2.5 "4"^^xsd:double', '1 UNDEF', '"b" "a"', '<urn:a> 1', '']) {
    const columns = words('COUNT SUM AVG MIN MAX').map(
      (f) => `(${f}(?x) AS ?${f}) (${f}(DISTINCT ?x) AS ?${f}2)`,
    );
    const query = `SELECT ${columns.join(' ')} { VALUES ?x { 0 ${values} } FILTER (!sameTerm(COALESCE(?x, 1), 0)) }`;
    assert.deepEqual(rowsOf(ours, query), rowsOf(theirs, query), values);
  }
});

test('GROUP_CONCAT joins the strings of any terms', () => {
  const query =
    'SELECT (GROUP_CONCAT(?x; SEPARATOR = "+") AS ?all) { VALUES ?x { 1 "a"@en <urn:b> } }';
  assert.deepEqual(rowsOf(ours, query)[0].all.value.split('+').sort(), ['1', 'a', 'urn:b']);
});

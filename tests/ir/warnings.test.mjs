// The warnings that every language shares: unknown IRIs, what cannot hold, and unbound variables.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { assertDiagnostics, call, scratchFolder } from '../lib/squallc.mjs';

const folder = scratchFolder();
function save(name, turtle) {
  const prefixes = `@prefix : <http://example.org/> . @prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
    @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .`;
  writeFileSync(join(folder, name), `${prefixes}\n${turtle}`);
  return join(folder, name);
}

const SCHEMA = save(
  'schema.ttl',
  ':knows rdfs:range :Person . :age rdfs:range xsd:integer . :name rdfs:range xsd:string .',
);
const DATA = save('data.ttl', ':alice a :Person ; :knows :robert ; :age 31 ; :name "Alice" .');
const KNOWLEDGE = save('kb.ttl', ':Friend rdfs:subClassOf :Person .');

// Each case is a language, a program with «» around each warning's place, and their patterns.
function check(title, options, cases) {
  for (const [language, marked, ...messages] of cases)
    test(`${title}, ${language}: ${marked}`, () =>
      assertDiagnostics(
        marked,
        ['--check-passes', '-x', language, '-p', '=http://example.org/', ...options],
        ...messages.map((it) => ['warning', ...[it].flat()]),
      ));
}

const KNOWS = [/no property 'knwos'/, /did you mean ':?knows'/];
const PERSON = [/no class 'Persno'/, /did you mean ':?Person'/];
const AGE = /\?a \(xsd:integer\) cannot be compared with "x" \(xsd:string\)/;

const EITHER = [
  ['sparql', 'SELECT * { ?s «:knwos» ?o ; a «:Persno» }', KNOWS, PERSON],
  ['sparql', 'ASK { ?s :knows/^«:knwos»+ ?o }', KNOWS],
  ['sparql', 'ASK { ?s a/<http://www.w3.org/2000/01/rdf-schema#subClassOf>* «:Persno» }', PERSON],
  ['sparql', 'INSERT { ?s a «:Persno» } WHERE { ?s :age «"x"» }', PERSON, /':age' is xsd:integer/],
  ['ldscript', 'ASK {} FUNCTION us:f(x) { EXISTS { ?x «:knwos» [] } }', KNOWS],
  ['ldscript', 'ASK {} FUNCTION us:f(x) { xt:objects(x, «:knwos») }', KNOWS],
  ['ldql', 'FOLLOW (+, «:knwos», _) MATCH { ?s a «:Persno» }', KNOWS, PERSON],
  ['crawl', 'select $s $x where graph :g {$s «:knwos» $x ; a «:Persno»}', KNOWS, PERSON],
  ['ldl', 'query «Persno» and «knwos» some Person', PERSON, KNOWS],
  ['ldl', 'λ(x : Person). x.«knwos»', KNOWS],

  ['sparql', 'ASK { ?s :age ?a FILTER «(?a > "x")» }', /"x" \(xsd:string\), so this never holds/],
  ['sparql', 'ASK { GRAPH ?g { ?s :age ?a } FILTER (?a > 1 && «?a != "x"») }', AGE],
  ['sparql', 'ASK { ?s :age ?a FILTER (?a IN (1, «"x"»)) }', AGE],
  ['sparql', 'ASK { { SELECT (MAX(?n) AS ?a) { ?s :age ?n } } FILTER «(?a = "x")» }', AGE],
  ['sparql', 'ASK { ?s :age ?a OPTIONAL { ?s :knows ?o FILTER «(?a < "x")» } }', AGE],
  ['sparql', 'SELECT («SUM(?n)» AS ?t) { ?s :name ?n }', /sum takes number, not \?n/],
  ['sparql', 'ASK { ?s :name ?n BIND («?n + 1» AS ?m) }', /'\+' takes number, not \?n/],
  ['sparql', 'ASK { ?s :knows ?o FILTER «CONTAINS(?o, "a")» }', /takes string, not \?o \(resource/],
  ['ldql', 'MATCH { ?s :age ?a } AND MATCH { ?s :name ?n } FILTER «(?a > "x")»', AGE],
  ['ldql', 'MATCH { ?s :age ?a FILTER «(?a > "x")» }', AGE],
  ['ldscript', 'ASK {} FUNCTION us:f(x) { EXISTS { ?x :age ?a FILTER «(?a > "x")» } }', AGE],
  [
    'ldscript',
    'ASK { ?s :age ?a FILTER us:f(«?a») } FUNCTION us:f(x) { x > "x" }',
    /needs string, not \?a \(xsd:integer\)/,
  ],
  ['squall', 'Whose age * 2 «contains» "1"?', /not the result of '\*' \(xsd:integer\)/],

  // One name for several variables, and tests that expect several kinds.
  ['sparql', 'ASK { { ?s :age ?v } UNION { ?s :name ?v } FILTER (?v = 1 || ?v = "x") }'],
  ['sparql', 'ASK { { ?s :age ?v FILTER (?v > 1) } UNION { ?s :name ?v FILTER (?v > "x") } }'],
  ['sparql', 'ASK { ?s :age ?v { SELECT ?s { ?s :name ?v FILTER (?v > "x") } } FILTER (?v > 1) }'],
  [
    'sparql',
    'ASK { ?s :knows [] OPTIONAL { ?s :age ?v } OPTIONAL { ?s :name ?v } FILTER (?v > "x") }',
  ],
  ['sparql', 'ASK { ?s ?p ?v FILTER (IF(isNumeric(?v), ?v > 1, STRLEN(?v) > 1)) }'],
  ['sparql', 'ASK { ?s ?p ?v FILTER (!(?v > 1)) FILTER (?v != 2) FILTER (?v > 0) }'],
  [
    'sparql',
    'DELETE WHERE { ?s :age ?v } ; DELETE { ?s :name ?v } WHERE { ?s :name ?v FILTER (?v > "x") }',
  ],
  ['ldscript', 'ASK {} FUNCTION us:f(v) { EXISTS { { ?s :age ?v } UNION {} FILTER (?v = "x") } }'],
  ['ldscript', 'ASK { BIND (unnest(@((1) (2))) AS ?l) FILTER (xt:size(?l) > 0) }'],
  [
    'ldscript',
    'ASK { ?s :age ?a FILTER us:f(?a) } FUNCTION us:f(x) { IF (isNumeric(x), x, x > "x") }',
  ],
];

check('--schema', ['--schema', SCHEMA], EITHER);
check('--vocabulary', ['--vocabulary', DATA], EITHER);

const ALICE = [/no name 'alcie'/, /did you mean ':alice'/];
check(
  '--vocabulary',
  ['--vocabulary', DATA],
  [
    ['sparql', 'ASK { «:alcie» :knows :robert }', ALICE],
    ['sparql', 'ASK { ?s :knows ?o FILTER (?s = «:alcie») }', ALICE],
    ['sparql', 'ASK { VALUES (?s ?tag) { («:alcie» :new) } ?s :knows ?o }', ALICE],
    ['ldql', 'SEED :page (MATCH { «:alcie» :knows ?o })', ALICE],
    ['ldl', '«alcie».knows', ALICE],
    ['crawl', 'select $a where graph :g {:alice :age «$a»} $a > "x"', /unlike \$a \(string\)/],
    ['sparql', 'INSERT DATA { :carol :knows :alice }'],
    ['sparql', 'ASK { GRAPH ?g { ?s :age ?a } FILTER (?g = :g) }'],
    ['sparql', 'ASK { SERVICE :far { :dave :likes ?o ; :age ?a FILTER (?a > "x") } }'],
  ],
);

test('a concept of the knowledge base need not be in the schema', () =>
  assertDiagnostics('query Friend', ['-x', 'ldl', '--schema', SCHEMA, '--kb', KNOWLEDGE]));

test("a run's data do not judge what an update or a template makes", () => {
  for (const source of [
    'CONSTRUCT { ?s :likes ?o } WHERE { ?s :knows ?o }',
    'INSERT DATA { :carol :likes 1 } ; DELETE WHERE { :carol :likes ?n }',
  ]) {
    const options = ['-x', 'sparql', '-p', '=http://example.org/', '--data', DATA];
    const { status, err } = call(['run', ...options, '-e', source]);
    assert.equal(status, 0);
    assert.doesNotMatch(err, /has no/);
  }
});

const NAME = [/nothing binds \?nmae/, /did you mean \?name/];
const OWN_GROUP = [/nothing binds \?a for this filter/, /only the variables of its own group/];
const LABELS = 'SERVICE <http://wikiba.se/ontology#label> {}';
check(
  'unbound',
  [],
  [
    ['sparql', 'SELECT «?nmae» { ?s :name ?name }', NAME],
    ['sparql', 'SELECT ?s { ?s :name ?name } ORDER BY «?nmae»', NAME],
    ['sparql', 'SELECT (COUNT(«?nmae») AS ?n) { ?s :name ?name }', NAME],
    ['sparql', 'CONSTRUCT { ?s :p «?nmae» } { ?s :name ?name }', NAME],
    ['sparql', 'DELETE { ?s :name «?nmae» } WHERE { ?s :name ?name }', NAME],
    ['sparql', 'ASK { ?s :p 1 OPTIONAL { ?s :name ?name } FILTER (!BOUND(«?nmae»)) }', NAME],
    ['sparql', 'SELECT «?o» { { SELECT ?s { ?s :p ?o } } }', /\?o for this column/],
    ['sparql', 'SELECT «?o» { ?s :p 1 MINUS { ?s :q ?o } }', /\?o for this column/],
    ['sparql', 'ASK { BIND («?a» + 1 AS ?b) ?s :age ?a }', [/this BIND/, /come before it/]],
    ['sparql', 'ASK { ?s :age ?a { ?s :p ?b FILTER (?b > «?a») } }', OWN_GROUP],
    ['sparql', 'SELECT «?sLabel» { ?s :p 1 }', /\?sLabel/],
    ['ldql', 'SELECT «?nmae» WHERE ( MATCH { ?s :name ?name } )', /never binds \?nmae/],
    ['ldql', 'MATCH { ?s :age ?a } AND MATCH { ?t :age ?b FILTER (?b > «?a») }', OWN_GROUP],
    ['ldscript', 'SELECT (us:f(«?nmae») AS ?v) { ?s :name ?name } FUNCTION us:f(x) { x }', NAME],
    [
      'ldscript',
      'ASK {} FUNCTION us:f(x) { EXISTS { ?x :name ?name FILTER («?nmae» > x) } }',
      NAME,
    ],

    ['sparql', 'ASK { FILTER (?a > 1) ?s :age ?a }'],
    ['sparql', 'ASK { ?s :age ?a OPTIONAL { ?s :p ?b FILTER (?b > ?a) } }'],
    ['sparql', 'ASK { ?s :age ?a FILTER NOT EXISTS { { ?t :age ?b FILTER (?b > ?a) } } }'],
    [
      'sparql',
      'SELECT ?k (MAX(?a) AS ?m) (?m + 1 AS ?n) { ?s :p ?a } GROUP BY (STR(?s) AS ?k) ORDER BY ?n',
    ],
    ['sparql', 'SELECT ?x (COALESCE(?given, 1) AS ?y) {} VALUES ?x { 1 }'],
    ['sparql', `SELECT ?sLabel ?sAltLabel ?sDescription { ?s :p 1 ${LABELS} }`],
    ['ldscript', 'ASK {} FUNCTION us:f(l) { FOR ((a, b) IN l) { EXISTS { FILTER (?a > ?b) } } }'],
  ],
);

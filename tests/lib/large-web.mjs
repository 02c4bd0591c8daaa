// A Web of any number of documents in a folder, and programs that read all of it. Each must give
// on a server what it gives on the embedded store.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { answer } from './servers.mjs';
import { scratchFolder } from './squallc.mjs';

const BASE = 'http://people.example/';
const CHILDREN = 12;

// A tree of people. Each also knows an earlier one, and everyone states the same fact.
export function writeWeb(size) {
  const folder = scratchFolder();
  for (let n = 0; n < size; n++) {
    const children = Array.from({ length: CHILDREN }, (_, i) => n * CHILDREN + i + 1);
    const known = [...children.filter((child) => child < size), Math.floor(n * 0.618)];
    writeFileSync(
      join(folder, `${n}.ttl`),
      `@prefix : <${BASE}terms#> . :everyone :lives :here .
      <#me> :name "Person ${n}" ; :age ${n % 90} ; :home [ :number ${n} ] ;
        :knows ${known.map((other) => `<${other}#me>`)} .`,
    );
  }
  return ['--map', `${BASE}=${folder}`, '--base', BASE, '-p', `=${BASE}terms#`];
}

const everyone = (pattern) => `SEED <0#me> ( FOLLOW (+, :knows, _)* MATCH { ${pattern} } )`;
const ldql = (source) => ['-x', 'ldql', '-e', source];
const traversal = (query) => [
  '-x',
  'sparql',
  '--traverse=match',
  `--seed=${BASE}0#me`,
  '-e',
  query,
];

// One loop for each level of the tree.
function crawl(size) {
  const levels = Math.ceil(Math.log(size) / Math.log(CHILDREN)) + 1;
  const level = '{ do select $g, $a, $b where graph $g { $a :knows $b } from named $b }\n';
  return ['-x', 'crawl', '--dump', '-', '-e', `from named <0#me>\n${level.repeat(levels)}`];
}

// The arguments, the least number of lines, and whether their order counts.
export const programsFor = (size) => ({
  // The crawl is first, as it sees every graph of the store.
  'a crawl': [crawl(size), 6 * size],
  'a pattern across documents': [ldql(everyone('?a :knows ?b . ?b :name ?name')), size],
  'GRAPH over every document': [
    ldql(everyone('GRAPH ?g { ?a :age ?age ; :home [ :number ?n ] } ?a :name ?name')),
    size,
  ],
  'one seed for every document': [
    ldql(`SEED <1#me> ( MATCH { ?s :knows ?root FILTER (?root = <0#me>) } )
      AND SEED ?root ( FOLLOW (+, :knows, _)* MATCH { ?a :name ?name } )`),
    size,
  ],
  'a seed for each document, and aggregates': [
    ldql(`SELECT ?age (COUNT(*) AS ?n) (MIN(?name) AS ?first) WHERE (
      ${everyone('?a :name ?name')} OPTIONAL SEED ?a ( MATCH { ?a :age ?age } )
      ) GROUP BY ?age ORDER BY ?age`),
    Math.min(size, 90),
    true,
  ],
  '--traverse, with an order and duplicates': [
    traversal('SELECT ?age { ?a :knows ?b . ?b :age ?age } ORDER BY DESC(?age)'),
    size,
    true,
  ],
});

// Gives the seconds that each store took.
export async function compareStores(web, url, [args, leastLines, isOrdered], options) {
  const results = [];
  for (const store of [[], ['--endpoint', url]]) {
    const start = performance.now();
    const lines = (await answer([...web, ...store, ...args], options)).split('\n');
    results.push({ lines: isOrdered ? lines : lines.sort(), time: performance.now() - start });
  }
  const [ours, theirs] = results.map(({ lines }) => lines);
  assert.ok(ours.length > leastLines, `only ${ours.length} lines`);
  assert.equal(theirs.length, ours.length);
  ours.forEach((line, i) => assert.equal(theirs[i], line));
  return results.map(({ time }) => time / 1000);
}

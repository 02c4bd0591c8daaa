// Random queries over random small webs, against a transcription of the paper's definitions.
// CASES=N and SEED=N choose other runs.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { askOxigraph, rowsOfJson } from '../lib/answers.mjs';
import { run, startOxigraph, startVirtuoso } from '../lib/servers.mjs';
import { SANITIZED, call, scratchFolder } from '../lib/squallc.mjs';
import { BASE, OperatorGenerator, WebGenerator } from './ldql-generator.mjs';
import { datasetOf, evaluate, isWebSafe, reachable, select } from './ldql-semantics.mjs';

const SEED = Number(process.env.SEED ?? 1);
const casesOr = (count) => Number(process.env.CASES ?? (SANITIZED ? count / 2 : count));
const folder = scratchFolder();

const spell = (web) =>
  [...web.files].map(([name, triples]) => [
    name,
    triples.map((triple) => `${triple.join(' ')} .\n`).join(''),
  ]);

function runOver(web, seeds, args) {
  for (const [name, text] of spell(web)) writeFileSync(join(folder, `${name}.nt`), text);
  const seedOptions = seeds.flatMap((seed) => ['--seed', seed.slice(1, -1)]);
  return run([
    '--check-passes',
    '--format=json',
    `--map=${BASE}=${folder}`,
    ...seedOptions,
    ...args,
  ]);
}

const storyOf = (web, seeds, text) =>
  `${text}\nfrom ${seeds.join(' ')} in\n${spell(web)
    .map(([name, triples]) => `# ${name}\n${triples}`)
    .join('')}`;

function termOf(cell) {
  if (cell.type === 'uri') return `<${cell.value}>`;
  if (cell.type === 'bnode') return `_:${cell.value}`;
  const suffix = cell['xml:lang']
    ? `@${cell['xml:lang']}`
    : cell.datatype && `^^<${cell.datatype}>`;
  return `"${cell.value}"${suffix ?? ''}`;
}

const mappingsOf = (json) =>
  JSON.parse(json).results.bindings.map((row) =>
    Object.fromEntries(Object.entries(row).map(([name, cell]) => [`?${name}`, termOf(cell)])),
  );

// A blank node is known by the number of its occurrences.
function comparable(mappings) {
  const terms = mappings.flatMap(Object.values);
  const nameOf = (term) =>
    term.startsWith('_:') ? `_:${terms.filter((other) => other === term).length}` : term;
  const rowOf = (mapping) =>
    Object.entries(mapping)
      .map(([name, term]) => `${name}=${nameOf(term)}`)
      .sort()
      .join(' ');
  return mappings.map(rowOf).sort();
}

// A query that passes the paper's test must run. One that runs must give the paper's answer, in which
// SEED ?v tries every URI.
async function compare(generator, count, args, makeQuery = () => generator.query(2)) {
  let fruitful = 0;
  for (let i = 0; i < count; i++) {
    const [web, seeds, query] = [generator.web(), generator.seeds(), makeQuery()];
    const { status, out, err } = await runOver(web, seeds, [
      '-x',
      'ldql',
      '-e',
      query.text,
      ...args,
    ]);
    const story = `case ${i}: ${storyOf(web, seeds, query.text)}${err}`;
    if (status === 1 && !isWebSafe(query)) {
      assert.match(err, /is not Web-safe/, story);
      continue;
    }
    assert.equal(status, 0, story);
    const expected = comparable((query.kind === 'SELECT' ? select : evaluate)(query, web, seeds));
    assert.deepEqual(comparable(mappingsOf(out)), expected, story);
    fruitful += expected.length > 0;
  }
  assert.ok(fruitful > count / 6, `only ${fruitful} of ${count} queries had an answer`);
}

const CRITERIA = {
  none: () => () => false,
  all: () => () => true,
  match: (patterns) => (triple) =>
    patterns.some((pattern) =>
      pattern.every(
        (term, i) => triple[i] === (term.startsWith('?') ? triple[pattern.indexOf(term)] : term),
      ),
    ),
};

// Theorem 5, with SPARQL's bags.
async function compareTraversals(generator, count, args) {
  for (let i = 0; i < count; i++) {
    const [web, seeds] = [generator.web(), generator.seeds()];
    const name = generator.pick(['none', 'match', 'match', 'all']);
    const patterns = [generator.triplePattern(), generator.triplePattern()];
    const [one, two] = patterns.map((pattern) => pattern.join(' '));
    const where = generator.pick([
      `${one} . ${two}`,
      `${one} OPTIONAL { ${two} }`,
      `{ ${one} } UNION { ${two} }`,
    ]);
    const text = `${generator.pick(['SELECT ?x ?y', 'SELECT (COUNT(*) AS ?n)', 'ASK'])} { ${where} }`;
    const { status, out, err } = await runOver(web, seeds, [
      '-x',
      'sparql',
      `--traverse=${name}`,
      '-e',
      text,
      ...args,
    ]);
    const story = `case ${i}: --traverse ${name} ${storyOf(web, seeds, text)}${err}`;
    assert.equal(status, 0, story);
    const dataset = datasetOf(web, reachable(web, seeds, CRITERIA[name](patterns)));
    assert.deepEqual(rowsOfJson(JSON.parse(out)).sort(), askOxigraph(text, dataset).sort(), story);
  }
}

test('answers follow Definition 5', () => compare(new WebGenerator(SEED), casesOr(150), []));

test('answers follow Definition 5 where AND is distributed over UNION', () => {
  const generator = new WebGenerator(SEED + 1);
  const isHard = (query) => isWebSafe(query) && /UNION.*SEED.*SEED/.test(query.text);
  const makeQuery = (query = generator.puzzle(3)) => (isHard(query) ? query : makeQuery());
  return compare(generator, casesOr(40), [], makeQuery);
});

test('the documents that a deep path selects follow Definition 5', () => {
  const generator = new WebGenerator(SEED + 8);
  const graphs = { text: 'GRAPH ?d {}', bound: ['?d'] };
  const makeQuery = () => generator.basic(generator.everywhere(generator.path(3)), graphs);
  return compare(generator, casesOr(80), [], makeQuery);
});

test("FILTER, OPTIONAL and SELECT follow SPARQL's algebra", () => {
  const generator = new OperatorGenerator(SEED + 9);
  return compare(generator, casesOr(150), [], () => generator.query(generator.pick([2, 2, 3])));
});

test('--traverse reads the reachable documents', () =>
  compareTraversals(new WebGenerator(SEED + 2), casesOr(50), []));

test('the same on Oxigraph as the store', async (t) => {
  const args = ['--endpoint', (await startOxigraph(t)).url];
  await compare(new WebGenerator(SEED + 3), casesOr(60), args);
  await compare(new OperatorGenerator(SEED + 9), casesOr(40), args);
  await compareTraversals(new WebGenerator(SEED + 4), casesOr(20), args);
});

// Virtuoso has faults of its own in MINUS and in property paths, so its patterns are plain.
test('the same on Virtuoso as the store', async (t) => {
  const args = ['--endpoint', (await startVirtuoso(t, { maxRows: 10000 })).url];
  await compare(Object.assign(new WebGenerator(SEED + 5), { isPlain: true }), casesOr(30), args);
  await compareTraversals(new WebGenerator(SEED + 6), casesOr(10), args);
});

test("Web-safeness is the paper's, where SEED holds only a basic query", () => {
  const generator = new WebGenerator(SEED + 7);
  const queries = Array.from({ length: casesOr(3000) }, () =>
    generator.puzzle(generator.pick([2, 3, 4])),
  );
  const input = queries.map(({ text }) => `${text}\n`).join('');
  const lines = call(['-x', 'ldql', '--lines', '--emit=ir'], { input }).out.split('\n');
  queries.forEach((query, i) =>
    assert.match(
      lines[i],
      isWebSafe(query) ? /^\(traversal/ : /^# error: .*not Web-safe/,
      query.text,
    ),
  );
  const safeCount = queries.filter(isWebSafe).length;
  assert.ok(
    safeCount > queries.length / 5 && safeCount < queries.length * 0.8,
    `${safeCount} safe`,
  );
});

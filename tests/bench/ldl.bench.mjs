// λDL beside Konclude, on a generated ontology of 5,000 classes and on the wine ontology; LUBM's
// queries as SPARQL; and queries over ever more data.
// Each time is the least of three, in processor time.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Store } from 'oxigraph';
import { inSymbols, inTurtle } from '../ldl/spellings.mjs';
import { isConsistent, requestFor } from '../ldl/konclude.mjs';
import { PROLOGUE, parseQuads } from '../lib/answers.mjs';
import { BUILD, ROOT, call, scratchFolder } from '../lib/squallc.mjs';

const CLASSES = 5000;
const ROLES = 50;
const folder = scratchFolder();
const range = (count) => Array.from({ length: count }, (_, i) => i);
const parentOf = (i) => Math.floor((i - 1) / 5);
const scatter = (i) => (i * 7919) % CLASSES;

// A tree of classes, with existentials, definitions, disjoint siblings and coverings.
function axiomsOf(i) {
  const [self, parent, role] = [`C${i}`, `C${parentOf(i)}`, `r${i % ROLES}`];
  const other = `C${scatter(i)}`;
  return [
    i && ['within', self, parent],
    i % 4 === 1 && ['within', self, ['some', role, other]],
    i % 20 === 2 && ['equal', `D${i}`, ['and', parent, ['some', `${role}-`, other]]],
    i % 10 === 6 && ['within', ['and', self, `C${i + 1}`], 'Nothing'],
    i % 50 === 3 && i < CLASSES / 5 && ['within', self, ['or', `C${5 * i + 1}`, `C${5 * i + 2}`]],
    i < ROLES && ['within', ['some', role, 'Thing'], 'C0'],
    i < ROLES && ['within', 'Thing', ['only', role, 'C0']],
  ].filter(Boolean);
}

const AXIOMS = range(CLASSES).flatMap(axiomsOf);

// Each line asks for the satisfiability of a query, a subsumption, and the reach of two cases.
const PROGRAM = range(49)
  .map((line) => {
    const i = 401 + 92 * line;
    return (
      `let f${line} = (λ(x : C${parentOf(i)} ⊓ ∃r${i % ROLES}.C${parentOf(scatter(i))}). ` +
      `case x of type C${i} as y -> y.r${i % ROLES} type C${parentOf(i)} as z -> nil default nil) ` +
      `(head (query C${i})) in\n`
    );
  })
  .join('')
  .concat('f0\n');

function save(name, text) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

function measure(...command) {
  const once = () => {
    const timed = ['-c', 'TIMEFORMAT="%3U %3S"; time "$@"', 'bash', ...command];
    const options = { cwd: folder, encoding: 'utf8', maxBuffer: 1 << 30, timeout: 600_000 };
    const { status, stdout, stderr } = spawnSync('bash', timed, options);
    assert.equal(status, 0, stderr);
    const [user, system] = stderr.trim().split('\n').at(-1).split(' ').map(Number);
    return { seconds: user + system, out: stdout };
  };
  return range(3)
    .map(once)
    .reduce((a, b) => (a.seconds < b.seconds ? a : b));
}

const squallc = (...args) => measure(join(BUILD, 'squallc'), ...args);
const turtle = (name, axioms) => save(name, PROLOGUE + axioms.map(inTurtle).join('\n'));
const ONTOLOGY = turtle('ontology.ttl', AXIOMS);

function compareChecking() {
  const clash = ['C36', 'C37'].map((name) => ['member', 'i0', name]);
  assert.equal(isConsistent([...AXIOMS, ...clash]), false, 'Konclude has not read the axioms');
  assert.equal(isConsistent(AXIOMS), true);
  const theirs = measure('Konclude', ...requestFor(AXIOMS));
  const program = save('program.ldl', PROGRAM);
  const notation = save('ontology.dl', AXIOMS.map(inSymbols).join('\n'));
  console.log(
    `${AXIOMS.length} axioms; Konclude checks their consistency in ${theirs.seconds.toFixed(3)} s`,
  );
  for (const [name, path] of Object.entries({ Turtle: ONTOLOGY, '.dl': notation })) {
    const { seconds } = squallc('check', '--kb', path, program);
    const ratio = seconds / theirs.seconds;
    console.log(
      `checking 50 lines, from ${name}: ${seconds.toFixed(3)} s, ${ratio.toFixed(2)} of that`,
    );
    assert.ok(ratio < 1, 'checking is slower than Konclude');
  }
}

// Every object is in a class and has a neighbour; one in ten also points at the first.
const factsOf = (count) =>
  range(count).flatMap((i) => [
    ['member', `i${i}`, `C${scatter(i)}`],
    ['pair', `i${i}`, `r${i % ROLES}`, `i${(i * 31 + 7) % count}`],
    ...(i % 10 ? [] : [['pair', `i${i}`, 'r0', 'i0']]),
  ]);

const QUERIES = {
  'one SPARQL query': 'query C31 ⊔ ∃r0.{i0}',
  'the reasoner, by cases': 'query C3',
  'the reasoner, for a negation': 'query C1 ⊓ ¬C7',
  'a case and a projection of each': `letrec walk : ⊤ list → ⊤ list = λ(l : ⊤ list).
    if null l then nil else case head l of type C31 as x -> walk (tail l)
    default if null (head l).r1 then walk (tail l) else cons (head l) (walk (tail l))
    in walk (query C1)`,
};

function showGrowth() {
  const sizes = [25_000, 50_000, 100_000];
  const files = sizes.map((count) => turtle(`data${count}.ttl`, factsOf(count)));
  console.log(`seconds (and answers) for ${sizes.join(', ')} objects, loading included`);
  for (const [name, query] of Object.entries(QUERIES)) {
    const runs = files.map((data) =>
      squallc('run', '-x', 'ldl', '--kb', ONTOLOGY, '--data', data, '-e', query),
    );
    const cells = runs.map(
      ({ seconds, out }) => `${seconds.toFixed(2)} (${out.split('\n').length - 2})`,
    );
    const growth = runs.at(-1).seconds / runs[0].seconds;
    console.log(
      `${name}: ${cells.join(', ')}; ${growth.toFixed(1)} times the time for 4 times the data`,
    );
    assert.ok(growth < 8, 'the time is not linear in the data');
  }
}

// Each has a JSON file that lists its files, and the instances of some concepts.
const ONTOLOGIES = join(ROOT, '../shared/public/ontologies');

function ontologyNamed(name) {
  const { files, instances } = JSON.parse(readFileSync(join(ONTOLOGIES, `${name}.json`), 'utf8'));
  return { paths: files.map((file) => join(ONTOLOGIES, file)), cases: Object.entries(instances) };
}

const irisIn = (text) => [...text.matchAll(/<(.*?)>/g)].map(([, iri]) => iri).sort();

// A whole run for each class, from reading the file to printing the answer, against one realisation.
function compareWine() {
  const { paths, cases } = ontologyNamed('wine');
  const result = join(folder, 'realised.xml');
  const theirs = measure('Konclude', 'realization', '-w', '2', '-i', paths[0], '-o', result);
  assert.match(readFileSync(result, 'utf8'), /#AmericanWine"\/>\s*<NamedIndividual/);
  const times = cases.map(([concept, expected]) => {
    const { seconds, out } = squallc(
      'run',
      '-x',
      'ldl',
      '--kb',
      paths[0],
      '-e',
      `query ${concept}`,
    );
    assert.deepEqual(irisIn(out), expected.toSorted(), concept);
    return { concept, seconds };
  });
  times.sort((a, b) => a.seconds - b.seconds);
  const [median, slowest] = [times[times.length >> 1], times.at(-1)];
  const figures = ({ seconds }) =>
    `${seconds.toFixed(3)} s, ${(seconds / theirs.seconds).toFixed(2)} of that`;
  console.log(`Konclude realises wine in ${theirs.seconds.toFixed(3)} s`);
  console.log(`the median of ${times.length} classes: ${figures(median)}`);
  console.log(`the slowest, ${slowest.concept}: ${figures(slowest)}`);
  assert.ok(slowest.seconds <= theirs.seconds, 'a class of wine is slower than Konclude');
}

// The ontology is the knowledge base, and the department is the store.
function checkUniversity() {
  const { paths, cases } = ontologyNamed('lubm');
  const store = new Store(parseQuads(call(['run', '--data', paths[1], '--dump', '-']).out));
  for (const [concept, expected] of cases) {
    const options = ['-x', 'ldl', '--kb', paths[0], '--emit', 'sparql', '-e', `query ${concept}`];
    const { status, out, err } = call(options);
    assert.equal(status, 0, err);
    const found = store.query(out).map((row) => row.get('value').value);
    assert.deepEqual(found.sort(), expected.toSorted(), concept);
  }
  console.log(`LUBM's ${cases.length} queries are pure SPARQL, and right on Oxigraph`);
}

compareChecking();
if (existsSync(ONTOLOGIES)) {
  compareWine();
  checkUniversity();
} else {
  console.log(`Wine and LUBM are skipped: ${ONTOLOGIES} is absent.`);
}
showGrowth();

// λDL beside Konclude, on a generated ontology of 5,000 classes; and queries over ever more data.
// Each time is the least of three, in processor time.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inSymbols, inTurtle } from '../ldl/spellings.mjs';
import { isConsistent, requestFor } from '../ldl/konclude.mjs';
import { PROLOGUE } from '../lib/answers.mjs';
import { BUILD, scratchFolder } from '../lib/squallc.mjs';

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

compareChecking();
showGrowth();

// FaCT++ as a judge.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from '../lib/squallc.mjs';
import { ATOMS, OBJECTS } from './knowledge.mjs';
import { inLisp } from './spellings.mjs';

const folder = scratchFolder();
const SIGNATURE = [
  ...ATOMS.map((name) => `(defprimconcept ${name})`),
  ...OBJECTS.map((name) => `(defindividual ${name})`),
  '(defprimrole r) (defprimrole s) (defprimrole t) (defprimrole probe) (defdatarole u)',
  '(defprimconcept Never (and A (not A)))',
];
writeFileSync(join(folder, 'conf'), '[LeveLogger]\nfile = log\n[Tuning]\n[Query]\nTBox = tbox\n');

// The limit is on processor time, so that a busy machine does not change the outcome.
function classify(lines) {
  writeFileSync(join(folder, 'tbox'), [...SIGNATURE, ...lines].join('\n'));
  const command = 'ulimit -t 1 -c 0; exec FaCT++ conf';
  const { status, stderr } = spawnSync('bash', ['-c', command], { cwd: folder, encoding: 'utf8' });
  assert.notEqual(status, 127, stderr);
  assert.doesNotMatch(stderr, /Error at input line/);
  const isDecided = /Consistency checking\.\.\. done/.test(stderr);
  return { isDecided, isConsistent: !/inconsistent/i.test(stderr), isClassified: status === 0 };
}

// Whether the axioms are consistent, and then whether each concept is satisfiable. A verdict is
// undefined where FaCT++ aborts or hangs.
export function verdicts(axioms, concepts) {
  const probes = concepts.map((one, i) => `(defprimconcept Q${i} (some probe ${inLisp(one)}))`);
  const { isDecided, isConsistent, isClassified } = classify([...axioms.map(inLisp), ...probes]);
  if (!isDecided || !isConsistent || !isClassified) return isDecided ? [isConsistent] : [];
  const [empty] = readFileSync(join(folder, 'Taxonomy.log'), 'utf8').match(/^\(?"BOTTOM"\S*/m);
  return [true, ...concepts.map((_, i) => !empty.includes(`"Q${i}"`))];
}

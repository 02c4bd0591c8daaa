// FaCT++ as a judge.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from '../lib/squallc.mjs';
import { ATOMS, OBJECTS, inLisp } from './knowledge.mjs';

const folder = scratchFolder();
const SIGNATURE = [
  ...ATOMS.map((name) => `(defprimconcept ${name})`),
  ...OBJECTS.map((name) => `(defindividual ${name})`),
  '(defprimrole r) (defprimrole s) (defprimrole probe) (defdatarole u)',
  '(defprimconcept Never (and A (not A)))',
];
writeFileSync(join(folder, 'conf'), '[LeveLogger]\nfile = log\n[Tuning]\n[Query]\nTBox = tbox\n');

function classify(lines) {
  writeFileSync(join(folder, 'tbox'), [...SIGNATURE, ...lines].join('\n'));
  const { status, stderr, error } = spawnSync('FaCT++', ['conf'], { cwd: folder, timeout: 20_000 });
  assert.ifError(error);
  assert.match(String(stderr), /Consistency checking\.\.\. done/);
  return { isConsistent: !/inconsistent/i.test(stderr), isClassified: status === 0 };
}

// Which of the concepts are satisfiable; null if the axioms are inconsistent. FaCT++ may abort as
// it classifies a concept that has one instance, and is then asked about one concept at a time.
export function satisfiable(axioms, concepts) {
  const lines = axioms.map(inLisp);
  const probes = concepts.map((concept) => `(some probe ${inLisp(concept)})`);
  const whole = classify([...lines, ...probes.map((one, i) => `(defprimconcept Q${i} ${one})`)]);
  if (!whole.isConsistent) return null;
  if (!whole.isClassified)
    return probes.map((one) => classify([...lines, `(instance a ${one})`]).isConsistent);
  const [empty] = readFileSync(join(folder, 'Taxonomy.log'), 'utf8').match(/^\(?"BOTTOM"\S*/m);
  return concepts.map((_, i) => !empty.includes(`"Q${i}"`));
}

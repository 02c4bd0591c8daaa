// On random programs, the SPARQL on Oxigraph and the runtime without inlining give the same
// answers. PROGRAMS sets their number, and SEED the first seed.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { inRuntime, onOxigraph } from './cases.mjs';
import { ProgramGenerator } from './generator.mjs';
import { compile } from '../lib/squallc.mjs';

const PROGRAMS = Number(process.env.PROGRAMS ?? 100);
const FIRST = Number(process.env.SEED ?? 1);

test('inlining keeps the answers of random programs', (t) => {
  const answers = new Set();
  let pure = 0;
  for (let seed = FIRST; seed < FIRST + PROGRAMS; seed++) {
    const source = new ProgramGenerator(seed).program();
    const out = compile(source, '-x', 'ldscript');
    const isPure = !out.startsWith('Needs the runtime');
    const rows = (isPure ? onOxigraph(out) : inRuntime(source)).sort();
    assert.deepEqual(
      rows,
      inRuntime(source, '--no-inlining').sort(),
      `seed ${seed}\n${source}\n${out}`,
    );
    answers.add(String(rows));
    pure += isPure;
  }
  t.diagnostic(`${pure} of ${PROGRAMS} became SPARQL; ${answers.size} different answers`);
  assert.ok(pure >= PROGRAMS * 0.75, 'too few programs become SPARQL');
  assert.ok(answers.size >= Math.min(PROGRAMS / 4, 50), 'the answers are too much alike');
});

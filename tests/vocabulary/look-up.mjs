// Asking tests/programs/look-up.c what a vocabulary knows.
import { join } from 'node:path';
import { ROOT, output } from '../lib/squallc.mjs';

export const ORCHESTRA = join(ROOT, 'tests/vocabulary/orchestra.ttl');

// The lines of the answer to each [question, argument].
export function lookUp(origin, path, ...questions) {
  const text = output([origin, path, ...questions.flat()], { program: 'tests/programs/look-up' });
  return text
    .split(/^--\n/m)
    .slice(0, -1)
    .map((answer) => answer.split('\n').slice(0, -1));
}

export const sorted = (answers) => answers.map((lines) => [...new Set(lines)].sort());

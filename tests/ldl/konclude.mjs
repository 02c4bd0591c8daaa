// Konclude as a judge. It is trusted only with one question in a process.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PREFIXES } from '../lib/answers.mjs';
import { scratchFolder } from '../lib/squallc.mjs';
import { inXml } from './spellings.mjs';

const folder = scratchFolder();
const [REQUEST, RESPONSE] = ['request.xml', 'response.xml'].map((name) => join(folder, name));

// It finds a model of E ≡ ¬E, but not of the two inclusions.
function plainly([kind, left, right, ...rest]) {
  if (kind === 'same') return [['member', left, ['one', right]]];
  if (kind !== 'equal') return [[kind, left, right, ...rest]];
  return [
    ['within', left, right],
    ['within', right, left],
  ];
}

// The arguments that ask whether the axioms are consistent. It hangs without -w 2.
export function requestFor(axioms) {
  const kb = 'kb="http://example.org/kb"';
  writeFileSync(
    REQUEST,
    `<?xml version="1.0"?>
    <RequestMessage xmlns="http://www.owllink.org/owllink#" xmlns:owl="${PREFIXES.owl}">
    <CreateKB ${kb}/><Tell ${kb}>${axioms.map(inXml).join('\n')}</Tell><IsKBSatisfiable ${kb}/>
    </RequestMessage>`,
  );
  return ['owllinkfile', '-w', '2', '-i', REQUEST, '-o', RESPONSE];
}

// Undefined where it crashes or hangs.
export function isConsistent(axioms, seconds = 60) {
  writeFileSync(RESPONSE, '');
  const command = ['-c', `ulimit -t ${seconds} -c 0; exec Konclude "$@"`, 'Konclude'];
  const options = { timeout: 10_000 * seconds, killSignal: 'SIGKILL', stdio: 'ignore' };
  const { status } = spawnSync('bash', [...command, ...requestFor(axioms)], options);
  assert.notEqual(status, 127, 'Konclude is not installed');
  const result = readFileSync(RESPONSE, 'utf8').match(/<BooleanResponse[^>]* result="(\w+)"/);
  return result ? result[1] === 'true' : undefined;
}

// Whether the axioms are consistent, with an instance of the concept if there is one.
export const verdict = (axioms, concept) =>
  isConsistent([...axioms.flatMap(plainly), ...(concept ? [['member', 'probe', concept]] : [])], 2);

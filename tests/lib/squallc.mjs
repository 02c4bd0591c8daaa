// Calling the programs under test. SQUALL_BUILD names the folder that holds them.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const BUILD = resolve(ROOT, process.env.SQUALL_BUILD ?? 'build');
export const SANITIZED = BUILD.endsWith('sanitized');

// A sanitizer's report must not pass for a refusal, whose exit code is also 1.
export const ENVIRONMENT = {
  ...process.env,
  ASAN_OPTIONS: 'exitcode=99',
  UBSAN_OPTIONS: 'exitcode=99:print_stacktrace=1',
};

export function call(args, { input = '', program = 'squallc', cwd = ROOT } = {}) {
  const options = { input, cwd, env: ENVIRONMENT, maxBuffer: 1 << 30, timeout: 300_000 };
  const { status, signal, stdout, stderr } = spawnSync(join(BUILD, program), args, options);
  const result = { status, out: stdout.toString(), err: stderr.toString() };
  assert.ok([0, 1, 2, 3].includes(status), `${signal ?? status}: ${result.err.slice(-4000)}`);
  return result;
}

export function output(args, options) {
  const { status, out, err } = call(args, options);
  assert.equal(status, 0, err);
  return out;
}

// The logical form is type-checked after every pass.
export const compile = (source, ...args) => output(['--check-passes', ...args], { input: source });

export function refusal(source, ...args) {
  const { status, out, err } = call(args, { input: source });
  assert.equal(status, 1, `not refused: ${out}${err}`);
  assert.equal(out, '');
  assert.match(err, /^<stdin>:\d+:\d+: error: /m);
  return err;
}

// A folder that goes when the test file ends.
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'squallc-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

// Compiles a line in which «» mark the place of each diagnostic. Each expected one is a severity,
// a pattern for its message and perhaps one for its hint.
export function assertDiagnostics(marked, args, ...expected) {
  const { status, err } = call(args, { input: marked.replace(/[«»]/g, '') });
  const found = [...err.matchAll(/^<stdin>:1:(\d+): (\w+): (.*)\n.*\n *(\^~*)\n(?:help: (.*))?/gm)];
  const places = [...marked.matchAll(/«([^»]*)»/g)].map((it, index) => [
    it.index - 2 * index + 1,
    Math.max(it[1].length, 1),
  ]);
  assert.deepEqual(
    found.map(([, column, severity, , caret]) => [severity, Number(column), caret.length]),
    expected.map(([severity], index) => [severity, ...places[index]]),
    err,
  );
  for (const [index, [, message, help]] of expected.entries()) {
    assert.match(found[index][3], message);
    if (help) assert.match(found[index][5] ?? '', help);
  }
  assert.equal(status, expected.some(([severity]) => severity === 'error') ? 1 : 0, err);
}

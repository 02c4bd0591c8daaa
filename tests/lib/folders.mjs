// Folders of files for a test, and the shell in them.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { BUILD, ENVIRONMENT, call, output, scratchFolder } from './squallc.mjs';

const scratch = scratchFolder();

// A make that the tests start is no part of the one that started them.
export const SHELL_ENVIRONMENT = Object.fromEntries(
  Object.entries({ ...ENVIRONMENT, PATH: BUILD + delimiter + process.env.PATH }).filter(
    ([name]) => !/^(MAKE|MFLAGS|NO_COLOR)/.test(name),
  ),
);

export function folderWith(files = {}) {
  const cwd = mkdtempSync(join(scratch, 'test-'));
  const folder = {
    path: cwd,
    names: () => readdirSync(cwd).sort(),
    read: (name) => readFileSync(join(cwd, name), 'utf8'),
    write(name, content) {
      mkdirSync(dirname(join(cwd, name)), { recursive: true });
      writeFileSync(join(cwd, name), content);
    },
    call: (...args) => call(args, { cwd }),
    output: (...args) => output(args, { cwd }),
    // With squallc on the path.
    shell(script, variables = {}) {
      const env = { ...SHELL_ENVIRONMENT, ...variables };
      const options = { cwd, env, encoding: 'utf8', timeout: 1_200_000, maxBuffer: 1 << 30 };
      const { status, stdout, stderr } = spawnSync('bash', ['-c', script], options);
      return { status, out: stdout, err: stderr };
    },
    succeed(script, variables) {
      const { status, out, err } = folder.shell(`set -eo pipefail\n${script}`, variables);
      assert.equal(status, 0, `${script}\n${out}${err}`);
      return out;
    },
  };
  for (const [name, content] of Object.entries(files)) folder.write(name, content);
  return folder;
}

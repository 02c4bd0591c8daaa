// Building the C of a script into a program. Its arguments are pairs of a session's option and its
// value, if any, and it prints the text of each cell on a line.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { BUILD, ROOT, SANITIZED, output, scratchFolder } from './squallc.mjs';

const STRICT = '-std=c11 -Wall -Wextra -Wconversion -Wshadow -Wmissing-prototypes -Werror';
const LIBRARIES = `-lsquall-runtime -lsquall -lsqlite3 -lgumbo -larchive -lxml2 -lcurl -ljansson -lz -pthread
  -lutf8proc -lgmp -lpcre2-8 -lnettle -lserd-0 -lm`;

const mainCalling = (run) => `#include <stdio.h>
#include "script.h"
static bool print(void *state, const SquallTerm *cells, size_t count) {
    for (size_t i = 0; i < count; i++)
        fprintf(state, "%s\\n", cells[i].text);
    return true;
}
int main(int count, char **words) {
    SquallSession *session = squall_session_new();
    for (int i = 1; i + 1 < count; i += 2)
        squall_session_set(session, words[i], *words[i + 1] ? words[i + 1] : NULL);
    SquallStatus status = ${run};
    fputs(squall_session_error(session), stderr);
    squall_session_free(session);
    return (int)status;
}`;

export function buildScript(path, { args = [], ...options }) {
  const cwd = scratchFolder();
  output(['--emit', 'c', '--name', 'work', '-o', join(cwd, 'script.c'), ...args, path]);
  return buildProgram(cwd, options);
}

// From the script.c and script.h in that folder.
export function buildProgram(cwd, { flags, run = 'work_run(session, print, stdout)' }) {
  writeFileSync(join(cwd, 'main.c'), mainCalling(run));
  const sanitize = SANITIZED ? '-fsanitize=address,undefined -fno-sanitize-recover=all' : '';
  const words = `${STRICT} ${flags} ${sanitize} -o script main.c script.c ${LIBRARIES}`.split(
    /\s+/,
  );
  const folders = [`-I${ROOT}`, `-I${join(ROOT, 'driver')}`, `-L${BUILD}`, '-Wl,--as-needed'];
  const { status, stderr } = spawnSync('cc', [...folders, ...words], { cwd, encoding: 'utf8' });
  assert.equal(status, 0, stderr);
  return join(cwd, 'script');
}

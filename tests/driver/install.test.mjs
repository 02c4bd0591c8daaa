// Installed copies work without the tree that built them.
import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { test } from 'node:test';
import { folderWith } from '../lib/folders.mjs';
import { blocksOf } from '../lib/pages.mjs';
import { BUILD, ROOT, SANITIZED, output } from '../lib/squallc.mjs';

const skip = SANITIZED && 'a sanitized build is not for installing';
const MAKE = `make -s -C '${ROOT}' BUILD='${relative(ROOT, BUILD)}'`;
const read = (path) => readFileSync(join(ROOT, path), 'utf8');

// Runs scripts in a folder, with only the installed copy to find.
function userOf(prefix, files) {
  const folder = folderWith(files);
  const variables = {
    PATH: `${prefix}/bin:/usr/bin:/bin`,
    PKG_CONFIG_PATH: `${prefix}/lib/pkgconfig`,
    LD_LIBRARY_PATH: `${prefix}/lib`,
    PREFIX: prefix,
  };
  return (script, more) => folder.succeed(script, { ...variables, ...more });
}

function checkExamples(prefix) {
  const user = userOf(prefix);
  user('cp -r $PREFIX/share/doc/squallc/examples/. .');
  assert.equal(user('squallc prolific.squall'), output(['examples/prolific.squall']));
  assert.match(user('squallc run --data library.ttl oldest.squall'), /Ann/);
  assert.match(user('squall2sparql "Who know-s Ann?"'), /^PREFIX.*SELECT.*\n$/);
  user('cd build-step; make CFLAGS="-O2 -Wall -Wextra -Werror"; make -q');
  const ask = (words) =>
    user(`build-step/build/ask ${words} | squallc run -x sparql --data library.ttl`);
  assert.deepEqual(ask('older 40').match(/"\w+"/g).sort(), ['"Ann"', '"Dev"']);
  assert.deepEqual(ask('titled "Mapping Rivers"').match(/\w+(?=>)/g), ['Ann']);
}

const filesOf = (page) =>
  Object.fromEntries(
    blocksOf(page, read(page)).flatMap(({ words, text }) =>
      words.filter((word) => word.startsWith('file=')).map((word) => [word.slice(5), text]),
    ),
  );

const COMPILE = 'cc -Wall -Wextra -Wconversion -Werror -o main *.c';

// Prints the status of each call, and the last word of each cell.
const SESSION = `#include <stdio.h>
  #include <string.h>
  #include "made.h"
  static bool print(void *goes_on, const SquallTerm *cells, size_t count) {
    for (size_t i = 0; i < count; i++)
      printf("%s|", cells[i].sort == SQUALL_IRI ? strrchr(cells[i].text, '/') + 1 : cells[i].text);
    return goes_on;
  }
  int main(int count, char **words) {
    SquallSession *session = squall_session_new();
    #define SHOW(call) printf("%d\\f", call), printf("%.25s\\f", squall_session_error(session))
    for (int i = 2; i + 1 < count; i += 2)
      if (squall_session_set(session, words[i], words[i + 1])) return 1;
    SHOW(links_run(session, "http://example.org/a", words[1], print, session));
    SHOW(links_run(session, "http://example.org/a", words[1], print, NULL));
    SHOW(links_run(session, "no IRI", "", print, NULL));
    SHOW(squall_session_set(session, "stoer", "x"));
    SHOW(squall_run(session, &(SquallProgram){"q", "Does Ann know Bob?", 18, NULL, NULL}, NULL, 0, print, NULL));
    SHOW(squall_run(session, &(SquallProgram){"q", "Who is", 6, NULL, NULL}, NULL, 0, print, NULL));
    SHOW(squall_run(session, &(SquallProgram){"q", "Ann know-s Eve", 14, NULL, NULL}, NULL, 0, NULL, NULL));
    squall_session_free(session);
  }`;

function checkSession(prefix) {
  const text = '"} \\u0022 \\\n é';
  const user = userOf(prefix, {
    'main.c': SESSION,
    'links.ldql': 'SEED ?start (MATCH { ?s my:says ?text })',
    'names.rq': 'PREFIX my: <http://example.org/>',
    'data.ttl': '<http://example.org/Ann> <http://example.org/know> <http://example.org/Bob> .',
    'web/a.ttl': `<b> <says> ${JSON.stringify(text)} . <c> <says> ${JSON.stringify(text)} . <d> <says> "" .`,
  });
  user(`squallc --emit c --param start --param text --prologue names.rq -o made.c links.ldql
    rm links.ldql names.rq; ${COMPILE} $(pkg-config --cflags --libs squall-runtime)`);
  const printed = user('./main "$TEXT" map http://example.org/=web data data.ttl store kept', {
    TEXT: text,
  });
  assert.match(
    printed,
    /^(b\|c|c\|b)\|0\f\f[bc]\|0\f\f2\fargument 1 .*\f2\f'stoer' is .*\ftrue\|0\f\f1\fq:1:7: .*\f2\fthis would change/,
  );
}

function checkCompletion(prefix) {
  const user = userOf(prefix, { 'runner.squall': '' });
  const bash = (...words) =>
    user(`. $PREFIX/share/bash-completion/completions/squallc; set +e
      COMP_WORDS=(squallc ${words.join(' ')}) COMP_CWORD=${words.length}
      _squallc squallc ${words.at(-1)} ${words.at(-2) ?? 'squallc'}; echo "\${COMPREPLY[*]}"`).trim();
  assert.equal(bash('--wik'), '--wikidata');
  assert.equal(bash('--emit', 'j'), 'json');
  assert.equal(bash('run', '--format', 'c'), 'csv');
  assert.equal(bash('run', '--endp'), '--endpoint');
  assert.equal(bash('ru'), 'run runner.squall');
  const zsh = (line) =>
    user('zsh -fc "$SCRIPT"', {
      SCRIPT: `zmodload zsh/zpty; zpty z zsh -fi
        zpty -w z 'fpath+=($PREFIX/share/zsh/site-functions); autoload compinit; compinit -uD; bindkey -e'
        zpty -w z $'squallc ${line}\\t\\C-aprint -r -- >line \\nexit'
        zpty -r z >/dev/null; cat line`,
    }).trim();
  assert.equal(zsh('--wik'), 'squallc --wikidata');
  assert.equal(zsh('--emit j'), 'squallc --emit json');
  assert.equal(zsh('run --format c'), 'squallc run --format csv');
}

test('make install', { skip }, async (context) => {
  const folder = folderWith();
  const prefix = join(folder.path, 'usr');
  folder.succeed(`${MAKE} install DESTDIR=$PWD/stage PREFIX=${prefix}; mv stage${prefix} usr`);
  await context.test('gives a compiler that builds the examples', () => checkExamples(prefix));

  await context.test('gives libraries that export just the API, all of it in the man page', () => {
    for (const library of ['squall', 'squall-runtime']) {
      const declared = read(`driver/${library}.h`).match(/(?<=^SQUALL_API .*\b)squall_\w+/gm);
      const exported = folder.succeed(`nm -D --defined-only -j usr/lib/lib${library}.so`);
      const native = read('runtime/machine/native.h').match(/(?<=^SQUALL_NATIVE .*\b)squall_\w+/gm);
      const wanted = library === 'squall' ? declared : [...declared, ...native];
      assert.deepEqual(exported.trim().split('\n').sort(), wanted.toSorted());
      for (const name of declared)
        assert.ok(read('man/libsquall.3').includes(`.Fn ${name} `), name);
    }
    assert.doesNotMatch(folder.succeed('ldd usr/lib/libsquall.so usr/bin/squallc'), /curl|sqlite/);
  });

  await context.test("gives libraries for the manual's programs", () => {
    const translated = userOf(
      prefix,
      filesOf('man/libsquall.3'),
    )(`${COMPILE} $(pkg-config --cflags --libs squall); ./main`);
    assert.equal(translated, output(['examples/oldest.squall']));
    const factorial = userOf(
      prefix,
      filesOf('docs/build-step.md'),
    )(
      `squallc --emit c --param n:integer -o factorial.c factorial.lds
       ${COMPILE} $(pkg-config --cflags --libs squall-runtime); ./main`,
    );
    assert.equal(factorial, '15511210043330985984000000\n');
  });

  await context.test('gives a runtime for generated C', () => checkSession(prefix));
  await context.test('gives completion', () => checkCompletion(prefix));
  await context.test('is undone by make uninstall', () =>
    assert.equal(folder.succeed(`${MAKE} uninstall PREFIX=${prefix}; find usr ! -type d`), ''),
  );
});

test('make deb', { skip }, () => {
  const folder = folderWith();
  const deb = `'${BUILD}'/squallc_${output(['--version']).match(/[\d.]+/)}_*.deb`;
  folder.succeed(`${MAKE} deb; dpkg-deb -x ${deb} .`);
  assert.match(folder.succeed(`dpkg-deb -f ${deb} Depends`), /libserd.*libsqlite3/);
  checkExamples(join(folder.path, 'usr'));
});

// The tarball is made in a clone, so that one build shows both to be whole.
test('make dist, in a clone', { skip }, () => {
  const folder = folderWith();
  const copy = existsSync(join(ROOT, '.git'))
    ? `git clone -q 'file://${ROOT}' clone`
    : `ln -s '${ROOT}' clone`;
  folder.succeed(`${copy}; make -s -C clone dist BUILD=$PWD/dist; tar -xf dist/*.tar.gz
    make -s -C squallc-* install PREFIX=$PWD/usr CFLAGS=-O0; rm -rf clone dist squallc-*`);
  checkExamples(join(folder.path, 'usr'));
});

// tools/layers passes on this tree, and fails on each kind of fault in a small one.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { folderWith } from '../lib/folders.mjs';
import { ROOT } from '../lib/squallc.mjs';

function check(file, header) {
  const folder = folderWith({ [file]: `// A file.\n#include "${header}"\n` });
  return folder.shell(`mkdir -p support ir frontends backends runtime driver; "$LAYERS" .`, {
    LAYERS: `${ROOT}/tools/layers`,
  });
}

test('the folders keep to their order', () => {
  folderWith().succeed('"$LAYERS"', { LAYERS: `${ROOT}/tools/layers` });
  assert.equal(check('runtime/eval/a.c', 'runtime/machine/machine.h').status, 0);
});

for (const [file, header, message] of [
  ['runtime/machine/a.c', 'runtime/eval/evaluator.h', /:2: runtime.machine may not include/],
  ['ir/core/a.h', 'ir/logic/scope.h', /ir.core may not include ir.logic/],
  ['frontends/sparql/a.y', 'frontends/ldql/ldql.h', /may not include frontends.ldql/],
  ['runtime/web/a.c', 'frontends/language.h', /may not include frontends/],
  ['driver/cli/a.c', 'runtime/base/clock.h', /may not include runtime.base/],
  ['runtime/other/a.c', 'support/text.h', /does not declare the folder runtime.other/],
  ['ir/core/a.c', '../logic/scope.h', /is not declared/],
])
  test(`${file} may not include ${header}`, () => {
    const { status, err } = check(file, header);
    assert.notEqual(status, 0);
    assert.match(err, message);
  });

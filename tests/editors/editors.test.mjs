// The Neovim plugin in a real Neovim, and the VS Code extension's package and preview.
import assert from 'node:assert/strict';
import { EventEmitter, once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { compileFunction } from 'node:vm';
import { Server, positionOf, textIn } from '../lib/editor.mjs';
import { folderWith } from '../lib/folders.mjs';
import { ROOT } from '../lib/squallc.mjs';

const folder = folderWith({
  'squallc.conf': `schema ${join(ROOT, 'tests/squall/cases/zoo-schema.ttl')}\n`,
  'question.squall': 'Which lion has name "🦁"\n',
});

test('Neovim gets a diagnostic, a completion and the preview as the user types', () => {
  folder.succeed(
    `HOME=. nvim --headless --clean -n --cmd 'set runtimepath+=${ROOT}/editors/neovim' \
       -c 'luafile ${ROOT}/tests/editors/neovim.lua' </dev/null`,
  );
  const seen = JSON.parse(folder.read('seen.json'));
  assert.equal(seen.failure, undefined);
  assert.deepEqual(seen.diagnostic, ["the schema has no property 'wei'", 'wei']);
  assert.equal(seen.completed, 'Which lion has name "🦁" and has a weight');
  assert.deepEqual(seen.patterns, ['FILTER (?weight > 100)/SquallcPattern']);
  assert.deepEqual(seen.phrase, ['greater than/SquallcPattern']);
  assert.equal(`${seen.preview}\n`, folder.output('-e', `${seen.completed} greater than 50?`));
  if (seen.colours.length)
    assert.deepEqual(seen.colours.slice(0, 2), ['Which/Statement', 'lion/Type']);
  assert.equal(seen.windows, 1);
});

// As much of VS Code as the preview calls, with one source open. It tells of each decoration.
function editorWith(document) {
  const events = new EventEmitter();
  const subscribe = (name) => (listener) => {
    events.on(name, listener);
    return { dispose: () => events.off(name, listener) };
  };
  const view = (shown, rest) => ({
    document: shown,
    revealRange() {},
    setDecorations(_, ranges) {
      this.marked = ranges.map((range) => textIn(shown.text, range));
      if (shown.uri.scheme) events.emit('decorated');
    },
    ...rest,
  });
  const source = view(Object.assign(document, { languageId: 'squall' }), { selection: {} });
  const vscode = {
    Range: function (line, character, endLine, endCharacter) {
      return { start: { line, character }, end: { line: endLine, character: endCharacter } };
    },
    EventEmitter: function () {
      return { event: subscribe('content'), fire: () => events.emit('content'), dispose() {} };
    },
    ThemeColor: Object,
    Uri: { parse: (text) => ({ scheme: text.split(':')[0] }) },
    ViewColumn: {},
    workspace: {
      onDidChangeTextDocument: subscribe('text'),
      registerTextDocumentContentProvider: (_, provider) =>
        provider.onDidChange(() => {
          vscode.window.visibleTextEditors[1].document.text = provider.provideTextDocumentContent();
        }),
    },
    window: {
      activeTextEditor: source,
      visibleTextEditors: [source],
      createTextEditorDecorationType: () => ({ dispose() {} }),
      onDidChangeActiveTextEditor: subscribe('editor'),
      onDidChangeTextEditorSelection: subscribe('selection'),
      showTextDocument: (uri) => vscode.window.visibleTextEditors.push(view({ uri, text: '' })),
    },
  };
  return { vscode, events, source };
}

test('the VS Code extension', async (context) => {
  folder.succeed(`make -s -C '${ROOT}' vsix BUILD='${folder.path}'; jar xf squallc-*.vsix`);

  await context.test('is packaged with all that it names and needs', () => {
    const { main, contributes } = JSON.parse(folder.read('extension/package.json'));
    for (const path of [main, contributes.grammars[0].path, contributes.languages[0].configuration])
      assert.ok(folder.read(`extension/${path}`));
    folder.write(
      'node_modules/vscode.js',
      'module.exports = new Proxy({}, { get: () => Object });',
    );
    assert.equal(folder.succeed(`node -p "typeof require('./extension').activate"`), 'function\n');
  });

  await context.test('previews what the real server sends', async (inner) => {
    const server = await Server.start();
    inner.after(() => server.stop());
    const text = 'Which lion has name "🦁" and has a weight greater than 100?';
    const document = await server.open(join(folder.path, 'a.squall'), text);
    const { vscode, events, source } = editorWith(document);
    const code = readFileSync(join(folder.path, 'extension/out/preview.js'), 'utf8');
    const exports = {};
    compileFunction(code, ['exports', 'require'])(exports, () => vscode);
    const preview = new exports.Preview((method, params) => server.request(method, params));

    source.selection.active = positionOf(text, text.indexOf('lion'));
    await preview.open();
    const shown = vscode.window.visibleTextEditors[1];
    assert.equal(shown.document.text, folder.output('-e', text));
    assert.deepEqual([source.marked, shown.marked], [['lion'], ['a :lion']]);

    source.selection.active = positionOf(text, text.indexOf('than'));
    events.emit('selection');
    await once(events, 'decorated');
    assert.deepEqual([source.marked, shown.marked], [['greater than'], ['FILTER (?weight > 100)']]);

    await document.replace(text.indexOf('100'), text.length, '');
    events.emit('text', { document });
    await once(events, 'decorated');
    assert.match(shown.document.text, /> 100.*\n# expected a noun phrase/s);
    assert.deepEqual(shown.marked, []);

    preview.dispose();
    assert.deepEqual(events.eventNames(), []);
  });
});

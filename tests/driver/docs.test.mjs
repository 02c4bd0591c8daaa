// Every example in README.md, docs/ and man/ compiles, and gives what its page shows.
//
// A block is marked by the words after its opening fence, or in a man page by a comment on the
// line before ".Bd -literal", such as: .\" squall --wikidata
//
//   LANGUAGE OPTION...       A source in squall, sparql, ldscript, ldql, crawl or ldl. It must
//                            compile with no warning, unless the blocks after it show otherwise.
//   ANY output OPTION...     What the latest source prints, with these options too. If the first
//                            is "run", the source is run.
//   ANY body OPTION...       The same, without its PREFIX lines.
//   ANY refusal OPTION...    What it prints on standard error, as it exits with 1 or 3.
//   ANY warning OPTION...    What it prints on standard error, as it exits with 0.
//   console                  Lines "$ COMMAND", each followed by all that it prints. The shell runs
//                            them, with squallc on its path. A command continues after "\".
//   ANY file=PATH            A file for later examples. In one of the languages, it is a source too.
//   ANY fragment             Not checked; nor is any other block, such as sh or text.
//
// ANY is for the highlighter: sparql, text... Each page has a scratch folder with a copy of
// examples/. A command that needs a real server goes in an sh block.
//
// REWRITE=1 node --test tests/driver/docs.test.mjs   writes what is printed now into the pages.
// PAGE=ldql                                   takes only the pages with that in their path.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { test } from 'node:test';
import { blocksOf } from '../lib/pages.mjs';
import { BUILD, ENVIRONMENT, ROOT, call, scratchFolder } from '../lib/squallc.mjs';

const LANGUAGES = ['squall', 'sparql', 'ldscript', 'ldql', 'crawl', 'ldl'];
const { REWRITE, PAGE = '' } = process.env;

const filesIn = (folder) => readdirSync(join(ROOT, folder)).map((name) => join(folder, name));
const PAGES = ['README.md', ...filesIn('docs').filter((path) => path.endsWith('.md'))]
  .concat(filesIn('man'))
  .filter((path) => path.includes(PAGE) && existsSync(join(ROOT, path)));

// What each kind of block shows of a call, and the exit codes that go with it.
const RESULTS = {
  output: { statuses: [0], shown: ({ out }) => out },
  body: { statuses: [0], shown: ({ out }) => out.replace(/^ *PREFIX .*\n/gm, '') },
  refusal: { statuses: [1, 3], shown: ({ err }) => err },
  warning: { statuses: [0], shown: ({ err }) => err },
};

const isResult = (block) => Object.hasOwn(RESULTS, block?.words[1]);
const isSource = (block) =>
  LANGUAGES.includes(block.words[0]) && block.words[1] !== 'fragment' && !isResult(block);
const pathOf = (block) => block.words.find((word) => word.startsWith('file='))?.slice(5);
const refuseServers = (command) =>
  assert.doesNotMatch(command, /--(update-)?endpoint/, 'this needs a server: mark it sh');

function callOn(source, more, cwd) {
  const [language, ...own] = source.words.filter((word) => !word.startsWith('file='));
  const runs = more[0] === 'run' ? 1 : 0;
  const args = [...more.slice(0, runs), ...own, ...more.slice(runs), '--lang', language];
  refuseServers(args.join(' '));
  return call([...args, pathOf(source) ?? '-'], { input: source.text, cwd });
}

function showResult(source, block, cwd) {
  assert.ok(source, 'no source comes before this result');
  const [, kind, ...options] = block.words;
  const result = callOn(source, options, cwd);
  assert.ok(RESULTS[kind].statuses.includes(result.status), `${result.status}: ${result.err}`);
  const shown = RESULTS[kind].shown(result);
  assert.notEqual(shown, '', `there is no ${kind}`);
  return shown;
}

function showSession(block, cwd) {
  const env = { ...ENVIRONMENT, PATH: BUILD + delimiter + process.env.PATH };
  const commands = block.text.match(/^\$ (?:.*\\\n)*.*\n/gm);
  assert.ok(commands, 'this session has no command');
  const transcripts = commands.map((command) => {
    refuseServers(command);
    const script = `exec 2>&1\n${command.slice(2)}`;
    const { status, stdout } = spawnSync('sh', ['-c', script], { cwd, env, timeout: 120_000 });
    assert.ok([0, 1, 2, 3].includes(status), `${command}${stdout}`);
    return command + stdout;
  });
  return transcripts.join('');
}

function checkAlone(source, cwd) {
  const { status, err } = callOn(source, [], cwd);
  assert.equal(err, '');
  assert.equal(status, 0);
}

function save(block, cwd) {
  const path = join(cwd, pathOf(block));
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, block.text);
}

function rewrite(path, page, blocks) {
  const changed = blocks.filter(({ text, shown = text }) => shown !== text);
  const replace = (text, { start, end, spell, shown }) =>
    text.slice(0, start) + spell(shown) + text.slice(end);
  if (changed.length) writeFileSync(join(ROOT, path), changed.reduceRight(replace, page));
}

function compare(block, shown) {
  block.shown = shown;
  if (!REWRITE) assert.equal(shown, block.text);
}

async function checkPage(context, path) {
  const cwd = scratchFolder();
  cpSync(join(ROOT, 'examples'), join(cwd, 'examples'), { recursive: true });
  const page = readFileSync(join(ROOT, path), 'utf8');
  const blocks = blocksOf(path, page);
  let source;
  for (const [index, block] of blocks.entries()) {
    const check = (step) => context.test(`${path}:${block.line}`, step);
    if (pathOf(block)) save(block, cwd);
    if (isSource(block)) source = block;
    if (!block.words.length) await check(() => assert.fail('mark this block, if only as text'));
    else if (isResult(block)) await check(() => compare(block, showResult(source, block, cwd)));
    else if (block.words.join() === 'console')
      await check(() => compare(block, showSession(block, cwd)));
    else if (isSource(block) && !isResult(blocks[index + 1]))
      await check(() => checkAlone(block, cwd));
  }
  if (REWRITE) rewrite(path, page, blocks);
}

for (const path of PAGES) test(path, (context) => checkPage(context, path));

test("the manual has SQUALL's reserved words and its passes", { skip: PAGE !== '' }, () => {
  const read = (path) => readFileSync(join(ROOT, path), 'utf8');
  const reserved = read('frontends/squall/grammar/squall.grammar')
    .match(/(?<=^%reserved ).*/gm)
    .join(' ');
  const listed = read('man/squall.7').match(/^\.Bd -ragged.*\n([^.]*)/m)[1];
  assert.deepEqual(listed.match(/\w+/g), reserved.split(' ').sort());
  const [, passes] = call(['--emit', 'ir', '--after', '?']).err.match(/passes are (.*)/);
  assert.equal(
    read('docs/architecture.md')
      .match(/^\| Pass .*?\n\n/ms)[0]
      .match(/(?<=^\| `)[a-z]+(?=` \|)/gm)
      .join(', '),
    passes,
  );
});

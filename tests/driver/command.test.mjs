// The command line of translation, the project file, and the C API.
import assert from 'node:assert/strict';
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { folderWith } from '../lib/folders.mjs';
import { startOxigraph } from '../lib/servers.mjs';
import { BUILD, ENVIRONMENT, ROOT, call, output, refusal } from '../lib/squallc.mjs';

const QUESTION = 'Who know-s Ann?';
const BROKEN = 'Who is';
const SPARQL = output(['-e', QUESTION]);
const oneLine = (source) => output(['--one-line', '-e', source]);

function assertFails({ status, out, err }, expected, message) {
  assert.equal(status, expected, err);
  assert.equal(out, '');
  assert.match(err, message);
}

test('a source is text, a file or standard input, and options go anywhere', () => {
  const folder = folderWith({ 'a.squall': QUESTION, '-b': QUESTION, 'c.RQ': 'ASK {}' });
  assert.match(SPARQL, /^PREFIX : <http:\/\/example.org\/>\nSELECT/);
  assert.equal(output([], { input: QUESTION }), SPARQL);
  assert.equal(output(['-'], { input: QUESTION }), SPARQL);
  assert.equal(output([`-e${QUESTION}`, '--emit=sparql', '--no-up']), SPARQL);
  assert.equal(folder.output('a.squall', '-xsquall', '--', '-b'), `${SPARQL}\n${SPARQL}`);
  assert.match(folder.output('c.RQ'), /^ASK/);
});

test('a refusal prints no output, and the faults of every source', () => {
  const folder = folderWith({ good: QUESTION, bad: `Ann is.\nBob is.` });
  assertFails(
    folder.call('good', 'bad', '-e', BROKEN),
    1,
    /^bad:1:7: error.*^bad:2:7: .*^<text>:1/ms,
  );
});

test('check prints only diagnostics', () => {
  assert.deepEqual(call(['check', '-e', QUESTION]), { status: 0, out: '', err: '' });
  assertFails(call(['check', '-e', BROKEN]), 1, /^<text>:1:7: error/);
  assertFails(call(['check', '-e', 'Waht know-s Ann']), 0, /^<text>:1:1: warning/);
  assertFails(call(['check', '--lines'], { input: `${QUESTION}\n${BROKEN}` }), 1, /^<stdin>:2:7/);
});

test('wrong usage exits with 2 and names the fault', () => {
  for (const [args, message] of [
    ['--wikidta', /did you mean --wikidata/],
    ['-z', /unknown option -z/],
    ['--=x', /unknown option/],
    ['--max 1', /unknown option --max/],
    ['--emit', /--emit needs/],
    ['--emit java', /--emit takes sparql\|.*not 'java'/],
    ['--lines=2', /takes no value/],
    ['-x latin', /--lang takes squall, sparql/],
    ['-p ex', /NAME=IRI/],
    ['-p ex=relative', /absolute IRI/],
    ['-p 1x=http://a/', /NAME=IRI/],
    ['--base http://a/>{', /absolute IRI/],
    ['--statements none', /rdf\|graph\|wikidata/],
    ['--encoding morse', /iconv/],
    ['--emit ir --after dusk', /its passes are parse, reduce/],
    ['--after parse', /needs --emit ir/],
    ['--max-source 0', /--max-source takes 1 to/],
    ['--max-nesting 1M', /1 to 1024/],
    ['--max-work -1', /--max-work takes/],
    ['--max-output 99999999999999999999', /--max-output takes/],
    ['--emit c --lines', /exclude each other/],
    ['--name 2x', /C identifier/],
    ['--param x:colour', /TYPE is iri/],
    ['--bind x', /NAME=TERM/],
    ['-MD', /need -o/],
    ['check -o x', /writes no file/],
  ]) {
    const result = call(args.split(' '), { input: QUESTION });
    assertFails(result, 2, message);
    assert.match(result.err, /^squallc: error: /);
  }
});

test('a file that cannot be read or written exits with 3', () => {
  const folder = folderWith({ 'sub/a': QUESTION, 'bad.rq': 'PREFIX ex <x>' });
  assertFails(folder.call('absent'), 3, /cannot read absent: No such file/);
  assertFails(folder.call('sub'), 3, /cannot read sub: Is a directory/);
  assertFails(folder.call('sub', '--lines'), 3, /cannot read sub: Is a directory/);
  assertFails(folder.call('sub/a', '-o', 'absent/x'), 3, /cannot write absent\/x/);
  assertFails(folder.call('sub/a', '--prologue', 'bad.rq'), 3, /^bad.rq:1:\d+: error/);
  for (const option of ['--prologue', '--schema', '--lexicon', '--project'])
    assertFails(folder.call('sub/a', option, 'absent'), 3, /cannot read absent/);
});

test('-o replaces a file whole, and keeps its mode and its links', () => {
  const folder = folderWith({ out: 'old', a: QUESTION });
  folder.succeed('chmod 640 out; ln -s out link; exec 3<out; squallc a -o link; grep -qx old <&3');
  assert.equal(folder.read('out'), SPARQL);
  assert.equal(folder.succeed('test -L link; stat -c %a out'), '640\n');
  assert.equal(folder.succeed('umask 027; squallc a -o new; stat -c %a new'), '640\n');
  assert.equal(folder.succeed('squallc a -o /dev/stdout | cat'), SPARQL);
});

test('-o touches nothing after a refusal, and never replaces an input', () => {
  const folder = folderWith({ out: 'old', a: QUESTION, 'p.h': 'PREFIX a: <http://a/>' });
  assertFails(folder.call('a', '-e', BROKEN, '-o', 'out'), 1, /error/);
  assertFails(folder.call('-e', BROKEN, '--emit', 'c', '-MD', '-o', 'new.c'), 1, /error/);
  assertFails(folder.call('a', '-o', './a'), 2, /would overwrite the source a/);
  assertFails(
    folder.call('a', '--prologue', 'p.h', '--emit', 'c', '-o', 'p.c'),
    2,
    /overwrite p.h/,
  );
  assertFails(folder.call('a', '-MD', '-o', 'x.d'), 2, /would overwrite x.d/);
  assert.deepEqual(folder.names(), ['a', 'out', 'p.h']);
  assert.equal(folder.read('out') + folder.read('a'), `old${QUESTION}`);
});

test('a full disk is an error, and leaves the old files', () => {
  const folder = folderWith({ 'out.c': 'old', 'out.h': 'old', a: `${QUESTION}\n` });
  for (const args of ['a', 'a --lines', '--help', '--version', 'a -o /dev/full'])
    assertFails(folder.shell(`squallc ${args} >/dev/full`), 3, /cannot write .*No space left/);
  assertFails(
    folder.shell('ulimit -f 1; squallc a --emit c -MD -o out.c'),
    3,
    /cannot write out.c/,
  );
  assert.deepEqual(folder.names(), ['a', 'out.c', 'out.h']);
  assert.equal(folder.read('out.c') + folder.read('out.h'), 'oldold');
});

test('a closed pipe ends an endless input, quietly', () => {
  const script = `yes '${QUESTION}' 2>/dev/null | squallc --lines | head -n 1; exit \${PIPESTATUS[1]}`;
  assert.deepEqual(folderWith().shell(script), { status: 3, out: oneLine(QUESTION), err: '' });
});

test('an interrupt leaves no half-written file', async () => {
  const folder = folderWith();
  const options = { cwd: folder.path, env: ENVIRONMENT };
  const child = spawn(join(BUILD, 'squallc'), ['--lines', '-o', 'out'], options);
  while (!folder.names().length && child.exitCode === null) await sleep(10);
  child.kill('SIGTERM');
  assert.deepEqual(await once(child, 'exit'), [null, 'SIGTERM']);
  assert.deepEqual(folder.names(), []);
});

test('--lines gives one line for each, whatever it emits', () => {
  const input = `${QUESTION}\n\n${BROKEN}\n# nothing\nAnn has note "a\\nb".`;
  const { status, out, err } = call(['--lines'], { input });
  assert.equal(status, 1);
  assert.match(err, /^<stdin>:3:7: error/);
  assert.match(out, /^PREFIX.*\n\n# error: expected a noun phrase.*\n\nPREFIX.*"a\\nb" }\n$/);
  assert.equal(call(['--lines', '-e', input]).out, out);
  for (const kind of ['plan', 'json', 'ir', 'types'])
    assert.equal(call(['--lines', '--emit', kind], { input }).out.match(/\n/g).length, 5, kind);
  const long = call(['--lines', '--max-source', '20'], {
    input: `${'x'.repeat(1e5)}\n${QUESTION}`,
  });
  assert.equal(long.out.replace(/^# error: the source is larger.*\n/, ''), oneLine(QUESTION));
});

test('--lines answers a line before the next is sent', { timeout: 120_000 }, async () => {
  const child = spawn(join(BUILD, 'squallc'), ['--lines'], { env: ENVIRONMENT });
  for (const line of ['', QUESTION, 'Does Ann know Bob?']) {
    child.stdin.write(`${line}\n`);
    assert.equal(String(await once(child.stdout, 'data')), oneLine(line));
  }
  child.stdin.end();
  assert.deepEqual(await once(child, 'exit'), [0, null]);
});

test('squall2sparql takes a sentence and prints one line', () => {
  const program = 'squall2sparql';
  assert.equal(output([QUESTION], { program }), oneLine(QUESTION));
  assert.equal(output([], { program, input: QUESTION }), oneLine(QUESTION));
  assert.match(
    output(['-wikidata', 'Who has <P57:director> <Q1:x>?'], { program }),
    /wdt:P57 wd:Q1/,
  );
  assertFails(call(['check'], { program }), 1, /^<text>:1/);
});

test('the source prevails over options, and a later option over an earlier', () => {
  const folder = folderWith({ p: 'BASE <http://base/>\nPREFIX ex: <file/>' });
  const iri = (source, ...args) => folder.output('-e', source, ...args).match(/<(.*?)>/)[1];
  const ask = 'Does ex:a ex:b ex:c?';
  assert.equal(iri(QUESTION, '-p', '=http://a/'), 'http://a/');
  assert.equal(iri(ask, '-p', 'ex:=<http://a/>'), 'http://a/');
  assert.equal(iri(ask, '-p', 'ex=http://a/', '--prologue', 'p'), 'http://base/file/');
  assert.equal(iri(ask, '--prologue', 'p', '-p', 'ex=http://a/'), 'http://a/');
  assert.equal(iri(`PREFIX ex: <http://own/> ${ask}`, '-p', 'ex=http://a/'), 'http://own/');
  assert.equal(iri('Does <../a> <b> <c>?', '--base', 'http://x/y/z'), 'http://x/a');
  assert.equal(iri(QUESTION, '-p', '=http://a/', '--dbpedia'), 'http://a/');
  assert.match(refusal(ask), /ex/);
});

test('--no-update refuses only what would write', () => {
  assert.match(refusal('Ann know-s Bob.', '--no-update'), /--no-update forbids/);
  assert.match(refusal('CLEAR ALL', '--no-update', '-x', 'sparql'), /--no-update forbids/);
  assert.match(output(['--no-update', '-e', 'Return that Ann know-s Bob.']), /CONSTRUCT/);
});

test('--emit prints a plan, types or the logical form', () => {
  const emit = (...args) => output(['-e', 'How many person-s know Ann?', '--emit', ...args]);
  assert.match(emit('plan'), /^1\. Ask the store:\n {3}PREFIX .*\n {3}SELECT/);
  assert.match(emit('types'), /^\?count: xsd:integer$/m);
  assert.match(emit('ir'), /\(aggregate/);
  assert.match(emit('ir', '--after', 'lower'), /^\(query/);
});

test('files as people save them change nothing', () => {
  const text = 'Zoë has name "Zoë 𝄞".\nAnn\thas\u00a0age 3.\n';
  const utf16 = (string) => Buffer.from(string, 'utf16le');
  const utf32 = (string) => Buffer.from(Uint32Array.from(string, (it) => it.codePointAt(0)).buffer);
  const windows = `\ufeff${text.replaceAll('\n', '\r\n')}`;
  const forms = [windows, text.replaceAll('\n', '\r'), text.trim(), utf16(text), utf16(windows)];
  forms.push(utf16(windows).swap16(), utf32(windows), utf32(windows).swap32());
  for (const args of [[], ['--lines']]) {
    const expected = output(args, { input: text });
    for (const input of forms) assert.equal(output(args, { input }), expected);
  }
  assert.match(refusal(utf16(`${windows}Zoë is`)), /^<stdin>:3:7:/);
});

test('bytes that are not UTF-8 need --encoding', () => {
  const text = 'Ann has name "Zoë".';
  const input = Buffer.from(text, 'latin1');
  assert.match(refusal(input), /^<stdin>:1:17: error: .*not UTF-8.*--encoding/s);
  assert.equal(output(['--encoding', 'windows-1252'], { input }), output(['-e', text]));
  assert.equal(output(['--encoding', 'latin1', '--lines'], { input }), oneLine(text));
});

test('a terminal gets colour unless NO_COLOR is set, and a short usage', () => {
  const onTerminal = (args, variables) =>
    folderWith().shell(`script -qec "squallc ${args}" /dev/null`, variables);
  assert.ok(onTerminal(`-e '${BROKEN}'`).out.includes('\x1b[1;31merror'));
  assert.match(onTerminal(`-e '${BROKEN}'`, { NO_COLOR: '1' }).out, /: error: /);
  assert.ok(!refusal(`${BROKEN} \x1b[31m`).includes('\x1b'));
  assert.equal(onTerminal('').status, 2);
  assert.match(onTerminal('').out, /^Usage: squallc/);
});

test('each limit refuses by its name, and its option lifts it', () => {
  const nested = `Who know-s ${'('.repeat(12)}Ann${')'.repeat(12)}?`;
  assert.match(refusal(QUESTION, '--max-source', '5'), /limit of 5 bytes.*--max-source/s);
  assert.match(refusal(QUESTION, '--max-output', '50'), /limit of 50 bytes.*--max-output/s);
  assert.match(refusal(nested, '--max-nesting', '2'), /--max-nesting/);
  assert.equal(
    output(['--max-source=1K', '--max-output=1M', '--max-nesting=99', '-e', nested]),
    SPARQL,
  );
  const many = (stem) => Array.from({ length: 200 }, (_, index) => stem + index).join(' and ');
  const huge = `Does ${many('Sub')} (${many('verb')}) ${many('Obj')}?`;
  assert.match(refusal(huge, '--max-work', '1'), /--max-work/);
  assertFails(folderWith().shell('squallc --max-source 1M /dev/zero'), 1, /--max-source/);
});

test('the project file is found upward from each source, and the command line prevails', () => {
  const folder = folderWith({
    'squallc.conf':
      '\ufeff# Ours.\r\nprefix =http://top/ # and yours\r\n  schema = "my #words.ttl" \r\n--no-update',
    'my #words.ttl': '<http://top/know> a <http://www.w3.org/2002/07/owl#ObjectProperty> .',
    'a/b/q.squall': 'Who knw-s Ann?',
    'other/squallc.conf': 'prefix==http://other/',
    'other/q.squall': QUESTION,
  });
  const spaces = (...args) =>
    folder
      .output(...args)
      .match(/(?<=<http:..)[\w.]+/g)
      .join();
  assert.equal(spaces('a/b/q.squall', 'other/q.squall', '-e', QUESTION), 'top,other,top');
  assert.equal(spaces('-p', '=http://mine/', 'a/b/q.squall', 'other/q.squall'), 'mine,mine');
  assert.equal(spaces('a/b/q.squall', '--no-project'), 'example.org');
  assert.equal(spaces('a/b/q.squall', '--project', 'other/squallc.conf'), 'other');
  assertFails(folder.shell('cd a/b; squallc check q.squall'), 0, /did you mean 'know'/);
  assertFails(folder.shell('cd a; squallc run -e "Ann know-s Bob."'), 1, /--no-update/);
});

test("run asks the project's endpoint, unless it is given data", async (context) => {
  const { url, store } = await startOxigraph(context);
  store.update('PREFIX : <http://example.org/> INSERT DATA { :Remote :know :Ann }');
  const { path } = folderWith({ 'squallc.conf': `endpoint ${url}`, 'q.squall': QUESTION });
  const run = (...args) =>
    promisify(execFile)(join(BUILD, 'squallc'), ['run', 'q.squall', ...args], {
      cwd: path,
      env: ENVIRONMENT,
    });
  assert.match((await run()).stdout, /Remote/);
  assert.match((await run('--data', join(ROOT, 'examples/library.ttl'))).stdout, /^.*\n.*Dev>\n$/);
});

test('faults in the project file are located', () => {
  const folder = folderWith({ 'squallc.conf': 'prefx a=http://a/\nbase here\nendpoint\n' });
  const expected =
    /^squallc.conf:1:1: .*did you mean 'prefix'.*^squallc.conf:2:1: .*^squallc.conf:3:1:/ms;
  assertFails(folder.call('-e', QUESTION), 3, expected);
});

test('the man page has every option', () => {
  const page = readFileSync(join(ROOT, 'man/squallc.1'), 'utf8');
  const options = output(['--help']).match(/(?<=^ +(-\w, )?)-[\w-]+/gm);
  assert.ok(options.length > 25);
  for (const option of options)
    assert.match(page, RegExp(`^\\.It .*Fl ${option.slice(1)}\\b`, 'm'));
});

test('the C API keeps its promises', () => {
  assert.deepEqual(call([], { program: 'tests/programs/api' }), { status: 0, out: '', err: '' });
});

test('an abbreviation of the first release is not made ambiguous by a later option', () => {
  assert.equal(output(['--v']), output(['--version']));
  assert.equal(output(['run', '--he']), output(['run', '--help']));
  assert.match(output(['--w', '-e', 'What is the wdt:P1 of wd:Q1?']), /wikidata/);
  assert.match(output(['--voc', 'examples/gallery.ttl', '-e', 'Who admires Ada Reyes?']), /id:a1/);
});

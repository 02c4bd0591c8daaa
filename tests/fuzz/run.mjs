// node tests/fuzz/run.mjs BUILD SECONDS [TARGET...]
//
// Seeds each target with the project's own examples, and runs it. Its corpus grows in BUILD/corpus,
// and an input that fails is kept in BUILD/faults. The printed command, with that file in the place
// of the corpus, shows the fault again.
import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { BAD_TRIPLES, JSON_LD, PAGES, RDF_XML } from '../lib/documents.mjs';
import { generate } from '../ldl/knowledge.mjs';
import { DOCUMENTS } from '../ldl/spellings.mjs';
import { blocksOf } from '../lib/pages.mjs';
import { SAMPLES } from '../lib/samples.mjs';
import { ROOT } from '../lib/squallc.mjs';
import { FAULTS } from './faults.mjs';

const EXTENSIONS = {
  squall: '.squall',
  sparql: '.rq',
  ldscript: '.lds',
  ldql: '.ldql',
  crawl: '.crawl',
  ldl: '.ldl',
};

const read = (path) => readFileSync(join(ROOT, path), 'utf8');
const filesIn = (folder) =>
  readdirSync(join(ROOT, folder), { recursive: true }).map((name) => join(folder, name));
const filesLike = (folder, extension) => filesIn(folder).filter((path) => path.endsWith(extension));
const captures = (text, pattern) => [...text.matchAll(pattern)].map((match) => match[1]);

const BLOCKS = [...filesLike('docs', '.md'), ...filesIn('man')].flatMap((path) =>
  blocksOf(path, read(path)),
);
const blocksIn = (language) =>
  BLOCKS.filter(({ words }) => words[0] === language).map(({ text }) => text);

const CASES = {
  squall: filesLike('tests/squall/cases', '.cases').flatMap((path) =>
    captures(read(path), /^> (.*)/gm),
  ),
  ldscript: captures(read('tests/ldscript/answers.cases'), /^(?:==|--) .*\n([^]*?)\n[=~] /gm),
};

// The strings in a language's tests, most of which are programs or parts of them.
const quotedInTests = (language) =>
  readdirSync(join(ROOT, 'tests'))
    .filter((name) => name.startsWith(language) && name.endsWith('.test.mjs'))
    .flatMap((name) =>
      captures(read(join('tests', name)), /(?<![\w$])(?:'(?=[^\n]*')|`)([^'`]{12,}?)['`]/g),
    )
    .map((text) => text.replace(/[«»]/g, ''));

const sourcesIn = (language) => [
  ...filesLike('examples', EXTENSIONS[language]).map(read),
  ...Object.keys(SAMPLES)
    .filter((name) => name.endsWith(EXTENSIONS[language]))
    .map((name) => SAMPLES[name]),
  ...blocksIn(language),
  ...(CASES[language] ?? []),
  ...quotedInTests(language),
];

function sessionOn([name, text]) {
  const textDocument = { uri: `untitled:${name}` };
  const position = { line: 0, character: 9 };
  const range = { start: position, end: { line: 0, character: 12 } };
  const features = ['completion', 'hover', 'definition', 'codeAction', 'semanticTokens/full'];
  const requests = [...features.map((feature) => `textDocument/${feature}`), 'squallc/preview'];
  const messages = [
    { id: 1, method: 'initialize', params: {} },
    {
      method: 'textDocument/didOpen',
      params: { textDocument: { ...textDocument, version: 1, text } },
    },
    {
      method: 'textDocument/didChange',
      params: { textDocument, contentChanges: [{ range, text: 'é\n' }] },
    },
    ...requests.map((method) => ({ id: 2, method, params: { textDocument, position, range } })),
    { method: 'textDocument/didClose', params: { textDocument } },
  ];
  return `${messages.map((message) => JSON.stringify(message)).join('\n')}\nContent-Length: 2\r\n\r\n{}`;
}

const frontEnd = (language, ...options) => ({
  command: ['source', `--lang=${language}`, '--max-work=100000', ...options],
  seeds: () => [
    ...sourcesIn(language),
    ...FAULTS.filter(([name]) => name === language).map(([, text]) => text),
  ],
});

const documentsIn = (extension, texts) => ({
  command: ['documents', `--syntax=.${extension}`],
  seeds: () => texts,
});
const textsOf = (rows) => rows.map(([, text]) => text);
const WITH_REMOTE_CONTEXT = `{"@context": ["c", {"@import": "c", "@propagate": false}], "a": {"a": "x"}}\f
  {"@context": {"@protected": true, "@base": "d", "a": {"@id": "a:a", "@context": "c", "@direction": "rtl", "@prefix": true}}}`;

// A file as an editor saves it, and small random ones.
const ontologiesIn = (extension) => ({
  command: ['ontologies'],
  seeds: () => [
    read(`tests/ldl/harbour/harbour.${extension}`).replace(/\n +/g, '\n'),
    ...[3, 7, 10, 11, 12]
      .map(generate)
      .map(({ axioms, facts }) => DOCUMENTS[extension]([...axioms, ...facts])),
  ],
});

const TARGETS = {
  jsonld: documentsIn('jsonld', [...textsOf(JSON_LD), WITH_REMOTE_CONTEXT]),
  pages: documentsIn('html', textsOf(PAGES)),
  rdfxml: documentsIn('rdf', textsOf(RDF_XML)),
  turtle: documentsIn('ttl', [...BAD_TRIPLES, ...blocksIn('turtle')]),
  squall: frontEnd('squall'),
  sparql: frontEnd('sparql', '--prefix==http://example.org/'),
  ldscript: frontEnd('ldscript'),
  ldql: frontEnd('ldql'),
  crawl: frontEnd('crawl'),
  ldl: frontEnd('ldl', '--kb=examples/kitchen.dl'),
  knowledge: {
    command: ['knowledge'],
    seeds: () =>
      ['examples/kitchen.dl', 'examples/kitchen.ttl'].map((path) =>
        read(path).replace(/^(#.*)?\n/gm, ''),
      ),
  },
  functional: ontologiesIn('ofn'),
  manchester: ontologiesIn('omn'),
  owlxml: ontologiesIn('owx'),
  catalog: { command: ['ontologies'], seeds: () => [read('tests/ldl/harbour/catalog-v001.xml')] },
  words: {
    command: ['words'],
    seeds: () => {
      const tests = ['reading', 'definitions']
        .map((name) => read(`tests/words/${name}.test.mjs`))
        .join('');
      const definitions = captures(tests, /^ *`?("[^\n]* mea[^\n]*\.)`?,?$/gm);
      return captures(tests, /^ *`?([A-Z][^\n=!]*) [=!]/gm).map(
        (question, index) => `${question}\n${definitions[index % definitions.length]}`,
      );
    },
  },
  index: {
    command: ['index'],
    seeds: () =>
      ['', '\0\x01\x10\x03'].map((edits) => read('tests/vocabulary/orchestra.ttl') + edits),
  },
  messages: {
    command: ['messages', '-close_fd_mask=1'],
    seeds: () => Object.entries(SAMPLES).map(sessionOn),
  },
};

// Words that recur in the seeds, which are mostly the keywords.
function dictionaryOf(seeds) {
  const counts = new Map();
  for (const word of seeds.flatMap((seed) => seed.match(/[a-z][\w:-]{1,20}/gi) ?? []))
    counts.set(word, (counts.get(word) ?? 0) + 1);
  return [...counts].flatMap(([word, count]) => (count > 1 ? [`" ${word} "\n`] : [])).join('');
}

function fuzz(build, seconds, name) {
  const {
    command: [program, ...options],
    seeds,
  } = TARGETS[name];
  const [corpus, faults] = [join(build, 'corpus', name), join(build, 'faults')];
  for (const folder of [corpus, faults]) mkdirSync(folder, { recursive: true });
  const texts = seeds();
  texts.forEach((text, index) => writeFileSync(join(corpus, `seed-${index}`), text));
  writeFileSync(`${corpus}.words`, dictionaryOf(texts));
  const path = join(build, 'tests/fuzz', program);
  const limits = [
    `-max_total_time=${seconds}`,
    '-max_len=4096',
    '-timeout=60',
    '-verbosity=0',
    '-print_funcs=0',
  ];
  const files = [`-dict=${corpus}.words`, `-artifact_prefix=${faults}/${name}-`, corpus];
  console.log(`\n${name}: ${path} ${options.join(' ')} ${corpus}`);
  return (
    spawnSync(path, [...options, ...limits, '-print_final_stats=1', ...files], {
      cwd: ROOT,
      stdio: 'inherit',
    }).status === 0
  );
}

const [build, seconds, ...chosen] = process.argv.slice(2);
const failed = (chosen.length ? chosen : Object.keys(TARGETS)).filter(
  (name) => !fuzz(resolve(build), seconds, name),
);
if (failed.length) console.error(`\nFaults in: ${failed.join(', ')}`);
process.exitCode = failed.length ? 1 : 0;

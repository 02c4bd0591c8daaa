// Type safety (Theorem 5.3): no random script that the compiler accepts meets a type error, under
// the paper's semantics with the inferred types. And each store ends as that semantics says.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import oxigraph from 'oxigraph';
import { PROLOGUE, rowsOfQuads } from '../lib/answers.mjs';
import { Random } from '../lib/random.mjs';
import { answer, parseDump, startOxigraph, startVirtuoso } from '../lib/servers.mjs';
import { SANITIZED, call, scratchFolder } from '../lib/squallc.mjs';
import { BASE, RANGES, randomScript, randomWeb, spell } from './crawl-scripts.mjs';
import { RuntimeTypeError, crawl } from './crawl-semantics.mjs';

const SEED = Number(process.env.SEED ?? 1);
const SCALE = Number(process.env.SCALE ?? (SANITIZED ? 0.3 : 1));
const random = new Random(SEED);
const web = randomWeb(random);

const folder = scratchFolder();
const HEAD = `${PROLOGUE}PREFIX : <${BASE}>\n`;
const turtle = (triples) => triples.map((triple) => `${spell(triple)} .\n`).join('');
for (const [name, triples] of web)
  writeFileSync(join(folder, name.slice(BASE.length) + '.ttl'), HEAD + turtle(triples));
const ranges = Object.entries(RANGES).map(([name, type]) => `:${name} rdfs:range xsd:${type} .\n`);
writeFileSync(join(folder, 'schema.ttl'), HEAD + ranges.join(''));
const OPTIONS = ['-x', 'crawl', '-p', `=${BASE}`, '--schema', join(folder, 'schema.ttl')];
const GIVEN = Object.fromEntries(Object.entries(RANGES).map(([name, type]) => [`:${name}`, type]));

function readTypes(line) {
  if (line.startsWith('# error')) return undefined;
  const pairs = [...line.matchAll(/(\S+): (?:range\()?(?:xsd:)?(\w+)/g)];
  return { ...GIVEN, ...Object.fromEntries(pairs.map(([, name, type]) => [name, type])) };
}

function typed(count, slips) {
  const scripts = Array.from({ length: count }, () => randomScript(random, slips));
  const input = scripts.map(spell).join('\n');
  const { out } = call([...OPTIONS, '--check-passes', '--lines', '--emit', 'types'], { input });
  assert.doesNotMatch(out, /error: (expected|internal|no)/);
  const lines = out.split('\n');
  return scripts.map((script, index) => ({ script, types: readTypes(lines[index]) }));
}

const careful = typed(1000, 0);
const careless = typed(1000, 0.04);
const accepted = [...careful, ...careless].filter(({ types }) => types);

function meetsError({ script, types = GIVEN }) {
  try {
    crawl(script, web, types);
    return false;
  } catch (error) {
    if (!(error instanceof RuntimeTypeError)) throw error;
    return true;
  }
}

test('a script whose terms all fit their places is accepted', () => {
  for (const { script, types } of careful) assert.ok(types, spell(script));
});

test('no accepted script meets a type error', () => {
  assert.ok(accepted.length > careful.length + 100);
  for (const one of accepted) assert.ok(!meetsError(one), spell(one.script));
});

test('many refused scripts would have met one', () => {
  assert.ok(careless.filter((one) => !one.types && meetsError(one)).length > 100);
});

const distinctRows = (quads) => [...new Set(rowsOfQuads(quads))].sort();

function rowsOf(store) {
  const graphs = [...store].map(([name, triples]) => `<${name}> { ${turtle(triples)} }\n`);
  const quads = oxigraph.parse(HEAD + graphs.join(''), { format: 'application/trig' });
  return distinctRows(quads);
}

// Those that reach some documents, and miss others.
const telling = accepted
  .map(({ script, types }) => ({ script, store: crawl(script, web, types) }))
  .filter(({ store }) => store?.size > 1 && store.size < web.size);

async function compare(count, options, clear = () => {}) {
  assert.ok(telling.length > 300);
  for (let i = 0; i < count * SCALE; i++) {
    const { script, store } = random.pick(telling);
    clear();
    const run = [...OPTIONS, ...options, '--map', `${BASE}=${folder}/`, '--dump', '-'];
    const dump = await answer([...run, '-e', spell(script)]).catch((error) =>
      assert.fail(`${spell(script)}\n${error.message}`),
    );
    const ours = parseDump(dump).filter(({ graph }) => graph.value.startsWith(BASE));
    assert.deepEqual(distinctRows(ours), rowsOf(store), spell(script));
  }
}

test('the embedded store ends as the semantics says', () => compare(100, []));

test('so does Oxigraph', async (context) => {
  const { url, store } = await startOxigraph(context);
  await compare(40, ['--endpoint', url], () => store.update('DROP ALL'));
});

test('so does Virtuoso', async (context) => {
  const { url, sql } = await startVirtuoso(context, { maxRows: 10000 });
  const clear = [...web.keys()].map((name) => `SPARQL CLEAR GRAPH <${name}>;`).join(' ');
  await compare(20, ['--endpoint', url], () => sql(clear));
});

// JSON-LD beside npm's jsonld, in processor time, the least of three runs. squallc's time is that of
// its whole process, which also stores and indexes the quads. jsonld's is that of JSON.parse and
// toRDF alone: it leaves out Node's start and the reading of the file.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { folderWith } from '../lib/folders.mjs';
import { costOf } from './cost.mjs';

const [NODES, RUNS, LEAST_SPEEDUP] = [20_000, 3, 3];
const EX = 'http://example.org/';
const many = (each) => Array.from({ length: NODES }, (_, i) => each(i));
const other = (i, step) => (i * step + 1) % NODES;

const DOCUMENTS = {
  'flat, with prefixes': () => ({
    '@context': {
      ex: EX,
      name: { '@id': 'ex:name', '@language': 'en' },
      knows: { '@id': 'ex:knows', '@type': '@id' },
      born: { '@id': 'ex:born', '@type': 'http://www.w3.org/2001/XMLSchema#gYear' },
    },
    '@graph': many((i) => ({
      '@id': `ex:person${i}`,
      '@type': 'ex:Person',
      name: `Person ${i}`,
      born: `${1900 + (i % 120)}`,
      'ex:rank': i,
      knows: [7, 31, 101].map((step) => `ex:person${other(i, step)}`),
    })),
  }),
  'nested, a context in each item': () =>
    many((i) => ({
      '@context': { '@vocab': EX, url: { '@type': '@id' }, steps: { '@container': '@list' } },
      '@type': 'Product',
      name: `Product ${i}`,
      url: `${EX}products/${i}`,
      steps: ['open', `use ${i % 50}`],
      offers: { '@type': 'Offer', price: (i % 997) + 0.5, seller: { name: `Shop ${i % 300}` } },
    })),
  expanded: () =>
    many((i) => ({
      '@id': `${EX}book${i}`,
      '@type': [`${EX}Book`],
      [`${EX}title`]: ['en', 'de'].map((tag) => ({ '@value': `Title ${i}`, '@language': tag })),
      [`${EX}cites`]: [3, 17].map((step) => ({ '@id': `${EX}book${other(i, step)}` })),
    })),
};

async function convert(path) {
  const { default: jsonld } = await import('jsonld');
  const [text, start] = [readFileSync(path, 'utf8'), process.cpuUsage()];
  const { length } = await jsonld.toRDF(JSON.parse(text));
  const { user, system } = process.cpuUsage(start);
  console.log(JSON.stringify({ quads: length, seconds: (user + system) / 1e6 }));
}

function compare([name, make]) {
  const folder = folderWith({ 'a.jsonld': JSON.stringify(make(), null, 1) });
  const args = [fileURLToPath(import.meta.url), join(folder.path, 'a.jsonld')];
  const peer = Array.from({ length: RUNS }, () => JSON.parse(execFileSync(process.execPath, args)));
  const theirs = Math.min(...peer.map(({ seconds }) => seconds));
  const load = 'squallc run --data a.jsonld -x sparql -e';
  const { status, seconds } = costOf(folder, `${load} 'ASK {}'`, RUNS);
  assert.equal(status, 0);
  assert.equal(
    folder.succeed(`${load} 'SELECT (COUNT(*) AS ?n) { ?s ?p ?o }'`),
    `?n\n${peer[0].quads}\n`,
  );
  console.log(
    `JSON-LD, ${name}, ${peer[0].quads} quads: squallc ${seconds.toFixed(2)} s, jsonld ${theirs.toFixed(2)} s, ` +
      `${(theirs / seconds).toFixed(1)} times as long (at least ${LEAST_SPEEDUP})`,
  );
  return theirs / seconds >= LEAST_SPEEDUP;
}

if (process.argv[2]) await convert(process.argv[2]);
else process.exitCode = Object.entries(DOCUMENTS).map(compare).every(Boolean) ? 0 : 1;

// Link traversal over 2,000 documents with 20 ms of latency, against Comunica and against the floor
// that the latency and the limits on requests set. Comunica's time leaves out its start. Each time
// is the median of three runs, taken in turn.
import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { answer, reply } from '../lib/servers.mjs';

const [DOCUMENTS, CHILDREN, LATENCY] = [2000, 10, 20];
const [JOBS_AT_ONE_SITE, RUNS] = [6, 3];
const [MOST_OVER_FLOOR, LEAST_SPEEDUP] = [1.3, 3];

// A tree, and from each document one link back to another.
function friendsOf(index) {
  const children = Array.from({ length: CHILDREN }, (_, i) => index * CHILDREN + i + 1);
  return [...children.filter((child) => child < DOCUMENTS), Math.floor(index * 0.618)];
}

// The bodies are ready beforehand, so that the latency is nearly all that a request costs.
async function startWeb(siteCount) {
  const bodies = new Map();
  const load = { now: 0, most: 0 };
  const handle = ({ url }, response) => {
    const body = bodies.get(url);
    if (!body) return reply(response, 404);
    load.most = Math.max(load.most, ++load.now);
    setTimeout(() => {
      load.now--;
      reply(response, 200, body, { 'Content-Type': 'text/turtle', 'Content-Length': body.length });
    }, LATENCY);
  };
  const sites = Array.from({ length: siteCount }, () => createServer(handle));
  await Promise.all(sites.map((site) => once(site.listen(0, '127.0.0.1'), 'listening')));
  const origins = sites.map((site) => `http://127.0.0.1:${site.address().port}`);
  const person = (index) => `${origins[index % siteCount]}/${index}#me`;
  const vocabulary = `${origins[0]}/vocabulary#`;
  const turtle = (index) =>
    `@prefix : <${vocabulary}> .
    <#me> a :Person ; :name "Person ${index}" ; :age ${index % 90} ;
      :nick ${Array.from({ length: 10 }, (_, i) => `"nick ${index}.${i}"`)} ;
      :knows ${friendsOf(index).map((friend) => `<${person(friend)}>`)} .`;
  for (let index = 0; index < DOCUMENTS; index++)
    bodies.set(`/${index}`, Buffer.from(turtle(index)));
  const query = `SELECT ?person ?friend { ?person <${vocabulary}knows> ?friend }`;
  return { query, seed: person(0), load, stop: () => sites.forEach((site) => site.close()) };
}

async function timeSquallc({ seed, query }, jobs) {
  const start = performance.now();
  const out = await answer([
    '-x',
    'sparql',
    '--traverse',
    'match',
    '--seed',
    seed,
    `--jobs=${jobs}`,
    '-e',
    query,
  ]);
  return { rows: out.trim().split('\n').length - 1, seconds: (performance.now() - start) / 1000 };
}

async function timeComunica({ seed, query }, jobs) {
  const script = fileURLToPath(new URL('comunica.mjs', import.meta.url));
  const args = [script, seed, query, jobs, JOBS_AT_ONE_SITE];
  return JSON.parse((await promisify(execFile)(process.execPath, args)).stdout);
}

async function medianSeconds(siteCount, jobs, atOnce) {
  const web = await startWeb(siteCount);
  const times = [[], []];
  for (let run = 0; run < RUNS; run++)
    for (const [client, time] of [timeSquallc, timeComunica].entries()) {
      const { rows, seconds } = await time(web, jobs);
      assert.equal(rows, 2 * DOCUMENTS - 1);
      times[client].push(seconds);
    }
  web.stop();
  assert.equal(web.load.most, atOnce);
  return times.map((all) => all.sort((a, b) => a - b)[RUNS >> 1]);
}

// No client beats the floor, so none can be 3 times as fast as one that is under 3 times the floor.
async function measure(siteCount, jobs) {
  const atOnce = Math.min(jobs, siteCount * JOBS_AT_ONE_SITE);
  const [ours, theirs] = await medianSeconds(siteCount, jobs, atOnce);
  const floor = (DOCUMENTS * LATENCY) / 1000 / atOnce;
  const isPossible = theirs / floor > LEAST_SPEEDUP;
  const [isNearFloor, isAhead] = [ours / floor <= MOST_OVER_FLOOR, theirs / ours >= LEAST_SPEEDUP];
  const verdict = (isMet) => (isMet ? 'met' : 'missed');
  const impossible = `impossible, as it takes only ${(theirs / floor).toFixed(2)} times the floor`;
  console.log(
    `web, ${atOnce} requests at once: squallc ${ours.toFixed(2)} s, ` +
      `${(ours / floor).toFixed(2)} times the floor (at most ${MOST_OVER_FLOOR}: ${verdict(isNearFloor)}); ` +
      `Comunica ${theirs.toFixed(2)} s, ${(theirs / ours).toFixed(1)} times as long ` +
      `(at least ${LEAST_SPEEDUP}: ${isPossible ? verdict(isAhead) : impossible})`,
  );
  return { isPossible, isMet: isNearFloor && (isAhead || !isPossible) };
}

// The first two have the default --jobs.
const rows = [
  await measure(1, 16),
  await measure(4, 16),
  await measure(8, 32),
  await measure(12, 48),
  await measure(16, 64),
];
const isShown = rows.some(({ isPossible }) => isPossible);
if (!isShown)
  console.log(`web: missed, as no row can show ${LEAST_SPEEDUP} times Comunica's speed`);
if (!isShown || !rows.every(({ isMet }) => isMet)) process.exitCode = 1;

// Link traversal over 2,000 documents with 20 ms of latency, against Comunica and against the floor
// that the latency and the limits on requests set. Comunica's time leaves out its start.
import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { answer, reply, serve } from '../lib/servers.mjs';

const [DOCUMENTS, CHILDREN, LATENCY] = [2000, 10, 20];
const JOBS_AT_ONE_SITE = 6;
const [MOST_OVER_FLOOR, LEAST_SPEEDUP] = [1.3, 3];

// A tree, and from each document one link back to another.
function friendsOf(index) {
  const children = Array.from({ length: CHILDREN }, (_, i) => index * CHILDREN + i + 1);
  return [...children.filter((child) => child < DOCUMENTS), Math.floor(index * 0.618)];
}

async function startWeb(siteCount) {
  const person = (index) => new URL(`/${index}#me`, sites[index % siteCount].url).href;
  const vocabulary = () => new URL('/vocabulary#', sites[0].url).href;
  const turtle = (index) =>
    `@prefix : <${vocabulary()}> .
    <#me> a :Person ; :name "Person ${index}" ; :age ${index % 90} ;
      :nick ${Array.from({ length: 10 }, (_, i) => `"nick ${index}.${i}"`)} ;
      :knows ${friendsOf(index).map((friend) => `<${person(friend)}>`)} .`;
  const handle = ({ url }, response) => {
    if (!/^\/\d+$/.test(url)) return reply(response, 404);
    const body = turtle(Number(url.slice(1)));
    setTimeout(() => reply(response, 200, body, { 'Content-Type': 'text/turtle' }), LATENCY);
  };
  const sites = await Promise.all(Array.from({ length: siteCount }, () => serve(null, handle)));
  const query = `SELECT ?person ?friend { ?person <${vocabulary()}knows> ?friend }`;
  return { query, seed: person(0), stop: () => sites.forEach((site) => site.stop()) };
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

// The first two have the default --jobs.
for (const [siteCount, jobs] of [
  [1, 16],
  [4, 16],
  [8, 32],
]) {
  const web = await startWeb(siteCount);
  const [ours, theirs] = [await timeSquallc(web, jobs), await timeComunica(web, jobs)];
  web.stop();
  assert.deepEqual([ours.rows, theirs.rows], Array(2).fill(2 * DOCUMENTS - 1));
  const atOnce = Math.min(jobs, siteCount * JOBS_AT_ONE_SITE);
  const floor = (DOCUMENTS * LATENCY) / 1000 / atOnce;
  const [overFloor, speedup] = [ours.seconds / floor, theirs.seconds / ours.seconds];
  console.log(
    `web, ${atOnce} requests at once: squallc ${ours.seconds.toFixed(2)} s, ` +
      `${overFloor.toFixed(2)} times the floor (at most ${MOST_OVER_FLOOR}); ` +
      `Comunica ${theirs.seconds.toFixed(2)} s, ${speedup.toFixed(1)} times as long (at least ${LEAST_SPEEDUP})`,
  );
  if (overFloor > MOST_OVER_FLOOR || speedup < LEAST_SPEEDUP) process.exitCode = 1;
}

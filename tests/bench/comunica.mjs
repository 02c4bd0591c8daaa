// Counts a query's answers by Comunica's link traversal, within squallc's limits on requests.
// Usage: node comunica.mjs SEED QUERY JOBS JOBS_AT_ONE_SITE
import { QueryEngine } from '@comunica/query-sparql-link-traversal';

const [seed, query, jobs, jobsAtOneSite] = process.argv.slice(2);

function limiter(free) {
  const waiting = [];
  return async (work) => {
    if (free-- <= 0) await new Promise((turn) => waiting.push(turn));
    try {
      return await work();
    } finally {
      free++;
      waiting.shift()?.();
    }
  };
}

const overall = limiter(Number(jobs));
const sites = new Map();

function limitedFetch(input, options) {
  const { origin } = new URL(input.url ?? input);
  if (!sites.has(origin)) sites.set(origin, limiter(Number(jobsAtOneSite)));
  return sites.get(origin)(() => overall(() => fetch(input, options)));
}

const engine = new QueryEngine();
const start = performance.now();
const rows = await engine.queryBindings(query, {
  sources: [seed],
  lenient: true,
  fetch: limitedFetch,
  // Otherwise it stops after 1,000 links.
  '@comunica/actor-rdf-resolve-hypermedia-links-queue-wrapper-limit-count:wrapped': true,
});
const answers = await rows.toArray();
const seconds = (performance.now() - start) / 1000;
// It reads the seed twice, and repeats its rows.
console.log(JSON.stringify({ rows: new Set(answers.map(String)).size, seconds }));
process.exit();

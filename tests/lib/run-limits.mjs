// Runs that meet each run-time limit, for a test and for a benchmark.
import assert from 'node:assert/strict';
import { gzipSync } from 'node:zlib';
import { folderWith } from './folders.mjs';
import { reply, run, serve } from './servers.mjs';

const TURTLE = { 'Content-Type': 'text/turtle' };
const TRIPLES = Buffer.from('<a:a> <a:b> <a:c> .\n'.repeat(1 << 16));
const HUGE = Buffer.concat(Array(60).fill(TRIPLES));
const BOMB = gzipSync(HUGE);
const links = (iris) => iris.map((iri) => `<> <a:link> <${iri}> .\n`).join('');

const PAGES = {
  'robots.txt': (response) => reply(response, 404),
  endless(response) {
    const write = () => response.destroyed || response.write(TRIPLES, write);
    response.writeHead(200, TURTLE);
    write();
  },
  several: (response) =>
    reply(response, 200, links([1, 2, 3, 4, 5, 6].map((n) => `endless/${n}`)), TURTLE),
  encoded: (response) => reply(response, 200, BOMB, { ...TURTLE, 'Content-Encoding': 'gzip' }),
  packed: (response) => reply(response, 200, BOMB, { 'Content-Type': 'application/gzip' }),
  silent() {},
  loop: (response, n) => reply(response, 302, '', { Location: `/loop/${n + 1}` }),
  tree: (response, n) => reply(response, 200, links([2 * n + 1, 2 * n + 2]), TURTLE),
};

const script = (body) => [
  ...['-x', 'ldscript', '--no-inlining', '-e'],
  `PREFIX us: <a:> FUNCTION us:f(?n) { ${body} } SELECT (us:f(1) AS ?v) {}`,
];
const sparql = (text) => ['-x', 'sparql', '-e', text];
const traversal = (seed) => ['--traverse', 'all', '--seed', seed, ...sparql('ASK {}')];

function casesAt(site, folder) {
  const [depth, size] = [/limit of 1000000 calls[^]*--max-depth/, /--max-document-size/];
  const memory = /limit of 64 MiB[^]*--max-memory/;
  const mapped = (name) => ['--map', `${site}=${folder}`, ...traversal(site + name)];
  const failing = [
    ['a call', script('1 + us:f(?n + 1)'), depth],
    ['a call by name', script('FUNCALL(IRI(STR(us:f)), ?n)'), /--max-(depth|memory)/],
    ['a call from MAPLIST', script('MAPLIST(us:f, xt:list(?n))'), depth],
    ['a call from a query', script('LET (SELECT (us:f(?n + 1) AS ?m) {}) { ?m }'), depth],
    ['a list within itself', script('LET (?l = xt:list()) { xt:add(?l, ?l) }'), /--max-depth/],
    ['nested lists', script('us:f(xt:list(?n))'), memory],
    ['a doubling string', script('us:f(CONCAT(STR(?n), STR(?n)))'), memory],
    ['a doubling number', script('us:f(?n * 2)'), memory],
    ['a squared number', script('us:f(?n * ?n + 1)'), /10 million digits/],
    ['LOAD of an endless body', sparql(`LOAD <${site}endless>`), size],
    ['LOAD of a gzipped file', sparql(`LOAD <${site}packed>`), size],
    ['LOAD that is redirected', sparql(`LOAD <${site}loop>`), /10 times[^]*--max-redirects/],
    [
      'a silent endpoint',
      ['--timeout', '0.2', '--endpoint', `${site}silent`, ...sparql('ASK {}')],
      /0.2 s[^]*--timeout/,
    ],
    [
      'an endless web',
      ['--max-documents', '1000', ...traversal(`${site}tree/0`)],
      /limit of 1000 documents[^]*--max-documents/,
    ],
  ];
  // A lookup fails alone.
  const lookups = [
    ['an endless body', traversal(`${site}endless`), size],
    ['six endless bodies', traversal(`${site}several`), /6: .*--max-document-size/],
    ['a gzipped body', traversal(`${site}encoded`), size],
    ['a gzipped file', traversal(`${site}packed`), size],
    ['a huge file in a mirror', mapped('huge.nt'), size],
    ['a gzipped file in a mirror', mapped('packed.nt.gz'), size],
    ['a silent site', ['--timeout', '0.2', ...traversal(`${site}silent`)], /0.2 s.*--timeout/],
    ['endless redirects', traversal(`${site}loop`), /10 redirects.*--max-redirects/],
  ];
  return [...failing.map((it) => [...it, 3]), ...lookups.map((it) => [...it, 0])];
}

export const CAP = { ulimit: `-v ${256 << 10}` };

// Each of the `refusals` runs under the cap, and asserts that the limit is named.
export async function startLimits() {
  const server = await serve(null, ({ url }, response) => {
    const [, name, number = 0] = url.split('/');
    PAGES[name](response, Number(number));
  });
  const folder = folderWith({ 'huge.nt': HUGE, 'packed.nt.gz': BOMB });
  const refusals = casesAt(new URL('/', server.url).href, folder.path).map(
    ([name, args, message, expected]) => ({
      name,
      async check() {
        const { status, err } = await run(args, CAP);
        assert.equal(status, expected, err);
        assert.match(err, message);
      },
    }),
  );
  return { refusals, stop: server.stop };
}

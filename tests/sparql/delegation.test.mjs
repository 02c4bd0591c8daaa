// Requests with calls that only the runtime can make. The evaluator splits them, and at an endpoint
// joins the parts itself; the answers must be those of the request without the calls.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import oxigraph from 'oxigraph';
import { askOxigraph, kindOf, parseQuads, rowsOfJson, rowsOfQuads } from '../lib/answers.mjs';
import { Requests, withCalls } from '../lib/requests.mjs';
import { answer, failure, parseDump, startOxigraph } from '../lib/servers.mjs';
import { scratchFolder } from '../lib/squallc.mjs';

const PREFIX = 'PREFIX : <http://example.org/> ';
const ldscript = (text) => ['-x', 'ldscript', '--no-inlining', '-e', PREFIX + text];

async function rowsOf(program, store) {
  const kind = kindOf(program);
  const options = { table: ['--format', 'json'], graph: [], update: ['--write', '--dump', '-'] };
  const text = await answer([...ldscript(program), ...store, ...options[kind]]);
  return (kind === 'table' ? rowsOfJson(JSON.parse(text)) : rowsOfQuads(parseDump(text))).sort();
}

test('a call that changes nothing changes no answer, on either store', async (t) => {
  const { url, store } = await startOxigraph(t);
  const path = join(scratchFolder(), 'data.trig');
  const count = Number(process.env.DELEGATION_PAIRS ?? 100);
  for (let seed = 1, done = 0; done < count; seed++) {
    const random = new Requests(seed * 7919);
    const [data, request] = [random.dataset(), random.request()];
    if (!request.includes('{call}')) continue;
    done++;
    writeFileSync(path, PREFIX + data);
    store.update(`${PREFIX} DROP ALL ; INSERT DATA { ${data} }`);
    const expected = askOxigraph(PREFIX + withCalls(request, ''), parseQuads(data)).sort();
    const program = `${withCalls(request, 'us:same')} function us:same(?v) { ?v }`;
    const stores = [
      ['--data', path],
      ['--endpoint', url],
    ];
    for (const [i, rows] of (await Promise.all(stores.map((it) => rowsOf(program, it)))).entries())
      assert.deepEqual(rows, expected, `${stores[i][0]}: ${program}\n${data}`);
  }
});

// A binary tree, each node with its number.
function tree(size) {
  const node = (i) => `:n${i} :number ${i} ${i > 1 ? `; :parent :n${i >> 1}` : ''} .`;
  return parseQuads(Array.from({ length: size }, (_, i) => node(i + 1)).join('\n'));
}

const BATCHED = {
  'a query in a function': [
    `SELECT (SUM(us:number(?n)) AS ?sum) { ?n :parent ?p }
     function us:number(?n) { let (SELECT ?k { ?n :number ?k }) { ?k } }`,
    (1023 * 1024) / 2 - 1,
  ],
  'a recursive query': [
    `SELECT (us:size(:n1) AS ?size) {}
     function us:size(?n) {
       let (?sum = 1) {
         for (SELECT ?c { ?c :parent ?n }) { set(?sum = ?sum + us:size(?c)) } ; ?sum } }`,
    1023,
  ],
  'a pattern on what a call gives': [
    `SELECT (COUNT(?m) AS ?count) { ?n :number ?k BIND (us:twice(?k) AS ?d) OPTIONAL { ?m :number ?d } }
     function us:twice(?k) { 2 * ?k }`,
    511,
  ],
};

for (const [name, [program, result]] of Object.entries(BATCHED))
  test(`the rows of ${name} share requests`, async (t) => {
    const { url, requests } = await startOxigraph(t, tree(1023));
    assert.deepEqual(await rowsOf(program, ['--endpoint', url]), [String(result)]);
    assert.ok(requests.length < 20, `${requests.length} requests`);
  });

test('the rows that reach a SERVICE share requests', async (t) => {
  const { url, requests } = await startOxigraph(t, tree(1023));
  const values = Array.from({ length: 900 }, (_, i) => i + 500).join(' ');
  const query = `SELECT (COUNT(*) AS ?c) { VALUES ?k { ${values} } SERVICE <${url}> { ?n :number ?k } }`;
  assert.deepEqual(await rowsOf(query, []), ['524']);
  assert.equal(requests.length, 3);
});

test('a blank node of one answer is not silently missed in the next', async (t) => {
  const quads = oxigraph.parse(`${PREFIX} :a :p [ :q 1 ] .`, { format: 'ttl' });
  const { url } = await startOxigraph(t, quads);
  const program = `SELECT ?v { :a :p ?b BIND (us:same(?b) AS ?c) ?c :q ?v } function us:same(?v) { ?v }`;
  assert.match(
    await failure([...ldscript(program), '--endpoint', url]),
    /blank node of an earlier/,
  );
});

// An endpoint is asked for the words of a sentence, with small queries that it is free to refuse.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import oxigraph from 'oxigraph';
import { answer, protocolOver, reply, run, serve } from '../lib/servers.mjs';
import { ORCHESTRA } from './look-up.mjs';

function storeOf(...texts) {
  const store = new oxigraph.Store();
  for (const text of texts) store.load(text, { format: 'text/turtle' });
  return store;
}

const TEXT = readFileSync(ORCHESTRA, 'utf8');
const queriesOf = (server) => server.requests.map(({ form }) => form.get('query'));
const cells = (table) =>
  table
    .replace(/<.*\/|>/g, '')
    .split('\n')
    .slice(1, -1)
    .sort();
const QUESTIONS = [
  ["Who knows Nell O'Dea?", 'a1'],
  ['How many symphonies are there?', '1'],
  ['What is the age of Søren Åberg?', '71'],
  ['Who wrote Wind and Water?', 'a1'],
  ['How many works are there?', '2'],
  ['Which people have a teacher?', 'a2', 'a3'],
];

async function checkQuestions(server, ...options) {
  for (const [question, ...expected] of QUESTIONS) {
    server.requests.length = 0;
    assert.deepEqual(
      cells(await answer(['--endpoint', server.url, ...options, '-e', question])),
      expected,
    );
    const queries = queriesOf(server);
    assert.ok(queries.length <= 6, question);
    for (const query of queries.slice(0, -1)) assert.match(query, /LIMIT \d+\s*$/);
  }
}

test('a question is answered in the words of a small endpoint', async (t) => {
  await checkQuestions(await serve(t, protocolOver(storeOf(TEXT))));
});

test('and of one whose sample shows none of them', async (t) => {
  const handle = protocolOver(storeOf(TEXT));
  const server = await serve(t, (request, response) => {
    request.form.set('query', request.form.get('query').replace('LIMIT 5000', 'LIMIT 0'));
    handle(request, response);
  });
  await checkQuestions(server, '-p', 'm=http://example.org/music#');
});

test('nothing more is asked where the words are known, or there are none', async (t) => {
  const server = await serve(t, protocolOver(storeOf(TEXT)));
  for (const args of [
    ['--vocabulary', ORCHESTRA, '-e', QUESTIONS[0][0]],
    ['--exact', '-e', 'Who know-s Nell?'],
    ['-e', 'Who <a:p> <a:o>?'],
    ['-x', 'sparql', '-e', 'SELECT * { ?s <a:p> ?o }'],
  ]) {
    server.requests.length = 0;
    await answer(['--endpoint', server.url, ...args]);
    assert.equal(server.requests.length, 1, args.join(' '));
  }
});

test('a server that refuses those queries still answers the question', async (t) => {
  const handle = protocolOver(storeOf('@prefix : <http://example.org/> . :Ann :know :Bob .'));
  for (const status of [400, 403, 503]) {
    const server = await serve(t, (request, response) =>
      /LIMIT/.test(request.form.get('query')) ? reply(response, status) : handle(request, response),
    );
    const result = await run(['--endpoint', server.url, '-e', 'Who know-s Bob?']);
    assert.deepEqual([result.status, cells(result.out)], [0, ['Ann']]);
    const refused = new Set(queriesOf(server).filter((query) => /LIMIT/.test(query)));
    assert.equal(refused.size, 1, 'the first refusal ends the asking');
    assert.match(result.err, /warning: the endpoint did not answer a query for its words/);
  }
});

test('the files that a run loads into an endpoint give their words', async (t) => {
  const server = await serve(t, protocolOver(storeOf()));
  const options = ['--endpoint', server.url, '--write', '--data', ORCHESTRA];
  assert.deepEqual(cells(await answer([...options, '-e', QUESTIONS[0][0]])), ['a1']);
});

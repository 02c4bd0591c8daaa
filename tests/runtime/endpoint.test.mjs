// The SPARQL protocol against servers that misbehave; and SERVICE and LOAD.
import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { PROLOGUE, parseQuads } from '../lib/answers.mjs';
import { answer, failure, reply, run, serve, startOxigraph } from '../lib/servers.mjs';
import { call, scratchFolder } from '../lib/squallc.mjs';

const FOLDER = scratchFolder();
const JSON_TYPE = { 'Content-Type': 'application/sparql-results+json' };
const ROW = '{"x": {"type": "uri", "value": "a:b"}}';
const START = '{"head": {"vars": ["x"]}, "results": {"bindings": [';
const TABLE = `${START}${ROW}]}}`;
const ANSWER = '?x\n<a:b>\n';
const SECRETS = { SQUALL_USER: 'ann', SQUALL_PASSWORD: 'sesame' };
const BASIC = `Basic ${btoa('ann:sesame')}`;

const sparql = (text) => ['-x', 'sparql', '-e', PROLOGUE + text];
const ask = (url, ...more) => ['--endpoint', url, ...more, ...sparql('SELECT ?x { ?x ?p ?o }')];
const tell = (url, ...more) => ['--endpoint', url, ...more, '-e', 'Leo is a lion.'];
const table = (request, response) => reply(response, 200, TABLE, JSON_TYPE);
const updates = (server) => server.requests.filter(({ form }) => form.has('update'));
const guard = (accepts, challenge) => (request, response) =>
  accepts(request)
    ? table(request, response)
    : reply(response, 401, 'who?', { 'WWW-Authenticate': challenge });
const basicGuard = guard(({ headers }) => headers.authorization === BASIC, 'Basic realm="r"');

test('a query is one form, whatever its text holds', async (t) => {
  const server = await serve(t, table);
  assert.equal(
    await answer(['--endpoint', server.url, ...sparql('SELECT ?x { ?x ?p "a&update=b+%é" }')]),
    ANSWER,
  );
  const [{ form, method }, ...others] = server.requests;
  assert.deepEqual([method, [...form.keys()], others.length], ['POST', ['query'], 0]);
  assert.match(form.get('query'), /"a&update=b\+%é"/);
});

test('an update needs --write, and goes to --update-endpoint', async (t) => {
  const [reader, writer] = [await serve(t, table), await startOxigraph(t)];
  const refusal = await run(tell(writer.url));
  assert.deepEqual([refusal.status, writer.requests.length], [1, 0]);
  assert.match(refusal.err, /^<text>:1:\d+: error: .*--write/);
  await answer(tell(reader.url, '--update-endpoint', writer.url, '--write'));
  assert.deepEqual([reader.requests.length, writer.store.size], [0, 1]);
});

test('a bad file sends nothing', async (t) => {
  const server = await startOxigraph(t);
  writeFileSync(join(FOLDER, 'bad.ttl'), '<a:a> <a:b> <a:c> .\n<a:a> <a:b> .');
  assert.match(
    await failure(['--endpoint', server.url, '--write', '--data', join(FOLDER, 'bad.ttl')]),
    /bad.ttl:2:/,
  );
  assert.equal(server.requests.length, 0);
});

test('rows are written before the response ends', async (t) => {
  let end;
  const server = await serve(t, (request, response) => {
    response.writeHead(200, JSON_TYPE).write(START + `${ROW},`.repeat(5000));
    end = () => response.writableEnded || response.end(`${ROW}]}}`);
  });
  assert.equal(
    await answer(ask(server.url), { onOutput: () => end() }),
    `?x\n${'<a:b>\n'.repeat(5001)}`,
  );
});

test('results may be gzipped, large, in any order of keys, and in the words of a draft', async (t) => {
  const row = '{"y": 1, "x": {"value": "}\\"\\u0000", "datatype": "a:t", "type": "typed-literal"}}';
  const body = `\uFEFF {"results": {"ordered": true, "n": 1.5, "bindings": [{}${`,${row}`.repeat(20000)}]}, "head": {"link": []}}`;
  const server = await serve(t, (request, response) =>
    reply(response, 200, gzipSync(body), { 'Content-Encoding': 'gzip' }),
  );
  assert.equal(await answer(ask(server.url)), `?x\n\n${'"}\\"\\u0000"^^<a:t>\n'.repeat(20000)}`);
});

test('results may be XML', async (t) => {
  const xml = (body) =>
    `<?xml version="1.0"?><sparql xmlns="http://www.w3.org/2005/sparql-results#"><head/>${body}</sparql>`;
  const row = (term) =>
    `<result>\n<binding name="y"><uri>a:y</uri></binding><binding name="x"> ${term} </binding></result>`;
  const terms = [
    '<uri>a:b</uri>',
    '<bnode>r 1</bnode>',
    '<literal xml:lang="en"> a&lt;<![CDATA[&]]>é</literal>',
    '<literal datatype="a:t"/>',
  ];
  let body = xml(`<results>${terms.map(row).join('')}<result/></results>`);
  const { url } = await serve(t, (request, response) =>
    reply(response, 200, body, { 'Content-Type': 'application/sparql-results+xml' }),
  );
  assert.equal(await answer(ask(url)), '?x\n<a:b>\n_:b0\n" a<&é"@en\n""^^<a:t>\n\n');
  body = body.slice(0, -5);
  assert.match(await failure(ask(url)), /^squallc: error: .* not a whole SPARQL result in XML/);
  body = xml('<boolean>true</boolean>');
  assert.equal(await answer(['--endpoint', url, ...sparql('ASK {}')]), 'true\n');
});

test('an answer that is not whole fails, and leaves no -o file', async (t) => {
  const path = join(FOLDER, 'never.tsv');
  const faults = [
    [START + ROW, {}, /ends early/],
    [`${TABLE} Exception`, {}, /stray text/],
    ['', {}, /ends early/],
    ['{"error": "busy"}', {}, /neither results nor a boolean/],
    ['{"boolean": true}', {}, /a boolean, not a table/],
    [`${START}{"x": {"type": "uri"}}]}}`, {}, /no string/],
    ['<html>Welcome</html>', { 'Content-Type': 'text/html' }, /text\/html/],
    [TABLE, { 'X-SPARQL-MaxRows': '1' }, /incomplete/],
    [TABLE, { 'X-SQL-State': 'S1TAT' }, /incomplete/],
    [TABLE, { 'Content-Length': '999', Connection: 'close' }, /failed/],
  ];
  for (const [body, headers, message] of faults) {
    const server = await serve(t, (request, response) => reply(response, 200, body, headers));
    assert.match(await failure(ask(server.url, '-o', path, '--retries', '0')), message);
    assert.ok(!existsSync(path));
  }
});

test("an error has the server's words, made harmless, and is not retried", async (t) => {
  const page = '<html><h1>No</h1>\n<p>such \u001b[2J\u009bgraph</p></html>';
  const server = await serve(t, (request, response) =>
    reply(response, 500, page, { 'Content-Type': 'text/html' }),
  );
  assert.match(await failure(ask(server.url)), /status 500: No such \[2J\\u009Bgraph\n$/);
  assert.equal(server.requests.length, 1);
});

test('a read is retried a bounded number of times', async (t) => {
  const recovering = await serve(t, (request, response, count) =>
    count === 1
      ? request.socket.destroy()
      : count === 2
        ? reply(response, 429)
        : table(request, response),
  );
  assert.equal(await answer(ask(recovering.url)), ANSWER);
  const down = await serve(t, (request, response) => reply(response, 503, 'resting'));
  assert.match(await failure(ask(down.url, '--retries', '2')), /503: resting/);
  assert.equal(down.requests.length, 3);
  const away = await serve(t, (request, response) =>
    reply(response, 503, '', { 'Retry-After': '3600' }),
  );
  await failure(ask(away.url));
  assert.equal(away.requests.length, 1);
});

test('an update is never retried', async (t) => {
  for (const fault of [
    (response) => reply(response, 503),
    (response) => response.socket.destroy(),
  ]) {
    const server = await serve(t, (request, response) =>
      request.form.has('update') ? fault(response) : table(request, response),
    );
    await failure(tell(server.url, '--write'));
    assert.equal(updates(server).length, 1);
  }
});

test('a server that stalls times out', async (t) => {
  for (const stall of [() => {}, (request, response) => response.writeHead(200).write(START)]) {
    const server = await serve(t, stall);
    assert.match(
      await failure(ask(server.url, '--timeout', '0.3')),
      /timed out after 0.3 s\nhelp: raise --timeout/,
    );
    assert.ok(server.requests.length <= 1);
  }
});

test('Basic credentials come from the environment, the URL or .netrc, and are never shown', async (t) => {
  const { url } = await serve(t, basicGuard);
  const home = scratchFolder();
  writeFileSync(join(home, '.netrc'), 'machine 127.0.0.1 login ann password sesame\n');
  for (const env of [SECRETS, { HOME: home }, { NETRC: join(home, '.netrc') }])
    assert.equal(await answer(ask(url), { env }), ANSWER);
  assert.equal(await answer(ask(url.replace('//', '//ann:sesame@'))), ANSWER);
  const message = await failure(ask(url.replace('//', '//ann:hidden@')));
  assert.match(message, /401: who\?\nhelp: .*SQUALL_USER/);
  assert.doesNotMatch(message, /hidden/);
});

test('Digest and Bearer credentials', async (t) => {
  const md5 = (text) => createHash('md5').update(text).digest('hex');
  const proof = md5(`${md5('ann:r:sesame')}:n:${md5('POST:/sparql')}`);
  const digest = await serve(
    t,
    guard(({ headers }) => headers.authorization?.includes(proof), 'Digest realm="r", nonce="n"'),
  );
  assert.equal(await answer(ask(digest.url), { env: SECRETS }), ANSWER);
  const bearer = await serve(
    t,
    guard(({ headers }) => headers.authorization === 'Bearer t0k', 'Bearer'),
  );
  assert.equal(await answer(ask(bearer.url), { env: { SQUALL_TOKEN: 't0k' } }), ANSWER);
});

test('credentials go to the endpoint alone', async (t) => {
  const other = await serve(t, basicGuard);
  const moved = await serve(t, (request, response) =>
    reply(response, 307, '', { Location: other.url }),
  );
  writeFileSync(join(FOLDER, 'netrc'), 'default login ann password sesame\n');
  for (const env of [SECRETS, { SQUALL_TOKEN: 't0k' }, { NETRC: join(FOLDER, 'netrc') }])
    for (const args of [
      ask(moved.url),
      sparql(`ASK { SERVICE <${other.url}> { ?s ?p ?o } }`),
      sparql(`LOAD <${other.url}>`),
    ])
      assert.match(await failure(args, { env }), /401/);
  assert.deepEqual(
    other.requests.map(({ headers }) => headers.authorization),
    Array(9).fill(undefined),
  );
});

test('redirects keep the form, have a limit, and lead to no file or private address', async (t) => {
  const hidden = await serve(t, table, '127.0.0.2');
  writeFileSync(join(FOLDER, 'table.json'), TABLE);
  const places = {
    '/old': '/sparql',
    '/loop': '/loop',
    '/file': pathToFileURL(join(FOLDER, 'table.json')).href,
    '/inside': hidden.url,
  };
  const server = await serve(t, (request, response) =>
    places[request.url]
      ? reply(response, 301, 'moved', { Location: places[request.url] })
      : table(request, response),
  );
  const at = (path) => ask(new URL(path, server.url).href);
  assert.equal(await answer(at('/old')), ANSWER);
  assert.ok(server.requests[1].form.has('query'));
  assert.match(await failure(at('/loop')), /more than 10 times\nhelp: raise --max-redirects/);
  assert.match(await failure(at('/file')), /other than an http/);
  assert.match(await failure(at('/inside')), /private address/);
  assert.equal(hidden.requests.length, 0);
});

test('which addresses are public', () => {
  const open = ['1.1.1.1', '172.32.0.1', '100.128.0.1', '2606:4700::1', '::ffff:8.8.8.8'];
  const closed = [
    '0.0.0.0',
    '10.1.2.3',
    '127.9.9.9',
    '169.254.1.1',
    '172.31.0.1',
    '192.168.0.1',
    '100.64.0.1',
    '255.255.255.255',
  ];
  closed.push(
    '::',
    '::1',
    'fe80::1',
    'fd00::1',
    '::ffff:127.0.0.1',
    '64:ff9b::a00:1',
    '2002:a00:1::',
  );
  assert.equal(
    call([...open, ...closed], { program: 'tests/programs/public-addresses' }).out,
    `${open.join('\n')}\n`,
  );
});

test('SERVICE joins a server with the embedded store', async (t) => {
  const { url } = await startOxigraph(t, parseQuads(':Leo :age 7 . :Rex :age 3 .'));
  const down = await serve(t, (request, response) => reply(response, 500, 'broken'));
  const query = (service) =>
    sparql(`SELECT ?age { VALUES ?a { :Leo } SERVICE ${service} { ?a :age ?age } }`);
  assert.equal(await answer(query(`<${url}>`)), '?age\n7\n');
  assert.equal(await answer(query(`SILENT <${down.url}>`)), '?age\n\n');
  assert.match(await failure(query(`<${down.url}>`)), /500: broken/);
});

test('LOAD reads a URL or a file, whole or not at all', async (t) => {
  const bodies = { '/new/doc': gzipSync('<a> <b> 1 .'), '/bad': '<a> <b> 1 . <a> <b> .' };
  const { url } = await serve(t, (request, response) =>
    bodies[request.url]
      ? reply(response, 200, bodies[request.url], { 'Content-Type': 'text/plain' })
      : reply(response, 303, '', { Location: '/new/doc' }),
  );
  const { origin } = new URL(url);
  const load = (text, ...more) => [...sparql(`LOAD ${text}`), '--dump', '-', ...more];
  assert.match(
    await answer(load(`<${url}> INTO GRAPH <a:g>`)),
    new RegExp(`^<${origin}/new/a> .* <a:g> .\n$`),
  );
  assert.match(await failure(load(`<${origin}/bad>`)), /bad:1:\d+: error/);
  assert.equal(await answer(load(`SILENT <${origin}/bad>`)), '');
  assert.match(await failure(load(`<${url}>`, '--max-document-size', '5')), /--max-document-size/);
  writeFileSync(join(FOLDER, 'a b.nt'), '<a:a> <a:b> <a:c> .\n');
  assert.equal(
    await answer(load(`<${pathToFileURL(join(FOLDER, 'a b.nt'))}>`)),
    '<a:a> <a:b> <a:c> .\n',
  );
});

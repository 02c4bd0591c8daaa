// Endpoints behind proxies, sign-in pages and bot checks, and those that take only some requests.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer } from 'node:https';
import { describe, test } from 'node:test';
import { folderWith } from '../lib/folders.mjs';
import { answer, failure, run, serve } from '../lib/servers.mjs';
import { moved, page, status, typed } from '../lib/sites.mjs';

const RESULTS = 'application/sparql-results+json';
const START =
  '{"head": {"vars": ["x"]}, "results": {"bindings": [{"x": {"type": "uri", "value": "a:b"}}';
const TABLE = typed(RESULTS, `${START}]}}`);
const YES = typed(RESULTS, '{"boolean": true}');
const ANSWER = '?x\n<a:b>\n';
const SECRETS = { env: { SQUALL_USER: 'user', SQUALL_PASSWORD: 'made-up' } };

const endpoint = (t, choose, host) =>
  serve(t, (request, response) => choose(request)(response), host);
const program =
  (text) =>
  ({ url }, ...more) => ['--endpoint', url, ...more, '-x', 'sparql', '-e', text];
const ask = program('SELECT ?x { ?x ?p ?o }');
const build = program('CONSTRUCT WHERE { ?s ?p ?o }');
const tell = (server, value = 'x') =>
  program(`INSERT DATA { <a:s> <a:p> "${value}" }`)(server, '--write');
const isDirect = ({ headers }) => /sparql-/.test(headers['content-type']);

describe('gateways', { concurrency: 2 }, () => {
  test('an update counts as made only if the response can mean that', async (t) => {
    const statusOf = async (reply) => {
      const choose = ({ url, form }) =>
        url === '/login'
          ? typed('application/json', '{"provider": "a"}')
          : form.has('query')
            ? YES
            : reply;
      return (await run(tell(await endpoint(t, choose)))).status;
    };
    for (const reply of [
      status(200),
      status(204),
      page('', '<h1>Success</h1> Update succeeded'),
      page('', 'COMMIT: mutationCount=1'),
      typed('application/xml', '<data modified="1"/>'),
      typed(
        'application/json',
        '{"status": "OK", "update": "INSERT DATA { <a:login> <a:error> 1 }", "errors": []}',
      ),
    ])
      assert.equal(await statusOf(reply), 0);
    for (const reply of [
      page('', 'Sign in'),
      page('', 'Anmelden'),
      page('', '<input type="password"> OK'),
      page('', 'Update failed. Done.'),
      typed('text/plain', '<!DOCTYPE html><title>One moment</title>'),
      typed('text/plain', 'Login required'),
      status(202, { 'Content-Type': 'text/html' }),
      status(202, { 'x-amzn-waf-action': 'challenge' }),
      moved(302, '/login'),
      moved(303, '/login'),
      typed('application/json', '{"error": "read-only"}'),
      typed('text/html', '<p>Done</p>java.lang.IllegalStateException\n\tat a.B.c(B.java:1)'),
      typed('text/turtle', '[] a <http://www.w3.org/ns/sparql-service-description#Service> .'),
    ])
      assert.equal(await statusOf(reply), 3);
  });

  test('an update is not sent to the page that an endpoint redirects to', async (t) => {
    const server = await endpoint(t, ({ url }) =>
      url === '/sparql' ? moved(307, '/door') : page('', 'OK'),
    );
    assert.match(await failure(tell(server)), /does not answer SPARQL/);
    assert.ok(server.requests.every(({ form }) => !form.has('update')));
  });

  test('a page, a part or a promise is no answer', async (t) => {
    const html = '<html><meta property="og:title" content="Editor">';
    for (const reply of [
      typed('text/html', html),
      typed('text/plain', html),
      typed('text/html', ''),
      status(202),
      status(206, {}, `${START}]}}`),
    ]) {
      const server = await endpoint(t, () => reply);
      for (const query of [ask, build]) await failure(query(server));
    }
    assert.equal(
      await answer(ask(await endpoint(t, () => typed('text/html', `${START}]}}`)))),
      ANSWER,
    );
  });

  test("a failure has the server's last words", async (t) => {
    const trace = '\n\tat a.B.c(B.java:1)'.repeat(3000);
    const rows = ',{"x": {"type": "literal", "value": "an error"}}'.repeat(9000);
    const term = (cell) => typed(RESULTS, `${START},{"x": ${cell}}]}}`);
    for (const [query, reply, message] of [
      [
        ask,
        typed(
          RESULTS,
          `${START}${rows}SPARQL-QUERY: SELECT\njava.util.concurrent.TimeoutException${trace}`,
        ),
        /says: java.*TimeoutException\n$/,
      ],
      [ask, typed('text/xml', '<sparql><results>\nQuery timed out'), /says: Query timed out/],
      [
        build,
        typed('text/turtle', '<a:s> <a:p> 1 .\nError: out of memory'),
        /says: Error: out of memory/,
      ],
      [
        ask,
        typed(RESULTS, `${START}]}, "exception": "time limit"}`),
        /reports an error[^]*time limit/,
      ],
      [
        ask,
        status(500, {}, `${'SELECT '.repeat(900)}\nQueryTimeoutException${trace}`),
        /QueryTimeoutException/,
      ],
      [
        ask,
        status(500, {}, `<html><script>${'a < b;'.repeat(9000)}</script>Out of disk`),
        /500: Out of disk\n/,
      ],
      [ask, status(524), /timed out/],
      [ask, status(429, { 'Retry-After': '600' }), /600 s/],
      [ask, term('{"type": "triple", "value": {}}'), /a triple term, which is RDF 1\.2/],
      [
        ask,
        term('{"type": "literal", "value": "a", "xml:lang": "ar", "its:dir": "rtl"}'),
        /RDF 1\.2/,
      ],
    ])
      assert.match(await failure(query(await endpoint(t, () => reply))), message);
  });

  test('a query goes by GET where POST is refused, and an update never does', async (t) => {
    for (const code of [403, 404, 405, 415, 501]) {
      const server = await endpoint(t, ({ method }) => (method === 'GET' ? TABLE : status(code)));
      assert.equal(await answer(ask({ url: `${server.url}?a=b` })), ANSWER);
      assert.match(server.requests.at(-1).url, /^\/sparql\?a=b&query=SELECT/);
      server.requests.length = 0;
      assert.match(await failure(tell(server)), new RegExp(`status ${code}`));
      assert.ok(server.requests.every(({ method }) => method === 'POST'));
    }
  });

  test('a large update goes as the body, or as a form where that is refused', async (t) => {
    for (const [value, accepts, encodings] of [
      ['x'.repeat(70_000), isDirect, [true]],
      ['x'.repeat(70_000), (request) => !isDirect(request), [true, false]],
      ['x', isDirect, [false, true]],
    ]) {
      const server = await endpoint(t, (request) =>
        request.form.has('query') ? YES : status(accepts(request) ? 204 : 415),
      );
      await answer(tell(server, value));
      assert.deepEqual(server.requests.slice(1).map(isDirect), encodings);
      assert.ok(server.requests.at(-1).form.get('update').includes(value));
    }
  });

  test('--header goes to the endpoint alone, and --user-agent everywhere', async (t) => {
    const other = await endpoint(t, () => TABLE);
    const server = await endpoint(t, () => moved(307, other.url));
    await answer(
      ask(server, '--header', 'X-Key: k', '--header', 'Accept: a/b', '--user-agent', 'bot/1'),
    );
    const sent = ({ requests: [{ headers }] }) => [
      headers['x-key'],
      headers.accept === 'a/b',
      headers['user-agent'],
    ];
    assert.deepEqual(
      [sent(server), sent(other)],
      [
        ['k', true, 'bot/1'],
        [undefined, false, 'bot/1'],
      ],
    );
    for (const bad of [
      ['--header', 'X: secret\r\nY: b'],
      ['--header', 'secret'],
      ['--user-agent', 'a\nb'],
    ]) {
      const { status, err } = await run(ask(server, ...bad));
      assert.deepEqual([status, /secret/.test(err)], [2, false]);
    }
  });

  // The other host is only a name, which a proxy on loopback answers for.
  test('a password goes at once on loopback, and over plain http only when asked for', async (t) => {
    let asks = false;
    const server = await endpoint(t, ({ headers }) =>
      asks && !headers.authorization
        ? status(401, { 'WWW-Authenticate': 'Basic realm="r"' })
        : TABLE,
    );
    const sent = async (url, env) => {
      server.requests.length = 0;
      const { err } = await run(ask({ url }), { env: { ...SECRETS.env, ...env } });
      return [
        server.requests.map(({ headers }) => 'authorization' in headers),
        /never asked for the password/.test(err),
      ];
    };
    const far = ['http://endpoint.invalid/sparql', { http_proxy: new URL(server.url).origin }];
    assert.deepEqual(await sent(server.url), [[true], false]);
    assert.deepEqual(await sent(...far), [[false], true]);
    asks = true;
    assert.deepEqual(await sent(...far), [[false, true], false]);
  });

  test('a password that is refused does not make the run a guest', async (t) => {
    const server = await endpoint(t, ({ headers }) =>
      headers.authorization ? status(401) : TABLE,
    );
    for (const args of [ask(server), tell(server)])
      assert.match(await failure(args, SECRETS), /denied/);
    assert.ok(server.requests.every(({ form }) => !form.has('update')));
  });

  test('a private authority is trusted only when it is named', async (t) => {
    const folder = folderWith();
    folder.succeed(`openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -keyout key -out ca \
      -subj /CN=test -addext subjectAltName=IP:127.0.0.1 -days 2`);
    const server = createServer(
      { key: folder.read('key'), cert: folder.read('ca') },
      (_, response) => TABLE(response),
    );
    await once(server.listen(0, '127.0.0.1'), 'listening');
    t.after(() => server.close());
    const [place, file] = [
      { url: `https://127.0.0.1:${server.address().port}/` },
      `${folder.path}/ca`,
    ];
    assert.match(await failure(ask(place)), /is not trusted[^]*--cacert/);
    assert.equal(await answer(ask(place, '--cacert', file)), ANSWER);
    assert.equal(
      await answer(ask(place), { env: { SSL_CERT_FILE: file, CURL_CA_BUNDLE: '' } }),
      ANSWER,
    );
  });

  test('a SERVICE that only the data names is guarded as a link is', async (t) => {
    const inside = await endpoint(t, () => TABLE, '127.0.0.2');
    const { path } = folderWith({ 'a.ttl': `<a:s> <a:at> <${inside.url}> .` });
    const query = [
      '--data',
      path,
      '-x',
      'sparql',
      '-e',
      'SELECT ?x { <a:s> <a:at> ?e SERVICE ?e { ?x ?p ?o } }',
    ];
    assert.match(await failure(query), /private address[^]*--allow-host 127.0.0.2/);
    assert.equal(inside.requests.length, 0);
    assert.equal(await answer([...query, '--allow-host', '127.0.0.2']), ANSWER);
  });
});

// SPARQL servers on loopback, and a way to call squallc that leaves this process free to be one.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import oxigraph from 'oxigraph';
import { kindOf } from './answers.mjs';
import { BUILD, ENVIRONMENT, ROOT, scratchFolder } from './squallc.mjs';

const HOME = scratchFolder();

// Neither a proxy nor the credentials of whoever runs the tests may take part.
const PRIVATE = /_proxy$|^SQUALL_(USER|PASSWORD|TOKEN)$|^NETRC$/i;
const PLAIN = Object.fromEntries(
  Object.entries(ENVIRONMENT).filter(([name]) => !PRIVATE.test(name)),
);

// `squallc run`. `onOutput` sees the standard output so far, and `onStart` the process. `ulimit`
// is the arguments of that command.
export async function run(args, { env = {}, onOutput, onStart, ulimit, timeout = 120_000 } = {}) {
  const options = {
    cwd: ROOT,
    env: { ...PLAIN, HOME, ...env },
    stdio: ['ignore', 'pipe', 'pipe'],
    timeout,
  };
  const shell = ulimit ? ['bash', '-c', `ulimit ${ulimit}; exec "$@"`, 'bash'] : [];
  const [program, ...words] = [...shell, join(BUILD, 'squallc'), 'run', ...args];
  const child = spawn(program, words, options);
  onStart?.(child);
  const result = { out: '', err: '' };
  child.stdout.setEncoding('utf8').on('data', (text) => {
    result.out += text;
    onOutput?.(result.out);
  });
  child.stderr.setEncoding('utf8').on('data', (text) => (result.err += text));
  const [status, signal] = await once(child, 'close');
  assert.ok(
    [0, 1, 2, 3].includes(status) || signal === 'SIGKILL',
    `${signal ?? status}: ${result.err.slice(-4000)}`,
  );
  return { ...result, status };
}

export async function answer(args, options) {
  const { status, out, err } = await run(args, options);
  assert.equal(status, 0, err);
  return out;
}

export async function failure(args, options) {
  const { status, out, err } = await run(args, options);
  assert.equal(status, 3, out + err);
  return err;
}

// Serves until the test ends. Each request has its `form`, and is kept in `requests`.
export async function serve(test, handle, host = '127.0.0.1') {
  const requests = [];
  const server = createServer(async (request, response) => {
    const chunks = [];
    for await (const chunk of request) chunks.push(chunk);
    request.text = Buffer.concat(chunks).toString();
    const field = request.headers['content-type']?.match(/^application\/sparql-(\w+)/)?.[1];
    request.form = new URLSearchParams(field ? { [field]: request.text } : request.text);
    requests.push(request);
    handle(request, response, requests.length);
  });
  await once(server.listen(0, host), 'listening');
  const stop = () => {
    server.closeAllConnections();
    server.close();
  };
  test?.after(stop);
  return { url: `http://${host}:${server.address().port}/sparql`, requests, stop };
}

export function reply(response, status, body = '', headers = {}) {
  response.writeHead(status, headers).end(body);
}

// The SPARQL 1.1 Protocol over a store of Oxigraph.
export function protocolOver(store) {
  return ({ form }, response) => {
    try {
      if (form.has('update')) return reply(response, 204, store.update(form.get('update')));
      const query = form.get('query');
      const type = kindOf(query) === 'graph' ? 'text/turtle' : 'application/sparql-results+json';
      return reply(response, 200, store.query(query, { results_format: type }), {
        'Content-Type': type,
      });
    } catch (error) {
      return reply(response, 400, String(error.message ?? error));
    }
  };
}

export async function startOxigraph(test, quads = []) {
  const store = new oxigraph.Store(quads);
  return { ...(await serve(test, protocolOver(store))), store };
}

async function freePorts(count) {
  const servers = await Promise.all(Array.from({ length: count }, () => serve(null, () => {})));
  servers.forEach((server) => server.stop());
  return servers.map(({ url }) => new URL(url).port);
}

// `parameters` are more lines for that section of its settings.
export async function startVirtuoso(test, { maxRows, parameters = [] }) {
  const cwd = scratchFolder();
  const [sqlPort, httpPort] = await freePorts(2);
  const settings = [
    '[Database]\nDatabaseFile=v.db\nErrorLogFile=v.log\nLockFile=v.lck\nTransactionFile=v.trx\nxa_persistent_file=v.pxa',
    'TempStorage=Temporary\n[Temporary]\nDatabaseFile=t.db\nTransactionFile=t.trx',
    `[Parameters]\nServerPort=127.0.0.1:${sqlPort}\nDisableUnixSocket=1`,
    ...parameters,
    `[HTTPServer]\nServerPort=127.0.0.1:${httpPort}\nServerThreads=4`,
    `[SPARQL]\nResultSetMaxRows=${maxRows}\n`,
  ];
  writeFileSync(join(cwd, 'v.ini'), settings.join('\n'));
  const child = spawn('virtuoso-t', ['+foreground', '+configfile', 'v.ini'], { cwd });
  const stop = () => child.kill('SIGKILL');
  test.after(stop);
  process.on('exit', stop);
  await new Promise((started, failed) => {
    let log = '';
    child.on('error', failed).on('exit', () => failed(new Error(log)));
    child.stderr.on('data', (text) => (log += text).includes('Server online at') && started());
  });
  const sql = (statements) =>
    execFileSync('isql-vt', [`127.0.0.1:${sqlPort}`, 'dba', 'dba', `exec=${statements}`], {
      encoding: 'utf8',
    });
  sql(`GRANT SPARQL_UPDATE TO "SPARQL"; DB.DBA.RDF_DEFAULT_USER_PERMS_SET('nobody', 7);`);
  return { url: `http://127.0.0.1:${httpPort}/sparql`, sql };
}

export const parseDump = (text) => oxigraph.parse(text, { format: 'application/n-quads' });

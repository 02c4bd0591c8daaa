// Looking up Linked Data, on loopback servers that behave as those of the Web do, and worse.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { answer, reply, startOxigraph } from '../lib/servers.mjs';
import {
  HTML,
  TURTLE,
  assertWords,
  crawl,
  documents,
  index,
  moved,
  newStore,
  range,
  says,
  site,
  turtle,
} from '../lib/sites.mjs';
import { BUILD, ENVIRONMENT, scratchFolder } from '../lib/squallc.mjs';

const endless = (status) => (response) => {
  const write = () => response.destroyed || response.write('# more\n'.repeat(9000), write);
  response.writeHead(status, TURTLE);
  write();
};

describe('the Web', { concurrency: 3 }, () => {
  test('a request is short, names the client, and carries no credentials', async (t) => {
    const server = await site(t, documents(['a']));
    server.pages.index = index([server.base.replace('//', '//ann:sesame@') + 'a']);
    await assertWords(server, ['a'], [], { env: { SQUALL_USER: 'ann', SQUALL_TOKEN: 't' } });
    const { headers } = server.requests.at(-1);
    assert.match(headers.accept, /^text\/turtle,.{0,100}$/);
    assert.match(headers['user-agent'], /^squallc\/\d+\.\d+/);
    assert.deepEqual([headers['accept-encoding'], headers.authorization], ['gzip', undefined]);
    assert.equal(new Set(server.requests.map(({ socket }) => socket)).size, 1);
  });

  test('the content decides where the type says nothing, or is wrong', async (t) => {
    const typed = (type, body) => turtle(body, { 'Content-Type': type });
    const xml = (word) =>
      `<r:RDF xmlns:r="http://www.w3.org/1999/02/22-rdf-syntax-ns#"><r:Description r:about="#it"><says xmlns="a:">${word}</says></r:Description></r:RDF>`;
    const pages = {
      plain: typed('text/plain', says('plain')),
      odd: typed('application/x-odd+turtle', says('odd')),
      html: typed('text/html', says('html')),
      lines: typed('application/n-triples', '<a:a> <a:says> "lines" .'),
      quads: typed('application/n-quads', '<a:a> <a:says> "quads" <a:elsewhere> .'),
      xml: typed('text/html', xml('xml')),
      rdfa: typed('text/html', '<p about="#it" property="a:says">rdfa</p><br>'),
      packed: turtle(gzipSync(says('packed')), { 'Content-Encoding': 'gzip' }),
      file: typed('application/gzip', gzipSync(xml('file'))),
    };
    const names = Object.keys(pages);
    const server = await site(t, pages);
    const { quads } = await assertWords(server, names);
    for (const { graph, object } of quads) assert.equal(graph.value, server.base + object.value);
  });

  test('a page leads to its data, or the summary says why not', async (t) => {
    const page = (body, Link) => (response) =>
      reply(response, 200, body, { ...HTML, ...(Link && { Link }) });
    const alternate = (name) =>
      `<${name}>; title="a, <b>; \\"c"; REL="meta alternate"; type=text/turtle`;
    const server = await site(t, {
      index: index(['header', 'element', 'json', 'itself', 'data', 'bare']),
      header: page('<html>', [
        '<x>; rel=next; type="text/turtle"',
        `<y>; rel=alternate; type="application/ld+json", ${alternate('a')}`,
      ]),
      element: page('<html><link rel=alternate type="application/rdf+xml" href="b">'),
      json: turtle('{"@id": "a:a"}', {
        'Content-Type': 'application/ld+json',
        Link: alternate('c'),
      }),
      itself: page('<html><p property="a:says">itself</p>', alternate('itself')),
      data: turtle(says('data'), { Link: alternate('unasked') }),
      bare: page('<html>Hello'),
      ...documents(['a', 'b', 'c']),
    });
    const { err } = await assertWords(server, ['a', 'b', 'c', 'itself', 'data']);
    assert.match(err, /1 lookup failed\n {2}1: a page with no RDFa and no link to RDF \(.*bare\)/);
  });

  test('redirects and fragments share one request, whose URL is the base', async (t) => {
    const server = await site(t, {
      index: index(['r1', 'r4#x', 'to/doc#a', 'to/doc#b', 'é']),
      ...Object.fromEntries(
        [301, 302, 303, 307].map((status, i) => [`r${i + 1}`, moved(status, `r${i + 2}`)]),
      ),
      r5: moved(308, '/to/doc#c'),
      'to/doc': turtle('[] <a:says> <#it> .'),
      '%C3%A9': turtle('<a:a> <a:says> <#it> .'),
    });
    const it = `${server.base}to/doc#it`;
    const { quads } = await assertWords(server, [it, it, it, it, `${server.base}é#it`]);
    assert.equal(new Set(quads.map(({ subject }) => subject.value)).size, 2);
    assert.deepEqual(server.asked().sort(), Object.keys(server.pages).sort());
  });

  test('whatever one document does, the others are kept and the summary has the reason', async (t) => {
    const secret = join(scratchFolder(), 'secret.ttl');
    writeFileSync(secret, says('secret'));
    const bomb = gzipSync(Buffer.alloc(50 << 20, ' '));
    const faults = [
      [
        /timed out after 2 s; raise --timeout/,
        () => {},
        (response) => response.writeHead(200).write(says('half')),
      ],
      [
        /the body is cut short/,
        turtle(says('cut'), { 'Content-Length': 999, Connection: 'close' }),
      ],
      [/more than 10 redirects/, (response, { url }) => moved(302, url)(response)],
      [
        /the document is larger than the limit; raise --max-document-size/,
        endless(200),
        turtle(bomb, { 'Content-Encoding': 'gzip' }),
        turtle(bomb),
        turtle(
          `@prefix : <a:${'x'.repeat(100_000)}> . :a :b ${range(999).map((name) => `:${name}`)} .`,
        ),
      ],
      [/HTTP status 500/, endless(500)],
      [/not an http or https URL/, moved(303, pathToFileURL(secret).href)],
      [/not readable as RDF \(.*:2:\d+: error: /, turtle(`${says('bad')}\n<a> <b> .`)],
    ];
    const bad = faults.flatMap(([, ...pages]) => pages).map((page, i) => [`bad${i}`, page]);
    const server = await site(t, { ...Object.fromEntries(bad), ...documents(range(9)) });
    const { err } = await assertWords(server, range(9), [
      '--timeout',
      '2',
      '--max-document-size',
      '1M',
    ]);
    assert.match(err, /^squallc: 10 documents fetched with 29 triples, 11 lookups failed$/m);
    for (const [reason, ...pages] of faults)
      assert.match(err, new RegExp(`^  ${pages.length}: ${reason.source}`, 'm'));
    assert.equal(server.asked().length, new Set(server.asked()).size);
  });

  test('a link reaches a private address only if the user named its host, and never a file', async (t) => {
    const secret = join(scratchFolder(), 'secret.ttl');
    writeFileSync(secret, says('secret'));
    const inside = await site(t, documents(['linked', 'redirected']), '127.0.0.2');
    const server = await site(t, {
      index: index(['a', 'in', `${inside.base}linked`, pathToFileURL(secret)]),
      in: moved(302, `${inside.base}redirected`),
      ...documents(['a']),
    });
    assert.match(
      (await assertWords(server, ['a'])).err,
      /2: the address is private; .*--allow-host/,
    );
    assert.equal(inside.requests.length, 0);
    for (const naming of [
      ['--allow-host', '127.0.0.2'],
      ['--seed', inside.base],
      ['--map', `a:b=${inside.base}`],
    ])
      await assertWords(server, ['a', 'linked', 'redirected'], naming);
  });

  test('a server that throttles is asked again, a bounded number of times', async (t) => {
    const once = (name, status, headers) => {
      let count = 0;
      return (response) =>
        count++ ? turtle(says(name))(response) : reply(response, status, '', headers);
    };
    const server = await site(t, {
      a: once('a', 429),
      b: once('b', 503),
      c: once('c', 405, { 'Retry-After': '1' }),
      refused: once('refused', 405),
      broken: once('broken', 502),
      always: (response) => reply(response, 429),
    });
    await assertWords(server, ['a', 'b', 'c'], ['--retries', '2']);
    assert.equal(
      server.asked().sort().join(' '),
      'a a always always always b b broken c c index refused',
    );
  });

  test('a site that has stopped answering is given up', async (t) => {
    const busy = (response) => reply(response, 503);
    const server = await site(t, Object.fromEntries(range(99).map((name) => [name, busy])));
    const { err } = await assertWords(server, [], ['--retries', '0']);
    assert.match(err, /99 lookups failed[^]*not asked, as the site keeps/);
    assert.ok(server.asked().length <= 1 + 18 + 5);
  });

  test('robots.txt is read once, and obeyed', async (t) => {
    const rules = `User-agent: *\nDisallow: /\n\nUser-agent: other\r\nuser-agent: SquallC/1 # us
      Disallow: /private\nAllow: /private/open\nDisallow: /*.gz$\nDisallow: /%7ea*b\nDisallow: /tie\nAllow: /tie\nDisallow:
      User-agent: other\nDisallow: /open`;
    const allowed = ['open', 'private/open', 'a.gz.ttl', 'tie', '~a'];
    const server = await site(
      t,
      documents([...allowed, 'private', 'private/a', 'a.gz.gz', '~a/b']),
    );
    Object.assign(server.pages, { 'robots.txt': moved(301, '/rules'), rules: turtle(rules) });
    assert.match((await assertWords(server, allowed)).err, /4: robots.txt forbids it/);
    assert.deepEqual(server.asked().sort(), [...allowed, 'index', 'rules'].sort());
    for (const robots of [
      turtle('User-agent: *\nDisallow: /'),
      (response) => reply(response, 500),
    ]) {
      const closed = await site(t, { 'robots.txt': robots, ...documents(['a']) });
      assert.match((await assertWords(closed, [])).err, /robots.txt/);
      assert.deepEqual(closed.asked(), []);
    }
  });

  test('16 requests go at once, or --jobs, and at most 6 to a site', async (t) => {
    for (const [sites, args, expected] of [
      [1, [], 6],
      [4, [], 16],
      [2, ['--jobs', '3'], 3],
    ]) {
      // The first replies go once as many requests wait as may, and any more have had time to come.
      // Later ones wait only briefly, as what is left may all be at one site.
      const [held, names] = [[], range(expected === 16 ? 8 : 6 * (3 - sites))];
      let most = 0;
      const hold = (response) => {
        most = Math.max(most, held.push(response));
        if (most >= expected) setTimeout(() => held.splice(0).forEach(turtle(says('x'))), 100);
      };
      const pages = () => Object.fromEntries(names.map((name) => [name, hold]));
      const servers = await Promise.all(range(sites).map(() => site(t, pages())));
      const links = servers.flatMap(({ base }) => names.map((name) => base + name));
      await assertWords(
        await site(t, { index: index(links) }),
        links.map(() => 'x'),
        args,
      );
      assert.equal(most, expected);
    }
  });

  test('a traversal follows the links of other documents while one is slow', async (t) => {
    let release;
    const isDeeper = new Promise((resolve) => (release = resolve));
    const server = await site(t, {
      slow: (response) => isDeeper.then(() => turtle(says('slow'))(response)),
      ...Object.fromEntries(range(20).map((name) => [name, index(['deep'])])),
    });
    server.pages.deep = (response) => release(turtle(says('deep'))(response));
    const query = 'SELECT ?word { ?it <a:says> ?word } ORDER BY ?word';
    const seed = ['--traverse', 'all', '--seed', `${server.base}index`];
    assert.equal(await answer(['-x', 'sparql', ...seed, '-e', query]), '?word\n"deep"\n"slow"\n');
  });

  test('a mirror stands in for a prefix, also in its redirects', async (t) => {
    const mirror = await site(t, {
      'copy/index': index(['a', 'b']),
      'copy/a': moved(303, '/copy/doc'),
      'copy/b': moved(303, 'http://web.invalid/doc'),
      'copy/doc': turtle('<a:a> <a:says> <#it> .'),
    });
    const it = 'http://web.invalid/doc#it';
    await assertWords(
      { base: 'http://web.invalid/' },
      [it, it],
      ['--map', `http://web.invalid/=${mirror.base}copy`],
    );
    assert.equal(mirror.asked().length, 4);
  });

  test('a folder stands in for a prefix, and nothing outside it is read', async () => {
    const [base, root] = ['http://web.invalid/', scratchFolder()];
    mkdirSync(join(root, 'web/sub'), { recursive: true });
    const links = [
      'a',
      'b.nt',
      'c%20d',
      'sub',
      'gone',
      '%2e%2e/secret',
      '..%2Fsecret',
      '../secret',
    ];
    const files = {
      'web/index.ttl': links.map((link) => `<> <a:link> <${base}${link}> .\n`).join(''),
      'web/a.ttl': says('a'),
      'web/b.nt': '<a:a> <a:says> "b" .',
      'web/c d.html': '<p property="a:says">c</p>',
      'web/sub/index.ttl': says('sub'),
      'secret.ttl': says('secret'),
    };
    for (const [name, text] of Object.entries(files)) writeFileSync(join(root, name), text);
    const { err } = await assertWords(
      { base },
      ['a', 'b', 'c', 'sub'],
      ['--map', `${base}=${root}/web`],
    );
    assert.match(err, /4: no file in the folder/);
  });

  test('a run that meets --max-documents is incomplete, and the next goes on', async (t) => {
    const [server, store] = [await site(t, documents(range(5))), newStore()];
    const cut = await crawl(server, [...store, '--max-documents', '3']);
    assert.deepEqual([cut.status, cut.words.length], [3, 2]);
    assert.match(
      cut.err,
      /error: the answer is incomplete: .* 3 documents\nhelp: raise --max-documents/,
    );
    await assertWords(server, range(5), [...store, '--max-documents', '3']);
    assert.equal(server.asked().length, 6);
  });

  test('a crawl that is killed resumes without fetching a stored document again', async (t) => {
    const [server, store] = [
      await site(t, { slow: () => {}, ...documents(range(20)) }),
      newStore(),
    ];
    let child;
    const killed = crawl(server, store, { onStart: (process) => (child = process) });
    const count = ['-x', 'sparql', '-e', 'SELECT (COUNT(*) AS ?n) { GRAPH ?g { ?s <a:says> ?o } }'];
    while ((await answer([...store, ...count])) !== '?n\n20\n') assert.equal(child.exitCode, null);
    child.kill('SIGKILL');
    await killed;
    server.requests.length = 0;
    server.pages.slow = turtle(says('slow'));
    assert.match(
      (await assertWords(server, [...range(20), 'slow'], store)).err,
      /21 already stored/,
    );
    assert.deepEqual(server.asked(), ['slow']);
  });

  test('--refresh asks whether a document has changed, and --offline asks nothing', async (t) => {
    const date = 'Mon, 01 Jan 2024 00:00:00 GMT';
    const unless =
      (name, value, page) =>
      (response, { headers }) =>
        headers[name] === value ? reply(response, 304) : page(response);
    const server = await site(t, {
      index: index([
        'tag',
        'date',
        'changed',
        'changed#copy',
        'gone',
        'gone#copy',
        'down',
        'spoilt',
      ]),
      tag: unless('if-none-match', '"1"', turtle(says('tag'), { ETag: '"1"' })),
      date: unless('if-modified-since', date, turtle(says('date'), { 'Last-Modified': date })),
      ...documents(['changed', 'gone', 'down', 'spoilt']),
    });
    const [store, same] = [newStore(), ['tag', 'date', 'down', 'spoilt']];
    const before = [...same, 'changed', 'changed', 'gone', 'gone'];
    assert.match((await assertWords(server, [], [...store, '--offline'])).err, /--offline/);
    await assertWords(server, before, store);
    Object.assign(server.pages, {
      changed: turtle(says('new')),
      gone: undefined,
      down: (response) => reply(response, 500),
      spoilt: turtle(`${says('half')} oops`),
    });
    server.requests.length = 0;
    for (const args of [[], ['--refresh', '1h'], ['--refresh', '0', '--offline']])
      await assertWords(server, before, [...store, ...args]);
    assert.equal(server.requests.length, 0);
    const { err } = await assertWords(
      server,
      [...same, 'new', 'new'],
      [...store, '--refresh', '0'],
    );
    assert.match(err, /2 documents fetched .* 4 already stored, 3 lookups failed/);
  });

  test('a document whose graph an update has dropped is fetched again', async (t) => {
    const [server, store] = [await site(t, documents(['a', 'b'])), newStore()];
    await assertWords(server, ['a', 'b'], store);
    await answer([...store, '--write', '-x', 'sparql', '-e', `DROP GRAPH <${server.base}a>`]);
    await assertWords(server, ['a', 'b'], store);
    assert.deepEqual(server.asked().sort(), ['a', 'a', 'b', 'index']);
  });

  test('LDQL does not use what a crawl has stored, but what it has stored itself', async (t) => {
    const [server, store] = [await site(t, { a: turtle('[] <a:says> "a" .') }), newStore()];
    await assertWords(server, ['a'], store);
    const query = `PROJECT ?w ( SEED <${server.base}a#it> ( MATCH { ?s <a:says> ?w FILTER isBlank(?s) } ) )`;
    for (let i = 0; i < 2; i++)
      assert.equal(await answer([...store, '-x', 'ldql', '-e', query]), '?w\n"a"\n');
    assert.deepEqual(server.asked(), ['index', 'a', 'a']);
  });

  test('a terminal shows progress, which the summary replaces', async (t) => {
    let slow;
    const { base } = await site(t, { slow: (response) => (slow = response) });
    const command = `'${join(BUILD, 'squallc')}' run -x crawl -e 'from named <${base}slow>' --dump /dev/null`;
    const env = { ...ENVIRONMENT, TERM: 'xterm', no_proxy: '*' };
    const child = spawn('script', ['-qec', command, '/dev/null'], { env });
    let shown = '';
    for await (const text of child.stdout) {
      shown += text;
      if (slow && !slow.writableEnded) turtle(says('slow'))(slow);
    }
    assert.match(
      shown.replaceAll('\u001B[K', ''),
      /^\rlooking up: 0 found, 0 failed, 1 waiting[^]*\rsquallc: 1 document fetched/,
    );
  });

  test('an endpoint keeps the documents, and a later run replaces them', async (t) => {
    const endpoint = ['--endpoint', (await startOxigraph(t)).url];
    const server = await site(t, {
      index: index(['a#1', 'a#2', 'empty#1', 'empty#2']),
      a: turtle(`${says('old')} <a:a> <a:says> <a:\\u007B> .`),
      empty: turtle(''),
    });
    assert.match((await assertWords(server, ['old', 'old'], endpoint)).err, /1 triple dropped/);
    server.pages.a = turtle(says('new'));
    await assertWords(server, ['new', 'new'], endpoint);
  });
});

// Lookups that need more than one document, and those that meet bot checks, sign-in pages and damage.
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { BAD_TRIPLES, rdfXml } from '../lib/documents.mjs';
import { folderWith } from '../lib/folders.mjs';
import { answer, failure, startOxigraph } from '../lib/servers.mjs';
import {
  assertWords,
  documents,
  index,
  moved,
  newStore,
  page,
  range,
  says,
  site,
  status,
  turtle,
  typed,
} from '../lib/sites.mjs';

const JSON_LD = 'application/ld+json';
const CONTEXT = typed(JSON_LD, '{"@context": {"says": "a:says"}}');
const json = (word, context = '/context') =>
  JSON.stringify({ '@context': context, '@id': '#it', says: word });
const script = (text) => `<script type="${JSON_LD}">${text}</script>`;
const link = (rel, href, type = 'text/turtle') => `<link rel=${rel} type="${type}" href="${href}">`;
const own = (word) => `<p about="#it" property="a:says">${word}</p>`;
const count = (server, name) => server.asked().filter((asked) => asked === name).length;

describe('lookups', { concurrency: 2 }, () => {
  test('a context is fetched once, through its redirect and Link header, and is stored', async (t) => {
    const pages = Object.fromEntries(
      range(20).map((name, i) => [
        name,
        i % 2 ? typed(JSON_LD, json(name)) : page(script(json(name))),
      ]),
    );
    const [server, store] = [await site(t, pages), newStore()];
    Object.assign(server.pages, {
      context: moved(301, '/home'),
      home: page('', '', { Link: `</real>; rel=alternate; type="${JSON_LD}"` }),
      real: CONTEXT,
    });
    assert.match(
      (await assertWords(server, range(20), store)).err,
      /21 documents fetched .* 0 lookups failed/,
    );
    const { path } = folderWith({ 'a.jsonld': json('file', `${server.base}context`) });
    assert.match(await answer([...store, '--offline', '--data', path, '--dump', '-']), /"file"/);
    assert.deepEqual(
      ['context', 'home', 'real'].map((name) => count(server, name)),
      [1, 1, 1],
    );
    server.pages.real = page('', 'Checking your browser');
    server.pages.d1 = typed(JSON_LD, json('new'));
    await assertWords(server, [...range(20).with(1, 'new'), 'file'], [...store, '--refresh', '0']);
  });

  test('a context has the guard, the limits, robots.txt and --map of any lookup', async (t) => {
    const inside = await site(t, { context: CONTEXT }, '127.0.0.2');
    const folder = folderWith({ 'index.jsonld': '{"@context": {"says": "a:says"}}' });
    const contexts = {
      inside: `${inside.base}context`,
      file: pathToFileURL(`${folder.path}/index.jsonld`),
      large: '/big',
      barred: '/private',
      mapped: 'http://web.invalid',
    };
    const server = await site(
      t,
      Object.fromEntries(
        Object.entries(contexts).map(([name, url]) => [name, typed(JSON_LD, json(name, url))]),
      ),
    );
    Object.assign(server.pages, {
      'robots.txt': turtle('User-agent: *\nDisallow: /private'),
      big: typed(JSON_LD, `{"@context": {"says": "a:says"}}${' '.repeat(9000)}`),
      private: CONTEXT,
    });
    const args = ['--max-document-size', '5000', '--map', `http://web.invalid/=${folder.path}`];
    assert.match(
      (await assertWords(server, ['mapped'], args)).err,
      /4: not readable as RDF .*loading remote context failed/,
    );
    assert.match(await failure(['--data', `${server.base}inside`, '--dump', '-']), /--allow-host/);
    assert.equal(inside.requests.length, 0);
    await assertWords(server, ['mapped', 'inside'], [...args, '--allow-host', '127.0.0.2']);
  });

  test('JSON-LD with a remote context loads into an endpoint', async (t) => {
    const [server, endpoint] = [
      await site(t, { a: typed(JSON_LD, json('a')), context: CONTEXT }),
      await startOxigraph(t),
    ];
    const { path } = folderWith({ 'first.ttl': says('first') });
    await answer([
      '--endpoint',
      endpoint.url,
      '--write',
      '--data',
      path,
      '--data',
      `${server.base}a`,
    ]);
    assert.equal(endpoint.store.size, 2);
  });

  test('a page keeps its own data, and gains what it links to', async (t) => {
    const server = await site(t, {
      both: page(link('alternate', 'a') + link('alternate', 'unasked'), own('both')),
      second: page(link('alternate', 'absent') + link('alternate', 'b')),
      dead: page(link('alternate', 'absent'), own('dead')),
      circle: page(link('alternate', 'circle') + link('meta', 'both'), own('circle')),
      described: page(
        `<link rel=meta href=c>${link('meta', 'd')}${link('meta', 'd.rdf', 'application/rdf+xml')}${link('alternate', 'unasked', 'application/rss+xml')}`,
      ),
      header: typed('application/pdf', '%PDF-1.4', { Link: '<e>; rel=describedby' }),
      refresh: page('<meta http-equiv=refresh content="0; url=f">'),
      broken: page(
        script('{"@id": ') + script('// sloppy\n{"@id": "#it", "a:says": "two\nlines",};'),
        own('broken'),
      ),
    });
    Object.assign(server.pages, documents(['a', 'b', 'c', 'd', 'e', 'f', 'unasked']));
    const { err } = await assertWords(server, [
      'both',
      'a',
      'b',
      'dead',
      'circle',
      'c',
      'd',
      'e',
      'f',
      'broken',
      'two\nlines',
    ]);
    assert.match(err, /1: the data that a page links to: HTTP status 404/);
    assert.match(err, /1: a page with a script that is not readable .*invalid script element/);
    assert.deepEqual([count(server, 'unasked'), count(server, 'd.rdf')], [0, 0]);
  });

  test('only a real document replaces a stored one', async (t) => {
    const title = '<meta property=og:title content=Wait>';
    const siteWide = script('{"@id": "a:site", "a:says": "Welcome"}');
    const troubles = [
      status(202, { 'Content-Type': 'text/turtle' }, says('accepted')),
      status(204),
      status(206, { 'Content-Type': 'text/turtle' }, says('part')),
      turtle(says('late'), { 'X-SQL-State': 'S1TAT' }),
      turtle(' \n'),
      turtle('<a:s> <a:says> "first" .\n<a:s> <a:p> "Cut short.'),
      typed('text/plain', 'Please try again later.'),
      typed('application/json', '{"error": "slow down"}'),
      typed('application/json', '{}'),
      typed(JSON_LD, json('no context', '/absent')),
      page(title),
      page('<meta name=robots content="noindex, nofollow">', own('gate')),
      page('<meta http-equiv=refresh content="0;url=/login">'),
      page(link('alternate', '/absent')),
      ...['/absent', '/login', '/welcome', '/down'].map((path) => moved(302, path)),
      moved(301, '/login'),
      (response, { url }) => moved(302, url)(response),
    ];
    const names = range(troubles.length);
    const extras = {
      login: page(title, `${own('login')}<input type=password>`),
      welcome: page(siteWide),
      down: status(500),
    };
    for (const real of [(name) => turtle(says(name)), (name) => page('', own(name))]) {
      const [server, store] = [
        await site(t, Object.fromEntries(names.map((name) => [name, real(name)]))),
        newStore(),
      ];
      await assertWords(server, names, store);
      Object.assign(
        server.pages,
        extras,
        Object.fromEntries(names.map((name, i) => [name, troubles[i]])),
      );
      assert.match(
        (await assertWords(server, names, [...store, '--refresh', '0'])).err,
        /^squallc: 1 document fetched/,
      );
      await assertWords(server, names, [...store, '--offline']);
    }
  });

  test('a document may still move, become a page, or be emptied', async (t) => {
    const [server, store] = [await site(t, documents(['a', 'b', 'c', 'd'])), newStore()];
    await assertWords(server, ['a', 'b', 'c', 'd'], store);
    Object.assign(server.pages, {
      a: moved(302, 'new'),
      new: turtle(says('moved')),
      b: page('', own('page')),
      c: turtle('# Nothing is left.\n'),
      d: moved(301, 'home'),
      home: page('', own('home')),
    });
    for (const more of [['--refresh', '0'], ['--offline']])
      await assertWords(server, ['moved', 'page', 'home'], [...store, ...more]);
  });

  test('an incomplete document is reported, and the next run asks for it again', async (t) => {
    const [server, store] = [
      await site(t, { a: status(206, {}, says('part')), b: page(link('meta', 'c'), own('b')) }),
      newStore(),
    ];
    server.pages.c = status(500);
    assert.match(
      (await assertWords(server, ['part', 'b'], store)).err,
      /2 lookups failed[^]*incomplete/,
    );
    Object.assign(server.pages, documents(['a', 'c']));
    await assertWords(server, ['a', 'b', 'c'], store);
  });

  test('a bad triple costs only itself, and is counted; a file stays strict', async (t) => {
    const lines = (bad) => `<a:s> <a:says> "ok" .\n${bad}\n`;
    const bodies = [
      ...BAD_TRIPLES.map(lines),
      Buffer.from(lines('<a:s> <a:p> "\xE9" . # \xE9'), 'latin1'),
      lines('<a:s> <a:p> "never closed .'),
      lines('<a:s> <a:p> .'),
      rdfXml(
        '<rdf:Description xmlns:a="a:" a:says="ok"><e:p rdf:resource="a b"/></rdf:Description>',
      ),
    ];
    const server = await site(
      t,
      Object.fromEntries(bodies.map((body, i) => [`d${i}`, typed('text/plain', body)])),
    );
    const { err } = await assertWords(
      server,
      bodies.map(() => 'ok'),
    );
    assert.match(
      err,
      /14 triples dropped, 0 lookups failed\n {2}14: dropped as malformed \(first .*:\d+:\d+: error/,
    );
    const folder = folderWith();
    for (const body of bodies) {
      folder.write('a', body);
      assert.equal(folder.call('run', '--data', 'a', '--dump', '-').status, 3, `${body}`);
    }
  });

  test("the header's charset counts, unless the bytes are UTF-8", async (t) => {
    const xml = (head) => rdfXml('<rdf:Description xmlns:a="a:" a:says="é"/>', head);
    const latin = (text) => Buffer.from(text, 'latin1');
    const declaring = (name) => `<?xml version="1.0" encoding="${name}"?>`;
    const server = await site(t, {
      a: typed('text/turtle; charset=ISO-8859-1', latin(says('é'))),
      b: typed('text/turtle; charset=ISO-8859-1', says('é')),
      c: typed('application/rdf+xml; charset="latin1"', latin(xml(declaring('UTF-8')))),
      d: typed('application/rdf+xml; charset=utf-8', xml(declaring('ISO-8859-1'))),
      e: typed(`${JSON_LD};charset=windows-1252`, latin('{"a:says": "é"}')),
      f: moved(302, '/g h?é'),
    });
    server.pages['g%20h?%E9'] = turtle(says('é'));
    await assertWords(server, Array(6).fill('é'));
  });

  test('a long Retry-After bars the site, also in the next run', async (t) => {
    const hour = new Date(Date.now() + 3_600_000).toUTCString();
    for (const [name, refusal] of [
      ['d0', status(429, { 'Retry-After': '3600' })],
      ['d0', status(503, { 'Retry-After': hour })],
      ['robots.txt', status(429, { 'Retry-After': '3600' })],
    ]) {
      const away = await site(t, { ...documents(range(5)), [name]: refusal });
      const server = await site(t, {
        index: index([...range(5).map((each) => away.base + each), 'a']),
        ...documents(['a']),
      });
      const args = [...newStore(), '--jobs', '1'];
      for (let run = 0; run < 2; run++)
        assert.match((await assertWords(server, ['a'], args)).err, /left alone for 3\d\d\d s/);
      assert.deepEqual(
        away.requests.map(({ url }) => url.slice(1)),
        [...new Set(['robots.txt', name])],
      );
    }
  });

  test('a Wikibase entity is fetched in the form that robots.txt allows, if any', async (t) => {
    const data = 'wiki/Special:EntityData/';
    const server = await site(t, {
      Q1: moved(303, `/${data}Q1?flavor=dump`),
      Q2: moved(303, `/${data}Q2`),
    });
    Object.assign(server.pages, {
      'robots.txt': turtle(`User-agent: *\nDisallow: /${data}\nAllow: /${data}Q1.nt`),
      [`${data}Q1.nt?flavor=dump`]: turtle(says('Q1')),
    });
    assert.match((await assertWords(server, ['Q1'])).err, /1: robots.txt forbids it/);
    assert.equal(server.asked().filter((name) => name.startsWith(data)).length, 1);
  });
});

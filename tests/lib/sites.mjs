// Web sites on loopback, and a crawl over them.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { parseDump, reply, run, serve } from './servers.mjs';
import { scratchFolder } from './squallc.mjs';

export const TURTLE = { 'Content-Type': 'text/turtle' };
export const HTML = { 'Content-Type': 'text/html' };
export const says = (word) => `<#it> <a:says> "${word}" .`;
export const turtle = (body, headers) => (response) =>
  reply(response, 200, body, { ...TURTLE, ...headers });
export const moved = (status, Location) => (response) =>
  reply(response, status, 'moved', { Location });
export const index = (links) => turtle(links.map((link) => `<> <a:link> <${link}> .\n`).join(''));
export const range = (count) => Array.from({ length: count }, (_, i) => `d${i}`);
export const documents = (names) =>
  Object.fromEntries(names.map((name) => [name, turtle(says(name))]));
export const newStore = () => ['--store', join(scratchFolder(), 'web.db')];

// Each page is a function of the response and the request. Unless there is one, `index` links to
// all the others.
export async function site(t, pages, host) {
  pages.index ??= index(Object.keys(pages).filter((name) => name !== 'robots.txt'));
  const server = await serve(
    t,
    (request, response) =>
      (pages[request.url.slice(1)] ?? ((r) => reply(r, 404)))(response, request),
    host,
  );
  const asked = () =>
    server.requests.map(({ url }) => url.slice(1)).filter((name) => name !== 'robots.txt');
  return { ...server, pages, asked, base: new URL('/', server.url).href };
}

// Looks up the index and its links. `words` is what the stored documents say.
export async function crawl({ base }, args = [], options = {}) {
  const script = `from named <${base}index> do select $i, $x where graph <${base}index> { $i <a:link> $x } from named $x`;
  const result = await run(['-x', 'crawl', '-e', script, '--dump', '-', ...args], options);
  const quads = parseDump(result.out).filter(({ predicate }) => predicate.value !== 'a:link');
  return { ...result, quads, words: quads.map(({ object }) => object.value).sort() };
}

export async function assertWords(server, expected, ...more) {
  const result = await crawl(server, ...more);
  assert.equal(result.status, 0, result.err);
  assert.deepEqual(result.words, [...expected].sort(), result.err);
  return result;
}

export const typed = (type, body, headers) => turtle(body, { 'Content-Type': type, ...headers });
export const page = (head, body = '', headers = {}) =>
  typed(
    'text/html',
    `<!DOCTYPE html><html><head>${head}</head><body>${body}</body></html>`,
    headers,
  );
export const status =
  (code, headers, body = '') =>
  (response) =>
    reply(response, code, body, headers);

// Traversals and a crawl on Virtuoso, past its limit on rows and the length of our own tables.
// tests/bench/large-web.bench.mjs runs the same programs over 20,000 documents.
import { test } from 'node:test';
import { compareStores, programsFor, writeWeb } from '../lib/large-web.mjs';
import { startVirtuoso } from '../lib/servers.mjs';

// Only these two take another way beyond 1,000 documents.
const sizeFor = (title) => (/^(GRAPH|one seed)/.test(title) ? 1010 : 150);

test('Virtuoso gives the answers of the embedded store', async (t) => {
  const { url } = await startVirtuoso(t, { maxRows: 250 });
  const webs = { 150: writeWeb(150), 1010: writeWeb(1010) };
  for (const title of Object.keys(programsFor(1))) {
    const size = sizeFor(title);
    await t.test(title, () => compareStores(webs[size], url, programsFor(size)[title]));
  }
});

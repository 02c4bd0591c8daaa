// Traversals and a crawl of 20,000 documents from a folder, on Virtuoso with its usual limit of
// 10,000 rows. Each must give the answers of the embedded store. DOCUMENTS=N chooses another size.
import { compareStores, programsFor, writeWeb } from '../lib/large-web.mjs';
import { startVirtuoso } from '../lib/servers.mjs';

const DOCUMENTS = Number(process.env.DOCUMENTS ?? 20_000);

const stops = [];
const { url } = await startVirtuoso(
  { after: (stop) => stops.push(stop) },
  { maxRows: 10_000, parameters: ['NumberOfBuffers=20000', 'MaxDirtyBuffers=15000'] },
);
const web = writeWeb(DOCUMENTS);
try {
  for (const [title, program] of Object.entries(programsFor(DOCUMENTS))) {
    const [ours, theirs] = await compareStores(web, url, program, { timeout: 1_800_000 });
    console.log(
      `${DOCUMENTS} documents, ${title}: the same answers; embedded ${ours.toFixed(1)} s, ` +
        `Virtuoso ${theirs.toFixed(1)} s, ${(theirs / ours).toFixed(0)} times as long`,
    );
  }
} finally {
  stops.forEach((stop) => stop());
}

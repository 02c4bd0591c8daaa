// Each limit refuses within a second of processor time, under a cap of 256 MiB.
import { rmSync } from 'node:fs';
import { EXCESSES, MEMORY_CAP } from '../lib/excesses.mjs';
import { prepare } from '../lib/shapes.mjs';
import { chosen, costOf } from './cost.mjs';

function measure([name, { files, message }]) {
  const { folder, command } = prepare(files());
  const capped = `bash -c '${MEMORY_CAP}; exec timeout 10 ${command}'`;
  const { status, seconds, mebibytes, err } = costOf(folder, capped, 2);
  rmSync(folder.path, { recursive: true });
  const isRefused = message.test(err);
  const fault = isRefused ? '' : `, with exit code ${status}: ${err.split('\n')[0].slice(0, 120)}`;
  const isMet = isRefused && seconds <= 1;
  console.log(
    `${name}: ${seconds.toFixed(3)} s, ${mebibytes.toFixed(0)} MiB${isMet ? '' : ': missed'}${fault}`,
  );
  return isMet;
}

process.exitCode = chosen(EXCESSES).map(measure).every(Boolean) ? 0 : 1;

// How long each run-time limit takes to refuse, under a cap of 256 MiB on the address space: the
// least elapsed time of three whole runs.
import { startLimits } from '../lib/run-limits.mjs';

const [RUNS, MOST_SECONDS] = [3, 1];

const { refusals, stop } = await startLimits();
for (const { name, check } of refusals) {
  let seconds = Infinity;
  for (let run = 0; run < RUNS; run++) {
    const start = performance.now();
    await check();
    seconds = Math.min(seconds, (performance.now() - start) / 1000);
  }
  console.log(`run limits, ${name}: ${seconds.toFixed(2)} s (at most ${MOST_SECONDS})`);
  if (seconds > MOST_SECONDS) process.exitCode = 1;
}
stop();

// Growth: ten times the input may cost 12 times the processor time and the peak memory. The other
// flat shapes only have to stay far from quadratic.
import { MAIN_SHAPES, OTHER_SHAPES, prepare } from '../lib/shapes.mjs';
import { chosen, costOf } from './cost.mjs';

const COUNT = 5000;

function costAt(shape, count, runs) {
  const { folder, command } = prepare(shape(count));
  return costOf(folder, `timeout 60 ${command}`, runs);
}

function measure([name, shape], runs, most) {
  const [small, large] = [COUNT, 10 * COUNT].map((count) => costAt(shape, count, runs));
  const failed = [small, large].find(({ status }) => status !== 0);
  if (failed) {
    console.log(`${name}: missed, with exit code ${failed.status}: ${failed.err.split('\n')[0]}`);
    return false;
  }
  const [time, memory] = ['seconds', 'mebibytes'].map((key) => large[key] / small[key]);
  const isMet = time <= most && memory <= most;
  console.log(
    `${name}: ${small.seconds.toFixed(3)} s to ${large.seconds.toFixed(3)}, ${time.toFixed(1)} times;`,
    `${small.mebibytes.toFixed(0)} MiB to ${large.mebibytes.toFixed(0)}, ${memory.toFixed(1)} times`,
    `(at most ${most}${isMet ? '' : ': missed'})`,
  );
  return isMet;
}

console.log(`From ${COUNT} parts to ${10 * COUNT}`);
const met = [
  ...chosen(MAIN_SHAPES).map((row) => measure(row, 5, 12)),
  ...chosen(OTHER_SHAPES).map((row) => measure(row, 2, 20)),
];
process.exitCode = met.every(Boolean) ? 0 : 1;

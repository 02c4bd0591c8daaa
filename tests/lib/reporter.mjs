// A reporter for `node --test` that prints each failure, and then the totals.
// With TIMES=1 it also prints how long each suite took.
import { relative } from 'node:path';
import { inspect } from 'node:util';

const placeOf = ({ file = '.', line }) => `${relative('.', file)}:${line}`;

export default async function* report(events) {
  const totals = { passed: 0, failed: 0, skipped: 0 };
  const errorOutput = new Map();
  const times = new Map();
  for await (const { type, data } of events) {
    if (type === 'test:stderr') {
      errorOutput.set(data.file, (errorOutput.get(data.file) ?? '') + data.message);
    }
    if (type !== 'test:pass' && type !== 'test:fail') continue;
    const { error, duration_ms: duration } = data.details;
    if (data.nesting === 0) times.set(data.file, (times.get(data.file) ?? 0) + duration);
    if (type === 'test:pass') {
      totals[data.skip ? 'skipped' : 'passed']++;
    } else if (error.failureType !== 'subtestsFailed') {
      totals.failed++;
      const reason = error.cause instanceof Error ? error.cause.stack : inspect(error.cause);
      yield `FAIL ${placeOf(data)}: ${data.name}\n${reason}\n${errorOutput.get(data.file) ?? ''}\n`;
      errorOutput.delete(data.file);
    }
  }
  if (process.env.TIMES) {
    for (const [file, time] of times) yield `${Math.round(time / 1000)} s ${relative('.', file)}\n`;
  }
  yield `${totals.passed} passed, ${totals.failed} failed, ${totals.skipped} skipped\n`;
}

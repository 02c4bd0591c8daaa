// Asks many questions of one file of data, with one call of the compiler. Oxigraph answers them.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import oxigraph from 'oxigraph';
import { call } from '../lib/squallc.mjs';

// A thing is the last part of its IRI.
const cell = (term) =>
  term.termType === 'NamedNode' ? term.value.replace(/.*[/#]/, '') : term.value;

export const isRefusal = (line) => line.startsWith('# error');

export function compileLines(lines, ...args) {
  const { out, err } = call(['--lines', '--check-passes', ...args], { input: lines.join('\n') });
  const results = out.trimEnd().split('\n');
  assert.equal(results.length, lines.length, err);
  return results;
}

// For each question its `answer`, as sorted words or the refusal, its reading in `english`, and the
// answer to that `again`.
export function ask(questions, data, ...options) {
  const store = new oxigraph.Store();
  store.load(readFileSync(data, 'utf8'), { format: 'text/turtle' });
  const answerOf = (sparql) => {
    if (isRefusal(sparql)) return sparql;
    const rows = store.query(sparql);
    if (typeof rows === 'boolean') return String(rows);
    return rows
      .map((row) => [...row.values()].map(cell).sort().join('|'))
      .sort()
      .join(' ');
  };
  const args = ['--vocabulary', data, ...options];
  const queries = compileLines(questions, ...args);
  const readings = compileLines(questions, ...args, '--emit', 'english');
  const again = compileLines(
    readings.map((reading, index) => (isRefusal(reading) ? questions[index] : reading)),
    ...args,
  );
  const results = queries.map((sparql, index) => {
    const answer = answerOf(sparql);
    const english = readings[index];
    return { answer, english, again: again[index] === sparql ? answer : answerOf(again[index]) };
  });
  store.free();
  return results;
}

// Each line is "QUESTION = ANSWER", or "QUESTION ! PATTERN" for a refusal.
export function assertAnswers(table, data, ...options) {
  const rows = table
    .trim()
    .split('\n')
    .map((line) => line.trim().match(/^(.*?) ([=!]) ?(.*)$/));
  const questions = rows.map((row) => row[1]);
  const faults = ask(questions, data, ...options).flatMap(({ answer, english, again }, index) => {
    const [line, , sign, expected] = rows[index];
    const isRight =
      sign === '=' ? answer === expected : isRefusal(answer) && new RegExp(expected).test(answer);
    if (!isRight) return [`${line}, but got: ${answer}`];
    return again === answer ? [] : [`${line}, but "${english}" gives: ${again}`];
  });
  assert.deepEqual(faults, []);
}

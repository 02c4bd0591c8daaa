// Saving knowledge bases, and running λDL programs on them.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, test } from 'node:test';
import { PROLOGUE, askOxigraph, parseQuads, rowsOfJson } from '../lib/answers.mjs';
import { compile, output, scratchFolder } from '../lib/squallc.mjs';

const folder = scratchFolder();
let fileCount = 0;

export function file(extension, text) {
  const path = join(folder, `${fileCount++}.${extension}`);
  writeFileSync(path, extension === 'ttl' ? PROLOGUE + text : text);
  return path;
}

export const notation = (text) => ['-x', 'ldl', '--kb', file('dl', text)];
export const owl = (text) => ['-x', 'ldl', '--kb', file('ttl', text)];
export const data = (text) => ['--data', file('ttl', text)];
export const lines = (count, make) => Array.from({ length: count }, (_, i) => make(i)).join('\n');

export const shortened = (rows) =>
  rows.join(' ').replaceAll(/<http:\/\/example.org\/(.*?)>|\^\^\S+/g, '$1');
export const fromJson = (text) => shortened(rowsOfJson(JSON.parse(text)));
export const run = (input, ...args) =>
  fromJson(output(['run', '--format', 'json', ...args], { input }));
export const typeOf = (source, ...args) => compile(source, '--emit', 'types', ...args).trim();
export const onOxigraph = (source, facts, ...args) =>
  shortened(askOxigraph(compile(source, '--emit', 'sparql', ...args), parseQuads(facts)));

// A test for each row, named by its first cell.
export const each = (title, rows, check) =>
  describe(title, () => rows.forEach((row) => test(row[0], () => check(...row))));

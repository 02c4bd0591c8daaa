// Translation: one sentence as a whole process beside an empty C program, and --lines beside
// Traqula merely parsing the SPARQL that it prints. All times are processor times.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { Parser } from '@traqula/parser-sparql-1-1';
import { folderWith } from '../lib/folders.mjs';
import { BUILD } from '../lib/squallc.mjs';
import { Generator } from '../reference/generator.mjs';

const STARTS = 2000;
const SENTENCES = 100_000;

// Starts the two commands in turn, so that both meet the same load, and prints their times.
const RACE = `#define _DEFAULT_SOURCE
  #include <spawn.h>
  #include <stdio.h>
  #include <sys/resource.h>
  #include <sys/wait.h>
  extern char **environ;
  static long microseconds(char **words) {
    pid_t child; int status; struct rusage use;
    if (posix_spawn(&child, *words, NULL, NULL, words, environ) || wait4(child, &status, 0, &use) < 0 || status)
      return -1;
    return (use.ru_utime.tv_sec + use.ru_stime.tv_sec) * 1000000 + use.ru_utime.tv_usec + use.ru_stime.tv_usec;
  }
  int main(int count, char **words) {
    for (int i = 0; i < ${STARTS}; i++)
      fprintf(stderr, "%ld %ld\\n", microseconds(words + 1), microseconds((char *[]){"./empty", NULL}));
  }`;

const folder = folderWith({ 'race.c': RACE, 'empty.c': 'int main(void) { return 0; }' });
const median = (values) => values.sort((a, b) => a - b)[values.length >> 1];

function measureStart() {
  const sentence = 'Which person is an author of at most 1 publication?';
  const times = folder
    .succeed(
      `cc -O2 -o race race.c; cc -O2 -o empty empty.c; ./race '${BUILD}/squallc' -e '${sentence}' 2>&1 >/dev/null`,
    )
    .trim()
    .split('\n')
    .map((line) => line.split(' ').map(Number));
  assert.ok(times.flat().every((time) => time >= 0));
  const [ours, empty] = [0, 1].map((side) => median(times.map((pair) => pair[side])));
  console.log(
    `One sentence: ${ours} µs; an empty C program: ${empty} µs; ratio ${(ours / empty).toFixed(2)} (at most 1.5)`,
  );
  return ours / empty <= 1.5;
}

// The generator's, but for those that are refused.
function differentSentences() {
  const generator = new Generator(1);
  const candidates = new Set();
  while (candidates.size < SENTENCES * 1.2) candidates.add(generator.sentence());
  folder.write('all', `${[...candidates].join('\n')}\n`);
  const lines = folder.shell('squallc --lines all 2>/dev/null').out.split('\n');
  const accepted = [...candidates].filter((_, index) => !lines[index].startsWith('#'));
  assert.ok(accepted.length >= SENTENCES);
  return accepted.slice(0, SENTENCES);
}

function translate(sentences) {
  folder.write('in', `${sentences.join('\n')}\n`);
  folder.succeed("/usr/bin/time -o used -f '%U %S %M' squallc --lines in -o out 2>/dev/null");
  const [user, system, kibibytes] = folder.read('used').split(' ').map(Number);
  return { seconds: user + system, mebibytes: kibibytes / 1024 };
}

// On the main thread alone, so that the collector's helpers do not count against it.
function parse(requests) {
  const mainThread = () =>
    Number(readFileSync(`/proc/self/task/${process.pid}/schedstat`, 'utf8').split(' ')[0]) / 1e9;
  const parser = new Parser();
  const start = mainThread();
  for (const request of requests) parser.parse(request);
  return mainThread() - start;
}

function measureLines() {
  const sentences = differentSentences();
  const tenth = translate(sentences.slice(0, SENTENCES / 10));
  const ours = translate(sentences);
  const peer = parse(folder.read('out').split('\n').slice(0, -1));
  const ratio = peer / ours.seconds;
  console.log(
    `--lines, ${SENTENCES} sentences: ${ours.seconds.toFixed(2)} s; Traqula parsing the output: ${peer.toFixed(2)} s; ${ratio.toFixed(1)} times as fast (at least 5)`,
  );
  console.log(
    `Peak memory: ${ours.mebibytes.toFixed(1)} MiB, and ${tenth.mebibytes.toFixed(1)} MiB for a tenth of them (under 16)\n`,
  );
  return ratio >= 5 && ours.mebibytes < 16;
}

process.exitCode = [measureStart(), measureLines()].every(Boolean) ? 0 : 1;

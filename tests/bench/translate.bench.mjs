// Translation: one sentence as a whole process beside an empty C program, and --lines beside
// Traqula merely parsing the SPARQL that it prints. All times are processor times.
import assert from 'node:assert/strict';
import { folderWith } from '../lib/folders.mjs';
import { BUILD } from '../lib/squallc.mjs';
import { plainSentences, randomSentences } from './sentences.mjs';

const STARTS = 2000;
const SENTENCES = 100_000;
const ROUNDS = 3; // in turn; each side keeps its least time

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
    `One sentence: ${ours} µs; an empty C program: ${empty} µs; ratio ${(ours / empty).toFixed(2)} (at most 2.5)`,
  );
  return ours / empty <= 2.5;
}

// Those that are refused are left out.
function differentSentences(next) {
  const candidates = new Set();
  while (candidates.size < SENTENCES * 1.2) candidates.add(next());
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

// In a process of its own, with its collector and its compiler on the same thread.
function parse() {
  const script = `import { Parser } from '${import.meta.resolve('@traqula/parser-sparql-1-1')}';
    import { readFileSync } from 'node:fs';
    const requests = readFileSync('out', 'utf8').split('\\n').slice(0, -1);
    const parser = new Parser();
    const start = process.cpuUsage();
    for (const request of requests) parser.parse(request);
    const { user, system } = process.cpuUsage(start);
    console.log((user + system) / 1e6);`;
  folder.write('parse.mjs', script);
  return Number(folder.succeed(`'${process.execPath}' --single-threaded parse.mjs`));
}

function measureLines(kind, next) {
  const sentences = differentSentences(next);
  const tenth = translate(sentences.slice(0, SENTENCES / 10));
  const rounds = Array.from({ length: ROUNDS }, () => [translate(sentences), parse()]);
  const [ours] = rounds.reduce((a, b) => (a[0].seconds < b[0].seconds ? a : b));
  const peer = Math.min(...rounds.map(([, seconds]) => seconds));
  const ratio = peer / ours.seconds;
  console.log(`--lines, ${SENTENCES} ${kind} sentences: ${ours.seconds.toFixed(2)} s
  Traqula parsing the output: ${peer.toFixed(2)} s; ratio ${ratio.toFixed(1)} (at least 5)
  peak memory: ${ours.mebibytes.toFixed(1)} MiB; for a tenth, ${tenth.mebibytes.toFixed(1)} (under 16)`);
  return ratio >= 5 && ours.mebibytes < 16;
}

const met = [
  measureStart(),
  measureLines('plain', plainSentences()),
  measureLines('random', randomSentences()),
];
process.exitCode = met.every(Boolean) ? 0 : 1;

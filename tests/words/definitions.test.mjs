// Files of words: what they can define, their faults, and the tools that know them.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { Server } from '../lib/editor.mjs';
import { folderWith } from '../lib/folders.mjs';
import { ROOT, call } from '../lib/squallc.mjs';
import { assertAnswers } from './asking.mjs';

const CLINIC = join(ROOT, 'tests/words/clinic.ttl');

function assertDefined(words, table) {
  assertAnswers(table, CLINIC, '--words', join(folderWith({ 'a.words': words }).path, 'a.words'));
}

test('nouns and adjectives', () =>
  assertDefined(
    `"X is a stray" means X is an animal that has no owner.
     "X is a senior dog", "X is a veteran" mean X is a dog that was born before 2016.
     "X is big" means the weight of X is over 20, for a dog; the weight of X is over 4, for a cat;
       X has more than 5 rooms.
     "X is a champion" means X is the heaviest dog.
     "X is idle" means X treats no animal.`,
    `How many strays are there? = 1
     Which senior dogs are white? = a5
     Who owns a veteran? = p1
     Which animals are big? = a1 a3
     List the big clinics. = c1
     Is Luna big? = false
     Which big people own Rex? ! applies to
     Which white dogs are champions? =
     Who owns a champion? = p1
     Who is idle? =`,
  ));

test('verbs, prepositions and relational nouns', () =>
  assertDefined(
    `"X looks after Y", "Y is in the care of X", "X is the carer of Y" mean X treats Y; X owns Y.
     "X lives in Y" means the city of X is Y.
     "X is near Y" means the city of X is the city of Y.
     "the pay of X" means the salary of X.
     "the staff of X" means a person who works at X.
     "the wage bill of X" means the total salary of the staff of X.`,
    `Who looks after Captain Flint? = p3
     Who looked after Rex? = p1 v1
     Which animals are looked after by Uma Rao? = a2 a3
     Which vets are looking after Rex? = v1
     After which animals does Uma Rao look? = a2 a3
     Which dogs are in the care of Nora Quist? = a1
     Who are the carers of Captain Flint? = p3
     Who lives in Malmö? = p2
     Where does Nora Quist live? = Lund
     Which vets are near Nora Quist? = v1
     Which vet has the highest pay? = v1
     What is the wage bill of North Clinic? = 83000`,
  ));

test('scales and other names', () =>
  assertDefined(
    `version 1
     PREFIX my: <http://vet.example/id/>
     "the size of X" means the weight of X, for an animal; the number of rooms of X, for a clinic.
     "well paid" measures the salary; "poor" is its opposite.
     "senior" measures the birth year, reversed.
     "Flint", "the captain" mean Captain Flint.
     "HQ" means my:c1.
     "Bella" means the cat Bella.
     "pet" means animal.`,
    `What is the largest pet? = a1
     What is the smallest clinic? = c2
     How big is HQ? = 6
     Who is the most well paid vet? = v1
     Who is poorer than Uma Rao? = n1
     What is the most senior pet? = a4
     Who owns the captain? = p3
     Who owns Bella? = p1
     How many pets does Nora Quist own? = 2`,
  ));

test('a word may extend its meaning in the data, and its own earlier meanings', () =>
  assertDefined(
    `"X treats Y" means a vet that works at X treats Y.
     "X is in Y" means X works at Y; a vet that is in Y treats X.`,
    `Which clinics treat Rex? = c1
     Which vets treat Rex? = v1
     Which cats are in Harbour Clinic? = a3
     Which nurses are in North Clinic? = n1`,
  ));

const FAULTS = [
  ['«town» means city.', /expected a phrase in quotes/],
  ['"pet" «is» animal.', /expected 'means' or 'measures'/],
  ['"pet" means«.»', /expected a meaning/],
  ['«"X barks"» means X is a dog.', /not a phrase that can be defined/],
  ['"X is a pet", «"X likes Y"» mean X is a dog.', /of another kind/],
  ['"X likes Y", «"X loves Z"» mean X owns Y.', /other capitals/],
  ['"X likes Y" means «X owns a dog».', /says nothing of Y/],
  ['"pet" means animal «"puppy"» means dog.', /has not ended/],
  ['«"X is big"» measures the weight.', /only an adjective/],
  ['"big" measures the weight; "small" «too».', /is its opposite/],
  ['"X is a pet" means «X is a dog», reversed.', /only a scale/],
  ['«version 2»', /version 1/],
  ['"X is a pet" means X is an «animl».', /no word 'animl'/, /did you mean 'animal'/],
  ['"big" measures the «wieght».', /no property 'wieght'/, /'weight'/],
  ['"X is big" means X is black, for a «unicorn».', /no class 'unicorn'/],
  ['"X is rich" means X is a dog whose «salary» is over 1.', /applies to .*not to a dog/],
  ['"X is a friend" means X owns «Bella».', /2 readings/, /the dog Bella/],
  ['"X is a pet" means «X is owned by whom».', /not a question/],
  ['"X is a pet" means «X is a pet».', /defined in terms of itself/],
  [
    '"X is a pet" means X is a pal. "X is a pal" means «X is a pet».',
    /of itself/,
    /needs it in turn/,
  ],
  ['"pet" means pal. "pal" means «pet».', /in terms of itself/],
];

for (const [marked, message, help] of FAULTS)
  test(`fault: ${marked}`, () => {
    const folder = folderWith({ 'a.words': marked.replace(/[«»]/g, '') });
    const { status, err } = folder.call(
      '--vocabulary',
      CLINIC,
      '--words',
      'a.words',
      '-e',
      'Who owns Rex?',
    );
    const [, column, text, caret] = err.match(/^a\.words:1:(\d+): error: (.*)\n.*\n *(\^~*)/) ?? [];
    const place = [marked.indexOf('«') + 1, marked.indexOf('»') - marked.indexOf('«') - 1];
    assert.deepEqual([status, Number(column), caret?.length], [1, ...place], err);
    assert.match(text, message);
    if (help) assert.match(err, help);
    assert.equal(err.match(/error:/g).length, 1, err);
  });

const PROJECT = {
  'squallc.conf': `vocabulary ${CLINIC}\nwords our.words\n`,
  'our.words': '"X is a stray" means X is an animal that has no owner.\n',
  'q.squall': 'How many strays are there?',
};

test('the project file names it, -MD lists it, and check takes it by itself', () => {
  const folder = folderWith(PROJECT);
  folder.output('q.squall', '-o', 'q.rq', '-MD');
  assert.match(folder.read('q.d'), /our\.words/);
  assert.deepEqual(folder.call('check', 'our.words'), { status: 0, out: '', err: '' });
  folder.write('our.words', '"X is a stray" means X has no onwer.');
  assert.match(folder.call('check', 'our.words').err, /^our.words:1:31: error: .*'onwer'/);
});

test('without a vocabulary it is not used, and says so', () => {
  const folder = folderWith({ 'our.words': PROJECT['our.words'] });
  const ask = (...args) =>
    folder.call('--words', 'our.words', ...args, '-e', 'What is a stray?').err;
  assert.match(ask(), /warning: without a vocabulary/);
  assert.equal(ask('--exact'), '');
});

test('the language server reads it, completes from it, and sees it change', async () => {
  const folder = folderWith(PROJECT);
  const server = await Server.start();
  try {
    const document = await server.open(join(folder.path, 'q.squall'), PROJECT['q.squall']);
    assert.deepEqual(document.diagnostics, []);
    const items = await document.at('How many st'.length, 'textDocument/completion');
    assert.ok(items.some((item) => item.label === 'stray'));
    const words = await server.open(
      join(folder.path, 'our.words'),
      `"X is a waif" means X is a stray.\n${PROJECT['our.words']}`,
    );
    assert.deepEqual(words.diagnostics, []);
    folder.write('our.words', '"X is a stray" means X has no onwer.');
    await document.replace(0, 0, ' ');
    assert.match(document.diagnostics[0].message, /our\.words:1:31: .*'onwer'/);
  } finally {
    await server.stop();
  }
});

test('the words for geography are short, and well formed', () => {
  const path = 'tests/squall/geography.words';
  const lines = readFileSync(join(ROOT, path), 'utf8').split('\n');
  assert.ok(lines.filter((line) => !/^(#|PREFIX|$)/.test(line)).length <= 80);
  assert.equal(call(['check', path]).status, 0);
});

// Questions in the words of the data, with no file of words. They are model-written.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { folderWith } from '../lib/folders.mjs';
import { ROOT, assertDiagnostics, call, compile, output } from '../lib/squallc.mjs';
import { assertAnswers } from './asking.mjs';

const [CLINIC, COLLEGE, FILMS, LIBRARY] = [
  'tests/words/clinic.ttl',
  'tests/words/college.ttl',
  'tests/words/films.ttl',
  'examples/library.ttl',
].map((path) => join(ROOT, path));
const IN_CLINIC = ['--vocabulary', CLINIC];

const TABLES = {
  'words in any inflection': [
    LIBRARY,
    `Who knows Bob? = Ann
     How many publications are there? = 3
     Do Ann and Bob know each other? = false
     Tell me the age of Bob. = 34
     Which people work for the Institute? = Ann Bob
     Which publications are cited by Counting Clouds? = Tides
     Which publications are not cited? = Clouds
     Who supervises Bob? = Ann
     Who wrote Tides? = Ann Bob
     Who authored Rivers? = Ann
     Which publications are by Cleo? = Clouds`,
  ],
  'a number is read, and values are counted': [
    LIBRARY,
    `How many pages does Tides have? = 30
     How many pages-s does Tides have? = 1
     How many :pages does Tides have? = 1
     How many authors does Tides have? = 2
     Which publication has the fewest pages? = Clouds Rivers
     Which publications have more than 20 pages? = Tides
     Which publications have 12 pages? = Clouds Rivers
     How many pages do the publications have? = 54
     How many pages are there? ! no owner
     How many pages does every publication have? ! each owner has its own
     Which people have exactly 1 age? = Ann Bob Cleo Dev`,
  ],
  'amounts and flags': [
    CLINIC,
    `Who has children? = p1 p3
     Which people have no children? = n1 p2 v1 v2
     Who has the most children? = p1
     How many rooms does North Clinic have? = 6
     How many ratings does Uma Rao have? = 2
     Which dogs have a microchip? = a1
     Which dogs have no microchip? = a2 a5
     Which animals are not vaccinated? = a2 a4
     How much does Rex weigh? = 31.5
     Which animals weigh more than 10? = a1
     Which animals have a weight of 8? = a2
     Who earns the most? = v1`,
  ],
  'subclasses, and what "who" ranges over': [
    CLINIC,
    `How many animals are there? = 5
     Which birds are green? = a4
     Is Rex an animal? = true
     Is Rex a cat? = false
     Who is not a vet? = n1 p1 p2 p3
     Who owns no dog? = n1 p3 v1 v2
     Which nurses treat Rex? ! applies to a vet, not to a nurse`,
  ],
  'names and namesakes': [
    CLINIC,
    `Who owns Bella? ! 'Bella' has 2 readings
     Who owns the cat Bella? = p1
     Who is Bella's mother? = a5
     Which animals are named Bella? = a2 a3
     who works at nordklinik = n1 v1
     Does Omar Diaz own a cat? = false
     Which animals does Pia O'Neill own? = a4
     Whom does Dr. Sam Lee treat? = a1 a2
     What is the name of the heaviest dog? = Rex`,
  ],
  'strings as values': [
    CLINIC,
    `List the black cats. = a3
     Which dogs are white or black? = a1 a2 a5
     Who is black? = a1 a3
     How many poodles are there? = 2
     Which people are from Malmo? = p2
     Which dogs have colour "Black"? = a1
     Who is Lund? = p1 p3 v1
     Describe Lund. ! a value of 'city'`,
  ],
  'links and inverses': [
    CLINIC,
    `How many dogs does Nora Quist have? = 1
     Who treats the animals of Nora Quist? = v1 v2
     Which clinic has the most vets? = c1 c2
     Who is the owner of Rex? = p1
     Which animals does Uma Rao treat? = a2 a3
     Where does Wen Li work? = c1
     Which dogs are in North Clinic? ! no property that 'in' can stand for
     Which vets are with Uma Rao? ! 'with' has 2 readings
     Does North Clinic have an owner? ! 'owner' applies to
     Who is the mentor of Wen Li? = v1
     Who is the mentor of Uma Rao? ! 'mentor' has 2 readings`,
  ],
  'adjectives and dates': [
    CLINIC,
    `Which dog is the lightest? = a2
     What is the oldest dog? = a5
     Which animals are older than Rex? = a4 a5
     Which dogs are heavier than 8.5? = a1 a5
     How old is Rex? ! nothing that 'old' can measure
     Which animals are older than 5? ! nothing that 'older' can measure
     What is the biggest dog? ! nothing that 'biggest' can measure
     Which dogs are heavy? ! from where on a thing is 'heavy'
     What is the greatest dog? ! does not say by what to rank
     When was Rex born? = 2015
     Which animals were born between 2014 and 2019? = a1 a3
     Which clinics were founded before 2000? = c1
     What is the oldest clinic? = c1
     Who joined in 2021? = p2
     Which dogs were born? = a1 a2 a5
     Who joined on 2019-04-02? = p1`,
  ],
  'wordy labels, values that are things, and what is only declared': [
    COLLEGE,
    `Who takes Logic? = s1
     Which courses are taken by the most students? = c2
     Who wrote Notes on Sets? = p1
     Which university does Will Law have a doctoral degree from? = u1
     From which university does Will Law have a doctoral degree? = u1
     Which room is adjacent to B12? = r2
     Which courses have no teaching assistant? = c2
     Which courses have a high level? = c2
     Which courses are easy? = c1
     Who are the members of Mathematics? = p1 s1
     How many employees does Mathematics have? ! 'employees' has 2 readings
     How many employees (by number of employees) does Mathematics have? = 12
     How many employees (by employee) does Mathematics have? = 1
     Who is the owner of Old Hall? = d1
     Who collaborates with Will Law? = p2
     Who is the oldest professor? = p1
     Who is the oldest person? ! 'oldest' has 2 readings
     Which students have age 21? = s1
     Who has the highest pay? ! by what to rank a string
     Which rooms are in Old Hall? = r1 r2`,
  ],
  'things with no class': [
    FILMS,
    `Who directed the long night? = d1
     Who directed 1984? = d1
     What was directed by Bo Conti? = f2 f4
     What is starring Di North? = f1 f2
     Who was born in Rome? = d2 x1
     Who was born in 1950? = d1
     Where was Bo Conti born? = rome
     When did Ada Roux die? = 2019-03-01
     Who is the oldest director? = d1
     What has the lowest rating? = f2 f3
     What has the genre science fiction? = f3
     What is the capital of France? = paris
     Which director has no death date? = d2
     Who has no birth place? ! some have no class
     What has no rating? ! some have no class
     Who directed Paris? = d2
     Who was born in Paris? = d1 x2
     Describe Paris. ! 'Paris' has 2 readings
     How long is Up? ! nothing that 'long' can measure
     How many ratings does Up have? ! may read it or count`,
  ],
};

for (const [title, [data, table]] of Object.entries(TABLES))
  test(title, () => assertAnswers(table, data));

test('--emit english spells out what was inferred', () => {
  const english = (source) => compile(source, ...IN_CLINIC, '--emit', 'english');
  assert.equal(english('what is the oldest dog'), 'what is the oldest (by birth year) dog\n');
  assert.equal(english("Who is bella's mother?"), "Who is the dog Bella's mother?\n");
  assert.equal(
    english('Which vets does nordklinik have?'),
    'Which vets does North Clinic have (by inverse works at)?\n',
  );
  assert.equal(compile('Who know-s Bob?', '--emit', 'english'), 'Who know-s Bob?\n');
  assert.match(call(['-x', 'sparql', '--emit', 'english', '-e', 'ASK {}']).err, /for SQUALL only/);
});

test('each reading that a refusal offers compiles, to a query of its own', () => {
  for (const question of ['Who owns Bella?', 'Which vets are with Uma Rao?']) {
    const help = call([...IN_CLINIC, '-e', question]).err.match(/^help: .*/m)[0];
    const readings = [...help.matchAll(/"([^"]*)"/g)].map((match) => match[1]);
    assert.equal(new Set(readings.map((reading) => compile(reading, ...IN_CLINIC))).size, 2, help);
  }
});

test('a refusal names the word, the nearest ones, and what the class has', () => {
  const refuses = (marked, ...message) =>
    assertDiagnostics(marked, IN_CLINIC, ['error', ...message]);
  refuses('Who treats «Captian Flint»?', /no word 'Captian Flint'/, /'Captain Flint'/);
  refuses('Who «feeds» Rex?', /no word 'feeds'/, /words for a dog are .*'treated by'/);
  refuses('Which «friendly» dogs are black?', /no word 'friendly'/);
  refuses('What is the «salary» of Rex?', /not to Rex \(a dog\)/, /'weight'/);
});

test('under run, an unknown word is a warning, and an update is taken as it is written', () => {
  const run = (...args) => call(['run', '--data', LIBRARY, ...args]);
  const unknown = run('-e', 'How many unicorns know Bob?');
  assert.match(unknown.err, /warning: .*'unicorns'/);
  assert.equal(unknown.status, 0);
  const update = run('--dump', '-', '-e', 'Dev knows Bob.');
  assert.match(update.err, /warning: 'knows' is new to the data, which has :know/);
  assert.match(update.out, /Dev> <http:\/\/example.org\/knows> /);
  assert.match(compile('Dev knows Bob.', '--vocabulary', LIBRARY), /:Dev :know :Bob/);
});

test('a sentence whose words are IRIs of the data compiles as it does with no vocabulary', () => {
  for (const sentence of [
    'Which person know-s every author of Tides?',
    'Which publication has at least 2 author-s and has a year greater than 2010?',
    'Some person is an author of Tides. What is the age of this person?',
    'Every person whose age is greater than 60 know-s Dev.',
  ])
    assert.equal(compile(sentence, '--vocabulary', LIBRARY), compile(sentence));
});

test('"this" finds a noun of an earlier sentence', () => {
  const text = 'Some dog is owned by Nora Quist. What is the colour of this dog?';
  assert.match(output(['run', '--data', CLINIC, ...IN_CLINIC, '-e', text]), /^\S+\n"black"\n$/);
});

test('an IRI alone is not taken for its subclasses in silence', () => {
  const folder = folderWith({
    'a.ttl': `@prefix : <http://example.org/> .
      :dog <http://www.w3.org/2000/01/rdf-schema#subClassOf> :pet . :Rex a :dog ; :age 3 .`,
  });
  const ask = (...args) =>
    folder.call('run', '--data', 'a.ttl', ...args, '-e', 'Which pet has an age?');
  assert.match(ask().err, /warning: 'pet' is taken for its IRI alone/);
  assert.match(ask('--vocabulary', 'a.ttl').out, /Rex/);
});

test('a property that is only declared gets a warning', () => {
  const marked = 'What are the «phone numbers» of the professors?';
  assertDiagnostics(marked, ['--vocabulary', COLLEGE], ['warning', /nothing in the data has/]);
});

test('a property that a class merely lacks is not taken for a link', () => {
  const { status, out } = call(['run', '--data', COLLEGE, '-e', 'Which u:Course has a u:age?']);
  assert.deepEqual([status, out], [0, '?course\n']);
});

test('an update in the words of the data states one fact, and guesses nothing', () => {
  const inserts = (sentence, triple) => assert.match(compile(sentence, ...IN_CLINIC), triple);
  inserts('Luna is vaccinated.', /INSERT DATA \{ i:a5 :isVaccinated true \}/);
  inserts('Uma Rao treats Luna.', /INSERT DATA \{ i:a5 :treatedBy i:v2 \}/);
  inserts('Rex has colour "White".', /INSERT DATA \{ i:a1 :colour "White" \}/);
  assertDiagnostics('Nora Quist «has» Luna.', IN_CLINIC, ['error', /does not guess/]);
  assertDiagnostics('Omar Diaz joined in «2016».', IN_CLINIC, ['error', /has a date here/]);
});

// Each noun is also a verb, either way round, and each "of" a link.
test('forty words with several senses each are refused for their senses, not for the work', () => {
  const chain = `Who is ${'the mentor of '.repeat(13)}Wen Li?`;
  for (const sentence of [
    chain,
    `Which ${'black mother dogs that mother '.repeat(8)}Bella have a salary?`,
  ]) {
    const { status, err } = call([...IN_CLINIC, '-e', sentence]);
    assert.equal(status, 1);
    assert.match(err, /error: '\w+' (has \d+ readings|applies to)/);
  }
});

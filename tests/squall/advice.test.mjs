// What the writer of a wrong or doubtful SQUALL sentence is told.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { ROOT, assertDiagnostics, call, compile, refusal } from '../lib/squallc.mjs';

// «» mark the place.
const REFUSED = [
  ['What is the name of«»', /expected a noun phrase.*but the sentence ends/, /stops short/],
  ['Which lion weight«?»', /expected a noun phrase, a verb phrase/, /stops short/],
  ['Which lion eat-s (Meat«»', /expected .*'\)'/, /bracket is still open/],
  ['Which lion eat-s Meat«)»?', /but found '\)'/, /no bracket is open/],
  ['Which lion has a weight greater «100»?', /but found '100'/, /takes 'than'/],
  ['Which lion has a «most»?', /expected a property/, /keyword; as a name it is written :most/],
  ['«Their» keeper feed-s Leo?', /not clear what 'Their' refers to/, /'this person'/],
  ['Have Leo and Nala the same home«?»', /expected .*'as'/],
  ['«Any» lion is a cat.', /but found 'Any'/, /'some' or 'every'/],

  ['Wich keeper feed-s «Leo»?', /expected/, /did you mean 'which' for 'Wich'/],
  ['Which keeper feed-s evry «lion»?', /expected/, /did you mean 'every' for 'evry'/],
  ['«Gve» me the lion-s.', /not a command/, /mean 'give'/],
  ['«Insert» lion Leo.', /not a command/, /write the statement itself/],
  ['Hwo many lion-s «are» there?', /expected/, /did you mean 'how' for 'Hwo'/],
  ['Which lion has a weight greather «than» 9?', /expected/, /'greater' for 'greather'/],
  ['Which lion sleeps«?»', /expected/, /takes a hyphen: did you mean 'sleep-s'/],

  ['Leo eat-s «zoo:meat».', /prefix 'zoo:' is not declared/, /PREFIX zoo:/],
  ['Leo has born «2015-02-29».', /no such date/],
  ['«"Leo"» has weight 3.', /literal "Leo" cannot be a subject/, /a name has no quotes/],
  ['What is the name of «this lion»?', /refers to nothing/, /'some lion'/],
  ['What is «strlen»("a", "b")?', /STRLEN takes 1 argument, not 2/],
  ['Whether «what» eat-s Meat', /closed question, so it cannot also ask 'what'/, /some thing/],
  ['Who eat-s Meat? «Who» eat-s Fish?', /must stand alone/, /--lines/],
  ['Which keeper feed-s no lion «?x» and is a fan of ?x?', /under a negation/, /for every/],
  ['Which lion has not «the highest» weight?', /cannot rank under 'not'/, /noun phrase/],
  ['Which lion has the highest age and has «the lowest» weight?', /second superlative/],
  ['Which lion has «the 3rd to 2nd highest» weight?', /no ranks/],
  ['Every keeper feed-s «how many» lion-s?', /no one answer/],
  ['What is a «trans (mate and cub)» of Leo?', /have a closure/],

  ['Leo eat-s «Meat or Fish».', /'or' cannot be asserted/, /end the sentence with '\?'/],
  ['Leo «maybe has a tag».', /'maybe' cannot be asserted/],
  ['Leo has a weight «greater than» 3.', /comparison cannot be asserted/],
  ['Leo is «Nala».', /same cannot be asserted/, /owl:sameAs/],
  ['Leo «trans cub» Tiny.', /closure.*cannot be asserted/],
];

for (const [marked, message, help] of REFUSED)
  test(`refused: ${marked}`, () => assertDiagnostics(marked, [], ['error', message, help]));

const DOUBTFUL = [
  [
    'Which cub whose age is 3 and has a «tag» eat-s Meat?',
    /said of the literal 3,/,
    /and that has/,
  ],
  ['«Waht» is the name of Leo', /update about the name 'Waht'.*like a question/, /mean 'what'/],
  ['Leo eat-s «waht».', /reads like a question/, /mean 'what'/],
  ['«?x» feed-s Leo', /new blank node for \?x/, /write 'what'/],
  ['What is the «higest» weight of the lion-s?', /read as a noun/, /mean 'highest'/],
  ['Who is the «oldest lion»?', /'oldest' is read as a class/, /the lion that has the highest/],
  ['Which «famous lion» eat-s Meat?', /'famous' is read as a class/, /--vocabulary/],
  ['What is «teh» name of Leo?', /read as a noun/, /mean 'the'/],
];

for (const [marked, message, help] of DOUBTFUL)
  test(`warned of: ${marked}`, () => assertDiagnostics(marked, [], ['warning', message, help]));

const GALLERY = ['--vocabulary', 'examples/gallery.ttl'];

const REWORDED = [
  ['Which painter is older Bruno Falk?', 'Which painter is older than Bruno Falk?'],
  ['What is the the price of Red Kite?', 'What is the price of Red Kite?'],
  ['What the price of Red Kite?', 'What is the price of Red Kite?'],
  ['List painters admire Ada Reyes', 'List painters that admire Ada Reyes'],
];

for (const [sentence, reworded] of REWORDED)
  test(`reworded: ${sentence}`, () => {
    assert.equal(refusal(sentence, ...GALLERY).match(/did you mean: (.*)/)?.[1], reworded);
    compile(reworded, ...GALLERY);
  });

const CURED = [
  ['Does everyone admire Ada Reyes?', /name the class/],
  ['Delete a painting.', /say exactly what goes/],
  ['List the paintings in Mill House and Print Room.', /both or either/],
  ['Who admires a painter who is older than their teacher?', /not clear what 'their'/],
  ['Set age 5.', /a property, its owner and a value/],
  ['Sort the paintings.', /property to sort by/],
  ['Who admires to Ada Reyes?', /has 'admires', but not 'admires to'/],
];

for (const [sentence, hint] of CURED)
  test(`told what to write: ${sentence}`, () => assert.match(refusal(sentence, ...GALLERY), hint));

test('every example in a hint compiles', () => {
  const source = readFileSync(join(ROOT, 'frontends/squall/compose/cures.c'), 'utf8');
  const examples = source.replaceAll(/"\s+"/g, '').match(/(?<=like: )[A-Z](\\"|[^"])*/g);
  assert.ok(examples.length > 20);
  for (const example of examples) assertDiagnostics(example.replaceAll('\\', ''), []);
});

test('sound sentences draw no warning', () => {
  for (const sentence of [
    ':Waht is the name of Leo.',
    'Leo has age young.',
    'Which lion has a colour brown?',
    'Does Watt feed Leo?',
  ])
    assertDiagnostics(sentence, []);
});

test('an error shows its line, a caret by display width, and a hint', () => {
  assert.equal(
    refusal('Leo eat-s Meat.\n獅子 eat-s zoo:meat.\n'),
    `<stdin>:2:10: error: the prefix 'zoo:' is not declared
    獅子 eat-s zoo:meat.
               ^~~~~~~~
help: declare it with PREFIX zoo: <IRI>, or with -p zoo=IRI
`,
  );
});

test('each faulty sentence of a text is reported, in order', () => {
  const text = 'Leo eat-s a:b.\nLeo eat-s Meat.\nLeo of.\nLeo has born 2010-13-01.\nNala has "x\n';
  const lines = [...refusal(text).matchAll(/^<stdin>:(\d+):\d+: error/gm)].map((it) => it[1]);
  assert.deepEqual(lines, ['1', '3', '4', '5']);
});

test('a text with thousands of errors reports the first fifty', () => {
  const { status, err } = call([], { input: 'Leo of.\n'.repeat(5000) });
  assert.equal(status, 1);
  assert.equal(err.match(/: error: /g).length, 50);
});

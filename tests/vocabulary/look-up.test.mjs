// What a vocabulary knows of its data. A file, its index and a store must all know the same.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { folderWith } from '../lib/folders.mjs';
import { ORCHESTRA, lookUp, sorted } from './look-up.mjs';

const folder = folderWith();
folder.output('vocabulary', '--data', ORCHESTRA, '-o', 'index');
folder.output('run', '--data', ORCHESTRA, '--store', 'store');
folder.output('vocabulary', '--store', 'store', '-o', 'index-of-store');
const ORIGINS = [
  ['vocabulary', ORCHESTRA],
  ['vocabulary', join(folder.path, 'index')],
  ['vocabulary', join(folder.path, 'index-of-store')],
  ['data', ORCHESTRA],
  ['store', join(folder.path, 'store')],
];

// Each row is an argument, and then the lines of its answer.
function check(question, rows) {
  for (const origin of ORIGINS)
    assert.deepEqual(
      sorted(lookUp(...origin, ...rows.map(([argument]) => [question, argument]))),
      sorted(rows.map(([, ...lines]) => lines)),
      origin.join(' '),
    );
}

const expand = (names) =>
  names
    .replace(/(^| ):/g, '$1http://example.org/music#')
    .replace(/foaf:/g, 'http://xmlns.com/foaf/0.1/')
    .replace(/id:/g, 'http://example.org/id/');
const expanded = (rows) => rows.map(([names, ...lines]) => [expand(names), ...lines]);

test('a class matches by any label or by its IRI, and varies only in number', () =>
  check('match', [
    ['symphony', 'K1 "symphony"@en class'],
    ['Symphonies', 'K1 "symphony"@en class ~inflection +plural +third'],
    ['orchestral works', 'K1 "orchestral work" class ~inflection +plural +third'],
    ['symphonie', 'K1 "Symphonie"@de class ~case ~language'],
    ['people', 'Person "Person" class ~inflection +plural'],
    ['worked'],
    ['built'],
    ['thing'],
  ]));

test('a property matches in any inflection, and without has or is', () =>
  check('match', [
    ['knows', 'knows "knows" property +plural +third'],
    ['know', 'knows "knows" property ~inflection'],
    ['known', 'knows "knows" property ~inflection +participle'],
    ['knowing', 'knows "knows" property ~inflection +ing'],
    ['written', 'R1 "wrote" property ~inflection +participle'],
    ['played in', 'playsIn "plays In" property ~inflection +past +participle'],
    ['home town', 'homeTown "home Town" property ~case'],
    ['homeTown', 'homeTown "home Town" property'],
    ['teachers', 'hasTeacher "has Teacher" property ~inflection ~auxiliary +plural +third'],
    ['teach'],
    ['plays'],
  ]));

test('a name or a value matches without regard to case, accents and punctuation', () =>
  check('match', [
    ['soren aberg', 'a1 "Søren Åberg"@en name ~accents', 'name "Søren Åberg"@en value ~accents'],
    ['Nell O’Dea', `a2 "Nell O'Dea" name ~accents`, `name "Nell O'Dea" value ~accents`],
    ['st ives', 'homeTown "St. Ives" value ~accents'],
    ['café müller', 'Caf%C3%A9_M%C3%BCller "Café Müller" name ~case'],
    [
      'Aurora',
      ...['a3 "Aurora" name', 'w1 "Aurora" name', 'name "Aurora" value', 'title "Aurora" value'],
    ],
    ['C++', 'b1 "C++" name', 'R2 "C++" value'],
    ['C'],
    ['nocturnes', 'Nocturne "Nocturne" name ~inflection +plural'],
    ['Auroras'],
    [''],
  ]));

test('a misspelling has its nearest words', () => {
  const rows = {
    symphny: 'K1',
    knwo: 'knows',
    'Nell ODae': 'a2',
    Nell: 'a2',
    xylophone: undefined,
  };
  for (const origin of ORIGINS)
    assert.deepEqual(
      lookUp(...origin, ...Object.keys(rows).map((word) => ['nearest', word])).map(
        ([first]) => first?.split(' ')[0],
      ),
      Object.values(rows),
    );
});

test('names are completed', () =>
  check('complete', [['wind a', 'w2 "Wind and Water" name ~accents'], ['zz']]));

test('an entry has its label, its classes and what it links, seen or declared', () =>
  check(
    'entry',
    expanded([
      ['id:a1', 'a1 "Søren Åberg" name', 'a1 is Person', 'a1 is Composer'],
      ['id:w2', 'w2 "Wind and Water" name', 'w2 is Opera', 'w2 is Work'],
      [':K1', 'K1 "symphony" class', 'K1 within Work'],
      [':Composer', 'Composer "Composer" class', 'Composer beside Person'],
      [':firstHeard', 'firstHeard "first Heard" property', 'firstHeard links K1 date'],
      [':premieredIn', 'premieredIn "premiered In" property', 'premieredIn may link Work Building'],
      [':R2', 'R2 "name" property label', 'R2 links Ensemble string'],
      [
        ':R1',
        'R1 "wrote" property many',
        ...['Person K1', 'Person Opera', 'Composer K1', 'Composer Opera'].map(
          (pair) => `R1 links ${pair}`,
        ),
      ],
      [':made', 'made "made" property', 'made above R1'],
      [':tutors', 'tutors "tutors" property', 'tutors undoes hasTeacher'],
      [':marriedTo', 'marriedTo "married To" property', 'marriedTo undoes marriedTo'],
      [':Nocturne', 'Nocturne "Nocturne" name', 'Nocturne is had as genre'],
      ['id:nobody'],
    ]),
  ));

test('the hierarchy decides what a property may link, and which classes overlap', () =>
  check(
    'relates',
    expanded([
      [':premieredIn :Opera :Building', 'yes'],
      [':premieredIn foaf:Person any', 'no'],
      [':R1 foaf:Person :Work', 'yes'],
      [':R1 :Work foaf:Person', 'no'],
      ['foaf:age any :Work', 'no'],
      ['overlap :Composer foaf:Person', 'yes'],
      ['overlap :Work :Opera', 'yes'],
      ['overlap :K1 :Opera', 'no'],
    ]),
  ));

test('a cycle of subclasses ends', () => {
  const below = '<http://www.w3.org/2000/01/rdf-schema#subClassOf>';
  folder.write('cycle.nt', `<a:A> ${below} <a:B> . <a:B> ${below} <a:A> . <a:C> ${below} <a:D> .`);
  const questions = ['- a:A a:B', '- a:A a:C'].map((classes) => ['relates', classes]);
  assert.deepEqual(lookUp('vocabulary', join(folder.path, 'cycle.nt'), ...questions), [
    ['yes'],
    ['no'],
  ]);
});

test('words are inflected, and each form leads back to its base', () => {
  // The places are plural, third person, past, participle, -ing, comparative and superlative.
  const rows = {
    city: 'cities',
    person: 'people',
    child: 'children',
    knife: 'knives',
    box: 'boxes',
    sheep: 'sheep',
    camera: 'cameras',
    write: '- writes wrote written writing',
    sing: '- sings sang sung singing',
    stop: '- stops stopped stopped stopping',
    marry: '- marries married married marrying',
    die: '- dies died died dying',
    refer: '- refers referred referred referring',
    work: '- works worked worked working',
    go: '- goes went gone going',
    put: '- puts put put putting',
    big: '- - - - - bigger biggest',
    heavy: '- - - - - heavier heaviest',
    late: '- - - - - later latest',
    good: '- - - - - better best',
  };
  const answers = lookUp(...ORIGINS[0], ...Object.keys(rows).map((base) => ['inflect', base]));
  for (const [index, forms] of Object.values(rows).entries())
    assert.equal(
      forms
        .split(' ')
        .map((form, place) => (form === '-' ? form : answers[index][place]))
        .join(' '),
      forms,
    );
});

test('intersections, unions and equivalences state superclasses and domains', () => {
  folder.write(
    'owl.ttl',
    `PREFIX : <a:> PREFIX owl: <http://www.w3.org/2002/07/owl#>
    PREFIX rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#>
    PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
    :Cello owl:equivalentClass [ owl:intersectionOf (:Bowed [ owl:onProperty :size ]) ] .
    :Viola owl:intersectionOf (:Bowed [ owl:intersectionOf (:Wooden) ] [ owl:unionOf (:Old :New) ]) .
    :Harp rdfs:subClassOf [ owl:intersectionOf (:Plucked :Wooden) ], [ owl:unionOf (:Old :New) ] .
    :Strings owl:unionOf (:Bowed :Plucked) .
    :Fiddle owl:equivalentClass :Violin .
    :Endless owl:unionOf _:cell . _:cell rdf:first [ owl:unionOf _:cell ] ; rdf:rest _:cell .
    :tuning rdfs:domain [ owl:unionOf (:Harp :Cello) ] ; owl:equivalentProperty :pitch .`,
  );
  for (const origin of ['vocabulary', 'data']) {
    const [lines] = lookUp(origin, join(folder.path, 'owl.ttl'), ['schema', '']);
    assert.deepEqual(
      lines.filter((line) => / within | above |^tuning may link/.test(line)).sort(),
      [
        ...['Bowed within Strings', 'Cello within Bowed', 'Fiddle within Violin'],
        ...['Harp within Plucked', 'Harp within Wooden', 'Plucked within Strings'],
        ...['Viola within Bowed', 'Viola within Wooden', 'Violin within Fiddle'],
        ...[
          'pitch above tuning',
          'tuning above pitch',
          'tuning may link Cello -',
          'tuning may link Harp -',
        ],
      ],
    );
  }
});

test('a class that OWL defines by a condition gets a warning, as its members need a reasoner', () => {
  folder.write(
    'soloists.ttl',
    `PREFIX : <urn:x:> PREFIX owl: <http://www.w3.org/2002/07/owl#>
    :Soloist owl:equivalentClass [ owl:intersectionOf (:Player [ owl:onProperty :solo ]) ] .
    :ann a :Soloist . :bob a :Player ; :solo :aria .`,
  );
  const ask = (question) => folder.call('run', '--data', 'soloists.ttl', '-e', question);
  assert.match(ask('List the soloists.').err, /1:10: warning: .*defines 'soloist' by a condition/i);
  assert.deepEqual(ask('How many players are there?'), { status: 0, out: '?count\n2\n', err: '' });
});

test('under run, unknown words only warn, though the known ones do not fit together', () => {
  folder.write('bare.ttl', '<urn:x:a> <urn:x:b> <urn:x:c> .');
  const question = 'Which person has which name and maybe has which email?';
  const { status, err } = folder.call('run', '--data', 'bare.ttl', '-e', question);
  assert.equal(status, 0, err);
  assert.match(err, /warning: .*person/);
});

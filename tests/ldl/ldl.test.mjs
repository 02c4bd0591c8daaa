// λDL: answers, types, plans and diagnostics. reasoner.test.mjs has the random knowledge bases.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { askOxigraph, parseQuads } from '../lib/answers.mjs';
import { askJena } from '../lib/jena.mjs';
import { buildScript } from '../lib/native.mjs';
import { answer, startOxigraph, startVirtuoso } from '../lib/servers.mjs';
import { ENVIRONMENT, ROOT, call, compile, refusal } from '../lib/squallc.mjs';
import {
  data,
  each,
  file,
  fromJson,
  lines,
  notation,
  onOxigraph,
  owl,
  run,
  shortened,
  typeOf,
} from './programs.mjs';

const KITCHEN = ['-x', 'ldl', '--kb', 'examples/kitchen.dl'];
const FACTS = readFileSync(join(ROOT, 'examples/kitchen.ttl'), 'utf8');
const STOCKED = [...KITCHEN, '--data', 'examples/kitchen.ttl'];

each(
  'a pure program has one answer on Oxigraph, on the embedded store and on the machine',
  [
    ['query Dairy', 'doubleCream'],
    ['query Ingredient', 'cod doubleCream lime'],
    ['query ∃contains.Dairy', 'chowder margherita'],
    ['query contains some Fish and not not Soup', 'chowder'],
    ['query inverse contains some Soup', 'cod doubleCream'],
    ['query ∃contains.{cod} ⊔ {margherita}', 'ceviche chowder margherita'],
    ['query ∃title.string ⊓ ∃title.{"Ceviche"}', 'ceviche'],
    ['chowder.contains', 'cod doubleCream'],
    ['margherita.contains', ''],
    ['cod.contains⁻', 'ceviche chowder'],
    ['cod.inverse contains', 'ceviche chowder'],
    ['let f = \\(x:Thing). x.title in let g = f in g ceviche', '"Ceviche"'],
    ['if true then query Fish else query Cream', 'cod'],
    ['null (query Cheese)', 'true'],
    ['null chowder.contains', 'false'],
    ['cod = cod', 'true'],
    ['cod = lime', 'false'],
    ['case cod of type Dairy as d -> 1 type Fish as f -> 2 default 3', '2'],
    ['case lime of type Dairy as d -> 1 type Fish as f -> 2 default 3', '3'],
    [
      'case (if null (query Fish) then lime else cod) of type Fish as f -> true default false',
      'true',
    ],
    ['cons "b" (cons "a" (cons "b" nil[string]))', '"b" "a" "b"'],
    ['nil[Dish]', ''],
    ['if "a" = "b" then 1 else -2', '-2'],
    ['head (tail (cons 1 (cons 2 nil)))', '2'],
    ['let x = 1 in let x = 2 in let list = x in list', '2'],
    ['PREFIX k: <http://example.org/> // a comment\n k:chowder.k:title', '"Cod chowder"'],
  ],
  (source, expected) => {
    assert.equal(onOxigraph(source, FACTS, ...KITCHEN), expected);
    assert.equal(run(source, ...STOCKED), expected);
    assert.equal(run(source, ...STOCKED, '--no-inlining'), expected);
  },
);

const LAST = `λ(last : Dish list → Dish). λ(l : Dish list).
  if null (tail l) then head l else last (tail l)`;

each(
  'the runtime answers',
  [
    ['query Course', 'ceviche chowder minestrone'],
    ['query ¬Fish', 'ceviche chowder doubleCream margherita minestrone'],
    ['query ⊤', 'ceviche chowder cod doubleCream lime margherita minestrone'],
    ['query ∀contains.Fish', 'cod doubleCream lime'],
    ['case chowder of type Starter as s -> 1 type Course as c -> 2 default 3', '2'],
    ['(head (query Soup)).contains', 'cod doubleCream'],
    ['head (query Fish) = head chowder.contains', 'true'],
    ['cons lime (tail (query Soup))', 'lime minestrone'],
    [`fix (${LAST}) (query Dish)`, 'minestrone'],
    [`let step = ${LAST} in fix step (query Soup)`, 'minestrone'],
    ['letrec x : int = if null (query Fish) then x else 7 in x', '7'],
    ['letrec f : int -> int = let g = 1 in \\x : int. if x = g then g else f g in f 5', '1'],
  ],
  (source, expected) => assert.equal(run(source, ...STOCKED), expected),
);

test('the facts may be in the knowledge base, in a file or at an endpoint', async (context) => {
  const { url } = await startOxigraph(context, parseQuads(FACTS));
  const expected =
    '"Ceviche" "fish" "Cod chowder" "dairy and fish" "Margherita" "dairy" ' +
    '"Minestrone" "nothing known"';
  const source = readFileSync(join(ROOT, 'examples/allergens.ldl'), 'utf8');
  const remote = async (text) =>
    fromJson(await answer([...KITCHEN, '--endpoint', url, '--format', 'json', '-e', text]));
  assert.equal(run(source, ...STOCKED), expected);
  assert.equal(run(source, ...KITCHEN, '--kb', 'examples/kitchen.ttl'), expected);
  assert.equal(await remote(source), expected);
  assert.equal(await remote('query Course'), 'ceviche chowder minestrone');
});

test('a type case sends one request, however many objects it meets', async (context) => {
  const server = await startOxigraph(context, parseQuads(lines(50, (i) => `:d${i} a :Pizza .`)));
  const source = `letrec all : Dish list -> bool = \\(l : Dish list). if null l then true
    else case head l of type Pizza as p -> all (tail l) default false in all (query Dish)`;
  assert.match(await answer([...KITCHEN, '--endpoint', server.url, '-e', source]), /true/);
  assert.equal(server.requests.length, 2);
});

test('every name of an object is listed, on every engine', async (context) => {
  const facts = `:a a :Cat . :b owl:sameAs :a . :c owl:sameAs :d . :e :owns :d ; :name "E" .
    :f owl:sameAs :e . :h :feeds :i .`;
  const base = notation('Cat ⊑ Pet  Range(feeds, Pet)  Range(name, string)  b ≡ c  (g, c) : owns');
  const reasoned = [...base, '--kb', file('dl', 'Only ⊑ {a}'), ...data(facts)];
  const cases = Object.entries({
    'query Pet': 'a b c d i',
    'query ∃owns.Cat': 'e f g',
    'query ∃name.{"E"}': 'e f',
    'f.owns': 'a b c d',
    'a = d': 'true',
    'a = e': 'false',
  });
  const quads = parseQuads(facts);
  const onJena = askJena(cases.map(([source]) => ({ sparql: compile(source, ...base), quads })));
  const virtuoso = ['--endpoint', (await startVirtuoso(context, { maxRows: 1000 })).url];
  await answer([...virtuoso, '--write', ...data(facts)]);
  for (const [i, [source, expected]] of cases.entries()) {
    assert.equal(onOxigraph(source, facts, ...base), expected, source);
    assert.equal(shortened(onJena[i]), expected, source);
    assert.equal(run(source, ...reasoned), expected, source);
    for (const mode of [[], ['--no-inlining']]) {
      const options = [...base, ...virtuoso, ...mode, '--format', 'json', '-e', source];
      assert.equal(fromJson(await answer(options)), expected, source);
    }
  }
});

test('a blank node takes part, and is not listed', () => {
  const facts = ':a :contains [ a :Fish ] . [] a :Fish ; a :Soup .';
  assert.equal(
    onOxigraph('query ∃contains.Fish ⊔ Fish', facts.replace('; a :Soup', ''), ...KITCHEN),
    'a',
  );
  assert.equal(
    run('query ∃contains.Fish', ...KITCHEN, '--kb', file('ttl', ':a :contains [ a :Fish ] .')),
    'a',
  );
  assert.equal(run('a.contains', ...KITCHEN, ...data(':a :contains [] .')), '');
});

each(
  'a datatype holds the values that OWL gives it',
  [
    ['xsd:integer', 'big minus one whole zero'],
    ['xsd:decimal', 'big half minus one whole zero'],
    ['xsd:byte', 'minus one whole zero'],
    ['xsd:positiveInteger', 'big one whole'],
    ['(xsd:nonNegativeInteger ⊓ xsd:nonPositiveInteger)', 'zero'],
    ['xsd:double', 'real'],
    ['string', 'text token'],
    ['rdf:langString', 'tagged'],
    ['{1}', 'one whole'],
    ['{true, "a"@en}', 'tagged yes'],
  ],
  (range, expected) => {
    const facts = `:zero :v 0 . :one :v "01"^^xsd:int . :whole :v 1.0 . :minus :v -1 . :big :v 300 .
      :half :v 0.5 . :real :v 1e0 . :text :v "1" . :token :v "a"^^xsd:token . :tagged :v "a"@EN .
      :yes :v true .`;
    const source = `query ∃v.${range}`;
    assert.equal(onOxigraph(source, facts, ...notation('Range(v, rdfs:Literal)')), expected);
    assert.equal(run(source, ...notation('∃v.int ⊓ Unused ⊑ {one}'), ...data(facts)), expected);
  },
);

each(
  'types are printed in the notation of the program',
  [
    ['λ(d:Dish). d.contains', 'Dish → (∃contains⁻.Dish) list'],
    ['\\(d:Dish). d.contains', 'Dish -> (inverse contains some Dish) list'],
    ['λ(i:Fish). i.contains⁻', 'Fish → (∃contains.Fish) list'],
    ['λ(d:Dish). d.title', 'Dish → string list'],
    ['query (Soup or Pizza) ⊓ ¬Main', '((Soup or Pizza) ⊓ ¬Main) list'],
    ['cons cod (query Cream)', '(Cream ⊔ {cod}) list'],
    ['if true then λ(x:Soup). cod else λ(x:Main). lime', 'Soup ⊓ Main → {cod} ⊔ {lime}'],
    ['λ(f:(int -> bool) list). λx:Dish. f', '(int -> bool) list → Dish → (int -> bool) list'],
    [
      'λ(d:Dish). case d of type Soup as s -> s type Pizza as p -> p default d',
      'Dish → Soup ⊔ Pizza ⊔ Dish',
    ],
    ['(λ(f:Pizza → Ingredient list). 1) (λ(d:Dish). d.contains)', 'int'],
    ['(λ(x:∃contains.Dairy). "y") (head (query Pizza))', 'string'],
  ],
  (source, expected) => assert.equal(typeOf(source, ...KITCHEN), expected),
);

each(
  'a program is refused',
  [
    [
      '(λ(x:∃contains.Dairy). x) (head (query Soup))',
      /1:27: error: .* has type Soup, but the function needs ∃contains\.Dairy/,
    ],
    [
      'let f = \\(x : contains some Fish). x in f lime',
      /lime has type \{lime\}, but f needs contains some Fish/,
    ],
    ['(λ(f:Dish → int). 1) (λ(p:Pizza). 1)', /type Pizza → int, but the function needs Dish → int/],
    ['(λ(d:Dish). d) (query Dish)', /help: 'head' takes/],
    ['query Fish ⊓ Cream', /1:7: error: the query Fish ⊓ Cream is not satisfiable/],
    ['query Pizza ⊓ ∀contains.Fish', /not satisfiable/],
    ['query Dish ⊓ ∀title.int', /not satisfiable/],
    ['λ(d:Dish). case d of type Fish as f -> 1 default 2', /1:27: .* no Dish is also Fish/],
    [
      'λ(d:⊤). case d of type Course as c -> 1 type Soup as s -> 2 default 3',
      /every Soup .* earlier case Course/,
    ],
    ['λ(d:Dish). λ(f:Fish). d = f', /Dish cannot be compared with Fish/],
    ['1 = "1"', /int cannot be compared with string/],
    ['nil[int] = nil[int]', /int list cannot be compared/],
    ['if 1 then 2 else 3', /1 has type int, but if needs bool/],
    ['if true then 2 else cod', /cod has type \{cod\}, but the other branch has int/],
    ['cons 1 (query Dish)', /1 has type int, but the list's items have Dish/],
    ['head cod', /a list must stand here/],
    ['(query Dish).title', /only an object has roles/],
    ['chowder.title⁻', /leads from data values/],
    ['query ∃title.Fish', /Fish is of objects, but only data values/],
    ['query string', /string is of data values/],
    ['letrec f : Dish → Soup = λ(d:Dish). d in f', /Dish → Dish, but f needs Dish → Soup/],
    ['let same = λ(x:int). x in fix same', /fix needs a λ/],
    ['let first = λ(x:int). x in frist 1', /help: did you mean first\?/],
    ['λ(x:Dish). query {x}', /cannot mention the variable x/],
    ['head 1 = tail 2', /1:6: error[^]*1:15: error/],
    ['λx. x', /help: a parameter has a type/],
    ['let x = in x', /1:9: error: expected a term, but found 'in'/],
    ['query Dish ∩ Soup', /help: intersection is written/],
    ['query ex:Dish', /ex:/],
    ['head tail (query Dish)', /help: an argument .* in brackets/],
    ['case cod of type Fish as f -> 1', /expected .*'default'.*, but the text ends/],
    ['', /expected a term/],
  ],
  (source, message) => assert.match(refusal(source, ...KITCHEN), message),
);

each(
  'a plan says why it is not one query',
  [
    [
      'query Course',
      /1:1: .*instances of Course, as it takes reasoning by cases: Soup ⊑ Dish ⊓ \(/,
    ],
    ['query not Fish', /instances of not Fish, as the world is open/],
    ['query Thing', /holds of every object/],
    ['query B', /chains of any length: ∃r\.B ⊑ B/, '∃r.B ⊑ B'],
    [
      'a.r',
      /fillers of r, as an axiom relates objects to a named one: A ⊑ ∃r\.\{b\}/,
      'A ⊑ ∃r.{b}',
    ],
    ['query A', /two names one object's: B ⊑ \{a, b\}/, 'A ⊑ ⊤  B ⊑ {a, b}'],
    ['cons cod (query Fish)', /1:1: .*'cons' builds a list/],
    ['let l = query Fish in head l', /1:23: .*'head' takes a list apart/],
    ['λ(x:int). x', /is a function/],
  ],
  (source, reason, axioms) => {
    const options = axioms ? notation(axioms) : KITCHEN;
    assert.match(compile(source, ...options), reason);
    assert.match(refusal(source, '--emit', 'sparql', ...options), reason);
  },
);

test('a name that the knowledge base lacks gets a warning', () => {
  const { status, err } = call([...KITCHEN, '-e', '(head (query Piza)).contain']);
  assert.equal(status, 0);
  assert.match(
    err,
    /1:14: warning: .* no concept Piza[^]*mean Pizza\?[^]*no role contain[^]*contains\?/,
  );
  const elsewhere = owl('<http://other.example/Cat> a owl:Class .');
  assert.match(call([...elsewhere, '-e', 'query Cat']).err, /mean <http:\/\/other.example\/Cat>/);
});

test('head and tail of nil end the run, at their place', () => {
  for (const word of ['head', 'tail']) {
    const { status, out, err } = call([
      'run',
      ...STOCKED,
      '-e',
      `let unused = ${word} (query Cheese) in 1`,
    ]);
    assert.deepEqual([status, out], [3, '']);
    assert.match(err, new RegExp(`:1:14: error: the list is empty, and so has no ${word}`));
  }
});

test('inconsistency is an error', () => {
  assert.match(
    refusal('1', ...notation('A ⊓ B ⊑ ⊥  x : A  x : B')),
    /inconsistent: .*example.org\/x>/,
  );
  assert.match(refusal('1', ...notation('⊤ ⊑ ∃r.A  A ⊑ ⊥')), /inconsistent/);
  assert.match(refusal('1', ...notation('Range(age, int)  (x, "old") : age')), /inconsistent/);
  const { status, err } = call([
    'run',
    ...KITCHEN,
    ...data(':x a :Fish, :Cream .'),
    '-e',
    'query Course',
  ]);
  assert.equal(status, 3);
  assert.match(err, /the data are inconsistent with the knowledge base: .*example.org\/x>/);
});

test('the notation needs no spaces around a colon, nor an axiom on one line', () => {
  const text = `PREFIX z: <http://zoo.example/>\r\nA <=\r\n B and\r\n r only C // a comment
    x:A  y: A  :w :A  (x,z:v):r  (u, y) : inverse r  z:t : C  D == C  q == p  p : D`;
  assert.equal(run('query B', ...notation(`\uFEFF${text}`)), 'w x y');
  assert.equal(
    run('query D', ...notation(text)),
    'p q u <http://zoo.example/t> <http://zoo.example/v>',
  );
  assert.equal(
    run('query B', '-x', 'ldl', '--kb', file('DL', 'x : A  A ⊑ B'), '-p', '=urn:'),
    '<urn:x>',
  );
  const { status, err } = call([...notation('A ⊑ B\nB ⊏ C'), '-e', '1']);
  assert.equal(status, 1);
  assert.match(err, /\.dl:2:3: error: [^]*help: .* inclusion ⊑/);
});

const restricted = (text) => `[ a owl:Restriction ; owl:onProperty :r ; ${text} ]`;

each(
  'OWL is read',
  [
    [':r owl:inverseOf :s . :x :s :y .', 'y.r', 'x'],
    [':r owl:equivalentProperty :s ; rdfs:range :A . :x :s :y .', 'query A', 'y'],
    [`:A rdfs:subClassOf ${restricted('owl:hasValue :y')} . :x a :A .`, 'x.r', 'y'],
    [`:A rdfs:subClassOf ${restricted('owl:hasValue 7')} . :x a :A .`, 'x.r', '7'],
    [`:x a ${restricted('owl:minCardinality 1')} .`, 'query ∃r.⊤', 'x'],
    [
      `:x a ${restricted('owl:maxQualifiedCardinality 0 ; owl:onClass :A')} ; :r :y .`,
      'query ¬A',
      'y',
    ],
    [':A owl:unionOf (:B :C) . :x a :C .', 'query A', 'x'],
    [':A owl:disjointUnionOf (:B :C :D) . :x a :D .', 'query A ⊓ ¬B ⊓ ¬C', 'x'],
    ['[] a owl:AllDisjointClasses ; owl:members (:A :B :C) . :x a :B . :y a :C .', 'query ¬C', 'x'],
    ['[] a owl:AllDifferent ; owl:distinctMembers (:x :y :z) .', 'query ¬{y}', 'x z'],
    [':A owl:oneOf (:x :y) . :z a :A ; owl:differentFrom :x .', 'z = y', 'true'],
    [
      '[] a owl:NegativePropertyAssertion ; owl:sourceIndividual :x ; owl:assertionProperty :r ; owl:targetIndividual :y .',
      'query ∀r.¬{y}',
      'x',
    ],
    [
      ':o a owl:Ontology ; :by :me . :A a owl:Class ; rdfs:label "A" . :x rdfs:label "X" .',
      'query ⊤',
      'x',
    ],
    [':x a :A ; rdfs:label "X" .', '(head (query A)).rdfs:label', '"X"'],
  ],
  (turtle, source, expected) => assert.equal(run(source, ...owl(turtle)), expected),
);

test('RDF/XML is read, also to translate', () => {
  const path = file(
    'owl',
    `<?xml version="1.0"?>
    <rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns="http://example.org/"
      xmlns:rdfs="http://www.w3.org/2000/01/rdf-schema#" xmlns:owl="http://www.w3.org/2002/07/owl#"
      xml:base="http://example.org/">
    <owl:Class rdf:about="Cat"><rdfs:subClassOf rdf:resource="Pet"/></owl:Class>
    <owl:TransitiveProperty rdf:about="near"/><Cat rdf:about="tom"/></rdf:RDF>`,
  );
  assert.equal(onOxigraph('query Pet', ':rex a :Pet .', '-x', 'ldl', '--kb', path), 'rex tom');
  assert.equal(
    onOxigraph('a.near', ':a :near :b . :b :near :c .', '-x', 'ldl', '--kb', path),
    'b c',
  );
});

each(
  'an axiom that is not OWL 2 DL is named',
  [
    [':A rdfs:subClassOf _:b . _:b owl:complementOf _:b .', /\.ttl:7:\d+: warning: .* A ⊑ ¬…/],
    [':A owl:unionOf _:l . _:l rdf:first :B ; rdf:rest _:l .', /A ≡ …/],
    [':A rdfs:subClassOf xsd:string .', /A ⊑ xsd:string/],
    [
      ':o owl:imports <http://other.example/o> .',
      /import of <http:\/\/other.example\/o> is not followed/,
    ],
  ],
  (turtle, message) => {
    const { status, err } = call([...owl(turtle), '-e', 'query A']);
    assert.equal(status, 0, err);
    assert.match(err, message);
  },
);

test('models that never end are found, with inverses and nominals', () => {
  const endless = 'A ⊑ ∃r.A  A ⊑ ∀r⁻.B  B ⊑ ∀r⁻.C ⊓ ∃s.{o}  o : ∀s⁻.∃r⁻.A  x : A';
  assert.equal(run('query C ⊓ ∀s.⊤ ⊓ ∃r⁻.∃r⁻.C', ...notation(endless)), 'x');
  // Only the fourth generation contradicts the first.
  const late = notation('A ⊑ ∃r.A  A ⊑ ∀r⁻.∀r⁻.∀r⁻.B');
  assert.match(refusal('query A ⊓ ¬B', ...late), /not satisfiable/);
});

test('objects that hang on one choice are decided together', () => {
  const chain = lines(3000, (i) => `(x${i + 1}, x${i}) : r`);
  const count = (source, axioms) =>
    run(source, ...notation(`${axioms}\n${chain}`)).split(' ').length;
  assert.equal(count('query A', '∃r.A ⊑ A  x0 : B ⊔ C  B ⊔ C ⊑ A'), 3001);
  assert.equal(count('query A ⊔ {x0}', '∃r.A ⊑ A  x0 : B ⊔ C  B ⊑ A'), 1);
});

test('the limits are named', () => {
  const range = (count) => Array.from({ length: count }, (_, i) => i);
  const pigeons = range(13).map(
    (p) =>
      `(${range(12)
        .map((hole) => `P${p}H${hole}`)
        .join(' ⊔ ')})`,
  );
  const crowding = range(12).flatMap((hole) =>
    range(13).flatMap((p) => range(p).map((q) => `P${p}H${hole} ⊓ P${q}H${hole} ⊑ ⊥`)),
  );
  assert.match(
    refusal(`query ${pigeons.join(' ⊓ ')}`, ...notation(crowding.join('\n'))),
    /1:7: error: reasoning about this takes more than the limit [^]*--max-work/,
  );
  for (const deep of [
    `query ${'¬'.repeat(100_000)}A`,
    `${'λ(x:A). '.repeat(100_000)}x`,
    `a${'.r'.repeat(100_000)}`,
  ])
    assert.match(refusal(deep, '-x', 'ldl'), /--max-nesting/);
  const doubling = lines(60, (i) => `let x${i + 1} = head (if true then x${i}.r else x${i}.s) in`);
  assert.match(refusal(`${doubling} x60`, '-x', 'ldl'), /--max-work/);
});

test('flat input is no nesting', () => {
  assert.equal(
    run(`let x0 = 1 in ${lines(10_000, (i) => `let x${i + 1} = x${i} in`)} x10000`, '-x', 'ldl'),
    '1',
  );
  const chain = notation(`x : C0\n${lines(10_000, (i) => `C${i} ⊑ C${i + 1}`)}`);
  assert.equal(onOxigraph('query C10000', ':y a :C5 .', ...chain), 'x y');
  assert.equal(run(`query ${lines(10_000, (i) => `C${i} ⊓`)} ⊤`, ...chain), 'x');
});

test('a parameter is a bare name that nothing binds', () => {
  const kind = 'case it of type Dairy as it -> "dairy" default "other"';
  assert.equal(run(kind, ...STOCKED, '--bind', 'it=doubleCream'), '"dairy"');
  assert.equal(run('cons x (let x = 1 in cons x nil)', '-x', 'ldl', '--bind', 'x=2'), '2 1');
  assert.match(
    refusal('let x = 1 in (λ(x : int). :x) x', '-x', 'ldl', '--bind', 'x=2'),
    /no variable for the parameter 'x'/,
  );

  const template = compile(kind, ...KITCHEN, '--emit', 'sparql', '--param', 'it:iri');
  const answerFor = (name) =>
    shortened(askOxigraph(template.replaceAll('$it', name), parseQuads(FACTS)));
  assert.deepEqual([':doubleCream', ':cod'].map(answerFor), ['"dairy"', '"other"']);

  const types = ['x', 'x:iri', 'x:integer'].map((it) => typeOf('x', '-x', 'ldl', '--param', it));
  assert.deepEqual(types, ['string', '⊤', 'int']);
  assert.match(refusal('(λ(d : Dish). d) x', ...KITCHEN, '--param', 'x:iri'), /x has type ⊤/);
});

test('C passes a parameter to a program that needs the runtime', () => {
  const path = file('ldl', 'cons (head dish.title) nil');
  const args = ['--kb', 'examples/kitchen.dl', '--param', 'dish:iri'];
  const run = 'work_run(session, "http://example.org/margherita", print, stdout)';
  const program = buildScript(path, { flags: '-O0', args, run });
  const options = { cwd: ROOT, encoding: 'utf8', env: ENVIRONMENT };
  assert.match(execFileSync(program, ['data', 'examples/kitchen.ttl'], options), /Margherita/);
});

// λDL over OWL 2: roles, counting, datatypes, what is outside SROIQ(D), and explanations.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { parseQuads } from '../lib/answers.mjs';
import { answer, startOxigraph } from '../lib/servers.mjs';
import { call, compile, refusal } from '../lib/squallc.mjs';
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
  typeOf,
} from './programs.mjs';

const functional = (axioms) => [
  ...['-x', 'ldl', '--kb'],
  file('ofn', `Prefix(:=<http://example.org/>) Ontology(\n${axioms})`),
];
// No question has a rewriting beside this axiom.
const BY_REASONER = ['--kb', file('dl', 'Unused ⊑ {unused}')];

each(
  'a query is pure, and the reasoner agrees',
  [
    ['r ⊑ s  Domain(s, A)', ':x :r :y . :z :s :x .', 'query A', 'x z'],
    ['r⁻ ⊑ r', ':x :r :y . :z :r :x .', 'x.r', 'y z'],
    ['r ∘ r ⊑ r', ':a :r :b . :b owl:sameAs :c . :c :r :d . :e :r :a .', 'a.r', 'b c d'],
    ['r / s <= t', ':a :r :b . :b :s :c . :a :s :d . :a :t :e .', 'a.t', 'c e'],
    ['t ∘ s ⊑ t  r ∘ t ⊑ t', ':a :r :b . :b :t :c . :c :s :d . :d :r :e .', 'a.t', 'c d'],
    ['r ∘ s ⊑ t  Range(t, A)', ':a :r :b . :b :s :c . :d :s :e .', 'query A', 'c'],
    ['r ∘ r ⊑ r  A ⊑ ∃r.B  B ⊑ ∃r.C', ':x :r :y . :y a :A . :z :r :w .', 'query ∃r.C', 'x y'],
    ['A ⊑ B ⊓ ≥3 r.C', ':x a :A .', 'query B and r some C', 'x'],
    ['Domain(r, A)', ':x :r :y . :z :r :x .', 'query r value y', 'x'],
    ['∃u.int[>= 18, < 65] ⊑ A', ':x :u 17 . :y :u 18 . :z :u 65 . :w :u 20.5 .', 'query A', 'y'],
    ['Range(u, string)', ':x :u "née" . :y :u "born" .', 'query u some string[length 3]', 'x'],
    ['Range(u, string)', ':x :u "a$" . :y :u "ba$" .', 'query ∃u.string[pattern "a$"]', 'x'],
    ['⊤ ⊑ ≤1 u.⊤  A ⊑ ∃u.int', ':x a :A ; :u 4 . :y a :A .', 'x.u', '4'],
    [
      'Range(u, xsd:dateTime)',
      ':x :u "2001-01-01T00:00:00Z"^^xsd:dateTime . :y :u "1999-01-01T00:00:00Z"^^xsd:dateTime .',
      'query u some xsd:dateTime[< "2000-01-01T00:00:00Z"^^xsd:dateTime]',
      'y',
    ],
  ],
  (axioms, facts, source, expected) => {
    assert.equal(onOxigraph(source, facts, ...notation(axioms)), expected);
    assert.equal(run(source, ...notation(axioms), ...data(facts)), expected);
    assert.equal(run(source, ...notation(axioms), ...BY_REASONER, ...data(facts)), expected);
  },
);

each(
  'the reasoner answers',
  [
    ['⊤ ⊑ r max 1\n(x, y) : r  (x, z) : r  y : A', 'query A', 'y z'],
    [
      'x : r exactly 2 Thing  (x, a) : r  (x, b) : r  (x, c) : r  a : A  b : ¬A  c : A',
      'a = c',
      'true',
    ],
    ['(x, a) : r  (x, b) : r  (y, a) : r  (y, c) : r  a : A  b : ¬A', 'query r min 2', 'x'],
    ['x : ∃r.A ⊓ ∃r.B ⊓ ≤1 r.⊤', 'query ∃r.(A ⊓ B)', 'x'],
    ['r Self ⊑ A  (x, x) : r  (x, y) : r', 'query A', 'x'],
    ['r ∘ s ⊑ t  A ⊑ ∃r.∃s.{o}  x : A', 'x.t', 'o'],
    ['r ∘ r ⊑ r  (x, y) : r  (y, z) : r', 'x.r', 'y z'],
    ['x : u min 2 bool', 'x.u', '"false" "true"'],
    ['x : ∃u.int[> 4] ⊓ ∀u.int[< 6]', 'x.u', '5'],
    ['∃u.int[< 5] ⊑ A  ∃u.int[>= 5] ⊑ A  x : ∃u.int  y : ∃u.xsd:decimal', 'query A', 'x'],
    ['(x, 1) : u  (x, 1.0) : u  (y, 1) : u  (y, 2) : u', 'query u min 2', 'y'],
    ['A ⊑ ∃owl:topObjectProperty.B  x : A  y : C', 'query ∃owl:topObjectProperty.B', 'x y'],
    // Words of restrictions are still names.
    [
      'A ⊑ B\nmax : A\nvalue : A\n(max, min) : value',
      'cons (head max.value) (query B)',
      'min max value',
    ],
  ],
  (axioms, source, expected) => assert.equal(run(source, ...notation(axioms)), expected),
);

each(
  'blocking hides no contradiction',
  [
    // A chain that never ends, and never loops: it has no finite model.
    ['A ⊑ ∃r.A  ⊤ ⊑ ≤1 r⁻.⊤', 'A ⊓ ∀r⁻.⊥', true],
    // The second and third objects have one label, but only the second can meet its ∃f.¬C.
    ['f ⊑ r  r ∘ r ⊑ r  D ≡ C ⊓ ∃f.¬C  ⊤ ⊑ ≤1 f.⊤', '¬C ⊓ ∃f⁻.D ⊓ ∀r⁻.∃f⁻.D', false],
    ['f ⊑ r  r ∘ r ⊑ r  D ≡ C ⊓ ∃f.¬C  ⊤ ⊑ ≤1 f.⊤', '¬C ⊓ ∃f⁻.D ⊓ ∀r⁻.∃f⁻.⊤', true],
    // The endless chain points at an object that three may point at.
    ['A ⊑ ∃r.A ⊓ ∃s.{o}  ⊤ ⊑ ≤1 r⁻.⊤  o : ≤3 s⁻.⊤', 'A ⊓ ∀r⁻.⊥', false],
    ['A ⊑ ∃r.A ⊓ ∃s.{o}  ⊤ ⊑ ≤1 r⁻.⊤  o : ≤3 s⁻.⊤', 'A', true],
    ['Range(u, int[>= 1, <= 3])', 'u min 4', false],
    ['Range(u, string[maxLength 0])', 'u min 2', false],
    ['Range(u, xsd:decimal[> 1, < 2])', 'u min 50', true],
  ],
  (axioms, concept, isSatisfiable) => {
    const { status, err } = call(['check', ...notation(axioms), '-e', `query ${concept}`]);
    assert.equal(status, isSatisfiable ? 0 : 1, err);
    assert.equal(/not satisfiable/.test(err), !isSatisfiable);
  },
);

each(
  'a restriction is printed as it was written',
  [
    ['r min 2 A'],
    ['r exactly 1 Thing'],
    ['≤3 r⁻.A'],
    ['r value a'],
    ['r Self'],
    ['∃u.int[>= 1, < 5]'],
  ],
  (concept) => assert.equal(typeOf(`query ${concept}`, '-x', 'ldl'), `(${concept}) list`),
);

each(
  'a restriction is refused',
  [
    ['query t max 1', /1:7: error: t is transitive or has a chain/],
    ['query u some int[length 2]', /int\[length 2\] has a facet that its datatype lacks/],
    ['query r min 1.5 A', /a count is a whole number/],
    ['query u some int[5]', /expected a facet/],
    ['query r min 99999999', /limit of \d+ objects and facts[^]*--max-model/],
  ],
  (source, message) => assert.match(refusal(source, ...notation('t ∘ t ⊑ t')), message),
);

test('the size of the model has a limit', () => {
  const facts = data(lines(500, (i) => `:x${i} a :A .`));
  const args = ['run', ...notation('A ⊑ B ⊔ C'), ...facts, '-e', 'query B', '--max-model'];
  assert.equal(call([...args, '100K']).status, 0);
  const { status, err } = call([...args, '1000']);
  assert.equal(status, 3);
  assert.match(err, /limit of 1000 objects and facts[^]*--max-model/);
});

test('only the facts that can matter are fetched', async (context) => {
  const axioms = notation(`Colour ≡ {red, blue}  Flag ⊑ ∃hue.Colour  ∃hue.{red} ⊑ Warm
    Range(note, string)  Domain(near, Place)  Town ⊑ Place`);
  const facts = ':f :hue :red ; :note "n" ; :near :t . :t a :Town ; :other :u .';
  const server = await startOxigraph(context, parseQuads(facts));
  const ask = async (source, ...more) =>
    fromJson(
      await answer([...axioms, ...more, '--endpoint', server.url, '--format=json', '-e', source]),
    );
  assert.equal(await ask('query Warm'), 'f');
  assert.equal(server.requests.length, 1);
  const plan = compile('query Warm', ...axioms);
  assert.match(plan, /:hue/);
  assert.doesNotMatch(plan, /:note|:near|:Town|\?link/);
  // Here the facts make every object an answer.
  const all = ['--kb', file('dl', '⊤ ⊑ ∃likes.{t}')];
  assert.equal(await ask('query ∃likes.Town', ...all), 'blue f red t u');
  assert.equal(await ask('t.likes⁻', ...all), 'blue f red t u');
});

test('objects that the store says are all different are counted', async (context) => {
  const facts = `:x :r :a, :b, :c . :y :r :a, :d . [] a owl:AllDifferent ; owl:members (:a :b :c) .`;
  const server = await startOxigraph(context, parseQuads(facts));
  const options = ['-x', 'ldl', '--endpoint', server.url, '--format=json', '-e', 'query r min 2'];
  assert.equal(fromJson(await answer(options)), 'x');
  assert.equal(run('query r min 3', '-x', 'ldl', ...data(facts)), 'x');
  const { err } = call(['run', ...notation('x : r max 2'), ...data(facts), '-e', 'query r min 2']);
  assert.match(err, /cannot all hold: .*Different\(/);
});

test("the vocabulary of OWL 2's drafts is read, or reported", () => {
  const draft = owl(`@prefix old: <http://www.w3.org/2006/12/owl11#> .
    :x a [ owl:onProperty :r ; owl:maxCardinality 1 ; old:onClass :A ] ; :r :a, :b, :c .
    :a a :A . :b a :A . (:r :s) rdfs:subPropertyOf :t . :c :s :d . :s a old:FunctionalDataProperty .`);
  assert.equal(run('query {a}', ...draft), 'a b');
  assert.equal(run('x.t', ...draft), 'd');
  assert.match(call([...draft, '-e', 'x.t']).err, /in part: s rdf:type owl:FunctionalDataProperty/);
});

test('patterns that only the data bring together are reported too', () => {
  const axioms = notation('B ⊑ ∃u.string[pattern "x+"]  C ⊑ ∀u.string[pattern "y+"]  B ⊑ A ⊔ D');
  const { err } = call(['run', ...axioms, ...data(':x a :B, :C .'), '-e', 'query A']);
  assert.match(err, /warning: the reasoner cannot tell/);
});

const MIXED = owl(
  ':by a rdf:Property . :Person a owl:Class . :b :by :ann, "Bo" . :ann a :Person .',
);

test('a property of no declared kind holds objects and values', () => {
  assert.equal(typeOf('b.by', ...MIXED), '(∃by⁻.{b} ⊔ rdfs:Literal) list');
  assert.match(
    refusal('(λ(x : ⊤). x) (head b.by)', ...MIXED),
    /but the function needs ⊤\n[^]*case/,
  );
  const kinds = `letrec f : (Thing or rdfs:Literal) list -> string list = \\l : (Thing or rdfs:Literal) list.
    if null l then nil else cons (case head l of type Thing as t -> "object" default "value") (f (tail l))
    in f b.by`;
  for (const more of [[], BY_REASONER]) {
    assert.equal(run(kinds, ...MIXED, ...more), '"object" "value"');
    assert.equal(run('head (tail b.by) = "Bo"', ...MIXED, ...more), 'true');
    assert.equal(run('head b.by = ann', ...MIXED, ...more), 'true');
    assert.equal(run('query by some Person and by some string', ...MIXED, ...more), 'b');
    assert.equal(run('(head (tail b.by)).by', ...MIXED, ...more), '');
  }
});

test('a string in the place of an object ends the run', () => {
  const options = [...notation('Range(by, Person)'), ...data(':b :by "Bo" .')];
  const { status, err } = call(['run', ...options, '-e', '(λ(x : ⊤). x) (head b.by)']);
  assert.equal(status, 3);
  assert.match(err, /b has the value "Bo" here, which is no object/);
});

const RULE = `DLSafeRule(Body(ObjectPropertyAtom(:parent Variable(:x) Variable(:y))
  ClassAtom(:Royal Variable(:y))) Head(ClassAtom(:Royal Variable(:x))))`;
const OUTSIDE = functional(`HasKey(:Car () (:plate)) ${RULE} Declaration(Class(:Tree))
  SubClassOf(:Van ObjectIntersectionOf(:Vehicle DataSomeValuesFrom(:load
    DatatypeRestriction(xsd:decimal xsd:totalDigits "3"^^xsd:integer))))`);
const FACTS = data(`:c a :Car ; :plate "1" . :d a :Car ; :plate "1" . :e :plate "1" . :v a :Van .
  :x :parent :y . :y :parent :z . :z a :Royal . :t a :Tree .`);

each(
  'what is outside SROIQ(D) is used in part, and named only where it bears on the program',
  [
    ['query Tree', 't', []],
    ['c = d', 'true', [/key .*HasKey\(Car, plate\)/]],
    ['c = e', 'false', [/key/]],
    ['query Royal', 'x y z', [/\.ofn:2:\d+: .* \(\?x, \?y\) : parent, \?y : Royal → \?x : Royal/]],
    ['query Vehicle', 'v', [/Van ⊑ Vehicle ⊓ ∃load\.xsd:decimal\[totalDigits 3\]/]],
  ],
  (source, expected, named) => {
    assert.equal(run(source, ...OUTSIDE, ...FACTS), expected);
    const warnings = call([...OUTSIDE, '-e', source]).err.match(/.*warning: .*/g);
    assert.equal(warnings.length, named.length + 1, warnings.join('\n'));
    for (const line of [/3 axioms of the knowledge base are outside SROIQ\(D\)/, ...named])
      assert.match(warnings.join('\n'), line);
  },
);

each(
  'an axiom that OWL 2 DL forbids still gives what it can',
  [
    ['r ∘ r ⊑ r  ⊤ ⊑ ≤1 r.⊤  (x, y) : r  (x, z) : r', 'x.r', 'y z', /no transitive property/],
    ['r ∘ t ∘ s ⊑ t  (a, b) : r  (b, c) : t  (c, d) : s', 'a.t', 'd', /through itself/],
    [
      'x : ∃u.string[pattern "x+"]  ∃u.string[pattern "x*"] ⊑ A  (y, "xx") : u',
      'query A',
      'y',
      /cannot tell whether any string meets/,
    ],
  ],
  (axioms, source, expected, warning) => {
    assert.equal(run(source, ...notation(axioms)), expected);
    assert.match(call(['run', ...notation(axioms), '-e', source]).err, warning);
  },
);

test("the program's own warnings are not crowded out", () => {
  const keys = owl(`:Vehicle a owl:Class . ${lines(200, (i) => `:C${i} owl:hasKey (:p${i}) .`)}`);
  const { err } = call([...keys, '-e', '(head (query Vehicel)).p1']);
  assert.match(err, /did you mean Vehicle/);
  assert.match(err, /200 bear on this program, and 10 are shown/);
});

test('an inconsistency is explained by the axioms and facts that cause it, and no others', () => {
  const axioms = notation(`${lines(300, (i) => `C${i} ⊑ C${i + 1}`)}
    Cat ⊓ Dog ⊑ ⊥\nRange(walks, Dog)\nKitten ⊑ Cat\nCat ⊑ Pet ⊔ Stray`);
  const facts = data(`${lines(300, (i) => `:x${i} a :Cat .`)} :tom a :Kitten . :ann :walks :tom .`);
  const { status, err } = call(['run', ...axioms, ...facts, '-e', 'query Pet']);
  assert.equal(status, 3);
  const causes = err.split('these cannot all hold:')[1].trim().split('; ');
  assert.deepEqual(causes.map((line) => line.replace(/\(\S*\.dl/, '(')).sort(), [
    '(ann, tom) : walks',
    'Cat ⊓ Dog ⊑ ⊥ (:301)',
    'Kitten ⊑ Cat (:303)',
    'tom : Kitten',
    '⊤ ⊑ ∀walks.Dog (:302)',
  ]);
});

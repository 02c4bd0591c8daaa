// The one list of passes, and the type checker that --check-passes runs after each.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { compile, output } from '../lib/squallc.mjs';

const ask = (where, order = '') =>
  `(query (ask) (list) (group ${where}) (list) (list) (list${order}) (nothing) (nothing) (nothing))`;
const basic = (path) => `(traversal (basic-query (seeds) ${path} (group)) (list))`;

// A term with a hole, what may fill the hole, and what may not.
const HOLES = [
  ['(sentences (exists #))', '(lambda ?x (fact ?x p o))', '(lambda ?x ?x ?f (apply ?f ?x))'],
  ['(sentences (apply (lambda ?d (apply ?d a)) #))', '(lambda ?x (thing ?x))', '(thing a)'],
  ['(sentences (apply (lambda ?x (thing ?x)) #))', '(add a b)', '(thing a)'],
  ['(sentences (apply # a))', '(lambda ?x (thing ?x))', '(lambda ?x (apply ?x ?x))'],
  ['(answers (select) #)', '(lambda ?x (fact ?x p o))', '(fact ?x p o)'],
  ['(answers (select) (lambda ?x #))', '(holds (less ?x a))', '(less ?x a)'],
  ['(answers (select) (lambda ?x #))', '(not (thing ?x))', '(apply (lambda ?y (thing ?y)) ?x)'],
  ['(answers (ask) (lambda (aggregate (count) ?n # (lambda ?x (thing ?x)))))', '(list ?k)', '?k'],
  [ask('#'), '(triple ?s p ?o)', '(fact ?s p ?o)'],
  [ask('#'), '(triple ?s p ?o)', '(triple ?s p)'],
  [ask('(triple ?s p #)'), '?o', '(str ?o)'],
  [ask('(triple ?s (sequence p #) ?o)'), '(inverse q)', '?p'],
  [ask('(triple ?s (sequence p #) ?o)'), 'q', '(epsilon)'],
  [ask('(optional #)'), '(group (triple ?s p ?o))', '(triple ?s p ?o)'],
  [ask('(bind a #)'), '?x', 'b'],
  [ask('(values (list ?x) (list #))'), '(nothing)', '?y'],
  [ask('(filter #)'), '(invoke (lambda ?x (size ?x)) ?l)', '(size ?l)'],
  [ask('(filter (less a #))'), '(strlen ?x)', '(let ?y a ?y)'],
  [ask('(group)', ' #'), '(ascending ?x)', '?x'],
  ['(request #)', '(clear (all-graphs))', '(triple s p o)'],
  ['(script (let # a b))', '(cons ?x (list ?y))', '(cons a ?y)'],
  ['(script (add a #))', '(first (list a (lambda ?x ?x)))', '(group)'],
  ['(script (matched (group (filter #))))', '(bound ?x)', '(first ?x)'],
  ['(script (nothing) (definition f #))', '(lambda ?x ?x)', '?x'],
  ['(script (instances #))', '(some (inverse r) c)', '(arrow c c)'],
  ['(script (reason #))', `(by-store ${ask('(group)')} c)`, ask('(group)')],
  [basic('(sequence (epsilon) #)'), '(link (wildcard) p o)', 'p'],
  [basic('(link (wildcard) p #)'), '(context-iri)', '?o'],
  ['(crawl (list) (steps #))', '(from-named ?x)', '(triple s p o)'],
  ['(evaluate (script a) #)', '(remainder)', '(do)'],
];

for (const [term, right, wrong] of HOLES)
  test(`${term} takes ${right}, and not ${wrong}`, () => {
    const terms = [right, wrong].map((part) => term.replace('#', part));
    assert.match(
      output(terms, { program: 'tests/programs/type-check' }),
      /^ok\ninternal error: after the pass 'test', .* is ill-typed\n$/,
    );
  });

// A program in each language, and the passes that the first release had for it.
const RELEASED = {
  squall: [
    'Who know-s Bob?',
    'reduce questions statements scope updates normalise infer bind lower tidy name arrange',
  ],
  sparql: ['ASK { ?s ?p ?o }', 'rules infer'],
  ldscript: ['ASK { FILTER us:f(1) } FUNCTION us:f(x) { x }', 'rules infer reduce names plan'],
  ldql: ['MATCH { ?s ?p ?o }', 'scope order lower'],
  crawl: ['select $x where graph :g {:s :p $x} from named $x', 'scope infer lower describe'],
  ldl: ['query A', 'ontology types plan'],
};

for (const [language, [source, passes]] of Object.entries(RELEASED))
  test(`--after takes every name that it has had for ${language}`, () => {
    for (const pass of ['parse', ...passes.split(' ')])
      assert.match(compile(source, '-x', language, '--emit', 'ir', '--after', pass), /^\(/);
  });

test("--after reduce is still after LDScript's inlining", () => {
  const options = ['-x', 'ldscript', '--emit', 'ir', '--after', 'reduce'];
  assert.match(compile(RELEASED.ldscript[0], ...options), /^\(query/);
});

// Each has a shape that `tidy` or `arrange` changes in generated SPARQL.
const WRITTEN = [
  '{ VALUES ?x { :a } } UNION { VALUES ?x { :b } }',
  '{ SELECT DISTINCT ?x WHERE { ?x :p ?y . } ORDER BY ?y LIMIT 1 }',
  '?x a :c ; :p 1 .',
  '?x :p 1 . FILTER NOT EXISTS { ?x :q ?y . ?y :r ?z . }',
];
const squeezed = (text) => text.replace(/[\s.]/g, '');

for (const pattern of WRITTEN)
  test(`a pattern that the user wrote keeps its shape: ${pattern}`, () => {
    for (const [language, source] of [
      ['sparql', `SELECT DISTINCT ?x WHERE { ${pattern} }`],
      ['ldscript', `SELECT ?x (us:f(?x) AS ?v) { ${pattern} } FUNCTION us:f(a) { STR(a) }`],
      ['ldql', `MATCH { ${pattern} }`],
    ]) {
      const text = compile(source, '-x', language, '-p', '=http://example.org/');
      assert.ok(squeezed(text).includes(squeezed(pattern).replace(/^{(SELECT.*)}$/, '$1')), text);
    }
  });

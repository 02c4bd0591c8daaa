// Any Turtle document is a SQUALL update that inserts it.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import oxigraph from 'oxigraph';
import { askOxigraph, rowsOfQuads } from '../lib/answers.mjs';
import { compile } from '../lib/squallc.mjs';

const PROLOGUE = `@prefix : <http://example.org/> . PREFIX is-a: <urn:is#>
@prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> . @base <http://example.org/a/b> .
`;

const DOCUMENTS = {
  'lists of predicates and objects': ':a a :C, :D ; :p :b, :c ;; :q 1 ; . :b :p :a.',
  'relative IRIs and a changing base': '<x> <../p> <#f>, <> . BASE <c/> <x> :p <?q>, </r> .',
  'a prefix declared again': ':a :p :b . @prefix : <urn:other#> . :a :p : .',
  'names that look inflected': ':a-s :know-ed :b-ing . is-a:b :is-p <c-s> . :a :p-es :the .',
  'escapes in names': String.raw`:a\,b :p.q :%41, :1, :c:d, <\u00e9> .`,
  'names that SQUALL builds in': ':a rdf:last :b ; rdf:element :c ; :year 1 ; :str 2 ; :graph :g .',
  'a statement with a graph': '_:s a rdf:Statement ; :graph :g ; rdf:subject :a ; :note 1 .',
  numbers: ':a :p 1, -2, +3, 4.5, -.5, 6e1, 7.E-2, true, false ; :q (1 -2 +3), 8.',
  strings: String.raw`:a :p "", 'two words', "\"\t\\u0041\U0001F600", 'x'@en-GB, "1"^^:t, "# ." .`,
  'long strings': `:a :p """one\n"two". ""three""", '''it's\n''' .`,
  'blank nodes': '_:x :p _:y, [] . [ :p [ :q _:x ] ] . [] :p _:y . [ :p 1 ] :q 2 . _:y :r _:x .',
  collections: ':a :p (), (:b), (:c (:d ()) [ :q 1 ] "e") . (1 2) :p :a . () :p :b .',
  'tight and loose spacing': '<a><p><b>.<a><p>"c",[<q>1];<r>(<d>).\n:a # note\n\t:p\n:b\n.',
  'no triples': '# nothing',
};

for (const [name, body] of Object.entries(DOCUMENTS))
  test(name, () => {
    const expected = rowsOfQuads(oxigraph.parse(PROLOGUE + body, { format: 'text/turtle' }));
    assert.deepEqual(askOxigraph(compile(PROLOGUE + body), []).sort(), expected.sort());
  });

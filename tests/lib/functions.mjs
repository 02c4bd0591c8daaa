// LDScript functions with the values that they must give, for the machine and for generated C.
import { Random } from './random.mjs';

export const DATA = `@prefix : <http://example.org/> .
:ann :age 40 ; :child :bob, :cy ; :name "Ann"@en .
:bob :age 12 ; :child :dee .
:cy :age 9 .
:old { :ann :age 39 }`;

const HELPERS = `
FUNCTION us:id(?x) { ?x }
FUNCTION us:id(?x, ?y) { xt:list(?x, ?y) }
FUNCTION us:three(?x, ?y, ?z) { ?x * 100 + ?y * 10 + ?z }
FUNCTION us:none() { "none" }
FUNCTION us:odd(?n) { ?n - 2 * xsd:integer(?n / 2) = 1 }
FUNCTION us:down(?n) { IF (?n = 0, 0, 1 + us:down(?n - 1)) }
FUNCTION us:downBy(?n) { IF (?n = 0, 0, 1 + xt:first(MAPLIST(us:downBy, xt:list(?n - 1)))) }
FUNCTION us:fac(?n) { IF (?n = 0, 1, ?n * us:fac(?n - 1)) }
FUNCTION us:adder(?n) { LAMBDA(?m) { ?n + ?m } }
FUNCTION us:counter() { LET (?n = 0) { LAMBDA() { SET (?n = ?n + 1) } } }
FUNCTION us:height(?x) {
  LET (SELECT (MAX(us:height(?c)) AS ?h) { ?x :child ?c }) { 1 + COALESCE(?h, 0) } }
FUNCTION us:build(?n) { IF (?n = 0, xt:list(), xt:cons(?n, us:build(?n - 1))) }
FUNCTION us:sum(?l) { IF (xt:size(?l) = 0, 0, xt:first(?l) + us:sum(xt:rest(?l))) }
FUNCTION us:readG() { ?g }
FUNCTION us:raise(?n) { IF (?n = 0, THROW("bottom"), 1 + us:raise(?n - 1)) }
FUNCTION us:check(?n) { IF (?n = 12, THROW(?n), ?n) }
FUNCTION us:ages() { LET (SELECT (SUM(?a) AS ?sum) { { SELECT (us:check(?b) AS ?a) { [] :age ?b } } }) { ?sum } }
FUNCTION us:size() { LET (SELECT ?n { { SELECT (COUNT(*) AS ?n) { ?s ?p ?o } } }) { ?n } }
FUNCTION us:chain() { query(CONSTRUCT { :a :next :b . :b :next :c . :c :rank 1, 1.0 } {}) }
`;

// Each line is a body, and after "=>" its value as xt:turtle writes it, or "error".
const LINES = String.raw`
us:id(9223372036854775807) + 1 => 9223372036854775808
us:id(-9223372036854775808) - 1 => -9223372036854775809
4294967296 * us:id(4294967296) => 18446744073709551616
us:fac(30) / us:fac(29) = 30 => true
us:id(0.1) + 0.2 => 0.3
xsd:integer(us:id(1e0) / 4 * 8) => 2
us:id("05"^^xsd:int) + 1 => 6
us:id(1) / 0 => error
us:id("a") + 1 => error
xt:list(1 < us:id(1.5), 2 <= us:id(2), "b" > us:id("a"), 1 != us:id(1), 3 >= us:id(4)) => (true true true false false)
LET (?nan = us:id(0e0) / 0) { xt:list(IF (?nan < 1, 1, 2), IF (!(?nan >= 1), 1, 2)) } => (2 1)
xt:list(power(us:id(2), 70), power(us:id(1.5), 2), power(us:id(2), -2), power(us:id(7), 0)) => (1180591620717411303424 2.25 0.25 1)
power(us:id(9), 0.5) = 3 => true
power(us:id(0), -1) => error
xt:list(error() || true, true || error(), error() && false, false || "", "a" && 1) => (true true false false true)
error() || false => error
true && us:id(:iri) => error
IF (!(error() && us:id(false)), 1, 2) => 1
IF (us:id(:iri), 1, 2) => error
xt:list(us:id(2) IN (error(), 2), us:id(2) NOT IN (1, 3), error() IN ()) => (true true false)
us:id(2) IN (error(), 3) => error
COALESCE(error(), ?free, us:id(1) / 0, 4, error()) => 4
LET ((?a, ?b) = us:id(xt:list(1))) { xt:list(BOUND(?a), BOUND(?b)) } => (true false)
LET (?a = 1, ?a = ?a + 1) { LET (?a = ?a * 10) { ?a } + ?a } => 22
LET (?a = error()) { 1 } => error
error(); 1 => error
IF (us:id(false)) { 1 } => true
LET (?x = 1) { ?x + SET (?x = 10) + ?x } => 21
LET (?x = 1) { xt:list(?x, SET (?x = 2), ?x) } => (1 2 2)
LET (?x = 1) { COALESCE(SET (?x = ?x + error()), 0); ?x } => 1
LET (?l = xt:list()) { COALESCE(error() + xt:add(?l, 1), 0); true || xt:add(?l, 2); ?l } => ()
LET (?l = xt:list(1)) { xt:list(xt:size(?l), xt:size(xt:add(?l, 2)), xt:size(?l)) } => (1 2 2)
FOR (?i IN xt:iota(5)) { FOR (?j IN xt:iota(5)) { IF (?i * ?j = 12) { RETURN (xt:list(?i, ?j)) } } } => (3 4)
COALESCE(RETURN (error()), 1) => error
MAPLIST(LAMBDA(?x) { RETURN (?x + 1); 0 }, @(1 2)) => (2 3)
FOR (?x IN us:id(xt:list())) { error() } => true
FOR (?x IN us:id(@(1))) { error() } => error
FOR (?x IN us:id(3)) { 1 } => error
LET (?n = 0) { FOR (?i IN xt:iota(3)) { SET (?i = ?i * 2); SET (?n = ?n + ?i) }; ?n } => 12
LET (?l = xt:list(1)) { FOR (?x IN ?l) { IF (?x < 4) { xt:add(?l, ?x + 1) } }; ?l } => (1 2 3 4)
FOR (?i IN xt:iota(9000000000000000000)) { IF (?i = 3) { RETURN (?i) } } => 3
LET ((?a | ?rest) = us:id(xt:iota(3))) { xt:list(?a, ?rest) } => (1 (2 3))
LET ((?a, ?b) = us:id(1)) { 1 } => error
LET (?n = 0) { FOR ((?a, ?b) IN @((1 2) (3 4))) { SET (?n = ?n + ?a * ?b) }; ?n } => 14
FUNCALL(us:adder(2), 3) => 5
FUNCALL(us:id(us:adder(2)), 3, 4) => error
LET (?a = us:counter(), ?b = us:counter()) { xt:list(FUNCALL(?a), FUNCALL(?a), FUNCALL(?b)) } => (1 2 1)
LET (?n = 0) { MAP(LAMBDA(?x) { MAP(LAMBDA(?y) { SET (?n = ?n + ?x * ?y) }, @(1 2)) }, @(10 20)); ?n } => 90
LET (?l = xt:list()) { FOR (?i IN xt:iota(3)) { xt:add(?l, LAMBDA() { ?i }) }; MAPLIST(LAMBDA(?f) { FUNCALL(?f) }, ?l) } => (1 2 3)
xt:list(FUNCALL(us:id(us:id), 1), FUNCALL(us:id(us:id), 1, 2), FUNCALL(us:id(xt:size), @(1 2))) => (1 (1 2) 2)
xt:list(FUNCALL(us:id(xsd:integer), "7"), FUNCALL(us:id(rq:ucase), "a"), FUNCALL(us:id(rq:if), 0, 1, 2)) => (7 "A" 2)
FUNCALL(us:id(:unknown), 1) => error
FUNCALL(us:id(rq:strlen), "a", "b") => error
xt:list(APPLY(rq:minus, xt:iota(4)), REDUCE(rq:minus, xt:iota(4)), APPLY(us:id, xt:iota(3))) => (-2 -8 (1 (2 3)))
xt:list(APPLY(rq:plus, xt:list()), APPLY(rq:mult, xt:list()), APPLY(rq:concat, xt:list())) => (0 1 "")
xt:list(APPLY(us:three, xt:iota(3)), APPLY(us:none, xt:list()), REDUCE(rq:minus, @(5))) => (123 "none" 5)
xt:list(APPLY(rq:and, @(true false)), REDUCE(rq:or, @(false true)), APPLY(rq:concat, @("a" "b" "c"))) => (false true "abc")
MAPLIST(us:three, xt:iota(3), 0, @(7 8)) => (107 208)
MAPLIST(LAMBDA(?x) { 1 / ?x }, @(1 0)) => error
xt:list(MAPSELECT(us:odd, xt:iota(5)), MAPFIND(us:odd, @(2 3 5)), MAPMERGE(xt:iota, @(2 3))) => ((1 3 5) 3 (1 2 3))
MAPFIND(us:odd, @(2)) => error
xt:list(MAPANY(us:odd, @("a" 1)), MAPEVERY(us:odd, @("a" 2)), MAPANY(us:odd, xt:list())) => (true false false)
MAPEVERY(us:odd, @("a" 1)) => error
xt:list(xt:iota(0), xt:iota(2, 4), xt:iota(5, 0, -2), xt:iota(1, 6, 3), xt:iota(4, 2)) => (() (2 3 4) (5 3 1) (1 4) ())
xt:iota(1, 2, us:id(0)) => error
xt:get(us:id(@(1 2)), 2) => error
xt:get(us:id(@(1 2)), -1) => error
xt:get(us:id(@(1 2)), 1 / 2) => error
xt:list(xt:get(us:id(@(5 6 7)), FLOOR(3 / 2)), xt:swap(xt:iota(4 / 2), xsd:double(0), 2 / 2)) => (6 (2 1))
xt:first(us:id(xt:list())) => error
xt:list(xt:member(1.0, @(2 1)), xt:member("1", @(1)), xt:member(@(1), @((1)))) => (true false true)
xt:list(xt:append(@(1), @(1 2)), xt:merge(@(1 2 1), @(3 2.0)), xt:reverse(@(1 2))) => ((1 1 2) (1 2 3) (2 1))
LET (?l = xt:list(1, 3)) { xt:add(?l, 1, 2); xt:add(?l, 0, 0); xt:remove(?l, 3); xt:swap(?l, 0, 2) } => (2 1 0)
LET (?l = xt:list(1, 2)) { xt:list(xt:set(?l, 1, 5), xt:remove(?l, 1), xt:remove(?l, 7)) } => (5 (5) (5))
xt:add(us:id(xt:list(1)), 2, 0) => error
LET (?a = xt:cons(1, xt:list(2)), ?b = xt:cons(3, ?a), ?c = xt:cons(4, ?a)) { xt:set(?a, 0, 9); xt:list(?a, ?b, ?c) } => ((9 2) (3 1 2) (4 1 2))
LET (?a = xt:add(xt:iota(2), 3), ?b = xt:rest(?a)) { xt:add(?a, 4); xt:add(?b, 5); xt:swap(?b, 0, 1); xt:list(?a, ?b) } => ((1 2 3 4) (3 2 5))
LET (?l = xt:list("b", 10, :a, 9.5, "a")) { xt:sort(?l); ?l } => (<http://example.org/a> 9.5 10 "a" "b")
xt:sort(xt:list("bb", "a", "cc", "d"), LAMBDA(?x, ?y) { STRLEN(?y) - STRLEN(?x) }) => ("bb" "cc" "a" "d")
LET (?l = xt:iota(3)) { xt:sort(?l, LAMBDA(?x, ?y) { xt:remove(?l, ?x); ?y - ?x }) } => (3 2 1)
LET (?m = xt:map()) { xt:set(?m, "b", 1); xt:set(?m, 2, 2); xt:set(?m, 2.0, 3); xt:set(?m, @(1), 4); ?m } => ((2 3) ("b" 1) ((1) 4))
LET (?m = xt:map()) { xt:set(?m, :a, 1); xt:list(xt:has(?m, :a), xt:has(?m, :b), xt:get(?m, :a), xt:size(?m)) } => (true false 1 1)
LET (?m = xt:map()) { FOR (?i IN @(5 2 8 3)) { xt:set(?m, ?i, -?i) }; xt:first(?m) } => (2 -2)
LET (?m = xt:map(), ?n = 0) { FOR (?i IN xt:iota(5000)) { xt:set(?m, ?i, ?i) }; FOR (?i IN xt:iota(2, 5000, 2)) { xt:remove(?m, ?i) }; FOR ((?k, ?v) IN ?m) { SET (?n = ?n + ?v) }; xt:list(xt:size(?m), ?n) } => (2500 6250000)
xt:list(us:id(@(1 (2))) = @(1.0 (2)), us:id(@(1)) != @(1 2), us:id(@(1)) = 1, STR(us:id(@(1 "a")))) => (true true false "(1 \"a\")")
xt:list(DATATYPE(us:id(@(1))) = dt:list, isExtension(xt:map()), isExtension(1), xt:isList(xt:map())) => (true true false false)
us:id("a??/\n\\ é\u0001"@en) => "a??/\n\\ é\u0001"@en
us:id("2020-02-28"^^xsd:date) + "P2D"^^xsd:dayTimeDuration = "2020-03-01"^^xsd:date => true
LET (?x = :ann) { LET (SELECT ?age { ?x :age ?age }) { ?age } } => 40
LET (?x = :dee) { LET (SELECT ?age { ?x :age ?age }) { BOUND(?age) } } => false
LET (?least = 10) { LET (SELECT (COUNT(*) AS ?n) { ?x :age ?a FILTER (?a > ?least) }) { ?n } } => 2
LET (?l = xt:list()) { FOR (SELECT ?x ?c { ?x :age ?a OPTIONAL { ?x :child ?c } } ORDER BY ?a ?c) { xt:add(?l, BOUND(?c)) }; ?l } => (false true true true)
LET (?l = xt:list(), ?all = query(SELECT ?x ?a { ?x :age ?a } ORDER BY ?a)) { FOR ((?a) IN ?all) { xt:add(?l, ?a) }; ?l } => (9 12 40)
LET (?n = 0) { FOR ((?s, ?p, ?o) IN CONSTRUCT WHERE { ?x :age ?a }) { SET (?n = ?n + ?o) }; ?n } => 61
MAPLIST(LAMBDA(?x) { EXISTS { ?x :child [] } }, xt:list(:ann, :cy)) => (true false)
LET (?l = @(12 9)) { LET (SELECT (COUNT(*) AS ?n) { ?x :age ?a FILTER (xt:member(?a, ?l)) }) { ?n } } => 2
LET (SELECT (aggregate(?b) AS ?l) { BIND (unnest(xt:iota(3)) AS ?a) BIND (?a * 2 AS ?b) }) { xt:sort(?l) } => (2 4 6)
us:height(:ann) => 3
xt:list(xt:value(:ann, :name), xt:size(xt:objects(:ann, :child)), xt:subjects(:age, 9)) => ("Ann"@en 2 (<http://example.org/cy>))
xt:value(:dee, :age) => error
MAPLIST(xt:size, xt:list(xt:edges(), xt:edges(:age), xt:edges(:ann, :child), xt:edges(:cy, :age, 9))) => (7 3 2 1)
LET (?t = xt:first(xt:edges(:ann, :age, 39, :old))) { xt:list(xt:subject(?t) = :ann, xt:predicate(?t) = :age, xt:object(?t), xt:graph(?t) = :old) } => (true true 39 true)
LET ((a b | l . c d) = us:id(xt:iota(6))) { xt:list(a, b, l, c, d) } => (1 2 (3 4) 5 6)
LET ((a b | l . c d) = us:id(xt:iota(2))) { xt:list(a, b, l, c, d) } => (1 2 () 1 2)
LET ((| l . (y . z)) = us:id(@(1 (2 3 4))), (m (n . o)) = us:id(@(1))) { xt:list(l, y, z, BOUND(o)) } => ((1) 2 4 false)
LET (n = 0) { FOR ((a (b c) . z) IN us:id(@((1 (2 3) 9 4)))) { SET (n = a + b * c + z) }; n } => 11
MAPLIST(LAMBDA((k | r), (. z)) { xt:list(k, r, z) }, us:id(@((1 2))), @((3 4))) => ((1 (2) 4))
LET (l = @()) { FOR (m IN SELECT ?a ?u { :cy :age ?a }) { FOR ((name value) IN m) { xt:add(l, xt:list(name, value)) } }; l } => (("?a" 9))
LET (((s p o g)) = xt:edges(:ann, :age, 39, :old)) { g = :old } => true
LET (SELECT a (COUNT(*) AS n) { ?x :age a ?x :child ?c } GROUP BY a ORDER BY a) { xt:list(a, n) } => (12 1)
TRY { us:raise(50) } CATCH (e) { xt:list(e) } => ("bottom")
TRY { error() } CATCH (e) { 1 } => error
TRY { COALESCE(THROW(1), 2) || true } CATCH (e) { e } => 1
TRY { TRY { THROW(1) } CATCH (e) { THROW(e + 1) } } CATCH (e) { e * 10 } => 20
TRY { TRY { RETURN (THROW(1)) } CATCH (e) { e }; 3 } CATCH (e) { 4 }; 5 => 5
FOR (i IN xt:iota(5)) { TRY { IF (i = 3) { RETURN (i) }; THROW(i) } CATCH (e) { e } } => 3
COALESCE(TRY { RETURN (error()) } CATCH (e) { 1 }, 2) => error
xt:list(TRY { us:ages() } CATCH (e) { e }, TRY { us:ages() } CATCH (e) { -e }) => (12 -12)
FOR (i IN xt:iota(30000)) { TRY { us:raise(40) } CATCH (e) { e } } => true
SET (g = 1); xt:list(LETDYN (g = 2) { SET (g = g * 5); us:readG() }, us:readG()) => (10 1)
SET (g = 1); TRY { LETDYN (g = 2) { THROW(g) } } CATCH (e) { xt:list(e, g) } => (2 1)
xt:unset(g); xt:list(LETDYN (SELECT (7 AS ?g) {}) { us:readG() }, BOUND(g)) => (7 false)
LET (g = 1) { STATIC (g = 2); xt:list(g, us:readG()) } => (1 2)
SET (g = :bob); xt:list(EXISTS { ?g :age 12 }, EXISTS { ?g :age 9 }, EXISTS { FILTER (?g = :bob) }) => (true false true)
xt:list(safe(error()), safe(us:id(false)), isWellFormed(us:id("x"^^xsd:integer)), isWellFormed(us:id("x"^^:t)), isWellFormed(us:id(:a))) => (false true false true true)
xt:list(xt:isFunction(us:id, 2), xt:isFunction(us:id, 3), xt:isFunction(us:three), xt:isFunction(:a)) => (true false true false)
FUNCALL(us:id(rq:funcall), rq:reduce, rq:plus, FUNCALL(us:id(rq:maplist), rq:abs, @(-1 -2))) => 3
xt:list(xt:removeindex(xt:iota(3), 1), xt:last(xt:iota(3)), dt:list(1), mapappend(xt:iota, @(1 2))) => ((1 3) 3 (1) (1 1 2))
xt:list(xt:div(us:id(-7), 2), xt:mod(us:id(-7), 2), MAPSELECT(xt:prime, xt:iota(12)), xt:compare("b", 1)) => (-4 1 (2 3 5 7 11) 1)
xt:list(xt:split(us:id("a, b,"), ", *"), xt:replace(us:id("{?a}.b"), "{?a}", "$1"), xt:strip(rdf:type)) => (("a" "b" "") "$1.b" "type")
xt:list(xt:exists(:ann, :age, 40), xt:exists(:ann, :age, 39), xt:exists(:cy, :child), xt:exists(:name)) => (true false false true)
LET (any = BNODE()) { xt:list(xt:size(xt:edges(:ann, any)), xt:exists(any, :child, any), xt:subjects(xt:_joker, :age, 9)) } => (4 false (<http://example.org/cy>))
MAPLIST(xt:object, xt:edges(:ann, :age, BNODE(), xt:list(:old, :none))) => (39)
xt:list(xt:focus(us:chain(), us:size()), us:size(), query(ASK { :a :next+ :c }, us:chain())) => (4 7 true)
LET (v = us:chain()) { xt:list(EXISTS { GRAPH ?v { ?x :next/:rank 1 } }, EXISTS { GRAPH ?v { ?x :age ?y } }) } => (true false)
xt:list(xt:focus(us:chain(), RETURN (xt:value(:a, :next) = :b))) => true
TRY { xt:focus(us:chain(), THROW(1)) } CATCH (e) { us:size() } => 7
xt:list(xt:size(xt:union(us:chain(), us:chain())), xt:value(us:chain(), :b, :next) = :c) => (4 true)
LET (v = us:chain()) { xt:focus(v, xt:list(us:size(), xt:insert(:c, :next, :d), us:size(), xt:delete(:c, :rank, 1.0), us:size())) } => (4 true 5 true 4)
LET (v = us:chain(), p = :next) { query(DELETE { ?s ?p ?o } INSERT { ?o :back [ :to ?s ] } WHERE { ?s ?p ?o }, v); xt:list(xt:size(v), query(ASK { :c :back/:to :b }, v)) } => (6 true)
LET (v = @()) { FOR (i IN xt:iota(3000)) { xt:insert(v, :a, :n, xt:div(i, 2)) }; xt:size(v) } => 1501
LET (j = xt:json('{"b": [1, true, null], "a": {"c": "x\\"y"}}')) { xt:list(xt:path(j, "/b/1"), xt:path(j, "a/c"), DATATYPE(j) = dt:json) } => (true ("x\"y") true)
LET (j = xt:json()) { xt:set(j, 1, xt:list(2.5, "a", :b)); xt:set(j, "n", xt:json("null")); xt:list(xt:has(j, "1"), j) } => (true {"1":[2.5,"a","http://example.org/b"],"n":null})
xt:json(us:id("{")) => error
us:down(900000) => 900000
us:downBy(50000) => 50000
us:sum(us:build(200000)) => 20000100000
LET (?kept = xt:list(), ?n = 0) { FOR (?i IN xt:iota(60000)) { LET (?s = CONCAT("n", STR(?i)), ?f = us:adder(us:fac(22))) { IF (?i <= 3) { xt:add(?kept, xt:list(?s, ?f)) } } }; MAPLIST(LAMBDA(?pair) { xt:list(xt:first(?pair), FUNCALL(xt:get(?pair, 1), 1)) }, xt:rest(?kept)) } => (("n2" 1124000727777607680001) ("n3" 1124000727777607680001))
`;

export const CASES = LINES.trim()
  .split('\n')
  .map((line) => line.split(' => '));

// A script that gives a row for each case: its number and its value.
export function scriptOf(cases) {
  const functions = cases.map(([body], i) => `FUNCTION us:case${i}() { ${body} }`);
  return `PREFIX : <http://example.org/>
SELECT ?i (COALESCE(xt:turtle(FUNCALL(IRI(CONCAT(STR(us:case), STR(?i))))), "error") AS ?value)
WHERE { BIND (unnest(xt:iota(0, ${cases.length - 1})) AS ?i) } ORDER BY ?i
${HELPERS}${functions.join('\n')}\n`;
}

// Random bodies, each with the value that an evaluation in JavaScript gives. A node is a pair: its
// text, and a function from the variables to a BigInt, which throws ERROR, an array to return, or
// { exception }.
const ERROR = Symbol('error');

function attempt(evaluate, scope) {
  try {
    return evaluate(scope);
  } catch (thrown) {
    if (thrown !== ERROR) throw thrown;
    return null;
  }
}

function called(evaluate, scope) {
  try {
    return evaluate(scope);
  } catch (thrown) {
    if (!Array.isArray(thrown)) throw thrown;
    return thrown[0];
  }
}

function caught(evaluate, scope, handle) {
  try {
    return evaluate(scope);
  } catch (thrown) {
    if (thrown.exception === undefined) throw thrown;
    return handle(thrown.exception);
  }
}

// The cell of the global variable ?g is the same in every scope.
function dynamically(value, evaluate, scope) {
  const former = scope.g.value;
  scope.g.value = value;
  try {
    return evaluate(scope);
  } finally {
    scope.g.value = former;
  }
}

const raise = (thrown) => {
  throw thrown;
};
const withVariable = (scope, name, value) => ({ ...scope, [name]: { value } });

// SPARQL's || if `decisive` is true, otherwise its &&.
const connect = (decisive, left, right) => (scope) => {
  const first = attempt(left, scope);
  if (first === decisive) return decisive;
  const second = attempt(right, scope);
  return second === decisive ? decisive : first === null || second === null ? raise(ERROR) : second;
};

function randomCondition(pick, depth) {
  const part = () => (depth > 0 && pick(2) ? randomCondition : randomComparison)(pick, depth - 1);
  const [[a, left], [b, right]] = [part(), part()];
  return [
    [a, left],
    [`!(${a})`, (scope) => !left(scope)],
    [`(${a} || ${b})`, connect(true, left, right)],
    [`(${a} && ${b})`, connect(false, left, right)],
  ][pick(4)];
}

function randomComparison(pick, depth) {
  const [[a, left], [b, right]] = [randomNumber(pick, depth), randomNumber(pick, depth)];
  return [
    [`${a} < ${b}`, (scope) => left(scope) < right(scope)],
    [`${a} >= ${b}`, (scope) => left(scope) >= right(scope)],
    [`${a} != ${b}`, (scope) => left(scope) !== right(scope)],
  ][pick(3)];
}

function randomLeaf(pick) {
  const [name, number] = ['abc'[pick(3)], [0n, 1n, 2n, 7n, 2n ** 62n][pick(5)]];
  if (!pick(25)) return ['us:id(error())', () => raise(ERROR)];
  if (!pick(8)) return [pick(2) ? 'g' : 'us:readG()', (scope) => scope.g.value];
  return pick(3) ? [`?${name}`, (scope) => scope[name].value] : [`${number}`, () => number];
}

// The forms that Corese adds to the paper's, around two random parts.
function randomCoreseForm(pick, name, [a, left], [b, right]) {
  const bound = (scope, value) => right(withVariable(scope, name, value));
  const both = (scope) => [left(scope), right(scope)];
  const graph = 'query(CONSTRUCT { :s :p 5 } {})';
  return [
    [`THROW(${a})`, (scope) => raise({ exception: left(scope) })],
    [
      `TRY { ${a} } CATCH (${name}) { ${b} }`,
      (scope) => caught(left, scope, (value) => bound(scope, value)),
    ],
    [
      `TRY { THROW(${a}) } CATCH (${name}) { ${b} }`,
      (scope) =>
        bound(
          scope,
          caught(left, scope, (value) => value),
        ),
    ],
    [`${pick(2) ? 'SET' : 'STATIC'} (g = ${a})`, (scope) => (scope.g.value = left(scope))],
    [`LETDYN (g = ${a}) { ${b} }`, (scope) => dynamically(left(scope), right, scope)],
    [
      `LET ((x | y . ${name}) = xt:list(0, 0, ${a})) { ${b} }`,
      (scope) => bound(scope, left(scope)),
    ],
    [
      `FUNCALL(rq:funcall, LAMBDA((x ${name})) { ${b} }, xt:list(0, ${a}))`,
      (scope) => called(right, withVariable(scope, name, left(scope))),
    ],
    [`FUNCALL(rq:reduce, rq:minus, xt:list(${a}, ${b}))`, (s) => both(s).reduce((x, y) => x - y)],
    [`IF (safe(${a}), ${b}, 9)`, (scope) => (attempt(left, scope) === null ? 9n : right(scope))],
    [`xt:focus(${graph}, ${a} + xt:value(:s, :p))`, (scope) => left(scope) + 5n],
    [
      `LET (v = @()) { xt:insert(v, :s, :p, ${a}); xt:value(v, :s, :p) + ${b} }`,
      (scope) => left(scope) + right(scope),
    ],
    [`LET (j = xt:json('{"k": [3]}')) { xt:add(xt:get(j, "k"), ${a}); xt:path(j, "/k/1") }`, left],
  ][pick(12)];
}

function randomNumber(pick, depth) {
  if (depth <= 0) return randomLeaf(pick);
  const [[a, left], [b, right]] = [0, 0].map(() => randomNumber(pick, depth - 1 - pick(2)));
  const name = 'abc'[pick(3)];
  const choice = pick(19);
  if (choice >= 13) return randomCoreseForm(pick, name, [a, left], [b, right]);
  if (choice >= 11) {
    const [text, holds] = randomCondition(pick, depth - 2);
    return [`IF (${text}, ${a}, ${b})`, (scope) => (holds(scope) ? left : right)(scope)];
  }
  const inner = (scope) => withVariable(scope, name, left(scope));
  const loop = (scope) => [1n, 2n].forEach((item) => left(withVariable(scope, name, item)));
  return [
    [`(${a} + ${b})`, (scope) => left(scope) + right(scope)],
    [`(${a} - ${b})`, (scope) => left(scope) - right(scope)],
    [`(${a} * 3)`, (scope) => left(scope) * 3n],
    [`SET (?${name} = ${a})`, (scope) => (scope[name].value = left(scope))],
    [`xt:get(us:id(${a}, ${b}), 0)`, (scope) => [left(scope), right(scope)][0]],
    [`COALESCE(${a}, ${b})`, (scope) => attempt(left, scope) ?? right(scope)],
    [`LET (?${name} = ${a}) { ${b} }`, (scope) => right(inner(scope))],
    [`LET ((?${name}) = xt:list(${a})) { ${b} }`, (scope) => right(inner(scope))],
    [`FUNCALL(LAMBDA(?${name}) { ${b} }, ${a})`, (scope) => called(right, inner(scope))],
    [
      `LET (?unread = 0) { FOR (?${name} IN xt:iota(2)) { ${a} }; ${b} }`,
      (scope) => loop(scope) ?? right(scope),
    ],
    [
      `IF (?${name} = 2, RETURN (${a}), ${b})`,
      (scope) => (scope[name].value === 2n ? raise([left(scope)]) : right(scope)),
    ],
  ][choice];
}

export function randomCases(seed, count) {
  const random = new Random(seed);
  const pick = (size) => random.below(size);
  return Array.from({ length: count }, () => {
    const [text, evaluate] = randomNumber(pick, 5);
    const scope = { a: { value: 1n }, b: { value: 2n }, c: { value: 3n }, g: { value: 4n } };
    const sum = (s) => evaluate(s) + s.a.value - s.b.value + s.g.value;
    const value = attempt(() => called((s) => caught(sum, s, (thrown) => -thrown), scope));
    const body = `TRY { ${text} + ?a - ?b + g } CATCH (e) { -e }`;
    return [`SET (g = 4); LET (?a = 1, ?b = 2, ?c = 3) { ${body} }`, `${value ?? 'error'}`];
  });
}

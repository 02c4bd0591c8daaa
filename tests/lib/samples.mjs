// A few programs of every language, by file name, for tests that do not judge their meaning.
export const SAMPLES = {
  'question.squall': 'Which café that know-s at most 2 person-s has the highest age?',
  'update.squall': 'Every person whose name contains "é" has no tag and has list [1, Ann].',
  'refused.squall': 'Wich person know-s Ann.\nBob has age 2010-13-01.',
  'query.rq': `PREFIX : <http://example.org/>
    SELECT ?s (COUNT(*) AS ?n) { ?s :p+/:q [ :r (1 2) ] FILTER NOT EXISTS { ?s a :c } } GROUP BY ?s`,
  'refused.rq': 'SELECT ?s { ?s ?p }',
  'folded.lds': `SELECT (:factorial(25) / 7 AS ?n) (:shout("abc") AS ?s) {}
    FUNCTION :factorial(?k) { IF(?k = 0, 1, ?k * :factorial(?k - 1)) }
    FUNCTION :shout(?text) { UCASE(REPLACE(?text, "b+", MD5(?text))) }`,
  'recursive.lds': `SELECT (:depth(?x) AS ?n) { ?x :size ?k }
    FUNCTION :depth(?k) { IF(?k < 1, 0, 1 + :depth(?k / 2)) }`,
  'links.ldql': 'SEED :a (FOLLOW (+, :know, _)* MATCH { ?s :name ?o })',
  'walk.crawl': 'from named :a do select $x where graph :a {:a :know $x} from named $x',
  'concepts.ldl': 'let twice = λ(x:⊤). x in query Person and know some Person',
};

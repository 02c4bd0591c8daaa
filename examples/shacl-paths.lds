# Rewrites the paths of SHACL shapes, which are trees of blank nodes, in SPARQL's syntax.
PREFIX sh: <http://www.w3.org/ns/shacl#>

SELECT ?shape (us:path(?path) AS ?sparql)
WHERE { ?shape sh:path ?path }
ORDER BY ?shape

FUNCTION us:path(?node) {
  LET (SELECT ?form ?inner { ?node ?form ?inner FILTER (isBlank(?node) && ?form != rdf:first) }) {
    IF (!BOUND(?form)) { CONCAT(":", STRAFTER(STR(?node), STR(:))) }
    ELSE IF (?form = rdf:rest) { us:join("/", ?node) }
    ELSE IF (?form = sh:alternativePath) { us:join("|", ?inner) }
    ELSE IF (?form = sh:inversePath) { CONCAT("(^", us:path(?inner), ")") }
    ELSE { CONCAT("(", us:path(?inner), us:suffix(?form), ")") }
  }
}

FUNCTION us:suffix(?form) {
  IF (?form = sh:zeroOrMorePath) { "*" }
  ELSE IF (?form = sh:oneOrMorePath) { "+" }
  ELSE IF (?form = sh:zeroOrOnePath) { "?" }
  ELSE { error() }
}

FUNCTION us:members(?list) {
  IF (?list = rdf:nil, @(), xt:cons(xt:value(?list, rdf:first), us:members(xt:value(?list, rdf:rest))))
}

FUNCTION us:join(?sign, ?list) {
  CONCAT("(", REDUCE(LAMBDA(?a, ?b) { CONCAT(?a, ?sign, ?b) }, MAPLIST(us:path, us:members(?list))), ")")
}

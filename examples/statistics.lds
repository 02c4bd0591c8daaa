# Aggregates that SPARQL lacks, as functions of the list that aggregate() gathers.
SELECT (aggregate(?metres) AS ?all) (us:median(?all) AS ?median) (us:variance(?all) AS ?variance)
WHERE { ?ship :metres ?metres }

FUNCTION us:mean(list) { REDUCE(rq:plus, list) / xt:size(list) }

# xt:sort works in place, so this sorts ?all too.
FUNCTION us:median(list) {
  LET (sorted = xt:sort(list), middle = (xt:size(list) - 1) / 2) {
    (xt:get(sorted, xsd:integer(FLOOR(middle))) + xt:get(sorted, xsd:integer(CEIL(middle)))) / 2
  }
}

FUNCTION us:variance(list) {
  LET (mean = us:mean(list)) { us:mean(MAPLIST(LAMBDA(x) { power(x - mean, 2) }, list)) }
}

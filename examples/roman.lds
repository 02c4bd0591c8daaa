# Each launch's year in Roman numerals, and back. The compiler reads the constant itself.
@import <numerals.lds>

SELECT ?ship ?roman (us:arabic(?roman) AS ?year)
WHERE {
  ?ship :launched ?date .
  FILTER (YEAR(?date) > us:arabic("MCM"))
  BIND (us:roman(YEAR(?date)) AS ?roman)
}
ORDER BY ?date

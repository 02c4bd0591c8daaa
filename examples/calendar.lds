# The weekday of each launch, and how many weeks of the calendar its month touches.
# This is plain SPARQL once compiled.
SELECT ?ship ?date (us:weekday(?date) AS ?weekday) (us:weeks(YEAR(?date), MONTH(?date)) AS ?weeks)
WHERE { ?ship :launched ?date }
ORDER BY ?date

FUNCTION us:div(a, b) { xsd:integer(FLOOR(a / b)) }
FUNCTION us:mod(a, b) { a - b * us:div(a, b) }

# Days since a Monday, in years that start in March, so that a leap day comes last.
FUNCTION us:days(year, month, day) {
  LET (y = IF (month < 3, year - 1, year), m = us:mod(month + 9, 12)) {
    y * 365 + us:div(y, 4) - us:div(y, 100) + us:div(y, 400) + us:div(153 * m + 2, 5) + day + 1
  }
}

FUNCTION us:weekday(date) {
  xt:get(@("Monday" "Tuesday" "Wednesday" "Thursday" "Friday" "Saturday" "Sunday"),
         us:mod(us:days(YEAR(date), MONTH(date), DAY(date)), 7))
}

FUNCTION us:weeks(year, month) {
  LET (first = us:days(year, month, 1), last = us:days(year, month + 1, 0)) {
    us:div(last, 7) - us:div(first, 7) + 1
  }
}

# Release 0.1 made script.c.txt and script.h.txt of this, with --emit c --name work.
SELECT (us:report(3) AS ?report) {}

FUNCTION us:report(n) {
  SET (pairs = MAPLIST(LAMBDA(i) { xt:list(i, i * n) }, xt:iota(n))) ;
  SET (sum = 0) ;
  FOR ((i, product) IN pairs) { SET (sum = sum + i + product) } ;
  LET (SELECT (COUNT(*) AS ?rows) { VALUES ?k { 1 2 } FILTER (?k < ?n) }) {
    xt:list(sum, rows, COALESCE(xt:method(us:area, us:square), "none"), xt:size(xt:list(dt:list)))
  }
}

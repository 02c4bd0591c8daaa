# A library: Roman numerals, both ways.
FUNCTION us:numerals() {
  @((1000 "M") (900 "CM") (500 "D") (400 "CD") (100 "C") (90 "XC") (50 "L") (40 "XL")
    (10 "X") (9 "IX") (5 "V") (4 "IV") (1 "I"))
}

FUNCTION xsd:string us:roman(xsd:integer n) {
  FOR ((value, letters) IN us:numerals()) {
    IF (n >= value) { RETURN (CONCAT(letters, us:roman(n - value))) }
  } ;
  ""
}

FUNCTION xsd:integer us:arabic(xsd:string text) {
  FOR ((value, letters) IN us:numerals()) {
    IF (STRSTARTS(text, letters)) { RETURN (value + us:arabic(STRAFTER(text, letters))) }
  } ;
  IF (text = "", 0, error())
}

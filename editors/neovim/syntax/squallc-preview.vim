" SPARQL as squallc prints it: only keywords and functions are in capitals.
syntax match Statement "\v<[A-Z][A-Z_0-9]+>"
syntax match Number "\v<\d+(\.\d+)?>"
syntax match Identifier "\v[?$]\k+"
syntax match Function "\v(\k|-)*:(\k|-)*|\<[^<> ]*\>"
syntax region String start=+"+ skip=+\\.+ end=+"+

# A program whose queries are written in SQUALL. It needs an installed squallc.
QUERIES = older.squall titled.squall
PARAMETERS = --param age:integer --param title:string

build/ask: ask.c build/queries.c build/queries.h
	$(CC) $(CFLAGS) -Ibuild -o $@ ask.c build/queries.c

build/queries.c build/queries.h &: $(QUERIES) Makefile
	@mkdir -p build
	squallc --emit c $(PARAMETERS) -MD -o build/queries.c $(QUERIES)

-include build/queries.d

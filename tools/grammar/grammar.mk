# Compiles SQUALL's grammar to tables. The tool is built for the machine that runs the build.

GRAMMAR_TOOL = $(wildcard tools/grammar/*.c) $(BUILD)/tools/grammar/lexer.c \
               support/arena.c support/text.c support/table.c

$(BUILD)/compile-grammar: $(GRAMMAR_TOOL) $(wildcard tools/grammar/*.h support/*.h) \
                          frontends/squall/syntax/layout.h
	$(CC_FOR_BUILD) $(LANGUAGE) $(WARNINGS) $(CFLAGS_FOR_BUILD) -o $@ $(filter %.c,$^) \
	    $$($(PKG_CONFIG_FOR_BUILD) --cflags --libs libutf8proc)

$(BUILD)/frontends/squall/symbols.h $(BUILD)/frontends/squall/tables.c &: \
		frontends/squall/grammar/squall.grammar $(wildcard frontends/squall/grammar/*) \
		$(BUILD)/compile-grammar
	@mkdir -p $(@D)
	$(BUILD)/compile-grammar $< $(@D)/symbols.h $(@D)/tables.c

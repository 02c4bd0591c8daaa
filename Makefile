# Builds squallc into build/. `make` installs nothing; `make demo` and `make test` install what
# they lack.

BUILD ?= build
CFLAGS ?= -O2 -g
WARNINGS = -Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wformat=2
PREPROCESS = -std=c11 -D_XOPEN_SOURCE=700 -I. -I$(BUILD) $(INCLUDES) $(CPPFLAGS)
COMPILE = $(CC) $(PREPROCESS) $(WARNINGS) -fPIC -fvisibility=hidden $(CFLAGS) -MMD -MP
SANITIZE = -O1 -g -fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer
INCLUDES := $(patsubst -I%,-isystem %,$(shell pkg-config --cflags serd-0 raptor2 libxml-2.0 2>/dev/null))
MAKEFLAGS += --no-builtin-rules --no-print-directory
JOBS := $(if $(filter -j%,$(MAKEFLAGS)),,-j$(shell nproc 2>/dev/null || echo 1))

objects = $(patsubst %,$(BUILD)/%.o,$(basename $(1)))

LEXERS = $(wildcard frontends/*/*.re)
GRAMMARS = $(wildcard frontends/*/*.y)
COMPILER = $(wildcard support/*.c ir/*.c ir/*/*.c frontends/*.c frontends/*/*.c backends/*.c \
                      backends/*/*.c driver/*.c)
COMPILER_OBJECTS = $(call objects,$(COMPILER) $(LEXERS) $(GRAMMARS)) \
                   $(BUILD)/frontends/squall/tables.o
COMPILER_LIBRARIES = -l:libutf8proc.a -l:libgmp.a -l:libpcre2-8.a -lnettle -lserd-0 -lm
RUNTIME_OBJECTS = $(call objects,$(wildcard runtime/*.c runtime/*/*.c driver/session/*.c))
RUNTIME_LIBRARIES = -lsqlite3 -lraptor2 -lxml2 -lcurl -ljansson -lz -pthread $(COMPILER_LIBRARIES)
CLI_OBJECTS = $(call objects,$(wildcard driver/cli/*.c) runtime/rdf/syntax.c)
RUN_OBJECTS = $(call objects,$(wildcard driver/run/*.c driver/lsp/*.c)) \
              $(filter-out %/squallc.o %/on_demand.o,$(CLI_OBJECTS))
GRAMMAR_OBJECTS = $(call objects,$(wildcard tools/grammar/*.c tools/grammar/*.re) \
                    support/arena.c support/text.c support/table.c)
GENERATED_HEADERS = $(BUILD)/frontends/squall/symbols.h $(patsubst %.y,$(BUILD)/%.h,$(GRAMMARS))
PROGRAMS = $(BUILD)/squallc $(BUILD)/squallc-run $(BUILD)/squall2sparql
TEST_PROGRAMS = $(patsubst %.c,$(BUILD)/%,$(wildcard tests/*.c))

.PHONY: all programs test-programs demo test test-threads bench sanitized lint format clean
.SECONDARY:
.DELETE_ON_ERROR:

all:
	@tools/packages check build
	@$(MAKE) $(JOBS) programs

programs: $(PROGRAMS)
test-programs: $(PROGRAMS) $(TEST_PROGRAMS)

# What one sentence needs is linked side by side, so that a start maps few pages.
SENTENCE_PARTS = driver/% support/% frontends/lexical.o frontends/squall/% ir/bind/% \
                 $(patsubst %,ir/%.o,algebra arrange datatype infer logic lower names normalise \
                     operators program prologue rdf reduce solver term tidy variables) \
                 backends/sparql.o backends/writer.o
SENTENCE_OBJECTS = $(filter $(addprefix $(BUILD)/,$(SENTENCE_PARTS)),$(COMPILER_OBJECTS))

$(BUILD)/squallc: $(CLI_OBJECTS) $(SENTENCE_OBJECTS) $(BUILD)/libsquall.a
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ -Wl,--as-needed $(COMPILER_LIBRARIES)

$(BUILD)/squall2sparql: | $(BUILD)/squallc
	ln -sf squallc $@

$(BUILD)/squallc-run: $(RUN_OBJECTS) $(BUILD)/libsquall-runtime.a $(BUILD)/libsquall.a
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(RUNTIME_LIBRARIES)

$(BUILD)/libsquall.a: $(COMPILER_OBJECTS)
$(BUILD)/libsquall-runtime.a: $(RUNTIME_OBJECTS)
$(BUILD)/libsquall.a $(BUILD)/libsquall-runtime.a:
	rm -f $@
	$(AR) rcs $@ $^

$(TEST_PROGRAMS): %: %.o $(BUILD)/libsquall-runtime.a $(BUILD)/libsquall.a
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(RUNTIME_LIBRARIES)

$(BUILD)/tests/allocations: private override LDFLAGS += \
	-Wl,--wrap=arena_allocate_afresh,--wrap=arena_grow,--wrap=malloc,--wrap=calloc,--wrap=realloc

$(filter $(BUILD)/frontends/% $(BUILD)/driver/%,$(COMPILER_OBJECTS) $(RUN_OBJECTS)): | $(GENERATED_HEADERS)

$(BUILD)/%.o: %.c
	@mkdir -p $(@D)
	$(COMPILE) -c -o $@ $<

$(BUILD)/%.o: $(BUILD)/%.c
	$(COMPILE) -c -o $@ $<

$(BUILD)/%.c: %.re frontends/lexical.re
	@mkdir -p $(@D)
	re2c -W -Wno-nondeterministic-tags -Werror --input-encoding utf8 --no-generation-date --case-ranges -I . -o $@ $<

# A file that generated code holds, as a C string for each line.
$(BUILD)/%.lines: %.inc
	@mkdir -p $(@D)
	sed 's/[\\"?]/\\&/g; s/.*/"&",/' $< >$@

$(BUILD)/backends/c_caller.o: $(BUILD)/backends/c_pieces.lines

# Lemon leaves a header alone when it has not changed, and fails on a conflict.
$(BUILD)/%.c $(BUILD)/%.h: %.y
	@mkdir -p $(@D)
	lemon -q -d$(@D) $<
	@touch $(BUILD)/$*.h

$(BUILD)/compile-grammar: $(GRAMMAR_OBJECTS)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ -l:libutf8proc.a

$(BUILD)/frontends/squall/symbols.h $(BUILD)/frontends/squall/tables.c &: \
		frontends/squall/squall.grammar $(BUILD)/compile-grammar
	@mkdir -p $(@D)
	$(BUILD)/compile-grammar $< $(@D)/symbols.h $(@D)/tables.c

demo:
	@tools/packages install build
	@$(MAKE) -s all
	@printf '\n$$ cat examples/every.squall\n'; cat examples/every.squall
	@printf '\n$$ $(BUILD)/squallc examples/every.squall\n'
	@$(BUILD)/squallc examples/every.squall

test:
	@tools/packages install build test editors
	@$(MAKE) $(JOBS) test-programs sanitized
	SQUALL_BUILD=$(BUILD) node --test tests/*.test.mjs
	SQUALL_BUILD=$(BUILD)/sanitized node --test tests/*.test.mjs

bench:
	@tools/packages install build test bench
	@$(MAKE) $(JOBS) test-programs
	@status=0; for benchmark in $(or $(ONLY:%=tests/bench/%.bench.mjs),tests/bench/*.bench.mjs); do \
	    SQUALL_BUILD=$(BUILD) node $$benchmark || status=1; done; exit $$status

# Older TSan needs an address space that is not randomised.
test-threads:
	@$(MAKE) $(JOBS) BUILD=$(BUILD)/threads CFLAGS='-O1 -g -fsanitize=thread' $(BUILD)/threads/tests/threads
	SQUALL_BUILD=$(BUILD)/threads setarch -R node --test tests/threads.test.mjs

sanitized:
	@$(MAKE) BUILD=$(BUILD)/sanitized CFLAGS='$(SANITIZE)' test-programs

C_FILES = $(shell git ls-files --cached --others --exclude-standard '*.c' '*.h')

lint:
	@tools/packages install build test fuzz lint
	@$(MAKE) $(JOBS) BUILD=$(BUILD)/gcc CC=gcc CFLAGS='-O2 -Werror' test-programs
	@$(MAKE) $(JOBS) BUILD=$(BUILD)/clang CC=clang CFLAGS='-O0 -Werror' test-programs fuzzers
	clang-format --dry-run --Werror $(C_FILES)
	printf '%s\n' $(filter-out examples/%,$(filter %.c,$(C_FILES))) | \
	    xargs -I {} -P "$$(nproc)" clang-tidy --quiet {} -- -I$(BUILD)/clang $(PREPROCESS)
	tools/layers
	shellcheck .ci/run tools/layers tools/packages $(wildcard packaging/make-deb packaging/*.bash)
	mandoc -T lint -W warning man/*
	cd tests && npx eslint . && npx prettier --check . ../editors/vscode/src

format:
	clang-format -i $(C_FILES)
	cd tests && npx prettier --log-level warn --write .

-include packaging/packaging.mk editors/editors.mk tests/fuzz/fuzz.mk

clean:
	rm -rf $(BUILD)

-include $(wildcard $(patsubst %.o,%.d,$(COMPILER_OBJECTS) $(RUNTIME_OBJECTS) $(CLI_OBJECTS) \
                                       $(RUN_OBJECTS) $(GRAMMAR_OBJECTS)) $(TEST_PROGRAMS:=.d))

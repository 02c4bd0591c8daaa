# Builds squallc into build/. `make` installs nothing; `make demo` and `make test` install what
# they lack. CONTRIBUTING.md describes the targets.

BUILD ?= build
CFLAGS ?= -O2 -g
PKG_CONFIG ?= pkg-config
# These build the grammar compiler, which runs during the build. Set them for a cross build.
CC_FOR_BUILD ?= cc
CFLAGS_FOR_BUILD ?= -O1
PKG_CONFIG_FOR_BUILD ?= pkg-config

COMPILER_PACKAGES = libutf8proc gmp libpcre2-8 nettle serd-0
RUNTIME_PACKAGES = sqlite3 gumbo libarchive libxml-2.0 libcurl jansson zlib
COMPILER_LIBRARIES := $(shell $(PKG_CONFIG) --libs $(COMPILER_PACKAGES) 2>/dev/null) -lm
RUNTIME_LIBRARIES := $(shell $(PKG_CONFIG) --libs $(RUNTIME_PACKAGES) 2>/dev/null) -pthread \
                     $(COMPILER_LIBRARIES)
INCLUDES := $(patsubst -I%,-isystem %, \
                $(shell $(PKG_CONFIG) --cflags $(COMPILER_PACKAGES) $(RUNTIME_PACKAGES) 2>/dev/null))

WARNINGS = -Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wformat=2
LANGUAGE = -std=c11 -D_XOPEN_SOURCE=700 -I.
PREPROCESS = $(LANGUAGE) -I$(BUILD) $(INCLUDES) $(CPPFLAGS)
COMPILE = $(CC) $(PREPROCESS) $(WARNINGS) -fPIC -fvisibility=hidden $(CFLAGS) -MMD -MP
LINK = $(CC) $(CFLAGS) $(LDFLAGS) -o $@
SANITIZE = -O1 -g -fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer
MAKEFLAGS += --no-builtin-rules --no-print-directory
JOBS := $(if $(filter -j%,$(MAKEFLAGS)),,-j$(shell getconf _NPROCESSORS_ONLN 2>/dev/null || echo 1))

# $(call under,FOLDERS,PATTERN): the files in those folders and up to two levels below.
under = $(wildcard $(foreach folder,$(1),$(folder)/$(2) $(folder)/*/$(2) $(folder)/*/*/$(2)))
objects = $(patsubst %,$(BUILD)/%.o,$(basename $(1)))

LEXERS = $(call under,frontends,*.re)
GRAMMARS = $(wildcard frontends/*/*.y)
COMPILER_OBJECTS = $(call objects,$(call under,support ir frontends backends driver/compiler,*.c) \
                                  $(LEXERS) $(GRAMMARS) frontends/squall/tables.c)
RUNTIME_OBJECTS = $(call objects,$(call under,runtime driver/session,*.c))
CLI_OBJECTS = $(call objects,$(wildcard driver/cli/*.c))
RUN_OBJECTS = $(call objects,$(wildcard driver/run/*.c driver/lsp/*.c)) \
              $(filter-out %/squallc.o,$(CLI_OBJECTS))
GENERATED_HEADERS = $(BUILD)/ir/vocabulary/irregular_forms.inc \
                    $(BUILD)/frontends/squall/symbols.h $(patsubst %.y,$(BUILD)/%.h,$(GRAMMARS))
PROGRAMS = $(BUILD)/squallc $(BUILD)/squallc-run $(BUILD)/squall2sparql

.PHONY: all programs demo clean
.SECONDARY:
.DELETE_ON_ERROR:

all:
	@tools/packages check build
	@$(MAKE) $(JOBS) programs

programs: $(PROGRAMS)

$(BUILD)/squallc: $(CLI_OBJECTS) $(BUILD)/libsquall.a
	$(LINK) $^ $(COMPILER_LIBRARIES)

$(BUILD)/squall2sparql: | $(BUILD)/squallc
	ln -sf squallc $@

$(BUILD)/squallc-run: $(RUN_OBJECTS) $(BUILD)/libsquall-runtime.a $(BUILD)/libsquall.a
	$(LINK) $^ $(RUNTIME_LIBRARIES)

$(BUILD)/libsquall.a: $(COMPILER_OBJECTS)
$(BUILD)/libsquall-runtime.a: $(RUNTIME_OBJECTS)
$(BUILD)/libsquall.a $(BUILD)/libsquall-runtime.a:
	rm -f $@
	$(AR) rcs $@ $^

$(filter $(BUILD)/frontends/% $(BUILD)/driver/%,$(COMPILER_OBJECTS) $(RUN_OBJECTS)): | $(GENERATED_HEADERS)

$(BUILD)/%.o: %.c
	@mkdir -p $(@D)
	$(COMPILE) -c -o $@ $<

$(BUILD)/%.o: $(BUILD)/%.c
	$(COMPILE) -c -o $@ $<

$(BUILD)/%.c: %.re frontends/lexical.re
	@mkdir -p $(@D)
	re2c -W -Wno-nondeterministic-tags -Werror --input-encoding utf8 --no-generation-date --case-ranges -I . -o $@ $<

# A file that a program holds, as a C string for each line.
quote_lines = mkdir -p $(@D) && sed 's/[\\"?]/\\&/g; s/.*/"&",/' $< >$@

$(BUILD)/%.lines: %.inc
	$(quote_lines)

$(BUILD)/%.words.lines: %.words
	$(quote_lines)

$(BUILD)/backends/c/caller.o: $(BUILD)/backends/c/pieces.lines
$(BUILD)/frontends/squall/dictionary/glossary.o: $(BUILD)/frontends/squall/dictionary/built_in.words.lines

# Lemon leaves a header alone when it has not changed, and fails on a conflict.
$(BUILD)/%.c $(BUILD)/%.h: %.y
	@mkdir -p $(@D)
	lemon -q -d$(@D) $<
	@touch $(BUILD)/$*.h

demo:
	@tools/packages install build
	@$(MAKE) -s all
	@question='Which painters live in Eastport?'; \
	for command in '--vocabulary' 'run --format table --data'; do \
	    printf "\n$$ $(BUILD)/squallc %s examples/gallery.ttl -e '%s'\n" "$$command" "$$question"; \
	    $(BUILD)/squallc $$command examples/gallery.ttl -e "$$question" || exit; \
	done

clean:
	rm -rf $(BUILD) compile_commands.json

include tools/grammar/grammar.mk ir/vocabulary/vocabulary.mk tests/tests.mk tests/fuzz/fuzz.mk tools/lint.mk \
        packaging/packaging.mk editors/editors.mk

-include $(wildcard $(patsubst %.o,%.d,$(COMPILER_OBJECTS) $(RUNTIME_OBJECTS) $(CLI_OBJECTS) $(RUN_OBJECTS)))

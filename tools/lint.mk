# The linters, the formatters, and the compilation database for editors. The Makefile includes this.

C_FILES = $(shell git ls-files --cached --others --exclude-standard '*.c' '*.h')

.PHONY: lint format compile_commands.json

lint:
	@tools/packages install build test fuzz lint
	@$(MAKE) -s $(JOBS) BUILD=$(BUILD)/gcc CC=gcc CFLAGS='-O2 -Werror' CFLAGS_FOR_BUILD=-Werror \
	    test-programs
	@$(MAKE) -s $(JOBS) BUILD=$(BUILD)/clang CC=clang CFLAGS='-O0 -Werror' LDFLAGS=-fuse-ld=lld \
	    CC_FOR_BUILD=clang CFLAGS_FOR_BUILD=-Werror installable test-programs fuzzers
	@clang-format --dry-run --Werror $(C_FILES)
	@printf '%s\n' $(filter-out examples/%,$(filter %.c,$(C_FILES))) | \
	    xargs -I {} -P "$$(getconf _NPROCESSORS_ONLN)" clang-tidy --quiet {} -- \
	    -I$(BUILD)/clang $(PREPROCESS) -fno-caret-diagnostics
	tools/layers
	shellcheck .ci/run tools/irregular-forms tools/layers tools/packages packaging/make-deb packaging/*.bash
	mandoc -T lint -W warning man/*
	cd tests && npx eslint . && npx prettier --log-level warn --check . ../editors/vscode/src

format:
	clang-format -i $(C_FILES)
	cd tests && npx prettier --log-level warn --write .

# For clangd and other editors' tools. It depends on which files exist, so it is always rewritten.
compile_commands.json: $(GENERATED_HEADERS) \
                       $(BUILD)/backends/c/pieces.lines \
                       $(BUILD)/frontends/squall/dictionary/built_in.words.lines \
                       $(BUILD)/ir/vocabulary/irregular_forms.inc
	@separator='['; for file in $(call under,support ir frontends backends runtime driver tools,*.c) \
	                            $(wildcard tests/programs/*.c tests/fuzz/*.c); do \
	    printf '%s\n{"directory": "%s", "file": "%s", "command": "%s -c %s"}' "$$separator" \
	        '$(CURDIR)' $$file '$(CC) $(PREPROCESS) $(WARNINGS)' $$file; separator=,; \
	done >$@; printf '\n]\n' >>$@

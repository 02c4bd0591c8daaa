# The tests and benchmarks. The Makefile includes this.

TEST_PROGRAMS = $(patsubst %.c,$(BUILD)/%,$(wildcard tests/programs/*.c))
SUITES = tests/*/*.test.mjs
NODE_TEST = node --test --test-concurrency=$$(getconf _NPROCESSORS_ONLN) \
            --test-reporter=./tests/lib/reporter.mjs

.PHONY: test-programs sanitized check test test-threads bench

test-programs: $(PROGRAMS) $(TEST_PROGRAMS)

$(TEST_PROGRAMS): %: %.o $(BUILD)/libsquall-runtime.a $(BUILD)/libsquall.a
	$(LINK) $^ $(RUNTIME_LIBRARIES)

$(BUILD)/tests/programs/allocations: private override LDFLAGS += \
	-Wl,--wrap=arena_allocate_afresh,--wrap=arena_grow,--wrap=malloc,--wrap=calloc,--wrap=realloc

sanitized:
	@$(MAKE) BUILD=$(BUILD)/sanitized CFLAGS='$(SANITIZE)' test-programs

# The quick suites, which need neither Java nor a database server. ONLY=FILE picks another.
QUICK_SUITES = $(addprefix tests/,$(addsuffix .test.mjs,squall/advice squall/arrange squall/turtle \
    squall/vocabulary sparql/sparql sparql/functions ldscript/ldscript ldql/ldql crawl/crawl-types \
    driver/command driver/docs runtime/running editors/lsp))

check:
	@tools/packages install build check
	@$(MAKE) -s $(JOBS) test-programs
	@SQUALL_BUILD=$(BUILD) $(NODE_TEST) $(or $(ONLY),$(QUICK_SUITES))

test:
	@tools/packages install build test editors
	@$(MAKE) -s $(JOBS) test-programs sanitized
	@SQUALL_BUILD=$(BUILD) $(NODE_TEST) $(SUITES)
	@SQUALL_BUILD=$(BUILD)/sanitized $(NODE_TEST) $(SUITES)

# Older TSan needs an address space that is not randomised.
test-threads:
	@$(MAKE) -s $(JOBS) BUILD=$(BUILD)/threads CFLAGS='-O1 -g -fsanitize=thread' \
	    $(BUILD)/threads/tests/programs/threads
	@SQUALL_BUILD=$(BUILD)/threads setarch -R $(NODE_TEST) tests/limits/threads.test.mjs

bench:
	@tools/packages install build test bench
	@$(MAKE) -s $(JOBS) test-programs
	@status=0; for benchmark in $(or $(ONLY:%=tests/bench/%.bench.mjs),tests/bench/*.bench.mjs); do \
	    SQUALL_BUILD=$(BUILD) node $$benchmark || status=1; done; exit $$status

-include $(wildcard $(TEST_PROGRAMS:=.d))

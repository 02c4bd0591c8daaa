# make fuzz [ONLY=name] [TIME=seconds]: runs each libFuzzer target, under ASan and UBSan.

FUZZERS = $(addprefix $(BUILD)/tests/fuzz/,source documents knowledge ontologies messages index words)
FUZZ_OBJECTS = $(call objects,$(wildcard tests/fuzz/*.c))

.PHONY: fuzz fuzzers

fuzz:
	@tools/packages install build fuzz
	@$(MAKE) $(JOBS) BUILD=$(BUILD)/fuzz CC=clang CFLAGS='$(SANITIZE) -fsanitize=fuzzer-no-link' fuzzers
	node tests/fuzz/run.mjs $(BUILD)/fuzz $(or $(TIME),600) $(ONLY)

fuzzers: $(FUZZERS)

$(FUZZ_OBJECTS): | $(GENERATED_HEADERS)

$(BUILD)/tests/fuzz/messages: $(filter-out $(BUILD)/driver/run/%,$(RUN_OBJECTS)) \
                              $(BUILD)/runtime/http/url.o

$(BUILD)/tests/fuzz/documents $(BUILD)/tests/fuzz/ontologies: $(BUILD)/libsquall-runtime.a

$(FUZZERS): %: %.o $(call objects,tests/fuzz/fuzz.c tests/fuzz/arena.c) $(BUILD)/libsquall.a
	$(CC) $(CFLAGS) -fsanitize=fuzzer $(LDFLAGS) -o $@ $(filter %.o %-runtime.a,$^) $(BUILD)/libsquall.a \
	    -Wl,--wrap=arena_allocate_afresh,--wrap=arena_grow,--wrap=arena_reset,--wrap=arena_free \
	    $(RUNTIME_LIBRARIES)

-include $(wildcard $(FUZZ_OBJECTS:.o=.d))

# Installing and packaging. The Makefile includes this.

PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
MAINTAINER ?= squallc maintainers <root@localhost>
VERSION := $(shell sed -n 's/^.define SQUALL_VERSION "\(.*\)"/\1/p' driver/squall.h)
SOVERSION = 0

LIBRARIES = squall squall-runtime
SHARED = $(LIBRARIES:%=$(BUILD)/lib%.so.$(VERSION))
LINK_SHARED = $(CC) $(CFLAGS) $(LDFLAGS) -shared -o $@ -Wl,-soname,$(@F:.$(VERSION)=.$(SOVERSION))

.PHONY: installable install uninstall dist deb

$(BUILD)/libsquall.so.$(VERSION): $(COMPILER_OBJECTS)
	$(LINK_SHARED) $^ $(COMPILER_LIBRARIES)

# The runtime calls functions that libsquall does not export, so it holds its own copy of the
# compiler. The files that define libsquall's API are compiled again, to hide that API in the copy.
API_OBJECTS = $(filter $(BUILD)/driver/%,$(COMPILER_OBJECTS))

$(BUILD)/%.hidden.o: %.c $(BUILD)/%.o
	$(COMPILE) -DSQUALL_API= -c -o $@ $<

$(BUILD)/libsquall-runtime.so.$(VERSION): $(RUNTIME_OBJECTS) $(API_OBJECTS:.o=.hidden.o) $(BUILD)/libsquall.a
	$(LINK_SHARED) $^ $(RUNTIME_LIBRARIES)

installable: $(PROGRAMS) $(SHARED)

# The program finds libexec from its own place, so these two keep their distance.
bin = $(DESTDIR)$(PREFIX)/bin
libexec = $(DESTDIR)$(PREFIX)/libexec/squallc
lib = $(DESTDIR)$(LIBDIR)
include = $(DESTDIR)$(PREFIX)/include
share = $(DESTDIR)$(PREFIX)/share

MANUALS = $(notdir $(wildcard man/*))
EXAMPLES = $(shell find examples -type f ! -path '*/build/*')
# What the C of LDScript's functions includes.
NATIVE_HEADERS = $(filter %.h %.def,$(shell $(CC) -MM -I. runtime/machine/native.h))
section = man$(subst .,,$(suffix $(1)))

define newline


endef
# One line of a recipe for each word: $(call each,WORDS,COMMAND), where % is the word.
each = $(foreach word,$(1),$(subst %,$(word),$(2))$(newline))

install:
	@tools/packages check build
	@$(MAKE) $(JOBS) installable
	install -D $(BUILD)/squallc '$(bin)/squallc'
	ln -sf squallc '$(bin)/squall2sparql'
	install -D $(BUILD)/squallc-run '$(libexec)/squallc-run'
	install -D -m 644 -t '$(lib)' $(SHARED)
	$(call each,$(LIBRARIES),ln -sf lib%.so.$(VERSION) '$(lib)/lib%.so.$(SOVERSION)')
	$(call each,$(LIBRARIES),ln -sf lib%.so.$(SOVERSION) '$(lib)/lib%.so')
	install -D -m 644 -t '$(include)' $(LIBRARIES:%=driver/%.h)
	$(call each,$(NATIVE_HEADERS),@install -D -m 644 % '$(include)/squall/%')
	$(call each,$(LIBRARIES),{ echo 'prefix=$(PREFIX)'; echo 'libdir=$(LIBDIR)'; \
	    sed 's/@VERSION@/$(VERSION)/' packaging/%.pc; } | install -D -m 644 /dev/stdin '$(lib)/pkgconfig/%.pc')
	$(foreach page,$(MANUALS),install -D -m 644 man/$(page) '$(share)/man/$(call section,$(page))/$(page)'$(newline))
	ln -sf squallc.1 '$(share)/man/man1/squall2sparql.1'
	$(call each,$(wildcard README.md CONTRIBUTING.md LICENSE NOTICE docs/*.*) $(EXAMPLES),@install -D -m 644 % '$(share)/doc/squallc/%')
	install -D -m 644 packaging/squallc.bash '$(share)/bash-completion/completions/squallc'
	install -D -m 644 packaging/squallc.zsh '$(share)/zsh/site-functions/_squallc'
	$(REFRESH_LIBRARIES)

uninstall:
	rm -f '$(bin)/squallc' '$(bin)/squall2sparql' '$(share)/man/man1/squall2sparql.1'
	$(call each,$(LIBRARIES),rm -f '$(lib)'/lib%.so '$(lib)'/lib%.so.* '$(lib)/pkgconfig/%.pc' '$(include)/%.h')
	rm -f $(foreach page,$(MANUALS),'$(share)/man/$(call section,$(page))/$(page)')
	rm -f '$(share)/bash-completion/completions/squallc' '$(share)/zsh/site-functions/_squallc'
	rm -rf '$(libexec)' '$(include)/squall' '$(share)/doc/squallc'
	$(REFRESH_LIBRARIES)

REFRESH_LIBRARIES = $(if $(DESTDIR),,$(if $(filter /usr%,$(LIBDIR)),-ldconfig))

DISTRIBUTED = $(filter-out build $(BUILD),$(wildcard * .ci .clang-* .gitignore))

dist:
	@mkdir -p $(BUILD)
	tar -czf $(BUILD)/squallc-$(VERSION).tar.gz --sort=name --owner=0 --group=0 --numeric-owner \
	    --exclude=node_modules --exclude='*/build' --transform 's,^,squallc-$(VERSION)/,S' $(DISTRIBUTED)

deb:
	rm -rf $(BUILD)/deb
	@$(MAKE) install DESTDIR=$(abspath $(BUILD))/deb/debian/squallc PREFIX=/usr \
	    LIBDIR=/usr/lib/$$(dpkg-architecture -qDEB_HOST_MULTIARCH)
	packaging/make-deb $(BUILD)/deb $(VERSION) '$(MAINTAINER)'

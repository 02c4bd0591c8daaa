# Makes the table of irregular English forms from WordNet's exception lists.

WORDNET ?= /usr/share/wordnet

$(BUILD)/ir/vocabulary/irregular_forms.inc: tools/irregular-forms
	@mkdir -p $(@D)
	tools/irregular-forms $(WORDNET) >$@

$(BUILD)/ir/vocabulary/english.o: $(BUILD)/ir/vocabulary/irregular_forms.inc

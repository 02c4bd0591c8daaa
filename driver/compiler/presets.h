// The prefixes of --wikidata and --dbpedia.
#ifndef DRIVER_COMPILER_PRESETS_H
#define DRIVER_COMPILER_PRESETS_H

#include "ir/core/prologue.h"

// Neither replaces a prefix that is already declared.
void preset_wikidata(Arena *arena, Prologue *prologue);
void preset_dbpedia(Arena *arena, Prologue *prologue);

#endif

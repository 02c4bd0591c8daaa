// Telling a source's language from its text, for one that was given without the right -x.
#ifndef DRIVER_COMPILER_RECOGNISE_H
#define DRIVER_COMPILER_RECOGNISE_H

#include "driver/compiler/languages.h"

// NULL unless the text is plainly in one language.
const Language *language_evident_in(const Source *source);
// If the source is plainly in another language than the one that refused it, adds a hint that names
// -x to the first error.
void advise_on_language(Context *context, const Source *source, const Language *tried);

#endif

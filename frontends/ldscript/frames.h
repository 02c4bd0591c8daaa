// What a variable's name means at a place in an LDScript program (rules 1 to 7 of the paper).
#ifndef FRONTENDS_LDSCRIPT_FRAMES_H
#define FRONTENDS_LDSCRIPT_FRAMES_H

#include "frontends/binders.h"
#include "ir/core/variable_sets.h"
#include "ir/core/variables.h"

// From a variable to the positions of the patterns that bind it, for the first `count` of a list.
typedef struct {
    Table positions;
    size_t count;
} PatternIndex;

// The patterns whose variables an expression of a query can read.
typedef struct Visible {
    Terms patterns;
    const struct Visible *more;
    PatternIndex *index; // of a list that starts with those patterns
} Visible;

static inline Visible visible_new(Context *context, Terms patterns, const Visible *more) {
    return (Visible){patterns, more, NEW(&context->arena, PatternIndex)};
}

// The first `count` patterns of `whole`, and then `more`.
static inline Visible visible_part(Visible whole, size_t count, const Visible *more) {
    return (Visible){{whole.patterns.items, count, 0}, more, whole.index};
}

typedef enum {
    FRAME_MAIN,     // the program's query, which keeps the parser's variables
    FRAME_QUERY,    // a query or an EXISTS within a function or a site
    FRAME_SITE,     // LDScript within an expression of a query, which becomes a closed lambda
    FRAME_FUNCTION, // a definition
} FrameKind;

typedef struct Frame {
    FrameKind kind;
    struct Frame *outer;
    const Visible *visible; // of a site
    Binders locals;         // a dynamic variable is there as its name, a string
    Table others;           // from any other name to its variable
    size_t lambdas;         // how many enclose the place
    // The other variables. A site takes them as parameters, with these arguments. A query is given
    // them by the frame around it. A function starts with them unbound.
    Terms taken, arguments;
} Frame;

// A new variable for a binder, in scope until the caller pops it off `locals`.
Term *frame_bind(Context *context, Frame *frame, const Term *written);
// NULL unless a binder of the frame has that name.
Term *frame_local(const Frame *frame, const Term *written);
// The variable that an occurrence stands for.
Term *frame_find(Context *context, Frame *frame, Term *written);
// Makes an expression of a site's query a parameter of the site.
Term *frame_take(Context *context, Frame *site, Term *argument);
// Whether an expression of a query can read a variable of that name.
bool frame_sees(Context *context, Frame *frame, const Visible *visible, Term *written);

static inline Text name_of(const Term *occurrence) {
    return written_name(occurrence->variable);
}

#endif

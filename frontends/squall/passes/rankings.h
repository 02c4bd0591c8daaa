// What each superlative ranks.
#ifndef FRONTENDS_SQUALL_PASSES_RANKINGS_H
#define FRONTENDS_SQUALL_PASSES_RANKINGS_H

#include "ir/core/term.h"

// Replaces `rank` and `referent` by `ranked`. Every variable must be bound already.
Term *resolve_rankings(Context *context, Term *term);
#endif

// Looks names up through the frames around a place.
#include "frontends/ldscript/frames.h"

#include "ir/core/algebra.h"

Term *frame_bind(Context *context, Frame *frame, const Term *written) {
    Term *fresh = variable_like(context, written);
    binders_push(context, &frame->locals, name_of(written), fresh);
    return fresh;
}

static Term *remember(Context *context, Frame *frame, const Term *written, Term *variable) {
    table_set(&context->arena, &frame->others, name_of(written), variable);
    return variable;
}

Term *frame_local(const Frame *frame, const Term *written) {
    Term *binder = binders_find(&frame->locals, name_of(written));
    return binder && is_variable(binder) ? binder : NULL;
}

Term *frame_take(Context *context, Frame *site, Term *argument) {
    Term *parameter = is_variable(argument) ? variable_like(context, argument)
                                            : term_new_variable(context, argument->span);
    terms_add(context, &site->taken, parameter);
    terms_add(context, &site->arguments, argument);
    return parameter;
}

static void extend_index(Context *context, PatternIndex *index, Terms patterns) {
    for (; index->count < patterns.count; index->count++) {
        Terms variables = variables_in_scope(context, patterns.items[index->count]);
        FOR_TERMS (variable, variables)
            positions_add(context, &index->positions, variable, index->count);
    }
}

static bool is_visible(Context *context, const Visible *visible, const Term *written) {
    for (; visible; visible = visible->more) {
        extend_index(context, visible->index, visible->patterns);
        Positions positions = positions_of(&visible->index->positions, written);
        if (positions.count && positions.items[0] < visible->patterns.count)
            return true;
    }
    return false;
}

// Whether a query within the frame takes that variable from it, and does not have its own.
static bool lends(Context *context, Frame *frame, Term *written) {
    if (frame_local(frame, written))
        return true;
    if (frame->kind == FRAME_SITE)
        return frame_sees(context, frame->outer, frame->visible, written);
    const Term *other = table_get(&frame->others, name_of(written));
    return other && other->flags & FLAG_DECLARATION;
}

bool frame_sees(Context *context, Frame *frame, const Visible *visible, Term *written) {
    return is_visible(context, visible, written) ||
           (frame->kind == FRAME_QUERY && lends(context, frame->outer, written));
}

static Term *introduce(Context *context, Frame *frame, Term *written) {
    if (frame->kind == FRAME_SITE)
        return frame_take(context, frame, frame_find(context, frame->outer, written));
    if (frame->kind == FRAME_QUERY && !lends(context, frame->outer, written))
        return variable_like(context, written);
    Term *variable = frame->kind == FRAME_QUERY ? frame_find(context, frame->outer, written)
                                                : variable_like(context, written);
    terms_add(context, &frame->taken, variable);
    return variable;
}

Term *frame_find(Context *context, Frame *frame, Term *written) {
    if (frame->kind == FRAME_MAIN)
        return written;
    Term *found = frame_local(frame, written);
    if (!found)
        found = table_get(&frame->others, name_of(written));
    if (!found)
        found = remember(context, frame, written, introduce(context, frame, written));
    return term_variable(context, found->variable, written->span);
}

// One table serves all scopes, with a record of what to put back.
#include "frontends/binders.h"

void binders_push(Context *context, Binders *binders, Text name, Term *variable) {
    PUSH(&context->arena, binders->hidden, ((TableEntry){name, binders_find(binders, name)}));
    table_set(&context->arena, &binders->by_name, name, variable);
}

void binders_pop_to(Context *context, Binders *binders, size_t depth) {
    while (binders->hidden.count > depth) {
        TableEntry entry = binders->hidden.items[--binders->hidden.count];
        table_set(&context->arena, &binders->by_name, entry.key, entry.value);
    }
}

// Wraps lemon's tables as an Automaton. A grammar with `%name x_` includes this in its %code, after
// `#define LEMON(name) x_##name`, and so defines `x_automaton`.
#ifndef FRONTENDS_SYNTAX_AUTOMATON_H
#define FRONTENDS_SYNTAX_AUTOMATON_H

static void *automaton_start(Arena *arena, void *parser) {
    yyParser *engine = NEW(arena, yyParser);
    LEMON(Init)(engine, parser);
    return engine;
}

// Runs the reductions that the token would cause, on states alone.
static bool automaton_accepts(const void *engine, int kind) {
    if (kind >= YYNTOKEN)
        return false;
    const yyStackEntry *top = ((const yyParser *)engine)->yytos;
    YYACTIONTYPE pushed[YYNSTATE];
    int count = 0;
    YYACTIONTYPE action = yy_find_shift_action(kind, top->stateno);
    while (action >= YY_MIN_REDUCE) {
        int rule = action - YY_MIN_REDUCE;
        count += yyRuleInfoNRhs[rule];
        if (count < 0) {
            top += count;
            count = 0;
        }
        YYACTIONTYPE state = count ? pushed[count - 1] : top->stateno;
        pushed[count++] = action = yy_find_reduce_action(state, yyRuleInfoLhs[rule]);
        action = yy_find_shift_action(kind, action);
    }
    return action != YY_ERROR_ACTION;
}

static size_t automaton_depth(const void *engine) {
    const yyParser *parser = engine;
    return (size_t)(parser->yytos - parser->yystack);
}

static void automaton_feed(void *engine, LexToken token) {
    LEMON()(engine, token.kind, token);
}

const Automaton LEMON(automaton) = {automaton_start, automaton_accepts, automaton_depth,
                                    automaton_feed, LEMON(Finalize)};

#endif

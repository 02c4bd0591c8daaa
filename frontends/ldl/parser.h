// What λDL's lexer and the actions of its grammar share.
#ifndef FRONTENDS_LDL_PARSER_H
#define FRONTENDS_LDL_PARSER_H

#include "frontends/binders.h"
#include "frontends/ldl/ldl.h"
#include "frontends/sparql/parser.h"

typedef struct {
    SparqlParser sparql; // for the prologue, IRIs and strings
    Context *context;
    bool reads_axioms;
    Binders scope;
    Term *result;
    Terms *axioms;
} LdlParser;

extern const Automaton ldl_automaton;
extern const TokenSyntax ldl_syntax;

// The next terminal. Any word is a name so far, and any punctuation unknown.
LexToken ldl_scan(Reader *reader);

// Flags the term with the notation of the token.
Term *ldl_spelt(LexToken token, Term *term);
Term *ldl_name(LdlParser *parser, LexToken token);
// A variable if one has that name, and otherwise an object. A bare name is at first a free
// variable, whose `replacement` is the object.
Term *ldl_identifier(LdlParser *parser, LexToken token);
// An object in a type, where no variable may stand.
Term *ldl_nominal(LdlParser *parser, LexToken token);
Term *ldl_keyword_type(LdlParser *parser, LexToken token);
// The number in a restriction, and the IRI of a facet.
Term *ldl_count(LdlParser *parser, LexToken token);
Term *ldl_facet(LdlParser *parser, LexToken token);

// A variable is in scope from `ldl_bind` to `ldl_unbind`, which takes the innermost and returns it.
Term *ldl_bind(LdlParser *parser, LexToken name);
Term *ldl_unbind(LdlParser *parser, Term *variable);

// One operand stands for itself. `connective` is the last one between the operands.
typedef struct {
    Terms operands;
    LexToken connective;
} Chain;

Term *ldl_chain(LdlParser *parser, Operator op, Chain chain);

void ldl_state_member(LdlParser *parser, Term *object, Term *concept);
void ldl_state_pair(LdlParser *parser, Term *subject, Term *role, Term *object);
void ldl_state_roles(LdlParser *parser, Terms chain, LexToken relation, Term *role);
void ldl_state_limit(LdlParser *parser, LexToken keyword, Term *role, Term *concept);

#endif

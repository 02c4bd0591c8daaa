// LDQL (Definition 4), in the concrete syntax of docs/ldql.md. Lists recurse to the left, so that
// only brackets deepen the stack. PATTERN, FILTER, SELECT and MODIFIERS are whole phrases, which
// SPARQL's grammar has read.

%name ldql_
%token_prefix LDQL_
%token_type {LexToken}
%default_type {Term *}
%extra_context {SparqlParser *parser}
%stack_size 0
%stack_overflow { longjmp(parser->context->escape, ESCAPE_MEMORY); }

%include {
#include "frontends/syntax/lemon.h"

#include "frontends/lexical.h"
#include "frontends/sparql/parser.h"
#include "ir/core/algebra.h"

#define CONSTANT(op, token) term_constant(CONTEXT, op, (token).span)
#define BASIC(first, path, pattern) \
    BETWEEN(OP_BASIC_QUERY, first, TERMS(CONSTANT(OP_SEEDS, first), path, (pattern).term), pattern)
}

%code {
#define LEMON(name) ldql_##name
#include "frontends/syntax/automaton.h"
}

unit ::= prologue query(Q). { parser->program->term = Q; }

prologue ::= .
prologue ::= prologue BASE IRIREF(I). { build_base(parser, I); }
prologue ::= prologue PREFIX PNAME_NS(N) IRIREF(I). { build_prefix(parser, N, I); }

// q := ⟨lpe, P⟩ | (SEED U q) | (SEED ?v q) | (q AND q) | (q UNION q) | π_V q

query(A) ::= union(A).
union(A) ::= branches(L). { A = build_chain(parser, OP_QUERY_UNION, L); }

%type branches {Terms}
branches(A) ::= operands(L). { START(A, build_chain(parser, OP_QUERY_AND, L)); }
branches(A) ::= branches(A) UNION operands(L). { APPEND(A, build_chain(parser, OP_QUERY_AND, L)); }

%type operands {Terms}
operands(A) ::= operand(Q). { START(A, Q); }
operands(A) ::= operands(A) AND operand(Q). { APPEND(A, Q); }

operand(A) ::= MATCH(K) PATTERN(P). { A = BASIC(K, CONSTANT(OP_EPSILON, K), P); }
operand(A) ::= FOLLOW(K) path(L) MATCH PATTERN(P). { A = BASIC(K, L, P); }
operand(A) ::= SEED(K) seeds(S) OPEN_PAREN query(Q) CLOSE_PAREN(C). {
    A = BETWEEN(OP_SEED, K, TERMS(S, Q), C);
}
operand(A) ::= PROJECT(K) vars(L) OPEN_PAREN query(Q) CLOSE_PAREN(C). {
    A = BETWEEN(OP_PROJECT, K, TERMS(build_from(parser, OP_LIST, L.items[0]->span, L), Q), C);
}
operand(A) ::= OPEN_PAREN query(Q) CLOSE_PAREN. { A = Q; }

// SPARQL's operators. As in a SPARQL group, FILTER and OPTIONAL take in a whole UNION before them.

query(A) ::= clauses(L). { A = build_from(parser, OP_QUERY_GROUP, L.items[0]->span, L); }
query(A) ::= SELECT(S) WHERE OPEN_PAREN query(Q) CLOSE_PAREN(C) modifiers(M). {
    M->arguments[QUERY_FORM] = S.term;
    M->span = span_cover(COVER(S, C), M->span.start ? M->span : C.span);
    A = TERM(CONTEXT, OP_QUERY_SELECT, M->span, CONSTANT(OP_LIST, S), Q, M);
}

%type clauses {Terms}
clauses(A) ::= union(Q) clause(C). { START(A, Q); APPEND(A, C); }
clauses(A) ::= clauses(A) clause(C). { APPEND(A, C); }
clauses(A) ::= clauses(A) AND operand(Q). { APPEND(A, Q); }

clause(A) ::= FILTER(F). { A = TERM(CONTEXT, OP_QUERY_FILTER, F.span, F.term); }
clause(A) ::= OPTIONAL(K) operand(Q). { A = build_from(parser, OP_QUERY_OPTIONAL, K.span, TERMS(Q)); }

// A query with no form yet.
modifiers(A) ::= MODIFIERS(M). { A = M.term; A->span = M.span; }
modifiers(A) ::= . { A = algebra_query(CONTEXT, term_constant(CONTEXT, OP_SELECT, (Span){0}), term_constant(CONTEXT, OP_GROUP, (Span){0})); }

seeds(A) ::= var(A).
seeds(A) ::= iris(L). { A = build_from(parser, OP_LIST, L.items[0]->span, L); }

%type iris {Terms}
iris(A) ::= iri(I). { START(A, I); }
iris(A) ::= iris(A) iri(I). { APPEND(A, I); }

%type vars {Terms}
vars(A) ::= var(V). { START(A, V); }
vars(A) ::= vars(A) var(V). { APPEND(A, V); }

// lpe := ε | lp | lpe/lpe | lpe|lpe | lpe* | [lpe] | ⟨?v, q⟩

path(A) ::= alternatives(L). { A = build_chain(parser, OP_ALTERNATIVE, L); }

%type alternatives {Terms}
alternatives(A) ::= steps(L). { START(A, build_chain(parser, OP_SEQUENCE, L)); }
alternatives(A) ::= alternatives(A) BAR steps(L). { APPEND(A, build_chain(parser, OP_SEQUENCE, L)); }

%type steps {Terms}
steps(A) ::= step(P). { START(A, P); }
steps(A) ::= steps(A) SLASH step(P). { APPEND(A, P); }

step(A) ::= EPS(K). { A = CONSTANT(OP_EPSILON, K); }
step(A) ::= OPEN_PAREN(O) place(S) COMMA predicate(P) COMMA object(T) CLOSE_PAREN(C). {
    A = BETWEEN(OP_LINK, O, TERMS(S, P, T), C);
}
step(A) ::= step(P) STAR(K). { A = P->op == OP_ZERO_OR_MORE ? P : BETWEEN(OP_ZERO_OR_MORE, *P, TERMS(P), K); }
step(A) ::= OPEN_BRACKET(O) path(P) CLOSE_BRACKET(C). { A = BETWEEN(OP_PATH_TEST, O, TERMS(P), C); }
step(A) ::= OPEN_BRACE(O) var(V) IN query(Q) CLOSE_BRACE(C). {
    A = BETWEEN(OP_QUERY_STEP, O, TERMS(term_new_variable(CONTEXT, O.span), V, Q), C);
}
step(A) ::= OPEN_PAREN path(P) CLOSE_PAREN. { A = P; }

// lp ∈ (U ∪ {_, +}) × (U ∪ {_, +}) × (U ∪ L ∪ {_, +})

place(A) ::= iri(A).
place(A) ::= WILDCARD(K). { A = CONSTANT(OP_WILDCARD, K); }
place(A) ::= PLUS(K). { A = CONSTANT(OP_CONTEXT_IRI, K); }
predicate(A) ::= place(A).
predicate(A) ::= IS_A(K). { A = term_iri(CONTEXT, TEXT(RDF "type"), K.span); }
object(A) ::= place(A).
object(A) ::= STRING(S). { A = build_plain_literal(parser, S); }
object(A) ::= STRING(S) CARETS iri(T). { A = build_typed_literal(parser, S, T); }
object(A) ::= STRING(S) LANGTAG(L). { A = build_tagged_literal(parser, S, L); }
object(A) ::= NUMBER(K). { A = lexical_number(CONTEXT, K.text, K.span); }
object(A) ::= BOOLEAN(K). { A = build_boolean(parser, K); }

var(A) ::= VAR(K). { A = build_variable(parser, K); }
iri(A) ::= IRIREF|PNAME_NS|PNAME_LN(K). { A = build_iri(parser, K); }

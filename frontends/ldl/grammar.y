// λDL's terms and types (Figures 2 and 3), concepts (Tables 1 and 2) and axioms (Table 3, Figure 1).
// The two notations differ in their tokens, and in the order of a restriction's parts.

%name ldl_
%token_prefix LDL_
%token_type {LexToken}
%default_type {Term *}
%extra_context {LdlParser *parser}
%stack_size 0
%stack_overflow { longjmp(parser->context->escape, ESCAPE_MEMORY); }

%include {
#include "frontends/syntax/lemon.h"

#include "frontends/ldl/parser.h"
#include "frontends/lexical.h"

#define FROM(op, start, ...) build_from(&parser->sparql, op, (start).span, TERMS(__VA_ARGS__))
#define UNBIND(variable) ldl_unbind(parser, variable)
#define STATE(axiom) APPEND(*parser->axioms, axiom)
}

%code {
#define LEMON(name) ldl_##name
#include "frontends/syntax/automaton.h"
}

%token_class identifier NAME|PREFIXED_NAME|IRIREF.

// The first token is not in the text: it says what to read.
unit ::= START_PROGRAM prologue term(T). { parser->result = T; }
unit ::= START_AXIOMS axioms.

prologue ::= .
prologue ::= prologue declaration.
declaration ::= BASE IRIREF(I). { build_base(&parser->sparql, I); }
declaration ::= PREFIX NAMESPACE(N) IRIREF(I). { build_prefix(&parser->sparql, N, I); }

// Terms. Each of the first few reaches as far to the right as it can.

term(A) ::= let(L) term(T). { A = FROM(OP_LET, *L, UNBIND(L->arguments[0]), L->arguments[1], T); }
term(A) ::= abstraction(A).
term(A) ::= FIX(K) abstraction(F). { A = FROM(OP_FIX, K, F); }
term(A) ::= IF(K) term(C) THEN term(T) ELSE term(E). { A = FROM(OP_IF, K, C, T, E); }
term(A) ::= cases(L) default term(T). { APPEND(L, T); A = build_from(&parser->sparql, OP_TYPE_CASE, L.items[0]->span, L); }
term(A) ::= application(L) EQUALS application(R). { A = FROM(OP_EQUAL, *L, L, R); }
term(A) ::= application(A).

let(A) ::= LET(K) NAME(N) EQUALS term(T) IN. { A = FROM(OP_LIST, K, ldl_bind(parser, N), T); }

// letrec x : T = t1 in t2 is let x = fix (λ(x : T). t1) in t2. The second x is another variable.
let(A) ::= LETREC(K) parameter(P) EQUALS term(T) IN. {
    Term *variable = UNBIND(P->arguments[1]);
    Term *fixed = FROM(OP_FIX, *T, FROM(OP_LAMBDA, *T, P, T));
    A = FROM(OP_LIST, K, ldl_bind(parser, (LexToken){.text = variable->variable->hint, .span = variable->span}), fixed);
}

abstraction(A) ::= LAMBDA(K) binder(P) DOT term(T). {
    UNBIND(P->arguments[1]);
    A = ldl_spelt(K, FROM(OP_LAMBDA, K, P, T));
}
binder(A) ::= parameter(A).
binder(A) ::= OPEN parameter(P) CLOSE. { A = P; }
parameter(A) ::= NAME(N) COLON type(T). { A = TERM(CONTEXT, OP_TYPED, N.span, T, ldl_bind(parser, N)); }

%type cases {Terms}
cases(A) ::= CASE term(T) OF. { START(A, T); }
cases(A) ::= cases(A) case(P) term(T). {
    UNBIND(P->arguments[1]);
    APPEND(A, FROM(OP_LAMBDA, *P, P, T));
}
case(A) ::= TYPE concept(C) AS NAME(N) ARROW. { A = FROM(OP_TYPED, *C, C, ldl_bind(parser, N)); }
default ::= DEFAULT.
default ::= DEFAULT ARROW.

application(A) ::= application(F) operand(X). { A = FROM(OP_APPLY, *F, F, X); }
application(A) ::= FIX(K) operand(X). { A = FROM(OP_FIX, K, X); }
application(A) ::= UNARY(K) operand(X). { A = FROM(K.op, K, X); }
application(A) ::= CONS(K) operand(X) operand(L). { A = FROM(OP_CONS, K, X, L); }
application(A) ::= operand(A).

operand(A) ::= QUERY(K) concept(C). { A = FROM(OP_INSTANCES, K, C); }
operand(A) ::= projection(A).

projection(A) ::= projection(T) DOT role(R). { A = FROM(OP_PROJECTION, *T, T, R); }
projection(A) ::= identifier(N). { A = ldl_identifier(parser, N); }
projection(A) ::= literal(A).
projection(A) ::= NIL(K). {
    A = TERM(CONTEXT, OP_TYPED, K.span, term_constant(CONTEXT, OP_NOTHING, K.span), term_constant(CONTEXT, OP_LIST, K.span));
}
projection(A) ::= NIL(K) OPEN_SQUARE type(T) CLOSE_SQUARE(Z). {
    A = TERM(CONTEXT, OP_TYPED, COVER(K, Z), T, term_constant(CONTEXT, OP_LIST, COVER(K, Z)));
}
projection(A) ::= OPEN(O) term(T) CLOSE(Z). { A = T; A->span = COVER(O, Z); }

literal(A) ::= BOOLEAN(B). { A = build_boolean(&parser->sparql, B); }
literal(A) ::= NUMBER(N). { A = lexical_number(CONTEXT, N.text, N.span); }
literal(A) ::= STRING(S). { A = build_plain_literal(&parser->sparql, S); }
literal(A) ::= STRING(S) CARETS name(D). { A = build_typed_literal(&parser->sparql, S, D); }
literal(A) ::= STRING(S) LANGTAG(L). { A = build_tagged_literal(&parser->sparql, S, L); }

name(A) ::= identifier(N). { A = ldl_name(parser, N); }

// Types. Brackets around a concept are the concept's, so a type's own hold a `compound`.

type(A) ::= concept(A).
type(A) ::= compound(A).
compound(A) ::= factor(S) ARROW(K) type(T). { A = ldl_spelt(K, FROM(OP_ARROW, *S, S, T)); }
compound(A) ::= closed(A).
closed(A) ::= factor(T) LIST(K). { A = TERM(CONTEXT, OP_LIST_OF, COVER(*T, K), T); }
closed(A) ::= OPEN compound(T) CLOSE. { A = T; }
factor(A) ::= concept(A).
factor(A) ::= closed(A).

// Concepts

%type union {Chain}
%type intersection {Chain}
concept(A) ::= union(L). { A = ldl_chain(parser, OP_UNION_OF, L); }
union(A) ::= intersection(L). { START(A.operands, ldl_chain(parser, OP_INTERSECTION_OF, L)); }
union(A) ::= union(A) OR(K) intersection(L). {
    APPEND(A.operands, ldl_chain(parser, OP_INTERSECTION_OF, L));
    A.connective = K;
}
intersection(A) ::= unary(C). { START(A.operands, C); }
intersection(A) ::= intersection(A) AND(K) unary(C). { APPEND(A.operands, C); A.connective = K; }

unary(A) ::= NOT(K) unary(C). { A = ldl_spelt(K, FROM(OP_COMPLEMENT_OF, K, C)); }
unary(A) ::= QUANTIFIER(K) role(R) DOT unary(C). { A = ldl_spelt(K, FROM(K.op, K, R, C)); }
unary(A) ::= role(R) RESTRICTION(K) unary(C). { A = ldl_spelt(K, FROM(K.op, *R, R, C)); }
unary(A) ::= NUMBER_SIGN(K) count(N) role(R) DOT unary(C). { A = ldl_spelt(K, FROM(K.op, K, R, C, N)); }
unary(A) ::= role(R) NUMBER_WORD(K) count(N) unary(C). {
    A = ldl_spelt(K, TERM(CONTEXT, K.op, COVER(*R, *C), R, C, N));
}
unary(A) ::= role(R) VALUE member(M). {
    A = FROM(OP_SOME, *R, R, FROM(OP_ONE_OF, *M, M));
    A->flags = FLAG_WORD | FLAG_VALUE;
}
unary(A) ::= role(R) SELF(K). { A = TERM(CONTEXT, OP_HAS_SELF, COVER(*R, K), R); }
unary(A) ::= class(A).
unary(A) ::= facets(L) CLOSE_SQUARE(Z). { A = BETWEEN(OP_FACETS, *L.items[0], L, Z); }
unary(A) ::= OPEN_CURLY(O) members(L) CLOSE_CURLY(Z). { A = BETWEEN(OP_ONE_OF, O, L, Z); }
unary(A) ::= OPEN(O) concept(C) CLOSE(Z). { A = C; A->span = C->count ? COVER(O, Z) : C->span; }

class(A) ::= name(A).
class(A) ::= TYPE_NAME(K). { A = ldl_keyword_type(parser, K); }
count(A) ::= COUNT(N). { A = ldl_count(parser, N); }

%type facets {Terms}
facets(A) ::= class(D) OPEN_SQUARE FACET(F) literal(B). {
    START(A, D);
    APPEND(A, ldl_facet(parser, F));
    APPEND(A, B);
}
facets(A) ::= facets(A) COMMA FACET(F) literal(B). {
    APPEND(A, ldl_facet(parser, F));
    APPEND(A, B);
}

%type members {Terms}
members(A) ::= member(M). { START(A, M); }
members(A) ::= members(A) COMMA member(M). { APPEND(A, M); }
member(A) ::= identifier(N). { A = ldl_nominal(parser, N); }
member(A) ::= literal(A).

role(A) ::= name(A).
role(A) ::= inverse(A).
inverse(A) ::= role(R) MINUS(K). { A = ldl_spelt(K, TERM(CONTEXT, OP_INVERSE, COVER(*R, K), R)); }
inverse(A) ::= INVERSE(K) name(R). { A = ldl_spelt(K, FROM(OP_INVERSE, K, R)); }
inverse(A) ::= INVERSE(K) OPEN role(R) CLOSE. { A = ldl_spelt(K, FROM(OP_INVERSE, K, R)); }
inverse(A) ::= OPEN inverse(R) CLOSE. { A = R; }

// Axioms need no separator, as no concept can continue with a name or an opening bracket.

axioms ::= .
axioms ::= axioms declaration.
axioms ::= axioms concept(C) RELATION(K) concept(D). { STATE(ldl_spelt(K, FROM(K.op, *C, C, D))); }
axioms ::= axioms inverse(R) RELATION(K) role(S). { ldl_state_roles(parser, TERMS(R), K, S); }
axioms ::= axioms chain(L) RELATION(K) role(S). { ldl_state_roles(parser, L, K, S); }
axioms ::= axioms name(N) COLON concept(C). { ldl_state_member(parser, N, C); }
axioms ::= axioms OPEN name(S) COMMA member(O) CLOSE COLON role(R). { ldl_state_pair(parser, S, R, O); }
axioms ::= axioms LIMIT(K) OPEN role(R) COMMA concept(C) CLOSE. { ldl_state_limit(parser, K, R, C); }

%type chain {Terms}
chain(A) ::= role(R) COMPOSE role(S). { START(A, R); APPEND(A, S); }
chain(A) ::= chain(A) COMPOSE role(R). { APPEND(A, R); }

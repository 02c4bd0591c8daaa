// The crawl script (section 4.1). Each step scopes over the rest of its script, so a script is read
// as a flat list, and only brackets deepen the stack.

%name crawl_
%token_prefix CRAWL_
%token_type {LexToken}
%default_type {Term *}
%extra_context {SparqlParser *parser}
%stack_size 0
%stack_overflow { longjmp(parser->context->escape, ESCAPE_MEMORY); }

%include {
#include "frontends/syntax/lemon.h"

#include "frontends/crawl/parser.h"
#include "frontends/lexical.h"

#define OF(op, first, last, ...) BETWEEN(op, first, TERMS(__VA_ARGS__), last)
#define LAST(terms) ((terms).items[(terms).count - 1])
#define ADD_TRIPLE(terms, subject, verb, object) \
    APPEND(terms, OF(OP_TRIPLE, *(subject), *(object), subject, verb, object))
}

%code {
#define LEMON(name) crawl_##name
#include "frontends/syntax/automaton.h"
}

// Nothing parts a filter from the pattern after it, so each is read as far as it goes: a term
// before a property starts a triple, and a sign after an operand is an operator.
%left SHORTER.
%left VAR IRIREF PNAME_NS PNAME_LN.
%nonassoc COMPARISON IN.
%left PLUS DASH.
%left STAR SLASH.
%right BANG.

program ::= prologue script(S). {
    Term *ranges = term_constant(CONTEXT, OP_LIST, S->span);
    parser->result = OF(OP_CRAWL, *S, *S, ranges, S);
}

prologue ::= .
prologue ::= prologue BASE IRIREF(I). { build_base(parser, I); }
prologue ::= prologue PREFIX PNAME_NS(N) IRIREF(I). { build_prefix(parser, N, I); }

// Scripts. After a query, '{' opens more of it or a script, and only its contents tell which. So a
// `where` stays open, in `asking`, until a whole step has followed it.

script(A) ::= . { A = term_constant(CONTEXT, OP_STEPS, (Span){0}); }
script(A) ::= steps(L). { A = build_from(parser, OP_STEPS, L.items[0]->span, L); }

%type steps {Terms}
steps(A) ::= settled(A).
steps(A) ::= asking(Q). { A = crawl_build_steps(parser, Q); }

%type settled {Terms}
settled(A) ::= step(A).
settled(A) ::= settled(A) step(L). { terms_add_all(CONTEXT, &A, L); }
settled(A) ::= asking(Q) step(L). { A = crawl_build_steps(parser, Q); terms_add_all(CONTEXT, &A, L); }

%type asking {Asking}
asking(A) ::= WHERE(K) pattern(P). { A = (Asking){NONE, K.span, P}; }
asking(A) ::= steps(L) WHERE(K) pattern(P). { A = (Asking){L, K.span, P}; }
asking(A) ::= asking(A) more(P). { terms_add_all(CONTEXT, &A.patterns, P); }

%type step {Terms}
step(A) ::= FROM(K) NAMED term(T). { START(A, OF(OP_FROM_NAMED, K, *T, T)); }
step(A) ::= SELECT declarations(L). { A = L; }
step(A) ::= DO(K). { START(A, term_constant(CONTEXT, OP_DO, K.span)); }
step(A) ::= SUCCESS(K). { START(A, term_constant(CONTEXT, OP_STEPS, K.span)); }
step(A) ::= OPEN_BRACE(O) steps(L) CLOSE_BRACE(C). { START(A, BETWEEN(OP_STEPS, O, L, C)); }

%type declarations {Terms}
declarations(A) ::= declaration(D). { START(A, D); }
declarations(A) ::= declarations(A) declaration(D). { APPEND(A, D); }
declarations(A) ::= declarations(A) COMMA declaration(D). { APPEND(A, D); }
declaration(A) ::= variable(V). { A = OF(OP_DECLARE, *V, *V, V); }
declaration(A) ::= variable(V) COLON type(T). { A = OF(OP_DECLARE, *V, *T, V, T); }

type(A) ::= datatype(A).
type(A) ::= RANGE(K) OPEN_PAREN datatype(T) CLOSE_PAREN(C). { A = OF(OP_RANGE_TYPE, K, C, T); }
datatype(A) ::= iri(T). { A = crawl_build_datatype(CONTEXT, T); }

// Queries

%type query {Terms}
query(A) ::= pattern(A).
query(A) ::= query(A) more(P). { terms_add_all(CONTEXT, &A, P); }

%type more {Terms}
more(A) ::= pattern(A).
more(A) ::= DOT. { A = NONE; }
more(A) ::= UNION(K) pattern(P). {
    START(A, term_constant(CONTEXT, OP_UNION, K.span));
    terms_add_all(CONTEXT, &A, P);
}

%type pattern {Terms}
pattern(A) ::= triples(A).
pattern(A) ::= group(G). { START(A, G); }
pattern(A) ::= GRAPH(K) term(T) group(G). { START(A, OF(OP_GRAPH, K, *G, T, G)); }
pattern(A) ::= expression(E). { START(A, OF(OP_FILTER, *E, *E, E)); }
pattern(A) ::= FILTER(K) expression(E). { START(A, OF(OP_FILTER, K, *E, E)); }

group(A) ::= OPEN_BRACE(O) CLOSE_BRACE(C). { A = BETWEEN(OP_GROUP, O, NONE, C); }
group(A) ::= OPEN_BRACE(O) query(L) CLOSE_BRACE(C). { A = crawl_build_query(parser, L); A->span = COVER(O, C); }

%type triples {Terms}
triples(A) ::= subject(S) verb(P) term(O). { A = NONE; ADD_TRIPLE(A, S, P, O); }
triples(A) ::= triples(A) SEMICOLON verb(P) term(O). { ADD_TRIPLE(A, LAST(A)->arguments[0], P, O); }
triples(A) ::= triples(A) COMMA term(O). { ADD_TRIPLE(A, LAST(A)->arguments[0], LAST(A)->arguments[1], O); }

verb(A) ::= variable(A).
verb(A) ::= iri(A).
verb(A) ::= IS_A(K). { A = term_iri(CONTEXT, TEXT(RDF "type"), K.span); }

// Filters and expressions. Chains of || and && stay flat.

expression(A) ::= alternatives(L). { A = build_chain(parser, OP_EITHER, L); }

%type alternatives {Terms}
alternatives(A) ::= conjunction(E). { START(A, E); }
alternatives(A) ::= alternatives(A) OR conjunction(E). { APPEND(A, E); }
conjunction(A) ::= operands(L). { A = build_chain(parser, OP_BOTH, L); }

%type operands {Terms}
operands(A) ::= operand(E). [SHORTER] { START(A, E); }
operands(A) ::= operands(A) AND operand(E). [SHORTER] { APPEND(A, E); }

operand(A) ::= operand(L) COMPARISON(K) operand(R). { A = OF(K.op, *L, *R, L, R); }
operand(A) ::= operand(E) IN(K) list(L). { A = build_call(parser, K.op, E->span, E, L); }
operand(A) ::= operand(L) PLUS|DASH(K) operand(R). { A = OF(K.op, *L, *R, L, R); }
operand(A) ::= operand(L) STAR|SLASH(K) operand(R). { A = OF(K.op, *L, *R, L, R); }
operand(A) ::= BANG(K) operand(E). { A = OF(OP_IS_FALSE, K, *E, E); }
operand(A) ::= PLUS|DASH(K) operand(E). [BANG] { A = OF(K.op == OP_ADD ? OP_POSITIVE : OP_NEGATIVE, K, *E, E); }
operand(A) ::= OPEN_PAREN(O) expression(E) CLOSE_PAREN(C). { A = E; A->span = COVER(O, C); }
operand(A) ::= subject(A). [SHORTER]
operand(A) ::= boolean(A).
operand(A) ::= NOW(K). { A = term_constant(CONTEXT, OP_NOW, K.span); }
operand(A) ::= FUNCTION(K) list(L). { A = build_function(parser, K, L); }
operand(A) ::= CAST(K) list(L). { A = crawl_build_cast(parser, K, L); }
operand(A) ::= EXISTS(K) group(G). { A = OF(K.op, K, *G, G); }
operand(A) ::= REGEX(K) OPEN_PAREN expression(E) COMMA bare(P) flags(F) CLOSE_PAREN(C). {
    A = crawl_build_regex(CONTEXT, COVER(K, C), E, P, F);
}
operand(A) ::= LANG_MATCHES(K) OPEN_PAREN expression(E) COMMA bare(R) CLOSE_PAREN(C). {
    A = crawl_build_language_test(CONTEXT, COVER(K, C), E, R);
}

flags(A) ::= . { A = NULL; }
flags(A) ::= COMMA bare(F). { A = F; }
bare(A) ::= expression(A).
bare(A) ::= BARE(K). { A = term_string(CONTEXT, K.text, K.span); }

list(A) ::= OPEN_PAREN(O) CLOSE_PAREN(C). { A = BETWEEN(OP_LIST, O, NONE, C); }
list(A) ::= OPEN_PAREN(O) items(L) CLOSE_PAREN(C). { A = BETWEEN(OP_LIST, O, L, C); }

%type items {Terms}
items(A) ::= expression(E). { START(A, E); }
items(A) ::= items(A) COMMA expression(E). { APPEND(A, E); }

// Terms. A literal may stand wherever a URI may: it is for the types to refuse it.

term(A) ::= subject(A).
term(A) ::= boolean(A).

subject(A) ::= variable(A).
subject(A) ::= iri(A).
subject(A) ::= NUMBER(K). { A = lexical_number(CONTEXT, K.text, K.span); }
subject(A) ::= MOMENT(K). { A = crawl_build_moment(CONTEXT, K); }
subject(A) ::= STRING(S). { A = build_plain_literal(parser, S); }
subject(A) ::= STRING(S) CARETS iri(T). { A = build_typed_literal(parser, S, T); }
subject(A) ::= STRING(S) LANGTAG(L). { A = build_tagged_literal(parser, S, L); }

boolean(A) ::= BOOLEAN(K). { A = build_boolean(parser, K); }
variable(A) ::= VAR(K). { A = crawl_build_variable(CONTEXT, K); }
iri(A) ::= IRIREF|PNAME_NS|PNAME_LN(K). { A = build_iri(parser, K); }

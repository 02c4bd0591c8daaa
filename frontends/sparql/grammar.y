// SPARQL 1.1 Query and Update (section 19.8), with the specification's names for its productions.
// Lists recurse to the left, so that only brackets deepen the stack. What the productions allow
// and the notes forbid is for rules.c. LDScript's productions come last. Each starts with a token
// that plain SPARQL's lexer never gives.

%name sparql_
%token_prefix TOKEN_
%token_type {LexToken}
%default_type {Term *}
%extra_context {SparqlParser *parser}
%stack_size 0
%stack_overflow { longjmp(parser->context->escape, ESCAPE_MEMORY); }

%include {
#include "frontends/syntax/lemon.h"

#include "frontends/lexical.h"
#include "frontends/sparql/dialect.h"
#include "frontends/sparql/script_syntax.h"
#include "ir/core/algebra.h"

#define FROM(op, start, ...) build_from(parser, op, (start).span, TERMS(__VA_ARGS__))
#define FLAGGED(flags, term) term_flagged(CONTEXT, term, flags)
}

%code {
#define LEMON(name) sparql_##name
#include "frontends/syntax/automaton.h"
}

// Only SPARQL 1.2 has this token, which is refused by name.
%token TILDE.

// The first token is not in the text: it says what to read.
unit ::= START_SPARQL program(P). { parser->result = P; }
unit ::= START_GROUP group(G). { parser->result = G; }
unit ::= START_FILTER FILTER constraint(C). { parser->result = C; }
unit ::= START_SELECT select_clause(F). { parser->result = F; }
unit ::= START_MODIFIERS(K) modifiers(M). {
    parser->result = build_query(parser, term_constant(CONTEXT, OP_SELECT, K.span), NONE,
                                 term_constant(CONTEXT, OP_GROUP, K.span), M);
}

program(A) ::= prologue query(Q) library. { A = Q; }
program(A) ::= operations(L). { A = build_from(parser, OP_REQUEST, L.count ? L.items[0]->span : (Span){0}, L); }
program(A) ::= operations(L) operation(O) library. { APPEND(L, O); A = build_from(parser, OP_REQUEST, L.items[0]->span, L); }

prologue ::= .
prologue ::= prologue declaration.
declaration ::= BASE IRIREF(I). { build_base(parser, I); }
declaration ::= PREFIX PNAME_NS(N) IRIREF(I). { build_prefix(parser, N, I); }

// Queries

query(A) ::= query_form(F) dataset(D) where_clause(W) modifiers(M). {
    A = build_query(parser, F, D, W, M);
}
query(A) ::= CONSTRUCT(K) dataset(D) WHERE template(T) modifiers(M). {
    A = build_query(parser, FROM(OP_CONSTRUCT, K, T), D, T, M);
}
query(A) ::= describe_clause(F) dataset(D) modifiers(M). {
    A = build_query(parser, F, D, term_constant(CONTEXT, OP_GROUP, F->span), M);
}
query(A) ::= describe_clause(F) dataset(D) where_clause(W) modifiers(M). {
    A = build_query(parser, F, D, W, M);
}
sub_select(A) ::= select_clause(F) where_clause(W) modifiers(M). {
    A = build_query(parser, F, NONE, W, M);
}

query_form(A) ::= select_clause(A).
query_form(A) ::= ASK(K). { A = term_constant(CONTEXT, OP_ASK, K.span); }
query_form(A) ::= CONSTRUCT(K) template(T). { A = FROM(OP_CONSTRUCT, K, T); }

select_clause(A) ::= SELECT(K) duplicates(F) STAR(S). { A = build_select(parser, COVER(K, S), F, NONE); }
select_clause(A) ::= SELECT(K) duplicates(F) columns(L). { A = build_select(parser, K.span, F, L); }

%type duplicates {unsigned}
duplicates(A) ::= distinct(A).
duplicates(A) ::= REDUCED. { A = FLAG_REDUCED; }

%type distinct {unsigned}
distinct(A) ::= . { A = 0; }
distinct(A) ::= DISTINCT. { A = FLAG_DISTINCT; }

%type columns {Terms}
columns(A) ::= column(C). { START(A, C); }
columns(A) ::= columns(A) column(C). { APPEND(A, C); }
column(A) ::= var(A).
column(A) ::= assignment(A).
assignment(A) ::= OPEN_PAREN(O) expression(E) AS var(V) CLOSE_PAREN(C). {
    A = BETWEEN(OP_AS, O, TERMS(E, V), C);
}

describe_clause(A) ::= DESCRIBE(K) STAR(S). { A = BETWEEN(OP_DESCRIBE, K, NONE, S); }
describe_clause(A) ::= DESCRIBE(K) resources(L). { A = build_from(parser, OP_DESCRIBE, K.span, L); }

%type resources {Terms}
resources(A) ::= var_or_iri(R). { START(A, R); }
resources(A) ::= resources(A) var_or_iri(R). { APPEND(A, R); }

%type dataset {Terms}
dataset(A) ::= . { A = NONE; }
dataset(A) ::= dataset(A) FROM source_selector(S). { APPEND(A, S); }
source_selector(A) ::= iri(A).
source_selector(A) ::= NAMED(K) iri(I). { A = FROM(OP_NAMED, K, I); }

where_clause(A) ::= group(A).
where_clause(A) ::= WHERE group(G). { A = G; }

%type modifiers {Modifiers}
modifiers(A) ::= group_clause(G) having_clause(H) order_clause(O) slice(S) values_clause(V). {
    A = (Modifiers){G, H, O, S.offset, S.limit, V};
}

group_clause(A) ::= . { A = NULL; }
group_clause(A) ::= GROUP(K) BY group_conditions(L). { A = build_from(parser, OP_LIST, K.span, L); }

%type group_conditions {Terms}
group_conditions(A) ::= group_condition(C). { START(A, C); }
group_conditions(A) ::= group_conditions(A) group_condition(C). { APPEND(A, C); }
group_condition(A) ::= column(A).
group_condition(A) ::= constraint(A).

having_clause(A) ::= . { A = NULL; }
having_clause(A) ::= HAVING(K) constraints(L). { A = build_from(parser, OP_LIST, K.span, L); }

%type constraints {Terms}
constraints(A) ::= constraint(C). { START(A, C); }
constraints(A) ::= constraints(A) constraint(C). { APPEND(A, C); }

order_clause(A) ::= . { A = NULL; }
order_clause(A) ::= ORDER(K) BY order_conditions(L). { A = build_from(parser, OP_LIST, K.span, L); }

%type order_conditions {Terms}
order_conditions(A) ::= order_condition(C). { START(A, C); }
order_conditions(A) ::= order_conditions(A) order_condition(C). { APPEND(A, C); }
order_condition(A) ::= DIRECTION(K) bracketted(E). { A = FROM(K.op, K, E); }
order_condition(A) ::= constraint(E). { A = FROM(OP_ASCENDING, *E, E); }
order_condition(A) ::= var(V). { A = FROM(OP_ASCENDING, *V, V); }

%type slice {Modifiers}
slice(A) ::= . { A = (Modifiers){0}; }
slice(A) ::= LIMIT integer(L). { A = (Modifiers){.limit = L}; }
slice(A) ::= OFFSET integer(O). { A = (Modifiers){.offset = O}; }
slice(A) ::= LIMIT integer(L) OFFSET integer(O). { A = (Modifiers){.offset = O, .limit = L}; }
slice(A) ::= OFFSET integer(O) LIMIT integer(L). { A = (Modifiers){.offset = O, .limit = L}; }

values_clause(A) ::= . { A = NULL; }
values_clause(A) ::= inline_data(A).

// Updates

%type operations {Terms}
operations(A) ::= prologue. { A = NONE; }
operations(A) ::= operations(A) operation(O) SEMICOLON prologue. { APPEND(A, O); }

operation(A) ::= LOAD(K) silent(F) iri(I). { A = FLAGGED(F, FROM(OP_LOAD, K, I)); }
operation(A) ::= LOAD(K) silent(F) iri(I) INTO graph_ref(G). { A = FLAGGED(F, FROM(OP_LOAD, K, I, G)); }
operation(A) ::= REMOVAL(K) silent(F) graph_ref_all(G). { A = FLAGGED(F, FROM(K.op, K, G)); }
operation(A) ::= CREATE(K) silent(F) graph_ref(G). { A = FLAGGED(F, FROM(OP_CREATE, K, G)); }
operation(A) ::= TRANSFER(K) silent(F) graph_or_default(S) TO graph_or_default(T). {
    A = FLAGGED(F, FROM(K.op, K, S, T));
}
operation(A) ::= INSERT(K) DATA quad_pattern(Q). { A = FROM(OP_INSERT_DATA, K, Q); }
operation(A) ::= DELETE(K) DATA quad_pattern(Q). { A = FROM(OP_DELETE_DATA, K, Q); }
operation(A) ::= DELETE(K) WHERE quad_pattern(Q). { A = FROM(OP_DELETE_WHERE, K, Q); }
operation(A) ::= modify(A).
operation(A) ::= WITH(K) iri(I) modify(M). {
    M->arguments[MODIFY_WITH] = I;
    M->span = COVER(K, *M);
    A = M;
}

modify(A) ::= DELETE(K) quad_pattern(D) using(U) WHERE group(W). {
    A = build_modify(parser, K.span, D, NULL, U, W);
}
modify(A) ::= INSERT(K) quad_pattern(I) using(U) WHERE group(W). {
    A = build_modify(parser, K.span, NULL, I, U, W);
}
modify(A) ::= DELETE(K) quad_pattern(D) INSERT quad_pattern(I) using(U) WHERE group(W). {
    A = build_modify(parser, K.span, D, I, U, W);
}

%type using {Terms}
using(A) ::= . { A = NONE; }
using(A) ::= using(A) USING source_selector(S). { APPEND(A, S); }

%type silent {unsigned}
silent(A) ::= . { A = 0; }
silent(A) ::= SILENT. { A = FLAG_SILENT; }

graph_ref(A) ::= GRAPH iri(I). { A = I; }
default_graph(A) ::= DEFAULT(K). { A = term_constant(CONTEXT, OP_DEFAULT_GRAPH, K.span); }
graph_or_default(A) ::= default_graph(A).
graph_or_default(A) ::= graph_ref(A).
graph_or_default(A) ::= iri(A).
graph_ref_all(A) ::= default_graph(A).
graph_ref_all(A) ::= graph_ref(A).
graph_ref_all(A) ::= NAMED(K). { A = term_constant(CONTEXT, OP_NAMED_GRAPHS, K.span); }
graph_ref_all(A) ::= ALL(K). { A = term_constant(CONTEXT, OP_ALL_GRAPHS, K.span); }

// Templates, quads and groups each have an "open" form, after which triples need no dot.

template(A) ::= OPEN_BRACE(O) triples_template(L) CLOSE_BRACE(C). { A = BETWEEN(OP_GROUP, O, L, C); }

%type triples_template {Terms}
%type open_template {Terms}
triples_template(A) ::= open_template(A).
triples_template(A) ::= open_template(A) same_subject(T). { terms_add_all(CONTEXT, &A, T); }
open_template(A) ::= . { A = NONE; }
open_template(A) ::= open_template(A) same_subject(T) DOT. { terms_add_all(CONTEXT, &A, T); }

quad_pattern(A) ::= OPEN_BRACE(O) quads(L) CLOSE_BRACE(C). { A = BETWEEN(OP_GROUP, O, L, C); }

%type quads {Terms}
%type open_quads {Terms}
quads(A) ::= open_quads(A).
quads(A) ::= open_quads(A) same_subject(T). { terms_add_all(CONTEXT, &A, T); }
open_quads(A) ::= . { A = NONE; }
open_quads(A) ::= open_quads(A) same_subject(T) DOT. { terms_add_all(CONTEXT, &A, T); }
open_quads(A) ::= quads(A) GRAPH(K) var_or_iri(G) template(T) optional_dot. {
    APPEND(A, FROM(OP_GRAPH, K, G, T));
}

optional_dot ::= .
optional_dot ::= DOT.

// Patterns

group(A) ::= OPEN_BRACE(O) sub_select(Q) CLOSE_BRACE(C). { A = BETWEEN(OP_GROUP, O, TERMS(Q), C); }
group(A) ::= OPEN_BRACE(O) elements(L) CLOSE_BRACE(C). { A = BETWEEN(OP_GROUP, O, L, C); }

%type elements {Terms}
%type open_elements {Terms}
elements(A) ::= open_elements(A).
elements(A) ::= open_elements(A) same_subject(T). { terms_add_all(CONTEXT, &A, T); }
open_elements(A) ::= . { A = NONE; }
open_elements(A) ::= open_elements(A) same_subject(T) DOT. { terms_add_all(CONTEXT, &A, T); }
open_elements(A) ::= elements(A) pattern_not_triples(P) optional_dot. { APPEND(A, P); }

pattern_not_triples(A) ::= alternatives(L). { A = build_chain(parser, OP_UNION, L); }
pattern_not_triples(A) ::= COMBINATION(K) group(G). { A = FROM(K.op, K, G); }
pattern_not_triples(A) ::= GRAPH(K) var_or_iri(N) group(G). { A = FROM(OP_GRAPH, K, N, G); }
pattern_not_triples(A) ::= SERVICE(K) silent(F) var_or_iri(N) group(G). {
    A = FLAGGED(F, FROM(OP_SERVICE, K, N, G));
}
pattern_not_triples(A) ::= FILTER(K) constraint(C). { A = FROM(OP_FILTER, K, C); }
pattern_not_triples(A) ::= BIND(K) assignment(L). { A = build_call(parser, OP_BIND, K.span, NULL, L); }
pattern_not_triples(A) ::= inline_data(A).

%type alternatives {Terms}
alternatives(A) ::= group(G). { START(A, G); }
alternatives(A) ::= alternatives(A) UNION group(G). { APPEND(A, G); }

inline_data(A) ::= VALUES(K) var(V) OPEN_BRACE short_rows(L) CLOSE_BRACE(C). {
    A = build_values(parser, COVER(K, C), FROM(OP_LIST, *V, V), L);
}
inline_data(A) ::= VALUES(K) OPEN_PAREN(O) vars(V) CLOSE_PAREN(P) OPEN_BRACE rows(L) CLOSE_BRACE(C). {
    A = build_values(parser, COVER(K, C), BETWEEN(OP_LIST, O, V, P), L);
}

%type vars {Terms}
vars(A) ::= . { A = NONE; }
vars(A) ::= vars(A) var(V). { APPEND(A, V); }

%type short_rows {Terms}
short_rows(A) ::= . { A = NONE; }
short_rows(A) ::= short_rows(A) data_value(V). { APPEND(A, FROM(OP_LIST, *V, V)); }

%type rows {Terms}
rows(A) ::= . { A = NONE; }
rows(A) ::= rows(A) OPEN_PAREN(O) data_values(L) CLOSE_PAREN(C). { APPEND(A, BETWEEN(OP_LIST, O, L, C)); }

%type data_values {Terms}
data_values(A) ::= . { A = NONE; }
data_values(A) ::= data_values(A) data_value(V). { APPEND(A, V); }
data_value(A) ::= iri(A).
data_value(A) ::= literal(A).
data_value(A) ::= UNDEF(K). { A = term_constant(CONTEXT, OP_NOTHING, K.span); }

// Triples. One set of rules serves patterns and templates: rules.c refuses a path in a template.

%type same_subject {Terms}
same_subject(A) ::= triples_node(S). { A = S.triples; }
same_subject(A) ::= graph_node(S) property_list(P). { A = NONE; build_triples(parser, &A, S, P); }

%type property_list {Properties}
%type objects {Properties}
%type open_properties {Properties}
property_list(A) ::= objects(A).
property_list(A) ::= open_properties(A).
open_properties(A) ::= property_list(A) SEMICOLON.
objects(A) ::= verb(V) graph_node(O). { A = (Properties){0}; PUSH(&CONTEXT->arena, A, ((Property){V, O})); }
objects(A) ::= open_properties(A) verb(V) graph_node(O). { PUSH(&CONTEXT->arena, A, ((Property){V, O})); }
objects(A) ::= objects(A) COMMA graph_node(O). {
    PUSH(&CONTEXT->arena, A, ((Property){A.items[A.count - 1].verb, O}));
}

verb(A) ::= var(A).
verb(A) ::= path(A).

%type graph_node {GraphNode}
graph_node(A) ::= var_or_term(T). { A = (GraphNode){.term = T}; }
graph_node(A) ::= triples_node(A).
graph_node(A) ::= OPEN_BRACKET(O) CLOSE_BRACKET(C). {
    A = build_property_list(parser, (Properties){0}, COVER(O, C));
}

%type triples_node {GraphNode}
triples_node(A) ::= OPEN_BRACKET(O) property_list(P) CLOSE_BRACKET(C). {
    A = build_property_list(parser, P, COVER(O, C));
}
triples_node(A) ::= OPEN_PAREN(O) members(L) CLOSE_PAREN(C). { A = build_collection(parser, L, COVER(O, C)); }

%type members {GraphNodes}
members(A) ::= graph_node(N). { A = (GraphNodes){0}; PUSH(&CONTEXT->arena, A, N); }
members(A) ::= members(A) graph_node(N). { PUSH(&CONTEXT->arena, A, N); }

// Property paths

path(A) ::= path_alternatives(L). { A = build_chain(parser, OP_ALTERNATIVE, L); }

%type path_alternatives {Terms}
path_alternatives(A) ::= path_sequence(L). { START(A, build_chain(parser, OP_SEQUENCE, L)); }
path_alternatives(A) ::= path_alternatives(A) BAR path_sequence(L). {
    APPEND(A, build_chain(parser, OP_SEQUENCE, L));
}

%type path_sequence {Terms}
path_sequence(A) ::= path_step(P). { START(A, P); }
path_sequence(A) ::= path_sequence(A) SLASH path_step(P). { APPEND(A, P); }

path_step(A) ::= path_element(A).
path_step(A) ::= CARET(K) path_element(P). { A = FROM(OP_INVERSE, K, P); }

path_element(A) ::= path_primary(A).
path_element(A) ::= path_primary(P) STAR(K). { A = BETWEEN(OP_ZERO_OR_MORE, *P, TERMS(P), K); }
path_element(A) ::= path_primary(P) PLUS(K). { A = BETWEEN(OP_ONE_OR_MORE, *P, TERMS(P), K); }
path_element(A) ::= path_primary(P) QUESTION(K). { A = BETWEEN(OP_ZERO_OR_ONE, *P, TERMS(P), K); }

path_primary(A) ::= property(A).
path_primary(A) ::= OPEN_PAREN(O) path(P) CLOSE_PAREN(C). { P->span = COVER(O, C); A = P; }
path_primary(A) ::= BANG(K) excluded(P). { A = FROM(OP_NEGATED_SET, K, P); }
path_primary(A) ::= BANG(K) OPEN_PAREN CLOSE_PAREN(C). { A = BETWEEN(OP_NEGATED_SET, K, NONE, C); }
path_primary(A) ::= BANG(K) OPEN_PAREN exclusions(L) CLOSE_PAREN(C). { A = BETWEEN(OP_NEGATED_SET, K, L, C); }

%type exclusions {Terms}
exclusions(A) ::= excluded(P). { START(A, P); }
exclusions(A) ::= exclusions(A) BAR excluded(P). { APPEND(A, P); }
excluded(A) ::= property(A).
excluded(A) ::= CARET(K) property(P). { A = FROM(OP_INVERSE, K, P); }

property(A) ::= iri(A).
property(A) ::= IS_A(K). { A = term_iri(CONTEXT, TEXT(RDF "type"), K.span); }

// Expressions. Chains of || and && stay flat.

expression(A) ::= disjuncts(L). { A = build_chain(parser, OP_EITHER, L); }

%type disjuncts {Terms}
disjuncts(A) ::= conjuncts(L). { START(A, build_chain(parser, OP_BOTH, L)); }
disjuncts(A) ::= disjuncts(A) OR conjuncts(L). { APPEND(A, build_chain(parser, OP_BOTH, L)); }

%type conjuncts {Terms}
conjuncts(A) ::= relational(E). { START(A, E); }
conjuncts(A) ::= conjuncts(A) AND relational(E). { APPEND(A, E); }

relational(A) ::= additive(A).
relational(A) ::= additive(L) EQUALS|COMPARISON(K) additive(R). { A = FROM(K.op, *L, L, R); }
relational(A) ::= additive(E) IN expression_list(L). { A = build_call(parser, OP_IN, E->span, E, L); }
relational(A) ::= additive(E) NOT IN expression_list(L). { A = build_call(parser, OP_NOT_IN, E->span, E, L); }

additive(A) ::= multiplicative(A).
additive(A) ::= additive(L) PLUS|DASH(K) multiplicative(R). { A = FROM(K.op, *L, L, R); }

multiplicative(A) ::= unary(A).
multiplicative(A) ::= multiplicative(L) STAR|SLASH(K) unary(R). { A = FROM(K.op, *L, L, R); }

unary(A) ::= primary(A).
unary(A) ::= BANG(K) primary(E). { A = FROM(OP_IS_FALSE, K, E); }
unary(A) ::= PLUS(K) primary(E). { A = FROM(OP_POSITIVE, K, E); }
unary(A) ::= DASH(K) primary(E). { A = FROM(OP_NEGATIVE, K, E); }

primary(A) ::= constraint(A).
primary(A) ::= var_or_iri(A).
primary(A) ::= literal(A).

constraint(A) ::= bracketted(A).
constraint(A) ::= built_in_call(A).
constraint(A) ::= iri(F) arg_list(L). { A = build_call(parser, OP_CALL, F->span, F, L); }

bracketted(A) ::= OPEN_PAREN(O) expression(E) CLOSE_PAREN(C). { E->span = COVER(O, C); A = E; }

built_in_call(A) ::= FUNCTION(K) expression_list(L). { A = build_function(parser, K, L); }
built_in_call(A) ::= BOUND(K) OPEN_PAREN var(V) CLOSE_PAREN(C). { A = BETWEEN(OP_BOUND, K, TERMS(V), C); }
built_in_call(A) ::= EXISTS(K) group(G). { A = FROM(OP_MATCHED, K, G); }
built_in_call(A) ::= NOT(K) EXISTS group(G). { A = FROM(OP_UNMATCHED, K, G); }
built_in_call(A) ::= aggregate(A).

aggregate(A) ::= COUNT(K) OPEN_PAREN distinct(F) STAR CLOSE_PAREN(C). {
    A = FLAGGED(F, BETWEEN(K.op, K, NONE, C));
}
aggregate(A) ::= COUNT(K) OPEN_PAREN distinct(F) expression(E) CLOSE_PAREN(C). {
    A = FLAGGED(F, BETWEEN(K.op, K, TERMS(E), C));
}
aggregate(A) ::= AGGREGATE(K) OPEN_PAREN distinct(F) expression(E) CLOSE_PAREN(C). {
    A = FLAGGED(F, BETWEEN(K.op, K, TERMS(E), C));
}
aggregate(A) ::= GROUP_CONCAT(K) OPEN_PAREN distinct(F) expression(E) separator(S) CLOSE_PAREN(C). {
    A = FLAGGED(F, BETWEEN(K.op, K, S ? TERMS(E, S) : TERMS(E), C));
}
separator(A) ::= . { A = NULL; }
separator(A) ::= SEMICOLON SEPARATOR EQUALS string(S). { A = S; }

arg_list(A) ::= expression_list(A).
arg_list(A) ::= OPEN_PAREN(O) DISTINCT expressions(L) CLOSE_PAREN(C). {
    A = FLAGGED(FLAG_DISTINCT, BETWEEN(OP_LIST, O, L, C));
}
expression_list(A) ::= OPEN_PAREN(O) CLOSE_PAREN(C). { A = BETWEEN(OP_LIST, O, NONE, C); }
expression_list(A) ::= OPEN_PAREN(O) expressions(L) CLOSE_PAREN(C). { A = BETWEEN(OP_LIST, O, L, C); }

%type expressions {Terms}
expressions(A) ::= expression(E). { START(A, E); }
expressions(A) ::= expressions(A) COMMA expression(E). { APPEND(A, E); }

// Terms

var_or_term(A) ::= var_or_iri(A).
var_or_term(A) ::= literal(A).
var_or_term(A) ::= BLANK_NODE_LABEL(K). { A = build_labelled_blank(parser, K); }
var_or_term(A) ::= OPEN_PAREN(O) CLOSE_PAREN(C). { A = term_iri(CONTEXT, TEXT(RDF "nil"), COVER(O, C)); }

var_or_iri(A) ::= var(A).
var_or_iri(A) ::= iri(A).
var(A) ::= VAR|NAME(K). { A = build_variable(parser, K); }
iri(A) ::= IRIREF|PNAME_NS|PNAME_LN(K). { A = build_iri(parser, K); }

literal(A) ::= string(A).
literal(A) ::= STRING(S) CARETS iri(T). { A = build_typed_literal(parser, S, T); }
literal(A) ::= STRING(S) LANGTAG(L). { A = build_tagged_literal(parser, S, L); }
literal(A) ::= integer(A).
literal(A) ::= NUMBER(K). { A = lexical_number(CONTEXT, K.text, K.span); }
literal(A) ::= BOOLEAN(K). { A = build_boolean(parser, K); }

string(A) ::= STRING(K). { A = build_plain_literal(parser, K); }
integer(A) ::= INTEGER(K). { A = lexical_number(CONTEXT, K.text, K.span); }

// Blazegraph's named subqueries

dataset(A) ::= dataset(A) WITH group(G) AS SUBQUERY_NAME(N). { build_named_subquery(parser, N, G); }
pattern_not_triples(A) ::= INCLUDE(K) SUBQUERY_NAME(N). { A = build_include(parser, K, N); }

// LDScript (section 4.1 of its paper), in Corese's dialect. frontends/ldscript/resolve.c gives each
// binder a variable of its own, and each bare query its pattern.

prologue ::= prologue export.
library ::= .
library ::= export prologue.

export ::= IMPORT imports.
export ::= function.
export ::= PUBLIC.
export ::= PUBLIC OPEN_BRACE functions CLOSE_BRACE.
functions ::= .
functions ::= functions function.
functions ::= functions PUBLIC.
imports ::= import.
imports ::= imports import.
import ::= IRIREF(I). { PUSH(&CONTEXT->arena, parser->imports, I); }

function ::= DEFINE(K) iri(N) parameters(P) body(B). {
    APPEND(parser->definitions, FROM(OP_DEFINITION, K, N, build_lambda(parser, N->span, P, B)));
}
function ::= DEFINE(K) iri(T) iri(N) parameters(P) body(B). {
    Term *lambda = build_lambda(parser, N->span, P, FROM(OP_DECLARED, *T, T, B));
    APPEND(parser->definitions, FROM(OP_DEFINITION, K, N, lambda));
}

%type parameters {Terms}
parameters(A) ::= OPEN_PAREN any_patterns(L) CLOSE_PAREN. { A = L; }

body(A) ::= OPEN_BRACE(O) statements(L) CLOSE_BRACE(C). { A = BETWEEN(OP_BLOCK, O, L, C); }

%type statements {Terms}
%type open_statements {Terms}
statements(A) ::= open_statements(A).
statements(A) ::= open_statements(A) expression(E). { APPEND(A, E); }
open_statements(A) ::= . { A = NONE; }
open_statements(A) ::= open_statements(A) expression(E) SEMICOLON. { APPEND(A, E); }

primary(A) ::= AT(K) constant_list(L). { L->span = COVER(K, *L); A = L; }
constant_list(A) ::= OPEN_PAREN(O) constants(L) CLOSE_PAREN(C). { A = BETWEEN(OP_LIST, O, L, C); }

%type constants {Terms}
constants(A) ::= . { A = NONE; }
constants(A) ::= constants(A) constant(C). { APPEND(A, C); }
constant(A) ::= iri(A).
constant(A) ::= literal(A).
constant(A) ::= constant_list(A).

built_in_call(A) ::= if_then_else(A).
built_in_call(A) ::= IF(K) OPEN_PAREN expression(E) COMMA expressions(L) CLOSE_PAREN(C). {
    A = build_function(parser, K, build_call(parser, OP_LIST, K.span, E, BETWEEN(OP_LIST, K, L, C)));
}
built_in_call(A) ::= LET(K) OPEN_PAREN decls(L) CLOSE_PAREN body(B). { A = build_let(parser, K, L, B); }
built_in_call(A) ::= FOR(K) OPEN_PAREN pattern(P) IN exp_query(E) CLOSE_PAREN body(B). {
    A = build_for(parser, K.span, P, E, B);
}
built_in_call(A) ::= FOR(K) OPEN_PAREN solutions(Q) CLOSE_PAREN body(B). {
    A = FROM(OP_FOR, K, term_constant(CONTEXT, OP_NOTHING, Q->span), Q, B);
}
built_in_call(A) ::= SET(K) OPEN_PAREN var(V) EQUALS exp_query(E) CLOSE_PAREN(C). {
    A = BETWEEN(K.op, K, TERMS(V, E), C);
}
built_in_call(A) ::= LAMBDA(K) parameters(P) body(B). { A = build_lambda(parser, K.span, P, B); }
built_in_call(A) ::= TRY(K) body(B) CATCH OPEN_PAREN var(V) CLOSE_PAREN body(H). { A = FROM(OP_TRY, K, B, V, H); }
built_in_call(A) ::= QUERY OPEN_PAREN query_or_update(Q) CLOSE_PAREN. { A = Q; }
built_in_call(A) ::= QUERY(K) OPEN_PAREN query_or_update(Q) COMMA expression(G) CLOSE_PAREN(C). {
    A = BETWEEN(OP_FOCUS, K, TERMS(G, Q), C);
}

query_or_update(A) ::= solutions(A).
query_or_update(A) ::= updates(L). { A = build_from(parser, OP_REQUEST, L.items[0]->span, L); }
query_or_update(A) ::= updates(L) SEMICOLON. { A = build_from(parser, OP_REQUEST, L.items[0]->span, L); }

%type updates {Terms}
updates(A) ::= operation(O). { START(A, O); }
updates(A) ::= updates(A) SEMICOLON operation(O). { APPEND(A, O); }

if_then_else(A) ::= IF(K) bracketted(C) body(T). { A = FROM(OP_IF, K, C, T, term_boolean(CONTEXT, true, T->span)); }
if_then_else(A) ::= IF(K) bracketted(C) body(T) ELSE otherwise(E). { A = FROM(OP_IF, K, C, T, E); }
otherwise(A) ::= body(A).
otherwise(A) ::= if_then_else(A).

%type decls {Terms}
decls(A) ::= decl(D). { START(A, D); }
decls(A) ::= decls(A) COMMA decl(D). { APPEND(A, D); }
decl(A) ::= pattern(P) EQUALS exp_query(E). { A = FROM(OP_LIST, *P, P, E); }
decl(A) ::= solutions(Q). { A = FROM(OP_LIST, *Q, term_constant(CONTEXT, OP_NOTHING, Q->span), Q); }

exp_query(A) ::= expression(A).
exp_query(A) ::= solutions(A).
solutions(A) ::= query(Q). { A = FROM(OP_SOLUTIONS, *Q, Q); }

pattern(A) ::= var(A).
pattern(A) ::= iri(T) var(V). { A = FROM(OP_DECLARED, *T, T, V); }
pattern(A) ::= OPEN_PAREN(O) any_patterns(F) rest_pattern(R) last_patterns(L) CLOSE_PAREN(C). {
    A = build_pattern(parser, COVER(O, C), F, R, L);
}
rest_pattern(A) ::= . { A = NULL; }
rest_pattern(A) ::= BAR pattern(P). { A = P; }

%type last_patterns {Terms}
last_patterns(A) ::= . { A = NONE; }
last_patterns(A) ::= DOT patterns(L). { A = L; }

%type any_patterns {Terms}
any_patterns(A) ::= . { A = NONE; }
any_patterns(A) ::= patterns(A).

%type patterns {Terms}
patterns(A) ::= pattern(P). { START(A, P); }
patterns(A) ::= patterns(A) pattern(P). { APPEND(A, P); }
patterns(A) ::= patterns(A) COMMA pattern(P). { APPEND(A, P); }

// The paper writes SELECT * (e AS ?v). The star is then a first column, `nothing`.
select_clause(A) ::= SELECT(K) duplicates(F) EVERYTHING(S). { A = build_select(parser, COVER(K, S), F, NONE); }
select_clause(A) ::= SELECT(K) duplicates(F) EVERYTHING(S) columns(L). {
    Term *star = term_constant(CONTEXT, OP_NOTHING, S.span);
    A = build_call(parser, OP_SELECT, K.span, star, build_select(parser, K.span, F, L));
}

aggregate(A) ::= COLLECT(K) OPEN_PAREN distinct(F) expression(E) CLOSE_PAREN(C). {
    A = FLAGGED(F, BETWEEN(OP_COLLECT, K, TERMS(E), C));
}

pattern_not_triples(A) ::= BIND(K) OPEN_PAREN UNNEST bracketted(E) AS targets(V) CLOSE_PAREN. {
    A = build_call(parser, OP_UNNEST, K.span, E, V);
}
pattern_not_triples(A) ::= VALUES(K) var(V) OPEN_BRACE UNNEST bracketted(E) CLOSE_BRACE(C). {
    A = BETWEEN(OP_UNNEST, K, TERMS(E, V), C);
}
pattern_not_triples(A) ::= VALUES(K) OPEN_PAREN(O) vars(V) CLOSE_PAREN(C) OPEN_BRACE UNNEST bracketted(E) CLOSE_BRACE. {
    A = build_call(parser, OP_UNNEST, K.span, E, BETWEEN(OP_LIST, O, V, C));
}
targets(A) ::= var(V). { A = FROM(OP_LIST, *V, V); }
targets(A) ::= OPEN_PAREN(O) separated_vars(V) CLOSE_PAREN(C). { A = BETWEEN(OP_LIST, O, V, C); }

%type separated_vars {Terms}
separated_vars(A) ::= var(V). { START(A, V); }
separated_vars(A) ::= separated_vars(A) var(V). { APPEND(A, V); }
separated_vars(A) ::= separated_vars(A) COMMA var(V). { APPEND(A, V); }

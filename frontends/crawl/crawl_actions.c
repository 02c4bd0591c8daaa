// The grammar's longer actions.
#include "frontends/crawl/parser.h"
#include "ir/core/query_builders.h"
#include "ir/values/regex.h"
#include "ir/vocabulary/ranges.h"
#include "support/diagnostics.h"

Term *crawl_build_variable(Context *context, LexToken token) {
    return variable_at(context, text_slice(token.text, 1, token.text.length), token.span);
}

Term *crawl_build_moment(Context *context, LexToken token) {
    bool has_time = text_has(token.text, 'T');
    Text datatype = has_time ? TEXT(XSD "dateTime") : TEXT(XSD "date");
    Term *moment = term_literal(context, token.text, datatype, token.span);
    if (type_of_rdf(&context->arena, moment->rdf) == KIND_OTHER) {
        report_error(context, token.span, "there is no such %s", has_time ? "time" : "date");
        report_help(context, "the month comes before the day, as in 2013-12-31T23:59:00Z");
    }
    return moment;
}

static bool is_union_keyword(const Term *pattern) {
    return pattern->op == OP_UNION && !pattern->count;
}

static Term *build_group(SparqlParser *parser, Terms patterns) {
    Span start = patterns.count ? patterns.items[0]->span : (Span){0};
    return build_from(parser, OP_GROUP, start, patterns);
}

// { A } union { B } is one pattern, as in SPARQL.
static Terms join_braced_unions(SparqlParser *parser, Terms patterns) {
    Terms joined = {0};
    for (size_t i = 0; i < patterns.count; i++) {
        Terms branches = {0};
        terms_add(parser->context, &branches, patterns.items[i]);
        for (; i + 2 < patterns.count && patterns.items[i]->op == OP_GROUP &&
               is_union_keyword(patterns.items[i + 1]) && patterns.items[i + 2]->op == OP_GROUP;
             i += 2)
            terms_add(parser->context, &branches, patterns.items[i + 2]);
        terms_add(parser->context, &joined, build_chain(parser, OP_UNION, branches));
    }
    return joined;
}

// Any other `union` binds less tightly than juxtaposition, as in section 4.3.
Term *crawl_build_query(SparqlParser *parser, Terms patterns) {
    Terms branches = {0};
    Terms branch = {0};
    Terms joined = join_braced_unions(parser, patterns);
    FOR_TERMS (pattern, joined) {
        if (is_union_keyword(pattern)) {
            terms_add(parser->context, &branches, build_group(parser, branch));
            branch.count = 0;
        } else {
            terms_add(parser->context, &branch, pattern);
        }
    }
    terms_add(parser->context, &branches, build_group(parser, branch));
    Term *query = build_chain(parser, OP_UNION, branches);
    return query->op == OP_GROUP ? query : build_group(parser, TERMS(query));
}

Terms crawl_build_steps(SparqlParser *parser, Asking asking) {
    Term *query = crawl_build_query(parser, asking.patterns);
    terms_add(parser->context, &asking.steps,
              build_from(parser, OP_WHERE, asking.keyword, TERMS(query)));
    return asking.steps;
}

static bool is_regex(Context *context, Text pattern, Text flags) {
    Environment environment = {.arena = &context->arena};
    bool is_valid = !value_is_error(regex_matches(&environment, TEXT(""), pattern, flags));
    is_valid |= environment.failure != NULL;
    environment_free(&environment);
    return is_valid;
}

static void check_regex(Context *context, const Term *pattern, const Term *flags) {
    Text letters = flags ? flags->rdf->text : TEXT("");
    if (flags && !is_regex(context, TEXT(""), letters)) {
        report_error(context, flags->span,
                     "the flags of a regular expression are s, m, i, x and q");
        report_help(context, "put a regular expression that holds a comma in quotes");
    } else if (!is_regex(context, pattern->rdf->text, letters)) {
        report_error(context, pattern->span, "'%s' is not a regular expression",
                     diagnostic_quote(context, pattern->span).bytes);
        report_help(context, "a backslash makes any of \\|.?*+(){}[]^$ an ordinary character");
    }
}

Term *crawl_build_regex(Context *context, Span span, Term *text, Term *pattern, Term *flags) {
    if (is_rdf(pattern, RDF_LITERAL) && (!flags || is_rdf(flags, RDF_LITERAL)))
        check_regex(context, pattern, flags);
    return flags ? TERM(context, OP_REGEX, span, text, pattern, flags)
                 : TERM(context, OP_REGEX, span, text, pattern);
}

static bool is_basic_range(Text range) {
    for (size_t i = 0; i < range.length; i++) {
        char byte = ascii_lower(range.bytes[i]);
        if (!ascii_is_lower(byte) && !(i && (byte == '-' || ascii_is_digit(byte))))
            return TEXT_IS(range, "*");
    }
    return !text_ends_with(range, TEXT("-"));
}

// ru-* is the basic range ru (RFC 4647).
static Term *basic_range(Context *context, const Term *range) {
    RdfTerm basic = *range->rdf;
    while (text_ends_with(basic.text, TEXT("-*")))
        basic.text.length -= 2;
    if (!is_basic_range(basic.text)) {
        report_error(context, range->span, "'%s' is not a language range",
                     diagnostic_quote(context, range->span).bytes);
        report_help(context, "write one such as en, en-GB, en-* or *");
    }
    return term_rdf(context, basic, range->span);
}

// The paper tests a string, where SPARQL tests its tag.
Term *crawl_build_language_test(Context *context, Span span, Term *text, Term *range) {
    Term *tag = text->op == OP_LANG ? text : TERM(context, OP_LANG, text->span, text);
    return TERM(context, OP_LANG_MATCHES, span, tag,
                is_rdf(range, RDF_LITERAL) ? basic_range(context, range) : range);
}

Term *crawl_build_cast(SparqlParser *parser, LexToken name, const Term *list) {
    Context *context = parser->context;
    Term *iri = build_iri(parser, name);
    if (!function_is_cast(iri->rdf->text)) {
        report_error(context, name.span, "there is no function %.*s", TEXT_ARGUMENTS(name.text));
        report_help(context, "a filter has SPARQL's functions, casts such as xsd:integer, and "
                             "haversine");
    } else if (list->count != 1) {
        report_error(context, span_cover(name.span, list->span), "%.*s takes 1 argument, not %u",
                     TEXT_ARGUMENTS(name.text), list->count);
    }
    return build_call(parser, OP_CALL, name.span, iri, list);
}

// Section 3 unifies xsd:anyURI, rdfs:Resource and owl:Thing, and leaves other classes out.
Term *crawl_build_datatype(Context *context, Term *iri) {
    Kinds type = type_named(iri->rdf->text);
    bool is_class = type == KIND_IRI && !is_iri(iri, TEXT(XSD "anyURI")) &&
                    !is_iri(iri, TEXT(RDFS "Resource")) && !is_iri(iri, TEXT(OWL "Thing"));
    if (is_class || type == KIND_OTHER) {
        report_error(context, iri->span, "%s is not a type",
                     diagnostic_quote(context, iri->span).bytes);
        report_help(context, "the types are xsd:anyURI, string, integer, decimal, dateTime, date, "
                             "time, duration and boolean, and range(...) of those");
    }
    return iri;
}

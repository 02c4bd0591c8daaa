// Prints the algebra as SPARQL 1.1. Functions are named after the productions that they write.
#include "backends/sparql.h"

#include "backends/comments.h"
#include "ir/core/algebra.h"

enum { COMPARISON_LEVEL = 3, PRIMARY_LEVEL = 7, MOST_VALUES_ON_A_LINE = 8 };

typedef void Write(Writer *writer, const Term *term);

static void write_group(Writer *writer, const Term *group);
static void write_query(Writer *writer, const Term *query);
static void write_expression(Writer *writer, const Term *expression);

// Starts the line of what stands at that offset in the source.
static void start_line_at(Writer *writer, uint32_t offset) {
    write_comments(writer, offset);
    write_line_break(writer);
}

static void write_keyword(Writer *writer, const Term *term) {
    write_text(writer, operators[term->op].spelling);
    if (term->flags & FLAG_SILENT)
        write_text(writer, " SILENT");
}

static void write_each(Writer *writer, const Term *list, size_t first, const char *separator,
                       Write *write) {
    for (size_t i = first; i < list->count; i++) {
        if (i > first)
            write_text(writer, separator);
        write(writer, list->arguments[i]);
    }
}

static void write_mapped(Writer *writer, const Term *term, Write *write) {
    size_t mapping = mapping_start(writer, term);
    write(writer, term);
    mapping_end(writer, mapping);
}

static void write_term(Writer *writer, const Term *term) {
    size_t mapping = mapping_start(writer, term);
    if (is_variable(term)) {
        write_text(writer, "?");
        buffer_add(&writer->out, term->variable->name);
    } else if (term->op == OP_RDF) {
        write_rdf(writer, term->rdf);
    } else {
        write_keyword(writer, term);
    }
    mapping_end(writer, mapping);
}

static unsigned level_of(const Term *term) {
    unsigned level = operators[term->op].traits & TRAIT_LEVEL;
    bool is_signed = is_rdf(term, RDF_LITERAL) && (text_starts_with(term->rdf->text, TEXT("-")) ||
                                                   text_starts_with(term->rdf->text, TEXT("+")));
    return level ? level : is_signed ? PRIMARY_LEVEL - 1 : PRIMARY_LEVEL;
}

// Brackets an operand that binds less tightly than `level`.
static void write_operand(Writer *writer, const Term *operand, unsigned level, Write *write) {
    bool bracketed = level_of(operand) < level;
    write_text(writer, bracketed ? "(" : "");
    write(writer, operand);
    write_text(writer, bracketed ? ")" : "");
}

static void write_path(Writer *writer, const Term *path) {
    if (is_iri(path, TEXT(RDF "type"))) {
        write_text(writer, "a");
    } else if (!operator_has(path->op, TRAIT_PATH)) {
        write_term(writer, path);
    } else if (path->op == OP_NEGATED_SET) {
        write_text(writer, "!(");
        write_each(writer, path, 0, "|", write_path);
        write_text(writer, ")");
    } else {
        bool is_prefix = path->op == OP_INVERSE;
        bool is_suffix = level_of(path) > (operators[OP_INVERSE].traits & TRAIT_LEVEL);
        for (size_t i = 0; i < path->count; i++) {
            if (i || is_prefix)
                write_keyword(writer, path);
            write_operand(writer, path->arguments[i], level_of(path) + 1, write_path);
        }
        if (is_suffix)
            write_keyword(writer, path);
    }
}

static void write_argument_list(Writer *writer, const Term *call, size_t first) {
    write_text(writer, call->flags & FLAG_DISTINCT ? "(DISTINCT " : "(");
    if (call->op == OP_COUNT && !call->count)
        write_text(writer, "*");
    write_each(writer, call, first, call->op == OP_GROUP_CONCAT ? "; SEPARATOR = " : ", ",
               write_expression);
    write_text(writer, ")");
}

// Comparisons do not associate. Arithmetic does, to the left, but Oxigraph reads "a - b - c" as
// "a - (b - c)", so only a run of sums or of products goes without brackets.
static bool associates(const Term *operation) {
    Operator op = operation->op;
    return operation->arguments[0]->op == op && level_of(operation) != COMPARISON_LEVEL &&
           op != OP_SUBTRACT && op != OP_DIVIDE;
}

static void write_infix(Writer *writer, const Term *operation) {
    unsigned level = level_of(operation);
    write_operand(writer, operation->arguments[0], level + !associates(operation),
                  write_expression);
    for (size_t i = 1; i < operation->count; i++) {
        write_text(writer, " ");
        write_keyword(writer, operation);
        write_text(writer, " ");
        write_operand(writer, operation->arguments[i], level + 1, write_expression);
    }
}

static void write_operation(Writer *writer, const Term *expression) {
    Operator op = expression->op;
    if (operator_has(op, TRAIT_INFIX)) {
        write_infix(writer, expression);
    } else if (op == OP_IN || op == OP_NOT_IN) {
        write_operand(writer, expression->arguments[0], COMPARISON_LEVEL + 1, write_expression);
        write_text(writer, op == OP_IN ? " IN " : " NOT IN ");
        write_argument_list(writer, expression, 1);
    } else if (op == OP_MATCHED || op == OP_UNMATCHED) {
        write_keyword(writer, expression);
        write_text(writer, " ");
        write_group(writer, expression->arguments[0]);
    } else if (op == OP_CALL) {
        write_term(writer, expression->arguments[0]);
        write_argument_list(writer, expression, 1);
    } else if (operator_has(op, TRAIT_FUNCTION | TRAIT_AGGREGATOR)) {
        write_keyword(writer, expression);
        write_argument_list(writer, expression, 0);
    } else {
        // "-1" would read back as a literal, not as an operation.
        const Term *operand = expression->arguments[0];
        bool is_number = op != OP_IS_FALSE && is_rdf(operand, RDF_LITERAL);
        write_keyword(writer, expression);
        write_operand(writer, operand, PRIMARY_LEVEL + is_number, write_expression);
    }
}

static void write_expression(Writer *writer, const Term *expression) {
    if (operator_has(expression->op,
                     TRAIT_EXPRESSION | TRAIT_INFIX | TRAIT_FUNCTION | TRAIT_AGGREGATOR))
        write_mapped(writer, expression, write_operation);
    else
        write_term(writer, expression);
}

static void write_bracketed(Writer *writer, const Term *expression) {
    write_text(writer, "(");
    if (expression->op == OP_AS || expression->op == OP_BIND)
        write_each(writer, expression, 0, " AS ", write_expression);
    else
        write_expression(writer, expression);
    write_text(writer, ")");
}

// An item of SELECT, DESCRIBE or GROUP BY.
static void write_item(Writer *writer, const Term *item) {
    (is_variable(item) ? write_term : write_bracketed)(writer, item);
}

static void write_row(Writer *writer, const Term *row) {
    write_text(writer, row->count == 1 ? "" : "(");
    write_each(writer, row, 0, " ", write_term);
    write_text(writer, row->count == 1 ? "" : ")");
}

static void write_inline_data(Writer *writer, const Term *values) {
    bool one_line = writer->one_line;
    write_text(writer, "VALUES ");
    write_row(writer, values->arguments[0]);
    write_text(writer, " {");
    writer->one_line |=
        (values->count - 1) * values->arguments[0]->count <= MOST_VALUES_ON_A_LINE &&
        !comments_within(writer, values);
    writer->depth++;
    for (size_t i = 1; i < values->count; i++) {
        start_line_at(writer, values->arguments[i]->span.start);
        write_row(writer, values->arguments[i]);
    }
    write_comments(writer, values->span.end);
    writer->depth--;
    write_line_break(writer);
    writer->one_line = one_line;
    write_text(writer, "}");
}

// Whether `next` may follow `triple` after ";" (with 1 part in common) or "," (with 2).
static bool shares_parts(const Term *triple, const Term *next, size_t parts) {
    if (!triple || !next || triple->op != OP_TRIPLE || next->op != OP_TRIPLE)
        return false;
    const Term *subject = triple->arguments[0];
    if (is_rdf(subject, RDF_BLANK) && !subject->rdf->text.length)
        return false;
    return term_equal(subject, next->arguments[0]) &&
           (parts == 1 || term_equal(triple->arguments[1], next->arguments[1]));
}

static void write_triple(Writer *writer, const Term *previous, const Term *triple) {
    bool has_subject = shares_parts(previous, triple, 1);
    bool has_verb = shares_parts(previous, triple, 2);
    write_text(writer, has_verb ? ", " : has_subject ? " ;" : "");
    writer->depth += has_subject;
    if (!has_verb)
        start_line_at(writer, triple->arguments[1]->span.start);
    writer->depth -= has_subject;
    size_t mapping = mapping_start(writer, triple);
    for (size_t i = (size_t)has_subject + has_verb; i < 2; i++) {
        (i ? write_path : write_term)(writer, triple->arguments[i]);
        write_text(writer, " ");
    }
    write_term(writer, triple->arguments[2]);
    mapping_end(writer, mapping);
}

static void write_union(Writer *writer, const Term *alternatives) {
    for (size_t i = 0; i < alternatives->count; i++) {
        if (i) {
            start_line_at(writer, alternatives->arguments[i]->span.start);
            write_text(writer, "UNION");
            write_line_break(writer);
        }
        write_group(writer, alternatives->arguments[i]);
    }
}

static void write_filter(Writer *writer, const Term *condition) {
    bool is_pattern = condition->op == OP_MATCHED || condition->op == OP_UNMATCHED;
    write_text(writer, "FILTER ");
    (is_pattern ? write_expression : write_bracketed)(writer, condition);
}

static void open_braces(Writer *writer) {
    write_text(writer, "{");
    writer->depth++;
}

static void close_braces(Writer *writer) {
    writer->depth--;
    write_line_break(writer);
    write_text(writer, "}");
}

// `end` is the offset of its closing brace in the source.
static void write_subselect(Writer *writer, const Term *query, uint32_t end) {
    open_braces(writer);
    start_line_at(writer, query->span.start);
    write_query(writer, query);
    write_comments(writer, end);
    close_braces(writer);
}

static void write_pattern_not_triples(Writer *writer, const Term *element) {
    switch (element->op) {
    case OP_GROUP:
        write_group(writer, element);
        break;
    case OP_QUERY:
        write_subselect(writer, element, element->span.end);
        break;
    case OP_UNION:
        write_union(writer, element);
        break;
    case OP_FILTER:
        write_filter(writer, element->arguments[0]);
        break;
    case OP_BIND:
        write_text(writer, "BIND ");
        write_bracketed(writer, element);
        break;
    case OP_VALUES:
        write_inline_data(writer, element);
        break;
    default: // OPTIONAL, MINUS, GRAPH and SERVICE
        write_keyword(writer, element);
        write_text(writer, " ");
        if (element->count == 2) {
            write_term(writer, element->arguments[0]);
            write_text(writer, " ");
        }
        write_group(writer, last_argument(element));
    }
}

// A group of one triple or one plain condition stays on its line.
static bool is_short(const Term *group) {
    if (group->count != 1)
        return !group->count;
    const Term *element = group->arguments[0];
    if (element->op == OP_GRAPH)
        return is_short(element->arguments[1]);
    return element->op != OP_GROUP && !term_contains(element, OP_GROUP);
}

static void write_elements(Writer *writer, const Term *group) {
    bool one_line = writer->one_line;
    writer->one_line = one_line || (is_short(group) && !comments_within(writer, group));
    open_braces(writer);
    for (size_t i = 0; i < group->count; i++) {
        const Term *element = group->arguments[i];
        const Term *next = i + 1 < group->count ? group->arguments[i + 1] : NULL;
        if (element->op == OP_TRIPLE) {
            write_triple(writer, i ? group->arguments[i - 1] : NULL, element);
            if (group->count > 1 && !shares_parts(element, next, 1))
                write_text(writer, " .");
        } else {
            start_line_at(writer, element->span.start);
            write_mapped(writer, element, write_pattern_not_triples);
        }
    }
    write_comments(writer, group->span.end);
    close_braces(writer);
    writer->one_line = one_line;
}

static void write_group(Writer *writer, const Term *group) {
    uint32_t outer = writer->group;
    writer->group = group->span.start;
    if (group->count == 1 && group->arguments[0]->op == OP_QUERY)
        write_subselect(writer, group->arguments[0], group->span.end);
    else
        write_elements(writer, group);
    writer->group = outer;
}

static void write_dataset(Writer *writer, const char *keyword, const Term *graphs) {
    FOR_ARGUMENTS (graph, graphs) {
        write_line_break(writer);
        write_text(writer, keyword);
        write_text(writer, graph->op == OP_NAMED ? " NAMED " : " ");
        write_term(writer, graph->op == OP_NAMED ? graph->arguments[0] : graph);
    }
}

static void write_order_condition(Writer *writer, const Term *condition) {
    size_t mapping = mapping_start(writer, condition);
    if (condition->op == OP_ASCENDING && is_variable(condition->arguments[0])) {
        write_term(writer, condition->arguments[0]);
    } else {
        write_keyword(writer, condition);
        write_bracketed(writer, condition->arguments[0]);
    }
    mapping_end(writer, mapping);
}

static void write_clause(Writer *writer, const char *keyword, const Term *content, Write *write) {
    if (content->op == OP_NOTHING || (content->op == OP_LIST && !content->count))
        return;
    start_line_at(writer, content->span.start);
    write_text(writer, keyword);
    if (content->op == OP_LIST)
        write_each(writer, content, 0, " ", write);
    else
        write(writer, content);
}

static void write_query_form(Writer *writer, const Term *form) {
    write_keyword(writer, form);
    if (form->op == OP_ASK)
        return;
    write_text(writer, form->flags & FLAG_DISTINCT  ? " DISTINCT "
                       : form->flags & FLAG_REDUCED ? " REDUCED "
                                                    : " ");
    if (form->op == OP_CONSTRUCT)
        write_group(writer, form->arguments[0]);
    else if (form->count)
        write_each(writer, form, 0, " ", form->op == OP_SELECT ? write_item : write_term);
    else
        write_text(writer, "*");
}

static void write_query(Writer *writer, const Term *query) {
    Term *const *parts = query->arguments;
    Operator form = parts[QUERY_FORM]->op;
    write_query_form(writer, parts[QUERY_FORM]);
    write_dataset(writer, "FROM", parts[QUERY_DATASET]);
    if (form == OP_ASK && !parts[QUERY_DATASET]->count) {
        write_text(writer, " ");
        write_group(writer, parts[QUERY_WHERE]);
    } else if (form != OP_DESCRIBE || parts[QUERY_WHERE]->count) {
        write_clause(writer, "WHERE ", parts[QUERY_WHERE], write_group);
    }
    write_clause(writer, "GROUP BY ", parts[QUERY_GROUP_BY], write_item);
    write_clause(writer, "HAVING ", parts[QUERY_HAVING], write_bracketed);
    write_clause(writer, "ORDER BY ", parts[QUERY_ORDER_BY], write_order_condition);
    write_clause(writer, "OFFSET ", parts[QUERY_OFFSET], write_term);
    write_clause(writer, "LIMIT ", parts[QUERY_LIMIT], write_term);
    write_clause(writer, "", parts[QUERY_VALUES], write_inline_data);
}

static void write_modify(Writer *writer, const Term *modify) {
    static const char keywords[][8] = {"WITH ", "DELETE ", "INSERT "};
    bool is_first = true;
    for (size_t part = MODIFY_WITH; part <= MODIFY_INSERT; part++) {
        if (modify->arguments[part]->op == OP_NOTHING)
            continue;
        if (!is_first)
            write_line_break(writer);
        is_first = false;
        write_text(writer, keywords[part]);
        (part == MODIFY_WITH ? write_term : write_group)(writer, modify->arguments[part]);
    }
    write_dataset(writer, "USING", modify->arguments[MODIFY_USING]);
    write_clause(writer, "WHERE ", modify->arguments[MODIFY_WHERE], write_group);
}

static void write_update(Writer *writer, const Term *update) {
    if (update->op == OP_MODIFY) {
        write_modify(writer, update);
        return;
    }
    const Term *first = update->arguments[0];
    bool names_graph = update->count == 1 && update->op != OP_LOAD && first->op == OP_RDF;
    write_keyword(writer, update);
    write_text(writer, names_graph ? " GRAPH " : " ");
    write_each(writer, update, 0, update->op == OP_LOAD ? " INTO GRAPH " : " TO ",
               first->op == OP_GROUP ? write_group : write_term);
}

static void write_request(Writer *writer, const Term *request) {
    for (size_t i = 0; i < request->count; i++) {
        if (i) {
            write_text(writer, " ;");
            start_line_at(writer, request->arguments[i]->span.start);
        }
        write_mapped(writer, request->arguments[i], write_update);
    }
}

// Every IRI is already resolved, so only IRI() still needs the base.
static void write_prologue(Writer *writer, const Term *program) {
    const Prologue *prologue = writer->prologue;
    if (prologue->base.length && term_contains(program, OP_IRI)) {
        buffer_format(&writer->out, "BASE <%.*s>", TEXT_ARGUMENTS(prologue->base));
        write_line_break(writer);
    }
    for (size_t i = 0; i < prologue->prefixes.count; i++) {
        if (!writer->prefix_used[i])
            continue;
        write_text(writer, "PREFIX ");
        buffer_add(&writer->out, prologue->prefixes.items[i].name);
        write_text(writer, ": <");
        buffer_add(&writer->out, prologue->prefixes.items[i].iri);
        write_text(writer, ">");
        write_line_break(writer);
    }
}

// Only the body tells which prefixes are used, so it is written first and then moved down.
void write_sparql(Writer *writer, const Term *program) {
    enum { USUAL_LENGTH = 480 };
    buffer_reserve(&writer->out, USUAL_LENGTH);
    size_t start = writer->out.length;
    size_t first_mapping = writer->map ? writer->map->count : 0;
    memset(writer->prefix_used, 0, writer->prologue->prefixes.count * sizeof(bool));
    writer->span = program->span;
    write_comment_lines(writer, program->span.start);
    write_mapped(writer, program, program->op == OP_QUERY ? write_query : write_request);
    write_comments(writer, UINT32_MAX);
    size_t end = writer_finish(writer).length;
    write_prologue(writer, program);
    Text prologue = text_copy(&writer->context->arena,
                              text_slice(buffer_text(&writer->out), end, writer->out.length));
    memmove(writer->out.bytes + start + prologue.length, writer->out.bytes + start, end - start);
    memcpy(writer->out.bytes + start, prologue.bytes, prologue.length);
    for (size_t i = first_mapping; writer->map && i < writer->map->count; i++) {
        writer->map->items[i].start += prologue.length;
        writer->map->items[i].end += prologue.length;
    }
}

Text sparql_print(Context *context, const Prologue *prologue, const Term *program, bool one_line) {
    Writer writer = writer_new(context, prologue, one_line);
    write_sparql(&writer, program);
    write_text(&writer, "\n");
    return writer_finish(&writer);
}

// SQUALL's tokens: Turtle's, with English words, endings and typography.
#include "frontends/lexical.h"
#include "frontends/squall/syntax/lexer.h"

/*!include:re2c "frontends/lexical.re" */

/*!re2c
APOSTROPHE = ['’];
WORD = PN_CHARS_U (PN_CHARS* (PN_CHARS \ "-"))?;
VERB_PREFIX = ("is" | "are" | "be" | "was" | "were") "-";
ENDING = "-" ("s" | "es" | "ed" | "ing");
AUXILIARY = 'is' | 'are' | 'was' | 'were' | 'has' | 'have' | 'had' | 'do' | 'does' | 'did';
LABEL = "<" [^<>= \t\n\x00] [^<>\n\x00]* ">";

ZONE = "Z" | [+-] [0-9]{2} ":" [0-9]{2};
DATE = "-"? [0-9]{4} "-" [0-9]{2} "-" [0-9]{2};
MINUTE = [0-9]{2} ":" [0-9]{2};
SECOND = ":" [0-9]{2} ("." [0-9]+)?;
*/

typedef const unsigned char *SentenceCursor;

static Token token_of(Lexer *lexer, Form form, SentenceCursor start, SentenceCursor end) {
    lexer->cursor = (const char *)end;
    return (Token){.form = form,
                   .span = source_span(lexer->source, (const char *)start, lexer->cursor),
                   .text = {(const char *)start, (size_t)(end - start)}};
}

static Token literal_of(Token token, Term *value) {
    token.value = value;
    return token;
}

// The sign in "2+3" or "?x-1" is an operator.
static Token number(Lexer *lexer, SentenceCursor start, SentenceCursor end) {
    char before = (const char *)start == lexer->source->text.bytes ? ' ' : (char)start[-1];
    if ((*start == '+' || *start == '-') &&
        (before == ')' || ascii_is_digit(before) || ascii_is_letter(before)))
        return token_of(lexer, FORM_SIGN, start, start + 1);
    Token token = token_of(lexer, FORM_LITERAL, start, end);
    return literal_of(token, lexical_number(lexer->context, token.text, token.span));
}

static int two_digits(const char *digits) {
    return (digits[0] - '0') * 10 + digits[1] - '0';
}

bool is_calendar_date(const char *date) {
    static const int days[] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    date += *date == '-';
    int year = two_digits(date) * 100 + two_digits(date + 2);
    int month = two_digits(date + 5);
    int day = two_digits(date + 8);
    bool is_leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    return month >= 1 && month <= 12 && day >= 1 &&
           day <= days[month - 1] + (month == 2 && is_leap);
}

// A date, a time or both. Seconds that were left out are zero.
static Token moment(Lexer *lexer, SentenceCursor start, SentenceCursor end, Kinds kind) {
    Token token = token_of(lexer, FORM_LITERAL, start, end);
    Text text = token.text;
    bool is_valid = kind == KIND_TIME || is_calendar_date(text.bytes);
    if (kind != KIND_DATE) {
        size_t colon = text_find(text, ':');
        const char *hour = text.bytes + colon - 2;
        bool has_seconds = colon + 3 < text.length && hour[5] == ':';
        is_valid &= two_digits(hour) < 24 && two_digits(hour + 3) < 60 &&
                    (!has_seconds || two_digits(hour + 6) < 60);
        if (!has_seconds)
            text = text_format(&lexer->context->arena, "%.*s:00%.*s", (int)colon + 3, text.bytes,
                               (int)(text.length - colon - 3), hour + 5);
    }
    if (!is_valid)
        report_error(lexer->context, token.span, "there is no such %s as %.*s",
                     kind == KIND_DATE ? "date" : "time", TEXT_ARGUMENTS(token.text));
    Text datatype = kind == KIND_DATE   ? TEXT(XSD "date")
                    : kind == KIND_TIME ? TEXT(XSD "time")
                                        : TEXT(XSD "dateTime");
    return literal_of(token, term_literal(lexer->context, text, datatype, token.span));
}

// A string between quotes of `quote` bytes each, with the language or datatype that follows it.
static Token string(Lexer *lexer, SentenceCursor start, SentenceCursor YYCURSOR, size_t quote, Form form) {
    Context *context = lexer->context;
    Token token = token_of(lexer, form, start, YYCURSOR);
    Text text = lexical_unescape(context, text_slice(token.text, quote, token.text.length - quote),
                                 token.span.start + (uint32_t)quote);
    SentenceCursor YYMARKER = NULL;
    SentenceCursor name = NULL;
    /*!stags:re2c format = "SentenceCursor @@ = NULL;"; */
    /*!re2c
    re2c:tags = 1;

    SPACE* @name LANGTAG {
        Text tag = {(const char *)name + 1, (size_t)(YYCURSOR - name) - 1};
        token = token_of(lexer, FORM_LITERAL, start, YYCURSOR);
        return literal_of(token, lexical_tagged(context, text, tag, token.span));
    }
    SPACE* "^^" SPACE* @name (IRIREF | PNAME_LN | PNAME_NS) {
        Token type = token_of(lexer, FORM_IRI, name, YYCURSOR);
        Text iri = (*name == '<' ? lexical_iri : lexical_prefixed_name)(context, lexer->prologue,
                                                                        type.text, type.span);
        token = token_of(lexer, FORM_LITERAL, start, YYCURSOR);
        return literal_of(token, term_literal(context, text, iri, token.span));
    }
    "" { return literal_of(token, term_string(context, text, token.span)); }
    */
}

// The "'s" of "Ann's", or the apostrophe of "the authors' ages". NULL if neither starts here.
static SentenceCursor possessive_end(const Lexer *lexer, SentenceCursor YYCURSOR) {
    char before = (const char *)YYCURSOR == lexer->source->text.bytes ? ' ' : (char)YYCURSOR[-1];
    if (!is_name_byte(before) && before != '>' && before != '"')
        return NULL;
    SentenceCursor YYMARKER = NULL;
    /*!re2c
    APOSTROPHE "s" [ \t\r\n?.,)\x00] { return YYCURSOR - 1; }
    APOSTROPHE [ \t\r\n]            { return before == 's' ? YYCURSOR - 1 : NULL; }
    ""                              { return NULL; }
    */
}

// The end of a Wikidata label that starts here, or NULL.
static SentenceCursor label_end(SentenceCursor YYCURSOR) {
    SentenceCursor YYMARKER = NULL;
    /*!re2c
    VERB_PREFIX? LABEL ENDING? { return YYCURSOR; }
    "" { return NULL; }
    */
}

Token lexer_next(Lexer *lexer) {
    SentenceCursor end_of_text = (SentenceCursor)lexer->source->text.bytes + lexer->source->text.length;
    SentenceCursor YYCURSOR = (SentenceCursor)lexer->cursor;
    SentenceCursor YYMARKER = NULL;
    SentenceCursor stem_end = NULL;
    /*!stags:re2c format = "SentenceCursor @@ = NULL;"; */
    for (;;) {
        SentenceCursor start = YYCURSOR;
        if (start == end_of_text)
            return token_of(lexer, FORM_END, start, start);
        SentenceCursor label = lexer->reads_labels ? label_end(start) : NULL;
        if (label)
            return token_of(lexer, FORM_IRI, start, label);
        SentenceCursor possessive = possessive_end(lexer, start);
        if (possessive) {
            Token token = token_of(lexer, FORM_SIGN, start, possessive);
            token.text = TEXT("'s");
            return token;
        }
        /*!re2c
        SPACE+ | COMMENT | "\uFEFF" { continue; }

        "@prefix" | "@base"         { return token_of(lexer, FORM_DIRECTIVE, start, YYCURSOR); }
        VERB_PREFIX? IRIREF ENDING? { return token_of(lexer, FORM_IRI, start, YYCURSOR); }
        BLANK_NODE_LABEL            { return token_of(lexer, FORM_BLANK, start, YYCURSOR); }
        VERB_PREFIX? "?" VARNAME ENDING? { return token_of(lexer, FORM_VARIABLE, start, YYCURSOR); }
        PNAME_LN | PNAME_NS | VERB_PREFIX ":" PN_LOCAL {
            return token_of(lexer, FORM_PREFIXED_NAME, start, YYCURSOR);
        }

        [+-]? (INTEGER | DECIMAL | DOUBLE) { return number(lexer, start, YYCURSOR); }
        DATE ZONE?                         { return moment(lexer, start, YYCURSOR, KIND_DATE); }
        MINUTE SECOND? ZONE?               { return moment(lexer, start, YYCURSOR, KIND_TIME); }
        DATE "T" MINUTE SECOND? ZONE?      { return moment(lexer, start, YYCURSOR, KIND_DATE_TIME); }
        INTEGER ("st" | "nd" | "rd" | "th") {
            Token token = token_of(lexer, FORM_ORDINAL, start, YYCURSOR);
            Text digits = {token.text.bytes, token.text.length - 2};
            return literal_of(token, lexical_number(lexer->context, digits, token.span));
        }
        "true" | "false" {
            Token token = token_of(lexer, FORM_LITERAL, start, YYCURSOR);
            return literal_of(token, term_boolean(lexer->context, *start == 't', token.span));
        }

        STRING_LITERAL_LONG1 | STRING_LITERAL_LONG2 {
            return string(lexer, start, YYCURSOR, 3, FORM_LITERAL);
        }
        STRING_LITERAL2 { return string(lexer, start, YYCURSOR, 1, FORM_LITERAL); }
        STRING_LITERAL1 { return string(lexer, start, YYCURSOR, 1, FORM_QUOTE); }
        [“”„] ([^“”\\\n\x00] | ESCAPE)* [“”] { return string(lexer, start, YYCURSOR, 3, FORM_LITERAL); }
        [‘’] ([^‘’\\\n\x00] | ESCAPE)* "’"   { return string(lexer, start, YYCURSOR, 3, FORM_QUOTE); }

        AUXILIARY @stem_end "n" APOSTROPHE "t" { return token_of(lexer, FORM_WORD, start, stem_end); }
        "n" APOSTROPHE "t" | "…" {
            Token token = token_of(lexer, FORM_SIGN, start, YYCURSOR);
            token.text = *start == 'n' ? TEXT("not") : TEXT("...");
            return token;
        }
        [.,;?()[\]_+*/=<>≠≤≥-] | "..." | "!=" | "<=" | ">=" {
            return token_of(lexer, FORM_SIGN, start, YYCURSOR);
        }
        WORD | [ODLdl] APOSTROPHE [A-Z] PN_CHARS+ | [Ii] APOSTROPHE "d" { return token_of(lexer, FORM_WORD, start, YYCURSOR); }

        * {
            while ((*YYCURSOR & 0xC0) == 0x80)
                YYCURSOR++;
            Token stray = token_of(lexer, FORM_SIGN, start, YYCURSOR);
            if (lexer->reads_phrases && *start && strchr("!&:@%$'", *start))
                return stray;
            lexical_report_stray(lexer->context, stray.text, stray.span);
            continue;
        }
        */
    }
}

// The terminals of OWL 2's functional and Manchester syntaxes. Editors write names that the
// specifications do not allow, so a word is whatever has no space and no sign in it.
#include "frontends/owl/document.h"

/*!include:re2c "frontends/lexical.re" */

OwlToken owl_scan(const char *start, const char *end) {
    const unsigned char *cursor = (const unsigned char *)start;
    const unsigned char *marker = cursor;
    OwlTokenKind kind = OWL_END;
    while ((start = (const char *)cursor) < end) {
    /*!re2c
    re2c:define:YYCURSOR = cursor;
    re2c:define:YYMARKER = marker;

    INNER = [^\x00-\x20()[\]{},=<>"^] \ SPACE;

    SPACE+ | COMMENT                                     { continue; }
    "<" ([^\x00-\x20<>="0-9+-] [^\x00\n<>]*)? ">"        { kind = OWL_IRI; break; }
    ["] ([^"\\\x00] | "\\" [^\x00])* ["]                 { kind = OWL_STRING; break; }
    LANGTAG                                              { kind = OWL_LANGUAGE; break; }
    (INNER \ [#@?']) INNER*                              { kind = OWL_WORD; break; }
    "^^" | "<=" | ">=" | "->" | [^]                      { kind = OWL_SIGN; break; }
    *                                                    { kind = OWL_SIGN; break; }
    */
    }
    return (OwlToken){kind, {start, kind ? (size_t)((const char *)cursor - start) : 0}};
}

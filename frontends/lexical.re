// The terminals that Turtle and SPARQL define, for every lexer to include.
/*!re2c
re2c:api:style = free-form;
re2c:define:YYCTYPE = "unsigned char";
re2c:yyfill:enable = 0;
re2c:encoding:utf8 = 1;

// White space includes what word processors put in its place, and what joining Windows files
// leaves between them: Ctrl-Z and a byte-order mark.
SPACE = [ \t\n\f\v\x1A\u00A0\u2000-\u200B\u2028\u2029\u202F\u205F\u3000\uFEFF];
COMMENT = "#" [^\n\x00]*;

HEX = [0-9A-Fa-f];
UCHAR = "\\u" HEX{4} | "\\U" HEX{8};
ECHAR = "\\" [tbnrf\\"'];
IRIREF = "<" ([^<>"{}|^`\\\x00-\x20] | UCHAR)* ">";

PN_CHARS_BASE = [A-Za-z\u00C0-\u00D6\u00D8-\u00F6\u00F8-\u02FF\u0370-\u037D\u037F-\u1FFF]
              | [\u200C-\u200D\u2070-\u218F\u2C00-\u2FEF\u3001-\uD7FF\uF900-\uFDCF\uFDF0-\uFEFE]
              | [\uFF00-\uFFFD\U00010000-\U000EFFFF];
PN_CHARS_U = PN_CHARS_BASE | "_";
NAME_MARK = [0-9\u00B7\u0300-\u036F\u203F-\u2040];
PN_CHARS = PN_CHARS_U | NAME_MARK | "-";
VARNAME = (PN_CHARS_U | [0-9]) (PN_CHARS_U | NAME_MARK)*;
PN_PREFIX = PN_CHARS_BASE ((PN_CHARS | ".")* PN_CHARS)?;
PLX = "%" HEX HEX | "\\" [_~.!$&'()*+,;=/?#@%-];
PN_LOCAL = (PN_CHARS_U | [:0-9] | PLX) ((PN_CHARS | [.:] | PLX)* (PN_CHARS | ":" | PLX))?;
PNAME_NS = PN_PREFIX? ":";
PNAME_LN = PNAME_NS PN_LOCAL;
BLANK_NODE_LABEL = "_:" (PN_CHARS_U | [0-9]) ((PN_CHARS | ".")* PN_CHARS)?;
LANGTAG = "@" [a-zA-Z]+ ("-" [a-zA-Z0-9]+)*;

INTEGER = [0-9]+;
DECIMAL = [0-9]* "." [0-9]+;
EXPONENT = [eE] [+-]? [0-9]+;
DOUBLE = ([0-9]+ "." [0-9]* | "." [0-9]+ | [0-9]+) EXPONENT;

// These take any escape, so that `lexical_unescape` can point at a wrong one.
ESCAPE = "\\" [^\n\x00];
STRING_LITERAL1 = "'" ([^'\\\n\x00] | ESCAPE)* "'";
STRING_LITERAL2 = ["] ([^"\\\n\x00] | ESCAPE)* ["];
STRING_LITERAL_LONG1 = "'''" (("'" | "''")? ([^'\\\x00] | ESCAPE))* "'''";
STRING_LITERAL_LONG2 = ["]{3} (["]{0,2} ([^"\\\x00] | ESCAPE))* ["]{3};
*/

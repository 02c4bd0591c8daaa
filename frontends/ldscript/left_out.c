// The functions of Corese that squallc does not have, so that a call of one is refused as such.
#include "frontends/ldscript/ldscript.h"

#include "ir/core/script.h"

#define TEMPLATES "template language", "build text with CONCAT and GROUP_CONCAT"
#define XML "XML functions", "convert the document to RDF or JSON first"
#define JAVA "interface to Java", "write the function in LDScript"
#define EVENTS "events and methods", "call a function from the query, or choose one with xt:method"
#define FILES "access to files and the Web", "load data with --data or LOAD, or ask a SERVICE"
#define ENGINE "access to its own engine", "'man 7 ldscript' lists the functions that there are"

// Without `names`, a row stands for the whole namespace. The first that fits counts.
static const struct {
    const char *space, *names;
    LeftOut what;
} families[] = {
    {XT, "ast context format nsmanager owl prefix pretty rdf rdfxml spin syntax", {TEMPLATES}},
    {RQ, "format", {TEMPLATES}},
    {CORESE_TEMPLATE, NULL, {TEMPLATES}},
    {XT,
     "attributes base children elements namespace nodedocument nodeelement nodename nodeparent "
     "nodeproperty nodetext nodetype nodevalue objectvalue text xml xpath xslt",
     {XML}},
    {RQ, "xpath", {XML}},
    {XT "dom/", NULL, {XML}},
    {XT, "cast getDatatypeValue getPublicDatatypeValue setPublicDatatypeValue", {JAVA}},
    {RQ, "extern java sql", {JAVA}},
    {XT "java/", NULL, {JAVA}},
    {XT "ds/", NULL, {JAVA}},
    {XT "cast/", NULL, {JAVA}},
    {CORESE_CUSTOM, NULL, {JAVA}},
    {CORESE_JAVA, NULL, {JAVA}},
    {XT, "event reject result visitor", {EVENTS}},
    {RQ, "eval method stop", {EVENTS}},
    {XT, "httpget load loadMappings parseMappings read validURI write", {FILES}},
    {XT, "sparql", {"queries from strings", "write the query itself, as query(SELECT ...)"}},
    {XT, "join minus optional", {"algebra of solutions", "combine the patterns in one query"}},
    {XT, "shaclGraph shaclNode", {"SHACL validator", "run a validator on the data"}},
    {SHACL "shacl", NULL, {"SHACL validator", "run a validator on the data"}},
    {SHACL "conform", NULL, {"SHACL validator", "run a validator on the data"}},
    {XT,
     "ancestor annotation approximate asserted content contract datatype debug define degree depth "
     "distance domain edge entailment env expand from gdisplay gget gprint grest index kind "
     "lowerCase mapping mappings metadata mindegree name named namedgraph node query reference sim "
     "similarity stack tograph trace transformer triple tune upperCase vertex",
     {ENGINE}},
    {RQ, "approximate isSkolem isUndefined loop mapfun pathLength sim", {ENGINE}},
    {CORESE, NULL, {ENGINE}},
    {XT "calendar/", NULL, {"bundled libraries", "download the library, and @import it"}},
    {XT "spqr/", NULL, {"bundled libraries", "download the library, and @import it"}},
    {XT "aggregate#", NULL, {"bundled libraries", "download the library, and @import it"}},
};

const LeftOut *ldscript_left_out(Text iri) {
    for (size_t i = 0; i < COUNT_OF(families); i++) {
        Text space = text_of(families[i].space);
        if (text_starts_with(iri, space) &&
            (!families[i].names ||
             is_listed(text_slice(iri, space.length, iri.length), families[i].names)))
            return &families[i].what;
    }
    return NULL;
}

// The words in which the table of operators gives types and traits. Only ir/core/operators.c
// includes this; ir/core/operators.h has what other code needs.
#ifndef IR_CORE_OPERATORS_TYPE_NOTATION_H
#define IR_CORE_OPERATORS_TYPE_NOTATION_H

// A type is a set of sorts, joined by '|'. An argument must have one of its type's sorts.
#define CONSTANT SORT_CONSTANT
#define VARIABLE SORT_VARIABLE
#define COMPUTED SORT_EXPRESSION
#define FORMULA SORT_FORMULA
#define NOTHING SORT(6)       // a clause that is absent
#define PROPERTY_PATH SORT(7) // more than one IRI
#define GROUP SORT(8)
#define ELEMENT SORT(9) // of a group
#define QUERY SORT(10)
#define FORM SORT(11)   // of a query
#define COLUMN SORT(12) // an expression with a name
#define SORT_KEY SORT(13)
#define NAMED SORT(14)  // a named graph of a dataset
#define GRAPHS SORT(15) // DEFAULT, NAMED or ALL
#define UPDATE SORT(16) // one operation of a request
#define REQUEST SORT(17)
#define PROGRAM SORT(18)    // a whole program that is no query or request
#define DEFINITION SORT(19) // of a function
#define CONCEPT SORT(20)    // of description logic; more than one IRI
#define COMPOUND SORT(21)   // a type that a user writes, of functions, lists or properties
#define QUESTION SORT(22)   // for the store or the reasoner
#define FACTS SORT(23)      // what the reasoner is given
#define CRAWL_STEP SORT(24)
#define LINK_QUERY SORT(25) // of LDQL, as are the next four
#define LINK_PATH SORT(26)
#define PLACE SORT(27) // _ or + in a link pattern
#define SEEDS SORT(28)
#define AT_ONCE SORT(29)
#define PLAN_STEP SORT(30) // of a script

#define NODE (CONSTANT | VARIABLE)
#define PROPERTY (CONSTANT | PROPERTY_PATH | TYPE_PROPERTY)
#define CLASS (CONSTANT | CONCEPT | TYPE_CLASS)
#define BINDER (VARIABLE | COLUMN | SORT_BINDER | TYPE_NESTS) // a parameter, or a pattern of `let`
#define START (NODE | SEEDS | TYPE_NESTS)                     // of a link path

// Values, with the kinds that they have unless they are an error.
#define VALUE (SORTS_VALUE | KINDS_ANY)
#define RESOURCE (SORTS_VALUE | KINDS_RESOURCE)
#define IRI (SORTS_VALUE | KIND_IRI)
#define LITERAL (SORTS_VALUE | KINDS_LITERAL)
#define TEXTUAL (SORTS_VALUE | KINDS_TEXT)
#define STRING (SORTS_VALUE | KIND_STRING) // without a language tag
#define NUMBER (SORTS_VALUE | KINDS_NUMBER)
#define INTEGER (SORTS_VALUE | KIND_INTEGER)
#define BOOLEAN (SORTS_VALUE | KIND_BOOLEAN)
#define MOMENT (SORTS_VALUE | KINDS_MOMENT | KIND_OTHER) // xsd:gYear is another datatype
#define DATE_TIME (SORTS_VALUE | KIND_DATE_TIME)
#define DURATION (SORTS_VALUE | KIND_DURATION)
// Values that only a script has.
#define ANY (SORTS_SCRIPT | KINDS_ALL)
#define COLLECTION (SORTS_SCRIPT | KINDS_COLLECTION)
#define CALLABLE (SORTS_SCRIPT | KINDS_CALLABLE)
#define A_LIST (SORTS_SCRIPT | KIND_LIST)
#define A_MAP (SORTS_SCRIPT | KIND_MAP)
#define NO_VALUE SORTS_SCRIPT

// The type variable, which stands for the type that the term's own place asks for. `T | X` is
// bounded by X. So a `sequence` has properties in a triple, and link paths in LDQL.
#define T TYPE_VARIABLE
#define LIST(items) (TYPE_LIST | (items))
#define LAMBDA(body) (TYPE_LAMBDA | (body))
#define OPTIONAL(type) (TYPE_OPTIONAL | (type)) // the argument may be left out
#define MANY(type) (TYPE_MANY | (type))         // any number of arguments

#define LEVEL(level) (level)
#define CONNECTIVE TRAIT_CONNECTIVE
#define PATH TRAIT_PATH
#define EXPRESSION TRAIT_EXPRESSION
#define INFIX (TRAIT_EXPRESSION | TRAIT_INFIX)
#define FUNCTION (TRAIT_EXPRESSION | TRAIT_FUNCTION)
#define AGGREGATOR (TRAIT_EXPRESSION | TRAIT_AGGREGATOR)
#define TOTAL TRAIT_TOTAL
#define LAZY TRAIT_LAZY
#define VOLATILE TRAIT_VOLATILE
#define COMPARISON TRAIT_COMPARISON
#define ORDERING (TRAIT_COMPARISON | TRAIT_ORDERING)
#define ARITHMETIC TRAIT_ARITHMETIC
#define CHOICE TRAIT_CHOICE
#define HIGHER_ORDER TRAIT_HIGHER_ORDER
#define LIBRARY TRAIT_LIBRARY
#define MUTATES (TRAIT_VOLATILE | TRAIT_MUTATES)
#define READS_STORE (TRAIT_VOLATILE | TRAIT_READS_STORE)

#endif

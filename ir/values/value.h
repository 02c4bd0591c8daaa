// RDF terms as values to compute with, and SPARQL's functions, orders and aggregates over them.
// The same code folds constants at compile time and evaluates expressions at run time.
#ifndef IR_VALUES_VALUE_H
#define IR_VALUES_VALUE_H

#include "ir/core/operators.h"

typedef enum {
    VALUE_ERROR, // also a variable that is unbound; a zeroed Value is this one
    // These stand for the literal in canonical form.
    VALUE_BOOLEAN,     // `integer` is 0 or 1
    VALUE_INTEGER,     // `integer`
    VALUE_BIG_INTEGER, // `big`, only where `integer` cannot hold it
    VALUE_DECIMAL,     // `integer` / 10^`scale`, with the least scale
    VALUE_BIG_DECIMAL, // likewise, with `big`
    VALUE_FLOAT,       // `real`
    VALUE_DOUBLE,      // `real`
    // These have a `term`.
    VALUE_WRITTEN, // one of the above in another form, or of a derived type; see `value_plain`
    VALUE_IRI,
    VALUE_BLANK,
    VALUE_STRING,
    VALUE_TAGGED,
    VALUE_MOMENT,   // a date, a time, or both
    VALUE_DURATION, // of any of the three types
    VALUE_OTHER,    // a literal of an unknown datatype, or one that its datatype does not allow
    // An evaluator numbers its own tags from here. Such a value has an `object`, is the same only
    // as itself, and is an error to every function.
    VALUE_OBJECT,
} ValueTag;

// Two machine words. What it points to is immutable.
typedef struct {
    uint32_t tag; // a ValueTag
    uint32_t scale;
    union {
        int64_t integer;
        double real;
        const struct BigInteger *big;
        const RdfTerm *term;
        void *object;
    };
} Value;

static inline Value value_error(void) {
    return (Value){.tag = VALUE_ERROR};
}

static inline Value value_boolean(bool truth) {
    return (Value){.tag = VALUE_BOOLEAN, .integer = truth};
}

static inline Value value_integer(int64_t integer) {
    return (Value){.tag = VALUE_INTEGER, .integer = integer};
}

static inline Value value_double(double real) {
    return (Value){.tag = VALUE_DOUBLE, .real = real};
}

static inline bool value_is_error(Value value) {
    return value.tag == VALUE_ERROR;
}

static inline bool value_is_rdf(Value value) {
    return value.tag != VALUE_ERROR && value.tag < VALUE_OBJECT;
}

static inline bool value_is_true(Value truth) {
    return !value_is_error(truth) && truth.integer;
}

// The operator !, of a VALUE_BOOLEAN or an error.
static inline Value value_not(Value truth) {
    return value_is_error(truth) ? truth : value_boolean(!truth.integer);
}

// Adds an operand to a running || (if `decisive` is true) or && (if it is false). `*result` starts
// as the opposite of `decisive`. Returns whether later operands can no longer change the result.
static inline bool value_connect(Value *result, Value truth, bool decisive) {
    bool decides = !value_is_error(truth) && truth.integer == decisive;
    if (decides || value_is_error(truth))
        *result = truth;
    return decides;
}

// These three copy no text, so it must outlive the value.
Value value_of_rdf(Arena *arena, const RdfTerm *term);
Value value_string(Arena *arena, Text text);
Value value_iri(Arena *arena, Text iri);
// The term that `value_of_rdf` was given, or the canonical one. Needs `value_is_rdf`.
RdfTerm value_to_rdf(Arena *arena, Value value);
// A value that points only into `arena`. An object is not copied.
Value value_copy(Arena *arena, Value value);
// The same in two steps: the size of a copy, which may be 0, and copying into memory of that size.
size_t value_footprint(Value value);
Value value_place(void *memory, Value value);
// The number or boolean of a VALUE_WRITTEN; any other value as it is.
Value value_plain(Value value);
bool value_is_number(Value value);
// Reads a whole number of any type that fits a word. SPARQL's 4 / 2 and FLOOR(2.5) are decimals.
bool value_as_whole(Value value, int64_t *whole);

// The effective boolean value (SPARQL 1.1, section 17.2.2): a VALUE_BOOLEAN or an error.
Value value_truth(Value value);
// sameTerm, except that two errors are the same.
bool value_same(Value left, Value right);
// Equal for values that are the same.
uint64_t value_hash(Value value);
// The operator =: a VALUE_BOOLEAN or an error.
Value value_equal(Value left, Value right);
// The operators < and <=, likewise.
Value value_less(Value left, Value right, bool or_equal);
// ORDER BY's order, as strcmp gives it. It is total: errors first, and equal values tie.
int value_order(Value left, Value right);

// What functions need besides their arguments. Start one as
// `Environment environment = {.arena = arena}`, and end it with `environment_free`.
typedef struct {
    Arena *arena;      // for results; the caller may reset or replace it between calls
    Text base;         // for IRI()
    uint64_t solution; // BNODE("a") gives the same node until the caller changes this
    // Set when a call gave an error because it met a limit, and SPARQL defines a value. The
    // caller must not then pass its answer as complete.
    const char *failure;
    bool is_running; // the rest is private
    int64_t now;     // microseconds since 1970
    uint64_t random, blank_prefix, blank_count;
    struct RegexCache *regexes;
} Environment;

// Gives NOW its time, and seeds RAND, UUID and BNODE. Until then, as at compile time, they are
// errors. Blank nodes of runs with different seeds have different labels.
void environment_start(Environment *environment, int64_t now_microseconds, uint64_t seed);
void environment_free(Environment *environment);

// Applies any operator with TRAIT_EXPRESSION, except those with TRAIT_LAZY or TRAIT_AGGREGATOR and
// the two of EXISTS, to as many arguments as it takes. An argument that is an error gives an error.
// OP_CALL's first argument is the function's IRI: a cast, or else an error. It knows OP_POWER too.
Value function_apply(Environment *environment, Operator op, const Value *arguments, size_t count);
// Whether OP_CALL knows this IRI.
bool function_is_cast(Text iri);

// An aggregate of one group. Start one as `Accumulator sum = {.op = OP_SUM}`. For DISTINCT the
// caller leaves out repeats, and for COUNT(*) it adds any value for each solution.
typedef struct {
    Operator op;
    const Text *separator; // of GROUP_CONCAT; NULL for a space
    bool failed;           // the rest is private
    int64_t count;
    Value value;
    Buffer *text;
} Accumulator;

// The value may be an error. Anything that must outlast the call is copied to `arena`.
void accumulator_add(Accumulator *accumulator, Arena *arena, Value value);
Value accumulator_result(const Accumulator *accumulator, Arena *arena);

#endif

// Reading, writing and computing with numbers: in machine words where they fit, otherwise in GMP.
#include "ir/values/number.h"

#include <float.h>
#include <gmp.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "support/scan.h"

// How many digits always fit an int64_t, and how many decimal places a quotient such as 1/3 gets.
enum { WORD_DIGITS = 18, QUOTIENT_PLACES = 18 };

struct BigInteger {
    mp_size_t size; // negative for a negative number
    mp_limb_t limbs[];
};

NumberType number_type(Value number) {
    return number.tag <= VALUE_BIG_INTEGER   ? NUMBER_INTEGER
           : number.tag <= VALUE_BIG_DECIMAL ? NUMBER_DECIMAL
           : number.tag == VALUE_FLOAT       ? NUMBER_FLOAT
                                             : NUMBER_DOUBLE;
}

static bool is_big(Value number) {
    return number.tag == VALUE_BIG_INTEGER || number.tag == VALUE_BIG_DECIMAL;
}

static bool is_exact(Value number) {
    return number.tag < VALUE_FLOAT;
}

static int64_t power_of_ten(uint32_t exponent) {
    int64_t power = 1;
    while (exponent--)
        power *= 10;
    return power;
}

static Value real_number(NumberType type, double real) {
    return type == NUMBER_FLOAT ? (Value){.tag = VALUE_FLOAT, .real = (float)real}
                                : value_double(real);
}

static Value small_number(NumberType type, int64_t coefficient, uint32_t scale) {
    for (; scale && coefficient % 10 == 0; scale--)
        coefficient /= 10;
    return (Value){.tag = type == NUMBER_INTEGER ? VALUE_INTEGER : VALUE_DECIMAL,
                   .scale = scale,
                   .integer = coefficient};
}

static const struct BigInteger *keep_limbs(Arena *arena, const mp_limb_t *limbs, mp_size_t size) {
    size_t bytes = (size_t)labs(size) * sizeof *limbs;
    struct BigInteger *big = arena_allocate(arena, sizeof *big + bytes);
    big->size = size;
    memcpy(big->limbs, limbs, bytes);
    return big;
}

size_t number_footprint(Value number) {
    if (!is_big(number))
        return 0;
    return sizeof *number.big + (size_t)labs(number.big->size) * sizeof(mp_limb_t);
}

Value number_place(void *memory, Value number) {
    if (is_big(number))
        number.big = memcpy(memory, number.big, number_footprint(number));
    return number;
}

size_t number_size(Value number) {
    return number.scale + (is_big(number) ? (size_t)labs(number.big->size) : 1) * WORD_DIGITS;
}

uint64_t number_residue(Value big) {
    return mpn_mod_1(big.big->limbs, labs(big.big->size), (UINT64_C(1) << 61) - 1);
}

// GMP aborts when an allocation fails. So this first allocates and frees as much as GMP may need
// for this many digits, where a failure can still be reported.
static void ensure_room(const Arena *arena, size_t digits) {
    enum { BYTES_PER_DIGIT = 5, LEAST_ROOM = 4096 };
    void *volatile room = malloc(LEAST_ROOM + digits * BYTES_PER_DIGIT);
    if (!room)
        longjmp(*arena->escape, ESCAPE_MEMORY);
    free(room);
}

static void shift_left(mpz_t integer, size_t digits) {
    mpz_t power;
    mpz_init(power);
    mpz_ui_pow_ui(power, 10, digits);
    mpz_mul(integer, integer, power);
    mpz_clear(power);
}

// The coefficient of a big number, to read only.
static mpz_srcptr view_of(mpz_t view, Value big) {
    return mpz_roinit_n(view, big.big->limbs, big.big->size);
}

// Initialises `out` to the number times 10^scale, which must be whole.
static void widen(mpz_t out, Value number, uint32_t scale) {
    _Static_assert(sizeof(long) == sizeof(int64_t), "GMP takes machine words as long");
    mpz_t view;
    if (is_big(number))
        mpz_init_set(out, view_of(view, number));
    else
        mpz_init_set_si(out, number.integer);
    if (scale > number.scale)
        shift_left(out, scale - number.scale);
}

static uint32_t remove_trailing_zeros(mpz_t coefficient, uint32_t scale) {
    if (!scale || !mpz_divisible_ui_p(coefficient, 10) || !mpz_sgn(coefficient))
        return scale;
    mpz_t ten;
    mpz_init_set_ui(ten, 10);
    size_t zeros = mpz_remove(coefficient, coefficient, ten);
    mpz_clear(ten);
    if (zeros <= scale)
        return scale - (uint32_t)zeros;
    shift_left(coefficient, zeros - scale);
    return 0;
}

typedef struct {
    Arena *arena;
    mpz_ptr coefficient;
    Value *number;
} Narrowing;

static void keep_coefficient(void *state) {
    const Narrowing *narrowing = state;
    mpz_srcptr coefficient = narrowing->coefficient;
    narrowing->number->big = keep_limbs(narrowing->arena, mpz_limbs_read(coefficient),
                                        mpz_sgn(coefficient) * (mp_size_t)mpz_size(coefficient));
}

static void clear_coefficient(void *narrowing) {
    mpz_clear(((Narrowing *)narrowing)->coefficient);
}

// Clears `coefficient`.
static Value narrow(Arena *arena, NumberType type, mpz_t coefficient, uint32_t scale) {
    Value number = {.tag = type == NUMBER_INTEGER ? VALUE_BIG_INTEGER : VALUE_BIG_DECIMAL,
                    .scale = remove_trailing_zeros(coefficient, scale)};
    if (!mpz_fits_slong_p(coefficient)) {
        arena_protect(arena, keep_coefficient, clear_coefficient,
                      &(Narrowing){arena, coefficient, &number});
        return number;
    }
    number = small_number(type, mpz_get_si(coefficient), number.scale);
    mpz_clear(coefficient);
    return number;
}

// whole.fraction × 10^exponent
typedef struct {
    bool is_negative;
    Text whole, fraction;
    long exponent;
} Numeral;

// Takes an optional sign, and returns whether it was '-'.
static bool take_sign(Text *rest) {
    return !take_byte(rest, '+') && take_byte(rest, '-');
}

static bool take_exponent(Text *rest, long *exponent) {
    bool is_negative = take_sign(rest);
    Text digits = take_digits(rest);
    for (size_t i = 0; i < digits.length && labs(*exponent) < INT32_MAX; i++)
        *exponent = *exponent * 10 + (is_negative ? '0' - digits.bytes[i] : digits.bytes[i] - '0');
    return digits.length;
}

static bool read_numeral(Text rest, NumberType type, Numeral *numeral) {
    numeral->is_negative = take_sign(&rest);
    numeral->whole = take_digits(&rest);
    if (type >= NUMBER_DECIMAL && take_byte(&rest, '.'))
        numeral->fraction = take_digits(&rest);
    if (type >= NUMBER_FLOAT && (take_byte(&rest, 'e') || take_byte(&rest, 'E')) &&
        !take_exponent(&rest, &numeral->exponent))
        return false;
    return !rest.length && numeral->whole.length + numeral->fraction.length;
}

static Value exact_of_numeral(Arena *arena, NumberType type, Numeral numeral) {
    uint32_t scale = (uint32_t)numeral.fraction.length;
    if (numeral.whole.length + scale <= WORD_DIGITS) {
        int64_t size = append_digits(append_digits(0, numeral.whole), numeral.fraction);
        return small_number(type, numeral.is_negative ? -size : size, scale);
    }
    Text digits = text_join(arena, numeral.whole, numeral.fraction);
    ensure_room(arena, digits.length);
    mpz_t coefficient;
    mpz_init_set_str(coefficient, digits.bytes, 10);
    if (numeral.is_negative)
        mpz_neg(coefficient, coefficient);
    return narrow(arena, type, coefficient, scale);
}

// The text to convert is written without a decimal point, which depends on the locale.
static double read_real(NumberType type, const char *text) {
    return type == NUMBER_FLOAT ? strtof(text, NULL) : strtod(text, NULL);
}

static Value real_of_numeral(Arena *arena, NumberType type, Numeral numeral) {
    Text text = text_format(arena, "%s%.*s%.*se%ld", numeral.is_negative ? "-" : "",
                            TEXT_ARGUMENTS(numeral.whole), TEXT_ARGUMENTS(numeral.fraction),
                            numeral.exponent - (long)numeral.fraction.length);
    return real_number(type, read_real(type, text.bytes));
}

Value number_parse(Arena *arena, NumberType type, Text text) {
    Numeral numeral = {0};
    if (text.length && read_numeral(text, type, &numeral))
        return (type < NUMBER_FLOAT ? exact_of_numeral : real_of_numeral)(arena, type, numeral);
    if (type < NUMBER_FLOAT)
        return value_error();
    if (TEXT_IS(text, "NaN"))
        return real_number(type, NAN);
    double infinity = take_sign(&text) ? -INFINITY : INFINITY;
    return TEXT_IS(text, "INF") ? real_number(type, infinity) : value_error();
}

// Writes digits × 10^exponent in plain decimal notation: 15 and -1 give 1.5.
static Text positional_text(Arena *arena, bool is_negative, Text digits, long exponent) {
    long length = (long)digits.length;
    long whole = length + exponent;
    char *bytes = NEW_ARRAY(arena, char, (size_t)(length + labs(exponent)) + sizeof "-0.");
    char *next = bytes;
    if (is_negative)
        *next++ = '-';
    for (long i = whole > 0 ? 0 : whole - 1; i < length || i < whole; i++) {
        if (i == whole)
            *next++ = '.';
        *next++ = (char)(i >= 0 && i < length ? digits.bytes[i] : '0');
    }
    return (Text){bytes, (size_t)(next - bytes)};
}

static Text exact_text(Arena *arena, Value number) {
    char word[sizeof "-9223372036854775808"];
    char *bytes = word;
    if (is_big(number)) {
        mpz_t view;
        view_of(view, number);
        bytes = NEW_ARRAY(arena, char, mpz_sizeinbase(view, 10) + 2);
        ensure_room(arena, number_size(number));
        mpz_get_str(bytes, 10, view);
    } else {
        (void)snprintf(word, sizeof word, "%" PRId64, number.integer);
    }
    Text digits = text_of(bytes);
    bool is_negative = take_sign(&digits);
    return positional_text(arena, is_negative, digits, -(long)number.scale);
}

// The fewest digits that read back as this finite number, and the power of ten of the last.
static Text shortest_digits(Arena *arena, Value number, long *exponent) {
    NumberType type = number_type(number);
    double size = fabs(number.real);
    int count = size < FLT_MIN ? 1 : type == NUMBER_FLOAT ? FLT_DIG : DBL_DIG;
    for (;; count++) {
        Text rest = text_format(arena, "%.*e", count - 1, size);
        Text mantissa = text_split(&rest, 'e');
        *exponent = strtol(rest.bytes, NULL, 10) - (count - 1);
        Text digits =
            text_format(arena, "%c%.*se%ld", mantissa.bytes[0], count - 1,
                        mantissa.bytes + mantissa.length - (size_t)(count - 1), *exponent);
        if (count < DBL_DECIMAL_DIG && read_real(type, digits.bytes) != size)
            continue;
        for (; count > 1 && digits.bytes[count - 1] == '0'; count--)
            ++*exponent;
        return text_slice(digits, 0, (size_t)count);
    }
}

static Text real_text(Arena *arena, Value number, bool allows_exponent) {
    double size = fabs(number.real);
    bool is_negative = signbit(number.real);
    if (!isfinite(size))
        return isnan(size) ? TEXT("NaN") : is_negative ? TEXT("-INF") : TEXT("INF");
    long exponent = 0;
    Text digits = shortest_digits(arena, number, &exponent);
    if (!allows_exponent || size == 0 || (size >= 1e-6 && size < 1e6))
        return positional_text(arena, is_negative, digits, exponent);
    Text fraction = digits.length > 1 ? text_slice(digits, 1, digits.length) : TEXT("0");
    return text_format(arena, "%s%c.%.*sE%ld", is_negative ? "-" : "", digits.bytes[0],
                       TEXT_ARGUMENTS(fraction), exponent + (long)digits.length - 1);
}

Text number_text(Arena *arena, Value number) {
    return is_exact(number) ? exact_text(arena, number) : real_text(arena, number, true);
}

// GMP's own conversion truncates, where this one must round.
static double big_to_double(Value number) {
    enum { ENOUGH_DIGITS = 64 };
    mpz_t coefficient;
    widen(coefficient, number, 0);
    size_t size = mpz_sizeinbase(coefficient, 10);
    size_t dropped = size > ENOUGH_DIGITS ? size - ENOUGH_DIGITS : 0;
    mpz_t divisor;
    mpz_init(divisor);
    mpz_ui_pow_ui(divisor, 10, dropped);
    mpz_tdiv_q(coefficient, coefficient, divisor);
    char text[2 * ENOUGH_DIGITS];
    size_t length = strlen(mpz_get_str(text, 10, coefficient));
    (void)snprintf(text + length, sizeof text - length, "e%ld", (long)dropped - number.scale);
    mpz_clears(coefficient, divisor, NULL);
    return read_real(NUMBER_DOUBLE, text);
}

double number_to_double(Value number) {
    const int64_t exact = INT64_C(1) << DBL_MANT_DIG;
    if (!is_exact(number))
        return number.real;
    if (is_big(number) || number.scale > WORD_DIGITS ||
        (number.scale && (number.integer > exact || number.integer < -exact)))
        return big_to_double(number);
    return (double)number.integer / (double)power_of_ten(number.scale);
}

static double promote(Value number, NumberType type) {
    return real_number(type, number_to_double(number)).real;
}

static NumberType common_type(Value left, Value right) {
    return number_type(left.tag > right.tag ? left : right);
}

static uint32_t common_scale(Value left, Value right) {
    return left.scale > right.scale ? left.scale : right.scale;
}

// The number times 10^scale, if that fits a word.
static bool rescale(Value number, uint32_t scale, int64_t *out) {
    return !is_big(number) && scale - number.scale <= WORD_DIGITS &&
           !__builtin_mul_overflow(number.integer, power_of_ten(scale - number.scale), out);
}

static Order order_of_bigs(mpz_srcptr left, mpz_srcptr right) {
    int difference = mpz_cmp(left, right);
    return ORDER_OF(difference, 0);
}

Order number_compare(Value left, Value right) {
    NumberType type = common_type(left, right);
    if (type >= NUMBER_FLOAT) {
        double reals[] = {promote(left, type), promote(right, type)};
        return isunordered(reals[0], reals[1]) ? ORDER_NONE : ORDER_OF(reals[0], reals[1]);
    }
    uint32_t scale = common_scale(left, right);
    int64_t words[2];
    if (rescale(left, scale, &words[0]) && rescale(right, scale, &words[1]))
        return ORDER_OF(words[0], words[1]);
    mpz_t bigs[2];
    if (is_big(left) && is_big(right) && left.scale == right.scale)
        return order_of_bigs(view_of(bigs[0], left), view_of(bigs[1], right));
    widen(bigs[0], left, scale);
    widen(bigs[1], right, scale);
    Order order = order_of_bigs(bigs[0], bigs[1]);
    mpz_clears(bigs[0], bigs[1], NULL);
    return order;
}

static Value add(Arena *arena, bool subtracts, Value left, Value right) {
    uint32_t scale = common_scale(left, right);
    int64_t words[3];
    if (rescale(left, scale, &words[0]) && rescale(right, scale, &words[1]) &&
        !(subtracts ? __builtin_sub_overflow(words[0], words[1], &words[2])
                    : __builtin_add_overflow(words[0], words[1], &words[2])))
        return small_number(common_type(left, right), words[2], scale);
    ensure_room(arena, number_size(left) + number_size(right));
    mpz_t sum, addend;
    widen(sum, left, scale);
    widen(addend, right, scale);
    (subtracts ? mpz_sub : mpz_add)(sum, sum, addend);
    mpz_clear(addend);
    return narrow(arena, common_type(left, right), sum, scale);
}

static Value multiply(Arena *arena, Value left, Value right) {
    uint32_t scale = left.scale + right.scale;
    int64_t word = 0;
    if (!is_big(left) && !is_big(right) &&
        !__builtin_mul_overflow(left.integer, right.integer, &word))
        return small_number(common_type(left, right), word, scale);
    ensure_room(arena, number_size(left) + number_size(right));
    mpz_t product, factor;
    widen(product, left, 0);
    widen(factor, right, 0);
    mpz_mul(product, product, factor);
    mpz_clear(factor);
    return narrow(arena, common_type(left, right), product, scale);
}

// The decimal places that the quotient of two integers needs. A recurring one is cut off, but late
// enough that a very small quotient does not become 0.
static uint32_t quotient_places(const mpz_t dividend, const mpz_t divisor) {
    enum { MOST_LEADING_ZEROS = 6 };
    mpz_t rest, five;
    mpz_init(rest);
    mpz_init_set_ui(five, 5);
    mpz_gcd(rest, dividend, divisor);
    mpz_divexact(rest, divisor, rest);
    size_t twos = mpz_scan1(rest, 0);
    size_t fives = mpz_remove(rest, rest, five);
    bool ends = mpz_sizeinbase(rest, 2) == twos + 1;
    mpz_clears(rest, five, NULL);
    if (ends)
        return (uint32_t)(twos > fives ? twos : fives);
    long zeros = (long)mpz_sizeinbase(divisor, 10) - (long)mpz_sizeinbase(dividend, 10);
    return QUOTIENT_PLACES + (uint32_t)(zeros > MOST_LEADING_ZEROS ? zeros : 0);
}

static Value divide(Arena *arena, Value left, Value right) {
    if (!is_big(right) && !right.integer)
        return value_error();
    uint32_t scale = common_scale(left, right);
    int64_t words[2];
    if (rescale(left, scale, &words[0]) && rescale(right, scale, &words[1]) && words[1] > 0 &&
        words[0] % words[1] == 0)
        return small_number(NUMBER_DECIMAL, words[0] / words[1], 0);
    ensure_room(arena, number_size(left) + number_size(right));
    mpz_t quotient, divisor;
    widen(quotient, left, scale);
    widen(divisor, right, scale);
    uint32_t places = quotient_places(quotient, divisor);
    shift_left(quotient, places);
    mpz_tdiv_q(quotient, quotient, divisor);
    mpz_clear(divisor);
    return narrow(arena, NUMBER_DECIMAL, quotient, places);
}

Value number_operate(Arena *arena, Operator op, Value left, Value right) {
    NumberType type = common_type(left, right);
    if (type >= NUMBER_FLOAT)
        return real_number(type, reals_operate(op, promote(left, type), promote(right, type)));
    return op == OP_MULTIPLY ? multiply(arena, left, right)
           : op == OP_DIVIDE ? divide(arena, left, right)
                             : add(arena, op == OP_SUBTRACT, left, right);
}

static bool has_exact_power(Value base, Value exponent) {
    return is_exact(base) && exponent.tag == VALUE_INTEGER;
}

double number_power_size(Value base, Value exponent) {
    if (!has_exact_power(base, exponent))
        return 0;
    double digits = is_big(base) ? (double)number_size(base)
                                 : base.scale + log10(fmax(fabs((double)base.integer), 1));
    return digits * fabs((double)exponent.integer);
}

// By repeated squaring. The sign of the exponent plays no part.
static Value exact_power(Arena *arena, Value base, int64_t exponent) {
    if (!exponent)
        return small_number(number_type(base), 1, 0);
    Value root = exact_power(arena, base, exponent / 2);
    Value square = multiply(arena, root, root);
    return exponent % 2 ? multiply(arena, square, base) : square;
}

Value number_power(Arena *arena, Value base, Value exponent) {
    if (!has_exact_power(base, exponent))
        return value_double(pow(number_to_double(base), number_to_double(exponent)));
    Value power = exact_power(arena, base, exponent.integer);
    return exponent.integer < 0 ? divide(arena, value_integer(1), power) : power;
}

typedef void Division(mpz_ptr quotient, mpz_srcptr dividend, mpz_srcptr divisor);

static Value whole_number(Arena *arena, NumberType type, Value number, Division *division) {
    if (!is_big(number) && !number.scale)
        return small_number(type, number.integer, 0);
    ensure_room(arena, number_size(number));
    mpz_t whole, unit;
    widen(whole, number, 0);
    widen(unit, value_integer(1), number.scale);
    division(whole, whole, unit);
    mpz_clear(unit);
    return narrow(arena, type, whole, 0);
}

// XPath rounds a half up, not away from zero.
static double round_half_up(double real) {
    double below = floor(real);
    return copysign(real - below >= 0.5 ? below + 1 : below, real);
}

static Value round_number(Arena *arena, Operator op, Value number) {
    NumberType type = number_type(number);
    if (!is_exact(number))
        return real_number(type, op == OP_ROUND  ? round_half_up(number.real)
                                 : op == OP_CEIL ? ceil(number.real)
                                                 : floor(number.real));
    if (op == OP_ROUND)
        number = add(arena, false, number, small_number(NUMBER_DECIMAL, 5, 1));
    return whole_number(arena, type, number, op == OP_CEIL ? mpz_cdiv_q : mpz_fdiv_q);
}

Value number_adjust(Arena *arena, Operator op, Value number) {
    if (op == OP_POSITIVE)
        return number;
    if (op != OP_NEGATIVE && op != OP_ABS)
        return round_number(arena, op, number);
    if (!is_exact(number))
        return real_number(number_type(number), op == OP_ABS ? fabs(number.real) : -number.real);
    bool stays = op == OP_ABS && number_compare(number, value_integer(0)) != ORDER_LESS;
    return stays ? number : add(arena, true, value_integer(0), number);
}

Value number_convert(Arena *arena, Value number, NumberType type) {
    if (type >= NUMBER_FLOAT)
        return real_number(type, number_to_double(number));
    if (!is_exact(number))
        number = number_parse(arena, NUMBER_DECIMAL, real_text(arena, number, false));
    if (value_is_error(number))
        return number;
    if (type == NUMBER_INTEGER)
        return whole_number(arena, type, number, mpz_tdiv_q);
    number.tag = is_big(number) ? VALUE_BIG_DECIMAL : VALUE_DECIMAL;
    return number;
}

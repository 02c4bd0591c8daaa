// Dates, times and durations in the proleptic Gregorian calendar, after XSD 1.1.
#include "ir/values/calendar.h"

#include <inttypes.h>
#include <stdlib.h>

#include "ir/values/datatype.h"
#include "support/scan.h"

enum {
    MINUTES_IN_A_DAY = 24 * 60,
    FARTHEST_ZONE = 14 * 60,
    DAYS_IN_AN_ERA = 146097, // 400 years
    // These limits keep every count of seconds within 64 bits.
    MOST_YEAR_DIGITS = 10,
    MOST_DURATION_DIGITS = 18,
};

#define MOST_MONTHS INT64_C(100000000000)
#define MOST_MINUTES (MOST_MONTHS * 31 * MINUTES_IN_A_DAY)

typedef struct {
    int64_t year;
    int month, day;
} Date;

// Both structures begin with the members of a `Written`, so a value's `term` points to the whole.
typedef struct {
    RdfTerm term;
    Value second;
    unsigned parts;
    bool has_zone;
    int zone;        // minutes east of UTC
    int64_t minutes; // since 1970, by the local clock
} Moment;

typedef struct {
    RdfTerm term;
    Value seconds;
    unsigned parts;
    int64_t months;
} Duration;

size_t calendar_size(Value value) {
    return value.tag == VALUE_MOMENT ? sizeof(Moment) : sizeof(Duration);
}

static const Moment *moment_of(Value value) {
    return (const Moment *)value.term;
}

static const Duration *duration_of(Value value) {
    return (const Duration *)value.term;
}

unsigned calendar_parts(Value value) {
    return value.tag == VALUE_MOMENT ? moment_of(value)->parts : duration_of(value)->parts;
}

static int64_t floor_divide(int64_t dividend, int64_t divisor) {
    return dividend / divisor - (dividend % divisor < 0);
}

static int floor_remainder(int64_t dividend, int divisor) {
    return (int)(dividend - floor_divide(dividend, divisor) * divisor);
}

// Months count from January of the year 0, and days from 1970. A year that starts in March has its
// leap day last.
static int64_t first_day_of(int64_t month) {
    enum { DAYS_TO_1970 = 719468 };
    int64_t year = floor_divide(month - 2, 12);
    int64_t leap_days = floor_divide(year, 4) - floor_divide(year, 100) + floor_divide(year, 400);
    return year * 365 + leap_days + (floor_remainder(month - 2, 12) * 153 + 2) / 5 - DAYS_TO_1970;
}

static int64_t month_of(Date date) {
    return date.year * 12 + date.month - 1;
}

static int length_of(int64_t month) {
    return (int)(first_day_of(month + 1) - first_day_of(month));
}

static Date date_of(const Moment *moment) {
    int64_t day = floor_divide(moment->minutes, MINUTES_IN_A_DAY);
    int64_t month = floor_divide(day * 400 * 12, DAYS_IN_AN_ERA) + INT64_C(1970) * 12 + 1;
    while (first_day_of(month) > day)
        month--;
    return (Date){floor_divide(month, 12), floor_remainder(month, 12) + 1,
                  (int)(day - first_day_of(month)) + 1};
}

static int minute_of_day(const Moment *moment) {
    return floor_remainder(moment->minutes, MINUTES_IN_A_DAY);
}

static Order sign_of(Value number) {
    return number_compare(number, value_integer(0));
}

static bool take_two_digits(Text *rest, int least, int most, int *field) {
    Text digits = take_digits(rest);
    *field = digits.length == 2 ? (int)append_digits(0, digits) : -1;
    return *field >= least && *field <= most;
}

static bool take_year(Text *rest, int64_t *year) {
    bool is_negative = take_byte(rest, '-');
    Text digits = take_digits(rest);
    if (digits.length < 4 || digits.length > MOST_YEAR_DIGITS ||
        (digits.length > 4 && digits.bytes[0] == '0'))
        return false;
    *year = is_negative ? -append_digits(0, digits) : append_digits(0, digits);
    return true;
}

// In "--05" and "---31", a hyphen stands for each missing part. The year defaults to a leap year,
// and the month to January.
static bool take_date(Text *rest, Moment *moment) {
    Date date = {1972, 1, 1};
    unsigned parts = moment->parts;
    if (!(parts & PART_YEAR ? take_year(rest, &date.year) : take_byte(rest, '-')) ||
        (parts != PART_YEAR && !take_byte(rest, '-')) ||
        (parts & PART_MONTH && !take_two_digits(rest, 1, 12, &date.month)) ||
        (parts & PART_DAY &&
         !(take_byte(rest, '-') && take_two_digits(rest, 1, length_of(month_of(date)), &date.day))))
        return false;
    moment->minutes = (first_day_of(month_of(date)) + date.day - 1) * MINUTES_IN_A_DAY;
    return true;
}

static bool take_minutes(Text *rest, int most, int *minutes) {
    int hours = 0;
    if (!take_two_digits(rest, 0, 24, &hours) || !take_byte(rest, ':') ||
        !take_two_digits(rest, 0, 59, minutes))
        return false;
    *minutes += hours * 60;
    return *minutes <= most;
}

// The decimal that starts with these digits, which have just been taken.
static Value take_fraction(Arena *arena, Text *rest, Text whole) {
    if (take_byte(rest, '.') && !take_digits(rest).length)
        return value_error();
    return number_parse(arena, NUMBER_DECIMAL,
                        (Text){whole.bytes, (size_t)(rest->bytes - whole.bytes)});
}

static bool take_time(Arena *arena, Text *rest, Moment *moment) {
    int minutes = 0;
    if (!take_minutes(rest, MINUTES_IN_A_DAY, &minutes) || !take_byte(rest, ':'))
        return false;
    Text whole = take_digits(rest);
    if (whole.length != 2 || whole.bytes[0] > '5')
        return false;
    moment->second = take_fraction(arena, rest, whole);
    moment->minutes += moment->parts == PART_TIME ? minutes % MINUTES_IN_A_DAY : minutes;
    return !value_is_error(moment->second) &&
           (minutes < MINUTES_IN_A_DAY || sign_of(moment->second) == ORDER_EQUAL);
}

static bool take_zone(Text *rest, Moment *moment) {
    moment->has_zone = rest->length;
    if (!moment->has_zone || take_byte(rest, 'Z'))
        return true;
    bool is_west = take_byte(rest, '-');
    if (!(is_west || take_byte(rest, '+')) || !take_minutes(rest, FARTHEST_ZONE, &moment->zone))
        return false;
    moment->zone *= is_west ? -1 : 1;
    return true;
}

Value moment_parse(Arena *arena, const RdfTerm *literal, unsigned parts) {
    Moment *moment = NEW(arena, Moment);
    *moment = (Moment){.term = *literal, .parts = parts, .second = {.tag = VALUE_DECIMAL}};
    Text rest = literal->text;
    bool is_valid = (parts == PART_TIME || take_date(&rest, moment)) &&
                    (parts != PARTS_ALL || take_byte(&rest, 'T')) &&
                    (!(parts & PART_TIME) || take_time(arena, &rest, moment)) &&
                    take_zone(&rest, moment) && !rest.length;
    return is_valid ? (Value){.tag = VALUE_MOMENT, .term = &moment->term} : value_error();
}

// The units of a duration, in order: two of months, then four of seconds.
static const struct {
    char letter;
    unsigned part;
    int size;
} units[] = {{'Y', PART_YEAR, 12},   {'M', PART_MONTH, 1}, {'D', PART_DAY, 86400},
             {'H', PART_TIME, 3600}, {'M', PART_TIME, 60}, {'S', PART_TIME, 1}};

// Adds an amount of the unit to the total, if the text has one next.
static void take_amount(Arena *arena, Text *text, size_t unit, Value *total) {
    Text rest = *text;
    Text digits = take_digits(&rest);
    if (!digits.length || digits.length > MOST_DURATION_DIGITS)
        return;
    Value amount = units[unit].letter == 'S' ? take_fraction(arena, &rest, digits)
                                             : value_integer(append_digits(0, digits));
    if (value_is_error(amount) || !take_byte(&rest, units[unit].letter))
        return;
    amount = number_operate(arena, OP_MULTIPLY, amount, value_integer(units[unit].size));
    *total = number_operate(arena, OP_ADD, *total, amount);
    *text = rest;
}

Value duration_parse(Arena *arena, const RdfTerm *literal, unsigned parts) {
    Text rest = literal->text;
    Operator sign = take_byte(&rest, '-') ? OP_NEGATIVE : OP_POSITIVE;
    if (!take_byte(&rest, 'P') || !rest.length || text_ends_with(rest, TEXT("T")))
        return value_error();
    Value months = value_integer(0);
    Value seconds = value_integer(0);
    for (size_t i = 0; i < COUNT_OF(units); i++) {
        if (units[i].letter == 'H' && !take_byte(&rest, 'T'))
            break;
        if (parts & units[i].part)
            take_amount(arena, &rest, i, units[i].part & PARTS_YEAR_MONTH ? &months : &seconds);
    }
    if (rest.length || number_compare(months, value_integer(MOST_MONTHS)) == ORDER_GREATER ||
        number_compare(seconds, value_integer(MOST_MINUTES * 60)) == ORDER_GREATER)
        return value_error();
    Duration *duration = NEW(arena, Duration);
    *duration = (Duration){*literal, number_adjust(arena, sign, seconds), parts,
                           number_adjust(arena, sign, months).integer};
    return (Value){.tag = VALUE_DURATION, .term = &duration->term};
}

// Removes the whole minutes from a count of seconds, so that 0 <= seconds < 60.
static int64_t carry_minutes(Arena *arena, Value *seconds) {
    Value whole = number_convert(arena, number_adjust(arena, OP_FLOOR, *seconds), NUMBER_INTEGER);
    int64_t minutes = floor_divide(whole.integer, 60);
    *seconds = number_operate(arena, OP_SUBTRACT, *seconds, value_integer(minutes * 60));
    return minutes;
}

static void add_date(Buffer *out, Date date, unsigned parts) {
    buffer_add_string(out, date.year < 0 || !(parts & PART_YEAR) ? "-" : "");
    if (parts & PART_YEAR)
        buffer_format(out, "%04lld", llabs(date.year));
    buffer_add_string(out, parts == PART_YEAR ? "" : "-");
    if (parts & PART_MONTH)
        buffer_format(out, "%02d", date.month);
    if (parts & PART_DAY)
        buffer_format(out, "-%02d", date.day);
}

static Text zone_text(Arena *arena, const Moment *moment) {
    int zone = moment->zone;
    if (!zone)
        return moment->has_zone ? TEXT("Z") : TEXT("");
    return text_format(arena, "%c%02d:%02d", zone < 0 ? '-' : '+', abs(zone) / 60, abs(zone) % 60);
}

static Text moment_text(Arena *arena, const Moment *moment, unsigned parts) {
    Buffer out = {.arena = arena};
    Date date = date_of(moment);
    if (!(parts & PART_YEAR))
        date.year = 0;
    if (parts != PART_TIME)
        add_date(&out, date, parts);
    if (parts & PART_TIME) {
        Text second = number_text(arena, moment->second);
        buffer_format(&out, "%s%02d:%02d:%s", parts == PARTS_ALL ? "T" : "",
                      minute_of_day(moment) / 60, minute_of_day(moment) % 60,
                      text_find(second, '.') < 2 ? "0" : "");
        buffer_add(&out, second);
    }
    buffer_add(&out, zone_text(arena, moment));
    return buffer_text(&out);
}

static void add_amount(Buffer *out, int64_t amount, char letter) {
    if (amount)
        buffer_format(out, "%" PRId64 "%c", amount, letter);
}

static Text duration_text(Arena *arena, const Duration *duration, unsigned parts) {
    int64_t months = parts & PART_MONTH ? duration->months : 0;
    Value seconds = parts & PART_TIME ? duration->seconds : value_integer(0);
    if (!months && sign_of(seconds) == ORDER_EQUAL)
        return parts & PART_TIME ? TEXT("PT0S") : TEXT("P0M");
    Buffer out = {.arena = arena};
    buffer_add_string(&out, months < 0 || sign_of(seconds) == ORDER_LESS ? "-P" : "P");
    seconds = number_adjust(arena, OP_ABS, seconds);
    int64_t minutes = carry_minutes(arena, &seconds);
    bool has_seconds = sign_of(seconds) != ORDER_EQUAL;
    add_amount(&out, llabs(months) / 12, 'Y');
    add_amount(&out, llabs(months) % 12, 'M');
    add_amount(&out, minutes / MINUTES_IN_A_DAY, 'D');
    buffer_add_string(&out, has_seconds || minutes % MINUTES_IN_A_DAY ? "T" : "");
    add_amount(&out, minutes % MINUTES_IN_A_DAY / 60, 'H');
    add_amount(&out, minutes % 60, 'M');
    if (has_seconds)
        buffer_add(&out, text_join(arena, number_text(arena, seconds), TEXT("S")));
    return buffer_text(&out);
}

Text calendar_text(Arena *arena, Value value, unsigned parts) {
    if (value.tag == VALUE_DURATION)
        return duration_text(arena, duration_of(value), parts);
    unsigned own = calendar_parts(value);
    bool has_parts = parts == own || own == PARTS_ALL || (own == PARTS_DATE && parts != PART_TIME);
    return has_parts ? moment_text(arena, moment_of(value), parts) : TEXT("");
}

// The result is printed and parsed again, so that the parser's range checks apply to it.
static Value new_moment(Arena *arena, Moment moment) {
    moment.minutes += carry_minutes(arena, &moment.second);
    return datatype_read(arena, datatype_with(VALUE_MOMENT, moment.parts),
                         moment_text(arena, &moment, moment.parts));
}

static Value new_duration(Arena *arena, unsigned parts, int64_t months, Value seconds) {
    if (ORDER_OF(months, 0) * sign_of(seconds) < 0)
        return value_error();
    Duration duration = {.months = months, .seconds = seconds};
    return datatype_read(arena, datatype_with(VALUE_DURATION, parts),
                         duration_text(arena, &duration, parts));
}

Value moment_at(Arena *arena, int64_t microseconds_since_1970) {
    Value second = number_operate(arena, OP_DIVIDE, value_integer(microseconds_since_1970),
                                  value_integer(1000000));
    return new_moment(arena, (Moment){.parts = PARTS_ALL, .has_zone = true, .second = second});
}

// Compares two moments, after moving the left one so many minutes later.
static Order order_moments(const Moment *left, const Moment *right, int later) {
    Order order = ORDER_OF(left->minutes - left->zone + later, right->minutes - right->zone);
    return order ? order : number_compare(left->second, right->second);
}

// A moment without a time zone may be in any zone, so its order may be unknown.
static Order compare_moments(const Moment *left, const Moment *right) {
    if (left->parts != right->parts)
        return ORDER_NONE;
    int doubt = left->has_zone == right->has_zone ? 0 : FARTHEST_ZONE;
    Order order = order_moments(left, right, doubt);
    return !doubt || order == order_moments(left, right, -doubt) ? order : ORDER_NONE;
}

static Order order_durations_from(const Duration *left, const Duration *right, int64_t month) {
    if (left->months == right->months)
        return number_compare(left->seconds, right->seconds);
    int64_t days = first_day_of(month + left->months) - first_day_of(month + right->months);
    return ORDER_OF((double)days * 86400 + number_to_double(left->seconds),
                    number_to_double(right->seconds));
}

// XSD compares two durations by adding both to each of these dates. They have an order only if all
// the comparisons agree.
static const int starting_months[] = {1696 * 12 + 8, 1697 * 12 + 1, 1903 * 12 + 2, 1903 * 12 + 6};

static Order compare_durations(const Duration *left, const Duration *right) {
    Order order = order_durations_from(left, right, starting_months[0]);
    for (size_t i = 1; i < COUNT_OF(starting_months); i++)
        if (order_durations_from(left, right, starting_months[i]) != order)
            return ORDER_NONE;
    return order == ORDER_EQUAL && left->months != right->months ? ORDER_NONE : order;
}

Order calendar_compare(Value left, Value right) {
    return left.tag == VALUE_MOMENT ? compare_moments(moment_of(left), moment_of(right))
                                    : compare_durations(duration_of(left), duration_of(right));
}

Order calendar_order(Value left, Value right) {
    return left.tag == VALUE_MOMENT
               ? order_moments(moment_of(left), moment_of(right), 0)
               : order_durations_from(duration_of(left), duration_of(right), starting_months[0]);
}

static bool has_arithmetic(const Moment *moment) {
    return moment->parts == PARTS_ALL || moment->parts == PARTS_DATE || moment->parts == PART_TIME;
}

static Value time_between(Arena *arena, const Moment *end, const Moment *start) {
    if (end->parts != start->parts || !has_arithmetic(end))
        return value_error();
    int64_t minutes = (end->minutes - end->zone) - (start->minutes - start->zone);
    Value seconds = number_operate(arena, OP_SUBTRACT, end->second, start->second);
    return new_duration(arena, PARTS_DAY_TIME, 0,
                        number_operate(arena, OP_ADD, seconds, value_integer(minutes * 60)));
}

// A day that the new month lacks becomes its last: 31 January plus a month is 28 February.
static Value move_moment(Arena *arena, Operator op, Moment moment, const Duration *duration) {
    if (!has_arithmetic(&moment) || (moment.parts == PART_TIME && duration->months))
        return value_error();
    Date date = date_of(&moment);
    int64_t month = month_of(date) + (op == OP_ADD ? duration->months : -duration->months);
    int day = date.day < length_of(month) ? date.day : length_of(month);
    moment.minutes = (first_day_of(month) + day - 1) * MINUTES_IN_A_DAY + minute_of_day(&moment);
    moment.second = number_operate(arena, op, moment.second, duration->seconds);
    return new_moment(arena, moment);
}

static Value add_durations(Arena *arena, Operator op, const Duration *left, const Duration *right) {
    return new_duration(arena, left->parts | right->parts,
                        left->months + (op == OP_ADD ? right->months : -right->months),
                        number_operate(arena, op, left->seconds, right->seconds));
}

Value calendar_operate(Arena *arena, Operator op, Value left, Value right) {
    if (left.tag == VALUE_MOMENT && right.tag == VALUE_DURATION)
        return move_moment(arena, op, *moment_of(left), duration_of(right));
    if (left.tag == VALUE_DURATION && right.tag == VALUE_MOMENT && op == OP_ADD)
        return move_moment(arena, op, *moment_of(right), duration_of(left));
    if (left.tag == VALUE_MOMENT && right.tag == VALUE_MOMENT && op == OP_SUBTRACT)
        return time_between(arena, moment_of(left), moment_of(right));
    if (left.tag == VALUE_DURATION && right.tag == VALUE_DURATION)
        return add_durations(arena, op, duration_of(left), duration_of(right));
    return value_error();
}

static Value part_if(const Moment *moment, unsigned part, Value value) {
    return moment->parts & part ? value : value_error();
}

Value moment_part(Arena *arena, Operator op, Value value) {
    if (value.tag != VALUE_MOMENT)
        return value_error();
    const Moment *moment = moment_of(value);
    switch (op) {
    case OP_YEAR:
        return part_if(moment, PART_YEAR, value_integer(date_of(moment).year));
    case OP_MONTH:
        return part_if(moment, PART_MONTH, value_integer(date_of(moment).month));
    case OP_DAY:
        return part_if(moment, PART_DAY, value_integer(date_of(moment).day));
    case OP_HOURS:
        return part_if(moment, PART_TIME, value_integer(minute_of_day(moment) / 60));
    case OP_MINUTES:
        return part_if(moment, PART_TIME, value_integer(minute_of_day(moment) % 60));
    case OP_SECONDS:
        return part_if(moment, PART_TIME, moment->second);
    case OP_TIMEZONE:
        if (!moment->has_zone)
            return value_error();
        return new_duration(arena, PARTS_DAY_TIME, 0, value_integer(moment->zone * INT64_C(60)));
    default:
        return value_string(arena, zone_text(arena, moment));
    }
}

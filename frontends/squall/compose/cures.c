// Hints by the words of a sentence. A test compiles every example, which is what follows "like: ".
#include "frontends/squall/compose/cures.h"

#include "frontends/squall/syntax/keywords.h"

typedef struct {
    const char *words; // with a space after each
    const char *hint;
} Cure;

static const Cure by_word[] = {
    {"any anyone anybody anything ", "say 'some' or 'every', whichever you mean"},
    {"everyone everybody everything ", "name the class, like: Who know-s every person?"},
    {"percent percentage ratio share fraction proportion ",
     "divide one value by another, like: What is the price / the weight of A?"},
    {"median mode ", "the aggregates are count, sum, average, minimum and maximum, like: "
                     "What is the average age of the person-s?"},
    {"today yesterday tomorrow ago currently ",
     "give the date, like: Which book has a date later than 2020-01-31?"},
    {"also too still already just really ", "leave out this word; SQUALL skips none"},
    {"together altogether overall ", "ask for a sum, like: What is the total price of the book-s?"},
    {"excluding besides apart ",
     "put the exception after its noun, like: Which person except Ann know-s the most person-s?"},
    {"same ", "compare with 'as', like: Who has the same age as Ann?"},
    {"difference ", "subtract, like: What is (the age of Ann) - (the age of Bob)?"},
    {"often ", "count things, like: How many book-s cite Tides?"},
};

static const Cure by_start[] = {
    {"how ", "'how' asks for a count or a measure, like: How many author-s does Tides have?"},
    {"which what who whom whose ",
     "after the question word comes a verb, or a verb and its subject, like: "
     "Which person does Ann know?"},
    {"is are was were ",
     "a yes/no question has a subject and what it is, like: Is Ann an author of Tides?"},
    {"do does did has have had ",
     "a yes/no question has a subject and a verb, like: Does Ann know Bob?"},
    {"when where why ", "ask for the property by its name, like: What is the date of Tides?"},
    {"give list show tell find get name return describe count ",
     "a command takes a noun phrase, like: List the person-s whose age is over 40."},
    {"sort order rank ",
     "name the property to sort by, like: Sort the person-s by age descending."},
    {"set change update ",
     "name a property, its owner and a value, like: Set the age of Ann to 42."},
    {"delete remove erase ",
     "say exactly what goes, with 'the', 'every' or a name, like: Delete the email of Ann."},
    {"load clear drop create add move copy ",
     "this command is for graphs; to add a fact, state it, like: Ann is a person."},
    {"if for ",
     "the condition comes first, like: If a person X has no email then X has status Away."},
};

static const Cure by_command[] = {
    {"insert make put assign ",
     "to add a fact, write the statement itself, like: Ann is a person."},
    {"rename replace ", "change a value with 'Set', like: Set the name of Ann to \"Anne\"."},
    {"forget ", "write 'Delete', like: Delete the email of Ann."},
    {"can could will would shall should may might must am ",
     "start a yes/no question with 'Is', 'Does' or 'Has', like: Does Ann know Bob?"},
};

static const char *find_cure(const Cure *cures, size_t count, const Token *token) {
    for (size_t i = 0; i < count; i++)
        if (is_among(token, cures[i].words))
            return cures[i].hint;
    return NULL;
}

const char *cure_for_word(Tokens tokens, const Token *failed) {
    size_t open = 0;
    for (const Token *before = tokens.items; before < failed; before++)
        open = depth_after(before, open);
    if (!open && token_is_sign(failed, ")]"))
        return "no bracket is open here";
    if (open && failed->form == FORM_END)
        return "a bracket is still open";
    const Token *previous = failed - (failed > tokens.items);
    if (failed->form == FORM_LITERAL &&
        is_any(previous, "greater higher later larger less lower earlier smaller more fewer "))
        return "a comparison takes 'than', like: Who has an age greater than 50?";
    const char *cure = find_cure(by_word, COUNT_OF(by_word), failed);
    bool is_in_doubt = !token_has(previous, TOKEN_KNOWN) || !previous->lexeme;
    return cure || !is_in_doubt ? cure : find_cure(by_word, COUNT_OF(by_word), previous);
}

const char *cure_for_sentence(Tokens tokens, const Token *failed) {
    const char *cure = find_cure(by_start, COUNT_OF(by_start), tokens.items);
    bool is_question = is_among(tokens.items, "which what who whom whose ");
    if ((failed->form == FORM_END || token_is_sign(failed, ".?")) && (is_question || !cure))
        return "the sentence stops short; a whole one reads like: What is the name of the author "
               "of A?";
    return cure ? cure : "a statement is a subject and a verb phrase, like: Ann has age 42.";
}

const char *cure_for_command(const Token *first) {
    const char *cure = find_cure(by_command, COUNT_OF(by_command), first);
    return cure ? cure : "ask with 'Show', 'List' or 'Count', like: Show me the author-s of Tides.";
}

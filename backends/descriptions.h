// A plan as a flat list of steps in words, for the listing and the JSON.
#ifndef BACKENDS_DESCRIPTIONS_H
#define BACKENDS_DESCRIPTIONS_H

#include "ir/core/program.h"

typedef struct {
    Span span;
    size_t depth; // the number of steps that repeat or contain it
    Text words;
    const Term *sparql; // the `query` or `request` that it sends, or NULL
} StepDescription;

typedef VECTOR(StepDescription) StepDescriptions;

StepDescriptions describe_plan(const Program *program);

#endif

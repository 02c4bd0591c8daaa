// The values of the options on looking up URIs. Each function prints any fault.
#ifndef DRIVER_RUN_WEB_OPTIONS_H
#define DRIVER_RUN_WEB_OPTIONS_H

#include "driver/squall.h"
#include "runtime/web/web.h"

// An absolute IRI, with or without angle brackets; empty if the value is none.
Text option_iri(const char *value);

SquallStatus option_add_seed(Arena *arena, WebOptions *options, const char *value);
SquallStatus option_add_mirror(Arena *arena, WebOptions *options, const char *value);
SquallStatus option_add_host(Arena *arena, WebOptions *options, const char *value);
SquallStatus option_set_jobs(WebOptions *options, const char *value);
SquallStatus option_set_refresh(WebOptions *options, const char *value);

#endif

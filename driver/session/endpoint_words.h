// Taking the words of a sentence from an endpoint.
#ifndef DRIVER_SESSION_ENDPOINT_WORDS_H
#define DRIVER_SESSION_ENDPOINT_WORDS_H

#include "driver/session/run_data.h"

// As `compiler_translate`. If a question in SQUALL has words that --vocabulary does not cover, it
// asks the endpoint for them and translates again. That the endpoint will not say is no failure.
SquallStatus translate_for_endpoint(const RunData *data, Input input);

#endif

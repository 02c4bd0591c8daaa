// Walks a plan: a case for each step of ir/core/operators/plan.def that a plan may start with.
#include "runtime/runner/runner.h"

#include "runtime/crawl/crawler.h"
#include "runtime/traversal/traversal_steps.h"

static bool run_step(Runtime *runtime, Term *step, const Answers *answers) {
    switch (step->op) {
    case OP_EVALUATE:
        return script_run(runtime, step->arguments[0], answers);
    case OP_WITH_DOCUMENTS:
        return with_documents_run(runtime, step, answers, run_step);
    case OP_TRAVERSAL:
        return traversal_run(runtime, step, answers);
    case OP_CRAWL:
        return crawl_run(runtime, step);
    default:
        return runtime->store->run(runtime->store, step, answers);
    }
}

bool plan_run(Runtime *runtime, const Answers *answers) {
    return run_step(runtime, runtime->program->term, answers);
}

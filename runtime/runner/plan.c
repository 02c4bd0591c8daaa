// Carrying out a compiled program of any language.
#include "runtime/runner/plan.h"

#include "runtime/crawl/crawl.h"
#include "runtime/runner/script.h"
#include "runtime/traversal/traversal.h"

bool plan_run(Runtime *runtime, const Answers *answers) {
    Term *plan = runtime->program->term;
    switch (plan->op) {
    case OP_SCRIPT:
        return script_run(runtime, plan, answers);
    case OP_TRAVERSAL:
        return traversal_run(runtime, plan, answers, plan_run);
    case OP_CRAWL:
        return crawl_run(runtime, plan, answers);
    default:
        return runtime->store->run(runtime->store, plan, answers);
    }
}

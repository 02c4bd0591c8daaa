// Carrying out a compiled program of any language.
#include "runtime/eval/plan.h"

#if __has_include("runtime/eval/script.h")
#include "runtime/eval/script.h"
#endif
#if __has_include("runtime/eval/traversal.h")
#include "runtime/eval/traversal.h"
#endif
#if __has_include("runtime/eval/crawl.h")
#include "runtime/eval/crawl.h"
#endif

bool plan_run(Runtime *runtime, const Answers *answers) {
    Term *plan = runtime->program->term;
    switch (plan->op) {
#ifdef RUNTIME_EVAL_SCRIPT_H
    case OP_SCRIPT:
        return script_run(runtime, plan, answers);
#endif
#ifdef RUNTIME_EVAL_TRAVERSAL_H
    case OP_TRAVERSAL:
        return traversal_run(runtime, plan, answers);
#endif
#ifdef RUNTIME_EVAL_CRAWL_H
    case OP_CRAWL:
        return crawl_run(runtime, plan, answers);
#endif
    default:
        return runtime->store->run(runtime->store, plan, answers);
    }
}

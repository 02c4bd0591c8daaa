// The arguments of three constants of ir/core/operators/traversal.def.
#ifndef IR_CORE_TRAVERSAL_H
#define IR_CORE_TRAVERSAL_H

enum { BASIC_START, BASIC_PATH, BASIC_PATTERN };
enum { STEP_CONTEXT, STEP_TARGET, STEP_QUERY };
enum { SELECT_SEEDS, SELECT_BODY, SELECT_QUERY };

#endif

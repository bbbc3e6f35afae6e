#include "vm/test/case.h"

#include <stdlib.h>

CaseCall case_call_new(size_t op, int argument_count) {
    return (CaseCall){op, xcalloc((size_t)argument_count, sizeof(Value)), argument_count, {0}};
}

void case_call_free(CaseCall *call) {
    for (int i = 0; i < call->argument_count; i++)
        value_free(&call->arguments[i]);
    free(call->arguments);
    value_free(&call->answer);
}

Value value_copy(const Value *value) {
    return value->kind == VALUE_ARRAY ? array_value(value->words, value->length) : *value;
}

CaseCall *case_add(Case *to, size_t op, const Value *arguments, int argument_count) {
    CaseCall call = case_call_new(op, argument_count);
    for (int i = 0; i < argument_count; i++)
        call.arguments[i] = value_copy(&arguments[i]);
    APPEND(to->calls, to->count, call);
    return &to->calls[to->count - 1];
}

Case case_without(const Case *original, size_t from, size_t dropped) {
    Case copy = {original->setting, original->seed, NULL, 0};
    for (size_t i = 0; i < original->count; i++) {
        const CaseCall *call = &original->calls[i];
        if (i < from || i >= from + dropped)
            case_add(&copy, call->op, call->arguments, call->argument_count);
    }
    return copy;
}

Word *case_word(const Case *of, size_t index) {
    for (size_t i = 0; i < of->count; i++) {
        for (int k = 0; k < of->calls[i].argument_count; k++) {
            Value *value = &of->calls[i].arguments[k];
            size_t words = value->kind == VALUE_ARRAY ? value->length : 1;
            if (index < words)
                return value->kind == VALUE_ARRAY ? &value->words[index] : &value->word;
            index -= words;
        }
    }
    return NULL;
}

void case_free(Case *freed) {
    for (size_t i = 0; i < freed->count; i++)
        case_call_free(&freed->calls[i]);
    free(freed->calls);
    freed->calls = NULL;
    freed->count = 0;
}

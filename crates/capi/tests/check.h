/* Assertions that stay on in every build. */
#ifndef CHECK_H
#define CHECK_H

#include <lanefill.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CHECK(condition)                                                                     \
    do {                                                                                     \
        if (!(condition)) {                                                                  \
            fprintf(stderr, "%s:%d: failed: %s\nlast error: %s\n", __FILE__, __LINE__,       \
                    #condition, lanefill_last_error());                                      \
            exit(1);                                                                         \
        }                                                                                    \
    } while (0)

#define OK(call) CHECK((call) == LANEFILL_OK)

/* The call returns this error, and its message has these words. */
#define FAILS(call, error, words) \
    CHECK((call) == LANEFILL_ERROR_##error && strstr(lanefill_last_error(), words) != NULL)

#endif

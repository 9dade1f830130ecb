/* The checks of the C tests. */
#ifndef CHECK_H
#define CHECK_H

#include <cellkeeper/sim.h>
#include <stdio.h>
#include <stdlib.h>

#define CHECK(condition)                                                                                               \
    do {                                                                                                               \
        if (!(condition)) {                                                                                            \
            printf("%s:%d: %s\n", __FILE__, __LINE__, #condition);                                                     \
            exit(1);                                                                                                   \
        }                                                                                                              \
    } while (0)

#define OK(call) CHECK((call) == CK_OK)
#define COUNT(array) (sizeof(array) / sizeof((array)[0]))

static inline int32_t sim_value(const ck_sim_t *sim, uint32_t property)
{
    int32_t value;
    OK(ck_sim_get(sim, property, &value));
    return value;
}

#endif

/* Counts the instructions and the stack of a call under QEMU, less those of the bus callbacks. */
#include <cellkeeper/sim.h>

#define METER_WORDS 512
#define METER_PAINT 0xC0DEFACEu

typedef struct {
    uint32_t instructions, stack_bytes;
} reading_t;

/* The last call's figures, and the call that went deepest. */
extern reading_t meter_last;
extern uint32_t meter_deepest_bytes;
extern const char *meter_deepest_call;

extern ck_sim_t meter_sim;
/* Reaches meter_sim on a stack of its own, with the count paused. */
extern const ck_bus_t meter_bus;

void meter_init(void);
void meter_start(void);
void meter_stop(void);
void meter_record(const char *call, uint32_t stack_bytes);

/* Runs a call and gives its result. The stack is painted inline, since a function would paint over its own frame. */
#define METER(function, ...)                                           \
    __extension__({                                                    \
        volatile uint32_t *top_, *word_;                               \
        __asm__ volatile("mov %0, sp" : "=r"(top_));                   \
        for (word_ = top_ - METER_WORDS; word_ < top_; word_++)        \
            *word_ = METER_PAINT;                                      \
        meter_start();                                                 \
        int32_t result_ = function(__VA_ARGS__);                       \
        meter_stop();                                                  \
        for (word_ = top_ - METER_WORDS; word_ < top_ && *word_ == METER_PAINT;) \
            word_++;                                                   \
        meter_record(#function, (uint32_t)(top_ - word_) * 4);         \
        result_;                                                       \
    })

/* Stands in for the device's load and its owner. */
#ifndef BENCH_H
#define BENCH_H

#include <stdint.h>

void bench_set_load_ua(int32_t load_ua);
void bench_plug_in(void);

/* Ends the run, where the board is a program on the host. */
void bench_finish(int exit_code);

#endif

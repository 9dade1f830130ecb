/* What the firmware would have without Cellkeeper. These images are measured, never run. */
#include <cellkeeper.h>

extern const ck_bus_t board_bus;
extern volatile int32_t board_input;

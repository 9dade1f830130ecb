#include "bench.h"

#include <cellkeeper/zephyr_emul.h>

#ifdef CONFIG_ARCH_POSIX
#include <posix_board_if.h>
#endif

static const struct emul *const chip = EMUL_DT_GET(DT_NODELABEL(charger));

void bench_set_load_ua(int32_t load_ua)
{
    ck_sim_set(cellkeeper_emul_lock(chip), CK_SIM_LOAD_UA, load_ua);
    cellkeeper_emul_unlock(chip);
}

void bench_plug_in(void)
{
    ck_sim_plug(cellkeeper_emul_lock(chip), CK_SIM_SOURCE_DCP);
    cellkeeper_emul_unlock(chip);
}

void bench_finish(__maybe_unused int exit_code)
{
    IF_ENABLED(CONFIG_ARCH_POSIX, (posix_exit(exit_code);))
}

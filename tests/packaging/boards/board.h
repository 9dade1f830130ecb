/* An emulated BQ25630 on a wall adapter, behind the stand-ins for each SDK. The program ends after 90 s. */
#include <cellkeeper/sim.h>
#include <stdlib.h>

static ck_sim_t board;

static void board_init(void)
{
    ck_sim_init(&board, ck_sim_bq25630());
    ck_sim_plug(&board, CK_SIM_SOURCE_DCP);
    /* The first start fails, and a later poll does. */
    ck_sim_fail_transfers(&board, 0, 1, CK_SIM_FAIL_BEFORE);
}

static void board_sleep_ms(uint32_t ms)
{
    uint32_t before_ms = ck_sim_now_ms(&board);
    ck_sim_advance_ms(&board, ms);
    if (before_ms < 20000 && ck_sim_now_ms(&board) >= 20000) {
        ck_sim_fail_transfers(&board, 0, 30, CK_SIM_FAIL_BEFORE);
    }
    if (ck_sim_now_ms(&board) > 90000) {
        int32_t breaches = -1;
        ck_sim_get(&board, CK_SIM_BREACHES, &breaches);
        exit(breaches != 0);
    }
}

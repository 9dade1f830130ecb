cmake_minimum_required(VERSION 3.20)
list(APPEND DTS_ROOT ${CMAKE_CURRENT_SOURCE_DIR}/../common)
find_package(Zephyr REQUIRED HINTS $ENV{ZEPHYR_BASE})
project(cellkeeper_drivers)

target_sources(app PRIVATE
    ../common/cell_sensor.c
    src/bench.c
    src/charger.c
    src/functions.c
    src/gated_bus.c
    src/gauge.c
    src/gauge_status.c
    src/interrupt.c
    src/power.c
    src/regulator.c
    src/sensor.c
    src/start.c
    src/threads.c)
target_sources_ifdef(CONFIG_CELLKEEPER_SUPERVISOR app PRIVATE src/supervisor.c)
target_sources_ifdef(CONFIG_CELLKEEPER_PERSISTENCE app PRIVATE src/persistence.c)
target_sources_ifdef(CONFIG_CELLKEEPER_SHELL app PRIVATE src/shell.c)

include(../common/common.cmake)

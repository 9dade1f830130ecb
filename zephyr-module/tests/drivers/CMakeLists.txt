cmake_minimum_required(VERSION 3.20)
find_package(Zephyr REQUIRED HINTS $ENV{ZEPHYR_BASE})
project(cellkeeper_drivers)

target_sources(app PRIVATE
    src/bench.c
    src/cell_sensor.c
    src/charger.c
    src/gauge.c
    src/power.c
    src/regulator.c
    src/start.c
    src/threads.c)
target_sources_ifdef(CONFIG_CELLKEEPER_SUPERVISOR app PRIVATE src/supervisor.c)
target_sources_ifdef(CONFIG_CELLKEEPER_PERSISTENCE app PRIVATE src/persistence.c)
target_sources_ifdef(CONFIG_CELLKEEPER_SHELL app PRIVATE src/shell.c)

# Zephyr's own headers leave parameters unused.
foreach(target app cellkeeper_zephyr)
    target_compile_options(${target} PRIVATE -Wall -Wextra -Wno-unused-parameter -Werror)
endforeach()

cmake_minimum_required(VERSION 3.20)
list(APPEND DTS_ROOT ${CMAKE_CURRENT_SOURCE_DIR}/../common)
find_package(Zephyr REQUIRED HINTS $ENV{ZEPHYR_BASE})
project(cellkeeper_any_charger)

target_sources(app PRIVATE ../common/cell_sensor.c src/cells.c src/other_charger.c src/pins.c src/stored.c)

include(../common/common.cmake)

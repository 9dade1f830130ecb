cmake_minimum_required(VERSION 3.20)
find_package(Zephyr REQUIRED HINTS $ENV{ZEPHYR_BASE})
project(cellkeeper_gauge_alone)

target_sources(app PRIVATE src/main.c)

include(../common/common.cmake)

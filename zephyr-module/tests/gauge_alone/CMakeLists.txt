cmake_minimum_required(VERSION 3.20)
find_package(Zephyr REQUIRED HINTS $ENV{ZEPHYR_BASE})
project(cellkeeper_gauge_alone)

target_sources(app PRIVATE src/main.c)

# Zephyr's own headers leave parameters unused.
foreach(target app cellkeeper_zephyr)
    target_compile_options(${target} PRIVATE -Wall -Wextra -Wno-unused-parameter -Werror)
endforeach()

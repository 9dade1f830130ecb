# cmake -S c-examples/bare-metal -B build/m0 --toolchain cortex-m0.cmake
# cmake --build build/m0 --target run
cmake_minimum_required(VERSION 3.21)
project(bare_metal LANGUAGES C)

add_subdirectory(../.. cellkeeper)
add_executable(firmware main.c)
target_link_libraries(firmware PRIVATE cellkeeper::cellkeeper cellkeeper::sim)
target_compile_options(firmware PRIVATE -Os -Wall -Wextra -Werror)

if(QEMU_MACHINE)
    target_sources(firmware PRIVATE startup.c)
    target_link_options(firmware PRIVATE -nostartfiles "-T${PROJECT_SOURCE_DIR}/cortex-m.ld")
    add_custom_target(run USES_TERMINAL COMMAND qemu-system-arm -M ${QEMU_MACHINE}
        -display none -monitor none -serial none -semihosting -kernel $<TARGET_FILE:firmware>)
elseif(NOT CMAKE_CROSSCOMPILING)
    add_custom_target(run USES_TERMINAL COMMAND firmware)
endif()

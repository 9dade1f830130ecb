# The checkout as an ESP-IDF component. ESP-IDF reads this twice, the first time only as far as the registration.
idf_component_register(INCLUDE_DIRS "${COMPONENT_DIR}/include")

if(CONFIG_IDF_TARGET_ARCH_XTENSA AND NOT CELLKEEPER_RUST_TARGET)
    message(FATAL_ERROR "Cellkeeper is untested on Xtensa, which needs Espressif's fork of Rust. To try it, make that "
        "your toolchain and set CELLKEEPER_RUST_TARGET to xtensa-${IDF_TARGET}-none-elf.")
endif()

include("${COMPONENT_DIR}/cmake/CellkeeperArchive.cmake")
include("${COMPONENT_DIR}/cmake/CellkeeperTriple.cmake")
cellkeeper_find_triple(triple)
cellkeeper_add_archive(cellkeeper_archive NAME cellkeeper TRIPLE "${triple}" DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}")
target_link_libraries(${COMPONENT_LIB} INTERFACE cellkeeper_archive)

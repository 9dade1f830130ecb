# For add_subdirectory and FetchContent. It gives cellkeeper::cellkeeper, and cellkeeper::sim for tests on emulated chips.
if(ESP_PLATFORM AND COMPONENT_DIR STREQUAL CMAKE_CURRENT_LIST_DIR)
    include("${COMPONENT_DIR}/ports/esp-idf/component.cmake")
    return()
endif()

cmake_minimum_required(VERSION 3.20)
project(cellkeeper LANGUAGES C)

include(cmake/CellkeeperArchive.cmake)
include(cmake/CellkeeperPico.cmake)
include(cmake/CellkeeperTriple.cmake)

cellkeeper_find_triple(triple)
cellkeeper_add_archive(cellkeeper NAME cellkeeper TRIPLE "${triple}" DIRECTORY "${PROJECT_BINARY_DIR}")
cellkeeper_add_archive(cellkeeper_sim NAME cellkeeper_sim TRIPLE "${triple}" DIRECTORY "${PROJECT_BINARY_DIR}")
cellkeeper_serve_both_cores(cellkeeper "${PROJECT_SOURCE_DIR}")
add_library(cellkeeper::cellkeeper ALIAS cellkeeper)
add_library(cellkeeper::sim ALIAS cellkeeper_sim)

# In another project, an archive is built only if something links it.
if(CMAKE_SOURCE_DIR STREQUAL PROJECT_SOURCE_DIR)
    add_custom_target(archive ALL)
    add_dependencies(archive cellkeeper_build)
endif()

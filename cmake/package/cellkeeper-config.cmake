# find_package(cellkeeper) gives cellkeeper::cellkeeper, and cellkeeper::sim for tests on emulated chips.
include("${CMAKE_CURRENT_LIST_DIR}/CellkeeperPico.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/CellkeeperTriple.cmake")

function(cellkeeper_import)
    get_filename_component(root "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/../../.." ABSOLUTE)
    cellkeeper_find_triple(triple)
    if(NOT EXISTS "${root}/lib/${triple}/libcellkeeper.a")
        set(cellkeeper_FOUND FALSE PARENT_SCOPE)
        set(cellkeeper_NOT_FOUND_MESSAGE
            "This package has no archive for ${triple}. Make one with: make dist DIST_TARGETS=${triple}" PARENT_SCOPE)
        return()
    endif()
    set(targets cellkeeper::cellkeeper cellkeeper::sim)
    set(archives libcellkeeper.a libcellkeeper_sim.a)
    foreach(target archive IN ZIP_LISTS targets archives)
        add_library(${target} STATIC IMPORTED)
        set_target_properties(${target} PROPERTIES
            IMPORTED_LOCATION "${root}/lib/${triple}/${archive}"
            INTERFACE_INCLUDE_DIRECTORIES "${root}/include")
    endforeach()
    cellkeeper_serve_both_cores(cellkeeper::cellkeeper "${root}")
endfunction()

if(CMAKE_VERSION VERSION_LESS 3.20)
    set(cellkeeper_FOUND FALSE)
    set(cellkeeper_NOT_FOUND_MESSAGE "Cellkeeper needs CMake 3.20 or later.")
elseif(NOT TARGET cellkeeper::cellkeeper)
    cellkeeper_import()
endif()

# cellkeeper_find_triple(<variable>)
#
# Sets <variable> to CELLKEEPER_RUST_TARGET if that is set, or else to the Rust target that matches the C compiler, its
# flags and the options given so far to add_compile_options.
include_guard(GLOBAL)

# Making the cache entry would drop a plain variable of that name.
if(NOT DEFINED CELLKEEPER_RUST_TARGET)
    set(CELLKEEPER_RUST_TARGET "" CACHE STRING "Cellkeeper's Rust target; empty to derive it from the C compiler's flags")
endif()

function(cellkeeper_find_triple variable)
    if(CELLKEEPER_RUST_TARGET)
        set(${variable} "${CELLKEEPER_RUST_TARGET}" PARENT_SCOPE)
        return()
    endif()

    # Only the machine options are taken, which also frees them from any generator expression around them.
    get_directory_property(options COMPILE_OPTIONS)
    string(TOUPPER "${CMAKE_BUILD_TYPE}" build_type)
    string(REGEX MATCHALL "[ ;:](-m|--target=)[A-Za-z0-9_=+.-]+" options " ${CMAKE_C_FLAGS_${build_type}};${options}")
    string(REGEX REPLACE "[ ;:]+" ";" options "${options}")

    set(probe "${CMAKE_CURRENT_BINARY_DIR}/cellkeeper-triple")
    set(CMAKE_TRY_COMPILE_TARGET_TYPE STATIC_LIBRARY)
    try_compile(CELLKEEPER_PROBE_COMPILES "${probe}" "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/triple.c"
        COMPILE_DEFINITIONS ${options} -fno-lto OUTPUT_VARIABLE log COPY_FILE "${probe}/probe.a")
    if(NOT CELLKEEPER_PROBE_COMPILES)
        message(FATAL_ERROR "Cellkeeper cannot ask the C compiler for its target. Set CELLKEEPER_RUST_TARGET.\n${log}")
    endif()

    file(STRINGS "${probe}/probe.a" found REGEX "cellkeeper-triple\\[[^]]+\\]" LIMIT_COUNT 1)
    string(REGEX REPLACE ".*cellkeeper-triple\\[([^]]+)\\].*" "\\1" triple "${found}")
    if(triple STREQUAL "none" OR triple STREQUAL "")
        message(FATAL_ERROR "Cellkeeper knows no Rust target for this C compiler and its flags. Put -mcpu or -march, "
            "with the float ABI, in CMAKE_C_FLAGS or add_compile_options first, or set CELLKEEPER_RUST_TARGET.")
    endif()
    set(${variable} "${triple}" PARENT_SCOPE)
endfunction()

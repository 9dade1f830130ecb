# cellkeeper_add_archive(<target> NAME cellkeeper|cellkeeper_sim TRIPLE <triple>|host DIRECTORY <directory>)
#
# Adds the imported library <target>, which carries the include path, and <target>_build, which makes
# <directory>/lib<name>.a with cargo. It stops at once, with the command to run, if no Rust can build for the triple.
#
# Cargo's own files go into <directory>/cargo. To share them between build trees, set CELLKEEPER_CARGO_DIR as a CMake
# or an environment variable.
include_guard(GLOBAL)

function(cellkeeper_add_archive target)
    cmake_parse_arguments(PARSE_ARGV 1 arg "" "NAME;TRIPLE;DIRECTORY" "")
    get_filename_component(root "${CMAKE_CURRENT_FUNCTION_LIST_DIR}" DIRECTORY)
    set(script "${root}/cmake/build-archive.sh")
    set(archive "${arg_DIRECTORY}/lib${arg_NAME}.a")

    find_program(CELLKEEPER_SHELL sh NO_CMAKE_FIND_ROOT_PATH DOC "The POSIX shell that runs Cellkeeper's build script")
    if(NOT CELLKEEPER_SHELL)
        message(FATAL_ERROR "Building Cellkeeper from source needs sh on PATH. The prebuilt package does not.")
    endif()
    execute_process(COMMAND "${CELLKEEPER_SHELL}" "${script}" --check "${arg_TRIPLE}"
        RESULT_VARIABLE failed OUTPUT_VARIABLE rust ERROR_VARIABLE advice OUTPUT_STRIP_TRAILING_WHITESPACE)
    if(failed)
        message(FATAL_ERROR "${advice}")
    endif()
    message(STATUS "Cellkeeper: lib${arg_NAME}.a by ${rust}")

    if(CELLKEEPER_CARGO_DIR)
        set(environment "CARGO_TARGET_DIR=${CELLKEEPER_CARGO_DIR}")
    elseif(NOT "$ENV{CELLKEEPER_CARGO_DIR}" STREQUAL "")
        set(environment "CARGO_TARGET_DIR=$ENV{CELLKEEPER_CARGO_DIR}")
    else()
        set(environment "CARGO_TARGET_DIR=${arg_DIRECTORY}/cargo")
    endif()
    if(CMAKE_CROSSCOMPILING AND CMAKE_AR MATCHES "ar(\\.exe)?$" AND CMAKE_OBJCOPY MATCHES "objcopy(\\.exe)?$")
        list(APPEND environment "AR=${CMAKE_AR}" "OBJCOPY=${CMAKE_OBJCOPY}")
    endif()

    # It runs on every build: cargo knows what is stale, and an unchanged archive keeps its time.
    add_custom_target(${target}_build
        COMMAND "${CMAKE_COMMAND}" -E env ${environment}
            "${CELLKEEPER_SHELL}" "${script}" "${arg_NAME}" "${arg_TRIPLE}" "${arg_DIRECTORY}"
        BYPRODUCTS "${archive}"
        COMMENT "Updating lib${arg_NAME}.a"
        VERBATIM)
    add_library(${target} STATIC IMPORTED GLOBAL)
    set_target_properties(${target} PROPERTIES
        IMPORTED_LOCATION "${archive}"
        INTERFACE_INCLUDE_DIRECTORIES "${root}/include")
    add_dependencies(${target} ${target}_build)
endfunction()

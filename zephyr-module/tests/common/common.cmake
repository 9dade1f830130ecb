# Lets a test use the module's own headers, and makes every warning an error.
target_include_directories(app PRIVATE $<TARGET_PROPERTY:cellkeeper_zephyr,INCLUDE_DIRECTORIES> ${CMAKE_CURRENT_LIST_DIR})

# Zephyr's own headers leave parameters unused.
foreach(target app cellkeeper_zephyr)
    target_compile_options(${target} PRIVATE -Wall -Wextra -Wno-unused-parameter -Werror)
endforeach()

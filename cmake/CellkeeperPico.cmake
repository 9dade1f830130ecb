# cellkeeper_serve_both_cores(<target> <root>)
#
# In a Pico SDK project for the RP2040, gives whatever links <target> the critical section that holds off both cores.
# The RP2350 has atomic instructions, and needs none.
include_guard(GLOBAL)

function(cellkeeper_serve_both_cores target root)
    if(PICO_PLATFORM STREQUAL "rp2040")
        target_sources(${target} INTERFACE "${root}/ports/pico/critical_section.c")
        target_link_libraries(${target} INTERFACE hardware_sync)
    endif()
endfunction()

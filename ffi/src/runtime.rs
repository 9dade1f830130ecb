//! What a C archive needs and a Rust program brings itself.

#[cfg(panic = "abort")]
#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    extern "C" {
        /// Defined nowhere, so an image in which a panic is reachable fails to link.
        fn ck_link_error_a_panic_is_reachable() -> !;
    }
    // SAFETY: no image that links can get here.
    unsafe { ck_link_error_a_panic_is_reachable() }
}

/// Defines functions in assembly, the only way to a weak or a local symbol on stable Rust. Each has its own section, so
/// that the linker can drop it.
#[cfg(target_os = "none")]
#[allow(unused_macros)]
macro_rules! functions {
    ($($binding:literal $name:literal $($alias:literal)* { $($instruction:literal)+ })+) => {
        core::arch::global_asm!($(
            concat!(".pushsection .text.", $name, ",\"ax\",%progbits"),
            ".p2align 1",
            concat!($binding, " ", $name, "\n.type ", $name, ",%function\n", $name, ":"),
            $(concat!($binding, " ", $alias, "\n.type ", $alias, ",%function\n", $alias, ":"),)*
            $($instruction,)+
            concat!(".size ", $name, ", . - ", $name),
            ".popsection",
        )+);
    };
}

#[cfg(all(target_os = "none", target_arch = "arm", not(target_has_atomic = "32")))]
functions! {
    ".weak" "ck_critical_enter" { "mrs r0, PRIMASK" "cpsid i" "bx lr" }
    ".weak" "ck_critical_exit" { "msr PRIMASK, r0" "bx lr" }
}

#[cfg(all(target_os = "none", target_arch = "riscv32", not(target_has_atomic = "32")))]
functions! {
    ".weak" "ck_critical_enter" { "csrrci a0, mstatus, 8" "andi a0, a0, 8" "ret" }
    ".weak" "ck_critical_exit" { "csrs mstatus, a0" "ret" }
}

// LLVM copies and clears through these names, which only some C libraries have. The copies are short, so a plain loop
// costs less than a call to the firmware's own. Each takes the destination, then the source if any, then the length.
#[cfg(all(target_os = "none", target_arch = "arm"))]
functions! {
    ".local" "__aeabi_memcpy4" "__aeabi_memcpy8" {
        "b 2f" "1: ldmia r1!, {{r3}}" "stmia r0!, {{r3}}" "2: subs r2, #4" "bcs 1b" "adds r2, #4"
        "b 4f" "3: ldrb r3, [r1, r2]" "strb r3, [r0, r2]" "4: subs r2, #1" "bcs 3b" "bx lr"
    }
    ".local" "__aeabi_memcpy" { "b 2f" "1: ldrb r3, [r1, r2]" "strb r3, [r0, r2]" "2: subs r2, #1" "bcs 1b" "bx lr" }
    ".local" "__aeabi_memclr" "__aeabi_memclr4" "__aeabi_memclr8" {
        "movs r3, #0" "b 2f" "1: strb r3, [r0, r1]" "2: subs r1, #1" "bcs 1b" "bx lr"
    }
    // Its length comes before its value.
    ".local" "__aeabi_memset" "__aeabi_memset4" "__aeabi_memset8" {
        "b 2f" "1: strb r2, [r0, r1]" "2: subs r1, #1" "bcs 1b" "bx lr"
    }
    ".local" "__aeabi_memmove" "__aeabi_memmove4" "__aeabi_memmove8" { "ldr r3, =memmove" "bx r3" ".ltorg" }
}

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

/// Defines a weak function, which stable Rust can do only in assembly. Its own section lets the linker drop it.
#[allow(unused_macros)]
macro_rules! weak_function {
    ($name:literal: $($instruction:literal),+) => {
        core::arch::global_asm!(
            concat!(".pushsection .text.", $name, ",\"ax\",%progbits"),
            ".p2align 1",
            concat!(".weak ", $name, "\n.type ", $name, ",%function\n", $name, ":"),
            $($instruction,)+
            concat!(".size ", $name, ", . - ", $name),
            ".popsection",
        );
    };
}

#[cfg(all(target_os = "none", target_arch = "arm", not(target_has_atomic = "32")))]
mod critical_section {
    weak_function!("ck_critical_enter": "mrs r0, PRIMASK", "cpsid i", "bx lr");
    weak_function!("ck_critical_exit": "msr PRIMASK, r0", "bx lr");
}

#[cfg(all(target_os = "none", target_arch = "riscv32", not(target_has_atomic = "32")))]
mod critical_section {
    weak_function!("ck_critical_enter": "csrrci a0, mstatus, 8", "andi a0, a0, 8", "ret");
    weak_function!("ck_critical_exit": "csrs mstatus, a0", "ret");
}

/// On Arm, LLVM copies and clears through names that only some C libraries have. These pass the work to the standard
/// functions, and the build script makes them local to the archive.
#[cfg(all(target_os = "none", target_arch = "arm"))]
mod memory {
    use core::ffi::{c_int, c_void};
    use core::hint::black_box;

    extern "C" {
        fn memcpy(to: *mut c_void, from: *const c_void, length: usize) -> *mut c_void;
        fn memmove(to: *mut c_void, from: *const c_void, length: usize) -> *mut c_void;
        fn memset(to: *mut c_void, value: c_int, length: usize) -> *mut c_void;
    }

    macro_rules! forward {
        ($($name:ident)+, $parameters:tt => $standard:ident $arguments:tt) => {$(
            #[no_mangle]
            unsafe extern "C" fn $name $parameters {
                // LLVM would turn a call that it recognised back into a call of this function.
                black_box($standard as unsafe extern "C" fn(_, _, _) -> _) $arguments;
            }
        )+};
    }

    forward!(__aeabi_memcpy __aeabi_memcpy4 __aeabi_memcpy8,
        (to: *mut c_void, from: *const c_void, length: usize) => memcpy(to, from, length));
    forward!(__aeabi_memmove __aeabi_memmove4 __aeabi_memmove8,
        (to: *mut c_void, from: *const c_void, length: usize) => memmove(to, from, length));
    forward!(__aeabi_memset __aeabi_memset4 __aeabi_memset8,
        (to: *mut c_void, length: usize, value: c_int) => memset(to, value, length));
    forward!(__aeabi_memclr __aeabi_memclr4 __aeabi_memclr8,
        (to: *mut c_void, length: usize) => memset(to, 0, length));
}

//! The C ABI of the emulators. The rules that every function keeps stand at the top of `cellkeeper/sim.h`.
#![no_std]
#![allow(non_camel_case_types)]
// One contract covers every function: a pointer is null, or valid for what its type and length say.
#![allow(clippy::missing_safety_doc)]
#![deny(unsafe_op_in_unsafe_fn)]
#![cfg_attr(not(test), deny(clippy::indexing_slicing, clippy::unwrap_used, clippy::expect_used, clippy::panic))]

mod board;
mod breach;
mod bus;
mod chip;
mod object;
mod property;
mod registers;
mod result;
mod settings;
mod truth;

pub use board::*;
pub use breach::*;
pub use bus::*;
pub use chip::*;
pub use object::*;
pub use property::*;
pub use registers::*;

#[cfg(all(feature = "standalone", not(test)))]
#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    extern "C" {
        fn abort() -> !;
    }
    // SAFETY: the C library's `abort` has no precondition.
    unsafe { abort() }
}

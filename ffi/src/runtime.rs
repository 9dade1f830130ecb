//! What a C archive needs and a Rust program brings itself.

extern "C" {
    /// Defined nowhere, so an image in which a panic is reachable fails to link.
    fn ck_link_error_a_panic_is_reachable() -> !;
}

#[cfg(panic = "abort")]
#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    // SAFETY: no image that links can get here.
    unsafe { ck_link_error_a_panic_is_reachable() }
}

//! The critical section that firmware may replace.

extern "C" {
    /// Starts a critical section, and returns what ck_critical_exit needs to end it. Sections may nest.
    ///
    /// Only cores without compare-and-swap (Cortex-M0, RV32IMC) call this, for a few instructions, to take an object.
    /// Their archives hold a weak default that masks interrupts through PRIMASK or mstatus.MIE, which is right for
    /// privileged code on one core. Otherwise define both functions in an object file of the firmware.
    pub fn ck_critical_enter() -> u32;

    /// Ends the critical section whose ck_critical_enter returned state.
    pub fn ck_critical_exit(state: u32);
}

#[cfg(all(feature = "standalone", not(target_has_atomic = "32")))]
mod binding {
    struct Firmware;

    critical_section::set_impl!(Firmware);

    // SAFETY: the header asks this of the two functions.
    unsafe impl critical_section::Impl for Firmware {
        unsafe fn acquire() -> u32 {
            super::ck_critical_enter()
        }

        unsafe fn release(state: u32) {
            super::ck_critical_exit(state);
        }
    }
}

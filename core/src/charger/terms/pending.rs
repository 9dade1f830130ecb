//! The signal from an interrupt handler.

use core::sync::atomic::{AtomicBool, Ordering};

/// Lets an interrupt handler mark work as pending for the code that owns the charger. It needs no critical section.
///
/// ```
/// use cellkeeper_core::charger::Pending;
///
/// static CHARGER_PENDING: Pending = Pending::new();
/// CHARGER_PENDING.notify(); // in the handler
/// assert!(CHARGER_PENDING.take()); // in the main loop, which then takes the events
/// assert!(!CHARGER_PENDING.is_set());
/// ```
#[derive(Debug, Default)]
pub struct Pending(AtomicBool);

impl Pending {
    /// Nothing is pending.
    pub const fn new() -> Self {
        Self(AtomicBool::new(false))
    }

    /// Marks work as pending.
    pub fn notify(&self) {
        self.0.store(true, Ordering::SeqCst);
    }

    /// Whether work is pending.
    pub fn is_set(&self) -> bool {
        self.0.load(Ordering::SeqCst)
    }

    /// Clears the mark and says whether it was set. Do the work afterwards: it then covers a signal that came between
    /// the test and the clearing.
    pub fn take(&self) -> bool {
        let set = self.is_set();
        if set {
            self.0.store(false, Ordering::SeqCst);
        }
        set
    }
}

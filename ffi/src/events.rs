//! A charger's status, events, flags and interrupts.

use cellkeeper_core::charger::{Events, Flags};

use crate::charger::{ck_charger_status_t, ck_charger_t, lock, pending};
use crate::charger_object::{lock_held, on_any};
use crate::pointer::{call, output, write_optional, TaggedOutput};

/// Reads what the charger is doing. It loses no event. size is sizeof *status.
///
/// Uses the bus.
#[no_mangle]
pub unsafe extern "C" fn ck_charger_status(
    charger: *mut ck_charger_t,
    status: *mut ck_charger_status_t,
    size: usize,
) -> i32 {
    call(|| {
        let output = TaggedOutput::new(status, size)?;
        on_any!(lock_held(charger)?, status()).map(|status| output.write(ck_charger_status_t::new(&status)))
    })
}

/// Marks work as pending, and does nothing else. This is the one function that an interrupt handler may call, and it
/// works while another call on the charger is running.
#[no_mangle]
pub unsafe extern "C" fn ck_charger_notify(charger: *mut ck_charger_t) -> i32 {
    call(|| pending(charger).map(|pending| pending.notify()))
}

/// Gives 1 if ck_charger_notify was called since the last ck_charger_take_events or supervisor poll, or else 0.
#[no_mangle]
pub unsafe extern "C" fn ck_charger_pending(charger: *mut ck_charger_t, is_pending: *mut u32) -> i32 {
    call(|| {
        output(is_pending)?.write(pending(charger)?.is_set().into());
        Ok(())
    })
}

/// Reads and clears the chip's flags, and gives the CK_EVENT_ bits of all that has happened since the last call,
/// whichever call saw it. faults, which may be NULL, gets the CK_FAULT_ bits of the faults that began in that time.
/// After an error the events are kept for the next call.
///
/// Uses the bus.
#[no_mangle]
pub unsafe extern "C" fn ck_charger_take_events(charger: *mut ck_charger_t, events: *mut u32, faults: *mut u32) -> i32 {
    call(|| {
        let (events, pending, mut charger) = (output(events)?, pending(charger)?, lock_held(charger)?);
        let was_pending = pending.take();
        let occurred = on_any!(charger, take_events()).inspect_err(|_| {
            if was_pending {
                pending.notify();
            }
        })?;
        events.write(occurred.events.bits());
        write_optional(faults, occurred.faults.bits());
        Ok(())
    })
}

/// Like ck_charger_take_events, for the chip's own flags, which its header names. Neither call takes from the other.
///
/// Uses the bus.
#[no_mangle]
pub unsafe extern "C" fn ck_charger_take_flags(charger: *mut ck_charger_t, flags: *mut u64) -> i32 {
    call(|| {
        let flags = output(flags)?;
        lock(charger)?.take_flags().map(|taken| flags.write(taken.bits()))
    })
}

/// Gives the chip's own flags that have their interrupt switched on.
///
/// Uses the bus. Errors: CK_ERR_UNSUPPORTED.
#[no_mangle]
pub unsafe extern "C" fn ck_charger_get_interrupt_flags(charger: *mut ck_charger_t, flags: *mut u64) -> i32 {
    call(|| {
        let flags = output(flags)?;
        lock(charger)?.interrupt_flags().map(|enabled| flags.write(enabled.bits()))
    })
}

/// Switches on the interrupt of these flags, and off that of all others. Flags that have no switch are ignored.
///
/// Uses the bus. Errors: CK_ERR_UNSUPPORTED.
#[no_mangle]
pub unsafe extern "C" fn ck_charger_set_interrupt_flags(charger: *mut ck_charger_t, flags: u64) -> i32 {
    call(|| lock(charger)?.set_interrupt_flags(Flags::from_bits(flags)))
}

/// Like ck_charger_set_interrupt_flags, with the flags that raise any of these CK_EVENT_ bits.
///
/// Uses the bus. Errors: CK_ERR_UNSUPPORTED.
#[no_mangle]
pub unsafe extern "C" fn ck_charger_set_interrupt_events(charger: *mut ck_charger_t, events: u32) -> i32 {
    call(|| lock(charger)?.set_interrupt_events(Events::from_bits(events)))
}

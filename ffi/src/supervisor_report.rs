//! What a supervisor tells the caller: its report, events and fault history.

use core::ffi::c_char;

use cellkeeper_core::supervisor::{EventKind, Reason, State};
use cellkeeper_core::Error;

use crate::pointer::{call, output, write_optional, Tagged, TaggedOutput};
use crate::supervisor::{ck_supervisor_t, take};

/// In a supervisor's report: there is no such reading or limit.
pub const CK_VALUE_UNKNOWN: i32 = -2147483647 - 1;

/// How things stood at the last poll, and what the user has asked for. A reading or a limit may be CK_VALUE_UNKNOWN.
#[repr(C)]
pub struct ck_supervisor_report_t {
    /// The size of this struct.
    pub size: u32,
    /// A CK_STATE_ value.
    pub state: i32,
    /// A CK_REASON_ value.
    pub reason: i32,
    /// A CK_BATTERY_LEVEL_ value.
    pub battery_level: i32,
    /// 0 once the cell is found to be missing, or else 1.
    pub battery_present: u32,
    /// A CK_SOURCE_ value. It is CK_SOURCE_NONE exactly when no input is present.
    pub source: i32,
    /// A CK_PHASE_ value: the chip's own phase.
    pub phase: i32,
    /// CK_REGULATION_ bits: the chip's loops that hold the current down.
    pub regulation: u32,
    /// CK_FAULT_ bits: the chip's own faults.
    pub faults: u32,
    /// The cell's voltage.
    pub voltage_uv: i32,
    /// The current into the cell.
    pub current_ua: i32,
    /// The cell's temperature.
    pub temperature_mdegc: i32,
    /// The charge voltage in force.
    pub charge_voltage_uv: i32,
    /// The fast-charge current in force.
    pub charge_current_ua: i32,
    /// The precharge current in force.
    pub precharge_current_ua: i32,
    /// The termination current in force.
    pub termination_current_ua: i32,
    /// The input current limit in force.
    pub input_current_limit_ua: i32,
    /// 1 if the caller allows charging.
    pub charge_enable: u32,
    /// 1 if slow mode is on.
    pub slow_mode: u32,
    /// 1 if a one-off full charge is still to complete.
    pub full_charge: u32,
}

unsafe impl Tagged for ck_supervisor_report_t {}

/// Something that happened to a supervisor.
#[repr(C)]
pub struct ck_supervisor_event_t {
    /// The size of this struct.
    pub size: u32,
    /// A CK_SUPERVISOR_EVENT_ value.
    pub kind: i32,
    /// A CK_STATE_ value: the state at the end of that poll.
    pub state: i32,
    /// A CK_REASON_ value: the reason for that state.
    pub reason: i32,
}

unsafe impl Tagged for ck_supervisor_event_t {}

/// Gives how things stood at the last poll. size is sizeof *report.
#[no_mangle]
pub unsafe extern "C" fn ck_supervisor_report(
    supervisor: *mut ck_supervisor_t,
    report: *mut ck_supervisor_report_t,
    size: usize,
) -> i32 {
    call(|| {
        let output = TaggedOutput::new(report, size)?;
        let attached = take(supervisor)?;
        let report = attached.supervisor.report();
        let value = |value: Option<i32>| value.unwrap_or(CK_VALUE_UNKNOWN);
        output.write(ck_supervisor_report_t {
            size: 0,
            state: report.state.into(),
            reason: report.reason.into(),
            battery_level: report.battery_level.into(),
            battery_present: report.battery_present.into(),
            source: report.source.into(),
            phase: report.phase.into(),
            regulation: report.regulation.bits(),
            faults: report.faults.bits(),
            voltage_uv: value(report.voltage_uv),
            current_ua: value(report.current_ua),
            temperature_mdegc: value(report.temperature_mdegc),
            charge_voltage_uv: value(report.charge_voltage_uv),
            charge_current_ua: value(report.charge_current_ua),
            precharge_current_ua: value(report.precharge_current_ua),
            termination_current_ua: value(report.termination_current_ua),
            input_current_limit_ua: value(report.input_current_limit_ua),
            charge_enable: report.charge_enable.into(),
            slow_mode: report.slow_mode.into(),
            full_charge: report.full_charge.into(),
        });
        Ok(())
    })
}

/// Gives 1 if the last poll found the cell clear of the low thresholds, so that firmware which starts now will not have
/// to stop again. It gives 0 until the first reading, and 1 where nothing measures the cell.
#[no_mangle]
pub unsafe extern "C" fn ck_supervisor_enough_to_start(supervisor: *mut ck_supervisor_t, enough: *mut u32) -> i32 {
    call(|| {
        output(enough)?.write(take(supervisor)?.supervisor.report().enough_to_start.into());
        Ok(())
    })
}

/// Takes the oldest event. The queue holds 7, and then one CK_SUPERVISOR_EVENT_OVERFLOW. size is sizeof *event.
///
/// Errors: CK_ERR_NOT_READY if there is none.
#[no_mangle]
pub unsafe extern "C" fn ck_supervisor_take_event(
    supervisor: *mut ck_supervisor_t,
    event: *mut ck_supervisor_event_t,
    size: usize,
) -> i32 {
    call(|| {
        let output = TaggedOutput::new(event, size)?;
        let event = take(supervisor)?.supervisor.take_event().ok_or(Error::NotReady)?;
        let (kind, state, reason) = (event.kind.into(), event.state.into(), event.reason.into());
        output.write(ck_supervisor_event_t { size: 0, kind, state, reason });
        Ok(())
    })
}

/// Gives the CK_REASON_ value of one of the last four faults, where index 0 is the newest. time_ms, which may be NULL,
/// gets the now_ms of the poll that found it.
///
/// Errors: CK_ERR_RANGE if there is no such fault.
#[no_mangle]
pub unsafe extern "C" fn ck_supervisor_fault_history(
    supervisor: *mut ck_supervisor_t,
    index: u32,
    reason: *mut i32,
    time_ms: *mut u32,
) -> i32 {
    call(|| {
        let reason = output(reason)?;
        let fault = take(supervisor)?.supervisor.fault_history().nth(index as usize).ok_or(Error::Range)?;
        reason.write(fault.reason.into());
        write_optional(time_ms, fault.time_ms);
        Ok(())
    })
}

/// A few words for a CK_STATE_ value, in static storage. It is never NULL.
#[no_mangle]
pub extern "C" fn ck_supervisor_state_text(state: i32) -> *const c_char {
    State::try_from(state).map_or(c"unknown", State::text).as_ptr()
}

/// A few words for a CK_REASON_ value, in static storage. It is never NULL.
#[no_mangle]
pub extern "C" fn ck_supervisor_reason_text(reason: i32) -> *const c_char {
    Reason::try_from(reason).map_or(c"unknown", Reason::text).as_ptr()
}

/// A few words for a CK_SUPERVISOR_EVENT_ value, in static storage. It is never NULL.
#[no_mangle]
pub extern "C" fn ck_supervisor_event_text(kind: i32) -> *const c_char {
    EventKind::try_from(kind).map_or(c"unknown", EventKind::text).as_ptr()
}

//! The structs that describe a charger, whether Cellkeeper or the caller's driver fills them.

use cellkeeper_core::charger::{Range, Status};

use crate::pointer::Tagged;

/// The values that a property can take.
#[repr(C)]
pub struct ck_range_t {
    /// The size of this struct.
    pub size: u32,
    /// The lowest value.
    pub min: i32,
    /// The highest value.
    pub max: i32,
    /// The distance between neighbouring values, or 0 where it may vary.
    pub step: i32,
    /// 1 if the property can be set.
    pub writable: u32,
}

unsafe impl Tagged for ck_range_t {}

impl ck_range_t {
    pub(crate) fn new(range: Range) -> Self {
        Self {
            size: size_of::<Self>() as u32,
            min: range.min,
            max: range.max,
            step: range.step,
            writable: range.writable.into(),
        }
    }
}

/// What a charger is doing.
#[repr(C)]
pub struct ck_charger_status_t {
    /// The size of this struct.
    pub size: u32,
    /// 1 if a usable source is plugged in.
    pub input_present: u32,
    /// 1 if the boost output is running.
    pub boosting: u32,
    /// A CK_SOURCE_ value. It is CK_SOURCE_NONE exactly when no input is present.
    pub source: i32,
    /// A CK_PRESENCE_ value: whether there is a battery.
    pub battery: i32,
    /// A CK_PHASE_ value.
    pub phase: i32,
    /// CK_REGULATION_ bits: the loops that are holding the current down.
    pub regulation: u32,
    /// CK_FAULT_ bits: the faults that hold now. One that has passed shows only in ck_charger_take_events.
    pub faults: u32,
}

unsafe impl Tagged for ck_charger_status_t {}

impl ck_charger_status_t {
    pub(crate) fn new(status: &Status) -> Self {
        Self {
            size: size_of::<Self>() as u32,
            input_present: status.input_present.into(),
            boosting: status.boosting.into(),
            source: status.source.into(),
            battery: status.battery.into(),
            phase: status.phase.into(),
            regulation: status.regulation.bits(),
            faults: status.faults.bits(),
        }
    }
}

//! The gauge object.

use core::ffi::c_void;

use cellkeeper_core::gauge::{ChargerState, Config, Gauge, Profile, Sample, STATE_SIZE};
use cellkeeper_core::{Error, Result};

use crate::gauge_profile::ck_profile_t;
use crate::gauge_tutor::Attached;
use crate::object::{Lock, Object};
use crate::pointer::{call, output, read_tagged, slice, write_optional, Tagged, TaggedOutput};

/// The length of a gauge's saved state in bytes.
pub const CK_GAUGE_STATE_SIZE: usize = 64;
const _: () = assert!(CK_GAUGE_STATE_SIZE == STATE_SIZE);

/// In the flags of a sample: current_ua holds a reading.
pub const CK_SAMPLE_CURRENT: u32 = 1;
/// In the flags of a sample: temperature_mdegc holds a reading.
pub const CK_SAMPLE_TEMPERATURE: u32 = 2;
/// In the flags of a sample: the device slept through elapsed_ms on sleep_current_ua, and current_ua began on waking.
pub const CK_SAMPLE_SLEPT: u32 = 4;

/// In a report: this time does not apply now.
pub const CK_TIME_UNKNOWN: u32 = 0xFFFF_FFFF;

/// The fuel gauge of one cell. Its members are private.
#[repr(C)]
pub struct ck_gauge_t {
    private_pointers: [*mut c_void; 2],
    private_words: [u32; 62],
}

impl Object for ck_gauge_t {
    type Value = Gauge<'static, Option<Attached>>;
    const TAG: u32 = 0x6B47_A96E;
}

/// The settings of a gauge. A zero takes the profile's value.
#[repr(C)]
#[derive(Default)]
pub struct ck_gauge_config_t {
    /// The size of this struct.
    pub size: u32,
    /// The charge of a new cell from 0 to 100 %, from 1 mAh to 1,000 Ah. The whole profile scales with it.
    pub capacity_uah: i32,
    /// The voltage under load at which the device stops, where the display shows 0. At least 2 V.
    pub cutoff_voltage_uv: i32,
    /// The voltage at which a charge ends, where the display shows 100. From 0.3 V above the cut-off up to 4.8 V.
    pub charge_voltage_uv: i32,
    /// The current at which a charge ends. At most 1C.
    pub termination_current_ua: i32,
    /// What the device draws while it sleeps, as a positive number. At most 1C. Zero means nothing.
    pub sleep_current_ua: i32,
}

/// One reading of the cell.
#[repr(C)]
pub struct ck_gauge_sample_t {
    /// The size of this struct.
    pub size: u32,
    /// CK_SAMPLE_ bits.
    pub flags: u32,
    /// The time since the last sample that the gauge accepted.
    pub elapsed_ms: u32,
    /// The voltage now, from 1 to 5 V.
    pub voltage_uv: i32,
    /// The mean current since the last sample, or else the current now. At most 30C.
    pub current_ua: i32,
    /// From -60 to 125 °C. Without one, the last known temperature holds, or 25 °C.
    pub temperature_mdegc: i32,
}

/// A gauge's estimates.
#[repr(C)]
pub struct ck_gauge_report_t {
    /// The size of this struct.
    pub size: u32,
    /// The state of charge, whatever the load and temperature. It may be corrected in either direction.
    pub soc_mpct: i32,
    /// One standard deviation of the error in soc_mpct.
    pub soc_uncertainty_mpct: i32,
    /// The number to show: the share left of what is usable at this load and temperature.
    pub display_mpct: i32,
    /// What the cell can still give at this load and temperature: display_mpct of full_uah.
    pub remaining_uah: i32,
    /// What a complete charge gives at this load and temperature, down to the cut-off voltage.
    pub full_uah: i32,
    /// The learned charge from 0 to 100 % state of charge.
    pub capacity_uah: i32,
    /// capacity_uah as a share of the capacity when new, at most 100 %.
    pub health_mpct: i32,
    /// The charge drawn so far, in thousandths of the capacity when new.
    pub millicycles: u32,
    /// The last current, measured or else estimated.
    pub current_ua: i32,
    /// The current, averaged over the last minutes of a discharge, or the last seconds of a charge.
    pub average_current_ua: i32,
    /// The time until the cut-off voltage at the average load while discharging, or else CK_TIME_UNKNOWN.
    pub time_to_empty_s: u32,
    /// The time until the charger terminates while charging, zero once it has, or else CK_TIME_UNKNOWN.
    pub time_to_full_s: u32,
    /// A CK_ORIGIN_ value.
    pub origin: i32,
}

unsafe impl Tagged for ck_gauge_config_t {}
unsafe impl Tagged for ck_gauge_sample_t {}
unsafe impl Tagged for ck_gauge_report_t {}

/// Takes an initialised gauge.
pub(crate) unsafe fn lock<'a>(gauge: *const ck_gauge_t) -> Result<Lock<'a, ck_gauge_t>> {
    Lock::new(gauge)
}

unsafe fn read_profile<'a>(profile: *const ck_profile_t) -> Result<&'a Profile> {
    // The size comes first, because a shorter struct is no `Profile`.
    if usize::from(output(profile.cast_mut())?.cast::<u16>().read()) != size_of::<Profile>() {
        return Err(Error::Profile);
    }
    Ok(&*profile.cast())
}

unsafe fn read_config(config: *const ck_gauge_config_t) -> Result<Config> {
    let (given, mut config) = (read_tagged(config)?, Config::default());
    config.capacity_uah = given.capacity_uah;
    config.cutoff_voltage_uv = given.cutoff_voltage_uv;
    config.charge_voltage_uv = given.charge_voltage_uv;
    config.termination_current_ua = given.termination_current_ua;
    config.sleep_current_ua = given.sleep_current_ua;
    Ok(config)
}

unsafe fn read_sample(sample: *const ck_gauge_sample_t) -> Result<Sample> {
    let given = read_tagged(sample)?;
    if given.flags & !(CK_SAMPLE_CURRENT | CK_SAMPLE_TEMPERATURE | CK_SAMPLE_SLEPT) != 0 {
        return Err(Error::Unsupported);
    }
    let mut sample = Sample::new(given.elapsed_ms, given.voltage_uv);
    sample.current_ua = (given.flags & CK_SAMPLE_CURRENT != 0).then_some(given.current_ua);
    sample.temperature_mdegc = (given.flags & CK_SAMPLE_TEMPERATURE != 0).then_some(given.temperature_mdegc);
    sample.slept = given.flags & CK_SAMPLE_SLEPT != 0;
    Ok(sample)
}

/// Fills a configuration that takes everything from the profile. size is sizeof *config.
#[no_mangle]
pub unsafe extern "C" fn ck_gauge_config_init(config: *mut ck_gauge_config_t, size: usize) -> i32 {
    call(|| TaggedOutput::new(config, size).map(|output| output.write(ck_gauge_config_t::default())))
}

/// Sets up a gauge that knows nothing of the cell's state yet. The profile is not copied: it must stay valid and
/// unchanged for as long as the gauge is used.
///
/// Errors: CK_ERR_PROFILE, CK_ERR_CONFIG.
#[no_mangle]
pub unsafe extern "C" fn ck_gauge_init(
    gauge: *mut ck_gauge_t,
    profile: *const ck_profile_t,
    config: *const ck_gauge_config_t,
) -> i32 {
    call(|| {
        let build = Gauge::prepare(read_profile(profile)?, &read_config(config)?)?;
        Lock::init(gauge, || build().with_tutor(None)).map(drop)
    })
}

/// Changes the settings and keeps the estimates.
///
/// Errors: CK_ERR_CONFIG.
#[no_mangle]
pub unsafe extern "C" fn ck_gauge_set_config(gauge: *mut ck_gauge_t, config: *const ck_gauge_config_t) -> i32 {
    call(|| lock(gauge)?.set_config(&read_config(config)?))
}

/// Gives the settings in force, with each zero replaced by the profile's value. size is sizeof *config.
#[no_mangle]
pub unsafe extern "C" fn ck_gauge_get_config(
    gauge: *mut ck_gauge_t,
    config: *mut ck_gauge_config_t,
    size: usize,
) -> i32 {
    call(|| {
        let (output, config) = (TaggedOutput::new(config, size)?, lock(gauge)?.config());
        output.write(ck_gauge_config_t {
            size: 0,
            capacity_uah: config.capacity_uah,
            cutoff_voltage_uv: config.cutoff_voltage_uv,
            charge_voltage_uv: config.charge_voltage_uv,
            termination_current_ua: config.termination_current_ua,
            sleep_current_ua: config.sleep_current_ua,
        });
        Ok(())
    })
}

/// Takes a sample, at any interval from 0.1 s to weeks. One that is refused changes nothing.
///
/// Errors: CK_ERR_SAMPLE; CK_ERR_UNSUPPORTED for an unknown flag.
#[no_mangle]
pub unsafe extern "C" fn ck_gauge_update(gauge: *mut ck_gauge_t, sample: *const ck_gauge_sample_t) -> i32 {
    call(|| lock(gauge)?.update(&read_sample(sample)?))
}

/// Tells the gauge what the charger is doing from now on: a CK_CHARGER_STATE_ value. Repeating one does no harm.
///
/// Errors: CK_ERR_RANGE.
#[no_mangle]
pub unsafe extern "C" fn ck_gauge_set_charger_state(gauge: *mut ck_gauge_t, state: i32) -> i32 {
    call(|| {
        lock(gauge)?.set_charger_state(ChargerState::try_from(state)?);
        Ok(())
    })
}

/// Tells the gauge how long the device was off before the next sample, beyond that sample's own elapsed_ms. The time
/// counts at sleep_current_ua. Call it before or after ck_gauge_restore.
#[no_mangle]
pub unsafe extern "C" fn ck_gauge_set_time_off(gauge: *mut ck_gauge_t, off_s: u32) -> i32 {
    call(|| lock(gauge).map(|mut gauge| gauge.set_time_off_s(off_s)))
}

/// Gives the estimates. size is sizeof *report.
///
/// Errors: CK_ERR_NOT_READY before the first sample.
#[no_mangle]
pub unsafe extern "C" fn ck_gauge_report(gauge: *mut ck_gauge_t, report: *mut ck_gauge_report_t, size: usize) -> i32 {
    call(|| {
        let (output, gauge) = (TaggedOutput::new(report, size)?, lock(gauge)?);
        let report = gauge.report().ok_or(Error::NotReady)?;
        output.write(ck_gauge_report_t {
            size: 0,
            soc_mpct: report.soc_mpct,
            soc_uncertainty_mpct: report.soc_uncertainty_mpct,
            display_mpct: report.display_mpct,
            remaining_uah: report.remaining_uah,
            full_uah: report.full_uah,
            capacity_uah: report.capacity_uah,
            health_mpct: report.health_mpct,
            millicycles: report.millicycles,
            current_ua: report.current_ua,
            average_current_ua: report.average_current_ua,
            time_to_empty_s: report.time_to_empty_s.unwrap_or(CK_TIME_UNKNOWN),
            time_to_full_s: report.time_to_full_s.unwrap_or(CK_TIME_UNKNOWN),
            origin: report.origin.into(),
        });
        Ok(())
    })
}

/// Forgets the cell, as when another is inserted. The settings stay.
#[no_mangle]
pub unsafe extern "C" fn ck_gauge_reset(gauge: *mut ck_gauge_t) -> i32 {
    call(|| lock(gauge).map(|mut gauge| gauge.reset()))
}

/// Writes the state to keep across a reset: CK_GAUGE_STATE_SIZE bytes, the same on every CPU. size is the room at
/// state. length, which may be NULL, gets the number of bytes written.
///
/// Errors: CK_ERR_NOT_READY while there is nothing to keep; CK_ERR_RANGE if there is too little room.
#[no_mangle]
pub unsafe extern "C" fn ck_gauge_save(gauge: *mut ck_gauge_t, state: *mut u8, size: usize, length: *mut usize) -> i32 {
    call(|| {
        let (state, gauge) = (output(state)?, lock(gauge)?);
        if size < STATE_SIZE {
            return Err(Error::Range);
        }
        gauge.save_into(state.cast().as_mut())?;
        write_optional(length, STATE_SIZE);
        Ok(())
    })
}

/// Resumes from saved state. If the state is refused, the result says why and the gauge starts afresh. With
/// CK_ERR_STATE_CONTRADICTED only the level does: health and cycles stay. For another cell, call ck_gauge_reset.
///
/// The first sample is checked against the state. Pass it as first to get the verdict as the result. With NULL, the
/// next ck_gauge_update checks it, and the report's origin tells.
///
/// Errors: CK_ERR_STATE_TRUNCATED, CK_ERR_STATE_DAMAGED, CK_ERR_STATE_VERSION, CK_ERR_STATE_OTHER_PROFILE,
/// CK_ERR_STATE_CONTRADICTED, and those of ck_gauge_update.
#[no_mangle]
pub unsafe extern "C" fn ck_gauge_restore(
    gauge: *mut ck_gauge_t,
    state: *const u8,
    length: usize,
    first: *const ck_gauge_sample_t,
) -> i32 {
    call(|| {
        let first = if first.is_null() { None } else { Some(read_sample(first)?) };
        lock(gauge)?.restore(slice(state, length)?, first.as_ref())
    })
}

/// As ck_gauge_restore, for state that was saved under the profile earlier at the same capacity. Use it when an update
/// of the firmware brings a better profile, and ck_gauge_restore gives CK_ERR_STATE_OTHER_PROFILE.
///
/// Errors: CK_ERR_PROFILE, and those of ck_gauge_restore.
#[no_mangle]
pub unsafe extern "C" fn ck_gauge_restore_from(
    gauge: *mut ck_gauge_t,
    earlier: *const ck_profile_t,
    state: *const u8,
    length: usize,
    first: *const ck_gauge_sample_t,
) -> i32 {
    call(|| {
        let first = if first.is_null() { None } else { Some(read_sample(first)?) };
        lock(gauge)?.restore_from(read_profile(earlier)?, slice(state, length)?, first.as_ref())
    })
}

//! Cell profiles.

use core::mem::offset_of;
use core::ptr::NonNull;

use cellkeeper_core::gauge::{Chemistry, Profile};
use cellkeeper_core::{Error, Result};

use crate::pointer::{call, output, slice};

/// A cell's voltage curve, resistances and charge behaviour. `cellkeeper export` writes one as C source.
///
/// The rows of a table are at -20, -10, 0, 10, 25 and 40 °C, and its columns at 0, 10, 20, 40, 60, 80 and 100 %. An
/// entry is the voltage drop at a current of 1C, so a profile scales to any capacity.
#[repr(C)]
pub struct ck_profile_t {
    /// The size of this struct.
    pub size: u16,
    /// The version of the model that the tables describe.
    pub version: u16,
    /// The charge of a new cell from 0 to 100 %.
    pub capacity_uah: i32,
    /// The default cut-off voltage.
    pub cutoff_voltage_uv: i32,
    /// The default charge voltage.
    pub charge_voltage_uv: i32,
    /// The default termination current, in thousandths of 1C.
    pub termination_rate_mc: u16,
    /// The charge that the constant-voltage phase adds, divided by the fall in current.
    pub taper_charge_s: u16,
    /// The time in which the current falls by a factor of e at constant voltage.
    pub taper_time_s: u16,
    /// How far the cell's rest voltage may be from ocv_mv, as one standard deviation. At most 100.
    pub ocv_error_mv: u16,
    /// How far the cell's resistance may be from the tables, as one standard deviation. At most 50.
    pub resistance_error_pct: u16,
    /// The voltage at rest at 0, 2, 4, 6, 8, 10, 15, 20 ... 100 %. It must rise.
    pub ocv_mv: [u16; 24],
    /// How far the electrodes' surface runs ahead of their bulk, in seconds of the current, at each temperature.
    pub diffusion_s: [u16; 6],
    /// The resistance that acts at once.
    pub instant_mv: [[u16; 7]; 6],
    /// The resistance that builds up over seconds.
    pub fast_mv: [[u16; 7]; 6],
    /// The resistance that builds up over minutes.
    pub slow_mv: [[u16; 7]; 6],
}

/// The gauge reads the caller's struct in place, so that it can stay in flash.
macro_rules! same_layout {
    ($($field:ident)*) => {
        const _: () = assert!(size_of::<ck_profile_t>() == size_of::<Profile>()
            $(&& offset_of!(ck_profile_t, $field) == offset_of!(Profile, $field))*);
    };
}
same_layout!(size version capacity_uah cutoff_voltage_uv charge_voltage_uv termination_rate_mc taper_charge_s
    taper_time_s ocv_error_mv resistance_error_pct ocv_mv diffusion_s instant_mv fast_mv slow_mv);

/// The caller's room for a profile.
pub(crate) fn profile_output(profile: *mut ck_profile_t, size: usize) -> Result<NonNull<Profile>> {
    output(profile.cast()).ok().filter(|_| size >= size_of::<Profile>()).ok_or(Error::Argument)
}

/// The profile of a typical 4.2 V lithium-ion cell of 1 Ah, in static storage. Give the real capacity in
/// ck_gauge_config_t.
#[no_mangle]
pub extern "C" fn ck_profile_generic() -> *const ck_profile_t {
    static GENERIC: Profile = Profile::GENERIC;
    (&raw const GENERIC).cast()
}

/// Makes a profile from the cell's own voltage curve and the generic profile's resistances. size is sizeof *profile.
///
/// ocv_uv holds 2 to 101 rest voltages at even steps from 0 to 100 %, like Zephyr's ocv-capacity-table-0. They must
/// not fall. The default charge and cut-off voltages follow the table's ends.
///
/// Errors: CK_ERR_PROFILE.
#[no_mangle]
pub unsafe extern "C" fn ck_profile_from_ocv_table(
    profile: *mut ck_profile_t,
    size: usize,
    capacity_uah: i32,
    ocv_uv: *const i32,
    count: usize,
) -> i32 {
    call(|| {
        let profile = profile_output(profile, size)?;
        let store = |made: &Profile| profile.as_ptr().copy_from_nonoverlapping(made, 1);
        Profile::with_ocv_table(capacity_uah, slice(ocv_uv, count)?, store)
    })
}

/// What a cell is made of. An image holds the tables of only those chemistries that it names.
pub struct ck_chemistry_t {
    _opaque: (),
}

fn handle(chemistry: &'static Chemistry) -> *const ck_chemistry_t {
    core::ptr::from_ref(chemistry).cast()
}

/// Nickel-rich: NMC and NCA, as in most cylindrical cells.
#[no_mangle]
pub extern "C" fn ck_chemistry_nmc() -> *const ck_chemistry_t {
    handle(&Chemistry::NMC)
}

/// Cobalt oxide, as in most pouch and phone cells.
#[no_mangle]
pub extern "C" fn ck_chemistry_lco() -> *const ck_chemistry_t {
    handle(&Chemistry::LCO)
}

/// Iron phosphate, LiFePO4.
#[no_mangle]
pub extern "C" fn ck_chemistry_lfp() -> *const ck_chemistry_t {
    handle(&Chemistry::LFP)
}

/// Whatever the label's voltages point to, or else the generic profile. This links all the others.
#[no_mangle]
pub extern "C" fn ck_chemistry_unknown() -> *const ck_chemistry_t {
    handle(&Chemistry::UNKNOWN)
}

/// Makes the profile of a typical cell with this label. size is sizeof *profile.
///
/// The charge voltage is from 3.6 to 4.45 V, and the capacity is the one at that voltage. To charge to less, set that in
/// ck_gauge_config_t. A voltage of zero takes the chemistry's usual one: 4.2 and 3.0 V, or 3.6 and 2.5 V for LiFePO4.
///
/// Errors: CK_ERR_RANGE for a value that no gauge takes; CK_ERR_LABEL if the charge voltage is not the chemistry's, for
/// LiFePO4 charges to at most 3.8 V, and the others to more.
#[no_mangle]
pub unsafe extern "C" fn ck_profile_from_label(
    profile: *mut ck_profile_t,
    size: usize,
    chemistry: *const ck_chemistry_t,
    capacity_uah: i32,
    charge_voltage_uv: i32,
    cutoff_voltage_uv: i32,
) -> i32 {
    call(|| {
        let profile = profile_output(profile, size)?.as_mut();
        let chemistry = *chemistry.cast::<Chemistry>().as_ref().ok_or(Error::Argument)?;
        profile.take_label(chemistry, capacity_uah, charge_voltage_uv, cutoff_voltage_uv)
    })
}

//! Cell profiles.

use core::mem::offset_of;

use cellkeeper_core::gauge::Profile;
use cellkeeper_core::Error;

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
        let profile = output(profile).ok().filter(|_| size >= size_of::<Profile>()).ok_or(Error::Argument)?;
        let store = |made: &Profile| profile.cast::<Profile>().as_ptr().copy_from_nonoverlapping(made, 1);
        Profile::with_ocv_table(capacity_uah, slice(ocv_uv, count)?, store)
    })
}

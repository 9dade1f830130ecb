//! A supervisor's configuration.

use core::ffi::c_char;

use cellkeeper_core::supervisor::{Config, ConfigField, Supervisor, WATCHDOG_CALLER, WATCHDOG_OFF};
use cellkeeper_core::Result;

use crate::charger_object::{ck_charger_t, lock_any};
use crate::pointer::{borrow_tagged, call, output, Tagged, TaggedOutput};

/// In watchdog_ms: switch the chip's watchdog off.
pub const CK_WATCHDOG_OFF: i32 = -1;
/// In watchdog_ms: the firmware sets and feeds the chip's watchdog itself.
pub const CK_WATCHDOG_CALLER: i32 = -2;
const _: () = assert!(CK_WATCHDOG_OFF == WATCHDOG_OFF && CK_WATCHDOG_CALLER == WATCHDOG_CALLER);

/// From ck_supervisor_config_check: no field is refused.
pub const CK_CONFIG_NONE: i32 = 0;

/// The limits and habits of a supervisor. A current or voltage is a ceiling: the chip gets the nearest setting at or
/// below it, and a chip that has none refuses the field.
#[repr(C)]
pub struct ck_supervisor_config_t {
    /// The size of this struct.
    pub size: u32,
    /// The voltage that the cell is charged to, from 3.4 to 4.8 V. Required.
    pub charge_voltage_uv: i32,
    /// The fast-charge current. Required.
    pub charge_current_ua: i32,
    /// The most that is drawn from any source. Required.
    pub input_current_limit_ua: i32,
    /// The voltage that the VSET strap selects. Required on an IP5312, whose cell sees 28 mV more: charge_voltage_uv
    /// must allow for that. Other chips ignore it.
    pub strap_voltage_uv: i32,
    /// The current into a deeply discharged cell. 0 takes the setting nearest a tenth of the charge current.
    pub precharge_current_ua: i32,
    /// The current at which a charge ends. 0 takes the setting nearest a tenth of the charge current.
    pub termination_current_ua: i32,
    /// The current in slow mode. 0 takes half the charge current, or the chip's lowest.
    pub slow_current_ua: i32,
    /// The current in the cool zone. 0 takes half the charge current, or the chip's lowest.
    pub cool_current_ua: i32,
    /// The current in the warm zone. 0 takes half the charge current, or the chip's lowest.
    pub warm_current_ua: i32,
    /// The charge voltage in the warm zone. 0 takes 100 mV less than usual. A chip that cannot give it pauses there.
    pub warm_voltage_uv: i32,
    /// The cell voltage above which a fault latches. 0 takes 100 mV above the charge voltage, and at least 4.3 V;
    /// or 3.75 V for iron phosphate, which a charge voltage of at most 3.65 V is taken to mean.
    pub over_voltage_uv: i32,
    /// A CK_SENSOR_ value. Default: CK_SENSOR_AUTO.
    pub sensor: i32,
    /// No charging below this. Default: 0 °C.
    pub cold_mdegc: i32,
    /// The cool zone lies below this. Default: 10 °C.
    pub cool_mdegc: i32,
    /// The warm zone lies above this. Default: 45 °C, so there is none until hot_mdegc is raised.
    pub warm_mdegc: i32,
    /// No charging above this. Default: 45 °C.
    pub hot_mdegc: i32,
    /// How far the temperature must come back before a zone is left. Default: 2 °C.
    pub hysteresis_mdegc: i32,
    /// The time allowed for precharge. Default: 1 h.
    pub precharge_timeout_s: i32,
    /// The time allowed for a whole charge at charge_current_ua. Less current gets longer. Default: 12 h.
    pub charge_timeout_s: i32,
    /// The time in which fast charge must lift the cell by 10 mV, or 0 for no such check. Default: 1 h.
    pub rise_timeout_s: i32,
    /// The gauge's display at which the battery is low. Default: 10 %.
    pub low_mpct: i32,
    /// The gauge's display at which the battery is critical. Default: 3 %.
    pub critical_mpct: i32,
    /// The voltage at which the battery is low, whatever the gauge says. Default: 3.4 V, which means 3 V for iron
    /// phosphate.
    pub low_voltage_uv: i32,
    /// The voltage at which the battery is critical, whatever the gauge says. Default: 3.2 V, which means 2.8 V for
    /// iron phosphate.
    pub critical_voltage_uv: i32,
    /// The age at which a reading from the board is stale. Default: 60 s.
    pub reading_timeout_ms: i32,
    /// The period of the chip's watchdog, CK_WATCHDOG_OFF or CK_WATCHDOG_CALLER. One that runs is fed. 0 leaves it as it
    /// is, but stops it while unplugged if idle_poll_ms is 30 s or more.
    pub watchdog_ms: i32,
    /// The time between polls with an input, from 0.1 to 30 s. Default: 1 s.
    pub poll_ms: i32,
    /// The time between polls with no input, from 0.1 s to 1 h. Default: 5 s.
    pub idle_poll_ms: i32,
    /// How far below the charge voltage a full cell falls before it is charged again, from 50 mV to 1 V. With no voltage
    /// reading, the chip's nearest setting applies. Default: 150 mV, which means down to 3.33 V for iron phosphate.
    pub recharge_offset_uv: i32,
}

unsafe impl Tagged for ck_supervisor_config_t {}

/// Converts member by member, given all but `sensor`.
macro_rules! conversions {
    ($($field:ident)*) => {
        impl ck_supervisor_config_t {
            pub(crate) fn to_core(&self) -> core::result::Result<Config, ConfigField> {
                let mut config = Config::DEFAULT;
                config.sensor = self.sensor.try_into().map_err(|_| ConfigField::Sensor)?;
                $(config.$field = self.$field;)*
                Ok(config)
            }

            fn from_core(config: &Config) -> Self {
                Self { size: 0, sensor: config.sensor.into(), $($field: config.$field,)* }
            }
        }
    };
}

conversions! {
    charge_voltage_uv charge_current_ua input_current_limit_ua strap_voltage_uv precharge_current_ua
    termination_current_ua slow_current_ua cool_current_ua warm_current_ua warm_voltage_uv over_voltage_uv
    cold_mdegc cool_mdegc warm_mdegc hot_mdegc hysteresis_mdegc precharge_timeout_s charge_timeout_s rise_timeout_s
    low_mpct critical_mpct low_voltage_uv critical_voltage_uv reading_timeout_ms watchdog_ms poll_ms idle_poll_ms
    recharge_offset_uv
}

impl ck_supervisor_config_t {
    /// Borrows the caller's struct.
    pub(crate) unsafe fn read<'a>(config: *const Self) -> Result<&'a Self> {
        borrow_tagged(config)
    }

    /// Fills the caller's struct.
    pub(crate) unsafe fn write(config: *mut Self, size: usize, value: &Config) -> Result {
        TaggedOutput::new(config, size).map(|output| output.write(Self::from_core(value)))
    }
}

/// Fills a configuration with safe defaults. size is sizeof *config. What remains is charge_voltage_uv,
/// charge_current_ua and input_current_limit_ua, and strap_voltage_uv on an IP5312.
#[no_mangle]
pub unsafe extern "C" fn ck_supervisor_config_init(config: *mut ck_supervisor_config_t, size: usize) -> i32 {
    call(|| ck_supervisor_config_t::write(config, size, &Config::DEFAULT))
}

/// Gives the CK_CONFIG_ value of the first field that this charger would refuse with CK_ERR_CONFIG, or CK_CONFIG_NONE.
#[no_mangle]
pub unsafe extern "C" fn ck_supervisor_config_check(
    charger: *mut ck_charger_t,
    config: *const ck_supervisor_config_t,
    field: *mut i32,
) -> i32 {
    call(|| {
        let (field, config, charger) = (output(field)?, ck_supervisor_config_t::read(config)?, lock_any(charger)?);
        let verdict = config.to_core().and_then(|config| Supervisor::check(&charger, &config));
        field.write(verdict.err().map_or(CK_CONFIG_NONE, i32::from));
        Ok(())
    })
}

/// The name of the member that a CK_CONFIG_ value stands for, in static storage. It is never NULL.
#[no_mangle]
pub extern "C" fn ck_supervisor_field_text(field: i32) -> *const c_char {
    ConfigField::try_from(field)
        .map_or(if field == CK_CONFIG_NONE { c"none" } else { c"unknown" }, ConfigField::text)
        .as_ptr()
}

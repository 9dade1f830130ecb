//! The thermistor network on a charger's temperature pin.

use cellkeeper_core::charger::Thermistor;
use cellkeeper_core::Error;

use crate::charger::{ck_charger_t, lock};
use crate::pointer::{call, read_tagged, Tagged, TaggedOutput};

/// The NTC thermistor on a chip's temperature pin, with the resistors around it.
#[repr(C)]
pub struct ck_thermistor_t {
    /// The size of this struct.
    pub size: u32,
    /// The resistance at 25 °C, from 1 kΩ to 500 kΩ.
    pub nominal_ohm: u32,
    /// The B constant from 25 °C upwards, from 2000 to 6000.
    pub beta_k: u32,
    /// The B constant below 25 °C, where a real part's is some 5 % lower than its quoted B25/85. 0 takes beta_k.
    pub cold_beta_k: u32,
    /// The resistor from the bias voltage to the pin, up to 1 MΩ. Chips that drive a current into the pin ignore it.
    pub pull_up_ohm: u32,
    /// The resistor across the thermistor, or 0 for none.
    pub parallel_ohm: u32,
}

unsafe impl Tagged for ck_thermistor_t {}

/// Gives the network that temperatures are worked out for. At first it is the datasheet's typical one, with a 103AT.
/// size is sizeof *thermistor.
#[no_mangle]
pub unsafe extern "C" fn ck_charger_get_thermistor(
    charger: *mut ck_charger_t,
    thermistor: *mut ck_thermistor_t,
    size: usize,
) -> i32 {
    call(|| {
        let output = TaggedOutput::new(thermistor, size)?;
        let Thermistor { nominal_ohm, beta_k, cold_beta_k, pull_up_ohm, parallel_ohm, .. } =
            lock(charger)?.thermistor();
        let (beta_k, cold_beta_k) = (beta_k.into(), cold_beta_k.into());
        output.write(ck_thermistor_t { size: 0, nominal_ohm, beta_k, cold_beta_k, pull_up_ohm, parallel_ohm });
        Ok(())
    })
}

/// Describes the board's own network. Do it before setting a temperature limit or starting a supervisor.
///
/// Errors: CK_ERR_RANGE.
#[no_mangle]
pub unsafe extern "C" fn ck_charger_set_thermistor(
    charger: *mut ck_charger_t,
    thermistor: *const ck_thermistor_t,
) -> i32 {
    call(|| {
        let given = read_tagged(thermistor)?;
        let beta = |beta_k: u32| u16::try_from(beta_k).map_err(|_| Error::Range);
        let mut thermistor =
            Thermistor::new(given.nominal_ohm, beta(given.beta_k)?).in_divider(given.pull_up_ohm, given.parallel_ohm);
        if given.cold_beta_k != 0 {
            thermistor.cold_beta_k = beta(given.cold_beta_k)?;
        }
        lock(charger)?.set_thermistor(thermistor)
    })
}

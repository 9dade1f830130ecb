//! The properties that can only be read.

use cellkeeper_sim::Simulator;

use crate::property::*;
use crate::result::{Error, Result};

fn count(value: impl TryInto<i32>) -> i32 {
    value.try_into().unwrap_or(i32::MAX)
}

pub(crate) fn get(sim: &Simulator, property: u32) -> Result<i32> {
    let (truth, counters) = (sim.truth(), sim.counters());
    Ok(match property {
        CK_SIM_CHARGE_ENABLE => truth.charge_enabled.into(),
        CK_SIM_CHARGE_VOLTAGE_UV => truth.charge_voltage_uv,
        CK_SIM_CHARGE_CURRENT_UA => truth.charge_current_ua,
        CK_SIM_PRECHARGE_CURRENT_UA => truth.precharge_current_ua,
        CK_SIM_TERMINATION_CURRENT_UA => truth.termination_current_ua,
        CK_SIM_TERMINATION_ENABLE => truth.termination_enabled.into(),
        CK_SIM_INPUT_CURRENT_LIMIT_UA => truth.input_current_limit_ua,
        CK_SIM_PHASE => truth.phase as i32,
        CK_SIM_BATTERY_VOLTAGE_UV => truth.cell_voltage_uv,
        CK_SIM_BATTERY_CURRENT_UA => truth.cell_current_ua,
        CK_SIM_BATTERY_ISOLATED => truth.battery_isolated.into(),
        CK_SIM_CHARGED_UAH => count(truth.charged_uah),
        CK_SIM_INPUT_VOLTAGE_UV => truth.input_voltage_uv,
        CK_SIM_INPUT_CURRENT_UA => truth.input_current_ua,
        CK_SIM_SYSTEM_VOLTAGE_UV => truth.system_voltage_uv,
        CK_SIM_INTERRUPT_ASSERTED => sim.interrupt_asserted().into(),
        CK_SIM_ADDRESS => sim.chip().address.into(),
        CK_SIM_MEASURED_VOLTAGE_UV => sim.readings().voltage_uv,
        CK_SIM_MEASURED_CURRENT_UA => sim.readings().current_ua,
        CK_SIM_MEASURED_TEMPERATURE_MDEGC => sim.readings().temperature_mdegc,
        CK_SIM_STANDBY_CURRENT_NA => count(truth.standby_current_na),
        CK_SIM_BREACHES => count(sim.breach_count()),
        CK_SIM_TRANSFERS => count(counters.transfers),
        CK_SIM_WRITES => count(counters.writes),
        CK_SIM_FAILURES => count(counters.failures),
        CK_SIM_BYTES => count(counters.bytes),
        CK_SIM_LONGEST_DELAY_US => count(counters.longest_delay_us),
        CK_SIM_TOTAL_DELAY_US => count(counters.total_delay_us),
        CK_SIM_FAULT_PENDING => sim.fault_pending().into(),
        CK_SIM_CORRUPTIONS => count(counters.corruptions),
        _ => return Err(Error::Unsupported),
    })
}

//! The properties of the board, which can be set as well as read.

use cellkeeper_sim::{Board, Cell, CellFault, PinPart, Simulator, Source, Thermistor, Vset};

use crate::property::*;
use crate::result::{switch, within, Error, Result};

const THERMISTORS: [(i32, Thermistor); 3] = [
    (CK_SIM_THERMISTOR_CONNECTED, Thermistor::Connected),
    (CK_SIM_THERMISTOR_OPEN, Thermistor::Open),
    (CK_SIM_THERMISTOR_SHORTED, Thermistor::Shorted),
];
const STRAPS: [(i32, Vset); 4] =
    [(4_200_000, Vset::V4200), (4_300_000, Vset::V4300), (4_350_000, Vset::V4350), (4_400_000, Vset::V4400)];
const PARTS: [(i32, PinPart); 4] = [
    (CK_SIM_PART_TP4056, PinPart::Tp4056),
    (CK_SIM_PART_MCP73831, PinPart::Mcp73831),
    (CK_SIM_PART_BQ24074, PinPart::Bq24074),
    (CK_SIM_PART_CN3065, PinPart::Cn3065),
];
const NO_ACCESSORY: i32 = -1;

pub(crate) fn voltage(uv: i32) -> Result<i32> {
    within(uv, 0, 30_000_000)
}

pub(crate) fn current(ua: i32) -> Result<i32> {
    within(ua, 0, 100_000_000)
}

pub(crate) fn temperature(mdegc: i32) -> Result<i32> {
    within(mdegc, -100_000, 200_000)
}

fn resistance(mohm: i32) -> Result<i32> {
    within(mohm, 1, 1_000_000)
}

fn narrowed<T: TryFrom<i32>>(value: i32) -> Result<T> {
    value.try_into().map_err(|_| Error::Range)
}

fn choice_for<T: Copy>(choices: &[(i32, T)], value: i32) -> Result<T> {
    choices.iter().find(|choice| choice.0 == value).map(|choice| choice.1).ok_or(Error::Range)
}

fn value_for<T: PartialEq>(choices: &[(i32, T)], chosen: T) -> Result<i32> {
    choices.iter().find(|choice| choice.1 == chosen).map(|choice| choice.0).ok_or(Error::Unsupported)
}

fn plugged(board: &mut Board) -> Result<&mut Source> {
    board.source.as_mut().ok_or(Error::NotReady)
}

fn pin(property: u32) -> usize {
    property.wrapping_sub(CK_SIM_PIN_0_UV) as usize
}

pub(crate) fn set(sim: &mut Simulator, property: u32, value: i32) -> Result {
    let mut result = Ok(());
    sim.change_board(|board| result = set_on(board, property, value));
    result
}

fn set_on(board: &mut Board, property: u32, value: i32) -> Result {
    match property {
        CK_SIM_LOAD_UA => board.load_ua = current(value)?,
        CK_SIM_TEMPERATURE_MDEGC => board.temperature_mdegc = temperature(value)?,
        CK_SIM_DIE_TEMPERATURE_MDEGC => board.die_temperature_mdegc = temperature(value)?,
        CK_SIM_THERMISTOR => board.thermistor = choice_for(&THERMISTORS, value)?,
        CK_SIM_CELL_PRESENT => board.cell_present = switch(value)?,
        CK_SIM_CELL_CAPACITY_UAH => {
            let mut cell = Cell::new(within(value, 1_000, 100_000_000)?, board.cell.soc_pct());
            (cell.ocv_mv, cell.fault) = (board.cell.ocv_mv, board.cell.fault);
            board.cell = cell;
        }
        CK_SIM_CELL_RESISTANCE_MOHM => {
            board.cell.resistance_mohm = resistance(value)?;
            board.cell.rc_resistance_mohm = value / 2;
        }
        CK_SIM_SOC_MPCT => board.cell.set_soc_pct(within(value, -3_000, 200_000)? as f32 / 1000.0),
        CK_SIM_OCV_UV => board.cell.set_ocv_uv(within(value, 0, 5_500_000)?),
        CK_SIM_CELL_DOES_NOT_RISE => board.cell.fault = switch(value)?.then_some(CellFault::DoesNotRise),
        CK_SIM_CELL_HELD_UV => {
            board.cell.fault = (voltage(value)? > 0).then_some(CellFault::OverVoltage { ocv_uv: value });
        }
        CK_SIM_SUPPLY_VOLTAGE_UV => plugged(board)?.voltage_uv = voltage(value)?,
        CK_SIM_SUPPLY_CURRENT_UA => plugged(board)?.max_current_ua = current(value)?,
        CK_SIM_SUPPLY_RESISTANCE_MOHM => plugged(board)?.resistance_mohm = resistance(value)?,
        CK_SIM_ACCESSORY_UA => board.accessory_ua = (value != NO_ACCESSORY).then(|| current(value)).transpose()?,
        CK_SIM_BUTTON_PRESSED => board.button_pressed = switch(value)?,
        CK_SIM_PORT_WET => board.port_wet = switch(value)?,
        CK_SIM_CABLE_FLIPPED => board.cable_flipped = switch(value)?,
        CK_SIM_VSET_UV => board.vset = choice_for(&STRAPS, value)?,
        CK_SIM_SHORTED_OUTPUTS => board.shorted_outputs = narrowed(value)?,
        CK_SIM_OPEN_OUTPUTS => board.open_outputs = narrowed(value)?,
        CK_SIM_REVISION_D => board.revision_d = switch(value)?,
        CK_SIM_TRIM_OFFSET => board.trim_offset = narrowed(value)?,
        CK_SIM_ADC_NOISE_LSB => board.adc_noise_lsb = narrowed(value)?,
        CK_SIM_VOLTAGE_NOISE_UV => board.noise.voltage_uv = voltage(value)?,
        CK_SIM_CURRENT_NOISE_UA => board.noise.current_ua = current(value)?,
        CK_SIM_TEMPERATURE_NOISE_MDEGC => board.noise.temperature_mdegc = within(value, 0, 100_000)?,
        CK_SIM_DIVIDER_ERROR_MPCT => board.divider_error_mpct = within(value, -100_000, 100_000)?,
        CK_SIM_SHADE_MPCT => board.shade_mpct = within(value, 0, 100_000)?,
        CK_SIM_BUS_CLOCK_HZ => board.bus_clock_hz = within(value, 0, 5_000_000)? as u32,
        CK_SIM_PINS_PART => board.pin_charger.part = choice_for(&PARTS, value)?,
        CK_SIM_PINS_VOLTAGE_UV => board.pin_charger.voltage_uv = within(value, 3_500_000, 4_500_000)?,
        CK_SIM_PINS_CURRENT_UA => board.pin_charger.current_ua = within(value, 1_000, 5_000_000)?,
        CK_SIM_PINS_HAS_THERMISTOR => board.pin_charger.has_thermistor = switch(value)?,
        CK_SIM_PINS_HAS_POWER_PATH => board.pin_charger.has_power_path = switch(value)?,
        _ => {
            let pin_uv = board.pins_uv.get_mut(pin(property)).ok_or(Error::Unsupported)?;
            *pin_uv = voltage(value)?;
        }
    }
    Ok(())
}

pub(crate) fn get(sim: &Simulator, property: u32) -> Result<i32> {
    let board = sim.board();
    let source = board.source.ok_or(Error::NotReady);
    Ok(match property {
        CK_SIM_LOAD_UA => board.load_ua,
        CK_SIM_TEMPERATURE_MDEGC => board.temperature_mdegc,
        CK_SIM_DIE_TEMPERATURE_MDEGC => board.die_temperature_mdegc,
        CK_SIM_THERMISTOR => value_for(&THERMISTORS, board.thermistor)?,
        CK_SIM_CELL_PRESENT => board.cell_present.into(),
        CK_SIM_CELL_CAPACITY_UAH => board.cell.capacity_uah,
        CK_SIM_CELL_RESISTANCE_MOHM => board.cell.resistance_mohm,
        CK_SIM_SOC_MPCT => {
            let soc_mpct = board.cell.soc_pct() * 1000.0;
            (soc_mpct + 0.5_f32.copysign(soc_mpct)) as i32
        }
        CK_SIM_OCV_UV => board.cell.ocv_uv(),
        CK_SIM_CELL_DOES_NOT_RISE => (board.cell.fault == Some(CellFault::DoesNotRise)).into(),
        CK_SIM_CELL_HELD_UV => match board.cell.fault {
            Some(CellFault::OverVoltage { ocv_uv }) => ocv_uv,
            _ => 0,
        },
        CK_SIM_SUPPLY_VOLTAGE_UV => source?.voltage_uv,
        CK_SIM_SUPPLY_CURRENT_UA => source?.max_current_ua,
        CK_SIM_SUPPLY_RESISTANCE_MOHM => source?.resistance_mohm,
        CK_SIM_ACCESSORY_UA => board.accessory_ua.unwrap_or(NO_ACCESSORY),
        CK_SIM_BUTTON_PRESSED => board.button_pressed.into(),
        CK_SIM_PORT_WET => board.port_wet.into(),
        CK_SIM_CABLE_FLIPPED => board.cable_flipped.into(),
        CK_SIM_VSET_UV => value_for(&STRAPS, board.vset)?,
        CK_SIM_SHORTED_OUTPUTS => board.shorted_outputs.into(),
        CK_SIM_OPEN_OUTPUTS => board.open_outputs.into(),
        CK_SIM_REVISION_D => board.revision_d.into(),
        CK_SIM_TRIM_OFFSET => board.trim_offset.into(),
        CK_SIM_ADC_NOISE_LSB => board.adc_noise_lsb.into(),
        CK_SIM_VOLTAGE_NOISE_UV => board.noise.voltage_uv,
        CK_SIM_CURRENT_NOISE_UA => board.noise.current_ua,
        CK_SIM_TEMPERATURE_NOISE_MDEGC => board.noise.temperature_mdegc,
        CK_SIM_DIVIDER_ERROR_MPCT => board.divider_error_mpct,
        CK_SIM_SHADE_MPCT => board.shade_mpct,
        CK_SIM_BUS_CLOCK_HZ => board.bus_clock_hz as i32,
        CK_SIM_PINS_PART => value_for(&PARTS, board.pin_charger.part)?,
        CK_SIM_PINS_VOLTAGE_UV => board.pin_charger.voltage_uv,
        CK_SIM_PINS_CURRENT_UA => board.pin_charger.current_ua,
        CK_SIM_PINS_HAS_THERMISTOR => board.pin_charger.has_thermistor.into(),
        CK_SIM_PINS_HAS_POWER_PATH => board.pin_charger.has_power_path.into(),
        _ => *board.pins_uv.get(pin(property)).ok_or(Error::Unsupported)?,
    })
}

//! The properties of the board, of the charge and of the bus.

use crate::object::{change, ck_sim_t, inspect};
use crate::result::{store, Error};
use crate::{settings, truth};

/// What the system draws: 0 to 100 A.
pub const CK_SIM_LOAD_UA: u32 = 0x101;
/// The temperature of the cell and its thermistor: -100 to 200 degrees C.
pub const CK_SIM_TEMPERATURE_MDEGC: u32 = 0x102;
/// The temperature of the chip: -100 to 200 degrees C.
pub const CK_SIM_DIE_TEMPERATURE_MDEGC: u32 = 0x103;
/// The thermistor's wiring: one of CK_SIM_THERMISTOR_*.
pub const CK_SIM_THERMISTOR: u32 = 0x104;
/// 1 while the cell is in its holder, and otherwise 0.
pub const CK_SIM_CELL_PRESENT: u32 = 0x105;
/// The charge from 0 to 100 %: 1 mAh to 100 Ah. Setting it keeps the state of charge, and scales the resistance to
/// suit.
pub const CK_SIM_CELL_CAPACITY_UAH: u32 = 0x106;
/// The cell's series resistance at 25 degrees C: 1 milliohm to 1 kiloohm. Its RC branch has half of it.
pub const CK_SIM_CELL_RESISTANCE_MOHM: u32 = 0x107;
/// The true state of charge: -3 % (0 V) to 200 %. Setting it leaves the cell rested.
pub const CK_SIM_SOC_MPCT: u32 = 0x108;
/// The cell's open-circuit voltage: 0 to 5.5 V. Setting it leaves the cell rested at the matching state of charge.
pub const CK_SIM_OCV_UV: u32 = 0x109;
/// With 1, an internal short swallows all charge. It replaces CK_SIM_CELL_HELD_UV.
pub const CK_SIM_CELL_DOES_NOT_RISE: u32 = 0x10a;
/// Above 0, the open-circuit voltage is held here whatever flows: up to 30 V. It replaces CK_SIM_CELL_DOES_NOT_RISE.
pub const CK_SIM_CELL_HELD_UV: u32 = 0x10b;
/// The plugged source's voltage with no load: 0 to 30 V. CK_ERR_NOT_READY with none plugged.
pub const CK_SIM_SUPPLY_VOLTAGE_UV: u32 = 0x10c;
/// The current at which the plugged source collapses: 0 to 100 A. CK_ERR_NOT_READY with none plugged.
pub const CK_SIM_SUPPLY_CURRENT_UA: u32 = 0x10d;
/// The resistance of the plugged source and its cable: 1 milliohm to 1 kiloohm. CK_ERR_NOT_READY with none plugged.
pub const CK_SIM_SUPPLY_RESISTANCE_MOHM: u32 = 0x10e;
/// What a device on the port draws from the boost: 0 to 100 A, or -1 for no device.
pub const CK_SIM_ACCESSORY_UA: u32 = 0x10f;
/// 1 while the power or wake button is down.
pub const CK_SIM_BUTTON_PRESSED: u32 = 0x110;
/// 1 while there is liquid in the connector.
pub const CK_SIM_PORT_WET: u32 = 0x111;
/// 1 if a Type-C cable lands on CC2.
pub const CK_SIM_CABLE_FLIPPED: u32 = 0x112;
/// The voltage that the IP5312's VSET pin is strapped for: 4200000, 4300000, 4350000 or 4400000.
pub const CK_SIM_VSET_UV: u32 = 0x113;
/// A bit for each of the chip's outputs that is shorted, as docs/emulators.md numbers them.
pub const CK_SIM_SHORTED_OUTPUTS: u32 = 0x114;
/// A bit for each of the chip's outputs that is open.
pub const CK_SIM_OPEN_OUTPUTS: u32 = 0x115;
/// 1 if an AXP2585 is of revision D, and 0 for revision C.
pub const CK_SIM_REVISION_D: u32 = 0x116;
/// How many codes an IP5312's factory trims lie from the typical part's: -128 to 127. It is read at each reset.
pub const CK_SIM_TRIM_OFFSET: u32 = 0x117;
/// Above 0, an IP5312's ADCs convert again between byte reads, this many codes high and low in turn: up to 255.
pub const CK_SIM_ADC_NOISE_LSB: u32 = 0x118;
/// The most that noise adds to or takes from a measurement of the cell's voltage, by the chip or the board: 0 to 30 V.
pub const CK_SIM_VOLTAGE_NOISE_UV: u32 = 0x119;
/// The same for its current: 0 to 100 A.
pub const CK_SIM_CURRENT_NOISE_UA: u32 = 0x11a;
/// The same for its temperature: 0 to 100 degrees C.
pub const CK_SIM_TEMPERATURE_NOISE_MDEGC: u32 = 0x11b;
/// How far CK_SIM_MEASURED_VOLTAGE_UV is too high: -100 to 100 %.
pub const CK_SIM_DIVIDER_ERROR_MPCT: u32 = 0x11c;
/// How much of the sun is kept from a solar panel: 0 to 100 %.
pub const CK_SIM_SHADE_MPCT: u32 = 0x11d;
/// The I2C clock: up to 5 MHz. With 0, as at first, the bus's timing is not checked.
pub const CK_SIM_BUS_CLOCK_HZ: u32 = 0x11e;
/// The part that `ck_sim_pins` emulates: one of CK_SIM_PART_*.
pub const CK_SIM_PINS_PART: u32 = 0x11f;
/// The voltage that it charges to: 3.5 to 4.5 V.
pub const CK_SIM_PINS_VOLTAGE_UV: u32 = 0x120;
/// The current that its resistor sets: 1 mA to 5 A.
pub const CK_SIM_PINS_CURRENT_UA: u32 = 0x121;
/// 1 if the thermistor is wired to its temperature pin. The MCP73831 has none.
pub const CK_SIM_PINS_HAS_THERMISTOR: u32 = 0x122;
/// 1 if the source feeds the load directly, as it always does on the BQ24074. With 0 the load hangs on the cell, and
/// prevents termination if it is above the termination current.
pub const CK_SIM_PINS_HAS_POWER_PATH: u32 = 0x123;
/// The voltage on the chip's general-purpose pin 0: 0 to 30 V. Add the pin's number, up to 5, for the others.
pub const CK_SIM_PIN_0_UV: u32 = 0x180;

/// Read only. The chip's charge-enable setting: 0 or 1.
pub const CK_SIM_CHARGE_ENABLE: u32 = 0x201;
/// Read only. The charge voltage in force, with hidden offsets and derating.
pub const CK_SIM_CHARGE_VOLTAGE_UV: u32 = 0x202;
/// Read only. The fast-charge current limit in force.
pub const CK_SIM_CHARGE_CURRENT_UA: u32 = 0x203;
/// Read only. The precharge current limit in force.
pub const CK_SIM_PRECHARGE_CURRENT_UA: u32 = 0x204;
/// Read only. The termination current in force.
pub const CK_SIM_TERMINATION_CURRENT_UA: u32 = 0x205;
/// Read only. 1 if the chip terminates at that current.
pub const CK_SIM_TERMINATION_ENABLE: u32 = 0x206;
/// Read only. The input current limit in force.
pub const CK_SIM_INPUT_CURRENT_LIMIT_UA: u32 = 0x207;
/// Read only. Where the charge cycle is: one of CK_SIM_PHASE_*.
pub const CK_SIM_PHASE: u32 = 0x208;
/// Read only. The voltage at the battery pin.
pub const CK_SIM_BATTERY_VOLTAGE_UV: u32 = 0x209;
/// Read only. The current into the cell.
pub const CK_SIM_BATTERY_CURRENT_UA: u32 = 0x20a;
/// Read only. 1 while the battery switch is open, as in ship mode.
pub const CK_SIM_BATTERY_ISOLATED: u32 = 0x20b;
/// Read only. All the charge that has gone into the cell. It shows current that flowed between two looks.
pub const CK_SIM_CHARGED_UAH: u32 = 0x20c;
/// Read only. The voltage at the port.
pub const CK_SIM_INPUT_VOLTAGE_UV: u32 = 0x20d;
/// Read only. The current from the source; negative while the boost feeds an accessory.
pub const CK_SIM_INPUT_CURRENT_UA: u32 = 0x20e;
/// Read only. The voltage of the system rail.
pub const CK_SIM_SYSTEM_VOLTAGE_UV: u32 = 0x20f;
/// Read only. 1 while the chip holds its interrupt line active. A pulse shows only in `ck_sim_take_interrupt`.
pub const CK_SIM_INTERRUPT_ASSERTED: u32 = 0x210;
/// Read only. The chip's 7-bit address after power-on.
pub const CK_SIM_ADDRESS: u32 = 0x211;
/// Read only. The cell's voltage as the board's own ADC reads it, with noise and the divider's error.
pub const CK_SIM_MEASURED_VOLTAGE_UV: u32 = 0x212;
/// Read only. The cell's current as the board reads it, with noise.
pub const CK_SIM_MEASURED_CURRENT_UA: u32 = 0x213;
/// Read only. The cell's temperature as the board reads it, with noise.
pub const CK_SIM_MEASURED_TEMPERATURE_MDEGC: u32 = 0x214;
/// Read only. The nanoamps that the chip itself draws with no source and no boost, as far as its datasheet says.
pub const CK_SIM_STANDBY_CURRENT_NA: u32 = 0x215;

/// Read only. How many breaches of the datasheet's rules there have been.
pub const CK_SIM_BREACHES: u32 = 0x301;
/// Read only. Transfers attempted, failed ones included.
pub const CK_SIM_TRANSFERS: u32 = 0x302;
/// Read only. Transfers that carried data for a register.
pub const CK_SIM_WRITES: u32 = 0x303;
/// Read only. Transfers that failed.
pub const CK_SIM_FAILURES: u32 = 0x304;
/// Read only. Bytes on the wire, with one address byte for each start and repeated start.
pub const CK_SIM_BYTES: u32 = 0x305;
/// Read only. The longest single delay.
pub const CK_SIM_LONGEST_DELAY_US: u32 = 0x306;
/// Read only. The sum of all delays.
pub const CK_SIM_TOTAL_DELAY_US: u32 = 0x307;
/// Read only. 1 while an injected fault is still to come.
pub const CK_SIM_FAULT_PENDING: u32 = 0x308;
/// Read only. Transfers that were acknowledged, but corrupted or dropped.
pub const CK_SIM_CORRUPTIONS: u32 = 0x309;

/// A TP4056: CHRG is CK_PIN_CHARGING, and STDBY is CK_PIN_DONE.
pub const CK_SIM_PART_TP4056: i32 = 0;
/// An MCP73831: STAT low is CK_PIN_CHARGING, and STAT high is CK_PIN_DONE.
pub const CK_SIM_PART_MCP73831: i32 = 1;
/// A BQ24074: CHG is CK_PIN_CHARGING, and PGOOD is CK_PIN_INPUT. On the others, that is a divider on the source.
pub const CK_SIM_PART_BQ24074: i32 = 2;
/// A CN3065: CHRG is CK_PIN_CHARGING, and DONE is CK_PIN_DONE.
pub const CK_SIM_PART_CN3065: i32 = 3;

/// The thermistor follows the cell's temperature.
pub const CK_SIM_THERMISTOR_CONNECTED: i32 = 0;
/// A broken wire, which looks very cold.
pub const CK_SIM_THERMISTOR_OPEN: i32 = 1;
/// A short, which looks very hot.
pub const CK_SIM_THERMISTOR_SHORTED: i32 = 2;

/// No usable input, or charging is disabled.
pub const CK_SIM_PHASE_OFF: i32 = 0;
/// The smallest current, into a nearly dead cell.
pub const CK_SIM_PHASE_TRICKLE: i32 = 1;
/// The precharge current.
pub const CK_SIM_PHASE_PRECHARGE: i32 = 2;
/// Constant current.
pub const CK_SIM_PHASE_FAST: i32 = 3;
/// Constant voltage.
pub const CK_SIM_PHASE_TAPER: i32 = 4;
/// Constant voltage, for a set time past the termination current.
pub const CK_SIM_PHASE_TOP_OFF: i32 = 5;
/// Terminated, and waiting for the recharge threshold.
pub const CK_SIM_PHASE_DONE: i32 = 6;
/// Held by temperature or by a fault that clears itself.
pub const CK_SIM_PHASE_SUSPENDED: i32 = 7;
/// Stopped by a safety timer.
pub const CK_SIM_PHASE_TIMED_OUT: i32 = 8;

/// Changes a property of the board. The chip sees the change at once, though it may take emulated time to act.
///
/// Errors: CK_ERR_RANGE outside the property's range. CK_ERR_UNSUPPORTED if it is read only or unknown.
#[no_mangle]
pub unsafe extern "C" fn ck_sim_set(sim: *mut ck_sim_t, property: u32, value: i32) -> i32 {
    unsafe { change(sim, |sim| settings::set(sim, property, value)) }
}

/// Stores a property: what is really so, whatever a driver believes. A count stops at INT32_MAX.
///
/// Errors: CK_ERR_UNSUPPORTED if it is unknown.
#[no_mangle]
pub unsafe extern "C" fn ck_sim_get(sim: *const ck_sim_t, property: u32, value: *mut i32) -> i32 {
    let get = |sim: &_| match settings::get(sim, property) {
        Err(Error::Unsupported) => truth::get(sim, property),
        other => other,
    };
    unsafe { inspect(sim, |sim| store(value, || get(sim))) }
}

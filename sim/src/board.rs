//! Everything around the chip.

use crate::{Cell, Noise, PinCharger, Source, Thermistor};

/// The cell voltage that the IP5312's VSET pin is strapped for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Vset {
    /// 4.2 V.
    V4200,
    /// 4.3 V.
    V4300,
    /// 4.35 V.
    V4350,
    /// 4.4 V.
    V4400,
}

/// What a device on the port asks of a boost that knows quick-charge protocols.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum VoltageRequest {
    /// These microvolts, by Quick Charge 2.0.
    Qc2(i32),
    /// These microvolts, by Quick Charge 3.0.
    Qc3(i32),
    /// These microvolts, by MediaTek's current pulses.
    Mtk(i32),
}

/// A reading that takes the place of the cell model.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Measurement {
    /// The cell's voltage.
    pub voltage_uv: i32,
    /// The current into the cell.
    pub current_ua: i32,
}

/// The world that the chip sees. Change it with [`Simulator::change_board`](crate::Simulator::change_board).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Board {
    /// The cell, which keeps its state while it is removed.
    pub cell: Cell,
    /// Whether the cell is in its holder. The thermistor stays on the board.
    pub cell_present: bool,
    /// What is plugged into the input.
    pub source: Option<Source>,
    /// The current that a device on the port draws from the boost output; `None` if there is no device.
    pub accessory_ua: Option<i32>,
    /// The voltage that this device asks for.
    pub accessory_request: Option<VoltageRequest>,
    /// What the system draws, at the cell's voltage.
    pub load_ua: i32,
    /// The temperature of the cell and its thermistor.
    pub temperature_mdegc: i32,
    /// The temperature of the chip.
    pub die_temperature_mdegc: i32,
    /// The thermistor's wiring.
    pub thermistor: Thermistor,
    /// Whether the power or wake button is down.
    pub button_pressed: bool,
    /// Whether there is liquid in the connector.
    pub port_wet: bool,
    /// Whether a Type-C cable lands on CC2 and not on CC1.
    pub cable_flipped: bool,
    /// The IP5312's strap.
    pub vset: Vset,
    /// Whether an AXP2585 is of revision D, whose battery detection bits do not work, in place of C.
    pub revision_d: bool,
    /// How many codes this IP5312's factory trims lie from the typical part's. It is read at each reset.
    pub trim_offset: i8,
    /// With more than 0, the IP5312's ADCs convert again between byte reads, this many codes high and low in turn.
    pub adc_noise_lsb: u8,
    /// The voltages on the chip's general-purpose pins, in the order of their numbers. The TC7734's pin 0 is LEDD_EN.
    pub pins_uv: [i32; 6],
    /// A bit for each of the chip's outputs that is shorted.
    ///
    /// TC7734: a rail has its bit in PWR_EN, bits 8 and 9 are the LED strings, and bits 10 and 11 tie their pins to
    /// ground, which marks them unused. IP5312: bit 0 is the boost. IP6301: bit 0 is the LDO.
    /// BQ25630: bit 0 is the boost, bit 1 the system rail, and bit 2 ties a CC pin to VBUS.
    pub shorted_outputs: u16,
    /// A bit for each of the chip's outputs that is open, numbered in the same way.
    pub open_outputs: u16,
    /// While set, the chip measures this and the cell model stands still.
    pub forced: Option<Measurement>,
    /// The noise on the chip's ADC and on [`Simulator::readings`](crate::Simulator::readings).
    pub noise: Noise,
    /// How far the board's own reading of the cell's voltage is too high, in thousandths of a percent.
    pub divider_error_mpct: i32,
    /// How much of the sun is kept from a solar panel, in thousandths of a percent.
    pub shade_mpct: i32,
    /// The I2C clock. With 0, the bus's timing is not checked.
    pub bus_clock_hz: u32,
    /// What [`PINS`](crate::chips::PINS) emulates.
    pub pin_charger: PinCharger,
}

impl Default for Board {
    /// The default cell at 25 °C, unplugged, with no load.
    fn default() -> Self {
        Self {
            cell: Cell::default(),
            cell_present: true,
            source: None,
            accessory_ua: None,
            accessory_request: None,
            load_ua: 0,
            temperature_mdegc: 25_000,
            die_temperature_mdegc: 35_000,
            thermistor: Thermistor::Connected,
            button_pressed: false,
            port_wet: false,
            cable_flipped: false,
            vset: Vset::V4200,
            revision_d: false,
            trim_offset: 0,
            adc_noise_lsb: 0,
            pins_uv: [0; 6],
            shorted_outputs: 0,
            open_outputs: 0,
            forced: None,
            noise: Noise::default(),
            divider_error_mpct: 0,
            shade_mpct: 0,
            bus_clock_hz: 0,
            pin_charger: PinCharger::default(),
        }
    }
}

//! A random product, for a trial to adjust before it is built.

use cellkeeper_core::supervisor::Config;
use cellkeeper_sim::{Board, Cell, PinPart, Source};

use super::random::Random;
use crate::usual_config;

pub struct Plan {
    pub config: Config,
    pub board: Board,
    pub has_gauge: bool,
    /// Whether the board measures the temperature even if the charger can.
    pub has_sensor: bool,
    /// The same for the voltage.
    pub has_divider: bool,
    /// Whether a board that measures the voltage measures the current too.
    pub has_shunt: bool,
}

impl Plan {
    /// A half-full cell of 1 Ah on a dedicated charger.
    pub fn random(charger: &str, random: &mut Random) -> Self {
        let mut board = Board::default();
        (board.cell, board.source) = (Cell::new(1_000_000, 50.0), Some(Source::DCP));
        board.bus_clock_hz = 100_000;
        board.revision_d = random.one_in(2);
        if charger.starts_with("pins") {
            let fitted = &mut board.pin_charger;
            let parts = [PinPart::Tp4056, PinPart::Mcp73831, PinPart::Cn3065, PinPart::Bq24074];
            // The BQ24074 has a pin for the input, and no done pin to stand in for it.
            fitted.part = random.pick(if charger == "pins-blind" { &parts[..3] } else { &parts });
            fitted.current_ua = random.pick(&[400_000, 450_000, 500_000]);
            (fitted.has_thermistor, fitted.has_power_path) = (random.one_in(2), random.one_in(2));
        }
        if random.one_in(2) {
            board.adc_noise_lsb = 3;
            board.noise.voltage_uv = random.within(0..=8000);
            board.noise.current_ua = random.within(0..=10_000);
            board.noise.temperature_mdegc = random.within(0..=500);
        }
        Self {
            config: random_config(charger, random),
            board,
            has_gauge: random.one_in(2),
            has_sensor: random.one_in(3),
            has_divider: random.one_in(5),
            has_shunt: random.one_in(2),
        }
    }
}

/// One that the charger can honour. The timers are short, so that a trial outlasts them several times.
pub fn random_config(charger: &str, random: &mut Random) -> Config {
    let mut config = usual_config(charger);
    config.charge_voltage_uv += random.within(0..=12_000);
    if !charger.starts_with("ip") && !charger.starts_with("pins") && random.one_in(3) {
        config.charge_voltage_uv -= random.within(0..=100_000);
    }
    config.charge_current_ua = random.within(500_000..=1_400_000);
    config.input_current_limit_ua = random.within(500_000..=2_500_000);
    config.slow_current_ua = 400_000;
    config.cool_current_ua = random.within(400_000..=500_000);
    config.warm_current_ua = random.within(400_000..=500_000);
    config.cold_mdegc = random.pick(&[0, 0, -5000, 3000, 7000]);
    (config.warm_mdegc, config.hot_mdegc) = random.pick(&[(45_000, 45_000), (40_000, 40_000), (40_000, 55_000)]);
    (config.precharge_timeout_s, config.charge_timeout_s, config.rise_timeout_s) = (3 * 3600, 4 * 3600, 1800);
    config.watchdog_ms = if charger == "axp2585" { random.pick(&[0, 40_000]) } else { 0 };
    config.poll_ms = random.within(3000..=30_000);
    config.idle_poll_ms = config.poll_ms;
    config
}

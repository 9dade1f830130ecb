//! The random things that happen to a product.

use cellkeeper_core::charger::Features;
use cellkeeper_core::supervisor::{Config, Limit};
use cellkeeper_sim::{Failure, Source, SourceKind, Thermistor};

use super::random::Random;
use super::{Run, CONVERSION_MS};
use crate::usual_config;

const SOURCES: [Source; 11] = [
    Source::SDP,
    Source::SDP,
    Source::CDP,
    Source::DCP,
    Source::TYPE_C_DEFAULT,
    Source::TYPE_C_1A5,
    Source::TYPE_C_3A,
    Source::UNKNOWN,
    Source::DIVIDER,
    Source::WEAK,
    Source::OVER_VOLTAGE,
];

/// One that every chip can honour.
pub fn random_config(chip: &str, random: &mut Random) -> Config {
    let mut config = usual_config(chip);
    config.charge_voltage_uv += random.within(0..=12_000);
    if !chip.starts_with("ip") && random.one_in(3) {
        config.charge_voltage_uv -= random.within(0..=100_000);
    }
    config.charge_current_ua = random.within(450_000..=1_400_000);
    config.input_current_limit_ua = random.within(500_000..=2_500_000);
    config.slow_current_ua = 400_000;
    config.cool_current_ua = random.within(400_000..=500_000);
    config.warm_current_ua = random.within(400_000..=500_000);
    config.cold_mdegc = random.pick(&[0, 0, -5000, 3000, 7000]);
    (config.warm_mdegc, config.hot_mdegc) = random.pick(&[(45_000, 45_000), (40_000, 40_000), (40_000, 55_000)]);
    config.charge_timeout_s = 4 * 3600;
    config.rise_timeout_s = 1800;
    config.watchdog_ms = if chip == "axp2585" { random.pick(&[0, 40_000]) } else { 0 };
    config.poll_ms = random.within(3000..=20_000);
    config.idle_poll_ms = config.poll_ms;
    config
}

impl Run<'_> {
    /// What firmware with a USB stack would tell, on a chip that cannot tell sources apart.
    pub(super) fn tell_source(&mut self) {
        if self.judge.knows_source && !self.product.has(Features::SOURCE_DETECTION) {
            let is_port = self.product.sim().board().source.is_some_and(|s| s.kind.on_data_lines() == SourceKind::Sdp);
            self.product.supervisor.set_source_current_ua(if is_port { 500_000 } else { 0 }).expect("a current");
        }
    }

    /// Makes one thing happen, and names it.
    pub(super) fn disturb(&mut self) -> &'static str {
        match self.random.within(0..=9) {
            0..=4 => self.disturb_board(),
            5..=6 => self.disturb_chip(),
            7 => self.disturb_bus(),
            _ => self.disturb_firmware(),
        }
    }

    fn disturb_board(&mut self) -> &'static str {
        let (random, mut sim) = (&mut self.random, self.product.rig.sim());
        let before = (sim.board().temperature_mdegc, sim.board().thermistor);
        let name = match random.within(0..=15) {
            0..=2 => (sim.plug(random.pick(&SOURCES)), "plug").1,
            3 => (sim.unplug(), "unplug").1,
            4..=5 => (sim.set_temperature_mdegc(random.within(-15_000..=65_000)), "any temperature").1,
            6..=7 => {
                let Config { cold_mdegc, cool_mdegc, warm_mdegc, hot_mdegc, .. } = self.judge.config;
                let threshold = random.pick(&[cold_mdegc, cool_mdegc, warm_mdegc, hot_mdegc]);
                (sim.set_temperature_mdegc(threshold + random.within(-4000..=4000)), "near a threshold").1
            }
            12.. => {
                sim.change_board(|board| {
                    (board.thermistor, board.cell_present, board.load_ua) = (Thermistor::Connected, true, 20_000);
                    board.temperature_mdegc = random.within(15_000..=35_000);
                });
                (sim.set_asleep(false), "relief").1
            }
            8 => (sim.set_load_ua(random.pick(&[0, 20_000, 100_000, 300_000, 900_000])), "load").1,
            9 => {
                let wiring = if random.one_in(3) {
                    random.pick(&[Thermistor::Open, Thermistor::Shorted])
                } else {
                    Thermistor::Connected
                };
                (sim.change_board(|board| board.thermistor = wiring), "thermistor").1
            }
            10 => (sim.change_board(|board| board.cell_present = !random.one_in(4)), "cell").1,
            _ => {
                (sim.change_board(|board| board.die_temperature_mdegc = random.pick(&[35_000, 35_000, 110_000])), "die")
                    .1
            }
        };
        if before != (sim.board().temperature_mdegc, sim.board().thermistor) {
            sim.advance_ms(CONVERSION_MS);
        }
        name
    }

    pub(super) fn disturb_chip(&mut self) -> &'static str {
        let mut sim = self.product.rig.sim();
        match self.random.within(0..=2) {
            0 => (sim.power_on_reset(), "chip reset").1,
            1 => (sim.expire_watchdog(), "watchdog").1,
            _ => (sim.set_asleep(true), sim.set_asleep(false), "sleep and wake").2,
        }
    }

    fn disturb_bus(&mut self) -> &'static str {
        let (random, mut sim) = (&mut self.random, self.product.rig.sim());
        let failure = random.pick(&[Failure::Before, Failure::After, Failure::Nack]);
        if random.one_in(3) {
            (sim.fail_for_ms(random.within(1..=60_000) as u32, failure), "bus outage").1
        } else {
            (sim.fail_transfers(random.within(0..=60) as u32, random.within(1..=8) as u32, failure), "bus glitch").1
        }
    }

    fn disturb_firmware(&mut self) -> &'static str {
        let (random, judge, product) = (&mut self.random, &mut self.judge, &mut self.product);
        match random.within(0..=7) {
            0 => judge.charge_enable = !judge.charge_enable || random.one_in(2),
            1 => judge.slow = random.one_in(2),
            2 => {
                judge.config = random_config(product.chip(), random);
                product.configure(|config| *config = self.firmware.configuration(&judge.config));
            }
            3 => {
                let by_gauge = Limit::Gauge { stop_mpct: 80_000, resume_mpct: 75_000 };
                let by_voltage = Limit::Voltage { stop_uv: 4_000_000, resume_uv: 3_900_000 };
                product
                    .supervisor
                    .set_limit(random.pick(&[Limit::None, Limit::None, by_gauge, by_voltage]))
                    .expect("a limit");
            }
            // Until a board that has rebooted gives a reading, the chip's own thermistor would rightly stand in.
            4 => product.gives_temperature = self.has_board_sensor && (product.next_ms == 0 || random.one_in(2)),
            5 => {
                product.gives_temperature = self.has_board_sensor;
                _ = product.reboot_with_saved_state();
            }
            _ => {
                product.sim().advance_ms(random.within(1000..=400_000) as u32);
                return "late poll";
            }
        }
        product.supervisor.set_charge_enable(judge.charge_enable);
        product.supervisor.set_slow_mode(judge.slow);
        "firmware"
    }
}

//! The random campaign. A cycle is a storm of disturbances, and then a calm in which the charge must finish.

mod judge;
mod random;
mod storm;

use std::collections::VecDeque;

use cellkeeper_core::charger::Features;
use cellkeeper_core::supervisor::{Config, Limit};
use cellkeeper_core::Result;
use cellkeeper_sim::{Board, Cell, CellFault, Source, Thermistor};
use judge::require;
pub use judge::{Judge, Verdict};
use random::Random;

use crate::Product;

const CAPACITY_UAH: i32 = 800_000;
const STORM_POLLS: u32 = 250;
/// A chip's ADC sees a step in temperature within this time.
const CONVERSION_MS: u32 = 500;
const HOUR_MS: u64 = 3_600_000;

/// The firmware around a supervisor. A test overrides a method to make a broken one.
pub trait Firmware {
    /// The configuration that the supervisor gets.
    fn configuration(&self, wanted: &Config) -> Config {
        *wanted
    }

    /// One poll.
    fn poll(&mut self, product: &mut Product) -> Result<u32> {
        product.poll()
    }
}

/// The supervisor as it is.
pub struct Sound;

impl Firmware for Sound {}

/// What cycles have been through.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tally {
    /// Polls.
    pub polls: u64,
    /// Those that returned an error.
    pub failed_polls: u64,
    /// Those in a storm after which current flowed into the cell.
    pub charging_polls: u64,
    /// Plugs, temperatures, loads, resets, bus faults, late polls and so on.
    pub disturbances: u64,
    /// Times that the firmware's clock wrapped.
    pub wraps: u64,
    /// Simulated time.
    pub time_ms: u64,
}

/// A broken invariant.
#[derive(Debug)]
pub struct Violation {
    /// What should have held.
    pub invariant: &'static str,
    /// The seed, the last disturbances and the state of things.
    pub account: String,
}

/// Runs the cycle that a seed names.
pub fn run_cycle(
    chip: &str,
    seed: u64,
    firmware: &mut dyn Firmware,
    tally: &mut Tally,
) -> std::result::Result<(), Violation> {
    let mut run = Run::new(chip, seed, firmware, tally);
    let verdict = run.storm().and_then(|()| run.calm()).and_then(|()| run.bad_cell());
    run.tally.time_ms += run.product.now_ms();
    run.tally.wraps += u64::from(run.product.clock_ms() < run.product.clock_start_ms);
    let breaches = run.product.sim().breaches().to_vec();
    run.product.sim().clear_breaches();
    verdict.and(require(breaches.is_empty(), "the datasheet's rules are kept")).map_err(|invariant| {
        let (state, board) = (run.product.describe(), run.product.sim().board().clone());
        let account =
            format!("seed {seed}: {invariant}\n{state}\n{board:?}\n{:?}\n{:?}\n{breaches:?}", run.judge, run.recent);
        Violation { invariant, account }
    })
}

struct Run<'a> {
    product: Product,
    firmware: &'a mut dyn Firmware,
    judge: Judge,
    random: Random,
    tally: &'a mut Tally,
    has_board_sensor: bool,
    measured_ms: u64,
    /// The last poll was completed, and found that no current may flow.
    is_stopped: bool,
    recent: VecDeque<(u64, &'static str)>,
}

impl<'a> Run<'a> {
    fn new(chip: &str, seed: u64, firmware: &'a mut dyn Firmware, tally: &'a mut Tally) -> Self {
        let mut random = Random(seed);
        let config = storm::random_config(chip, &mut random);
        let mut board = Board::default();
        board.cell = Cell::new(CAPACITY_UAH, if random.one_in(8) { -0.3 } else { random.within(2..=95) as f32 });
        board.source = Some(Source::DCP);
        board.revision_d = random.one_in(2);
        board.adc_noise_lsb = random.pick(&[0, 3]);
        let mut product = Product::new(chip, board, &firmware.configuration(&config));
        if random.one_in(2) {
            product = product.with_gauge(CAPACITY_UAH);
        }
        product.gives_temperature |= random.one_in(3);
        product.clock_start_ms = if random.one_in(2) { -random.within(1..=3_000_000) as u32 } else { 0 };
        let knows_source = product.has(Features::SOURCE_DETECTION) || random.one_in(2);
        Self {
            has_board_sensor: product.gives_temperature,
            product,
            firmware,
            judge: Judge { knows_source, ..Judge::new(&config) },
            random,
            tally,
            measured_ms: 0,
            is_stopped: false,
            recent: VecDeque::new(),
        }
    }

    fn storm(&mut self) -> Verdict {
        for _ in 0..STORM_POLLS {
            self.poll()?;
            self.tally.charging_polls += u64::from(self.product.truth().cell_current_ua > 0);
            let wait_ms = self.product.next_ms;
            if self.random.one_in(3) {
                let before_ms = self.random.within(0..=wait_ms as i32) as u32;
                self.wait(before_ms)?;
                loop {
                    let name = self.disturb();
                    self.note(name);
                    if !self.random.one_in(3) {
                        break;
                    }
                }
                // An interrupt makes some polls come at once.
                let after_ms =
                    if self.random.one_in(4) { self.random.within(0..=50) as u32 } else { wait_ms - before_ms };
                self.product.sim().advance_ms(after_ms);
            } else {
                self.wait(wait_ms)?;
            }
        }
        Ok(())
    }

    /// Takes every cause away. It replugs only a source that could not finish the charge.
    fn calm(&mut self) -> Verdict {
        self.note("calm");
        if self.product.sim().board().source.is_none_or(|s| s.max_current_ua < 1_000_000 || s.voltage_uv > 5_000_000) {
            self.product.sim().plug(Source::DCP);
        }
        let mut sim = self.product.sim();
        sim.heal_bus();
        sim.change_board(|board| {
            (board.temperature_mdegc, board.die_temperature_mdegc, board.load_ua) = (25_000, 35_000, 0);
            (board.thermistor, board.cell_present) = (Thermistor::Connected, true);
        });
        sim.set_asleep(false);
        sim.advance_ms(CONVERSION_MS);
        drop(sim);
        self.product.gives_temperature = self.has_board_sensor;
        self.judge.charge_enable = true;
        self.product.supervisor.set_charge_enable(true);
        self.product.supervisor.set_limit(Limit::None).expect("no limit");

        // The recharge threshold lies 150 mV below the charge voltage.
        let is_full = |run: &Self, margin_uv| {
            run.product.sim().board().cell.ocv_uv() > run.judge.config.charge_voltage_uv - margin_uv
        };
        let start_ms = self.product.now_ms();
        let mut has_flowed = false;
        loop {
            self.poll()?;
            let (flows, taken_ms) = (self.product.truth().phase.is_charging(), self.product.now_ms() - start_ms);
            has_flowed |= flows && taken_ms > 0;
            require(has_flowed || taken_ms < 60_000 || is_full(self, 220_000), "charging resumes within a minute")?;
            if !flows && taken_ms > 60_000 && is_full(self, if has_flowed { 120_000 } else { 220_000 }) {
                return Ok(());
            }
            require(taken_ms < 4 * HOUR_MS, "charging finishes once faults stop")?;
            self.wait(self.product.next_ms)?;
        }
    }

    /// In some cycles the cell then stops rising. No reset of the chip may give it another charge.
    fn bad_cell(&mut self) -> Verdict {
        if !self.random.one_in(4) {
            return Ok(());
        }
        self.note("bad cell");
        self.product.sim().change_board(|board| {
            board.cell.set_soc_pct(30.0);
            board.cell.fault = Some(CellFault::DoesNotRise);
        });
        // The timers count at half speed at the slowest.
        let allowed_ms = 2000 * self.judge.config.charge_timeout_s as u64 + HOUR_MS / 2;
        let (start_ms, mut polls_stopped) = (self.product.now_ms(), 0);
        while polls_stopped < 60 {
            self.poll()?;
            let flows = self.product.truth().cell_current_ua > 0;
            polls_stopped = if flows { 0 } else { polls_stopped + 1 };
            require(!flows || self.product.now_ms() - start_ms < allowed_ms, "a cell that never fills is given up")?;
            if self.random.one_in(40) {
                let name = self.disturb_chip();
                self.note(name);
            }
            self.product.sim().advance_ms(self.product.next_ms);
        }
        Ok(())
    }

    fn poll(&mut self) -> Verdict {
        let now_ms = self.product.now_ms();
        if self.product.gives_temperature || !self.has_board_sensor {
            self.measured_ms = now_ms;
            self.judge.measure(&self.product.sim());
        } else if now_ms - self.measured_ms > self.judge.config.reading_timeout_ms as u64 {
            self.judge.temperature_mdegc = None;
        }
        self.tell_source();
        self.product.sim().reset_counters();
        let result = self.firmware.poll(&mut self.product);
        self.product.events.clear();
        self.tally.polls += 1;
        self.tally.failed_polls += u64::from(result.is_err());

        let sim = self.product.sim();
        let counters = sim.counters();
        require(counters.total_delay_us <= 10_000, "a poll waits 10 ms at most")?;
        // A chip that may sleep and answers nothing was not polled, whatever the result says.
        let is_complete = result.is_ok() && (counters.failures < 6 || !self.product.has(Features::SLEEP));
        // A plug that wakes a TC7734 resets it once more, when the source has been detected.
        let is_waking = self.product.chip() == "tc7734" && sim.peek_field("ST_DTBSY") == Some(1);
        self.is_stopped = is_complete && !is_waking && self.judge.forbids_charging();
        if is_complete {
            self.judge.after_poll(&sim)?;
        }
        Ok(())
    }

    fn wait(&mut self, ms: u32) -> Verdict {
        let before_uah = self.product.truth().charged_uah;
        self.product.sim().advance_ms(ms);
        require(!self.is_stopped || self.product.truth().charged_uah == before_uah, "a stop lasts until the next poll")
    }

    fn note(&mut self, name: &'static str) {
        self.tally.disturbances += 1;
        self.recent.push_front((self.product.now_ms(), name));
        self.recent.truncate(12);
    }
}

//! What a chip's emulator provides, and what it has to work with.

use crate::breach::{BreachKind, BreachLog};
use crate::engine::{Engine, Flow, Settings};
use crate::register_file::RegisterFile;
use crate::table::{Field, Register};
use crate::Board;

/// The fixed facts of a chip. Its state after power-on is its `Default`.
pub(crate) trait Model: Emulator + Default + Clone {
    const NAME: &'static str;
    /// The 7-bit address after power-on.
    const ADDRESS: u8;
    const REGISTERS: &'static [Register];
}

/// A chip's behaviour. The table's access rules are applied for it.
pub(crate) trait Emulator {
    /// Brings the chip up to date: acts on timers and on the board, calls [`Hardware::run_charger`] once with `dt_ms`,
    /// and fills its status, flag and ADC registers.
    ///
    /// `dt_ms` has already passed, at the current of the last call, and is at most 5 s. It is 0 after power-on, a
    /// write and a change to the board. Reads do not cause a call.
    fn update(&mut self, hw: &mut Hardware, dt_ms: u32);

    /// The address that the chip answers now, given the one it has after power-on; `None` while it answers none.
    fn bus_address(&self, _hw: &Hardware, default: u8) -> Option<u8> {
        Some(default)
    }

    /// The least time from one start condition to the next that the chip needs now.
    fn start_gap_us(&self, _hw: &Hardware) -> u32 {
        0
    }

    /// See [`Truth::standby_current_na`](crate::Truth::standby_current_na). It is asked only with no source.
    fn standby_na(&self, _hw: &Hardware) -> u32 {
        0
    }

    /// An acknowledged transfer begins. `tx` starts with the register address.
    fn transfer_started(&mut self, _hw: &mut Hardware, _tx: &[u8], _rx_len: usize) {}

    /// Whether a write to a documented register takes effect.
    fn accepts_write(&mut self, _hw: &mut Hardware, _address: u8, _value: u16) -> bool {
        true
    }

    /// The register held `old`, and the host's `value` has been applied to it.
    fn written(&mut self, _hw: &mut Hardware, _address: u8, _old: u16, _value: u16) {}

    /// A byte has been read, and its clear-on-read fields cleared.
    fn was_read(&mut self, _hw: &mut Hardware, _address: u8) {}

    /// A test has set a flag. An update follows, which is enough for a chip whose interrupt is a level.
    fn flag_raised(&mut self, _hw: &mut Hardware, _flag: Field) {}

    /// See [`Simulator::output`](crate::Simulator::output).
    fn output(&self, _hw: &Hardware, _name: &str) -> Option<i32> {
        None
    }

    /// Acts as if the watchdog ran out; false if none is running.
    fn expire_watchdog(&mut self, _hw: &mut Hardware) -> bool {
        false
    }

    /// Enters or leaves sleep or standby; false if the chip has no such state.
    fn set_asleep(&mut self, _hw: &mut Hardware, _asleep: bool) -> bool {
        false
    }
}

/// A deadline, set by [`Hardware::start`]. Time never steps over one that each update checks with
/// [`Hardware::expired`].
#[derive(Clone, Copy, Default)]
pub(crate) struct Timer(Option<u64>);

impl Timer {
    pub fn stop(&mut self) {
        self.0 = None;
    }

    pub fn is_running(&self) -> bool {
        self.0.is_some()
    }
}

/// The part of the simulator that a chip works on.
#[derive(Clone)]
pub(crate) struct Hardware {
    pub regs: RegisterFile,
    pub board: Board,
    pub engine: Engine,
    pub breaches: BreachLog,
    pub now_ms: u64,
    /// The earliest deadline that the last update saw.
    pub wake_ms: u64,
    /// The thermistor's resistance: 0 if shorted, huge if open.
    pub thermistor_ohm: f32,
    pub interrupt_asserted: bool,
    pub interrupt_edge: bool,
}

impl Hardware {
    // Inlined, as is the register file's constructor, to spare an MCU's stack a copy.
    #[inline(always)]
    pub fn new(table: &'static [Register], board: Board) -> Self {
        Self {
            regs: RegisterFile::unpowered(table),
            board,
            engine: Engine::default(),
            breaches: BreachLog::EMPTY,
            now_ms: 0,
            wake_ms: u64::MAX,
            thermistor_ohm: 0.0,
            interrupt_asserted: false,
            interrupt_edge: false,
        }
    }

    pub fn breach(&mut self, kind: BreachKind, register: u8) {
        self.breaches.record(kind, register);
    }

    /// Runs the charge cycle. The result stays in `engine.flow` for the next update.
    pub fn run_charger(&mut self, settings: &Settings, dt_ms: u32) -> Flow {
        self.engine.run(settings, &self.board, dt_ms);
        self.engine.flow
    }

    /// The cell's voltage at the last current, for decisions that come before [`Self::run_charger`]; 0 with no cell.
    pub fn cell_uv(&self) -> i32 {
        let Board { cell, cell_present, forced, .. } = &self.board;
        match forced {
            Some(forced) => forced.voltage_uv,
            None if *cell_present => {
                (cell.unloaded_v() * 1e6 + self.engine.flow.battery_ua as f32 * cell.series_ohm()) as i32
            }
            None => 0,
        }
    }

    /// The battery pin's voltage as an ADC sees it.
    pub fn noisy_battery_uv(&self) -> i32 {
        self.board.noise.on_voltage(self.engine.flow.battery_uv, self.now_ms)
    }

    /// The cell's current as an ADC sees it.
    pub fn noisy_battery_ua(&self) -> i32 {
        self.board.noise.on_current(self.engine.flow.battery_ua, self.now_ms)
    }

    /// The thermistor's resistance as an ADC sees it.
    pub fn noisy_thermistor_ohm(&self) -> f32 {
        let Board { noise, thermistor, temperature_mdegc, .. } = &self.board;
        match noise.temperature_mdegc {
            0 => self.thermistor_ohm,
            _ => thermistor.resistance_ohm(noise.on_temperature(*temperature_mdegc, self.now_ms)),
        }
    }

    pub fn start(&mut self, timer: &mut Timer, after_ms: u32) {
        let deadline_ms = self.now_ms + u64::from(after_ms);
        timer.0 = Some(deadline_ms);
        self.wake_ms = self.wake_ms.min(deadline_ms);
    }

    /// Makes sure of an update within this time.
    pub fn wake_in_ms(&mut self, ms: u32) {
        self.wake_ms = self.wake_ms.min(self.now_ms + u64::from(ms));
    }

    /// True once, when the timer's time has come.
    pub fn expired(&mut self, timer: &mut Timer) -> bool {
        let Some(deadline_ms) = timer.0 else { return false };
        if deadline_ms > self.now_ms {
            self.wake_ms = self.wake_ms.min(deadline_ms);
            return false;
        }
        timer.stop();
        true
    }

    pub fn set_interrupt(&mut self, asserted: bool) {
        self.interrupt_edge |= asserted && !self.interrupt_asserted;
        self.interrupt_asserted = asserted;
    }

    /// A pulse too short to be seen as a level.
    pub fn pulse_interrupt(&mut self) {
        self.interrupt_edge = true;
    }
}

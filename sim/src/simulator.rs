//! A chip on its board, as a test sees it.

use crate::breach::BreachLog;
use crate::bus::{self, FaultPlan};
use crate::cell::NC_PER_UAH;
use crate::chips::State;
use crate::emulator::{Emulator, Hardware};
use crate::engine::Engine;
use crate::{Board, Breach, BusError, Chip, Counters, Failure, Field, Measurement, Phase, Source, Timeout};

/// What a failed read leaves in the buffer, so that a host that uses it is found out.
const GARBAGE: u8 = 0xA5;

/// What is really happening, whatever a driver believes. Limits are those in force, after any derating by the chip.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Truth {
    /// The chip's charge-enable setting.
    pub charge_enabled: bool,
    /// The voltage that the cell is charged to, hidden offsets included.
    pub charge_voltage_uv: i32,
    /// The fast-charge current limit.
    pub charge_current_ua: i32,
    /// The precharge current limit.
    pub precharge_current_ua: i32,
    /// The termination current.
    pub termination_current_ua: i32,
    /// Whether the chip terminates at that current.
    pub termination_enabled: bool,
    /// The input current limit.
    pub input_current_limit_ua: i32,
    /// Where the charge cycle is.
    pub phase: Phase,
    /// The safety timer that has stopped the cycle.
    pub timeout: Option<Timeout>,
    /// The voltage at the battery pin.
    pub cell_voltage_uv: i32,
    /// The current into the cell.
    pub cell_current_ua: i32,
    /// The cell's state of charge.
    pub soc_pct: f32,
    /// All the charge that has ever gone into the cell. It shows current that flowed between two looks.
    pub charged_uah: i64,
    /// The voltage at the port.
    pub input_voltage_uv: i32,
    /// The current from the source; negative while the boost feeds an accessory.
    pub input_current_ua: i32,
    /// The voltage of the system rail.
    pub system_voltage_uv: i32,
    /// Whether the battery switch is open, as in ship mode.
    pub battery_isolated: bool,
}

/// One emulated chip with its cell, plug, load and bus. Time passes only in [`Self::advance_ms`] and in delays.
#[derive(Clone)]
pub struct Simulator {
    chip: &'static Chip,
    state: State,
    hw: Hardware,
    pointer: u8,
    faults: FaultPlan,
    counters: Counters,
    /// Delay that has not yet added up to a millisecond.
    spare_us: u32,
    longest_step_ms: u32,
    charged_nc: u64,
    frozen: bool,
}

/// Creation and time.
impl Simulator {
    /// A chip just powered on, on the default [`Board`].
    pub fn new(chip: &'static Chip) -> Self {
        Self::with_board(chip, Board::default())
    }

    /// A chip just powered on, on the given board.
    pub fn with_board(chip: &'static Chip, board: Board) -> Self {
        let mut sim = Self::unpowered(chip, board);
        sim.power_on_reset();
        sim
    }

    /// The first half of [`Self::with_board`], of no use until [`Self::power_on_reset`]. The C API calls the two in
    /// turn, so that a small stack never holds a simulator while the chip runs.
    #[doc(hidden)]
    #[inline(always)]
    pub fn unpowered(chip: &'static Chip, board: Board) -> Self {
        Self {
            chip,
            state: (chip.power_on)(),
            hw: Hardware::new(chip.registers, board),
            pointer: 0,
            faults: FaultPlan::NONE,
            counters: Counters::default(),
            spare_us: 0,
            longest_step_ms: 1,
            charged_nc: 0,
            frozen: false,
        }
    }

    /// The kind of chip.
    pub fn chip(&self) -> &'static Chip {
        self.chip
    }

    /// The time since creation.
    pub fn now_ms(&self) -> u64 {
        self.hw.now_ms
    }

    /// Lets time pass. Any length is stable: it is cut into steps of at most 5 s, and at the chip's own deadlines.
    /// With 0, the chip only takes note of poked registers.
    pub fn advance_ms(&mut self, ms: u32) {
        let mut left_ms = ms;
        loop {
            let to_wake_ms = self.hw.wake_ms.saturating_sub(self.hw.now_ms).max(1);
            let dt_ms = u64::from(left_ms.min(self.longest_step_ms)).min(to_wake_ms) as u32;
            if self.hw.board.cell_present && self.hw.board.forced.is_none() {
                let current_ua = self.hw.engine.flow.battery_ua;
                self.hw.board.cell.pass_current(current_ua, dt_ms);
                self.charged_nc = self.charged_nc.wrapping_add(current_ua.max(0) as u64 * u64::from(dt_ms));
            }
            self.hw.now_ms += u64::from(dt_ms);
            self.update(dt_ms);
            left_ms -= dt_ms;
            if left_ms == 0 {
                return;
            }
        }
    }

    /// A delay asked for by the host: it is counted, and time passes.
    pub fn wait_us(&mut self, us: u32) {
        self.counters.count_delay(us);
        let spare_us = self.spare_us + us % 1000;
        self.spare_us = spare_us % 1000;
        self.advance_ms(us / 1000 + spare_us / 1000);
    }

    /// The limits in force and the state of the cell.
    pub fn truth(&self) -> Truth {
        let Engine { settings, flow, .. } = &self.hw.engine;
        Truth {
            charge_enabled: settings.charge_enabled,
            charge_voltage_uv: settings.voltage_uv,
            charge_current_ua: settings.current_ua,
            precharge_current_ua: settings.precharge_ua,
            termination_current_ua: settings.termination_ua,
            termination_enabled: settings.termination_enabled,
            input_current_limit_ua: settings.input_limit_ua,
            phase: flow.phase,
            timeout: flow.timeout,
            cell_voltage_uv: flow.battery_uv,
            cell_current_ua: flow.battery_ua,
            soc_pct: self.hw.board.cell.soc_pct(),
            charged_uah: (self.charged_nc / NC_PER_UAH as u64) as i64,
            input_voltage_uv: flow.input_uv,
            input_current_ua: flow.input_ua,
            system_voltage_uv: flow.system_uv,
            battery_isolated: settings.battery_isolated,
        }
    }

    fn with_chip<T: Default>(&mut self, action: impl FnOnce(&mut dyn Emulator, &mut Hardware) -> T) -> T {
        (self.chip.emulator)(&mut self.state).map(|chip| action(chip, &mut self.hw)).unwrap_or_default()
    }

    fn update(&mut self, dt_ms: u32) {
        self.hw.wake_ms = u64::MAX;
        if !self.frozen {
            self.with_chip(|chip, hw| chip.update(hw, dt_ms));
        }
    }
}

/// The board. The chip sees each change at once, though it may take time to act, as in source detection.
impl Simulator {
    /// The board as it is.
    pub fn board(&self) -> &Board {
        &self.hw.board
    }

    /// Changes anything on the board.
    pub fn change_board(&mut self, change: impl FnOnce(&mut Board)) {
        change(&mut self.hw.board);
        self.board_changed();
    }

    fn board_changed(&mut self) {
        let board = &mut self.hw.board;
        board.cell.set_temperature(board.temperature_mdegc);
        self.longest_step_ms = board.cell.longest_step_ms();
        self.hw.thermistor_ohm = board.thermistor.resistance_ohm(board.temperature_mdegc);
        self.update(0);
    }

    /// Plugs in a source, after pulling out any other.
    pub fn plug(&mut self, source: Source) {
        self.unplug();
        self.change_board(|board| board.source = Some(source));
    }

    /// Pulls out the source.
    pub fn unplug(&mut self) {
        self.change_board(|board| board.source = None);
    }

    /// Sets what the system draws.
    pub fn set_load_ua(&mut self, load_ua: i32) {
        self.change_board(|board| board.load_ua = load_ua);
    }

    /// Sets the temperature of the cell and its thermistor.
    pub fn set_temperature_mdegc(&mut self, temperature_mdegc: i32) {
        self.change_board(|board| board.temperature_mdegc = temperature_mdegc);
    }

    /// Leaves the cell rested at a state of charge.
    pub fn set_soc_pct(&mut self, soc_pct: f32) {
        self.change_board(|board| board.cell.set_soc_pct(soc_pct));
    }

    /// Holds the button down while `ms` pass, then lets go.
    pub fn press_button(&mut self, ms: u32) {
        self.change_board(|board| board.button_pressed = true);
        self.advance_ms(ms);
        self.change_board(|board| board.button_pressed = false);
    }

    /// Makes the chip measure a row of a real log in place of the cell model, until [`Board::forced`] is cleared.
    pub fn force_measurement(&mut self, voltage_uv: i32, current_ua: i32, temperature_mdegc: i32) {
        self.change_board(|board| {
            board.forced = Some(Measurement { voltage_uv, current_ua });
            board.temperature_mdegc = temperature_mdegc;
        });
    }
}

/// The bus.
impl Simulator {
    /// Writes `tx`, then reads `rx` after a repeated start. `address` has 7 bits.
    pub fn transfer(&mut self, address: u8, tx: &[u8], rx: &mut [u8]) -> Result<(), BusError> {
        let result = match self.faults.next(self.hw.now_ms) {
            None => self.deliver(address, tx, rx),
            Some(Failure::Before) => Err(BusError::Fault),
            Some(Failure::After) => self.deliver(address, tx, rx).and(Err(BusError::Fault)),
            Some(Failure::Nack) => Err(BusError::Nack),
        };
        self.counters.count_transfer(tx.len(), rx.len(), result.is_err());
        if result.is_err() {
            rx.fill(GARBAGE);
        }
        result
    }

    fn deliver(&mut self, address: u8, tx: &[u8], rx: &mut [u8]) -> Result<(), BusError> {
        let chip = (self.chip.emulator)(&mut self.state).ok_or(BusError::Nack)?;
        if chip.bus_address(&self.hw, self.chip.address) != Some(address) {
            return Err(BusError::Nack);
        }
        bus::exchange(chip, &mut self.hw, &mut self.pointer, tx, rx);
        if tx.len() > 1 {
            self.update(0);
        }
        Ok(())
    }

    /// Lets `skip` transfers pass and breaks the next `count`. It replaces any earlier plan.
    pub fn fail_transfers(&mut self, skip: u32, count: u32, failure: Failure) {
        self.faults = FaultPlan { skip, count, until_ms: u64::MAX, failure };
    }

    /// Breaks every transfer until `ms` have passed. It replaces any earlier plan.
    pub fn fail_for_ms(&mut self, ms: u32, failure: Failure) {
        self.faults = FaultPlan { skip: 0, count: u32::MAX, until_ms: self.hw.now_ms + u64::from(ms), failure };
    }

    /// Drops the planned faults.
    pub fn heal_bus(&mut self) {
        self.faults = FaultPlan::NONE;
    }

    /// Whether a planned fault is still to come.
    pub fn fault_pending(&self) -> bool {
        self.faults.is_pending(self.hw.now_ms)
    }

    /// The traffic since creation or [`Self::reset_counters`].
    pub fn counters(&self) -> Counters {
        self.counters
    }

    /// Starts the counters again from zero.
    pub fn reset_counters(&mut self) {
        self.counters = Counters::default();
    }

    /// The first 16 breaches of the datasheet's rules.
    pub fn breaches(&self) -> &[Breach] {
        self.hw.breaches.kept()
    }

    /// How many breaches there have been.
    pub fn breach_count(&self) -> u32 {
        self.hw.breaches.count()
    }

    /// Forgets the breaches.
    pub fn clear_breaches(&mut self) {
        self.hw.breaches = BreachLog::EMPTY;
    }

    /// Whether the chip is holding its interrupt line active. A short pulse shows only in [`Self::take_interrupt`].
    pub fn interrupt_asserted(&self) -> bool {
        self.hw.interrupt_asserted
    }

    /// Whether the interrupt line has gone active since the last call.
    pub fn take_interrupt(&mut self) -> bool {
        core::mem::take(&mut self.hw.interrupt_edge)
    }
}

/// Reaching into the chip.
impl Simulator {
    /// The whole register, of 8 or 16 bits, that starts at an address. It clears no flag.
    pub fn peek(&self, address: u8) -> u16 {
        self.hw.regs.peek(address)
    }

    /// Stores a whole register with no side effect. The chip acts on it, and rewrites its status and ADC registers,
    /// at the next write, board change or passing of time, unless it is frozen.
    pub fn poke(&mut self, address: u8, value: u16) {
        self.hw.regs.poke(address, value);
    }

    /// The code in the field that has this datasheet name.
    pub fn peek_field(&self, name: &str) -> Option<u16> {
        self.chip.field(name).map(|field| field.code_in(self.peek(field.address)))
    }

    /// Like [`Self::poke`], for the field that has this datasheet name. False if there is none.
    #[must_use]
    pub fn poke_field(&mut self, name: &str, code: u16) -> bool {
        self.chip.field(name).map(|field| self.hw.regs.set(*field, code)).is_some()
    }

    /// What a probe on one of the chip's outputs shows; `None` if there is no such output or it is not driven.
    ///
    /// | Chip | Microvolts | 0 or 1 | Duty in thousandths of a percent |
    /// |---|---|---|---|
    /// | TC7734 | `DCDC1` to `DCDC4`, `LDO1` to `LDO3` | `EXT_EN`, `PGOOD` | `LED1`, `LED2` |
    /// | IP5312 | `VOUT` | `GPIO0` to `GPIO5`, `L3`, `LIGHT` | |
    pub fn output(&mut self, name: &str) -> Option<i32> {
        self.with_chip(|chip, hw| chip.output(hw, name))
    }

    /// Sets a flag as its event would, with the interrupt unless that is masked.
    pub fn raise_flag(&mut self, flag: &Field) {
        self.hw.regs.set(*flag, -1);
        self.with_chip(|chip, hw| chip.flag_raised(hw, *flag));
        self.update(0);
    }

    /// While frozen, the chip ignores time and the board, so poked status and ADC values stay. The access rules and
    /// the breach log still apply.
    pub fn set_frozen(&mut self, frozen: bool) {
        self.frozen = frozen;
        self.update(0);
    }

    /// Resets the chip as a loss of all power would.
    pub fn power_on_reset(&mut self) {
        self.state = (self.chip.power_on)();
        self.hw.regs.power_on();
        self.hw.engine = Engine::default();
        self.hw.interrupt_asserted = false;
        self.pointer = 0;
        self.board_changed();
    }

    /// Makes the watchdog run out now. False if the chip has none running.
    pub fn expire_watchdog(&mut self) -> bool {
        let expired = self.with_chip(|chip, hw| chip.expire_watchdog(hw));
        self.update(0);
        expired
    }

    /// Sends the chip to sleep or standby, or wakes it. False if it has no such state.
    pub fn set_asleep(&mut self, asleep: bool) -> bool {
        let supported = self.with_chip(|chip, hw| chip.set_asleep(hw, asleep));
        self.update(0);
        supported
    }
}

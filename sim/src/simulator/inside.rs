//! Reaching into the chip: registers, flags, outputs and resets.

use super::Simulator;
use crate::engine::Engine;
use crate::Field;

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

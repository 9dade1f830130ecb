//! The I2C wire: register addressing, injected faults and traffic counts.

use crate::breach::BreachKind;
use crate::corruption::Damage;
use crate::emulator::{Emulator, Hardware};

/// Why a transfer failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum BusError {
    /// Nothing acknowledged the address.
    Nack,
    /// An injected fault broke the transfer.
    Fault,
    /// The transaction was not writes followed by reads, was longer than the register map, or found the simulator
    /// already borrowed.
    Misuse,
}

/// How an injected fault breaks a transfer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Failure {
    /// The chip never sees the transfer.
    Before,
    /// The chip acts on the transfer, clearing flags that it reads, but the host gets an error.
    After,
    /// The chip never sees the transfer, and the host sees no acknowledge.
    Nack,
}

/// What the host has asked of the bus.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counters {
    /// Transfers attempted, failed ones included.
    pub transfers: u32,
    /// Those that carried data for a register.
    pub writes: u32,
    /// Those that failed.
    pub failures: u32,
    /// Those that were acknowledged, but corrupted or dropped.
    pub corruptions: u32,
    /// Bytes on the wire, with one address byte for each start and repeated start.
    pub bytes: u32,
    /// The longest single delay.
    pub longest_delay_us: u32,
    /// The sum of all delays.
    pub total_delay_us: u32,
}

impl Counters {
    pub(crate) fn count_transfer(&mut self, tx_len: usize, rx_len: usize, failed: bool) {
        let starts = 1 + usize::from(tx_len > 0 && rx_len > 0);
        self.transfers = self.transfers.wrapping_add(1);
        self.writes = self.writes.wrapping_add(u32::from(tx_len > 1));
        self.failures = self.failures.wrapping_add(u32::from(failed));
        self.bytes = self.bytes.wrapping_add((starts + tx_len + rx_len) as u32);
    }

    pub(crate) fn count_delay(&mut self, us: u32) {
        self.longest_delay_us = self.longest_delay_us.max(us);
        self.total_delay_us = self.total_delay_us.saturating_add(us);
    }
}

/// Lets `skip` transfers pass, then breaks `count` of them, or as many as come before `until_ms`.
#[derive(Clone, Copy)]
pub(crate) struct FaultPlan {
    pub skip: u32,
    pub count: u32,
    pub until_ms: u64,
    pub failure: Failure,
}

impl FaultPlan {
    pub const NONE: Self = Self { skip: 0, count: 0, until_ms: 0, failure: Failure::Before };

    pub fn is_pending(&self, now_ms: u64) -> bool {
        self.count > 0 && now_ms < self.until_ms
    }

    pub fn next(&mut self, now_ms: u64) -> Option<Failure> {
        if !self.is_pending(now_ms) {
            return None;
        }
        if self.skip > 0 {
            self.skip -= 1;
            return None;
        }
        self.count -= 1;
        Some(self.failure)
    }
}

/// Plays an acknowledged transfer on the chip: the first byte sets the pointer, which then advances by itself.
pub(crate) fn exchange(
    chip: &mut dyn Emulator,
    hw: &mut Hardware,
    pointer: &mut u8,
    (tx, tx_damage): (&[u8], Damage),
    (rx, rx_damage): (&mut [u8], Damage),
) {
    chip.transfer_started(hw, tx, rx.len());
    if let Some((&first, data)) = tx.split_first() {
        *pointer = first;
        write(chip, hw, pointer, data, tx_damage);
    }
    for byte in rx {
        *byte = rx_damage.apply(*pointer, read(chip, hw, *pointer));
        *pointer = pointer.wrapping_add(1);
    }
}

fn write(chip: &mut dyn Emulator, hw: &mut Hardware, pointer: &mut u8, data: &[u8], damage: Damage) {
    let mut bytes = data.iter();
    while let Some(&low) = bytes.next() {
        let address = *pointer;
        *pointer = pointer.wrapping_add(1);
        let Some(register) = hw.regs.register_at(address) else {
            hw.breach(BreachKind::UndocumentedAddress, address);
            continue;
        };
        let mut value = u16::from(damage.apply(address, low));
        if register.bits == 16 {
            let high = if address == register.address { bytes.next() } else { None };
            let Some(&high) = high else {
                hw.breach(BreachKind::SplitWrite, register.address);
                continue;
            };
            value |= u16::from(damage.apply(*pointer, high)) << 8;
            *pointer = pointer.wrapping_add(1);
        }
        if chip.accepts_write(hw, address, value) {
            let old = hw.regs.peek(address);
            hw.regs.write(register, value, &mut hw.breaches);
            chip.written(hw, address, old, value);
        }
    }
}

fn read(chip: &mut dyn Emulator, hw: &mut Hardware, address: u8) -> u8 {
    let Some(register) = hw.regs.register_at(address) else {
        hw.breach(BreachKind::UndocumentedAddress, address);
        return 0xFF;
    };
    let byte = hw.regs.read(register, address);
    chip.was_read(hw, address);
    byte
}

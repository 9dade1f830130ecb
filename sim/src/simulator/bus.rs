//! Transfers, the faults that strike them, and the interrupt line.

use super::Simulator;
use crate::breach::BreachLog;
use crate::bus::{self, FaultPlan};
use crate::corruption::{Damage, DamagePlan};
use crate::timing::Frame;
use crate::{Breach, BusError, Corruption, Counters, Failure};

/// What a failed read leaves in the buffer, so that a host that uses it is found out.
const GARBAGE: u8 = 0xA5;

/// The bus.
impl Simulator {
    /// Writes `tx`, then reads `rx` after a repeated start. `address` has 7 bits.
    pub fn transfer(&mut self, address: u8, tx: &[u8], rx: &mut [u8]) -> Result<(), BusError> {
        let least_gap_us = self.with_chip(|chip, hw| chip.start_gap_us(hw));
        let register = tx.first().copied().unwrap_or(self.pointer);
        let result = match self.faults.next(self.hw.now_ms) {
            None => self.deliver(address, tx, rx),
            Some(Failure::Before) => Err(BusError::Fault),
            Some(Failure::After) => self.deliver(address, tx, rx).and(Err(BusError::Fault)),
            Some(Failure::Nack) => Err(BusError::Nack),
        };
        self.counters.count_transfer(tx.len(), rx.len(), result.is_err());
        let (tx_len, rx_len) = if result == Err(BusError::Nack) { (0, 0) } else { (tx.len(), rx.len()) };
        let now_us = self.hw.now_ms.wrapping_mul(1000).wrapping_add(self.spare_us.into());
        self.last_start.follow(&mut self.hw, now_us, &Frame { register, tx_len, rx_len }, least_gap_us);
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
        let (&first, data) = tx.split_first().unwrap_or((&self.pointer, &[]));
        let tx_damage = self.write_damage.next(first, data.len());
        let rx_damage = self.read_damage.next(first.wrapping_add(data.len() as u8), rx.len());
        let is_damaged = tx_damage.is_some() || rx_damage.is_some();
        self.counters.corruptions = self.counters.corruptions.wrapping_add(is_damaged.into());
        let is_dropped = tx_damage.is_some_and(|damage| damage.corruption.is_none());
        let tx = if is_dropped { tx.get(..1).unwrap_or_default() } else { tx };

        let breaches = self.hw.breaches.count();
        let (sent, received) = ((tx, tx_damage.unwrap_or_default()), (rx, rx_damage.unwrap_or_default()));
        bus::exchange(chip, &mut self.hw, &mut self.pointer, sent, received);
        if tx.len() > 1 {
            self.update(0);
        }
        if tx_damage.is_some() {
            // The host is not to blame for what the wire made of its write.
            self.hw.breaches.truncate(breaches);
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

    /// Lets `skip` reads pass and corrupts the next `count`, which still succeed. With a `register`, only the reads
    /// that cover it count, and only its byte changes. It replaces any earlier plan for reads.
    pub fn corrupt_reads(&mut self, skip: u32, count: u32, register: Option<u8>, corruption: Corruption) {
        self.read_damage = DamagePlan { skip, count, damage: Damage { register, corruption: Some(corruption) } };
    }

    /// The same for the data of writes. It replaces any earlier plan to corrupt or drop writes.
    pub fn corrupt_writes(&mut self, skip: u32, count: u32, register: Option<u8>, corruption: Corruption) {
        self.write_damage = DamagePlan { skip, count, damage: Damage { register, corruption: Some(corruption) } };
    }

    /// Like [`Self::corrupt_writes`], but the chip acknowledges the write and takes none of it.
    pub fn drop_writes(&mut self, skip: u32, count: u32, register: Option<u8>) {
        self.write_damage = DamagePlan { skip, count, damage: Damage { register, corruption: None } };
    }

    /// Drops the planned faults of every kind.
    pub fn heal_bus(&mut self) {
        self.faults = FaultPlan::NONE;
        (self.read_damage, self.write_damage) = Default::default();
    }

    /// Whether a planned fault is still to come.
    pub fn fault_pending(&self) -> bool {
        self.faults.is_pending(self.hw.now_ms) || self.read_damage.count > 0 || self.write_damage.count > 0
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

//! How near the battery is to empty, and whether it has enough to start again.

use super::facts::Facts;
use super::names::BatteryLevel;
use crate::charger::control::Reading;

/// How far above the low thresholds there is enough to start again. The charge itself lifts the voltage as much again.
const CLEAR_UV: i32 = 100_000;
const CLEAR_MPCT: i32 = 3000;
/// After a charge this long, low and critical are told anew.
const REAL_CHARGE_S: u8 = 60;

#[derive(Debug)]
pub(super) struct Level {
    level: BatteryLevel,
    /// The lowest level that has been told since the last charge.
    told: BatteryLevel,
    gaining_s: u8,
    is_enough_to_start: bool,
}

/// What a poll says of the cell, beside its voltage.
#[derive(Clone, Copy)]
pub(super) struct Outlook {
    pub display_mpct: Option<i32>,
    pub has_cell: bool,
    pub is_charging: bool,
    /// The charge is about to start or go on, so this is no time for an alarm.
    pub is_about_to_charge: bool,
}

impl Level {
    pub const NEW: Self =
        Self { level: BatteryLevel::Normal, told: BatteryLevel::Normal, gaining_s: 0, is_enough_to_start: false };

    pub fn level(&self) -> BatteryLevel {
        self.level
    }

    pub fn told(&self) -> BatteryLevel {
        self.told
    }

    pub fn is_enough_to_start(&self) -> bool {
        self.is_enough_to_start
    }

    /// Low was told before a reboot. Critical is told again, since firmware acts on it.
    pub fn restore_low_told(&mut self) {
        self.told = lower(self.told, BatteryLevel::Low);
    }

    /// It is true if a new sample is wanted soon, to confirm a lower level.
    pub fn follow(&mut self, facts: &Facts, outlook: &Outlook) -> bool {
        if facts.seen.voltage_uv == Reading::Pending {
            return false;
        }
        let is_gaining = outlook.is_charging && !facts.seen.draining && facts.current_ua().is_none_or(|ua| ua > 0);
        let is_clear = is_clear(facts, outlook);
        if facts.voltage.is_some() || facts.is_first {
            self.is_enough_to_start = is_clear || !outlook.has_cell;
        }
        let gained_s = u32::from(self.gaining_s) + facts.elapsed.s;
        self.gaining_s = if is_gaining { gained_s.min(REAL_CHARGE_S.into()) as u8 } else { 0 };

        // A level that was told before a reboot, and has not been seen since, may have been charged away meanwhile.
        let is_recovered = is_clear && facts.voltage.is_some_and(|voltage| voltage.before_uv.is_none());
        if !outlook.has_cell || self.gaining_s == REAL_CHARGE_S || is_recovered {
            self.told = BatteryLevel::Normal;
        }
        // A voltage alone rebounds when the load stops, so without a charge only a gauge can lift the level.
        if !outlook.has_cell || is_gaining || (is_clear && outlook.display_mpct.is_some()) {
            self.level = BatteryLevel::Normal;
            return false;
        }

        // Two samples in a row have to agree, which rides out a load pulse.
        let agreed_uv = facts.voltage.filter(|voltage| voltage.before_uv.is_some()).map(|voltage| voltage.high_uv());
        if !outlook.is_about_to_charge {
            self.level = lower(self.level, level_at(facts, agreed_uv, outlook.display_mpct));
            self.told = lower(self.told, self.level);
        }
        let fresh_uv = facts.voltage.filter(|voltage| voltage.is_fresh).map(|voltage| voltage.now_uv);
        lower(self.level, level_at(facts, fresh_uv, None)) != self.level
    }
}

fn is_clear(facts: &Facts, outlook: &Outlook) -> bool {
    let margin_uv = if outlook.is_charging { 2 * CLEAR_UV } else { CLEAR_UV };
    facts.voltage.is_none_or(|voltage| voltage.low_uv() >= facts.config.low_uv() + margin_uv)
        && outlook.display_mpct.is_none_or(|mpct| mpct >= (facts.config.low_mpct + CLEAR_MPCT).min(100_000))
}

fn level_at(facts: &Facts, voltage_uv: Option<i32>, display_mpct: Option<i32>) -> BatteryLevel {
    let (config, uv, mpct) = (facts.config, voltage_uv.unwrap_or(i32::MAX), display_mpct.unwrap_or(i32::MAX));
    if uv <= config.critical_uv() || mpct <= config.critical_mpct {
        BatteryLevel::Critical
    } else if uv <= config.low_uv() || mpct <= config.low_mpct {
        BatteryLevel::Low
    } else {
        BatteryLevel::Normal
    }
}

/// The one that is nearer to empty.
fn lower(one: BatteryLevel, other: BatteryLevel) -> BatteryLevel {
    core::cmp::max_by_key(one, other, |&level| level as u8)
}

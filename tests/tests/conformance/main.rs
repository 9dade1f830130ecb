//! Rules out, on every chip, the faults that drivers for similar chips have shipped with.

mod coverage;
mod events;
mod limits;
mod measurements;
mod noise;
mod settings;
mod tables;

use std::collections::BTreeSet;

use cellkeeper_core::charger::{Key, Range};
use cellkeeper_core::describe::CHIPS;
use cellkeeper_sim::{Access, Simulator, Source};
use cellkeeper_tests::Rig;

/// Runs a check on each chip, and fails with every complaint that it made.
fn on_every_chip(check: impl Fn(&'static str, &mut Complaints)) {
    let mut complaints = Complaints { chip: "", all: BTreeSet::new() };
    for info in CHIPS {
        complaints.chip = info.name;
        check(info.name, &mut complaints);
    }
    assert!(complaints.all.is_empty(), "\n{}", Vec::from_iter(complaints.all).join("\n"));
}

struct Complaints {
    chip: &'static str,
    all: BTreeSet<String>,
}

impl Complaints {
    fn add(&mut self, complaint: String) {
        self.all.insert(format!("{}: {complaint}", self.chip));
    }
}

macro_rules! require {
    ($complaints:ident, $condition:expr, $($message:tt)+) => {
        if !$condition {
            $complaints.add(format!($($message)+));
        }
    };
}
use require;

/// A chip on a dedicated charger, with detection finished.
fn plugged(chip: &str) -> Rig {
    let rig = Rig::new(chip);
    rig.sim().plug(Source::DCP);
    rig.sim().advance_ms(3000);
    rig
}

/// A frozen chip with every flag raised, and every setting at its lowest or its highest code.
fn with_extreme_neighbours(chip: &str, highest: bool) -> Rig {
    let rig = Rig::new(chip);
    let mut sim = rig.sim();
    sim.set_frozen(true);
    for field in sim.chip().fields() {
        let code = match field.access {
            Access::Rw if !highest => field.min_code,
            Access::Rw | Access::WriteOneToClear => field.max_code,
            _ => continue,
        };
        let (before, mut trial) = (sim.peek(field.address), sim.clone());
        let value = before & !field.mask() | code << field.lsb;
        trial.poke(field.address, value);
        let still_answers = trial.transfer(trial.chip().address, &[field.address], &mut [0]).is_ok();
        if still_answers {
            sim.poke(field.address, value);
        }
    }
    drop(sim);
    rig
}

/// The settings of a property: all of them, or some 500 spread over a wide range.
fn settings_of(rig: &Rig, property: impl Key) -> BTreeSet<i32> {
    let Range { min, max, .. } = rig.charger.range(property).unwrap();
    let requests = (0..=1000).map(|i| (i64::from(min) + (i64::from(max) - i64::from(min)) * i / 1000) as i32);
    requests.filter_map(|request| rig.charger.round(property, request).ok()).collect()
}

/// Every documented register's value, by address.
fn registers(sim: &Simulator) -> Vec<(u8, u16)> {
    sim.chip().registers.iter().map(|register| (register.address, sim.peek(register.address))).collect()
}

/// The bits of each register that differ, leaving out those that the chip itself drives.
fn changed_settings(before: &[(u8, u16)], sim: &Simulator) -> Vec<(u8, u16)> {
    let changes = sim.chip().registers.iter().zip(before).map(|(register, (address, old))| {
        let driven = register.fields.iter().filter(|field| field.access == Access::Ro);
        (*address, driven.fold(old ^ sim.peek(*address), |bits, field| bits & !field.mask()))
    });
    changes.filter(|(_, bits)| *bits != 0).collect()
}

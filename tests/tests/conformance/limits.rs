//! The five limits, judged by what the emulated charger then does.

use cellkeeper_core::charger::Property::{self, *};
use cellkeeper_core::Error;
use cellkeeper_sim::{chips, Simulator, Truth};
use cellkeeper_tests::Rig;

use crate::{changed_settings, on_every_chip, plugged, registers, require, settings_of};

type InForce = fn(&Truth) -> i32;

const LIMITS: [(Property, InForce); 5] = [
    (ChargeVoltageUv, |truth| truth.charge_voltage_uv),
    (ChargeCurrentUa, |truth| truth.charge_current_ua),
    (PrechargeCurrentUa, |truth| truth.precharge_current_ua),
    (TerminationCurrentUa, |truth| truth.termination_current_ua),
    (InputCurrentLimitUa, |truth| truth.input_current_limit_ua),
];

#[test]
fn no_limit_rounds_up_and_the_result_is_what_the_cell_sees() {
    on_every_chip(|chip, complaints| {
        for (limit, in_force) in LIMITS {
            let mut rig = plugged(chip);
            rig.charger.set(ChargeEnable, 0).unwrap();
            if !rig.charger.range(limit).is_ok_and(|range| range.writable) {
                require!(
                    complaints,
                    rig.charger.set(limit, 1_000_000) == Err(Error::Unsupported),
                    "{limit:?} is made up"
                );
                continue;
            }
            let settings = Vec::from_iter(settings_of(&rig, limit));
            for (index, &setting) in settings.iter().enumerate() {
                let just_below_next = settings.get(index + 1).map_or(setting, |next| next - 1);
                for request in [setting, just_below_next] {
                    let applied = rig.charger.set(limit, request);
                    let seen = in_force(&rig.sim().truth());
                    require!(complaints, applied == Ok(setting), "{limit:?} {request} gives {applied:?}");
                    // The input current optimiser may settle lower.
                    let right = seen == setting || (limit == InputCurrentLimitUa && seen < setting);
                    require!(complaints, right, "{limit:?} {request} puts {seen} in force");
                }
            }
        }
    });
}

#[test]
fn the_enable_switch_starts_and_stops_the_current() {
    on_every_chip(|chip, complaints| {
        let mut rig = plugged(chip);
        rig.charger.set(ChargeEnable, 0).unwrap();
        rig.charger.set(ChargeCurrentUa, 600_000).unwrap();
        for on in [1, 0] {
            rig.charger.set(ChargeEnable, on).unwrap();
            rig.sim().advance_ms(2000);
            let current_ua = rig.sim().truth().cell_current_ua;
            require!(
                complaints,
                (current_ua > 0) == (on == 1) && current_ua <= 600_000,
                "enable {on} gives {current_ua}"
            );
        }
    });
}

#[test]
fn init_changes_no_setting() {
    on_every_chip(|chip, complaints| {
        let sim = Simulator::new(chips::by_name(chip).unwrap());
        let before = registers(&sim);
        let rig = Rig::on(sim);
        let sim = rig.sim();
        for (register, bits) in changed_settings(&before, &sim) {
            let mut settings = sim.chip().fields().filter(|field| field.access == cellkeeper_sim::Access::Rw);
            let changed = settings.find(|field| field.address == register && field.mask() & bits != 0);
            require!(complaints, changed.is_none(), "init changes {changed:?}");
        }
    });
}

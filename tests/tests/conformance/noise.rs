//! Direct calls on a bus whose transfers succeed with wrong or lost data.

use cellkeeper_core::charger::{Events, Faults, Property};
use cellkeeper_core::describe::PropertyInfo;
use cellkeeper_core::Error;
use cellkeeper_sim::{Corruption, Simulator};
use cellkeeper_tests::Rig;

use crate::{changed_settings, on_every_chip, plugged, registers, require};

const NOISES: [Corruption; 3] = [Corruption::Set(0xFF), Corruption::Clear(0xFF), Corruption::Flip(0x12)];

/// Sets each property that is chosen to the ends of its range, with a fault on each of the transfers in turn. The
/// result and the registers must be those of a clean bus.
fn sets_despite(choose: fn(&PropertyInfo) -> bool, fault: impl Fn(&mut Simulator, u32)) {
    on_every_chip(|chip, complaints| {
        let mut rig = Rig::new(chip);
        rig.sim().set_frozen(true);
        let start = rig.sim().clone();
        for property in rig.info.properties().filter(|property| property.is_writable() && choose(property)) {
            let (name, range) = (property.constant.name, rig.charger.range(property).unwrap());
            for value in [range.min, range.max] {
                *rig.sim() = start.clone();
                rig.charger.init().unwrap();
                let expected = rig.charger.set(property, value);
                let clean = registers(&rig.sim());
                for skip in 0.. {
                    *rig.sim() = start.clone();
                    rig.charger.init().unwrap();
                    fault(&mut rig.sim(), skip);
                    let result = rig.charger.set(property, value);
                    if rig.sim().fault_pending() {
                        break;
                    }
                    let wrong = changed_settings(&clean, &rig.sim());
                    require!(complaints, result == expected, "{name} gives {result:?} at transfer {skip}");
                    require!(complaints, wrong.is_empty(), "{name} leaves {wrong:02X?} at transfer {skip}");
                }
            }
        }
        *rig.sim() = start;
    });
}

fn is_common(property: &PropertyInfo) -> bool {
    Property::try_from(property.constant.value as u32).is_ok()
}

#[test]
fn a_wrong_read_is_never_written_back() {
    for noise in NOISES {
        sets_despite(|_| true, |sim, skip| sim.corrupt_reads(skip, 1, None, noise));
    }
}

#[test]
fn a_write_that_is_spoilt_or_lost_is_made_again() {
    sets_despite(is_common, |sim, skip| sim.corrupt_writes(skip, 1, None, Corruption::Clear(0xFF)));
    sets_despite(is_common, |sim, skip| sim.drop_writes(skip, 1, None));
}

#[test]
fn a_write_that_never_takes_is_an_error_after_three_tries() {
    on_every_chip(|chip, complaints| {
        let mut rig = Rig::new(chip);
        let other = rig.charger.get(Property::ChargeEnable).unwrap() ^ 1;
        rig.sim().drop_writes(0, u32::MAX, None);
        rig.sim().reset_counters();
        let result = rig.charger.set(Property::ChargeEnable, other);
        require!(complaints, (result, rig.sim().counters().writes) == (Err(Error::Verify), 3), "it gives {result:?}");
    });
}

#[test]
fn a_wrong_read_is_no_status_and_all_ones_are_no_event() {
    on_every_chip(|chip, complaints| {
        let mut rig = plugged(chip);
        rig.charger.take_events().unwrap();
        rig.sim().set_frozen(true);
        let status = rig.charger.status().unwrap();
        for skip in 0..30 {
            for noise in NOISES {
                rig.sim().corrupt_reads(skip, 1, None, noise);
                require!(complaints, rig.charger.status() == Ok(status), "read {skip} changes the status");
            }
            rig.sim().corrupt_reads(skip, 1, None, Corruption::Set(0xFF));
            let occurred = rig.charger.take_events().unwrap();
            let is_quiet = (occurred.events, occurred.faults) == (Events::NONE, Faults::NONE);
            require!(complaints, is_quiet, "read {skip} gives {occurred:?}");
        }
    });
}

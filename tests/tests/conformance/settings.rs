//! Every property that can be set.

use cellkeeper_core::describe::PropertyInfo;
use cellkeeper_core::Error;
use cellkeeper_sim::Failure;
use cellkeeper_tests::Rig;

use crate::{changed_settings, on_every_chip, registers, require, settings_of, with_extreme_neighbours};

/// The bits that a property owns besides its main field: chip, the start of the property's name, register and mask.
const FURTHER_BITS: &[(&str, &str, u8, u16)] = &[
    ("bq25630", "AdcEnable", 0x2B, 0x40),
    ("bq25630", "ColdLimit", 0x1C, 0xC0),
    ("bq25630", "ColdLimit", 0x1E, 0x30),
    ("bq25630", "HotLimit", 0x1C, 0x03),
    ("bq25630", "HotLimit", 0x1D, 0x30),
    ("axp2585", "GaugeCapacityUah", 0xE0, 0x80),
    ("axp2585", "GaugeCapacityUah", 0xE1, 0xFF),
    ("axp2585", "GaugeCounterUah", 0xE2, 0x80),
    ("axp2585", "GaugeCounterUah", 0xE3, 0xFF),
    ("axp2585", "GaugeResistanceUohm", 0xBB, 0xFF),
    ("axp2585", "SafetyTimerEnable", 0x8E, 0x80),
    ("axp2585", "ThermistorEnable", 0x80, 0x20),
    ("axp2585", "ThermistorEnable", 0x81, 0x08),
    // The password.
    ("tc7734", "", 0x15, 0xFF),
    ("ip6301", "InputCurrentLimitUa", 0x50, 0x04),
    ("ip6301", "InputCurrentLimitUa", 0x51, 0x60),
    ("ip6301", "InputVoltageLimitUv", 0x0A, 0xC0),
    ("ip6301", "InputVoltageLimitUv", 0x50, 0x08),
    ("ip6301", "WatchdogMs", 0x1A, 0x08),
    ("ip5312", "ChargeCurrentUa", 0x2B, 0x1F),
    ("ip5312", "ChargeCurrentUa", 0x51, 0xF8),
    ("ip5312", "FiveVoltChargeCurrentUa", 0x51, 0xF8),
    ("ip5312", "ThermistorEnable", 0x04, 0x01),
    ("ip5312", "Gpio0Mode", 0x56, 0x01),
    ("ip5312", "Gpio0Mode", 0x58, 0x01),
    ("ip5312", "Gpio1Mode", 0x56, 0x02),
    ("ip5312", "Gpio1Mode", 0x58, 0x02),
    ("ip5312", "Gpio2Mode", 0x56, 0x04),
    ("ip5312", "Gpio2Mode", 0x58, 0x04),
    ("ip5312", "Gpio3Mode", 0x5A, 0x08),
    ("ip5312", "Gpio3Mode", 0x5B, 0x01),
    ("ip5312", "Gpio3Mode", 0xC4, 0xFF),
    ("ip5312", "Gpio5Mode", 0x56, 0x20),
    ("ip5312", "Gpio5Mode", 0x58, 0x20),
];

fn settings(chip: &str) -> Vec<PropertyInfo> {
    Rig::new(chip).info.properties().filter(|property| property.is_writable()).collect()
}

fn owned_bits(chip: &str, property: &PropertyInfo, register: u8) -> u16 {
    let further = FURTHER_BITS
        .iter()
        .filter(|row| (row.0, row.2) == (chip, register) && property.constant.name.starts_with(row.1));
    further.fold(if property.register() == register { property.mask() } else { 0 }, |bits, row| bits | row.3)
}

#[test]
fn no_setter_touches_a_neighbouring_bit() {
    on_every_chip(|chip, complaints| {
        for highest in [false, true] {
            let mut rig = with_extreme_neighbours(chip, highest);
            let start = rig.sim().clone();
            for property in settings(chip) {
                let range = rig.charger.range(property).unwrap();
                for value in [range.min, range.max] {
                    *rig.sim() = start.clone();
                    let _ = rig.charger.set(property, value);
                    for (register, bits) in changed_settings(&registers(&start), &rig.sim()) {
                        let stray = bits & !owned_bits(chip, &property, register);
                        require!(
                            complaints,
                            stray == 0,
                            "{} changes {register:#04X}/{stray:#04X}",
                            property.constant.name
                        );
                    }
                }
            }
            // These backgrounds are not states that the datasheet allows.
            rig.sim().clear_breaches();
        }
    });
}

#[test]
fn every_setting_is_legal_and_reads_back() {
    on_every_chip(|chip, complaints| {
        for property in settings(chip).into_iter().filter(|property| !property.is_command()) {
            let (name, mut rig) = (property.constant.name, Rig::new(chip));
            rig.sim().set_frozen(true);
            let start = rig.sim().clone();
            for value in settings_of(&rig, property) {
                *rig.sim() = start.clone();
                match rig.charger.set(property, value) {
                    Err(Error::Interlock) => require!(
                        complaints,
                        rig.sim().counters().writes == start.counters().writes,
                        "{name} writes and refuses"
                    ),
                    applied => {
                        require!(complaints, applied == Ok(value), "{name} does not take its own settings");
                        require!(
                            complaints,
                            rig.charger.get(property) == Ok(value),
                            "{name} does not read back {value}"
                        );
                    }
                }
                let breaches = rig.sim().breaches().to_vec();
                require!(complaints, breaches.is_empty(), "{name} breaks a rule: {breaches:?}");
                rig.sim().clear_breaches();
            }
        }
    });
}

#[test]
fn a_request_out_of_range_or_for_a_reading_touches_nothing() {
    on_every_chip(|chip, complaints| {
        let mut rig = Rig::new(chip);
        rig.sim().reset_counters();
        for property in rig.info.properties() {
            let range = rig.charger.range(property).unwrap();
            let refusal = if range.writable { Error::Range } else { Error::Unsupported };
            for request in [i32::MIN, range.min.saturating_sub(1), range.max.saturating_add(1), i32::MAX] {
                require!(
                    complaints,
                    rig.charger.set(property, request) == Err(refusal),
                    "{} takes {request}",
                    property.constant.name
                );
            }
        }
        assert_eq!(rig.sim().counters().transfers, 0);
    });
}

#[test]
fn a_failed_transfer_is_reported_and_ends_the_call_and_no_garbage_is_written() {
    on_every_chip(|chip, complaints| {
        let mut rig = Rig::new(chip);
        rig.sim().set_frozen(true);
        let start = rig.sim().clone();
        for property in settings(chip).into_iter().filter(|property| !property.is_command()) {
            let (name, value) = (property.constant.name, rig.charger.range(property).unwrap().max);
            for skip in 0.. {
                *rig.sim() = start.clone();
                rig.sim().reset_counters();
                rig.sim().fail_transfers(skip, 1, Failure::Before);
                let result = rig.charger.set(property, value);
                if rig.sim().fault_pending() {
                    break;
                }
                require!(complaints, result == Err(Error::Bus), "{name} hides the failure of transfer {skip}");
                require!(complaints, rig.sim().counters().transfers == skip + 1, "{name} goes on after a failure");
                for (register, bits) in changed_settings(&registers(&start), &rig.sim()) {
                    require!(
                        complaints,
                        bits & !owned_bits(chip, &property, register) == 0,
                        "{name} spoils {register:#04X}"
                    );
                }
            }
        }
        *rig.sim() = start;
    });
}

//! The driver's register map and the emulator's were read from the datasheet apart, and must agree.

use std::collections::BTreeSet;

use cellkeeper_tests::Rig;

use crate::{on_every_chip, require};

/// Bits that one side takes as a single field and the other as two: chip, register and mask.
const DIVIDED: &[(&str, u8, u16)] = &[
    ("axp2585", 0x33, 0x30),
    ("ip6301", 0x78, 0x30),
    ("ip6301", 0x7A, 0x30),
    ("ip6301", 0x7C, 0x30),
    ("ip6301", 0x7E, 0x30),
    ("ip6301", 0x80, 0x30),
    ("ip6301", 0x85, 0x30),
];

#[test]
fn no_mask_is_narrower_or_wider_than_its_field() {
    on_every_chip(|chip, complaints| {
        let rig = Rig::new(chip);
        let whole = |address: u8, mask: u16| {
            let divided = DIVIDED.iter().find(|row| (row.0, row.1) == (chip, address) && row.2 & mask == mask);
            (address, divided.map_or(mask, |row| row.2))
        };
        let emulated: BTreeSet<_> = rig.sim().chip().fields().map(|field| whole(field.address, field.mask())).collect();
        let registers = rig.info.registers.iter();
        let driven =
            registers.flat_map(|register| register.fields.iter().map(|field| whole(register.address, field.mask())));
        for field in emulated.symmetric_difference(&driven.collect()) {
            let side = if emulated.contains(field) { "emulator" } else { "driver" };
            complaints.add(format!("only the {side} has the field {field:02X?}"));
        }
    });
}

#[test]
fn settings_reset_to_the_same_values() {
    on_every_chip(|chip, complaints| {
        let rig = Rig::new(chip);
        for register in rig.info.registers {
            let emulated = rig.sim().chip().registers.iter().find(|other| other.address == register.address);
            let (Some(reset), Some(emulated)) = (register.reset, emulated) else { continue };
            for field in register.fields.iter().filter(|field| field.is_setting()) {
                require!(
                    complaints,
                    field.code_in(reset) == field.code_in(emulated.reset),
                    "{} resets differently",
                    field.name
                );
            }
        }
    });
}

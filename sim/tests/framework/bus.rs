//! Breaches, injected faults, counters and the embedded-hal traits.

use std::cell::RefCell;

use cellkeeper_sim::{chips, Breach, BreachKind, BusError, Failure, Handle, Simulator};
use embedded_hal::delay::DelayNs;
use embedded_hal::i2c::{I2c, Operation};

const ADDRESS: u8 = 0x6B;

fn chip() -> Simulator {
    Simulator::new(&chips::BQ25630)
}

#[test]
fn each_bad_write_is_recorded_and_changes_nothing() {
    for (bytes, kind, register) in [
        (&[0x14, 0x1C][..], BreachKind::ReservedBitChanged, 0x14),
        (&[0x04, 0x21, 0x0D], BreachKind::ReservedBitChanged, 0x04),
        (&[0x42, 0x01], BreachKind::UndocumentedAddress, 0x42),
        (&[0x04, 0x00], BreachKind::SplitWrite, 0x04),
        (&[0x05, 0x0C], BreachKind::SplitWrite, 0x04),
        (&[0x4D, 0x02], BreachKind::ReadOnlyWrite, 0x4D),
    ] {
        let mut sim = chip();
        let before = sim.peek(register);
        sim.write(ADDRESS, bytes).unwrap();
        assert_eq!((sim.breaches(), sim.peek(register)), (&[Breach { kind, register }][..], before));
    }
}

#[test]
fn a_read_past_the_map_gives_ones_and_every_breach_is_counted() {
    let mut sim = chip();
    let mut bytes = [0; 21];
    sim.write_read(ADDRESS, &[0x4D], &mut bytes).unwrap();
    assert_eq!((bytes[0], bytes[1], sim.breach_count(), sim.breaches().len()), (0x01, 0xFF, 20, 16));
    assert_eq!(sim.breaches()[0].to_string(), "register 0x4E: the address is not documented");
}

#[test]
fn a_fault_strikes_before_or_after_the_write() {
    for (failure, error, held) in [
        (Failure::Before, BusError::Fault, 0x0D20),
        (Failure::Nack, BusError::Nack, 0x0D20),
        (Failure::After, BusError::Fault, 0x0CD0),
    ] {
        let mut sim = chip();
        sim.fail_transfers(1, 1, failure);
        sim.write(ADDRESS, &[0x04]).unwrap();
        assert!(sim.fault_pending());
        assert_eq!(sim.write(ADDRESS, &[0x04, 0xD0, 0x0C]), Err(error));
        assert_eq!((sim.peek(0x04), sim.fault_pending()), (held, false));
    }
}

#[test]
fn a_read_that_fails_late_loses_the_flags() {
    let mut sim = chip();
    let mut flags = [0];
    sim.fail_for_ms(100, Failure::After);
    sim.advance_ms(99);
    assert_eq!((sim.write_read(ADDRESS, &[0x23], &mut flags), flags), (Err(BusError::Fault), [0xA5]));
    sim.advance_ms(1);
    assert_eq!((sim.write_read(ADDRESS, &[0x23], &mut flags), flags), (Ok(()), [0]));
}

#[test]
fn traffic_and_delays_are_counted() {
    let mut sim = chip();
    sim.write(ADDRESS, &[0x04, 0x20, 0x0D]).unwrap();
    sim.write_read(ADDRESS, &[0x04], &mut [0; 2]).unwrap();
    assert_eq!(sim.write(0x6A, &[0x04]), Err(BusError::Nack));
    sim.delay_us(600);
    sim.delay_us(1_500);
    let seen = sim.counters();
    assert_eq!((seen.transfers, seen.writes, seen.failures, seen.bytes), (3, 1, 1, 4 + 5 + 2));
    assert_eq!((seen.longest_delay_us, seen.total_delay_us, sim.now_ms()), (1_500, 2_100, 2));
}

#[test]
fn adjacent_operations_are_one_run_of_bytes() {
    let sim = RefCell::new(chip());
    let mut bus = Handle(&sim);
    bus.transaction(ADDRESS, &mut [Operation::Write(&[0x04]), Operation::Write(&[0xD0, 0x0C])]).unwrap();
    let (mut low, mut high) = ([0], [0]);
    let mut read = [Operation::Write(&[0x04]), Operation::Read(&mut low), Operation::Read(&mut high)];
    bus.transaction(ADDRESS, &mut read).unwrap();
    assert_eq!((low, high, sim.borrow().breach_count()), ([0xD0], [0x0C], 0));
    let mut backwards = [Operation::Read(&mut low), Operation::Write(&[0x04])];
    assert_eq!(bus.transaction(ADDRESS, &mut backwards), Err(BusError::Misuse));
}

#[test]
fn a_frozen_chip_keeps_poked_status() {
    let mut sim = chip();
    sim.set_frozen(true);
    assert!(sim.poke_field("CHG_STAT", 0b110) && !sim.poke_field("NO_SUCH_FIELD", 1));
    sim.advance_ms(10_000);
    assert_eq!(sim.peek(0x20), 0x30);
    sim.set_frozen(false);
    assert_eq!(sim.peek_field("CHG_STAT"), Some(0));
}

use cellkeeper_core::charger::Charger;
use cellkeeper_core::chips::tc7734::{self, Property as Own};
use cellkeeper_core::{Bus, Error};
use cellkeeper_sim::{chips, BreachKind, Failure, Simulator};

use crate::rig;

/// Notes what is sent, and can read a register itself just after the password, as another task might.
struct SharedBus {
    sim: Simulator,
    sent: Vec<Vec<u8>>,
    comes_between: bool,
}

impl Bus for SharedBus {
    fn transfer(&mut self, address: u8, tx: &[u8], rx: &mut [u8]) -> Result<(), i32> {
        self.sent.push(tx.to_vec());
        self.sim.transfer(address, tx, rx).map_err(|_| 1)?;
        if self.comes_between && tx == [0x15, 0xAB] {
            self.sim.transfer(address, &[0x21], &mut [0]).map_err(|_| 1)?;
        }
        Ok(())
    }

    fn delay_us(&mut self, us: u32) {
        self.sim.wait_us(us);
    }
}

fn on_shared_bus(comes_between: bool) -> Charger<SharedBus> {
    let sim = Simulator::new(chips::by_name("tc7734").unwrap());
    let mut charger = Charger::new(&tc7734::CHIP, SharedBus { sim, sent: Vec::new(), comes_between });
    charger.init().unwrap();
    charger.bus_mut().sent.clear();
    charger
}

#[test]
fn a_protected_write_is_read_unlock_write_verify() {
    let mut charger = on_shared_bus(false);
    charger.set(Own::Dcdc1VoltageUv, 1_100_000).unwrap();
    assert_eq!(charger.release().sent, [&[0x04][..], &[0x04], &[0x15, 0xAB], &[0x04, 0xA4], &[0x04], &[0x04]]);
}

#[test]
fn other_registers_get_no_password() {
    let mut charger = on_shared_bus(false);
    charger.set(Own::BacklightMpct, 0).unwrap();
    assert_eq!(charger.release().sent, [&[0x08][..], &[0x08], &[0x08, 0x80], &[0x08]]);
}

#[test]
fn a_transfer_that_takes_the_unlock_is_noticed() {
    let mut charger = on_shared_bus(true);
    assert_eq!(charger.set(Own::Dcdc1VoltageUv, 1_100_000), Err(Error::Verify));
    assert_eq!(charger.write_registers(0x14, &[0x01]), Err(Error::Verify));
    let sim = charger.release().sim;
    assert_eq!((sim.peek(0x04), sim.peek(0x14)), (0xA2, 0x00));
    assert_eq!(sim.breaches()[0].kind, BreachKind::LockedWrite);
}

#[test]
fn raw_writes_unlock_each_register() {
    let mut rig = rig();
    let bytes = [0x55, 0xB3, 0x85, 0x3F, 0xC1, 0x81];
    rig.charger.write_registers(0x03, &bytes).unwrap();
    let mut read = [0; 6];
    rig.charger.read_registers(0x03, &mut read).unwrap();
    assert_eq!(read, bytes);
}

#[test]
fn a_failure_at_any_step_is_reported_and_a_retry_works() {
    for failure in [Failure::Before, Failure::After] {
        for (step, register) in (0..).zip([0x05, 0x05, 0x15, 0x05, 0x05, 0x05]) {
            let mut rig = rig();
            rig.sim().fail_transfers(step, 1, failure);
            assert_eq!(rig.charger.set(Own::Dcdc3VoltageUv, 2_800_000), Err(Error::Bus));
            assert_eq!(rig.charger.bus_error().unwrap().register, register);
            assert_eq!(rig.charger.set(Own::Dcdc3VoltageUv, 2_800_000), Ok(2_800_000));
            assert_eq!(rig.sim().output("DCDC3"), Some(2_800_000));
        }
    }
}

#[test]
fn another_product_code_is_refused() {
    let mut rig = rig();
    rig.sim().set_frozen(true);
    rig.sim().poke(0x28, 0x0F);
    assert_eq!(rig.charger.init(), Ok(()));
    rig.sim().poke(0x28, 0x10);
    assert_eq!(rig.charger.init(), Err(Error::WrongChip));
}

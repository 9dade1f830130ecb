//! Writes to the registers that the password protects.

use super::registers::*;
use crate::charger::access::device::Device;
use crate::charger::bits::field::Field;
use crate::Error;

const PASSWORD: u8 = 0xAB;

/// Each protected register with its writable bits. The others are read only, so they cannot be verified.
const PROTECTED: [(u8, u8); 7] = [
    register_of(&[VLDO2, VLDO1]),
    register_of(&[VDCDC2, VDCDC1]),
    register_of(&[DC4_PS, DC3_PS, VDCDC3]),
    register_of(&[DLY3, DLY2, DLY1]),
    register_of(&[SEQTYPE, PWROFFSEQ, DLY3EN, DLY2EN, DLY1EN]),
    register_of(&[VSYS_LOW, VUVLO, PGDLY]),
    register_of(&[DC4PG_MK, DC3PG_MK, DC2PG_MK, DC1PG_MK, LDO2PG_MK, LDO1PG_MK]),
];

const fn register_of(fields: &[Field]) -> (u8, u8) {
    match fields {
        [] => (0, 0),
        [field, rest @ ..] => (field.register, field.mask() as u8 | register_of(rest).1),
    }
}

/// The password opens the next transfer alone, even if that is a read. A locked write is acknowledged all the same, so
/// only reading back shows that another user of the bus came between. Raw writes get this check too.
pub(super) fn write(device: &mut Device, tx: &[u8]) {
    let &[register, value] = tx else {
        device.fail(Error::Argument);
        return;
    };
    let Some(&(_, writable)) = PROTECTED.iter().find(|(protected, _)| *protected == register) else {
        return device.transfer(tx, &mut []);
    };
    device.transfer(&[PWD.register, PASSWORD], &mut []);
    device.transfer(tx, &mut []);
    let mut kept = [0];
    device.fetch(register, &mut kept);
    device.fail_if((kept[0] ^ value) & writable != 0, Error::Verify);
}

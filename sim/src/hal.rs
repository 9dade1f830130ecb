//! The embedded-hal traits, on the simulator itself and on a handle that shares it.

use core::cell::RefCell;
use core::ops::Deref;

use embedded_hal::delay::DelayNs;
use embedded_hal::i2c::{Error, ErrorKind, ErrorType, I2c, NoAcknowledgeSource, Operation};

use crate::{BusError, Simulator};

/// A register address and the whole register map.
const LONGEST_TRANSFER: usize = 257;

impl Error for BusError {
    fn kind(&self) -> ErrorKind {
        match self {
            Self::Nack => ErrorKind::NoAcknowledge(NoAcknowledgeSource::Address),
            Self::Fault => ErrorKind::Bus,
            Self::Misuse => ErrorKind::Other,
        }
    }
}

impl ErrorType for Simulator {
    type Error = BusError;
}

impl I2c for Simulator {
    fn transaction(&mut self, address: u8, operations: &mut [Operation<'_>]) -> Result<(), BusError> {
        match operations {
            [Operation::Write(tx)] => self.transfer(address, tx, &mut []),
            [Operation::Write(tx), Operation::Read(rx)] => self.transfer(address, tx, rx),
            _ => gathered_transfer(self, address, operations),
        }
    }
}

/// Adjacent operations of one direction are a single run of bytes on the wire.
fn gathered_transfer(sim: &mut Simulator, address: u8, operations: &mut [Operation<'_>]) -> Result<(), BusError> {
    let (mut tx, mut rx) = ([0; LONGEST_TRANSFER], [0; LONGEST_TRANSFER]);
    let (mut tx_len, mut rx_len) = (0, 0);
    for operation in operations.iter() {
        match operation {
            Operation::Write(_) if rx_len > 0 => return Err(BusError::Misuse),
            Operation::Write(bytes) => {
                tx.iter_mut().skip(tx_len).zip(*bytes).for_each(|(slot, byte)| *slot = *byte);
                tx_len += bytes.len();
            }
            Operation::Read(bytes) => rx_len += bytes.len(),
        }
    }
    let (tx, rx) = tx.get(..tx_len).zip(rx.get_mut(..rx_len)).ok_or(BusError::Misuse)?;
    sim.transfer(address, tx, rx)?;
    let mut received = rx.iter();
    for operation in operations {
        if let Operation::Read(bytes) = operation {
            bytes.iter_mut().zip(&mut received).for_each(|(slot, byte)| *slot = *byte);
        }
    }
    Ok(())
}

impl DelayNs for Simulator {
    fn delay_ns(&mut self, ns: u32) {
        self.wait_us(ns.div_ceil(1000));
    }

    fn delay_us(&mut self, us: u32) {
        self.wait_us(us);
    }

    fn delay_ms(&mut self, ms: u32) {
        self.wait_us(ms.saturating_mul(1000));
    }
}

/// A bus and a delay for a driver to own while the test keeps the simulator. It wraps a `&RefCell<Simulator>` or an
/// `Rc<RefCell<Simulator>>`.
///
/// ```
/// use cellkeeper_sim::{chips, Handle, Simulator};
/// use core::cell::RefCell;
/// use embedded_hal::delay::DelayNs;
///
/// let sim = RefCell::new(Simulator::new(&chips::BQ25630));
/// let mut delay = Handle(&sim);
/// delay.delay_ms(5);
/// assert_eq!(sim.borrow().now_ms(), 5);
/// ```
#[derive(Clone, Copy)]
pub struct Handle<P>(pub P);

impl<P: Deref<Target = RefCell<Simulator>>> Handle<P> {
    fn with<T>(&self, action: impl FnOnce(&mut Simulator) -> T) -> Option<T> {
        self.0.try_borrow_mut().ok().map(|mut sim| action(&mut sim))
    }
}

impl<P> ErrorType for Handle<P> {
    type Error = BusError;
}

impl<P: Deref<Target = RefCell<Simulator>>> I2c for Handle<P> {
    fn transaction(&mut self, address: u8, operations: &mut [Operation<'_>]) -> Result<(), BusError> {
        self.with(|sim| sim.transaction(address, operations)).unwrap_or(Err(BusError::Misuse))
    }
}

impl<P: Deref<Target = RefCell<Simulator>>> DelayNs for Handle<P> {
    fn delay_ns(&mut self, ns: u32) {
        self.with(|sim| sim.delay_ns(ns));
    }

    fn delay_us(&mut self, us: u32) {
        self.with(|sim| sim.delay_us(us));
    }

    fn delay_ms(&mut self, ms: u32) {
        self.with(|sim| sim.delay_ms(ms));
    }
}

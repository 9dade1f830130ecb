//! A driver wired to its emulator.

use std::cell::{RefCell, RefMut};
use std::rc::Rc;

use cellkeeper_core::charger::{Charger, Key};
use cellkeeper_core::describe::{chip_named, ChipInfo};
use cellkeeper_core::{Error, HalBus, Result};
use cellkeeper_sim::{chips, Board, Handle, Simulator};

type SimHandle = Handle<Rc<RefCell<Simulator>>>;

/// The bus to an emulator.
pub type SimBus = HalBus<SimHandle, SimHandle>;

/// An initialised charger on an emulated chip. Dropping it fails the test if the emulator saw a breach.
pub struct Rig {
    /// The driver.
    pub charger: Charger<SimBus>,
    /// Its tables.
    pub info: &'static ChipInfo,
    sim: Rc<RefCell<Simulator>>,
}

impl Rig {
    /// The chip with this part number, just powered on, on the default board.
    pub fn new(name: &str) -> Self {
        Self::with_board(name, Board::default())
    }

    /// The chip with this part number, just powered on, on the given board.
    pub fn with_board(name: &str, board: Board) -> Self {
        Self::on(Simulator::with_board(chips::by_name(name).expect("an emulated chip"), board))
    }

    /// A driver that starts on an emulator in any state.
    pub fn on(sim: Simulator) -> Self {
        let info = chip_named(sim.chip().name).expect("a driver");
        let sim = Rc::new(RefCell::new(sim));
        let mut charger = Charger::new(info.chip, HalBus::new(Handle(sim.clone()), Handle(sim.clone())));
        charger.init().expect("init");
        Self { charger, info, sim }
    }

    /// The emulator.
    pub fn sim(&self) -> RefMut<'_, Simulator> {
        self.sim.borrow_mut()
    }

    /// Reads a measurement, and lets up to five seconds pass until it is ready.
    pub fn measure(&mut self, property: impl Key) -> Result<i32> {
        for _ in 0..50 {
            match self.charger.get(property) {
                Err(Error::NotReady) => self.sim().advance_ms(100),
                result => return result,
            }
        }
        Err(Error::NotReady)
    }
}

impl Drop for Rig {
    fn drop(&mut self) {
        if !std::thread::panicking() {
            assert_eq!(self.sim().breaches(), [], "the driver broke the {}'s rules", self.info.name);
        }
    }
}

//! Any kind of charger that a supervisor runs on, wired to its emulator.

use std::cell::{RefCell, RefMut};
use std::ops::{Deref, DerefMut};
use std::rc::Rc;

use cellkeeper_core::any_charger::{Driver, DriverCharger, PinCharger, PinSet, Pins};
use cellkeeper_core::charger::control::Control;
use cellkeeper_core::charger::{Charger, Features, Property, Range, Status};
use cellkeeper_core::describe::chip_named;
use cellkeeper_core::{Error, HalBus, Result};
use cellkeeper_sim::{chips, Board, Handle, PinPart, Simulator};

use crate::SimBus;

/// Every chip.
pub const CHIPS: [&str; 5] = ["bq25630", "axp2585", "tc7734", "ip6301", "ip5312"];

/// The chips; an AXP2585 behind callbacks that offer all it has, and behind the fewest that will do; and the board's
/// pin charger with all its pins, without the one for the input, and without the enable pin.
pub const CHARGERS: [&str; 10] = [
    "bq25630",
    "axp2585",
    "tc7734",
    "ip6301",
    "ip5312",
    "callbacks",
    "few-callbacks",
    "pins",
    "pins-blind",
    "pins-watch",
];

type Shared = Rc<RefCell<Simulator>>;

/// A charger on an emulated board. Dropping it fails the test if the emulator saw a breach.
pub struct Fitting {
    /// What the supervisor is given.
    pub charger: AnyCharger,
    /// One of [`CHARGERS`].
    pub name: &'static str,
    sim: Shared,
}

impl Fitting {
    /// Just powered on.
    pub fn new(name: &str, board: Board) -> Self {
        let name = CHARGERS.into_iter().find(|&known| known == name).expect("a known charger");
        let chip = match name {
            "callbacks" | "few-callbacks" => &chips::AXP2585,
            "pins" | "pins-blind" | "pins-watch" => &chips::PINS,
            _ => chips::by_name(name).expect("an emulated chip"),
        };
        let sim = Rc::new(RefCell::new(Simulator::with_board(chip, board)));
        Self { charger: AnyCharger::start(name, &sim).expect("init"), name, sim }
    }

    /// Starts the driver afresh, as after a reboot. If the chip does not answer, nothing happens.
    pub fn restart(&mut self) -> Result {
        self.charger = AnyCharger::start(self.name, &self.sim)?;
        Ok(())
    }

    /// The emulator.
    pub fn sim(&self) -> RefMut<'_, Simulator> {
        self.sim.borrow_mut()
    }
}

impl Drop for Fitting {
    fn drop(&mut self) {
        if !std::thread::panicking() {
            assert_eq!(self.sim().breaches(), [], "the driver broke the rules of {}", self.name);
        }
    }
}

/// One of the three kinds.
pub enum AnyCharger {
    /// One of the five.
    Chip(Charger<SimBus>),
    /// One behind callbacks.
    Driver(DriverCharger<Vendor>),
    /// One with no bus.
    Pins(PinCharger<BoardPins>),
}

impl AnyCharger {
    fn start(name: &str, sim: &Shared) -> Result<Self> {
        if name.starts_with("pins") {
            let fitted = sim.borrow().board().pin_charger;
            let pins =
                BoardPins { sim: sim.clone(), has_input: name != "pins-blind", has_enable: name != "pins-watch" };
            return PinCharger::new(pins, fitted.voltage_uv, fitted.current_ua).map(Self::Pins);
        }
        let info = chip_named(sim.borrow().chip().name).expect("a driver");
        let mut charger = Charger::new(info.chip, HalBus::new(Handle(sim.clone()), Handle(sim.clone())));
        charger.init()?;
        if name.ends_with("callbacks") {
            return DriverCharger::new(Vendor { charger, offers_all: name == "callbacks" }).map(Self::Driver);
        }
        Ok(Self::Chip(charger))
    }

    /// The values that a property can take.
    pub fn range(&self, property: Property) -> Result<Range> {
        match self {
            Self::Chip(charger) => charger.range(property),
            Self::Driver(charger) => charger.range(property),
            Self::Pins(charger) => charger.range(property),
        }
    }

    /// Reads a property behind the supervisor's back.
    pub fn get(&mut self, property: Property) -> Result<i32> {
        match self {
            Self::Chip(charger) => charger.get(property),
            Self::Driver(charger) => charger.get(property),
            Self::Pins(charger) => charger.get(property),
        }
    }

    /// Writes one.
    pub fn set(&mut self, property: Property, value: i32) -> Result<i32> {
        match self {
            Self::Chip(charger) => charger.set(property, value),
            Self::Driver(charger) => charger.set(property, value),
            Self::Pins(charger) => charger.set(property, value),
        }
    }

    /// The driver of one of the five. It fails the test on any other.
    pub fn chip(&mut self) -> &mut Charger<SimBus> {
        let Self::Chip(charger) = self else { panic!("this charger is not one of the five chips") };
        charger
    }
}

impl Deref for AnyCharger {
    type Target = dyn Control;

    fn deref(&self) -> &Self::Target {
        match self {
            Self::Chip(charger) => charger,
            Self::Driver(charger) => charger,
            Self::Pins(charger) => charger,
        }
    }
}

impl DerefMut for AnyCharger {
    fn deref_mut(&mut self) -> &mut Self::Target {
        match self {
            Self::Chip(charger) => charger,
            Self::Driver(charger) => charger,
            Self::Pins(charger) => charger,
        }
    }
}

/// Stands for a vendor's code: plain gets and sets, and none of what the supervisor knows about the chip.
pub struct Vendor {
    charger: Charger<SimBus>,
    offers_all: bool,
}

impl Driver for Vendor {
    fn range(&self, property: Property) -> core::result::Result<Range, i32> {
        let is_needed =
            matches!(property, Property::ChargeEnable | Property::ChargeVoltageUv | Property::ChargeCurrentUa);
        let range = if is_needed || self.offers_all { self.charger.range(property) } else { Err(Error::Unsupported) };
        Ok(range?)
    }

    fn get(&mut self, property: Property) -> core::result::Result<i32, i32> {
        Ok(self.charger.get(property)?)
    }

    fn set(&mut self, property: Property, value: i32) -> core::result::Result<(), i32> {
        // The chip's own driver rounds a cold limit up, and a callback has to round down.
        let mut requests = (0..).map(|step| value - 100 * step);
        let request =
            requests.find(|&request| self.charger.round(property, request).map_or(true, |held| held <= value));
        Ok(self.charger.set(property, request.unwrap_or(value)).map(drop)?)
    }

    fn status(&mut self) -> core::result::Result<Status, i32> {
        let whole = self.charger.status()?;
        let mut least = Status::IDLE;
        (least.input_present, least.phase) = (whole.input_present, whole.phase);
        Ok(if self.offers_all { whole } else { least })
    }

    fn features(&self) -> Features {
        if self.offers_all {
            Features::SOURCE_DETECTION
        } else {
            Features::NONE
        }
    }
}

/// Every status pin that the part has, and perhaps one for the source.
pub struct BoardPins {
    sim: Shared,
    has_input: bool,
    has_enable: bool,
}

/// From the charging, done and input pins.
fn pin_set(members: [bool; 3]) -> PinSet {
    let pins = [PinSet::CHARGING, PinSet::DONE, PinSet::INPUT].into_iter().zip(members);
    pins.fold(PinSet::NONE, |set, (pin, is_member)| if is_member { set | pin } else { set })
}

impl Pins for BoardPins {
    fn wired(&self) -> PinSet {
        let has_done = self.sim.borrow().board().pin_charger.part != PinPart::Bq24074;
        pin_set([true, has_done, self.has_input])
    }

    fn read(&mut self) -> core::result::Result<PinSet, i32> {
        let pins = self.sim.borrow_mut().read_pins().map_err(|_| -1)?;
        Ok(pin_set([pins.charging, pins.done, pins.input]))
    }

    fn has_enable(&self) -> bool {
        self.has_enable
    }

    fn set_enable(&mut self, enable: bool) -> core::result::Result<(), i32> {
        self.sim.borrow_mut().set_enable_pin(enable).map_err(|_| -1)
    }
}

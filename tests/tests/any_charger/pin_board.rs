//! Firmware on an emulated charger with any of its pins wired.

use std::cell::{RefCell, RefMut};
use std::rc::Rc;

use cellkeeper_core::any_charger::{Divider, PinCharger, PinSet, Pins};
use cellkeeper_core::gauge::{self, Gauge, Profile};
use cellkeeper_core::supervisor::{Config, Event, EventKind, Reason, State, Supervisor};
use cellkeeper_sim::{chips, Board, Cell, PinPart, Simulator, Source, Truth};

pub const CHARGING: PinSet = PinSet::CHARGING;
pub const DONE: PinSet = PinSet::DONE;
pub const INPUT: PinSet = PinSet::INPUT;

#[derive(Clone, Copy, Debug)]
pub struct Wiring {
    pub part: PinPart,
    pub wired: PinSet,
    pub has_enable: bool,
}

impl Wiring {
    pub const fn tp4056(wired: PinSet, has_enable: bool) -> Self {
        Self { part: PinPart::Tp4056, wired, has_enable }
    }

    /// Each part with each subset of its pins that has all of `least`, with an enable pin and with none.
    pub fn all_with(least: PinSet) -> impl Iterator<Item = Self> {
        let parts = [PinPart::Tp4056, PinPart::Mcp73831, PinPart::Bq24074, PinPart::Cn3065];
        let sets = move |part| (0..8).map(move |bits| (part, PinSet::from_bits(bits)));
        let exist = move |&(part, wired): &(_, PinSet)| {
            wired.contains(least) && !(part == PinPart::Bq24074 && wired.contains(DONE))
        };
        let both = |(part, wired)| [true, false].map(|has_enable| Self { part, wired, has_enable });
        parts.into_iter().flat_map(sets).filter(exist).flat_map(both)
    }

    /// Those with an enable pin, or those with none, on the TP4056.
    pub fn usual(has_enable: bool) -> [Self; 3] {
        [CHARGING, CHARGING | DONE, CHARGING | DONE | INPUT].map(|wired| Self::tp4056(wired, has_enable))
    }
}

pub struct Wires(Rc<RefCell<Simulator>>, Wiring);

impl Pins for Wires {
    fn wired(&self) -> PinSet {
        self.1.wired
    }

    fn read(&mut self) -> Result<PinSet, i32> {
        let pins = self.0.borrow_mut().read_pins().map_err(|_| -70)?;
        Ok(CHARGING.when(pins.charging) | DONE.when(pins.done) | INPUT.when(pins.input))
    }

    fn has_enable(&self) -> bool {
        self.1.has_enable
    }

    fn set_enable(&mut self, enable: bool) -> Result<(), i32> {
        self.0.borrow_mut().set_enable_pin(enable).map_err(|_| -71)
    }
}

/// 4.2 V and 500 mA, as the emulator has them, with polls far enough apart for scenarios that take hours.
pub fn config() -> Config {
    let mut config = Config::new(4_200_000, 500_000, 500_000);
    (config.poll_ms, config.idle_poll_ms) = (10_000, 10_000);
    config
}

/// A cell of 1 Ah on a source.
pub fn plugged(soc_pct: f32) -> Board {
    let mut board = Board::default();
    (board.cell, board.source) = (Cell::new(1_000_000, soc_pct), Some(Source::DCP));
    board
}

pub struct PinBoard {
    pub wiring: Wiring,
    pub charger: PinCharger<Wires>,
    pub supervisor: Supervisor,
    pub gauge: Gauge<'static>,
    pub divider: Option<Divider>,
    pub divider_saves: usize,
    pub events: Vec<Event>,
    sim: Rc<RefCell<Simulator>>,
    next_ms: u32,
}

impl PinBoard {
    pub fn new(wiring: Wiring, mut board: Board, config: &Config) -> Self {
        board.pin_charger.part = wiring.part;
        let sim = Rc::new(RefCell::new(Simulator::with_board(&chips::PINS, board)));
        Self::boot(wiring, sim, config)
    }

    /// A half-full cell whose charge has settled.
    pub fn charging(wiring: Wiring) -> Self {
        let mut board = Self::new(wiring, plugged(40.0), &config());
        board.run_to(State::Fast, 1800);
        board.run_s(120);
        board.events.clear();
        board
    }

    fn boot(wiring: Wiring, sim: Rc<RefCell<Simulator>>, config: &Config) -> Self {
        let charger = PinCharger::new(Wires(sim.clone(), wiring), 4_200_000, 500_000).unwrap();
        let mut cell = gauge::Config::default();
        cell.capacity_uah = 1_000_000;
        let (supervisor, gauge) =
            (Supervisor::new(&charger, config).unwrap(), Gauge::new(&Profile::GENERIC, &cell).unwrap());
        Self {
            wiring,
            charger,
            supervisor,
            gauge,
            divider: None,
            divider_saves: 0,
            events: Vec::new(),
            sim,
            next_ms: 0,
        }
    }

    /// With the supervisor's state kept.
    pub fn reboot(&mut self) {
        let state = self.supervisor.save();
        *self = Self::boot(self.wiring, self.sim.clone(), self.supervisor.config());
        self.supervisor.restore(&state).unwrap();
    }

    pub fn sim(&self) -> RefMut<'_, Simulator> {
        self.sim.borrow_mut()
    }

    pub fn truth(&self) -> Truth {
        self.sim().truth()
    }

    /// Waits as long as the last poll allowed, and polls.
    pub fn step(&mut self) {
        self.sim().advance_ms(self.next_ms);
        let (readings, now_ms) = {
            let sim = self.sim();
            (sim.readings(), sim.now_ms() as u32)
        };
        match &mut self.divider {
            Some(divider) => self.divider_saves += usize::from(divider.feed(&mut self.supervisor, readings.voltage_uv)),
            None => self.supervisor.set_voltage_uv(readings.voltage_uv),
        }
        self.supervisor.set_temperature_mdegc(readings.temperature_mdegc);
        self.next_ms = self.supervisor.poll_with_gauge(&mut self.charger, &mut self.gauge, now_ms).unwrap_or(1000);
        self.events.extend(std::iter::from_fn(|| self.supervisor.take_event()));
    }

    /// Polls until a condition holds or the time is up, and tells which.
    pub fn run_until(&mut self, seconds: u64, mut done: impl FnMut(&Self) -> bool) -> bool {
        let end_ms = self.sim().now_ms() + seconds * 1000;
        while self.sim().now_ms() < end_ms {
            self.step();
            if done(self) {
                return true;
            }
        }
        false
    }

    pub fn run_s(&mut self, seconds: u64) {
        self.run_until(seconds, |_| false);
    }

    #[track_caller]
    pub fn run_to(&mut self, state: State, most_s: u64) {
        assert!(self.run_until(most_s, |board| board.state() == state), "no {state:?}: {}", self.describe());
    }

    /// Fails the test if the condition ever does.
    #[track_caller]
    pub fn hold(&mut self, seconds: u64, holds: impl Fn(&Self) -> bool) {
        assert!(!self.run_until(seconds, |board| !holds(board)), "{}", self.describe());
    }

    pub fn state(&self) -> State {
        self.supervisor.report().state
    }

    pub fn display_mpct(&self) -> i32 {
        self.gauge.report().unwrap().display_mpct
    }

    pub fn count(&self, kind: EventKind) -> usize {
        self.events.iter().filter(|event| event.kind == kind).count()
    }

    /// Fails the test unless the supervisor says this, and the current agrees.
    #[track_caller]
    pub fn expect(&self, state: State, reason: Reason) {
        let report = self.supervisor.report();
        let shown = (report.state, report.reason, self.truth().cell_current_ua > 0);
        assert_eq!(shown, (state, reason, state.is_charging()), "{}", self.describe());
    }

    pub fn describe(&self) -> String {
        let now_s = self.sim().now_ms() / 1000;
        format!("{:?} at {now_s} s\n{:?}\n{:?}", self.wiring, self.supervisor.report(), self.truth())
    }
}

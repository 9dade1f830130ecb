//! A supervisor on an emulated board, with the firmware that runs it.

use std::cell::RefMut;

use cellkeeper_core::charger::control::Capable;
use cellkeeper_core::charger::{Features, Property};
use cellkeeper_core::gauge::{self, Gauge, Profile};
use cellkeeper_core::supervisor::{self, Config, Event, EventKind, Reason, Report, State, Supervisor};
use cellkeeper_core::Result;
use cellkeeper_sim::{Board, Simulator, Thermistor, Truth};

use crate::Fitting;

/// 4.2 V, 600 mA and 1.5 A from the input. The IP5312 needs its strap, and gives 28 mV more.
pub fn usual_config(chip: &str) -> Config {
    let mut config = Config::new(4_200_000, 600_000, 1_500_000);
    if chip == "ip5312" {
        (config.strap_voltage_uv, config.charge_voltage_uv) = (4_200_000, 4_228_000);
    }
    config
}

/// One reading of the board's that is not the truth.
#[derive(Clone, Copy, Debug)]
pub enum WrongReading {
    /// In microvolts.
    Voltage(i32),
    /// In microamps.
    Current(i32),
    /// In thousandths of a degree.
    Temperature(i32),
}

/// What firmware keeps over a reboot.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Stored {
    supervisor: Option<[u8; supervisor::STATE_SIZE]>,
    gauge: Option<[u8; gauge::STATE_SIZE]>,
}

/// Firmware that polls a supervisor, and gives it the board's own readings where the chip has none.
pub struct Product {
    /// The charger and its emulator.
    pub rig: Fitting,
    /// What is under test.
    pub supervisor: Supervisor,
    /// The gauge that the polls feed.
    pub gauge: Option<Gauge<'static>>,
    /// The events that have been taken.
    pub events: Vec<Event>,
    /// Whether the board gives a temperature before each poll.
    pub gives_temperature: bool,
    /// Whether it gives a voltage.
    pub gives_voltage: bool,
    /// Whether it gives a current with that voltage.
    pub gives_current: bool,
    /// What it gives in place of the truth at the next poll.
    pub wrong_reading: Option<WrongReading>,
    /// What the firmware's clock showed when the emulator's showed 0.
    pub clock_start_ms: u32,
    /// What the last poll asked for.
    pub next_ms: u32,
}

/// Setting up.
impl Product {
    /// Firmware that has not polled yet, on one of [`CHARGERS`](crate::CHARGERS).
    pub fn new(chip: &str, board: Board, config: &Config) -> Self {
        let rig = Fitting::new(chip, board);
        let lacks = |property| rig.charger.range(property).is_err();
        Self {
            supervisor: Supervisor::new(&rig.charger, config).unwrap_or_else(|field| panic!("{chip} refuses {field}")),
            gauge: None,
            events: Vec::new(),
            gives_temperature: lacks(Property::BatteryTemperatureMdegc),
            gives_voltage: lacks(Property::BatteryVoltageUv),
            gives_current: true,
            wrong_reading: None,
            clock_start_ms: 0,
            next_ms: 0,
            rig,
        }
    }

    /// Attaches a gauge with the generic profile, for a cell of this rating.
    pub fn with_gauge(mut self, capacity_uah: i32) -> Self {
        self.attach_gauge(&Profile::GENERIC, capacity_uah);
        self
    }

    /// Attaches a gauge that knows nothing yet.
    pub fn attach_gauge(&mut self, profile: &'static Profile, capacity_uah: i32) {
        let mut config = gauge::Config::default();
        config.capacity_uah = capacity_uah;
        self.gauge = Some(Gauge::new(profile, &config).expect("a gauge"));
    }

    /// Restarts the firmware but not the chip, with nothing kept. If the chip does not answer, nothing happens.
    pub fn reboot(&mut self) -> Result {
        self.rig.restart()?;
        self.supervisor = Supervisor::new(&self.rig.charger, self.supervisor.config())?;
        self.gauge.iter_mut().for_each(Gauge::reset);
        self.next_ms = 0;
        Ok(())
    }

    /// Like [`Self::reboot`], with the supervisor's and the gauge's state saved and restored.
    pub fn reboot_with_saved_state(&mut self) -> Result {
        self.reboot_from(&self.store())
    }

    /// The supervisor's and the gauge's state as it is now.
    pub fn store(&self) -> Stored {
        Stored { supervisor: Some(self.supervisor.save()), gauge: self.gauge.as_ref().and_then(Gauge::save) }
    }

    /// Like [`Self::reboot`], with state that was stored at any earlier time.
    pub fn reboot_from(&mut self, stored: &Stored) -> Result {
        self.reboot()?;
        if let (Some(gauge), Some(state)) = (&mut self.gauge, &stored.gauge) {
            gauge.restore(state, None)?;
        }
        stored.supervisor.map_or(Ok(()), |state| self.supervisor.restore(&state))
    }

    /// Changes the configuration.
    pub fn configure(&mut self, change: impl FnOnce(&mut Config)) {
        let mut config = *self.supervisor.config();
        change(&mut config);
        let verdict = self.supervisor.set_config(&self.rig.charger, &config);
        verdict.unwrap_or_else(|field| panic!("{} refuses {field}", self.chip()));
    }
}

/// Running.
impl Product {
    /// Polls now, and takes the events.
    pub fn poll(&mut self) -> Result<u32> {
        let result = self.poll_leaving_events();
        self.events.extend(std::iter::from_fn(|| self.supervisor.take_event()));
        result
    }

    /// Polls now.
    pub fn poll_leaving_events(&mut self) -> Result<u32> {
        self.give_readings();
        let now_ms = self.clock_ms();
        let result = match &mut self.gauge {
            Some(gauge) => self.supervisor.poll_with_gauge(&mut self.rig.charger, gauge, now_ms),
            None => self.supervisor.poll(&mut self.rig.charger, now_ms),
        };
        self.next_ms = result.unwrap_or(self.supervisor.retry_ms());
        result
    }

    /// The last poll before a sleep. It takes the events, and gives how long the sleep may last.
    pub fn prepare_sleep(&mut self) -> Result<u32> {
        self.give_readings();
        let now_ms = self.clock_ms();
        let result = match &mut self.gauge {
            Some(gauge) => self.supervisor.prepare_sleep_with_gauge(&mut self.rig.charger, gauge, now_ms),
            None => self.supervisor.prepare_sleep(&mut self.rig.charger, now_ms),
        };
        self.events.extend(std::iter::from_fn(|| self.supervisor.take_event()));
        self.next_ms = result.unwrap_or(self.supervisor.retry_ms());
        result
    }

    fn give_readings(&mut self) {
        let mut readings = self.sim().readings();
        match self.sim().board().thermistor {
            Thermistor::Open => readings.temperature_mdegc = -273_150,
            Thermistor::Shorted => readings.temperature_mdegc = 300_000,
            _ => {}
        }
        match self.wrong_reading.take() {
            Some(WrongReading::Voltage(wrong_uv)) => readings.voltage_uv = wrong_uv,
            Some(WrongReading::Current(wrong_ua)) => readings.current_ua = wrong_ua,
            Some(WrongReading::Temperature(wrong_mdegc)) => readings.temperature_mdegc = wrong_mdegc,
            None => {}
        }
        if self.gives_temperature {
            self.supervisor.set_temperature_mdegc(readings.temperature_mdegc);
        }
        if self.gives_voltage {
            self.supervisor.set_voltage_uv(readings.voltage_uv);
            if self.gives_current {
                self.supervisor.set_current_ua(readings.current_ua);
            }
        }
    }

    /// Waits as long as the last poll allowed, and polls.
    pub fn step(&mut self) {
        self.sim().advance_ms(self.next_ms);
        _ = self.poll();
    }

    /// Polls on time for at least this long.
    pub fn run_s(&mut self, seconds: u64) {
        self.watch_s(seconds, |_| {});
    }

    /// Like [`Self::run_s`], with a look after each poll.
    pub fn watch_s(&mut self, seconds: u64, mut look: impl FnMut(&mut Self)) {
        let end_ms = self.now_ms() + seconds * 1000;
        while self.now_ms() < end_ms {
            self.step();
            look(self);
        }
    }

    /// Polls on time until a condition holds, and gives the seconds that took. It fails the test after `most_s`.
    #[track_caller]
    pub fn run_until(&mut self, most_s: u64, mut done: impl FnMut(&mut Self) -> bool) -> u64 {
        let start_ms = self.now_ms();
        loop {
            self.step();
            let taken_s = (self.now_ms() - start_ms) / 1000;
            assert!(taken_s <= most_s, "not within {most_s} s: {}", self.describe());
            if done(self) {
                return taken_s;
            }
        }
    }

    /// Like [`Self::run_until`], for a state.
    #[track_caller]
    pub fn run_to(&mut self, state: State, most_s: u64) -> u64 {
        self.run_until(most_s, |product| product.report().state == state)
    }
}

/// Looking.
impl Product {
    /// The charger's name.
    pub fn chip(&self) -> &'static str {
        self.rig.name
    }

    /// Whether the chip can do this.
    pub fn has(&self, feature: Features) -> bool {
        self.rig.charger.abilities().features.contains(feature)
    }

    /// The emulator.
    pub fn sim(&self) -> RefMut<'_, Simulator> {
        self.rig.sim()
    }

    /// What is really happening.
    pub fn truth(&self) -> Truth {
        self.sim().truth()
    }

    /// The emulator's time.
    pub fn now_ms(&self) -> u64 {
        self.sim().now_ms()
    }

    /// The firmware's time.
    pub fn clock_ms(&self) -> u32 {
        self.clock_start_ms.wrapping_add(self.now_ms() as u32)
    }

    /// What the supervisor says.
    pub fn report(&self) -> Report {
        self.supervisor.report()
    }

    /// What the gauge says.
    pub fn gauge_report(&self) -> gauge::Report {
        self.gauge.as_ref().and_then(Gauge::report).expect("a gauge that has had a sample")
    }

    /// How many events of a kind have been taken.
    pub fn count(&self, kind: EventKind) -> usize {
        self.events.iter().filter(|event| event.kind == kind).count()
    }

    /// Fails the test unless the supervisor says this, and the current agrees.
    #[track_caller]
    pub fn expect(&self, state: State, reason: Reason) {
        let report = self.report();
        assert_eq!((report.state, report.reason), (state, reason), "{}", self.describe());
        assert_eq!(self.truth().cell_current_ua > 0, state.is_charging(), "{}", self.describe());
    }

    /// Everything, for a failure's message.
    pub fn describe(&self) -> String {
        format!("{} at {} ms\n{:?}\n{:?}", self.chip(), self.now_ms(), self.report(), self.truth())
    }
}

//! A user's driver as a charger, and as a supervisor sees it.

use core::cell::Cell;

use super::checked::{can_be_kept, Checked, Driver, NEEDED};
use super::steps::{self, Roundings};
use crate::any_charger::journal::Journal;
use crate::charger::control::{
    Abilities, Capable, Control, InForce, Nearest, Observation, Outcome, Reading, Survey, Targets,
};
use crate::charger::supervision::keeper::{Keeper, Keeping};
use crate::charger::supervision::settings::{retry, Settings, Stage, SETTLE_MS};
use crate::charger::{BusError, Features, Occurred, Property, Range, Status};
use crate::{Error, Result};

/// A charger made of a [`Driver`]. A supervisor reads its settings back at each poll, and heals them as it does a chip's.
///
/// A call of the driver that fails, or returns what cannot be true, gives [`Error::Bus`].
#[derive(Debug)]
pub struct DriverCharger<D> {
    checked: Checked<D>,
    keeper: Keeper,
    roundings: Roundings,
    /// The last observation lacked a voltage that is on its way.
    awaits_sample: bool,
}

impl<D: Driver> DriverCharger<D> {
    /// It does not touch the hardware. A driver that lacks the charge enable, voltage or current is
    /// [`Error::Unsupported`].
    pub fn new(driver: D) -> Result<Self> {
        let mut checked = Checked { driver, journal: Journal::new() };
        for property in NEEDED {
            if !can_be_kept(property, &checked.range(property)?) {
                return Err(Error::Unsupported);
            }
        }
        Ok(Self { checked, keeper: Keeper::NEW, roundings: Roundings::default(), awaits_sample: false })
    }

    /// The driver, for the chip's other functions.
    pub fn driver_mut(&mut self) -> &mut D {
        &mut self.checked.driver
    }

    /// Gives the driver back.
    pub fn release(self) -> D {
        self.checked.driver
    }

    /// The last call that failed, if any has. Its `register` is the property's number, or 0 if the call has none. For an
    /// answer that cannot be true, the code is that of [`Error::Range`].
    pub fn bus_error(&self) -> Option<BusError> {
        self.checked.journal.failure()
    }

    /// Reads a property. A setting that lies outside its range is [`Error::Undocumented`].
    pub fn get(&mut self, property: Property) -> Result<i32> {
        self.checked.get(property)
    }

    /// Sets a property, and returns what the chip now holds. A request outside the range writes nothing.
    pub fn set(&mut self, property: Property, value: i32) -> Result<i32> {
        let range = self.checked.range(property)?;
        let setting = setting_for(property, &range, value)?;
        retry(|| {
            self.checked.set(property, setting)?;
            match self.checked.get(property) {
                Ok(held) if held == setting || (held < setting && !steps::is_exact(&range, setting)) => Ok(held),
                Err(Error::Bus) => Err(Error::Bus),
                _ => Err(Error::Verify),
            }
        })
    }

    /// The values that a property can take, or [`Error::Unsupported`].
    pub fn range(&self, property: Property) -> Result<Range> {
        self.checked.offered(property).map_err(|_| Error::Bus)?.ok_or(Error::Unsupported)
    }

    /// What [`set`](Self::set) would make of a request. Where the steps vary only the driver knows, which is
    /// [`Error::Unsupported`].
    pub fn round(&self, property: Property, value: i32) -> Result<i32> {
        let range = self.range(property)?;
        Some(setting_for(property, &range, value)?)
            .filter(|&setting| steps::is_exact(&range, setting))
            .ok_or(Error::Unsupported)
    }

    /// Reads what the charger is doing. A change is read again before it is believed.
    pub fn status(&mut self) -> Result<Status> {
        let mut status = self.checked.status()?;
        if Some(status) != self.checked.journal.last() {
            let again = self.checked.status()?;
            status = if again == status { again } else { self.checked.status()? };
        }
        self.checked.journal.record(status);
        Ok(status)
    }

    /// Reads the status, and returns the changes that any call has seen in it since the last.
    pub fn take_events(&mut self) -> Result<Occurred> {
        self.status().map(|_| self.checked.journal.take_events())
    }

    /// Restarts the watchdog's period.
    pub fn feed_watchdog(&mut self) -> Result {
        self.checked.feed_watchdog()
    }

    fn measure(&mut self, property: Property, is_wanted: bool) -> Result<Reading> {
        if !is_wanted {
            return Ok(Reading::Absent);
        }
        match self.checked.get(property) {
            Ok(value) => Ok(Reading::Value(value)),
            Err(Error::Unsupported) => Ok(Reading::Absent),
            Err(Error::NotReady) => Ok(Reading::Pending),
            Err(Error::Sensor) => Ok(Reading::Broken),
            Err(_) => Err(Error::Bus),
        }
    }

    fn look(&mut self, survey: &Survey) -> Result<Observation> {
        let mut seen = Observation::new(self.status()?, self.checked.get(Property::ChargeEnable)? != 0);
        if !survey.status_only {
            seen.voltage_uv = self.measure(Property::BatteryVoltageUv, survey.board_voltage_uv.is_none())?;
            seen.current_ua = self.measure(Property::BatteryCurrentUa, survey.wants_current)?;
            seen.temperature_mdegc = self.measure(Property::BatteryTemperatureMdegc, survey.wants_temperature)?;
            self.awaits_sample = seen.voltage_uv == Reading::Pending;
            self.roundings.age(survey.elapsed_ms);
        }
        seen.input_changed = self.checked.journal.take_input_change();
        Ok(seen)
    }
}

/// The settings around a value. No period of a watchdog rounds to 0, which would stop it.
fn near(property: Property, range: &Range, value: i32) -> Nearest {
    let mut nearest = steps::near(range, value);
    if property == Property::WatchdogMs && value != 0 {
        nearest.below = nearest.below.filter(|&ms| ms != 0);
    }
    nearest
}

fn setting_for(property: Property, range: &Range, request: i32) -> Result<i32> {
    if !range.writable {
        return Err(Error::Unsupported);
    }
    let rounds_up = matches!(property, Property::ColdLimitMdegc | Property::PrechargeVoltageUv) && range.step != 0;
    let Nearest { below, above } = near(property, range, request);
    if rounds_up { above } else { below }.filter(|_| range.spans(request)).ok_or(Error::Range)
}

/// What a supervisor may set. An error is the code of a `range` that has failed.
fn settings_near<D: Driver>(
    checked: &Checked<D>,
    roundings: &Roundings,
    property: Property,
    value: i32,
) -> core::result::Result<Option<Nearest>, i32> {
    let cannot_be_fed = property == Property::WatchdogMs && value != 0 && !checked.has(Features::WATCHDOG);
    let range = match checked.offered(property)? {
        Some(range) if can_be_kept(property, &range) && !cannot_be_fed && property != Property::StrapVoltageUv => range,
        _ if NEEDED.contains(&property) => return Err(Error::Unsupported.into()),
        _ => return Ok(None),
    };
    let mut nearest = near(property, &range, value);
    if range.spans(value) && !steps::is_exact(&range, value) {
        nearest.below = Some(roundings.result(property, value));
        // The highest cold limit would forbid charging at room temperature.
        if property == Property::ColdLimitMdegc {
            nearest.above = None;
        }
    }
    Ok(Some(nearest))
}

fn abilities<D: Driver>(checked: &Checked<D>) -> Abilities {
    let range = |property| checked.offered(property).ok().flatten();
    Abilities {
        features: checked.driver.features(),
        highest_reading_uv: range(Property::BatteryVoltageUv).map(|range| range.max),
        fixed_limits: range(Property::ChargeCurrentUa).is_some_and(|range| range.min == range.max),
        ..Abilities::default()
    }
}

impl<D: Driver> Capable for DriverCharger<D> {
    fn abilities(&self) -> Abilities {
        abilities(&self.checked)
    }

    fn settings_near(&self, property: Property, value: i32) -> Option<Nearest> {
        settings_near(&self.checked, &self.roundings, property, value).ok().flatten()
    }
}

impl<D: Driver> DriverCharger<D> {
    fn keep(&mut self, work: &mut dyn FnMut(Keeping<'_>) -> Result<Outcome>) -> Result<Outcome> {
        let Self { checked, keeper, roundings, awaits_sample } = self;
        keeper.doubt();
        let mut outcome =
            work(Keeping { keeper, settings: &mut Lent { checked, roundings, range_failure: Cell::new(None) } })?;
        if *awaits_sample {
            outcome.poll_within_ms = Some(SETTLE_MS);
        }
        Ok(outcome)
    }
}

impl<D: Driver> Control for DriverCharger<D> {
    fn observe(&mut self, survey: &Survey) -> Result<Observation> {
        if survey.may_be_asleep {
            return self.look(survey);
        }
        // The keeper feeds only a watchdog whose period it can read.
        if self.checked.has(Features::WATCHDOG) && self.range(Property::WatchdogMs).is_err() && !survey.status_only {
            retry(|| self.checked.feed_watchdog())?;
        }
        retry(|| self.look(survey))
    }

    fn apply(&mut self, targets: &Targets, in_force: &mut InForce) -> Result<Outcome> {
        self.keep(&mut |keeping| keeping.apply(targets, in_force))
    }

    fn stop(&mut self) -> Result {
        self.keep(&mut |keeping| keeping.stop().map(|()| Outcome::default())).map(drop)
    }

    fn enter_ship_mode(&mut self) -> Result {
        retry(|| self.checked.enter_ship_mode())
    }
}

/// The driver's settings while the keeper has them.
struct Lent<'a, D> {
    checked: &'a mut Checked<D>,
    roundings: &'a mut Roundings,
    /// To the keeper, a `range` that fails looks like a limit that need not be set. Charging must not go on after that.
    range_failure: Cell<Option<(Property, i32)>>,
}

impl<D: Driver> Capable for Lent<'_, D> {
    fn abilities(&self) -> Abilities {
        abilities(self.checked)
    }

    fn settings_near(&self, property: Property, value: i32) -> Option<Nearest> {
        let nearest = settings_near(self.checked, self.roundings, property, value);
        nearest.inspect_err(|&code| self.range_failure.set(Some((property, code)))).ok().flatten()
    }
}

impl<D: Driver> Settings for Lent<'_, D> {
    fn get(&mut self, property: Property) -> Result<i32> {
        self.checked.get(property)
    }

    fn set(&mut self, property: Property, value: i32) -> Result<i32> {
        let range = self.checked.range(property)?;
        if range.writable {
            self.checked.set(property, value)?;
        }
        if steps::is_exact(&range, value) || self.roundings.has_held(property, value) {
            return Ok(value);
        }
        match self.checked.get(property) {
            // A watchdog that has been stopped is not a shorter period.
            Ok(held) if held <= value && (held, property) != (0, Property::WatchdogMs) => {
                self.roundings.learn(property, value, held);
                Ok(held)
            }
            Err(Error::Bus) => Err(Error::Bus),
            _ => Err(Error::Verify),
        }
    }

    fn feed_watchdog(&mut self) -> Result {
        match self.checked.feed_watchdog() {
            Err(Error::Unsupported) => Ok(()),
            result => result,
        }
    }

    fn keep_quirks(&mut self, _: Stage, _: &Targets) -> Result<bool> {
        match self.range_failure.take() {
            Some((property, code)) => Err(self.checked.journal.fail(property.into(), code)),
            None => Ok(false),
        }
    }
}

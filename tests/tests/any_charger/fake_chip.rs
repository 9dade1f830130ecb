//! A user's driver whose chip is a table of values, which a test can change and spoil.

use std::collections::HashMap;

use cellkeeper_core::any_charger::Driver;
use cellkeeper_core::charger::Property::{self, *};
use cellkeeper_core::charger::{Features, Phase, Range, Status};
use cellkeeper_core::Error;

/// The uneven steps of its charge current.
const CURRENTS_UA: [i32; 6] = [25_000, 50_000, 200_000, 300_000, 500_000, 1_000_000];

pub struct FakeChip {
    pub ranges: HashMap<Property, Range>,
    pub values: HashMap<Property, i32>,
    pub status: Status,
    pub features: Features,
    /// What `get` gives for a property in place of its value.
    pub wrong_answer: Option<(Property, Result<i32, i32>)>,
    pub status_code: Option<i32>,
    pub drops_writes: bool,
    pub writes: Vec<(Property, i32)>,
    pub feeds: usize,
}

impl FakeChip {
    /// As after a reset, on a source.
    pub fn new() -> Self {
        let mut status = Status::IDLE;
        status.input_present = true;
        Self {
            ranges: HashMap::from([
                (ChargeEnable, Range::setting(0, 1, 1)),
                (ChargeVoltageUv, Range::setting(3_840_000, 4_608_000, 16_000)),
                (ChargeCurrentUa, Range::setting(25_000, 1_000_000, 0)),
                (BatteryVoltageUv, Range::measurement(0, 5_000_000)),
            ]),
            values: Self::defaults(),
            status,
            features: Features::NONE,
            wrong_answer: None,
            status_code: None,
            drops_writes: false,
            writes: Vec::new(),
            feeds: 0,
        }
    }

    pub fn defaults() -> HashMap<Property, i32> {
        HashMap::from([
            (ChargeEnable, 1),
            (ChargeVoltageUv, 4_352_000),
            (ChargeCurrentUa, 1_000_000),
            (BatteryVoltageUv, 3_800_000),
        ])
    }

    pub fn settings(&self) -> [i32; 3] {
        [ChargeEnable, ChargeVoltageUv, ChargeCurrentUa].map(|property| self.values[&property])
    }
}

impl Driver for FakeChip {
    fn range(&self, property: Property) -> Result<Range, i32> {
        Ok(*self.ranges.get(&property).ok_or(Error::Unsupported)?)
    }

    fn get(&mut self, property: Property) -> Result<i32, i32> {
        match self.wrong_answer {
            Some((spoilt, answer)) if spoilt == property => answer,
            _ => Ok(*self.values.get(&property).ok_or(Error::Unsupported)?),
        }
    }

    fn set(&mut self, property: Property, mut value: i32) -> Result<(), i32> {
        let range = self.ranges[&property];
        assert!(range.writable && (range.min..=range.max).contains(&value), "{property:?} = {value}");
        self.writes.push((property, value));
        if property == ChargeCurrentUa {
            value = CURRENTS_UA.into_iter().rfind(|&ua| ua <= value).unwrap();
        }
        if !self.drops_writes {
            self.values.insert(property, value);
        }
        Ok(())
    }

    fn status(&mut self) -> Result<Status, i32> {
        self.status.phase = if self.values[&ChargeEnable] == 1 { Phase::Charging } else { Phase::NotCharging };
        self.status_code.map_or(Ok(self.status), Err)
    }

    fn features(&self) -> Features {
        self.features
    }

    fn feed_watchdog(&mut self) -> Result<(), i32> {
        self.feeds += 1;
        Ok(())
    }
}

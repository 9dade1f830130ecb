//! The quantities of a log, and the ways their units are spelled.

use std::collections::HashMap;
use std::fmt;
use std::sync::LazyLock;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Quantity {
    Time,
    Voltage,
    Current,
    Temperature,
    Charge,
}

impl fmt::Display for Quantity {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&format!("{self:?}").to_lowercase())
    }
}

/// A value in this unit is `(value - zero) * times / per` in s, V, A, °C or Ah.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Unit {
    pub symbol: &'static str,
    zero: f64,
    times: f64,
    per: f64,
}

const fn unit(symbol: &'static str, times: f64, per: f64) -> Unit {
    Unit { symbol, zero: 0.0, times, per }
}

pub const SECOND: Unit = unit("s", 1.0, 1.0);
pub const MILLISECOND: Unit = unit("ms", 1.0, 1e3);
pub const MINUTE: Unit = unit("min", 60.0, 1.0);
pub const DAY: Unit = unit("d", 86_400.0, 1.0);
pub const VOLT: Unit = unit("V", 1.0, 1.0);
pub const MILLIVOLT: Unit = unit("mV", 1.0, 1e3);
pub const MICROVOLT: Unit = unit("uV", 1.0, 1e6);
pub const AMPERE: Unit = unit("A", 1.0, 1.0);
pub const MILLIAMPERE: Unit = unit("mA", 1.0, 1e3);
pub const MICROAMPERE: Unit = unit("uA", 1.0, 1e6);
pub const CELSIUS: Unit = unit("C", 1.0, 1.0);
pub const KELVIN: Unit = Unit { zero: 273.15, ..unit("K", 1.0, 1.0) };

/// No two quantities share a spelling.
static BY_SPELLING: LazyLock<HashMap<&str, (Quantity, Unit)>> = LazyLock::new(|| {
    let mut units = HashMap::new();
    for quantity in [Quantity::Time, Quantity::Voltage, Quantity::Current, Quantity::Temperature, Quantity::Charge] {
        for &(unit, spellings) in quantity.units() {
            units.extend(spellings.split(' ').map(|spelling| (spelling, (quantity, unit))));
        }
    }
    units
});

impl Quantity {
    /// The quantity of which `text` is a unit.
    pub fn of_unit(text: &str) -> Option<Self> {
        BY_SPELLING.get(&spelling(text)[..]).map(|&(quantity, _)| quantity)
    }

    /// Each unit with its spellings, in lower case and without punctuation.
    fn units(self) -> &'static [(Unit, &'static str)] {
        const TIME: &[(Unit, &str)] = &[
            (SECOND, "s sec secs second seconds mmss"),
            (MILLISECOND, "ms msec msecs millis millisecond milliseconds"),
            (unit("us", 1.0, 1e6), "us usec micros microsecond microseconds"),
            (unit("ns", 1.0, 1e9), "ns nsec nanos nanosecond nanoseconds"),
            (MINUTE, "min mins minute minutes hhmm"),
            (unit("h", 3600.0, 1.0), "h hr hrs hour hours"),
            (DAY, "d day days"),
        ];
        const VOLTAGE: &[(Unit, &str)] = &[
            (VOLT, "v volt volts vdc"),
            (MILLIVOLT, "mv mvolt mvolts millivolt millivolts"),
            (MICROVOLT, "uv uvolt uvolts microvolt microvolts"),
        ];
        const CURRENT: &[(Unit, &str)] = &[
            (AMPERE, "a amp amps ampere amperes"),
            (MILLIAMPERE, "ma mamp mamps milliamp milliamps milliampere milliamperes"),
            (MICROAMPERE, "ua uamp uamps microamp microamps microampere microamperes"),
        ];
        const TEMPERATURE: &[(Unit, &str)] = &[
            (CELSIUS, "c degc oc celsius degreec degreesc degreecelsius degreescelsius"),
            (KELVIN, "k degk kelvin"),
            (Unit { zero: 32.0, ..unit("F", 5.0, 9.0) }, "f degf fahrenheit degreesf"),
            (unit("dC", 1.0, 10.0), "dc ddegc 01c 01degc"),
            (unit("mC", 1.0, 1e3), "mc mdegc millicelsius"),
        ];
        const CHARGE: &[(Unit, &str)] = &[
            (unit("Ah", 1.0, 1.0), "ah ahr amphr amperehour amperehours"),
            (unit("mAh", 1.0, 1e3), "mah mahr mamphr"),
            (unit("uAh", 1.0, 1e6), "uah"),
        ];
        match self {
            Self::Time => TIME,
            Self::Voltage => VOLTAGE,
            Self::Current => CURRENT,
            Self::Temperature => TEMPERATURE,
            Self::Charge => CHARGE,
        }
    }

    pub fn unit(self, text: &str) -> Option<Unit> {
        BY_SPELLING.get(&spelling(text)[..]).filter(|(quantity, _)| *quantity == self).map(|&(_, unit)| unit)
    }

    /// For a command-line flag.
    pub fn parse_unit(self, text: &str) -> Result<Unit, String> {
        self.unit(text).ok_or_else(|| format!("the units are {}", self.symbols()))
    }

    pub fn symbols(self) -> String {
        self.units().iter().map(|(unit, _)| unit.symbol).collect::<Vec<_>>().join(", ")
    }
}

impl Unit {
    pub fn to_base(self, value: f64) -> f64 {
        (value - self.zero) * self.times / self.per
    }

    /// `value`, which is in `other`, in this unit.
    pub fn convert(self, value: f64, other: Self) -> f64 {
        if other == self {
            return value;
        }
        other.to_base(value) * self.per / self.times + self.zero
    }

    /// The unit in which `value` is the voltage of one lithium cell.
    pub fn of_cell_voltage(value: f64) -> Option<Self> {
        [VOLT, MILLIVOLT, MICROVOLT].into_iter().find(|unit| super::row::CELL_VOLTAGE_V.contains(&unit.to_base(value)))
    }
}

fn spelling(text: &str) -> String {
    folded(text).chars().filter(|c| c.is_alphanumeric() || *c == '%').collect()
}

/// Lower case, with unit symbols in ASCII.
pub fn folded(text: &str) -> String {
    if text.is_ascii() {
        return text.to_ascii_lowercase();
    }
    text.to_lowercase().replace(['µ', 'μ'], "u").replace('℃', "°c").replace('℉', "°f").replace('º', "°")
}

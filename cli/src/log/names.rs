//! What a column holds, judged by its name.

use heck::ToSnakeCase;

use super::mode::Direction;
use super::units::{folded, Quantity, Unit};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    Time,
    Voltage,
    Current,
    CurrentIn,
    CurrentOut,
    Temperature,
    NetCharge,
    ChargeIn,
    ChargeOut,
}

/// Words that add nothing to a name.
const FILLER: &str = "battery batt bat cell measured terminal surface actual now in of deg degree degrees";

impl Role {
    pub fn quantity(self) -> Quantity {
        match self {
            Self::Time => Quantity::Time,
            Self::Voltage => Quantity::Voltage,
            Self::Current | Self::CurrentIn | Self::CurrentOut => Quantity::Current,
            Self::Temperature => Quantity::Temperature,
            Self::NetCharge | Self::ChargeIn | Self::ChargeOut => Quantity::Charge,
        }
    }

    /// The names without filler, digits and punctuation, best first. `_` is a name that is only a unit.
    pub fn names(self) -> &'static str {
        match self {
            Self::Time => {
                "testtime totaltime cumulativetime progtime programtime elapsedtime timeelapsed elapsed runtime \
                 programmdauer progzeit 总时间 time zeit temps tiempo 时间 uptime test duration unixtime epoch \
                 timestamp datetime datetimeiso absolutetime realtime systemtime dpttime zeitstempel 绝对时间 \
                 clock lastchanged lastupdated lastupdatedts createdat receivedat recordedat lastseen datetimeutc \
                 timeutc timestamputc utc localtime unixtimestamp unix date datum ts tst logtime loguptime t _ \
                 relativetime tick ticks logtick"
            }
            Self::Voltage => {
                "voltage vbat vbatt vcell ubat ubatt ucell ecell ewe volt vol spannung tension 电压 potential \
                 v u _ voltageavg avgvoltage averagevoltage packvoltage busvoltage loadvoltage voltaje tensione powersupplyvoltage"
            }
            Self::Current => {
                "current ibat ibatt icell curr cur strom courant corriente 电流 i _ currentavg avgcurrent \
                 averagecurrent packcurrent amperage netcurrent corrente powersupplycurrent"
            }
            Self::CurrentIn => {
                "chargecurrent chargingcurrent chgcurrent currentcharge currentchg icharge ichg ichrg ibatchg \
                 charge charging chg ladestrom 充电电流"
            }
            Self::CurrentOut => {
                "dischargecurrent dischargingcurrent dischgcurrent dchgcurrent dsgcurrent discurrent currentdischarge \
                 currentdischg currentdchg currentdsg currentdis idischarge idischg idchg idsg idis ibatdis ibatdischg \
                 currentout iout discharge discharging dischg dchg dsg dis entladestrom 放电电流"
            }
            Self::Temperature => {
                "temperature temp tbat tbatt tcell temperaturet temperatur température temperatura 温度 \
                 auxtemperature auxtemp logtemp ntc tc t avgt _ ambienttemperature ambienttemp tamb chambertemp \
                 chambertemperature powersupplytemp"
            }
            Self::NetCharge => "netcapacity netcharge ahaccu qqo charge chargecounter capacity cap q kapazität 容量 _",
            Self::ChargeIn => "chargecapacity chargingcapacity chgcap capacitancechg ahcha qcharge 充电容量",
            Self::ChargeOut => {
                "dischargecapacity dischargingcapacity dchgcap capacitancedchg ahdch qdischarge 放电容量"
            }
        }
    }

    /// How well `name` fits this role: 0 is best.
    pub fn rank(self, name: &str) -> Option<usize> {
        let Label { stem, unit, .. } = Label::parse(name, self.quantity());
        let needs_unit = matches!(self, Self::CurrentIn | Self::CurrentOut) && Direction::of(&stem).is_some();
        let needs_unit = needs_unit && !stem.contains("current") && !stem.starts_with('i') && !stem.ends_with("strom");
        let is_vague = stem.len() <= 1 || needs_unit || self.quantity() == Quantity::Charge;
        match unit {
            Stated::Unknown(_) if is_vague && !(self == Self::Temperature && is_garbled_degree(name)) => None,
            Stated::Nothing if stem == "_" || stem == "test" || needs_unit => None,
            _ if !self.names().contains(&stem) => None,
            _ => self.names().split(' ').position(|known| known == stem),
        }
    }
}

/// What a text says about a unit.
#[derive(Debug, PartialEq)]
pub enum Stated {
    Nothing,
    Unit(Unit),
    Unknown(String),
}

impl Stated {
    pub fn parse(text: &str, quantity: Quantity) -> Self {
        let is_clock_format =
            quantity == Quantity::Time && (text.contains([':', '-']) || text.eq_ignore_ascii_case("utc"));
        match quantity.unit(text) {
            Some(unit) => Self::Unit(unit),
            None if is_clock_format || !text.contains(|c: char| c.is_alphabetic() || c == '%') => Self::Nothing,
            None => Self::Unknown(text.into()),
        }
    }
}

/// A column's name, taken apart.
pub struct Label {
    stem: String,
    /// In lower case, without the unit.
    pub words: Vec<String>,
    pub unit: Stated,
}

impl Label {
    pub fn parse(name: &str, quantity: Quantity) -> Self {
        let name = name.trim_start_matches(['#', '~', '%', '/', ' ']);
        // The labels of `battery_volts{node="a"}` say whose it is, as words before a name do.
        let labelled = name.split_once('{').map(|(name, labels)| format!("{} {name}", labels.replace('/', " ")));
        let name = labelled.as_deref().unwrap_or(name);
        let (mut words, mut unit) = match split_marked_unit(name) {
            Some((rest, unit)) => (words(&rest, quantity), Stated::parse(unit, quantity)),
            None => (words(name, quantity), Stated::Nothing),
        };
        if unit == Stated::Nothing {
            unit = take_unit(&mut words, quantity).map_or(Stated::Nothing, Stated::Unit);
        }
        let mut stem: String = words.iter().map(String::as_str).filter(|word| !is_among(word, FILLER)).collect();
        stem.retain(|c| !c.is_ascii_digit());
        Self { stem: if stem.is_empty() { "_".into() } else { stem }, words, unit }
    }
}

pub fn is_among(word: &str, words: &str) -> bool {
    // The search as a whole is much the quicker, and rules out nearly every word.
    words.contains(word) && words.split(' ').any(|known| known == word)
}

/// Takes the unit off the end of `vbat_mv`, `currentmA`, `Milli Amps` or `vbatmv`.
fn take_unit(words: &mut Vec<String>, quantity: Quantity) -> Option<Unit> {
    let has_prefix = words.len() > 1 && is_among(&words[words.len() - 2], "milli micro");
    for count in [1 + usize::from(has_prefix), 1] {
        let start = words.len().checked_sub(count)?;
        if let Some(unit) = quantity.unit(&words[start..].concat()) {
            words.truncate(start);
            return Some(unit);
        }
    }
    let last = words.last_mut()?;
    let ending = ["mv", "uv", "ma", "ua", "ms", "sec"].into_iter().find(|ending| last.ends_with(ending))?;
    let start = last.len() - ending.len();
    let unit = quantity.unit(ending).filter(|_| is_key_word(&last[..start]) || is_among(&last[..start], FILLER))?;
    last.truncate(start);
    Some(unit)
}

fn is_key_word(word: &str) -> bool {
    [Role::Time, Role::Voltage, Role::Current, Role::Temperature].iter().any(|role| is_among(word, role.names()))
}

/// Takes the unit out of `Voltage(V)`, `U [V]`, `Voltage / V` or `AhAccu#Ah`.
fn split_marked_unit(name: &str) -> Option<(String, &str)> {
    if let Some((before, rest)) = name.rsplit_once(['(', '[', '（']) {
        let (unit, after) = rest.split_once([')', ']', '）'])?;
        return Some(match after.trim_start().strip_prefix('/') {
            Some(real_unit) => (format!("{before} {unit}"), real_unit),
            None => (format!("{before} {after}"), unit),
        });
    }
    let (before, unit) = name.rsplit_once(['/', '#'])?;
    // The last part of `Date/Time` or `node/battery/voltage` is no unit.
    let is_path =
        before.contains('/') || unit.split('_').any(|word| word.len() > 3 && is_key_word(&folded(word.trim())));
    (!is_path).then(|| (before.into(), unit.trim()))
}

/// Splits at punctuation, and in camel case unless that would break up a unit such as `mV`.
fn words(name: &str, quantity: Quantity) -> Vec<String> {
    let spaced = name.replace('℃', " C").replace('℉', " F").replace('º', " ");
    let spaced = ["mA", "uA", "mV", "uV", "mAmps", "uAmps", "mVolts"].iter().fold(spaced, |name, unit| {
        match name.strip_suffix(unit) {
            Some(rest) => format!("{rest} {unit}"),
            None => name,
        }
    });
    let parts = spaced.split(|c: char| !c.is_alphanumeric()).filter(|part| !part.is_empty());
    parts
        .map(|part| if quantity.unit(part).is_some() { folded(part) } else { folded(&part.to_snake_case()) })
        .flat_map(|part| part.split('_').map(str::to_owned).collect::<Vec<_>>())
        .collect()
}

/// A degree sign that went through the wrong code page.
pub fn is_garbled_degree(text: &str) -> bool {
    !text.is_ascii() || text.contains('?')
}

/// Whether a column of this name tells one device from another.
pub fn is_identity(name: &str) -> bool {
    const NAMES: &str = "device dev deviceid devicename node nodeid cell cellid channel ch slot host hostname \
                         instance mac addr address serial batteryid sensorid topic";
    is_among(&letters(name.rsplit('.').next().unwrap_or(name)), NAMES)
}

/// The name in lower case, without digits and punctuation.
pub fn letters(name: &str) -> String {
    folded(name).chars().filter(|c| c.is_alphabetic()).collect()
}

#[cfg(test)]
mod tests {
    use super::Role::*;
    use super::*;

    #[test]
    fn knows_the_usual_headers() {
        for (name, role, symbol) in [
            ("Test_Time(s)", Time, Some("s")),
            ("Test Time / s", Time, Some("s")),
            ("test_time_second", Time, Some("s")),
            ("Time(h:min:s.ms)", Time, None),
            ("Date/Time", Time, None),
            ("# uptimeMs", Time, Some("ms")),
            ("millis", Time, Some("ms")),
            ("Test (Min)", Time, Some("min")),
            ("Battery Voltage [mV]", Voltage, Some("mV")),
            ("vbat_mV", Voltage, Some("mV")),
            ("Ewe/V", Voltage, Some("V")),
            ("Volts", Voltage, Some("V")),
            ("Current(μA)", Current, Some("uA")),
            ("<I>/mA", Current, Some("mA")),
            ("mAmps", Current, Some("mA")),
            ("U_V", Voltage, Some("V")),
            ("BattmAmps", Current, Some("mA")),
            ("Milli Amps", Current, Some("mA")),
            ("currentmA", Current, Some("mA")),
            ("vbatmv", Voltage, Some("mV")),
            ("battery/voltage", Voltage, None),
            ("Discharge (mA)", CurrentOut, Some("mA")),
            ("Current_measured", Current, None),
            ("T1(℃)", Temperature, Some("C")),
            ("Temp °F", Temperature, Some("F")),
            ("Aux_Temperature_1(C)", Temperature, Some("C")),
            ("Surface Temperature T1 / degC", Temperature, Some("C")),
            ("temperature_mdegc", Temperature, Some("mC")),
            ("AhAccu#Ah", NetCharge, Some("Ah")),
            ("(Q-Qo)/mA.h", NetCharge, Some("mAh")),
            ("Chg. Cap.(mAh)", ChargeIn, Some("mAh")),
            ("DChg. Cap.(Ah)", ChargeOut, Some("Ah")),
        ] {
            assert!(role.rank(name).is_some(), "{name}");
            let expected = symbol.map_or(Stated::Nothing, |symbol| Stated::parse(symbol, role.quantity()));
            assert_eq!(Label::parse(name, role.quantity()).unit, expected, "{name}");
        }
    }

    #[test]
    fn leaves_look_alikes_alone() {
        for (name, role) in [
            ("Step_Time(s)", Time),
            ("T(°C)", Time),
            ("dV/dt(V/s)", Voltage),
            ("vbus_mv", Voltage),
            ("Aux_Voltage_1(V)", Voltage),
            ("Input current (mA)", Current),
            ("charging", CurrentIn),
            ("Discharge (mAh)", CurrentOut),
            ("Capacity(%)", NetCharge),
            ("Capacity(mAh/g)", NetCharge),
        ] {
            assert_eq!(role.rank(name), None, "{name}");
        }
    }
}

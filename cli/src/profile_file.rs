//! A cell profile as versioned TOML.

use std::collections::BTreeMap;
use std::fmt::Write;

use anyhow::{anyhow, bail, ensure, Context, Result};
use cellkeeper_core::gauge::{Config, Gauge, Profile};

/// A field of the profile, under the name it has in TOML, Rust and C.
pub struct Field {
    pub name: &'static str,
    pub meaning: &'static str,
    pub value: Value,
}

pub enum Value {
    Number(i64),
    List(Vec<u16>),
    Table(Vec<Vec<u16>>),
}

/// How each type of field is written and read.
trait Stored: Sized {
    fn write(&self) -> Value;
    fn read(value: &toml::Value) -> Result<Self>;
}

fn whole_number<T: TryFrom<i64>>(value: &toml::Value, most: i64) -> Result<T> {
    let number = value.as_integer().filter(|&number| number >= 0).and_then(|number| T::try_from(number).ok());
    number.ok_or_else(|| anyhow!("{value} is not a whole number from 0 to {most}"))
}

fn array<T: Stored, const N: usize>(value: &toml::Value) -> Result<[T; N]> {
    let items = value.as_array().ok_or_else(|| anyhow!("{value} is not a list"))?;
    let read = items.iter().map(T::read).collect::<Result<Vec<_>>>()?;
    read.try_into().map_err(|_| anyhow!("a list has {} entries, not {N}", items.len()))
}

impl Stored for i32 {
    fn write(&self) -> Value {
        Value::Number((*self).into())
    }
    fn read(value: &toml::Value) -> Result<Self> {
        whole_number(value, Self::MAX.into())
    }
}

impl Stored for u16 {
    fn write(&self) -> Value {
        Value::Number((*self).into())
    }
    fn read(value: &toml::Value) -> Result<Self> {
        whole_number(value, Self::MAX.into())
    }
}

impl<const N: usize> Stored for [u16; N] {
    fn write(&self) -> Value {
        Value::List(self.to_vec())
    }
    fn read(value: &toml::Value) -> Result<Self> {
        array(value)
    }
}

impl<const COLUMNS: usize, const ROWS: usize> Stored for [[u16; COLUMNS]; ROWS] {
    fn write(&self) -> Value {
        Value::Table(self.iter().map(|row| row.to_vec()).collect())
    }
    fn read(value: &toml::Value) -> Result<Self> {
        array(value)
    }
}

macro_rules! stored_fields {
    ($($name:ident: $meaning:literal,)*) => {
        /// Every field of the profile but `size`, in order.
        pub fn fields(profile: &Profile) -> Vec<Field> {
            vec![$(Field { name: stringify!($name), meaning: $meaning, value: profile.$name.write() }),*]
        }

        fn take_fields(table: &mut toml::Table) -> Result<Profile> {
            let mut profile = Profile::GENERIC;
            $(profile.$name = take(table, stringify!($name))?;)*
            Ok(profile)
        }
    };
}

stored_fields! {
    version: "The version of this format.",
    capacity_uah: "The charge of a new cell from 0 to 100 %.",
    cutoff_voltage_uv: "The default cut-off voltage.",
    charge_voltage_uv: "The default charge voltage.",
    termination_rate_mc: "The default termination current, in thousandths of 1C.",
    taper_charge_s: "The charge that the constant-voltage phase adds, divided by the fall in current.",
    taper_time_s: "The time in which the current falls by a factor of e at constant voltage.",
    ocv_error_mv: "How far the cell's rest voltage may be from the curve: one standard deviation.",
    resistance_error_pct: "How far the cell's resistance may be from the tables: one standard deviation.",
    ocv_mv: "The voltage at rest at 0, 2, 4, 6, 8, 10, 15, 20 ... 100 %.",
    diffusion_s: "The lead of the electrodes' surface, in seconds of the current, at -20, -10, 0, 10, 25 and 40 degC.",
    instant_mv: "The immediate drop at 1C. Rows are those temperatures, columns 0, 10, 20, 40, 60, 80 and 100 %.",
    fast_mv: "The drop that builds up over seconds.",
    slow_mv: "The drop that builds up over minutes.",
}

fn take<T: Stored>(table: &mut toml::Table, name: &str) -> Result<T> {
    let value = table.remove(name).ok_or_else(|| anyhow!("`{name}` is missing"))?;
    T::read(&value).with_context(|| format!("in `{name}`"))
}

pub fn to_toml(profile: &Profile) -> String {
    let mut text = String::from("# A Cellkeeper cell profile.\n");
    for Field { name, meaning, value } in fields(profile) {
        let value = match value {
            Value::Number(number) => number.to_string(),
            Value::List(list) => format!("{list:?}"),
            Value::Table(rows) => {
                rows.iter().fold("[\n".to_owned(), |text, row| text + &format!("    {row:?},\n")) + "]"
            }
        };
        let _ = write!(text, "\n# {meaning}\n{name} = {value}\n");
    }
    text
}

/// Reads a profile that the gauge is sure to accept.
pub fn from_toml(text: &str) -> Result<Profile> {
    let entries: BTreeMap<String, toml::Spanned<toml::Value>> =
        toml::from_str(text).context("not a profile: it is not TOML")?;
    let table = entries.iter().map(|(name, value)| (name.clone(), value.get_ref().clone())).collect();
    from_table(table).map_err(|error| {
        // Each message names the field at fault first, in backticks.
        let Some(value) = format!("{error:#}").split('`').nth(1).and_then(|name| entries.get(name)) else {
            return error;
        };
        error.context(format!("line {}", text[..value.span().start].matches('\n').count() + 1))
    })
}

fn from_table(mut table: toml::Table) -> Result<Profile> {
    let version: u16 = take(&mut table.clone(), "version").context("not a profile")?;
    ensure!(
        version == Profile::VERSION,
        "the profile has format version {version}, and this cellkeeper reads version {}",
        Profile::VERSION
    );
    let profile = take_fields(&mut table)?;
    if let Some(name) = table.keys().next() {
        bail!("a profile has no field `{}`", name.escape_debug());
    }
    check(&profile)?;
    Ok(profile)
}

/// Names what the gauge would refuse in a profile.
pub fn check(profile: &Profile) -> Result<()> {
    for (pair, pct) in profile.ocv_mv.windows(2).zip(&Profile::OCV_SOC_PCT[1..]) {
        ensure!(pair[0] < pair[1], "`ocv_mv` must rise, but goes from {} to {} at {pct} %", pair[0], pair[1]);
    }
    ensure!(profile.ocv_mv.iter().all(|mv| (1500..=4800).contains(mv)), "`ocv_mv` must stay from 1500 to 4800");
    ensure!((1_000..=1_000_000_000).contains(&profile.capacity_uah), "`capacity_uah` must be from 1 mAh to 1000 Ah");
    ensure!(profile.termination_rate_mc <= 1000, "`termination_rate_mc` must be at most 1000");
    ensure!(profile.ocv_error_mv <= 100, "`ocv_error_mv` must be at most 100");
    ensure!(profile.resistance_error_pct <= 50, "`resistance_error_pct` must be at most 50");
    ensure!(profile.charge_voltage_uv <= 4_800_000, "`charge_voltage_uv` must be at most 4800000");
    ensure!(
        (2_000_000..=profile.charge_voltage_uv - 300_000).contains(&profile.cutoff_voltage_uv),
        "`cutoff_voltage_uv` must be at least 2000000, and at least 300000 below `charge_voltage_uv`"
    );
    Gauge::new(profile, &Config::default())?;
    Ok(())
}

#[cfg(test)]
mod tests {
    use cellkeeper_core::gauge::{Origin, Sample};

    use super::*;

    const PROFILE_V1: &str = include_str!("../tests/fixtures/profile_v1.toml");
    /// Written from the description of the format, not by the gauge.
    const STATE_V1: &[u8] = include_bytes!("../tests/fixtures/state_v1.bin");

    #[test]
    fn a_profile_survives_the_round_trip() {
        for profile in [Profile::GENERIC, from_toml(PROFILE_V1).unwrap()] {
            assert_eq!(from_toml(&to_toml(&profile)).unwrap(), profile);
        }
    }

    #[test]
    fn version_1_state_restores_with_a_version_1_profile() {
        let profile = from_toml(PROFILE_V1).unwrap();
        assert_eq!((profile.capacity_uah, profile.cutoff_voltage_uv), (2_778_000, 2_800_000));
        let mut gauge = Gauge::new(&profile, &Config::default()).unwrap();
        gauge.restore(STATE_V1, None).unwrap();
        assert_eq!(gauge.save().unwrap(), STATE_V1);

        gauge.update(&Sample::new(0, 3_830_000).with_current_ua(0)).unwrap();
        let report = gauge.report().unwrap();
        assert_eq!((report.origin, report.display_mpct, report.millicycles), (Origin::Restored, 55_000, 123_500));
        // The one sample counts, and moves the level a little towards its voltage.
        assert!(report.soc_mpct.abs_diff(60_000) < 100 && report.health_mpct.abs_diff(80_000) < 10, "{report:?}");
    }

    #[test]
    fn an_error_gives_the_line_and_the_cause() {
        let good = to_toml(&Profile::GENERIC);
        for (from, to, message) in [
            ("version = 1", "version = 2", "format version 2"),
            ("capacity_uah = 1000000", "capacity_uah = 1.5", "line 7: in `capacity_uah`: 1.5 is not a whole number"),
            ("capacity_uah = 1000000", "capacity_uah = 5", "line 7: `capacity_uah` must be from 1 mAh"),
            ("capacity_uah = 1000000", "", "`capacity_uah` is missing"),
            ("version = 1", "version = 1\ncolour = 3", "line 5: a profile has no field `colour`"),
            ("ocv_mv = [3020, ", "ocv_mv = [", "a list has 23 entries, not 24"),
            ("ocv_mv = [3020", "ocv_mv = [4000", "`ocv_mv` must rise"),
            ("version = 1", "version", "not TOML"),
        ] {
            let error = format!("{:#}", from_toml(&good.replace(from, to)).unwrap_err());
            assert!(error.contains(message), "{error}");
        }
    }
}

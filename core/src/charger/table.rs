//! A chip's table of common properties, which is built at compile time. An index out of bounds there fails the build.
#![allow(clippy::indexing_slicing)]

use super::field::Field;
use super::property::Entry;
use super::scale::Scale;
use super::Property;

const COUNT: usize = Property::StrapVoltageUv as usize + 1;

/// The common properties that a chip has.
#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct CommonTable {
    pub(super) scales: &'static [Scale],
    /// For each property, the place of its scale, or one beyond their end if the chip lacks it.
    pub(super) scale_places: [u8; COUNT],
    pub(super) fields: [Field; COUNT],
}

/// A line of a table: the property, its entry, and its scale as it is spelled. Scales hold functions, which cannot be
/// compared at compile time, so those that are spelled alike are the ones that share their room.
pub(crate) type Line = (Property, Entry, &'static str);

/// Makes a [`CommonTable`] from lines of `Property: FIELD, scale;`.
macro_rules! common_properties {
    ($($name:ident: $field:expr, $scale:expr;)*) => {{
        use $crate::charger::table;
        const LINES: &[table::Line] =
            &[$(($crate::charger::Property::$name, $crate::charger::property::entry!($field, $scale), stringify!($scale))),*];
        static SCALES: [$crate::charger::scale::Scale; table::scale_count(LINES)] = table::scales(LINES);
        table::CommonTable::new(LINES, &SCALES)
    }};
}
pub(crate) use common_properties;

impl CommonTable {
    pub const fn new(lines: &[Line], scales: &'static [Scale]) -> Self {
        let mut table = Self { scales, scale_places: [u8::MAX; COUNT], fields: [Field::ABSENT; COUNT] };
        let (places, _) = scale_places(lines);
        let mut line = 0;
        while line < lines.len() {
            let (property, entry, _) = lines[line];
            table.scale_places[property as usize] = places[line] as u8;
            table.fields[property as usize] = entry.field;
            line += 1;
        }
        table
    }
}

pub(crate) const fn scale_count(lines: &[Line]) -> usize {
    scale_places(lines).1
}

/// Each different scale once.
pub(crate) const fn scales<const N: usize>(lines: &[Line]) -> [Scale; N] {
    let (mut scales, (places, _)) = ([*lines[0].1.scale; N], scale_places(lines));
    let mut line = 0;
    while line < lines.len() {
        scales[places[line]] = *lines[line].1.scale;
        line += 1;
    }
    scales
}

/// The place of each line's scale among the different ones, and how many there are.
const fn scale_places(lines: &[Line]) -> ([usize; COUNT], usize) {
    let (mut places, mut count, mut line) = ([0; COUNT], 0, 0);
    while line < lines.len() {
        let mut first = 0;
        while !is_same(lines[first].2.as_bytes(), lines[line].2.as_bytes()) {
            first += 1;
        }
        places[line] = if first < line { places[first] } else { count };
        count += (first == line) as usize;
        line += 1;
    }
    (places, count)
}

const fn is_same(mut one: &[u8], mut other: &[u8]) -> bool {
    while let ([a, more_of_one @ ..], [b, more_of_other @ ..]) = (one, other) {
        if *a != *b {
            return false;
        }
        (one, other) = (more_of_one, more_of_other);
    }
    one.len() == other.len()
}

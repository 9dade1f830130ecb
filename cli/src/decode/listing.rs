//! Each register of a dump with its fields, and beside each field the properties that it holds.

use cellkeeper_core::describe::{FieldInfo, PropertyInfo, RegisterInfo};

use super::driver::{Driver, Unknown};
use super::words;

struct Line {
    is_changed: bool,
    text: String,
}

pub fn lines(dump: &Driver, changed_only: bool) -> Vec<String> {
    let fields = dump.info.registers.iter().flat_map(|register| register.fields);
    let name_width = fields.map(|field| field.name.len()).max().unwrap_or(0);
    let listing = Listing { dump, reset: dump.at_reset(), name_width };
    let registers =
        dump.info.registers.iter().filter_map(|register| Some(listing.register(register, dump.register(register)?)));
    let shown = registers.flatten().filter(|line| line.is_changed || !changed_only);
    let mark = |line: Line| format!("{} {}", if line.is_changed { '*' } else { ' ' }, line.text.trim_end());
    let lines: Vec<String> = shown.map(mark).collect();
    if lines.is_empty() {
        vec!["Nothing differs from reset.".into()]
    } else {
        lines
    }
}

struct Listing<'a> {
    dump: &'a Driver,
    reset: Driver,
    name_width: usize,
}

impl Listing<'_> {
    fn register(&self, register: &RegisterInfo, value: u16) -> Vec<Line> {
        let reset = self.reset.register(register).unwrap_or(value);
        let changed_bits = reset ^ value;
        let hex = |value: u16| format!("{value:#0width$x}", width = 2 + usize::from(register.bits / 4));
        let remark = match register.reset {
            None => " (reset unknown)".into(),
            Some(_) if reset != value => format!(" (reset {})", hex(reset)),
            Some(_) => String::new(),
        };
        let text = format!("{:#04x} {} = {}{remark}", register.address, register.name, hex(value));
        let mut lines = vec![Line { is_changed: changed_bits != 0, text }];

        let mut properties: Vec<PropertyInfo> = self.dump.info.properties().collect();
        properties.retain(|property| property.register() == register.address && !property.is_command());
        for field in register.fields {
            let (own, others) = properties.iter().partition(|property| property.mask() & field.mask() != 0);
            properties = others;
            lines.push(self.field(field, value, reset, own));
        }
        let stray_bits = register.fields.iter().fold(changed_bits, |bits, field| bits & !field.mask());
        if stray_bits != 0 {
            lines.push(Line {
                is_changed: true,
                text: format!("     reserved bits {} differ from reset", hex(stray_bits)),
            });
        }
        lines
    }

    fn field(&self, field: &FieldInfo, value: u16, reset: u16, properties: Vec<PropertyInfo>) -> Line {
        let code = field.code_in(value);
        let reset_code = Some(field.code_in(reset)).filter(|&reset_code| reset_code != code);
        let mut meanings: Vec<String> = properties.iter().filter_map(|property| self.meaning(property)).collect();
        if let Some(reset_code) = reset_code.filter(|_| meanings.is_empty() && field.is_setting()) {
            meanings.push(format!("(reset {reset_code})"));
        }
        let (high, low) = (field.mask().ilog2(), field.mask().trailing_zeros());
        let bits = if high == low { high.to_string() } else { format!("{high}:{low}") };
        let text =
            format!("     {bits:5} {:width$} {code:5}  {}", field.name, meanings.join("; "), width = self.name_width);
        Line { is_changed: reset_code.is_some(), text }
    }

    fn meaning(&self, property: &PropertyInfo) -> Option<String> {
        let value = Some(self.dump.get(*property)).filter(|value| *value != Err(Unknown::NotInRegisters))?;
        let is_setting = self.dump.range(*property).is_some_and(|range| range.writable);
        let reset = match self.reset.get(*property) {
            reset @ Ok(_) if is_setting && reset != value => format!(" (reset {})", words::value(property, reset)),
            _ => String::new(),
        };
        Some(format!("{}: {}{reset}", words::name(property), words::value(property, value)))
    }
}

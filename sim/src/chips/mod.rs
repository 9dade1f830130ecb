//! The emulated chips. An image links only those that it names.

use crate::emulator::{Emulator, Model};
use crate::table::{Field, Register};

mod axp2585;
mod bq25630;
mod ip5312;
mod ip6301;
pub(crate) mod pins;
mod tc7734;

/// A kind of chip, for [`Simulator::new`](crate::Simulator::new).
pub struct Chip {
    /// The part number in lower case.
    pub name: &'static str,
    /// The 7-bit address after power-on.
    pub address: u8,
    /// Every documented register, by rising address.
    pub registers: &'static [Register],
    pub(crate) power_on: fn() -> State,
    /// A `match` over all chips in its place would link them all.
    pub(crate) emulator: fn(&mut State) -> Option<&mut dyn Emulator>,
}

impl Chip {
    /// Every documented field.
    pub fn fields(&self) -> impl Iterator<Item = &'static Field> {
        self.registers.iter().flat_map(|register| register.fields)
    }

    /// The first field that has this datasheet name.
    pub fn field(&self, name: &str) -> Option<&'static Field> {
        self.fields().find(|field| field.name == name)
    }
}

/// Every chip that has a bus.
pub static ALL: &[&Chip] = &[&BQ25630, &TC7734, &IP5312, &AXP2585, &IP6301];

/// The chip with this part number, or "pins", in either case. It links every chip.
pub fn by_name(name: &str) -> Option<&'static Chip> {
    ALL.iter().copied().chain([&PINS]).find(|chip| chip.name.eq_ignore_ascii_case(name))
}

macro_rules! chips {
    ($($(#[$doc:meta])* $chip:ident: $module:ident::$model:ident,)*) => {
        #[derive(Clone)]
        pub(crate) enum State {
            $($model($module::$model),)*
        }

        $(
            $(#[$doc])*
            pub static $chip: Chip = Chip {
                name: $module::$model::NAME,
                address: $module::$model::ADDRESS,
                registers: <$module::$model as Model>::REGISTERS,
                power_on: || State::$model(Default::default()),
                emulator: |state| match state {
                    State::$model(model) => Some(model),
                    #[allow(unreachable_patterns)]
                    _ => None,
                },
            };
        )*
    };
}

chips! {
    /// The BQ25630.
    BQ25630: bq25630::Bq25630,
    /// The TC7734.
    TC7734: tc7734::Tc7734,
    /// The IP5312.
    IP5312: ip5312::Ip5312,
    /// The AXP2585.
    AXP2585: axp2585::Axp2585,
    /// The IP6301.
    IP6301: ip6301::Ip6301,
    /// The charger with no bus that [`Board::pin_charger`](crate::Board::pin_charger) describes.
    PINS: pins::Pins,
}

//! The calls that a sweep of the properties does not make, and the fields that no call reaches.

use cellkeeper_core::charger::{Charger, Key, Property};
use cellkeeper_core::chips::*;
use cellkeeper_core::Result;

use super::{Call, Spy};

/// Chip, register, bits and reason.
pub const LEFT_OUT: &[(&str, u8, u16, &str)] = &[
    ("bq25630", 0x1B, 0x04, "The datasheet gives one code as both -10 and -20 °C."),
    ("bq25630", 0x27, 0x20, "This mask is fixed at 1."),
    ("bq25630", 0x4D, 0xC0, "The test revision means something only to the factory."),
    ("ip6301", 0x03, 0x80, "It belongs to an LDO1 that this part does not have."),
    ("ip6301", 0x70, 0x03, "The package has no interrupt pin."),
    ("ip6301", 0x73, 0x38, "The package has no interrupt pin."),
    ("ip6301", 0x74, 0x1B, "The package has no interrupt pin."),
];

macro_rules! calls {
    ($charger:ident: $($call:expr),* $(,)?) => {
        &[$(|$charger| $call.map(|value| format!("{value:?}"))),*]
    };
}

/// Puts the chip into the state in which another field matters.
fn raise(charger: &mut Charger<Spy>, register: u8, bits: u16) -> &mut Charger<Spy> {
    let sim = &mut charger.bus_mut().sim;
    sim.poke(register, sim.peek(register) | bits);
    charger
}

/// The first read turns the channel on.
fn second_read(charger: &mut Charger<Spy>, property: impl Key) -> Result<i32> {
    charger.get(property).or_else(|_| charger.get(property))
}

pub fn calls(chip: &str) -> &'static [Call] {
    match chip {
        "bq25630" => calls![c:
            bq25630::reset_registers(c),
            bq25630::reset_system(c),
            c.set(bq25630::Property::AdcEnable, 1).and_then(|_| {
                c.bus_mut().sim.poke(0x2B, 0x70);
                c.get(Property::BatteryVoltageUv)
            }),
        ],
        "axp2585" => calls![c:
            axp2585::reset_registers(c),
            axp2585::power_off(c),
            axp2585::clear_power_off_reasons(c),
            axp2585::reset_type_c(c),
            axp2585::switch_to_rsb(c),
            axp2585::start_led_pwm(c, 1000, 25_000),
            axp2585::start_led_breathing(c, &axp2585::Breathing::new(500, 2000, 700, 3000)),
            axp2585::write_ocv_table(c, &[50; axp2585::OCV_TABLE_LEN]),
            raise(c, 0xE5, 0x80).get(axp2585::Property::GaugeCounterSocMpct),
        ],
        "tc7734" => calls![c:
            tc7734::reset_charger(c),
            tc7734::restart_timers(c),
            tc7734::enter_standby(c),
            tc7734::leave_standby(c),
            tc7734::power_off(c),
            {
                let sim = &mut c.bus_mut().sim;
                sim.poke(0x23, sim.peek(0x23) & !0x06 | 0x02);
                c.status()
            },
        ],
        "ip6301" => calls![c:
            ip6301::power_off(c),
            ip6301::detect_battery(c),
            ip6301::set_address(c, 0x33),
            ip6301::force_i2c_pins(c, ip6301::PinFunction::Gpio, ip6301::PinFunction::Gpio),
            c.set(ip6301::Property::Gpio1Function, ip6301::PinFunction::Adc.into())
                .and_then(|_| second_read(c, ip6301::Property::Gpio1VoltageUv)),
        ],
        "ip5312" => calls![c:
            ip5312::reset_system(c),
            ip5312::set_torch(c, true),
            {
                c.bus_mut().sim.poke(0x29, 0);
                c.set(ip5312::Property::StrapEnable, 1)
            },
            ip5312::start_boost(c),
            ip5312::adjust_boost_voltage(c, 100_000),
            ip5312::adjust_boost_current_limit(c, 100_000),
            ip5312::enable_pass_through(c, ip5312::Guard::Caller),
            c.set(ip5312::Property::Gpio0Mode, ip5312::PinMode::Input.into()),
            c.set(Property::ChargeEnable, 0)
                .and_then(|_| c.set(ip5312::Property::Gpio4Mode, ip5312::PinMode::Adc.into()))
                .and_then(|_| second_read(c, ip5312::Property::Gpio4VoltageUv)),
        ],
        _ => &[],
    }
}

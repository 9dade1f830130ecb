//! Flags, events and the interrupt line.

use cellkeeper_core::charger::{Events, Features, Flags, Phase, Property, Source};
use cellkeeper_core::Error;
use cellkeeper_sim::{chips, Access, Field, Simulator};
use cellkeeper_tests::Rig;

use crate::{on_every_chip, require};

fn flags_of(chip: &str) -> impl Iterator<Item = &'static Field> + '_ {
    let fields = chips::by_name(chip).unwrap().fields();
    let latched = fields.filter(|field| matches!(field.access, Access::ClearOnRead | Access::WriteOneToClear));
    // The IP6301's record of its last power-off clears like flags, but is read as properties.
    latched.filter(move |field| !(chip == "ip6301" && field.name.ends_with("_POFF")))
}

fn quiet(chip: &str) -> Rig {
    let mut rig = Rig::new(chip);
    rig.sim().set_frozen(true);
    rig.charger.take_events().unwrap();
    rig.charger.take_flags().unwrap();
    rig
}

#[test]
fn no_other_call_swallows_a_latched_flag() {
    on_every_chip(|chip, complaints| {
        for flag in flags_of(chip) {
            let mut undisturbed = quiet(chip);
            undisturbed.sim().raise_flag(flag);
            let expected = (undisturbed.charger.take_events().unwrap(), undisturbed.charger.take_flags().unwrap());
            require!(complaints, !expected.0.events.is_empty() && !expected.1.is_empty(), "{} is no event", flag.name);

            let mut rig = quiet(chip);
            rig.sim().raise_flag(flag);
            rig.charger.status().unwrap();
            rig.charger.read_registers(flag.address, &mut [0]).unwrap();
            rig.info.properties().for_each(|property| _ = rig.charger.get(property));
            let taken = (rig.charger.take_events().unwrap(), rig.charger.take_flags().unwrap());
            require!(complaints, taken == expected, "{} is swallowed", flag.name);
            require!(complaints, rig.charger.take_flags() == Ok(Flags::NONE), "{} is given twice", flag.name);
        }
    });
}

#[test]
fn a_flag_pending_at_boot_releases_the_line_and_is_still_reported() {
    on_every_chip(|chip, complaints| {
        for flag in flags_of(chip) {
            let mut before_boot = Rig::new(chip);
            let _ = before_boot.charger.set_interrupt_flags(Flags::from_bits(u64::MAX));
            let mut sim: Simulator = before_boot.sim().clone();
            sim.raise_flag(flag);
            let raised = flag.code_in(sim.peek(flag.address)) != 0;
            let mut rig = Rig::on(sim);
            rig.sim().advance_ms(0);
            require!(complaints, !rig.sim().interrupt_asserted(), "{} holds the line", flag.name);
            require!(complaints, !raised || !rig.charger.take_flags().unwrap().is_empty(), "{} is lost", flag.name);
        }
    });
}

#[test]
fn a_plug_a_charge_and_an_unplug_show_in_status_and_events() {
    on_every_chip(|chip, complaints| {
        let mut rig = Rig::new(chip);
        let has_line = rig.charger.chip().features().contains(Features::INTERRUPT);
        let _ = rig.charger.set(Property::WatchdogMs, 0);
        let _ = rig.charger.set_interrupt_events(Events::INPUT_CHANGED);
        rig.charger.take_events().unwrap();
        rig.sim().take_interrupt();
        rig.sim().set_soc_pct(90.0);
        rig.sim().plug(cellkeeper_sim::Source::DCP);
        rig.sim().advance_ms(3000);
        require!(complaints, !has_line || rig.sim().take_interrupt(), "a plug does not interrupt");
        for (property, value) in
            [(Property::ChargeEnable, 0), (Property::ChargeCurrentUa, 600_000), (Property::ChargeEnable, 1)]
        {
            rig.charger.set(property, value).unwrap();
        }
        rig.sim().advance_ms(3000);
        let status = rig.charger.status().unwrap();
        let charging = matches!(status.phase, Phase::Fast | Phase::Taper | Phase::Charging);
        require!(complaints, status.input_present && charging, "charging looks like {status:?}");
        require!(
            complaints,
            rig.charger.take_events().unwrap().events.contains(Events::INPUT_CHANGED),
            "no plug event"
        );

        rig.sim().advance_ms(3 * 3_600_000);
        require!(complaints, rig.charger.status().unwrap().phase == Phase::Full, "it does not end full");
        require!(complaints, rig.charger.take_events().unwrap().events.contains(Events::CHARGE_DONE), "no done event");

        rig.sim().unplug();
        rig.sim().advance_ms(1000);
        let status = rig.charger.status().unwrap();
        let idle = (status.input_present, status.source, status.phase) == (false, Source::None, Phase::NotCharging);
        require!(complaints, idle && status.faults.is_empty(), "unplugged looks like {status:?}");
    });
}

#[test]
fn features_tell_what_works() {
    on_every_chip(|chip, complaints| {
        let mut rig = Rig::new(chip);
        let features = rig.charger.chip().features();
        let results = [
            (Features::WATCHDOG, rig.charger.feed_watchdog()),
            (Features::BOOST, rig.charger.range(Property::BoostEnable).map(drop)),
            (Features::SHIP_MODE, rig.charger.enter_ship_mode()),
        ];
        for (feature, result) in results {
            let expected = if features.contains(feature) { Ok(()) } else { Err(Error::Unsupported) };
            require!(complaints, result == expected, "{feature:?} gives {result:?}");
        }
    });
}

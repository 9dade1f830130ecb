//! What each chip would do on its own that a supervisor cannot use.

use cellkeeper_core::charger::control::{Control, Watchdog};
use cellkeeper_core::charger::Charger;
use cellkeeper_core::{Error, HalBus};
use cellkeeper_sim::{Source, SourceKind};

use crate::Bench;

#[test]
fn a_chip_derates_only_where_the_supervisor_does_not() {
    for (chip, mdegc, own_limits) in [
        ("bq25630", 5000, (4_200_000, 120_000)),
        ("bq25630", 48_000, (4_000_000, 600_000)),
        ("ip5312", 48_000, (4_228_000, 300_000)),
    ] {
        let mut bench = Bench::charging(chip);
        bench.targets.hot_mdegc = 60_000;
        bench.rig.sim().set_temperature_mdegc(mdegc);
        for (is_handled, limits) in [(true, (bench.targets.charge_voltage_uv, 600_000)), (false, own_limits)] {
            bench.targets.zones_are_handled = is_handled;
            bench.run(2, 1000);
            let truth = bench.rig.sim().truth();
            assert_eq!((truth.charge_voltage_uv, truth.charge_current_ua), limits, "{chip} at {mdegc}");
        }
    }
}

#[test]
fn a_source_that_grows_and_fades_is_followed() {
    for chip in ["bq25630", "tc7734"] {
        let mut bench = Bench::new(chip, Some(Source::new(SourceKind::Dcp, 60_000)));
        for source_ua in [250_000, 450_000, 150_000, 450_000] {
            bench.rig.sim().change_board(|board| board.source.as_mut().unwrap().max_current_ua = source_ua);
            bench.run(10, 1000);
            assert!(bench.rig.sim().truth().input_current_ua > source_ua / 10 * 9, "{chip} at {source_ua}");
        }
    }
}

#[test]
fn the_tc7734_keeps_its_fallback_on_a_usb_port() {
    assert_eq!(Bench::new("tc7734", Some(Source::SDP)).field("ATILMT"), 1);
}

#[test]
fn the_tc7734_tells_of_a_cell_that_drains_while_plugged_in() {
    let mut bench = Bench::charging("tc7734");
    assert!(!bench.poll_after(1000).unwrap().0.draining);
    bench.rig.sim().set_load_ua(2_000_000);
    assert!(bench.poll_after(1000).unwrap().0.draining);
}

#[test]
fn the_ip6301_remembers_its_input_through_a_reboot_with_charging_off() {
    for (first, then) in [(None, Some(Source::DCP)), (Some(Source::DCP), None)] {
        let mut bench = Bench::new("ip6301", first);
        bench.targets.enable = false;
        bench.run(1, 1000);
        bench.rig.sim().change_board(|board| board.source = then);
        bench.run(2, 1000);
        let bus = bench.rig.charger.bus_mut();
        let mut rebooted = Charger::new(bench.rig.info.chip, HalBus::new(bus.i2c.clone(), bus.delay.clone()));
        rebooted.init().unwrap();
        assert_eq!(rebooted.status().unwrap().input_present, then.is_some());
    }
}

#[test]
fn a_stop_feeds_the_watchdog_while_a_setting_never_takes() {
    let mut bench = Bench::charging("ip6301");
    (bench.targets.watchdog, bench.targets.charge_current_ua) = (Watchdog::AtMost(2000), 400_000);
    bench.rig.sim().drop_writes(0, u32::MAX, Some(0x53));
    for _ in 0..10 {
        assert_eq!(bench.poll_after(1000).err(), Some(Error::Verify));
        bench.rig.charger.stop().unwrap();
    }
    assert_eq!((bench.in_force.feed_within_ms, bench.field("WDOG_EN"), bench.field("WDOG_POFF")), (1000, 1, 0));
}

#[test]
fn a_watchdog_that_is_the_callers_is_not_fed() {
    let mut bench = Bench::charging("bq25630");
    bench.targets.watchdog = Watchdog::Callers;
    bench.rig.sim().reset_counters();
    bench.run(5, 1000);
    assert_eq!((bench.rig.sim().counters().writes, bench.in_force.feed_within_ms), (0, 0));
}

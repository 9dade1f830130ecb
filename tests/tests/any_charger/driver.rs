//! A user's own driver: uneven steps, healing, and answers that fail or make no sense.

use cellkeeper_core::any_charger::DriverCharger;
use cellkeeper_core::charger::Property::*;
use cellkeeper_core::charger::{Events, Faults, Features, Range};
use cellkeeper_core::supervisor::{Config, EventKind, Reason, State, Supervisor};
use cellkeeper_core::Error;

use crate::fake_chip::FakeChip;

/// What 4.2 V and 700 mA come to.
const CHARGING: [i32; 3] = [1, 4_192_000, 500_000];

type Spoiler = fn(&mut FakeChip);

struct Firmware {
    charger: DriverCharger<FakeChip>,
    supervisor: Supervisor,
    now_ms: u32,
    temperature_mdegc: i32,
}

impl Firmware {
    fn new(change: impl FnOnce(&mut FakeChip)) -> Self {
        let mut chip = FakeChip::new();
        change(&mut chip);
        let charger = DriverCharger::new(chip).unwrap();
        let supervisor = Supervisor::new(&charger, &Config::new(4_200_000, 700_000, 1_500_000)).unwrap();
        let mut firmware = Self { charger, supervisor, now_ms: 0, temperature_mdegc: 25_000 };
        assert_eq!(firmware.run_s(10), (State::Fast, Reason::None));
        firmware.restorations();
        firmware.chip().writes.clear();
        firmware
    }

    fn chip(&mut self) -> &mut FakeChip {
        self.charger.driver_mut()
    }

    fn run_s(&mut self, seconds: u32) -> (State, Reason) {
        for _ in 0..seconds {
            self.now_ms += 1000;
            self.supervisor.set_temperature_mdegc(self.temperature_mdegc);
            _ = self.supervisor.poll(&mut self.charger, self.now_ms);
        }
        let report = self.supervisor.report();
        (report.state, report.reason)
    }

    fn restorations(&mut self) -> usize {
        std::iter::from_fn(|| self.supervisor.take_event())
            .filter(|event| event.kind == EventKind::SettingsRestored)
            .count()
    }
}

#[test]
fn the_limits_are_rounded_down_reported_and_left_alone() {
    let mut firmware = Firmware::new(|_| {});
    assert_eq!(firmware.chip().settings(), CHARGING);
    let report = firmware.supervisor.report();
    assert_eq!((report.charge_voltage_uv, report.charge_current_ua), (Some(4_192_000), Some(500_000)));
    assert_eq!(report.voltage_uv, Some(3_800_000));
    firmware.run_s(600);
    assert_eq!(firmware.chip().writes, []);
    firmware.run_s(1800);
    assert_eq!(firmware.restorations(), 0);

    firmware.temperature_mdegc = 5000;
    assert_eq!(firmware.run_s(3), (State::Fast, Reason::Cool));
    assert_eq!(firmware.chip().settings(), [1, 4_192_000, 300_000]);
}

#[test]
fn a_reset_or_a_setting_beyond_its_range_is_healed_in_one_poll() {
    for voltage_uv in [4_352_000, 4_800_000] {
        let mut firmware = Firmware::new(|_| {});
        firmware.chip().values = FakeChip::defaults();
        firmware.chip().values.insert(ChargeVoltageUv, voltage_uv);
        firmware.run_s(1);
        assert_eq!((firmware.chip().settings(), firmware.restorations()), (CHARGING, 1));
    }
}

#[test]
fn writes_that_never_take_are_a_fault() {
    let mut firmware = Firmware::new(|_| {});
    (firmware.chip().drops_writes, firmware.temperature_mdegc) = (true, 5000);
    assert_eq!(firmware.run_s(3), (State::Fault, Reason::Bus));
    firmware.chip().drops_writes = false;
    assert_eq!(firmware.run_s(3), (State::Fast, Reason::Cool));
}

#[test]
fn a_lost_write_that_looked_like_rounding_is_made_up_for() {
    let mut firmware = Firmware::new(|_| {});
    firmware.temperature_mdegc = 5000;
    firmware.run_s(3);
    (firmware.chip().drops_writes, firmware.temperature_mdegc) = (true, 25_000);
    firmware.run_s(5);
    assert_eq!(firmware.supervisor.report().charge_current_ua, Some(300_000));
    firmware.chip().drops_writes = false;
    firmware.run_s(15 * 60);
    assert_eq!(firmware.chip().settings(), CHARGING);
}

#[test]
fn failures_and_nonsense_stop_the_charge_until_they_pass() {
    let nonsense = i32::from(Error::Range);
    let spoilers: [(Spoiler, i32); 7] = [
        (|chip| chip.status_code = Some(-110), -110),
        (|chip| chip.status.faults = Faults::from_bits(1 << 20), nonsense),
        (|chip| chip.wrong_answer = Some((BatteryVoltageUv, Ok(65_535_000))), nonsense),
        (|chip| chip.wrong_answer = Some((ChargeVoltageUv, Err(-5))), -5),
        (|chip| chip.wrong_answer = Some((ChargeCurrentUa, Err(1))), 1),
        (|chip| _ = chip.ranges.insert(ChargeVoltageUv, Range::setting(5, 4, 1)), nonsense),
        (|chip| _ = chip.ranges.remove(&ChargeCurrentUa), Error::Unsupported.into()),
    ];
    for (spoil, code) in spoilers {
        let mut firmware = Firmware::new(|_| {});
        spoil(firmware.chip());
        for _ in 0..5 {
            assert_eq!((firmware.run_s(1), firmware.chip().settings()[0]), ((State::Fault, Reason::Bus), 0), "{code}");
        }
        assert_eq!(firmware.charger.bus_error().map(|error| error.code), Some(code));
        *firmware.chip() = FakeChip { values: firmware.chip().values.clone(), ..FakeChip::new() };
        assert_eq!((firmware.run_s(3), firmware.chip().settings()), ((State::Fast, Reason::None), CHARGING));
    }
}

#[test]
fn what_else_it_offers_is_used() {
    let mut firmware = Firmware::new(|chip| {
        chip.features = Features::WATCHDOG;
        chip.ranges.insert(InputCurrentLimitUa, Range::setting(100_000, 3_250_000, 50_000));
        chip.ranges.insert(SafetyTimerS, Range::setting(5 * 3600, 20 * 3600, 0));
        chip.values.extend([(InputCurrentLimitUa, 3_250_000), (SafetyTimerS, 5 * 3600)]);
    });
    let chip = firmware.chip();
    assert_eq!((chip.values[&InputCurrentLimitUa], chip.values[&SafetyTimerS], chip.feeds), (1_500_000, 20 * 3600, 10));
}

#[test]
fn with_fixed_limits_a_zone_that_needs_less_pauses() {
    let mut firmware = Firmware::new(|chip| {
        chip.ranges.insert(ChargeVoltageUv, Range::measurement(4_200_000, 4_200_000));
        chip.ranges.insert(ChargeCurrentUa, Range::measurement(600_000, 600_000));
        chip.values.retain(|&property, _| property == ChargeEnable || property == BatteryVoltageUv);
    });
    assert_eq!(firmware.supervisor.report().charge_current_ua, Some(600_000));
    firmware.temperature_mdegc = 5000;
    assert_eq!(firmware.run_s(3), (State::Paused, Reason::Cool));
    assert_eq!(firmware.chip().writes, [(ChargeEnable, 0)]);
}

#[test]
fn it_is_a_charger_with_no_supervisor_too() {
    let mut charger = DriverCharger::new(FakeChip::new()).unwrap();
    assert_eq!(charger.set(ChargeVoltageUv, 4_200_000), Ok(4_192_000));
    assert_eq!(charger.set(ChargeCurrentUa, 499_000), Ok(300_000));
    assert_eq!(charger.set(ChargeCurrentUa, 1_000_001), Err(Error::Range));
    assert_eq!(charger.set(BatteryVoltageUv, 1), Err(Error::Unsupported));
    assert_eq!(charger.round(ChargeVoltageUv, 4_100_000), Ok(4_096_000));
    assert_eq!(charger.get(BoostEnable), Err(Error::Unsupported));
    charger.driver_mut().drops_writes = true;
    assert_eq!(charger.set(ChargeEnable, 0), Err(Error::Verify));

    charger.take_events().unwrap();
    charger.driver_mut().status.faults = Faults::DIE_HOT;
    charger.status().unwrap();
    charger.driver_mut().status.faults = Faults::NONE;
    let occurred = charger.take_events().unwrap();
    assert_eq!((occurred.events, occurred.faults), (Events::FAULT, Faults::DIE_HOT));
}

//! Settings and samples that are wrong, and sequences that no cell would give.

use cellkeeper_core::gauge::{ChargerState, Config, Gauge, Profile, Sample};
use cellkeeper_core::Error;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::bench::*;

#[test]
fn an_impossible_sample_changes_nothing() {
    let mut bench = Bench { step_s: 1.0, ..Bench::new(0.7) };
    bench.run(-0.5, 100.0);
    let before = format!("{:?}", bench.gauge);
    let cold = |voltage_uv| Sample::new(60_000, voltage_uv).with_temperature_mdegc(-20_000);
    for sample in [
        cold(999_999),
        cold(5_000_001),
        cold(i32::MIN),
        cold(3_800_000).with_current_ua(31 * RATED_UAH),
        cold(3_800_000).with_current_ua(i32::MIN),
        cold(3_800_000).with_temperature_mdegc(125_001),
        cold(3_800_000).with_temperature_mdegc(-60_001),
    ] {
        assert_eq!(bench.gauge.update(&sample), Err(Error::Sample), "{sample:?}");
        assert_eq!(format!("{:?}", bench.gauge), before);
    }
}

#[test]
fn samples_at_the_limits_are_taken() {
    for sample in [
        Sample::new(0, 1_000_000).with_current_ua(-30 * RATED_UAH).with_temperature_mdegc(-60_000),
        Sample::new(u32::MAX, 5_000_000).with_current_ua(30 * RATED_UAH).with_temperature_mdegc(125_000),
    ] {
        assert_eq!(gauge().update(&sample), Ok(()));
    }
}

#[test]
fn zeros_take_the_profiles_values() {
    let mut given = Config::default();
    given.capacity_uah = 400_000;
    let config = Gauge::new(&Profile::GENERIC, &given).unwrap().config();
    assert_eq!(
        (config.capacity_uah, config.cutoff_voltage_uv, config.charge_voltage_uv),
        (400_000, 3_000_000, 4_200_000)
    );
    assert_eq!((config.termination_current_ua, config.sleep_current_ua), (20_000, 0));
}

#[test]
fn a_setting_out_of_range_is_refused_and_changes_nothing() {
    let changes: [fn(&mut Config); 9] = [
        |config| config.capacity_uah = 999,
        |config| config.capacity_uah = -RATED_UAH,
        |config| config.capacity_uah = 1_000_000_001,
        |config| config.cutoff_voltage_uv = 1_999_999,
        |config| config.cutoff_voltage_uv = 3_900_001,
        |config| config.charge_voltage_uv = 4_800_001,
        |config| config.charge_voltage_uv = i32::MIN,
        |config| config.termination_current_ua = RATED_UAH + 1,
        |config| config.sleep_current_ua = -1,
    ];
    for change in changes {
        let (mut gauge, mut config) = (gauge(), config());
        let before = gauge.config();
        change(&mut config);
        assert_eq!(Gauge::new(profile(), &config).err(), Some(Error::Config), "{config:?}");
        assert_eq!((gauge.set_config(&config), gauge.config()), (Err(Error::Config), before));
    }
}

#[derive(Clone, Debug)]
enum Call {
    Update(Sample, u8),
    Charger(ChargerState),
    SetConfig(i32, i32),
    Reboot,
}

fn call(capacity_uah: i32) -> impl Strategy<Value = Call> {
    let most_ua = capacity_uah.saturating_mul(30);
    let elapsed_ms = prop_oneof![Just(0), 0..20_000_u32, 0..4_000_000_u32, any::<u32>(), Just(u32::MAX)];
    let voltage_uv =
        prop_oneof![4 => 1_000_000..=5_000_000, 1 => Just(1_000_000), 1 => Just(5_000_000), 1 => any::<i32>()];
    let current_ua = prop_oneof![-capacity_uah..capacity_uah, Just(most_ua), Just(-most_ua), Just(0), any::<i32>()];
    let temperature = prop_oneof![6 => -60_000..=125_000, 1 => any::<i32>()];
    let readings = (elapsed_ms, voltage_uv, prop::option::of(current_ua), prop::option::of(temperature));
    let update =
        (readings, any::<bool>(), 1..20_u8).prop_map(|((ms, uv, current_ua, temperature_mdegc), slept, times)| {
            let mut sample = Sample::new(ms, uv);
            (sample.current_ua, sample.temperature_mdegc, sample.slept) = (current_ua, temperature_mdegc, slept);
            Call::Update(sample, times)
        });
    prop_oneof![
        12 => update,
        2 => (0..4_i32).prop_map(|state| Call::Charger(state.try_into().unwrap())),
        1 => (2_000_000..4_500_000, 2_300_000..=4_800_000).prop_map(|(low, high)| Call::SetConfig(low, high)),
        1 => Just(Call::Reboot),
    ]
}

/// The generic profile, or any other that passes the check.
fn any_profile() -> impl Strategy<Value = Profile> {
    let number = || prop_oneof![Just(0), Just(u16::MAX), any::<u16>(), 0..500_u16];
    let wild = (prop::collection::vec(number(), 134), prop::collection::btree_set(1500..=4800_u16, 24), 0..=50_u16);
    let wild = wild.prop_map(|(numbers, ocv_mv, error)| {
        let mut profile = Profile::GENERIC;
        profile.ocv_mv = Vec::from_iter(ocv_mv).try_into().unwrap();
        (profile.ocv_error_mv, profile.resistance_error_pct) = (2 * error, error);
        let tables = [&mut profile.instant_mv, &mut profile.fast_mv, &mut profile.slow_mv];
        let fields = tables.into_iter().flat_map(|table| table.as_flattened_mut()).chain(&mut profile.diffusion_s);
        let others = [&mut profile.taper_charge_s, &mut profile.taper_time_s];
        fields.chain(others).zip(numbers).for_each(|(field, number)| *field = number);
        profile
    });
    prop_oneof![Just(Profile::GENERIC), wild]
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(5), failure_persistence: None, ..ProptestConfig::default() })]

    /// Overflow checks are on in a test build, so any trap fails it.
    #[test]
    fn no_input_traps_or_gives_an_impossible_report(
        mut profile in any_profile(),
        (capacity_uah, calls) in prop_oneof![Just(1_000), 1_000..=1_000_000_000, Just(RATED_UAH)]
            .prop_flat_map(|capacity_uah| (Just(capacity_uah), prop::collection::vec(call(capacity_uah), 1..40))),
    ) {
        profile.capacity_uah = capacity_uah;
        let mut gauge = Gauge::new(&profile, &Config::default()).unwrap();
        for call in calls {
            match call {
                Call::Update(sample, times) => (0..times).for_each(|_| _ = gauge.update(&sample)),
                Call::Charger(state) => gauge.set_charger_state(state),
                Call::SetConfig(cutoff_voltage_uv, charge_voltage_uv) => {
                    let mut config = gauge.config();
                    (config.cutoff_voltage_uv, config.charge_voltage_uv) = (cutoff_voltage_uv, charge_voltage_uv);
                    _ = gauge.set_config(&config);
                }
                Call::Reboot => {
                    if let Some(state) = gauge.save() {
                        prop_assert_eq!(gauge.restore(&state, None), Ok(()));
                    }
                }
            }
            let Some(report) = gauge.report() else { continue };
            for mpct in [report.soc_mpct, report.soc_uncertainty_mpct, report.display_mpct, report.health_mpct] {
                prop_assert!((0..=100_000).contains(&mpct), "{report:?}");
            }
            prop_assert!(0 <= report.remaining_uah && report.remaining_uah <= report.full_uah, "{report:?}");
            prop_assert!(report.full_uah <= report.capacity_uah, "{report:?}");
            prop_assert!(report.time_to_empty_s.is_none() || report.time_to_full_s.is_none(), "{report:?}");
            prop_assert!(report.time_to_empty_s.max(report.time_to_full_s) < Some(1 << 31), "{report:?}");
        }
    }

    #[test]
    fn the_display_never_rises_while_the_current_flows_out(
        samples in prop::collection::vec((0..500_000_u32, 2_500_000..4_400_000, -3 * RATED_UAH..=0, -30_000..60_000), 2..60),
    ) {
        let (mut gauge, mut shown) = (gauge(), 100_000);
        for (elapsed_ms, voltage_uv, current_ua, mdegc) in samples {
            gauge.update(&Sample::new(elapsed_ms, voltage_uv).with_current_ua(current_ua).with_temperature_mdegc(mdegc)).unwrap();
            let now = gauge.report().unwrap().display_mpct;
            prop_assert!(now <= shown);
            shown = now;
        }
    }
}

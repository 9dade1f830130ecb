//! The charge cycle, its timers and its protections.

use cellkeeper_sim::{CellFault, Source};

use crate::{Bench, HOUR_MS, MINUTE_MS};

fn stuck_at(ocv_uv: i32, source: Source) -> Bench {
    let mut chip = Bench::unplugged();
    chip.change_board(|board| {
        board.cell.set_ocv_uv(ocv_uv);
        board.cell.fault = Some(CellFault::DoesNotRise);
    });
    chip.plug(source);
    chip.advance_ms(800);
    chip.write(&[0x16, 0xA0]);
    chip
}

#[test]
fn charges_a_dead_cell_through_every_phase_and_recharges() {
    let mut chip = Bench::on(Source::TYPE_C_3A);
    chip.change_board(|board| board.cell.set_ocv_uv(1_500_000));
    assert_eq!((chip.phase(), chip.byte(0x1F)), (0b001, 0x90));
    assert!(chip.truth().cell_current_ua.abs_diff(80_000) < 10);
    assert_eq!(chip.next_phase().0, 0b010);
    assert!(chip.truth().cell_current_ua.abs_diff(200_000) < 10);
    assert_eq!(chip.next_phase().0, 0b011);
    assert!(chip.truth().cell_current_ua.abs_diff(2_000_000) < 10);
    assert_eq!(chip.next_phase().0, 0b100);
    assert!(chip.truth().cell_voltage_uv.abs_diff(4_200_000) < 10);
    chip.forget_events();
    assert_eq!(chip.next_phase().0, 0b111);
    assert_eq!((chip.flags(), chip.take_interrupt()), ([0, 0x08, 0], true));
    assert_eq!(chip.truth().cell_current_ua, 0);
    assert!((96.0..100.0).contains(&chip.truth().soc_pct));

    chip.change_board(|board| board.cell.set_ocv_uv(4_110_000));
    assert_eq!(chip.phase(), 0b111);
    chip.change_board(|board| board.cell.set_ocv_uv(4_090_000));
    assert_eq!(chip.phase(), 0b100);
}

#[test]
fn top_off_lasts_as_set_at_termination() {
    let mut chip = Bench::on(Source::TYPE_C_3A);
    chip.write(&[0x15, 0x36]);
    chip.set_soc_pct(95.0);
    assert_eq!(chip.next_phase().0, 0b110);
    chip.write(&[0x15, 0x2E]);
    assert_eq!(chip.next_phase(), (0b111, 30));
}

#[test]
fn holds_the_voltage_with_termination_off() {
    let mut chip = Bench::on(Source::TYPE_C_3A);
    chip.write(&[0x15, 0x22]);
    chip.advance_ms(4 * HOUR_MS);
    assert_eq!(chip.phase(), 0b100);
    assert!((99.9..100.1).contains(&chip.truth().soc_pct));
}

#[test]
fn each_safety_timer_runs_for_its_setting() {
    for (ocv_uv, source, control, minutes) in [
        (1_500_000, Source::TYPE_C_3A, 0x9C, 60),
        (2_600_000, Source::TYPE_C_3A, 0x9C, 120),
        (2_600_000, Source::TYPE_C_3A, 0x9E, 30),
        (3_600_000, Source::TYPE_C_3A, 0x9C, 12 * 60),
        (3_600_000, Source::TYPE_C_3A, 0x9D, 24 * 60),
        (3_600_000, Source::SDP, 0x9C, 24 * 60),
        (3_600_000, Source::SDP, 0x94, 12 * 60),
    ] {
        let mut chip = stuck_at(ocv_uv, source);
        chip.write(&[0x14, control]);
        chip.advance_ms(minutes * MINUTE_MS - 10_000);
        assert_eq!(chip.byte(0x1F) & 0x02, 0, "{ocv_uv} {control:#x}");
        chip.advance_ms(20_000);
        assert_eq!((chip.byte(0x1F) & 0x02, chip.flags()[0] & 0x02, chip.phase()), (2, 2, 0), "{ocv_uv} {control:#x}");
    }
}

#[test]
fn a_timeout_holds_until_charging_is_toggled() {
    let mut chip = stuck_at(2_600_000, Source::DCP);
    chip.advance_ms(5 * HOUR_MS);
    assert_eq!(chip.truth().cell_current_ua, 0);
    chip.write(&[0x16, 0x80]);
    chip.write(&[0x16, 0xA0]);
    chip.write(&[0x14, 0x98]);
    chip.advance_ms(5 * HOUR_MS);
    assert_eq!((chip.byte(0x1F) & 0x02, chip.phase()), (0, 0b010));
}

#[test]
fn a_fully_on_batfet_raises_the_least_currents() {
    let mut chip = Bench::on(Source::DCP);
    chip.write(&[0x02, 0x50, 0x00]);
    chip.write(&[0x15, 0x66]);
    let truth = chip.truth();
    assert_eq!(
        (truth.charge_current_ua, truth.precharge_current_ua, truth.termination_current_ua),
        (320_000, 320_000, 240_000)
    );
}

#[test]
fn an_over_voltage_cell_is_drained_until_it_is_within_two_percent() {
    let mut chip = Bench::on(Source::DCP);
    chip.set_soc_pct(100.0);
    for (ocv_uv, status, current_ma) in
        [(4_360_000, 0, 0), (4_380_000, 0x40, -20), (4_290_000, 0x40, -20), (4_280_000, 0, 0)]
    {
        chip.change_board(|board| board.cell.set_ocv_uv(ocv_uv));
        assert_eq!((chip.byte(0x22), chip.truth().cell_current_ua / 1000), (status, current_ma), "{ocv_uv}");
    }
    assert_eq!(chip.flags()[2], 0x40);
}

#[test]
fn too_much_discharge_opens_the_batfet_for_a_while() {
    let mut chip = Bench::unplugged();
    chip.write(&[0x19, 0x01]);
    chip.set_load_ua(3_500_000);
    assert_eq!((chip.byte(0x22), chip.flags()[2]), (0x40, 0x40));
    chip.advance_ms(50);
    assert_eq!((chip.byte(0x22), chip.truth().system_voltage_uv), (0, 0));
    chip.set_load_ua(2_500_000);
    chip.advance_ms(60);
    assert!(chip.truth().cell_current_ua < -2_400_000);
}

#[test]
fn a_shorted_system_rail_is_reported() {
    let mut chip = Bench::on(Source::DCP);
    chip.change_board(|board| board.shorted_outputs = 2);
    assert_eq!((chip.byte(0x22), chip.flags()[2], chip.phase()), (0x20, 0x20, 0));
}

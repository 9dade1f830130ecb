//! The E-Gauge. Its algorithm is unpublished, so this is the plainest one that gives the registers their meaning.
//!
//! OCV is the cell's voltage less the drop across Rdc, and the table turns it into a percentage. With a valid
//! capacity the coulomb counter starts from that and leads the indication; without one, OCV leads. The curve
//! selection and most tuning fields are stored and have no effect.

use super::adc::{quantise, VOLTAGE_STEP_UV};
use super::registers::*;
use super::{changed, irq};
use crate::cell::NC_PER_UAH;
use crate::emulator::{Hardware, Timer};
use crate::engine::Phase;
use crate::register_file::RegisterFile;
use crate::table::Field;

/// The datasheet gives no time for the first result.
const FIRST_RESULT_MS: u32 = 1000;
const CHARGE_STEP_NC: i64 = 1456 * NC_PER_UAH;
const LARGEST_CHARGE_CODE: i64 = 0x7FFF;
const RDC_STEP_OHM: f32 = 1.17e-3;
const LARGEST_RDC_CODE: i32 = 0x1FFF;

/// The voltages of the table's entries are undocumented. This is the grid that Allwinner's drivers use for 4.2 V cells.
const GRID_MV: [i32; 32] = [
    2990, 3130, 3270, 3340, 3410, 3480, 3520, 3550, 3570, 3590, 3610, 3630, 3640, 3660, 3700, 3730, 3770, 3780, 3800,
    3840, 3850, 3870, 3910, 3940, 3980, 4010, 4050, 4080, 4100, 4120, 4140, 4150,
];

#[derive(Clone, Default)]
pub struct Gauge {
    running: bool,
    first_result: Timer,
    counter_nc: i64,
    since_step_ms: u32,
    steady_charge_ms: u32,
    /// While capacity is being calibrated: the percentage at the start, and the charge since.
    calibration: Option<(i32, i64)>,
    below_level1: bool,
    below_level2: bool,
}

fn get_pair(regs: &RegisterFile, high: Field, low: Field) -> i32 {
    regs.get(high) << 8 | regs.get(low)
}

fn set_pair(regs: &mut RegisterFile, high: Field, low: Field, code: i32) {
    regs.set(high, code >> 8);
    regs.set(low, code);
}

fn set_charge(regs: &mut RegisterFile, high: Field, low: Field, charge_nc: i64) {
    set_pair(regs, high, low, (charge_nc / CHARGE_STEP_NC).clamp(0, LARGEST_CHARGE_CODE) as i32);
}

fn table_pct(regs: &RegisterFile, ocv_uv: i32) -> i32 {
    let entry = |index: usize| i32::from(regs.peek(OCV_TABLE_0.address + index as u8)).min(100);
    let ocv_mv = ocv_uv / 1000;
    let above = GRID_MV.partition_point(|&point_mv| point_mv <= ocv_mv);
    let Some(below) = above.checked_sub(1) else { return 0 };
    match GRID_MV.get(below..) {
        Some(&[low_mv, high_mv, ..]) => {
            entry(below)
                + ((entry(above) - entry(below)) * (ocv_mv - low_mv)).checked_div(high_mv - low_mv).unwrap_or(0)
        }
        _ => 100,
    }
}

impl Gauge {
    pub fn written(&mut self, hw: &mut Hardware, address: u8) {
        if address == OLD_COULOMB_CLEAR.address {
            hw.regs.take(OLD_COULOMB_CLEAR);
        } else {
            self.counter_nc = i64::from(get_pair(&hw.regs, COUNTER_HIGH, COUNTER_LOW)) * CHARGE_STEP_NC;
        }
    }

    /// `elapsed_ua` flowed during `dt_ms`.
    pub fn update(&mut self, hw: &mut Hardware, elapsed_ua: i32, dt_ms: u32) {
        let flow = hw.engine.flow;
        let rdc_ohm = get_pair(&hw.regs, RDC_HIGH, RDC_LOW) as f32 * RDC_STEP_OHM;
        let ocv_uv = flow.battery_uv.saturating_sub((flow.battery_ua as f32 * rdc_ohm) as i32);
        if changed(&mut self.running, hw.regs.is_set(GAUGE_EN) && hw.board.cell_present) {
            if self.running {
                hw.start(&mut self.first_result, FIRST_RESULT_MS);
            } else {
                self.stop(hw);
            }
        }
        if self.running || !hw.board.cell_present {
            let code = if self.running { quantise(ocv_uv, VOLTAGE_STEP_UV) } else { 0 };
            hw.regs.set(OCV_HIGH, code >> 4);
            hw.regs.set(OCV_LOW, code);
        }
        hw.expired(&mut self.first_result);
        if !self.running || self.first_result.is_running() {
            return;
        }
        let ocv_pct = table_pct(&hw.regs, ocv_uv);
        hw.regs.set(OCV_SOC, ocv_pct);
        hw.regs.set(OCV_SOC_VALID, true);
        let passed_nc = i64::from(elapsed_ua) * i64::from(dt_ms);
        self.learn_rdc(hw, dt_ms);
        self.learn_capacity(hw, ocv_pct, passed_nc);
        let counted_pct = self.count(hw, ocv_pct, passed_nc, dt_ms);
        self.indicate(hw, counted_pct.unwrap_or(ocv_pct), dt_ms);
    }

    fn stop(&mut self, hw: &mut Hardware) {
        *self = Self::default();
        for field in [SOC_VALID, OCV_SOC_VALID, COULOMB_SOC_VALID, COUNTER_VALID, CAPACITY_CALIBRATING, GAUGE_DONE_IRQ]
        {
            hw.regs.set(field, false);
        }
        if !hw.board.cell_present {
            for flag in [WL2IRQ, WL1IRQ, SOC_CHANGE_IRQ] {
                hw.regs.set(flag, false);
            }
        }
    }

    /// The counter's percentage, if it has one. As on the chip, the count itself may pass the capacity.
    fn count(&mut self, hw: &mut Hardware, ocv_pct: i32, passed_nc: i64, dt_ms: u32) -> Option<i32> {
        let regs = &mut hw.regs;
        let capacity_nc = i64::from(get_pair(regs, CAPACITY_HIGH, CAPACITY_LOW)) * CHARGE_STEP_NC;
        let counts = regs.is_set(COULOMB_EN) && regs.is_set(CAPACITY_VALID) && capacity_nc > 0;
        regs.set(COULOMB_SOC_VALID, false);
        // Starting only once time passes keeps a half-written capacity out of the count.
        if !counts || (!regs.is_set(COUNTER_VALID) && dt_ms == 0) {
            return None;
        }
        self.counter_nc = if regs.change(COUNTER_VALID, true) {
            capacity_nc * i64::from(ocv_pct) / 100
        } else {
            let most_nc =
                if regs.is_set(HOLD_COUNTER_AT_ENDS) { capacity_nc } else { LARGEST_CHARGE_CODE * CHARGE_STEP_NC };
            (self.counter_nc + passed_nc).clamp(0, most_nc)
        };
        set_charge(regs, COUNTER_HIGH, COUNTER_LOW, self.counter_nc);
        let pct = (self.counter_nc * 100 + capacity_nc / 2).checked_div(capacity_nc).unwrap_or(0).min(100) as i32;
        regs.set(COULOMB_SOC, pct);
        regs.set(COULOMB_SOC_VALID, true);
        Some(pct)
    }

    /// The indication moves a percent at a time. Like the chip's, it sticks at 99 % even after termination, until the
    /// gauge is restarted.
    fn indicate(&mut self, hw: &mut Hardware, target_pct: i32, dt_ms: u32) {
        let regs = &hw.regs;
        let phase = hw.engine.flow.phase;
        let may_show_full = regs.is_set(FULL_BEFORE_DONE);
        let shown_pct = regs.get(SOC);
        let interval_ms = 1000 * regs.select(SOC_INTERVAL, &[30, 60, 120, 164, 0, 5, 10, 20]);
        self.since_step_ms = self.since_step_ms.saturating_add(dt_ms);
        if !regs.is_set(SOC_VALID) {
            hw.regs.set(SOC, if phase.is_charging() && !may_show_full { target_pct.min(99) } else { target_pct });
            hw.regs.set(SOC_VALID, true);
            irq::raise(hw, GAUGE_DONE_IRQ);
            self.since_step_ms = 0;
        } else if self.since_step_ms >= interval_ms {
            let highest_pct = if may_show_full { 100 } else { shown_pct.max(99) };
            let slack_pct = regs.select(DECREASE_HYSTERESIS, &[4, 5, 6, 7, 0, 1, 2, 3]);
            let may_fall = !phase.is_charging()
                || (!regs.is_set(NO_DECREASE_WHILE_CHARGING) && shown_pct - target_pct > slack_pct);
            let gap_pct =
                target_pct.clamp(if may_fall { 0 } else { shown_pct.min(highest_pct) }, highest_pct) - shown_pct;
            if hw.regs.change(SOC, shown_pct + if interval_ms == 0 { gap_pct } else { gap_pct.signum() }) {
                irq::raise(hw, SOC_CHANGE_IRQ);
                self.since_step_ms = 0;
            }
        }
        let shown_pct = hw.regs.get(SOC);
        irq::follow(hw, &mut self.below_level1, shown_pct <= 5 + hw.regs.get(WARNING_LEVEL1), WL1IRQ);
        irq::follow(hw, &mut self.below_level2, shown_pct <= hw.regs.get(WARNING_LEVEL2), WL2IRQ);
    }

    /// After a spell of steady charging the chip finds the cell's true resistance.
    fn learn_rdc(&mut self, hw: &mut Hardware, dt_ms: u32) {
        let Hardware { regs, engine, board, .. } = hw;
        let steady = regs.is_set(RDC_CALCULATION_EN)
            && !regs.is_set(RDC_DETECTED)
            && engine.flow.battery_ua >= regs.select(RDC_MIN_CURRENT, &[300_000, 150_000])
            && engine.flow.battery_uv >= regs.select(RDC_MIN_VOLTAGE, &[3_500_000, 3_600_000, 3_700_000, 3_400_000]);
        self.steady_charge_ms = if steady { self.steady_charge_ms + dt_ms } else { 0 };
        if self.steady_charge_ms >= 1000 * regs.select(RDC_CHARGE_WAIT, &[180, 240, 300, 600, 30, 60, 90, 120]) {
            let ohm = board.cell.series_ohm() + board.cell.rc_resistance_mohm as f32 * 1e-3;
            set_pair(regs, RDC_HIGH, RDC_LOW, ((ohm / RDC_STEP_OHM + 0.5) as i32).min(LARGEST_RDC_CODE));
            regs.set(RDC_DETECTED, true);
        }
    }

    /// One unbroken charge from nearly empty to full measures the capacity.
    fn learn_capacity(&mut self, hw: &mut Hardware, ocv_pct: i32, passed_nc: i64) {
        let regs = &mut hw.regs;
        let phase = hw.engine.flow.phase;
        let enabled = regs.is_set(CAPACITY_CALIBRATION_EN) && !regs.is_set(CALIBRATE_ON_DISCHARGE);
        let nearly_empty = ocv_pct < regs.get(WARNING_LEVEL2) + regs.select(CALIBRATION_START, &[3, 6]);
        let full = ocv_pct >= regs.select(CALIBRATION_END_AT_100, &[95, 100])
            && (phase == Phase::Done || regs.is_set(CALIBRATION_END_EARLY));
        self.calibration = match self.calibration {
            Some((start_pct, charge_nc)) if enabled && full => {
                self.counter_nc = charge_nc * 100 / i64::from((ocv_pct - start_pct).max(1));
                set_charge(regs, CAPACITY_HIGH, CAPACITY_LOW, self.counter_nc);
                regs.set(CAPACITY_VALID, true);
                regs.set(CAPACITY_CALIBRATED, true);
                None
            }
            _ if !enabled || !phase.is_charging() => None,
            Some((start_pct, charge_nc)) => Some((start_pct, charge_nc + passed_nc)),
            None => nearly_empty.then_some((ocv_pct, 0)),
        };
        regs.set(CAPACITY_CALIBRATING, self.calibration.is_some());
    }
}

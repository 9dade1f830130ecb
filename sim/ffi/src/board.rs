//! What happens to the board: plugs, the button, the cell's curve and measurements from a log.

use cellkeeper_sim::{Simulator, Source, VoltageRequest};

use crate::object::{apply, change, ck_sim_t};
use crate::result::{within, Error, Result};
use crate::settings::{current, temperature, voltage};

/// A 500 mA USB port.
pub const CK_SIM_SOURCE_SDP: u32 = 1;
/// A 1.5 A charging port.
pub const CK_SIM_SOURCE_CDP: u32 = 2;
/// A dedicated charger that can give 2.4 A.
pub const CK_SIM_SOURCE_DCP: u32 = 3;
/// A Type-C port with default power.
pub const CK_SIM_SOURCE_TYPE_C_DEFAULT: u32 = 4;
/// A 1.5 A Type-C port.
pub const CK_SIM_SOURCE_TYPE_C_1A5: u32 = 5;
/// A 3 A Type-C port.
pub const CK_SIM_SOURCE_TYPE_C_3A: u32 = 6;
/// An adapter of no known kind that can give 1 A.
pub const CK_SIM_SOURCE_UNKNOWN: u32 = 7;
/// A quick charger: 5 V until the chip asks for more.
pub const CK_SIM_SOURCE_HIGH_VOLTAGE: u32 = 8;
/// A 2.1 A adapter with dividers on its data lines.
pub const CK_SIM_SOURCE_DIVIDER: u32 = 9;
/// A charger that collapses at 300 mA.
pub const CK_SIM_SOURCE_WEAK: u32 = 10;
/// A 24 V supply, above the input range of every chip.
pub const CK_SIM_SOURCE_OVER_VOLTAGE: u32 = 11;

/// The accessory asks for no voltage.
pub const CK_SIM_REQUEST_NONE: u32 = 0;
/// It asks by Quick Charge 2.0.
pub const CK_SIM_REQUEST_QC2: u32 = 1;
/// It asks by Quick Charge 3.0.
pub const CK_SIM_REQUEST_QC3: u32 = 2;
/// It asks by MediaTek's current pulses.
pub const CK_SIM_REQUEST_MTK: u32 = 3;

/// The length of a cell's curve: 0, 5, ... 100 %.
pub const CK_SIM_OCV_POINTS: usize = 21;

fn source_of(kind: u32) -> Result<Source> {
    Ok(match kind {
        CK_SIM_SOURCE_SDP => Source::SDP,
        CK_SIM_SOURCE_CDP => Source::CDP,
        CK_SIM_SOURCE_DCP => Source::DCP,
        CK_SIM_SOURCE_TYPE_C_DEFAULT => Source::TYPE_C_DEFAULT,
        CK_SIM_SOURCE_TYPE_C_1A5 => Source::TYPE_C_1A5,
        CK_SIM_SOURCE_TYPE_C_3A => Source::TYPE_C_3A,
        CK_SIM_SOURCE_UNKNOWN => Source::UNKNOWN,
        CK_SIM_SOURCE_HIGH_VOLTAGE => Source::HIGH_VOLTAGE,
        CK_SIM_SOURCE_DIVIDER => Source::DIVIDER,
        CK_SIM_SOURCE_WEAK => Source::WEAK,
        CK_SIM_SOURCE_OVER_VOLTAGE => Source::OVER_VOLTAGE,
        _ => return Err(Error::Argument),
    })
}

/// Plugs in one of CK_SIM_SOURCE_*, after pulling out any other. The chip's detection takes emulated time.
#[no_mangle]
pub unsafe extern "C" fn ck_sim_plug(sim: *mut ck_sim_t, source: u32) -> i32 {
    unsafe { change(sim, |sim| source_of(source).map(|source| sim.plug(source))) }
}

/// From now on the plugged source is there for `on_ms` and gone for `off_ms`, in turn. With either at 0 it is steady
/// again.
///
/// Errors: CK_ERR_NOT_READY with none plugged.
#[no_mangle]
pub unsafe extern "C" fn ck_sim_flicker(sim: *mut ck_sim_t, on_ms: u32, off_ms: u32) -> i32 {
    unsafe { change(sim, |sim| sim.flicker(on_ms, off_ms).then_some(()).ok_or(Error::NotReady)) }
}

/// Makes the plugged source a solar panel that has its present voltage and current at noon. The sun is up from 06:00
/// to 18:00, and it is now `time_of_day_ms` after midnight. The panel then sets CK_SIM_SUPPLY_* by itself, and counts
/// as unplugged in the dark.
///
/// Errors: CK_ERR_NOT_READY with none plugged.
#[no_mangle]
pub unsafe extern "C" fn ck_sim_follow_sun(sim: *mut ck_sim_t, time_of_day_ms: u32) -> i32 {
    unsafe { change(sim, |sim| sim.follow_sun(time_of_day_ms).then_some(()).ok_or(Error::NotReady)) }
}

/// Pulls out the source, also one that flickers or follows the sun.
#[no_mangle]
pub unsafe extern "C" fn ck_sim_unplug(sim: *mut ck_sim_t) -> i32 {
    unsafe { apply(sim, Simulator::unplug) }
}

/// Holds the power or wake button down while `ms` pass, then lets go.
#[no_mangle]
pub unsafe extern "C" fn ck_sim_press_button(sim: *mut ck_sim_t, ms: u32) -> i32 {
    unsafe { apply(sim, |sim| sim.press_button(ms)) }
}

/// Makes the accessory on the port ask the boost for a voltage, by one of CK_SIM_REQUEST_*.
///
/// Errors: CK_ERR_RANGE outside 0 to 30 V.
#[no_mangle]
pub unsafe extern "C" fn ck_sim_request_voltage(sim: *mut ck_sim_t, protocol: u32, voltage_uv: i32) -> i32 {
    let ask = |sim: &mut Simulator| {
        let voltage_uv = voltage(voltage_uv)?;
        let request = match protocol {
            CK_SIM_REQUEST_NONE => None,
            CK_SIM_REQUEST_QC2 => Some(VoltageRequest::Qc2(voltage_uv)),
            CK_SIM_REQUEST_QC3 => Some(VoltageRequest::Qc3(voltage_uv)),
            CK_SIM_REQUEST_MTK => Some(VoltageRequest::Mtk(voltage_uv)),
            _ => return Err(Error::Argument),
        };
        sim.change_board(|board| board.accessory_request = request);
        Ok(())
    };
    unsafe { change(sim, ask) }
}

/// Replaces the cell's open-circuit voltages, which are kept to the millivolt. The state of charge stays.
///
/// Errors: CK_ERR_ARGUMENT unless `count` is CK_SIM_OCV_POINTS. CK_ERR_RANGE unless they rise, within 1 to 6 V.
#[no_mangle]
pub unsafe extern "C" fn ck_sim_set_ocv_curve(sim: *mut ck_sim_t, ocv_uv: *const i32, count: usize) -> i32 {
    let set = |sim: &mut Simulator| {
        // SAFETY: the pointer is valid for `count` values.
        let points =
            (count == CK_SIM_OCV_POINTS).then(|| unsafe { ocv_uv.cast::<[i32; CK_SIM_OCV_POINTS]>().as_ref() });
        let mut ocv_mv = [0; CK_SIM_OCV_POINTS];
        let mut least_mv = 1_000;
        for (slot, point_uv) in ocv_mv.iter_mut().zip(points.flatten().ok_or(Error::Argument)?) {
            *slot = within(point_uv / 1000, least_mv, 6_000)? as u16;
            least_mv = i32::from(*slot) + 1;
        }
        sim.change_board(|board| board.cell.ocv_mv = ocv_mv);
        Ok(())
    };
    unsafe { change(sim, set) }
}

/// Makes the chip measure a row of a real log in place of the cell model, which stands still. The chip's ADC shows
/// the row once it has had time to convert.
///
/// Errors: CK_ERR_RANGE outside 0 to 30 V, -100 to 100 A or -100 to 200 degrees C.
#[no_mangle]
pub unsafe extern "C" fn ck_sim_force_measurement(
    sim: *mut ck_sim_t,
    voltage_uv: i32,
    current_ua: i32,
    temperature_mdegc: i32,
) -> i32 {
    let force = |sim: &mut Simulator| {
        current(current_ua.saturating_abs())?;
        sim.force_measurement(voltage(voltage_uv)?, current_ua, temperature(temperature_mdegc)?);
        Ok(())
    };
    unsafe { change(sim, force) }
}

/// Returns to the cell model after `ck_sim_force_measurement`.
#[no_mangle]
pub unsafe extern "C" fn ck_sim_release_measurement(sim: *mut ck_sim_t) -> i32 {
    unsafe { apply(sim, |sim| sim.change_board(|board| board.forced = None)) }
}

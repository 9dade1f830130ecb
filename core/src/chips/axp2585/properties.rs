//! The properties that only this chip has.

use super::common::UNLIMITED;
use super::registers::*;
#[cfg(feature = "describe")]
use super::values::*;
use super::{adc, gauge, led, temperature};
use crate::charger::driver::key::chip_properties;
use crate::charger::driver::scale::{Rounding, Scale, GAP, INVERTED, SWITCH};
use crate::chips::id::AXP2585 as ID;

const BOOST_LIMIT_ENABLE: Scale =
    SWITCH.with(|device, limit, request| device.switch_limit(limit, UNLIMITED, 0, request));

const RID: Scale = Scale::choice(&[0, 1, 2, GAP, 3, GAP, GAP, GAP, 4, GAP, GAP, GAP, GAP, GAP, GAP, GAP, 5]);
const HYSTERESIS: Scale = Scale::linear(0, temperature::LIMIT_STEP_UV, 0, 255);
const SETTLING_TIME: Scale = Scale::table(&[180, 240, 300, 600, 30, 60, 90, 120]);
const DEBOUNCE: Scale = Scale::table(&[4, 8, 1, 2]);
const SOC_CHANGE: Scale = Scale::table(&[4000, 5000, 6000, 7000, 0, 1000, 2000, 3000]);
const CURVES: Scale = Scale::choice(&[
    4_100_000, 4_150_000, 4_200_000, 4_250_000, 4_350_000, 4_400_000, 4_450_000, 4_500_000, 4_600_000, 0, 0, 0, 0, 0,
    0, 0,
]);

chip_properties! {
    /// The AXP2585's own properties. A switch is 0 or 1. A setting rounds down unless stated.
    "AXP2585", ID;

    /// The converter's frequency while charging.
    SwitchingFrequencyHz: FSW, Scale::table(&[1_500_000, 1_000_000, 2_500_000, 2_000_000]);
    /// Whether 10 mA goes on flowing after a charge has completed, with no time limit. The status shows a full cell.
    ChargeAfterDoneEnable: TOP_OFF_EN, SWITCH;
    /// Whether the precharge timer runs. The common safety timer switch covers both timers.
    PrechargeTimerEnable: TIMER1_EN, SWITCH;
    /// Whether the timer for the rest of the charge runs.
    ChargeTimerEnable: TIMER2_EN, SWITCH;
    /// Whether the safety timers slow down while a loop holds the current down. They are reported to miscount then.
    TimerSlowdownEnable: TIMER_SLOW_EN, SWITCH;
    /// Whether the chip looks for a battery while it has an input. Otherwise it assumes one.
    BatteryDetectionEnable: BAT_DET_EN, SWITCH;
    /// The length of that test's current pulses.
    BatteryDetectionMs: BAT_DET_TIME, Scale::table(&[1000, 128]);
    /// Whether a load of 3 mA or more is put on the cell.
    BatteryPullDownEnable: BAT_LOAD_EN, SWITCH;
    /// Whether current is flowing into the cell.
    BatteryCharging: BAT_CHARGING, SWITCH;

    /// Whether there is a voltage on the input, usable or not.
    InputAttached: VBUS_ATTACHED, SWITCH;
    /// The input voltage at which the chip protects itself.
    InputOverVoltageUv: VBUS_OV, Scale::table(&[6_400_000, 6_800_000]);
    /// The voltage that the input switch passes on while it acts as a linear regulator.
    InputFetVoltageUv: RBFET_LDO, Scale::table(&[5_200_000, 5_500_000]);

    /// Whether the battery switch is conducting.
    BatfetOn: BATFET_STAT, SWITCH;
    /// Whether the battery switch is held open, which stops charging. With no input the system loses power.
    BatfetForceOffEnable: BATFET_DIS, SWITCH;
    /// Whether it is held closed, even when charging is done or disabled. Holding it open takes precedence. With an
    /// input this ties the cell to the system rail, which can charge it past every limit while the status shows nothing.
    BatfetForceOnEnable: BATFET_FORCE, SWITCH;
    /// The delay before the battery switch opens for ship mode.
    BatfetDelayMs: BATFET_DLY, Scale::table(&[0, 8, 16, 32]);

    /// Whether the boost's output reaches VBUS as well as the VCC5V pins.
    BoostToVbusEnable: RBFET_FORCE, SWITCH;
    /// Whether the boost starts and feeds VBUS by itself when an OTG device or a Type-C sink attaches.
    BoostAutoEnable: AUTO_BOOST_EN, SWITCH;
    /// Whether the boost's current is limited. Switching this on selects 500 mA. While it is off the limit reads as the
    /// largest value there is.
    BoostCurrentLimitEnable: IBOOST, BOOST_LIMIT_ENABLE;
    /// Whether an over-voltage on its output disables the boost.
    BoostOverVoltageStopEnable: BOOST_OV_STOP, SWITCH;
    /// Whether an over-current disables the boost.
    BoostOverCurrentStopEnable: BOOST_OC_STOP, SWITCH;
    /// The falling cell voltage at which the boost stops. Rounds up.
    BoostMinBatteryUv: VBAT_LOW, Scale::linear(2_400_000, 200_000, 0, 3).rounding(Rounding::Up);
    /// The thermistor temperature below which the boost pauses. Rounds up.
    BoostColdLimitMdegc: VLTF_WORK, temperature::COLD_LIMIT;
    /// The thermistor temperature above which the boost pauses. The chip may then cut the system off from the cell too.
    BoostHotLimitMdegc: VHTF_WORK, temperature::HOT_LIMIT;

    /// How long the button is held for a long press.
    ButtonLongMs: IRQLEVEL, Scale::linear(1000, 500, 0, 3);
    /// How long it is held to reset the whole chip.
    ButtonResetMs: PORLEVEL, Scale::linear(4000, 4000, 0, 3);
    /// How long it is held to leave ship mode. The power-on pulse is as long.
    ButtonWakeMs: ONLEVEL, Scale::table(&[128, 512, 1000, 2000]);
    /// The length of the power-off pulse.
    PowerOffPulseMs: OFFLEVEL, Scale::linear(4500, 2000, 0, 3);
    /// How the PWRON pin signals to a power manager.
    PowerSignal: PWRON_TYPE, Scale::codes(3) => PowerSignal;
    /// Whether a high level means on, when the signal is a level.
    PowerSignalHighEnable: PWRON_HIGH, SWITCH;
    /// Whether a plug-in switches the system on.
    PowerOnByInputEnable: VBUS_ON_EN, SWITCH;
    /// Whether inserting a battery does.
    PowerOnByBatteryEnable: BAT_ON_EN, SWITCH;
    /// Whether a cell that charges past 3.6 V does.
    PowerOnByChargeEnable: CHARGE_ON_EN, SWITCH;
    /// Whether 16 ms of a low interrupt pin does.
    PowerOnByInterruptEnable: IRQ_ON_EN, SWITCH;
    /// Whether the watchdog's expiry switches the system off.
    PowerOffByWatchdogEnable: WD_OFF_EN, SWITCH;
    /// Whether switching the system off clears the interrupt.
    PowerOffClearsInterruptEnable: OFF_CLEARS_IRQ, SWITCH;
    /// Whether the PWROK pin says that the system is on.
    SystemOn: SYSTEM_ON, SWITCH;
    /// Whether a plug-in switched the system on.
    PoweredOnByInput: ON_BY_VBUS, SWITCH;
    /// Whether inserting a battery did.
    PoweredOnByBattery: ON_BY_BAT, SWITCH;
    /// Whether the cell's charging past 3.6 V did.
    PoweredOnByCharge: ON_BY_CHARGE, SWITCH;
    /// Whether the interrupt pin did.
    PoweredOnByInterrupt: ON_BY_IRQ, SWITCH;
    /// Whether the watchdog has switched the system off.
    PoweredOffByWatchdog: OFF_BY_WD.read_only(), SWITCH;
    /// Whether a request has.
    PoweredOffByRequest: OFF_BY_SOFTWARE.read_only(), SWITCH;

    /// Whether a plug-in starts BC1.2 detection, which overwrites the input current limit.
    Bc12Enable: AUTO_DPDM_EN, SWITCH;
    /// Set to 1 to run BC1.2 detection again.
    Bc12Start: FORCE_DPDM, SWITCH;
    /// Whether it is running.
    Bc12Busy: BC_BUSY, SWITCH;
    /// What it has found.
    Bc12Result: BC_RESULT, Scale::codes(7) => Bc12;
    /// Whether it first waits for the data pins to make contact.
    Bc12ContactEnable: DCD_EN, SWITCH;
    /// How long it waits for that.
    Bc12ContactMs: DCD_TIME, Scale::table(&[100, 300, 500, 900]);
    /// Whether its first stage also compares D- with the logic threshold.
    Bc12LogicCompareEnable: VLGC_EN, SWITCH;
    /// Whether it checks for floating data lines when it finds no charging port.
    Bc12FloatDetectionEnable: FLOAT_DET_EN, SWITCH;
    /// Whether it uses the dead battery provision.
    Bc12DeadBatteryEnable: DEAD_BAT_EN, SWITCH;
    /// Whether that provision ends after 45 minutes.
    Bc12DeadBatteryTimerEnable: DEAD_BAT_TIMEOUT_EN, SWITCH;
    /// Whether its result follows later changes on the ID pin.
    Bc12FollowRidEnable: RID_TRACK_EN, SWITCH;
    /// Whether D+ is held at 0.6 V on a dedicated charger.
    DcpBiasEnable: DCP_BIAS_EN, SWITCH;
    /// The resistance on the ID pin.
    Rid: RID_RESULT, RID => Rid;

    /// Whether the Type-C logic has its clock. It is off at first, and nothing of Type-C works without it.
    TypeCEnable: CC_CLOCK_EN, SWITCH;
    /// Whether a plug-in starts Type-C detection, which overwrites the input current limit.
    TypeCDetectionEnable: AUTO_CC_EN, SWITCH;
    /// The Type-C power role.
    TypeCRole: CC_MODE, Scale::choice(&[3, 0, 1, 2]) => Role;
    /// The role that a dual-role port tries first.
    TypeCPreference: DRP_PREF, Scale::choice(&[2, 0, 1]) => Preference;
    /// Whether a dual-role port alternates between its roles until a partner attaches.
    TypeCToggleEnable: TOGGLE_EN, SWITCH;
    /// The current that the port offers as a source. The boost gives at most 1.5 A.
    TypeCSourceCurrentUa: CC_CURRENT, Scale::table(&[500_000, 500_000, 1_500_000, 3_000_000]);
    /// Whether the port takes up an offer of 1.5 A or 3 A as a sink.
    TypeCHighCurrentEnable: SINK_DEFAULT_ONLY, INVERTED;
    /// The current that the attached source offers, or 0 for none.
    TypeCOfferedCurrentUa: CC_POWER, Scale::table(&[0, 500_000, 1_500_000, 3_000_000]);
    /// The state of the Type-C logic.
    TypeCState: CC_STATE, Scale::choice(&[0, 1, 2, 3, 4, 5, 6, 7, GAP, 9, 10, 11, 12, GAP, 14]) => TypeCState;
    /// Whether the Type-C logic has finished waking.
    TypeCAwake: AWAKE_DONE, SWITCH;
    /// Whether it woke as a source.
    TypeCAwakeAsSource: AWAKE_AS_SOURCE, SWITCH;
    /// Whether audio accessories are detected.
    AudioAccessoryEnable: AUDIO_EN, SWITCH;

    /// How often the channels are converted. The die temperature stays at 25 Hz.
    AdcRateHz: ADC_RATE, Scale::table(&[100, 200, 400, 800]);
    /// Whether the battery voltage is converted.
    AdcBatteryVoltageEnable: VBAT_ADC_EN, adc::ENABLE;
    /// Whether the charge current is converted.
    AdcChargeCurrentEnable: ICHG_ADC_EN, adc::ENABLE;
    /// Whether the discharge current is converted.
    AdcDischargeCurrentEnable: IDCHG_ADC_EN, adc::ENABLE;
    /// Whether the die temperature is converted.
    AdcDieTemperatureEnable: TDIE_ADC_EN, adc::ENABLE;
    /// Whether the TS pin is converted. Without it the temperature limits cannot protect the cell.
    AdcThermistorEnable: TS_ADC_EN, adc::ENABLE;
    /// Whether the GPADC pin is converted.
    AdcGpadcEnable: GPADC_EN, adc::ENABLE;

    /// The voltage on TS, measured.
    ThermistorVoltageUv: TS_H, adc::PIN_VOLTAGE;
    /// The current driven into the thermistor. Changing it moves every temperature limit, so set those after it.
    ThermistorBiasUa: TS_BIAS, temperature::BIAS;
    /// When that current flows.
    ThermistorBiasMode: TS_BIAS_MODE, temperature::BIAS_MODE => BiasMode;
    /// How far a pin's voltage falls back from a cold limit before that lets go.
    ColdHysteresisUv: HYSL2H, HYSTERESIS;
    /// How far a pin's voltage rises back from a hot limit before that lets go.
    HotHysteresisUv: HYSH2L, HYSTERESIS;
    /// The voltage on GPADC, measured.
    GpadcVoltageUv: GPADC_H, adc::PIN_VOLTAGE;
    /// The temperature of a thermistor on GPADC that is like the one on TS, measured.
    GpadcTemperatureMdegc: GPADC_H, temperature::MEASURED;
    /// Whether the thermistor's bias current is driven into GPADC too. Switch it off to measure a voltage.
    GpadcBiasEnable: GPADC_BIAS_DIS, temperature::GPADC_BIAS_ENABLE;
    /// The temperature on GPADC below which a flag is raised. Rounds up.
    GpadcColdLimitMdegc: VLTF_GPADC, temperature::COLD_LIMIT;
    /// The temperature on GPADC above which a flag is raised.
    GpadcHotLimitMdegc: VHTF_GPADC, temperature::HOT_LIMIT;

    /// Whether the CHGLED pin works.
    LedEnable: LED_DIS, INVERTED;
    /// What drives it.
    LedMode: LED_MODE, Scale::choice(&[0, 1, 2, 3, 4, 5, 6, 6]) => LedMode;
    /// What it does in the manual mode.
    LedOutput: LED_OUTPUT, Scale::choice(&[0, 1, 2, 3, 4, 0, 0, 0]) => LedOutput;
    /// Whether the waveform of the breathe and PWM modes runs.
    LedWaveformEnable: WAVEFORM_EN, SWITCH;
    /// The frequency of that waveform.
    LedFrequencyHz: PWM_M.read_only(), led::FREQUENCY;
    /// The duty in the PWM mode.
    LedDutyMpct: NPWM.read_only(), led::DUTY;
    /// The lowest duty of a breath.
    LedMinDutyMpct: NMIN.read_only(), led::DUTY;
    /// The highest duty of a breath.
    LedMaxDutyMpct: NS.read_only(), led::DUTY;
    /// The time that a breath stays at its lowest duty.
    LedLowMs: CL.read_only(), led::LOW_TIME;
    /// The time of its rise.
    LedRiseMs: CSR.read_only(), led::SLOPE_TIME;
    /// The time that it stays at its highest duty.
    LedHighMs: CH.read_only(), led::HIGH_TIME;
    /// The time of its fall.
    LedFallMs: CSF.read_only(), led::SLOPE_TIME;

    /// Whether the chip's own gauge runs.
    GaugeEnable: GAUGE_EN, SWITCH;
    /// The state of charge to show. Like every result of the gauge, it is not ready until the chip calls it valid.
    GaugeSocMpct: SOC, gauge::SHOWN;
    /// The state of charge by the open-circuit voltage alone.
    GaugeOcvSocMpct: OCV_SOC, gauge::ESTIMATE;
    /// The state of charge by the coulomb counter alone.
    GaugeCounterSocMpct: COUNTER_SOC, gauge::ESTIMATE;
    /// The open-circuit voltage that the gauge has worked out.
    GaugeOcvUv: OCV_H, gauge::OCV;
    /// The cell's capacity. Setting it replaces a learned one, and makes it valid.
    GaugeCapacityUah: CAPACITY_H, gauge::CAPACITY;
    /// Whether the capacity is valid. Clear it for a new cell.
    GaugeCapacityValid: CAPACITY_VALID, SWITCH;
    /// The charge in the cell by the coulomb counter. Setting it makes it valid.
    GaugeCounterUah: COUNTER_H, gauge::COUNTER;
    /// Whether the counter is valid.
    GaugeCounterValid: COUNTER_VALID, SWITCH;
    /// Whether the coulomb counter runs.
    GaugeCounterEnable: COUNTER_EN, SWITCH;
    /// Whether the counter of earlier chips runs. No documented register shows its count.
    GaugeOldCounterEnable: OLD_COUNTER_EN, SWITCH;
    /// Set to 1 to clear that counter.
    GaugeOldCounterClear: OLD_COUNTER_CLEAR, SWITCH;
    /// The cell's internal resistance (Rdc), in microohms.
    GaugeResistanceUohm: RDC_H, gauge::RESISTANCE;
    /// Whether the gauge has measured it. Clear it for a new cell.
    GaugeResistanceValid: RDC_VALID, SWITCH;
    /// Whether the gauge measures it.
    GaugeResistanceEnable: RDC_EN, SWITCH;
    /// The state of charge that raises the low flag (warning level 1).
    GaugeLowMpct: WL1, Scale::linear(5000, 1000, 0, 15);
    /// The state of charge that raises the critical flag (warning level 2).
    GaugeCriticalMpct: WL2, Scale::linear(0, 1000, 0, 15);
    /// The full voltage of the OCV curve in use, or 0 to follow the charge voltage. It must be one of the chip's curves.
    GaugeCurveUv: CURVE, CURVES;

    /// Whether the gauge learns the capacity over a full cycle.
    GaugeLearnEnable: LEARN_EN, SWITCH;
    /// Whether it is doing so.
    GaugeLearning: LEARNING, SWITCH;
    /// Whether it has learned the capacity.
    GaugeCapacityLearned: CAPACITY_LEARNED, SWITCH;
    /// Whether it has learned the OCV table.
    GaugeCurveLearned: CURVE_LEARNED, SWITCH;
    /// Whether it learns on a discharge, not on a charge.
    GaugeLearnOnDischargeEnable: LEARN_ON_DCHG, SWITCH;
    /// Whether such a discharge may start below 100 %.
    GaugeLearnFromPartialEnable: LEARN_ANY_START, SWITCH;
    /// Learning starts below the critical level plus this.
    GaugeLearnStartMpct: LEARN_START, Scale::table(&[3000, 6000]);
    /// The state of charge by voltage at which learning ends.
    GaugeLearnEndMpct: LEARN_END, Scale::table(&[95_000, 100_000]);
    /// Whether it also waits for the charge to complete.
    GaugeLearnWaitEnable: LEARN_NO_WAIT, INVERTED;
    /// How long it waits for that news once the current has stopped.
    GaugeLearnWaitMs: LEARN_WAIT, Scale::table(&[68, 120]);
    /// How long each point of the OCV table must hold to be learned.
    GaugeLearnDebounceS: LEARN_DEBOUNCE, Scale::linear(2, 2, 0, 3);
    /// Whether learning the OCV table goes on once the capacity is learned.
    GaugeLearnCurveContinueEnable: LEARN_CURVE_ON, SWITCH;
    /// Whether the OCV table is learned from the smoothed state of charge.
    GaugeLearnCurveSmoothEnable: CURVE_SMOOTH, SWITCH;
    /// Whether the capacity is.
    GaugeLearnCapacitySmoothEnable: CAPACITY_SMOOTH, SWITCH;

    /// The shortest time between changes of the state of charge shown.
    GaugeSocIntervalS: SOC_INTERVAL, Scale::table(&[30, 60, 120, 164, 0, 5, 10, 20]);
    /// Whether it may fall during a charge.
    GaugeSocFallEnable: FALL_DIS, INVERTED;
    /// How far the estimate must drop for that.
    GaugeSocFallMpct: FALL_HYSTERESIS, SOC_CHANGE;
    /// Whether it may reach 100 % before the charge has completed.
    GaugeSocEarlyFullEnable: EARLY_FULL, SWITCH;
    /// How many changes in one direction move the state of charge by voltage.
    GaugeOcvDebounceCount: OCV_DEBOUNCE, DEBOUNCE;
    /// How many readings make it 0.
    GaugeOcvEmptyDebounceCount: EMPTY_DEBOUNCE, Scale::linear(3, 1, 0, 1);
    /// Whether it is updated at intervals that depend on the current.
    GaugeOcvRateIntervalEnable: OCV_RATE_EN, SWITCH;
    /// Whether it is updated by the newer method, which depends on the charge rate.
    GaugeOcvRateMethodEnable: OCV_RATE_UPDATE, SWITCH;
    /// Its interval above 0.5 C.
    GaugeOcvFastIntervalS: OCV_FAST_TIME, Scale::table(&[30, 15]);
    /// Its interval from 0.1 C to 0.5 C.
    GaugeOcvMediumIntervalS: OCV_MEDIUM_TIME, Scale::table(&[60, 75, 30, 45]);
    /// Its interval below 0.1 C.
    GaugeOcvSlowIntervalS: OCV_SLOW_TIME, Scale::table(&[120, 180, 240, 60]);
    /// Its interval when that does not depend on the current.
    GaugeOcvFixedIntervalS: OCV_FIXED_TIME, Scale::table(&[30, 45, 60, 15]);
    /// How many changes in one direction move the state of charge by the counter.
    GaugeCounterDebounceCount: COUNTER_DEBOUNCE, DEBOUNCE;
    /// The longest time between corrections of the counter by the voltage.
    GaugeCounterCorrectionS: CORRECT_INTERVAL, Scale::table(&[60, 120, 15, 30]);
    /// The counter is corrected below the critical level plus this.
    GaugeCounterCorrectionMpct: CORRECT_LEVEL, Scale::table(&[7000, 8000, 9000, 10_000, 3000, 4000, 5000, 6000]);
    /// Whether the counter is cleared when the voltage says empty during a charge.
    GaugeCounterZeroEnable: COUNTER_KEEP, INVERTED;
    /// Whether the counter stands still at full, at empty and while the OCV table is being learned.
    GaugeCounterHoldEnable: COUNTER_HOLD, SWITCH;
    /// How long a charge settles before the resistance is measured.
    GaugeResistanceChargeWaitS: RDC_CHG_WAIT, SETTLING_TIME;
    /// How long a discharge does.
    GaugeResistanceDischargeWaitS: RDC_DCHG_WAIT, SETTLING_TIME;
    /// The least current for that measurement.
    GaugeResistanceMinCurrentUa: RDC_CURRENT, Scale::table(&[300_000, 150_000]);
    /// The least cell voltage for it.
    GaugeResistanceMinVoltageUv: RDC_VBAT, Scale::table(&[3_500_000, 3_600_000, 3_700_000, 3_400_000]);
    /// Whether that voltage also applies while charging is paused for the measurement.
    GaugeResistancePauseLimitEnable: RDC_REST_LIMIT_EN, SWITCH;
    /// The jump in the state of charge by voltage above which the resistance is corrected.
    GaugeResistanceCorrectionMpct: RDC_SOC_STEP, SOC_CHANGE;
    /// Whether the ADC's filter restarts when the input comes or goes.
    FilterResetOnInputEnable: FILTER_KEEP_VBUS, INVERTED;
    /// Whether it restarts when charging starts or stops.
    FilterResetOnChargeEnable: FILTER_KEEP_CHG, INVERTED;
    /// Whether it restarts when the battery voltage channel is switched.
    FilterResetOnBatteryVoltageEnable: FILTER_KEEP_VBAT, INVERTED;
    /// Whether it restarts when the charge current channel is switched.
    FilterResetOnChargeCurrentEnable: FILTER_KEEP_ICHG, INVERTED;
    /// Whether it restarts when the discharge current channel is switched.
    FilterResetOnDischargeCurrentEnable: FILTER_KEEP_IDCHG, INVERTED;

    /// Whether the silicon is of revision D, not C.
    RevisionD: REVISION_D, SWITCH;
}

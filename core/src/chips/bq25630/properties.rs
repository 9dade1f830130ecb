//! The properties that only this chip has.

use super::registers::*;
#[cfg(feature = "describe")]
use super::values::*;
use super::{adc, limits};
use crate::charger::driver::key::chip_properties;
use crate::charger::driver::scale::{plain, Rounding, Scale, GAP, INVERTED, SWITCH};
use crate::chips::id::BQ25630 as ID;
use crate::Error;

const ZONE_VOLTAGE_DROP: Scale = Scale::linear(300_000, -100_000, 0, 3).rounding(Rounding::Up);

/// Q4_FULLON forces 80 mA, whatever the field holds.
const TRICKLE_CURRENT: Scale = Scale::linear(20_000, 60_000, 0, 1).with(|device, field, request| match request {
    None => device.read_field(field) | device.read_field(Q4_FULLON),
    Some(0) if device.is_set(Q4_FULLON) => device.fail(Error::Interlock),
    _ => plain(device, field, request),
});

chip_properties! {
    /// The BQ25630's own properties. A switch is 0 or 1. A setting rounds down unless stated. Zone thresholds hold for a
    /// 103AT thermistor in the typical network.
    "BQ25630", ID;

    /// The current into a cell below 2.25 V, which may be shorted. The precharge current does not cap it. 20 mA is
    /// interlocked with the battery switch's lowest resistance.
    TrickleCurrentUa: ITRICKLE, TRICKLE_CURRENT;
    /// How long charging goes on after the termination current, or 0 for not at all.
    TopOffTimerS: TOPOFF_TMR, Scale::linear(0, 900, 0, 3);
    /// Whether the safety timers run at half speed while a loop holds the current down.
    TimerSlowdownEnable: EN_TMR2X, SWITCH;
    /// Whether the watchdog's expiry also cycles the system's power and resets every register.
    WatchdogResetEnable: WD_MODE, SWITCH;

    /// Whether the input voltage limit stays at least 200 mV above the cell.
    InputVoltageTrackingEnable: VINDPM_BAT_TRACK, SWITCH;
    /// The input voltage at which the chip protects itself.
    InputOverVoltageUv: VBUS_OVP, Scale::table(&[6_500_000, 18_500_000]);
    /// The falling input voltage at which power is no longer good. An unplug resets it.
    PowerGoodVoltageUv: PG_TH, Scale::table(&[3_700_000, 7_400_000, 8_000_000, 10_400_000, 11_000_000, 13_400_000, 14_000_000]);
    /// Whether the input is above that voltage, as on the PG pin. The chip charges below it too.
    PowerGood: PG_STAT, SWITCH;
    /// Whether the input current optimiser looks for what the source can give.
    IcoEnable: EN_ICO, SWITCH;
    /// Set to 1 to run the optimiser again, if it is enabled.
    IcoStart: FORCE_ICO, SWITCH;
    /// The optimiser's state.
    IcoState: ICO_STAT, Scale::codes(3) => Ico;
    /// The input current limit that the optimiser has put in force.
    IcoCurrentUa: ICO_IINDPM, Scale::linear(0, 10_000, 0, 320);
    /// Whether the input is so weak that low-power input mode would serve better.
    WeakSource: LOW_PWR_ADAP_STAT, SWITCH;
    /// Whether low-power input mode is on.
    LowPowerInputEnable: EN_API, SWITCH;
    /// The input current limit in low-power input mode.
    LowPowerInputCurrentUa: API_ILIM, Scale::linear(0, 2500, 4, 40);

    /// Whether the input switch always has its lowest resistance.
    InputFetFullOnEnable: Q1_FULLON, SWITCH;
    /// Whether the battery switch always has its lowest resistance. It is interlocked with charge and precharge
    /// currents below 320 mA and a termination current below 240 mA, and makes the trickle current 80 mA.
    BatfetFullOnEnable: Q4_FULLON, SWITCH.with(limits::q4_full_on);
    /// Whether the converter may skip pulses at light load.
    PfmEnable: PFM_FWD_DIS, INVERTED;
    /// Whether it may do so near termination.
    PfmNearTerminationEnable: PFM_TERM_DIS, INVERTED;
    /// Whether it may do so while boosting.
    PfmBoostEnable: PFM_OTG_DIS, INVERTED;
    /// Whether skipped pulses stay above 25 kHz.
    OutOfAudioEnable: EN_OOA, SWITCH;
    /// The depth of frequency dither, from 0 for off to 3.
    DitherLevel: EN_DITHER, Scale::codes(3);
    /// Whether an over-voltage on the cell turns on the pull-down on BAT.
    BatteryAutoPullDownEnable: EN_AUTO_IBAT_DSCHG, SWITCH;
    /// Whether a pull-down of 20 mA or more drains the cell.
    BatteryPullDownEnable: FORCE_IBAT_DSCHG, SWITCH;
    /// Whether such a pull-down drains PMID.
    PmidPullDownEnable: FORCE_PMID_DSCHG, SWITCH;
    /// Whether such a pull-down drains SYS.
    SystemPullDownEnable: FORCE_ISYS_DSCHG, SWITCH;

    /// The discharge current at which the battery switch opens at once. It also opens after 50 ms above 7 A.
    BatteryOverCurrentUa: IBAT_PK, Scale::table(&[3_000_000, 6_000_000, 9_000_000]);
    /// The falling cell voltage at which the battery switch opens. Rounds up.
    BatteryUnderVoltageUv: VBAT_UVLO, Scale::table(&[2_200_000, 1_800_000]).rounding(Rounding::Up);
    /// What the battery switch is to do after its delay. The system may lose power.
    BatfetMode: BATFET_CTRL, Scale::codes(3) => BatfetMode;
    /// The delay before a battery switch mode or a system reset.
    BatfetDelayMs: BATFET_DLY, Scale::table(&[20, 10_000]);
    /// Whether ship mode, standby and a system reset open the battery switch with an input present.
    BatfetWithInputEnable: BATFET_CTRL_WVBUS, SWITCH;
    /// Whether holding the button resets the system.
    ButtonResetEnable: DIS_QON_RST, INVERTED;
    /// How long the button is held for that.
    ButtonResetMs: TQON_RST, Scale::table(&[10_000, 18_000]);
    /// How long the button is held to leave standby.
    ButtonWakeMs: TSTANDBY_EXIT, Scale::table(&[580, 10]);

    /// The falling cell voltage at which the boost stops. It starts 200 mV higher. Rounds up.
    BoostMinBatteryUv: VBAT_OTG_MIN, Scale::linear(3_000_000, -200_000, 0, 3).rounding(Rounding::Up);
    /// Whether the cell is below that voltage.
    BoostBatteryLow: VBAT_OTG_STAT, SWITCH;
    /// The thermistor temperature above which the boost stops, or 0 for none.
    BoostHotLimitMdegc: TS_TH_OTG_HOT, Scale::table(&[55_000, 60_000, 65_000, 0]).rounding(Rounding::Timer);

    /// The present temperature zone.
    Zone: TS_STAT, Scale::choice(&[0, 1, 2, 3, 4, 5, 6, GAP]) => Zone;
    /// The boundary between cold and cool (TH1). Rounds up.
    ColdThresholdMdegc: TS_TH1, Scale::linear(-5000, 5000, 0, 1).rounding(Rounding::Up);
    /// The boundary between cool and precool (TH2). Rounds up.
    CoolThresholdMdegc: TS_TH2, Scale::linear(5000, 2500, 0, 3).rounding(Rounding::Up);
    /// The boundary between precool and normal (TH3). Rounds up.
    PrecoolThresholdMdegc: TS_TH3, Scale::linear(15_000, 2500, 0, 3).rounding(Rounding::Up);
    /// The boundary between normal and prewarm (TH4).
    PrewarmThresholdMdegc: TS_TH4, Scale::linear(32_500, 2500, 0, 3);
    /// The boundary between prewarm and warm (TH5).
    WarmThresholdMdegc: TS_TH5, Scale::linear(42_500, 2500, 0, 3);
    /// The boundary between warm and hot (TH6).
    HotThresholdMdegc: TS_TH6, Scale::linear(55_000, 5000, 0, 1);
    /// How far the charge voltage drops when cool. Rounds up.
    CoolVoltageDropUv: TS_VSET_COOL, ZONE_VOLTAGE_DROP;
    /// How far the charge voltage drops when precool. Rounds up.
    PrecoolVoltageDropUv: TS_VSET_PRECOOL, ZONE_VOLTAGE_DROP;
    /// How far the charge voltage drops when prewarm. Rounds up.
    PrewarmVoltageDropUv: TS_VSET_PREWARM, ZONE_VOLTAGE_DROP;
    /// How far the charge voltage drops when warm. Rounds up.
    WarmVoltageDropUv: TS_VSET_WARM, ZONE_VOLTAGE_DROP;
    /// The charge current when cool.
    CoolCurrent: TS_ISET_COOL, Scale::codes(3) => ZoneCurrent;
    /// The charge current when precool.
    PrecoolCurrent: TS_ISET_PRECOOL, Scale::codes(3) => ZoneCurrent;
    /// The charge current when prewarm.
    PrewarmCurrent: TS_ISET_PREWARM, Scale::codes(3) => ZoneCurrent;
    /// The charge current when warm.
    WarmCurrent: TS_ISET_WARM, Scale::codes(3) => ZoneCurrent;
    /// The share of the charge current in a foldback zone.
    FoldbackMpct: TS_ISET_SEL, Scale::table(&[20_000, 60_000]);
    /// The charge current as a multiple of the cell's capacity: 1, 2, 4 or 6. Reduced zone currents are divided by it.
    ChargeRate: CHG_RATE, Scale::choice(&[1, 2, 4, 6]);

    /// Whether the ADC is converting. Setting it starts a fresh conversion, as a measurement does when it needs one.
    AdcEnable: EN_ADC, SWITCH.with(adc::enable);
    /// Whether the ADC rests after each conversion. Each channel's result is then handed out once, and the next read
    /// starts another conversion.
    AdcOneShotEnable: ADC_RATE, SWITCH.with(adc::one_shot);
    /// The effective resolution. A channel takes 3 ms at 8 bits, and twice as long for each further bit.
    AdcResolutionBits: ADC_SAMPLE, Scale::linear(11, -1, 0, 3);
    /// Whether results are a running average.
    AdcAverageEnable: ADC_AVG, SWITCH;
    /// Whether that average starts from a new conversion, not from the last result, which is 0 after power-on.
    AdcAverageRestartEnable: ADC_AVG_INIT, SWITCH;
    /// Whether the input current is converted.
    AdcInputCurrentEnable: DIS_IBUS_ADC, adc::CHANNEL_SWITCH;
    /// Whether the battery current is converted.
    AdcBatteryCurrentEnable: DIS_IBAT_ADC, adc::CHANNEL_SWITCH;
    /// Whether the input voltage is converted.
    AdcInputVoltageEnable: DIS_VBUS_ADC, adc::CHANNEL_SWITCH;
    /// Whether the battery voltage is converted.
    AdcBatteryVoltageEnable: DIS_VBAT_ADC, adc::CHANNEL_SWITCH;
    /// Whether the system voltage is converted.
    AdcSystemVoltageEnable: DIS_VSYS_ADC, adc::CHANNEL_SWITCH;
    /// Whether the thermistor is converted.
    AdcThermistorEnable: DIS_TS_ADC, adc::CHANNEL_SWITCH;
    /// Whether the die temperature is converted.
    AdcDieTemperatureEnable: DIS_TDIE_ADC, adc::CHANNEL_SWITCH;
    /// Whether the PMID voltage is converted.
    AdcPmidVoltageEnable: DIS_VPMID_ADC, adc::CHANNEL_SWITCH;
    /// Whether the CC1 voltage is converted.
    AdcCc1VoltageEnable: DIS_CC1_ADC, adc::CHANNEL_SWITCH;
    /// Whether the CC2 voltage is converted.
    AdcCc2VoltageEnable: DIS_CC2_ADC, adc::CHANNEL_SWITCH;
    /// The voltage on PMID, measured.
    PmidVoltageUv: VPMID_ADC, adc::HIGH_VOLTAGE;
    /// The voltage on CC1, measured.
    Cc1VoltageUv: CC1_ADC, adc::LOW_VOLTAGE;
    /// The voltage on CC2, measured.
    Cc2VoltageUv: CC2_ADC, adc::LOW_VOLTAGE;
    /// The voltage on TS as a share of its bias, measured.
    ThermistorMpct: TS_ADC, Scale::computed(|_, code| code.wrapping_mul(3125) >> 5, 0, 1023).with(adc::sample);

    /// What the chip makes of its port.
    VbusState: VBUS_STAT, Scale::choice(&[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13]) => Vbus;
    /// Whether Type-C detection is on.
    TypeCEnable: DIS_CC, INVERTED;
    /// Set to 1 to run Type-C detection again. It reads 1 until that is done.
    TypeCStart: FORCE_CC_DET, SWITCH;
    /// The Type-C power role. Set the preference and the source current first.
    TypeCRole: CC_MODE, Scale::choice(&[0, 1, 2]) => Role;
    /// The role that a dual-role port tries first.
    TypeCPreference: DRP_PREF, Scale::choice(&[0, 1, 2]) => Preference;
    /// The current that the port offers as a source.
    TypeCSourceCurrentUa: RP_VALUE, Scale::table(&[500_000, 1_500_000, 3_000_000]);
    /// Whether the boost starts by itself when a sink attaches. That overwrites its voltage and current limit.
    TypeCAutoBoostEnable: CC_AUTO_OTG, SWITCH;
    /// Whether the plug's orientation has been detected.
    TypeCOriented: CC_ORIENT_STAT, SWITCH;
    /// Whether debug accessories are detected.
    DebugAccessoryEnable: EN_DEBUG_ACC_DET, SWITCH;
    /// Whether a debug accessory is attached.
    DebugAccessoryPresent: DEBUG_ACC_STAT, SWITCH;
    /// The voltage on a CC pin that counts as a short to VBUS.
    CcOverVoltageUv: CC_OVP, Scale::table(&[3_600_000, 6_000_000]);
    /// Whether a CC pin is shorted to VBUS.
    CcFault: CC_FAULT_STAT, SWITCH;
    /// What CC1 sees.
    Cc1State: CC1_STAT, Scale::codes(7) => Cc;
    /// What CC2 sees.
    Cc2State: CC2_STAT, Scale::codes(7) => Cc;
    /// What CC1 presents.
    Cc1Drive: CC1_DAC, Scale::choice(&[0, 1, 2, 3, 4, 5]) => Cc;
    /// What CC2 presents.
    Cc2Drive: CC2_DAC, Scale::choice(&[0, 1, 2, 3, 4, 5]) => Cc;

    /// Whether a plug-in starts BC1.2 detection, which overwrites the input current limit.
    Bc12Enable: EN_DPDM_DET, SWITCH;
    /// Set to 1 to run BC1.2 detection again. It reads 1 until that is done.
    Bc12Start: FORCE_DPDM_DET, SWITCH;
    /// Whether D+ is held at 0.6 V on a dedicated charger.
    DcpBiasEnable: EN_DCP_BIAS, SWITCH;
    /// Whether a high-voltage charger is asked for 9 V, at the next BC1.2 detection.
    HvdcpNineVoltEnable: EN_9V, SWITCH;
    /// Whether a high-voltage charger is asked for 12 V, at the next BC1.2 detection.
    HvdcpTwelveVoltEnable: EN_12V, SWITCH;
    /// What is driven onto D+. A plug-in resets it.
    DataPlusDrive: DP_DAC, Scale::choice(&[0, 1, 2, 3, 4, 5, 6]) => DataLine;
    /// What is driven onto D-. A plug-in resets it.
    DataMinusDrive: DM_DAC, Scale::choice(&[0, 1, 2, 3, 4, 5, 6]) => DataLine;

    /// Whether liquid detection and corrosion mitigation are on.
    LiquidEnable: EN_LQD_DET, SWITCH;
    /// Whether the chip checks for liquid by itself.
    LiquidAutoEnable: AUTO_LQD_DET, SWITCH;
    /// Whether it checks by itself that the port has dried.
    LiquidDryCheckEnable: AUTO_DRY_DET, SWITCH;
    /// Set to 1 to check for liquid now, if detection is on. It reads 1 until that is done.
    LiquidStart: FORCE_LQD_DET, SWITCH;
    /// Whether the port is wet.
    LiquidPresent: LQD_STAT, SWITCH;
    /// The time between checks.
    LiquidIntervalMs: LQD_WAIT, Scale::table(&[500, 10_000]);
    /// The hiccup count of a check: 1, 2 or 4.
    LiquidHiccupCount: LQD_HICCUP, Scale::choice(&[1, 2, 4]);
    /// The pins on which liquid is sensed.
    LiquidPins: LQD_PIN_SEL, Scale::codes(1) => LiquidPins;
    /// The length of a test, from 1 for the longest to 4 for the shortest.
    LiquidTimeLevel: TLQD, Scale::linear(1, 1, 0, 3);
    /// The strength of the test current, from 1 for the weakest to 4.
    LiquidCurrentLevel: ILQD, Scale::linear(1, 1, 0, 3);
    /// The threshold of the test.
    LiquidThresholdUv: VLQD, Scale::linear(400_000, 100_000, 0, 15);

    /// The silicon's revision.
    Revision: DEV_REV, Scale::codes(3);
}

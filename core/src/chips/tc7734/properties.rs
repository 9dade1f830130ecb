//! The properties that only this chip has.

use super::limits;
use super::registers::*;
#[cfg(feature = "describe")]
use super::values::*;
use crate::charger::driver::key::chip_properties;
use crate::charger::driver::scale::{Rounding, Scale, INVERTED, SWITCH};
use crate::chips::id::TC7734 as ID;

const DCDC1_VOLTAGE: Scale = Scale::table(&[
    900_000, 950_000, 1_000_000, 1_050_000, 1_100_000, 1_150_000, 1_200_000, 1_250_000, 1_300_000, 1_350_000, 1_400_000,
]);
const DCDC2_VOLTAGE: Scale =
    Scale::table(&[1_050_000, 1_200_000, 1_350_000, 1_500_000, 1_650_000, 1_800_000, 1_950_000]);
const LDO2_VOLTAGE: Scale =
    Scale::table(&[1_500_000, 1_600_000, 1_700_000, 1_800_000, 2_300_000, 2_500_000, 2_800_000]);
const DELAY: Scale = Scale::table(&[1, 2, 4, 8]);

chip_properties! {
    /// The TC7734's own properties. A switch is 0 or 1. A setting rounds down unless stated. Nearly all of them go back
    /// to their defaults when the chip enters or leaves standby or off. Setting a rail's voltage, the phase of a buck,
    /// the sequence, a system threshold or anything about the PGOOD pin is verified, and can give CK_ERR_VERIFY.
    "TC7734", ID;

    /// Whether the charge current follows the detected source, up to 1.5 A. Switching it off leaves 500 mA.
    ChargeCurrentAutoEnable: CCI, limits::AUTOMATIC_SWITCH;
    /// The automatic charge current from a dedicated or unknown charger.
    DcpChargeCurrentUa: DCP_AUTO_CC, Scale::linear(750_000, 250_000, 0, 3);
    /// The automatic charge current from a charging port.
    CdpChargeCurrentUa: CDP_AUTO_CC, Scale::table(&[500_000, 750_000, 1_000_000, 1_500_000]);
    /// Whether the input current limit follows the detected source, up to 1.5 A. Switching it off leaves 500 mA.
    InputCurrentAutoEnable: USBILMT, limits::AUTOMATIC_SWITCH;
    /// Whether an input that sags to the input voltage limit is held to 100 mA.
    InputVoltageLimitEnable: ATILMT, SWITCH;
    /// Whether a full cell is charged again when it has fallen by the recharge offset.
    RechargeEnable: ATRCHG, SWITCH;
    /// How far above the charge voltage the cell counts as over voltage.
    OverVoltageOffsetUv: OVTHL, Scale::linear(200_000, -50_000, 0, 3);
    /// Whether a standard port charges a cell that is below the system's low threshold, in standby and off.
    StandbySdpChargeEnable: SDP_CHG_EN, SWITCH;
    /// Whether a charging port does so.
    StandbyCdpChargeEnable: CDP_CHG_EN, SWITCH;
    /// Whether a dedicated or unknown charger charges the cell in standby and off, whatever its voltage.
    StandbyDcpChargeEnable: DCP_CHG_EN, SWITCH;
    /// Whether current flows from the input into the cell.
    Charging: CHG, SWITCH;
    /// Whether current flows from the cell into the system.
    Discharging: DISCHG, SWITCH;
    /// Whether the current has fallen to the termination current. It serves where termination is off.
    TerminationReached: ST_CGED0, SWITCH;
    /// Whether a charge has completed since the source was plugged in.
    ChargeCompleted: ST_CGED1, SWITCH;

    /// Whether the precharge timer runs. Switching it off and on restarts it.
    PrechargeTimerEnable: PCGTM_EN, SWITCH;
    /// Whether the charge timer runs. Switching it off and on restarts it.
    ChargeTimerEnable: CGTM_EN, SWITCH;
    /// Whether the timers also run during trickle charge, below 2.05 V. By default they do not.
    TrickleTimerEnable: TCSTON, SWITCH;
    /// The state of the timers.
    TimerState: ST_TMER, Scale::codes(3) => ChargeTimer;

    /// The thermistor's resistance at 25 °C: exactly 10 kΩ (B 3435, 4.7 kΩ pull-up) or 100 kΩ (B 4100, 47 kΩ).
    ThermistorOhm: RTYPE, Scale::choice(&[10_000, 100_000]);
    /// Whether a cell above 65 °C and 4 V is discharged to 3.7 V through 45 Ω.
    HotDischargeEnable: DISBAT, SWITCH;
    /// Whether that discharge is under way.
    HotDischarging: ST_DISBAT, SWITCH;

    /// The system voltage at which the chip warns. It is interlocked to stay above the off voltage. Rounds up.
    SystemLowVoltageUv: VSYS_LOW, limits::SYSTEM_LOW.rounding(Rounding::Up);
    /// The system voltage at which the chip switches off. It is interlocked to stay below the low voltage. Rounds up.
    SystemOffVoltageUv: VUVLO, limits::SYSTEM_OFF.rounding(Rounding::Up);
    /// Whether the system rail is at or below its low threshold.
    SystemLow: ST_VSYS_LOW, SWITCH;
    /// Whether that raises the system fault flag.
    SystemLowInterruptEnable: VSYS_LOW_MK, INVERTED;
    /// Whether the die is at its shutdown temperature. Standby follows after a second.
    ThermalShutdown: ST_TSD, SWITCH;
    /// Whether that raises the system fault flag.
    ThermalShutdownInterruptEnable: TSD_MK, INVERTED;
    /// Whether the button is down.
    ButtonPressed: ST_PB, SWITCH;

    /// Whether DCDC1 is on.
    Dcdc1Enable: DCDC1EN, SWITCH;
    /// DCDC1's voltage.
    Dcdc1VoltageUv: VDCDC1, DCDC1_VOLTAGE;
    /// Whether DCDC1 is on and in regulation.
    Dcdc1PowerGood: DC1_PGM, SWITCH;
    /// Whether DCDC1 counts towards the PGOOD pin.
    Dcdc1PowerGoodPinEnable: DC1PG_MK, INVERTED;
    /// Whether DCDC1 is at its current limit.
    Dcdc1OverCurrent: ST_OCLDC1, SWITCH;
    /// Whether DCDC1's current limit raises the output fault flag.
    Dcdc1OverCurrentInterruptEnable: DC1_OCL_MK, INVERTED;

    /// Whether DCDC2 is on.
    Dcdc2Enable: DCDC2EN, SWITCH;
    /// DCDC2's voltage.
    Dcdc2VoltageUv: VDCDC2, DCDC2_VOLTAGE;
    /// Whether DCDC2 is on and in regulation.
    Dcdc2PowerGood: DC2_PGM, SWITCH;
    /// Whether DCDC2 counts towards the PGOOD pin.
    Dcdc2PowerGoodPinEnable: DC2PG_MK, INVERTED;
    /// Whether DCDC2 is at its current limit.
    Dcdc2OverCurrent: ST_OCLDC2, SWITCH;
    /// Whether DCDC2's current limit raises the output fault flag.
    Dcdc2OverCurrentInterruptEnable: DC2_OCL_MK, INVERTED;

    /// Whether DCDC3 is on.
    Dcdc3Enable: DCDC3EN, SWITCH;
    /// DCDC3's voltage.
    Dcdc3VoltageUv: VDCDC3, Scale::linear(2_700_000, 100_000, 0, 7);
    /// Whether DCDC3 switches out of phase with DCDC1.
    Dcdc3AntiphaseEnable: DC3_PS, SWITCH;
    /// Whether DCDC3 is on and in regulation.
    Dcdc3PowerGood: DC3_PGM, SWITCH;
    /// Whether DCDC3 counts towards the PGOOD pin.
    Dcdc3PowerGoodPinEnable: DC3PG_MK, INVERTED;
    /// Whether DCDC3 is at its current limit.
    Dcdc3OverCurrent: ST_OCLDC3, SWITCH;
    /// Whether DCDC3's current limit raises the output fault flag.
    Dcdc3OverCurrentInterruptEnable: DC3_OCL_MK, INVERTED;

    /// Whether DCDC4 is on. Resistors set its voltage.
    Dcdc4Enable: DCDC4EN, SWITCH;
    /// Whether DCDC4 switches out of phase with DCDC1.
    Dcdc4AntiphaseEnable: DC4_PS, SWITCH;
    /// Whether DCDC4 is on and in regulation.
    Dcdc4PowerGood: DC4_PGM, SWITCH;
    /// Whether DCDC4 counts towards the PGOOD pin.
    Dcdc4PowerGoodPinEnable: DC4PG_MK, INVERTED;
    /// Whether DCDC4 is at its current limit.
    Dcdc4OverCurrent: ST_OCLDC4, SWITCH;
    /// Whether DCDC4's current limit raises the output fault flag.
    Dcdc4OverCurrentInterruptEnable: DC4_OCL_MK, INVERTED;

    /// Whether LDO1 is on.
    Ldo1Enable: LDO1_EN, SWITCH;
    /// LDO1's voltage.
    Ldo1VoltageUv: VLDO1, Scale::linear(1_200_000, 100_000, 0, 7);
    /// Whether LDO1 is on and in regulation.
    Ldo1PowerGood: LDO1_PGM, SWITCH;
    /// Whether LDO1 counts towards the PGOOD pin.
    Ldo1PowerGoodPinEnable: LDO1PG_MK, INVERTED;
    /// Whether LDO1 is at its current limit.
    Ldo1OverCurrent: ST_OCLLDO1, SWITCH;
    /// Whether LDO1's current limit raises the output fault flag.
    Ldo1OverCurrentInterruptEnable: LDO1_OCL_MK, INVERTED;

    /// Whether LDO2 is on.
    Ldo2Enable: LDO2_EN, SWITCH;
    /// LDO2's voltage.
    Ldo2VoltageUv: VLDO2, LDO2_VOLTAGE;
    /// Whether LDO2 is on and in regulation.
    Ldo2PowerGood: LDO2_PGM, SWITCH;
    /// Whether LDO2 counts towards the PGOOD pin.
    Ldo2PowerGoodPinEnable: LDO2PG_MK, INVERTED;
    /// Whether LDO2 is at its current limit.
    Ldo2OverCurrent: ST_OCLLDO2, SWITCH;
    /// Whether LDO2's current limit raises the output fault flag.
    Ldo2OverCurrentInterruptEnable: LDO2_OCL_MK, INVERTED;

    /// The order of the rails. It resets at each wake, as the delays do, so rely on them only for the way down.
    Sequence: SEQTYPE, Scale::codes(1) => Sequence;
    /// Whether the rails go down in sequence, and not all at once.
    OffSequenceEnable: PWROFFSEQ, INVERTED;
    /// The delay before the EXT_EN pin rises.
    ExternalDelayMs: DLY1, DELAY;
    /// Whether that delay applies.
    ExternalDelayEnable: DLY1EN, SWITCH;
    /// The delay before DCDC2 starts.
    Dcdc2DelayMs: DLY2, DELAY;
    /// Whether that delay applies.
    Dcdc2DelayEnable: DLY2EN, SWITCH;
    /// The delay before DCDC4 starts.
    Dcdc4DelayMs: DLY3, DELAY;
    /// Whether that delay applies.
    Dcdc4DelayEnable: DLY3EN, SWITCH;
    /// The delay from the end of the sequence until the PGOOD pin rises.
    PowerGoodDelayMs: PGDLY, Scale::table(&[20, 100, 200, 400]);

    /// Whether the backlight is on. The LEDD_EN pin can also turn it on. Off and on retries an open string.
    BacklightEnable: LEDD_EN, SWITCH;
    /// The backlight's duty cycle.
    BacklightMpct: LEDDIM, limits::BRIGHTNESS;
    /// Whether the backlight's converter switches out of phase with DCDC1.
    BacklightAntiphaseEnable: LEDD_PS, SWITCH;
    /// Whether the backlight's converter is at its voltage limit.
    BacklightOverVoltage: ST_OVD, SWITCH;
    /// Whether that raises the output fault flag.
    BacklightOverVoltageInterruptEnable: OVD_MK, INVERTED;
    /// Whether LED string 1 is open.
    Led1Open: ST_OOD1, SWITCH;
    /// Whether that raises the output fault flag.
    Led1OpenInterruptEnable: OOD1_MK, INVERTED;
    /// Whether LED string 1 is shorted.
    Led1Short: ST_OSD1, SWITCH;
    /// Whether that raises the output fault flag.
    Led1ShortInterruptEnable: OSD1_MK, INVERTED;
    /// Whether LED string 1 is unused, with its pin tied to ground.
    Led1Unused: ST_UULED1, SWITCH;
    /// Whether that raises the output fault flag.
    Led1UnusedInterruptEnable: UULED1_MK, INVERTED;
    /// Whether LED string 2 is open.
    Led2Open: ST_OOD2, SWITCH;
    /// Whether that raises the output fault flag.
    Led2OpenInterruptEnable: OOD2_MK, INVERTED;
    /// Whether LED string 2 is shorted.
    Led2Short: ST_OSD2, SWITCH;
    /// Whether that raises the output fault flag.
    Led2ShortInterruptEnable: OSD2_MK, INVERTED;
    /// Whether LED string 2 is unused, with its pin tied to ground.
    Led2Unused: ST_UULED2, SWITCH;
    /// Whether that raises the output fault flag.
    Led2UnusedInterruptEnable: UULED2_MK, INVERTED;

    /// The chip's evaluation number.
    Revision: VAL_CODE, Scale::codes(15);
}

//! The properties that only this chip has.

use super::registers::*;
use super::values::*;
use super::{adc, charge, indicator, pins, thermistor};
use crate::charger::driver::key::chip_properties;
use crate::charger::driver::scale::{Rounding, Scale, GAP, SWITCH};
use crate::chips::id::IP5312 as ID;

const NINE_VOLT_LIMIT: Scale =
    Scale::table(&[8_200_000, 8_350_000, 8_430_000, 8_500_000, 8_580_000, 8_650_000, 8_730_000, 8_800_000]);
const TWELVE_VOLT_LIMIT: Scale =
    Scale::table(&[11_000_000, 11_200_000, 11_300_000, 11_400_000, 11_500_000, 11_600_000, 11_700_000, 11_800_000]);

/// The two bits have opposite senses. Where they differ, one gesture has both jobs, with unknown results.
const OFF_GESTURE: Scale = Scale::choice(&[Gesture::DoublePress as i32, GAP, GAP, Gesture::LongPress as i32]);

chip_properties! {
    /// The IP5312's own properties. A switch is 0 or 1. A setting rounds down unless stated. Expect the chip to forget
    /// them when it sleeps.
    "IP5312", ID;

    /// The charge current from a 5 V input.
    FiveVoltChargeCurrentUa: CHG_IS_5, charge::FIVE_VOLT_CURRENT;
    /// The charge current from an input above 5 V.
    HighVoltageChargeCurrentUa: CHG_IS_HIGH, charge::CURRENT;
    /// Whether the VSET strap selects the charge voltage. It cannot be switched off.
    StrapEnable: BATSET_SEL, Scale::linear(0, 1, 1, 1);
    /// The voltage below which the chip draws less from a 9 V input.
    NineVoltInputLimitUv: R_VIL9, NINE_VOLT_LIMIT;
    /// The voltage below which the chip draws less from a 12 V input.
    TwelveVoltInputLimitUv: R_VIL12, TWELVE_VOLT_LIMIT;
    /// The input voltage at which the chip protects itself.
    InputOverVoltageUv: VBUS_OVP, Scale::table(&[5_600_000, 14_000_000]);
    /// Whether precharge took too long.
    PrechargeTimedOut: TK_OVTIME, SWITCH;
    /// Whether the taper took too long.
    TaperTimedOut: CV_OVTIME, SWITCH;
    /// Whether fast charge and taper together took too long.
    ChargeTimedOut: CHG_OVTIME, SWITCH;

    /// Whether the boost starts when the source is pulled out.
    BoostOnUnplugEnable: EN_CHG2BST, SWITCH;
    /// Whether the boost starts when a device is plugged into the output.
    BoostOnLoadEnable: VOUT_DT, SWITCH;
    /// The falling cell voltage at which the boost stops. Rounds up.
    BoostMinBatteryUv: BATLOW_SET, Scale::table(&[2_700_000, 2_760_000, 2_920_000, 3_000_000]).rounding(Rounding::Up);
    /// The output voltage that a quick-charge protocol has agreed: 5, 7, 9 or 12 V.
    BoostNominalVoltageUv: VBST_STATE, Scale::table(&[5_000_000, 7_000_000, 9_000_000, 12_000_000]);
    /// Whether the boost stops and the chip sleeps when the load stays light.
    LightLoadEnable: EN_ISYSLOW, SWITCH;
    /// The output current below which the load is light. Near zero, noise can keep the chip awake.
    LightLoadCurrentUa: SET_ISYSLOW, Scale::linear(0, 4300, 0, 63);
    /// How long the load must stay light.
    LightLoadTimerS: SET_TMP_TIME_VOUT, Scale::table(&[8, 16, 32, 63]);
    /// Whether the output presents itself as a dedicated charger.
    DcpEnable: EN_DCP, SWITCH;
    /// Whether a device can raise the output by Quick Charge 2.0.
    Qc2Enable: EN_QC2, SWITCH;
    /// Whether a device can raise the output by Quick Charge 3.0.
    Qc3Enable: EN_QC3, SWITCH;
    /// Whether a device can raise the output by MediaTek's protocol. A second switch for it cannot be reached.
    MtkEnable: EN_MTK, SWITCH;
    /// Whether the plain second output is on. A load on it holds the first output at 5 V.
    SecondOutputEnable: EN_VOUT2, SWITCH;
    /// Whether the output runs while the cell charges. A function of its own switches it.
    PassThrough: CHG_OUT.read_only(), SWITCH;
    /// Whether the caller, not the chip, drives the output's switch (VOUTG) while charging.
    OutputSwitchManualEnable: VOUTG_CHG, SWITCH;
    /// Whether that switch is then on. It passes the input's voltage, however high, to the output.
    OutputSwitchEnable: VOUTG, SWITCH;

    /// Whether the button can switch the chip off.
    ButtonOffEnable: EN_ONOFF_DN, SWITCH;
    /// The gesture that does so. The other one works the torch.
    ButtonOffGesture: SET_LIGHT_SW.down_to(SET_ONOFF_DN), OFF_GESTURE => Gesture;
    /// How long a long press is.
    ButtonLongMs: ONOFF_TIMESET, Scale::linear(1000, 1000, 0, 3);
    /// Whether the torch may be lit.
    TorchEnable: EN_LIGHT, SWITCH;

    /// Whether the chip watches the thermistor at all.
    ThermistorSenseEnable: EN_NTC, SWITCH;
    /// Whether a thermistor pin that is shorted to ground counts as having no thermistor, so that charging goes on.
    ThermistorBypassEnable: EN_NTC_SC, SWITCH;
    /// Whether the charge current is halved in the warm zone.
    WarmHalfCurrentEnable: EN_NTC_MID, SWITCH;
    /// Whether the boost stops in the hot zone.
    BoostHotStopEnable: EN_NTC_BST_HOT, SWITCH;
    /// Whether the boost stops in the cold zone.
    BoostColdStopEnable: EN_NTC_BST_COLD, SWITCH;
    /// The thermistor's zone. It is CK_ERR_SENSOR while the pin is shorted, and CK_ERR_INTERLOCK while unwatched.
    Zone: NTC_IN, thermistor::ZONE => Zone;
    /// Whether the thermistor has stopped charging.
    ThermistorStopsCharge: NTC_STD_CHG, SWITCH;
    /// Whether the thermistor has stopped the boost for heat.
    ThermistorStopsBoost: NTC_STD_BST, SWITCH;

    /// The cell's voltage at rest, as the chip estimates it from the current and the resistance.
    OpenCircuitVoltageUv: BATOCV_HIGH, adc::OPEN_CIRCUIT_VOLTAGE;
    /// Whether a resistor on the RSET pin gives the cell's resistance. Giving the pin another job switches this off,
    /// and interlocks it until the pin is back.
    ResistancePinEnable: RSET_EXTERNAL, pins::RESISTANCE_PIN_ENABLE;
    /// The cell's resistance where that pin does not give it.
    ResistanceUohm: SET_BAT_IMP, Scale::linear(0, 12_500, 0, 15);
    /// What is added to the resistance, wherever it comes from.
    ResistanceOffsetUohm: RSET_OFFSET, Scale::table(&[0, 12_500, 25_000, 50_000]);
    /// How many LEDs the charge is divided among: 3, 4 or 5, or 0 to let the chip find out.
    LedCount: indicator::COUNT_FIELD, indicator::COUNT;
    /// How many of them would be lit.
    LedLevel: LED, indicator::LEVEL;
    /// Whether they would flash for a low cell.
    BatteryLow: LED, indicator::LOW;

    /// Whether the ADC's chopper runs.
    AdcChopperEnable: CHOPEN, SWITCH;
    /// Whether the cell's voltage is converted.
    AdcBatteryVoltageEnable: VBAT_EN, adc::ENABLE;
    /// Whether the cell's current is converted.
    AdcBatteryCurrentEnable: IBAT_EN, adc::ENABLE;
    /// Whether the system rail's voltage is converted. The status needs it to tell that the boost runs.
    AdcSystemVoltageEnable: VSYS_EN, adc::ENABLE;
    /// Whether the current at the input and output is converted.
    AdcInputCurrentEnable: ISYS_EN, adc::ENABLE;
    /// Whether the RSET pin's voltage is converted.
    AdcRsetVoltageEnable: EXTRSET_EN, adc::ENABLE;
    /// Whether GPIO4's voltage is converted.
    AdcGpio4VoltageEnable: VGPI_EN, adc::ENABLE;
    /// Whether the temperature sensor is converted. No documented register holds the result.
    AdcTemperatureEnable: VTS_EN, SWITCH;
    /// The RSET pin's voltage, measured.
    RsetVoltageUv: RSETADC_HIGH, adc::RSET_VOLTAGE;
    /// GPIO4's voltage, measured. It is CK_ERR_INTERLOCK unless the pin is an ADC input.
    Gpio4VoltageUv: GPIADC_HIGH, adc::GPIO4_VOLTAGE;

    /// What the L3 pin does. Its own job is to show that the chip is awake.
    Gpio0Mode: L3_SEL, pins::MODE => PinMode;
    /// What the L4 pin does. It is interlocked while it guards the pass-through.
    Gpio1Mode: L4_SEL, pins::MODE => PinMode;
    /// What the LIGHT pin does. Its own job is the torch.
    Gpio2Mode: LIGHT_SEL, pins::MODE => PinMode;
    /// What the RSET pin does. It is interlocked while it guards the pass-through.
    Gpio3Mode: RSET_SEL, pins::MODE_WITH_SIGNAL => PinMode;
    /// What the VSET pin does. Away from its own job the charge voltage is unknown, so that is interlocked while
    /// charging or the pins' retention is enabled.
    Gpio4Mode: VSET_SEL, pins::MODE_WITH_ADC => PinMode;
    /// What the NTC pin does. Away from its own job, the cell has no temperature protection.
    Gpio5Mode: NTC_SEL, pins::MODE => PinMode;
    /// GPIO0's level. Each level is CK_ERR_INTERLOCK unless its pin is an input, low or high.
    Gpio0Level: L3_SEL.read_only(), pins::LEVEL;
    /// GPIO1's level.
    Gpio1Level: L4_SEL.read_only(), pins::LEVEL;
    /// GPIO2's level.
    Gpio2Level: LIGHT_SEL.read_only(), pins::LEVEL;
    /// GPIO3's level.
    Gpio3Level: RSET_SEL.read_only(), pins::LEVEL;
    /// GPIO4's level.
    Gpio4Level: VSET_SEL.read_only(), pins::LEVEL;
    /// GPIO5's level.
    Gpio5Level: NTC_SEL.read_only(), pins::LEVEL;
    /// Whether the pins keep their modes through sleep. It is interlocked while the VSET pin has another job.
    GpioRetentionEnable: RESET_CONFIG, pins::RETENTION_ENABLE;

    /// Whether the L3 pin signals to the host.
    InterruptPinEnable: EN_IRQ, SWITCH;
    /// Whether the chip stays in I2C mode, and no longer looks for the pull-ups when it wakes.
    I2cForceEnable: SET_I2C, SWITCH;
    /// Whether the chip answers while asleep. It needs its clock too, and a bus slower than 10 kHz.
    SleepI2cEnable: EN_STD_IIC, SWITCH;
    /// Whether the I2C clock runs while the chip is asleep.
    SleepClockEnable: EN_STD_CLK, SWITCH;
}

//! The properties that only this chip has.

use super::registers::*;
#[cfg(feature = "describe")]
use super::values::*;
use super::{adc, limits, pins};
use crate::charger::driver::key::chip_properties;
use crate::charger::driver::scale::{Rounding, Scale, SWITCH};
use crate::chips::id::IP6301 as ID;

chip_properties! {
    /// The IP6301's own properties. A switch is 0 or 1. A setting rounds down unless stated.
    "IP6301", ID;

    /// Whether the timer over constant current and constant voltage runs. The common safety timer switch covers both
    /// timers.
    ChargeTimerEnable: EN_CHGTIME, SWITCH.with(limits::paused);
    /// Whether the timer over constant voltage alone runs.
    TaperTimerEnable: EN_CVTIME, SWITCH.with(limits::paused);
    /// Whether precharge has timed out.
    PrechargeTimedOut: TK_OV_TIME, SWITCH;
    /// Whether the timer over constant current and constant voltage has run out.
    ChargeTimedOut: CHG_OV_TIME, SWITCH;
    /// Whether the timer over constant voltage has run out.
    TaperTimedOut: CV_OV_TIME, SWITCH;
    /// Whether the charger's output stage is on.
    ChargerOn: CHGOP, SWITCH;
    /// Whether the charger has seen the end of the charge.
    ChargeEnded: CHG_END, SWITCH;

    /// Whether the charge current gives way to hold the input current.
    InputCurrentLoopEnable: EN_IBUSLP, SWITCH;
    /// The input current that this loop holds. The common input current limit sets both it and the clamp.
    InputCurrentLoopUa: ISET_VBUS, Scale::table(&[100_000, 500_000, 900_000, 1_300_000, 1_700_000, 2_100_000, 2_500_000]);
    /// Whether the power path clamps the input current. Switching this on selects 500 mA. While it is off the clamp and
    /// the common limit read as the largest value there is.
    InputCurrentClampEnable: VBUSOCH_SET, SWITCH.with(limits::clamp_enable);
    /// The input current at which it does.
    InputCurrentClampUa: VBUSOCH_SET, limits::CLAMP_CURRENT;
    /// Whether the charge current gives way to hold the input voltage.
    InputVoltageLoopEnable: EN_VILP, SWITCH;
    /// The input voltage that this loop holds. The common input voltage limit sets both it and the clamp.
    InputVoltageLoopUv: R_VIL, limits::LOOP_VOLTAGE;
    /// Whether the power path draws less to hold the input voltage.
    InputVoltageClampEnable: EN_VBUS_UVHD, SWITCH;
    /// The input voltage that it holds.
    InputVoltageClampUv: EN_VBUSUV_SET, Scale::linear(4_500_000, 100_000, 0, 3);
    /// Whether a 5 kΩ resistor pulls the input down.
    InputPullDownEnable: EN_VBUS_5KPD, SWITCH;
    /// How fast the input switch opens, from 0 for the slowest to 3.
    InputCutOffSpeedLevel: VBUSPU_SET, Scale::codes(3);
    /// The chip's VBUSIN_FLAG. One datasheet calls it an input fault, and another the presence of an input.
    InputFlag: VBUSIN_FLAG, SWITCH;

    /// Whether an over-voltage on the input is detected.
    InputOverVoltageEnable: EN_VBUSOV, SWITCH;
    /// The voltage that counts as one.
    InputOverVoltageUv: OV_SET, Scale::table(&[6_000_000, 6_500_000]);
    /// Whether an over-current on the input is detected.
    InputOverCurrentEnable: EN_VBUSOC, SWITCH;
    /// The current that counts as one.
    InputOverCurrentUa: VBUSOC_SET, Scale::linear(500_000, 500_000, 0, 3);
    /// Whether too high a discharge current is detected.
    BatteryOverCurrentEnable: EN_BATOC, SWITCH;
    /// Whether the discharge current is clamped.
    BatteryCurrentClampEnable: EN_BATOC_HOLD, SWITCH;
    /// The cell voltage that raises the low battery flag. Rounds up.
    BatteryLowUv: BATLB_SET, Scale::linear(3_200_000, 100_000, 0, 3).rounding(Rounding::Up);
    /// The cell voltage below which the cell may not run the system (BATOK). Rounds up.
    BatteryUnderVoltageUv: BATOK_SET, Scale::table(&[2_900_000, 3_000_000, 3_100_000, 3_300_000]).rounding(Rounding::Up);
    /// Whether the die's temperature is sensed. Thermal regulation and shutdown need it.
    ThermalSensorEnable: EN_TEMP, SWITCH;
    /// Whether a hot die reduces the charge current.
    ThermalRegulationEnable: EN_TSLP, SWITCH;
    /// The die temperature that counts as overheating, until it is back at 80 °C. Thermal regulation moves with it,
    /// 10 °C lower.
    ThermalShutdownMdegc: VTH_TEMP, Scale::linear(105_000, 15_000, 0, 3);

    /// Whether a plug-in wakes the chip. Without it, nothing may until the chip has lost all power.
    PowerOnByInputEnable: VBUS_WKEN, SWITCH;
    /// The input voltage that does so.
    PowerOnInputVoltageUv: OK_SET, Scale::table(&[4_000_000, 4_300_000]);
    /// Whether an over-voltage on the input switches the system off.
    PowerOffByInputOverVoltageEnable: VBUS_OVS_EN, SWITCH;
    /// Whether an under-voltage on the input does.
    PowerOffByInputUnderVoltageEnable: VBUS_UVS_EN, SWITCH;
    /// Whether an over-current on the input does.
    PowerOffByInputOverCurrentEnable: VBUS_OCS_EN, SWITCH;
    /// Whether a flat cell does.
    PowerOffByBatteryUnderVoltageEnable: LB_SHUNT_EN, SWITCH;
    /// Whether an overheated die does.
    PowerOffByHeatEnable: OT_SHUNT_EN, SWITCH;
    /// Whether an overloaded LDO does.
    PowerOffByLdoOverCurrentEnable: LDOOCS_EN, SWITCH;
    /// Whether pulling the POR pin low does.
    PowerOffByResetPinEnable: POR_OFF_EN, SWITCH;
    /// The delay before a requested power-off.
    PowerOffDelayMs: S2S3_DELAY, Scale::table(&[0, 8]);
    /// How long the chip stays off, whatever would wake it.
    PowerOffMinMs: POFF_TIME, Scale::table(&[0, 1000, 2000, 4000]);
    /// Whether the POR pin stays high while the system is off.
    ResetPinHighWhileOffEnable: POR_S2ON, SWITCH;
    /// Whether the POR pin is open drain, not driven from the LDO.
    ResetPinOpenDrainEnable: POR_PAD, SWITCH;

    /// Whether a plug-in switched the system on.
    PoweredOnByInput: VBUS_PON, SWITCH;
    /// Whether inserting a battery did.
    PoweredOnByBattery: BATIN_PON, SWITCH;
    /// Whether the watchdog did.
    PoweredOnByWatchdog: WDOG_PON, SWITCH;
    /// Whether a request has switched the system off.
    PoweredOffByRequest: EN_POFF.read_only(), SWITCH;
    /// Whether the watchdog has.
    PoweredOffByWatchdog: WDOG_POFF.read_only(), SWITCH;
    /// Whether too low a supply has.
    PoweredOffByUnderVoltage: LB_POFF.read_only(), SWITCH;
    /// Whether an over-voltage has.
    PoweredOffByOverVoltage: PPOV_POFF.read_only(), SWITCH;
    /// Whether an over-current in the power path has.
    PoweredOffByOverCurrent: PPOC_POFF.read_only(), SWITCH;
    /// Whether an overheated die has.
    PoweredOffByHeat: OT_POFF.read_only(), SWITCH;
    /// Whether the loss of power-good has.
    PoweredOffByPowerGood: PWROK_POFF.read_only(), SWITCH;
    /// Whether pulling the POR pin low has.
    PoweredOffByResetPin: POR_EXT_POFF.read_only(), SWITCH;

    /// The voltage of the LDO, which is always on.
    LdoVoltageUv: SLDO0_VSET, Scale::linear(2_600_000, 100_000, 0, 7);
    /// What the charge LED shows, on a pin that has that function.
    LedMode: CHGLED_MODE, Scale::codes(1) => LedMode;
    /// Whether SCK and SDA are I2C whatever their function and the detection say.
    I2cForceEnable: I2C_MODE, SWITCH;
    /// Whether the chip decides at power-on, from the pins, if it is on an I2C bus.
    I2cDetectionEnable: I2C_DET_EN, SWITCH;

    /// Whether the battery voltage is converted.
    AdcBatteryVoltageEnable: VBAT_ADC_EN, adc::ENABLE;
    /// Whether the charge current is converted.
    AdcChargeCurrentEnable: ICHG_ADC_EN, adc::ENABLE;
    /// Whether the discharge current is converted.
    AdcDischargeCurrentEnable: IBAT_ADC_EN, adc::ENABLE;
    /// Whether GPIO1 is converted.
    AdcGpio1VoltageEnable: GP1_ADC_EN, adc::ENABLE;
    /// The voltage on GPIO1, measured. It is interlocked unless the pin has the ADC function.
    Gpio1VoltageUv: ADC_DATA_GP1, adc::PIN_VOLTAGE;
    /// The same sample in steps of 15.625 mV with no offset, since the datasheet contradicts itself on that by 1 V.
    Gpio1AdcCount: ADC_DATA_GP1, adc::PIN_COUNT;

    /// What GPIO1 does: GPIO, ADC, LED or clock.
    Gpio1Function: IO1_MFP, pins::GPIO1 => PinFunction;
    /// Whether GPIO1 drives its pin.
    Gpio1OutputEnable: GPIO1_OE, SWITCH;
    /// Whether GPIO1 senses its pin.
    Gpio1InputEnable: GPIO1_IE, SWITCH;
    /// The level that GPIO1 drives or senses.
    Gpio1Level: GPIO1_DAT, SWITCH;
    /// Whether GPIO1 is pulled up.
    Gpio1PullUpEnable: GPIO1_PU, SWITCH;
    /// Whether GPIO1 is pulled down.
    Gpio1PullDownEnable: GPIO1_PD, SWITCH;
    /// Whether GPIO1 has the stronger drive.
    Gpio1StrongDriveEnable: GPIO1_DRV, SWITCH;

    /// What GPIO4, the SCK pin, does. Only forcing the I2C pins changes it.
    Gpio4Function: IO4_MFP.read_only(), pins::GPIO4 => PinFunction;
    /// Whether GPIO4 drives its pin.
    Gpio4OutputEnable: GPIO4_OE, SWITCH;
    /// Whether GPIO4 senses its pin.
    Gpio4InputEnable: GPIO4_IE, SWITCH;
    /// The level that GPIO4 drives or senses.
    Gpio4Level: GPIO4_DAT, SWITCH;
    /// Whether GPIO4 is pulled up.
    Gpio4PullUpEnable: GPIO4_PU, SWITCH;
    /// Whether GPIO4 is pulled down.
    Gpio4PullDownEnable: GPIO4_PD, SWITCH;
    /// Whether GPIO4 has the stronger drive.
    Gpio4StrongDriveEnable: GPIO4_DRV, SWITCH;

    /// What GPIO5, the SDA pin, does. Only forcing the I2C pins changes it.
    Gpio5Function: IO5_MFP.read_only(), pins::GPIO5 => PinFunction;
    /// Whether GPIO5 drives its pin.
    Gpio5OutputEnable: GPIO5_OE, SWITCH;
    /// Whether GPIO5 senses its pin.
    Gpio5InputEnable: GPIO5_IE, SWITCH;
    /// The level that GPIO5 drives or senses.
    Gpio5Level: GPIO5_DAT, SWITCH;
    /// Whether GPIO5 is pulled up.
    Gpio5PullUpEnable: GPIO5_PU, SWITCH;
    /// Whether GPIO5 is pulled down.
    Gpio5PullDownEnable: GPIO5_PD, SWITCH;
    /// Whether GPIO5 has the stronger drive.
    Gpio5StrongDriveEnable: GPIO5_DRV, SWITCH;

    /// What GPIO10, the POR pin, does: reset or GPIO. A change may reset the host.
    Gpio10Function: IO10_MFP, pins::GPIO10 => PinFunction;
    /// Whether GPIO10 drives its pin.
    Gpio10OutputEnable: GPIO10_OE, SWITCH;
    /// Whether GPIO10 senses its pin.
    Gpio10InputEnable: GPIO10_IE, SWITCH;
    /// The level that GPIO10 drives or senses.
    Gpio10Level: GPIO10_DAT, SWITCH;
    /// Whether GPIO10 is pulled up.
    Gpio10PullUpEnable: GPIO10_PU, SWITCH;
    /// Whether GPIO10 is pulled down.
    Gpio10PullDownEnable: GPIO10_PD, SWITCH;
    /// Whether GPIO10 has the stronger drive.
    Gpio10StrongDriveEnable: GPIO10_DRV, SWITCH;
}

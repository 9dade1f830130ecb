//! The AXP2585's register map.
//!
//! The datasheet names few fields; the others are named after their descriptions. Its one "system reset" class
//! answers to the reset command, the watchdog and system power-off alike.

crate::table::registers! {
    0x00 "BMU status1" 8 = 0x00 {
        CHARGE_STATUS [4:2] Ro;
        VBUS_GD [1] Ro;
        BATFET_STATUS [0] Ro;
    }
    0x01 "BMU status2" 8 = 0x00 { BC_RESULT [7:5] Ro; RID_RESULT [4:0] Ro; }
    0x02 "BMU status3" 8 = 0x00 {
        VINDPM_STATUS [7] Ro;
        IINLIM_STATUS [6] Ro;
        VSYS_OV_STATUS [5] Ro;
        BAT_DETECT_VALID [4] Ro;
        BAT_PRESENT [3] Ro;
        THERMAL_REG_STATUS [2] Ro;
        VBUS_ATTACHED [1] Ro;
        BAT_CURRENT_DIRECTION [0] Ro;
    }
    // Not in the datasheet: vendor drivers identify the chip and its revision here.
    0x03 "Chip ID" 8 = 0x46 {
        CHIP_ID_HIGH [7:6] Ro;
        REVISION_D [5] Ro;
        CHIP_ID_LOW [3:0] Ro;
    }
    0x04 "BMU status4" 8 = 0x00 {
        WATCHDOG_FAULT [7] Ro;
        BOOST_FAULT [6] Ro;
        CHARGE_FAULT [5:4] Ro;
        BAT_FAULT [3] Ro;
        NTC_FAULT [2:0] Ro;
    }
    0x05 "BMU status5" 8 = 0x00 { OCV_CURVE_CALIBRATED [7] Ro; CAPACITY_CALIBRATED [6] Ro; }
    0x06 "System power on/off source indication" 8 = 0x00 {
        ON_BY_VBUS [7] Ro;
        ON_BY_BAT_INSERT [6] Ro;
        ON_BY_BAT_NORMAL [5] Ro;
        ON_BY_IRQ [4] Ro;
        OFF_BY_WATCHDOG [2] Rw;
        OFF_BY_SOFTWARE [0] Rw;
    }
    0x10 "BATFET & input current limit control" 8 = 0x48 { BATFET_DIS [7] Rw; IINLIM [5:0] Rw; }
    0x11 "BATFET & RBFET & input voltage limit control" 8 = 0x06 {
        BATFET_FORCE_ON [7] Rw;
        RBFET_FORCE_ON [6] Rw (SOFT WATCHDOG OFF);
        VBUS_OV [5] Rw;
        OTG_PATH_SELECT [4] Rw (SOFT WATCHDOG OFF);
        VINDPM [3:0] Rw;
    }
    0x12 "Boost & minimum system voltage control" 8 = 0x2D {
        BOOST_EN [7] Rw (SOFT WATCHDOG OFF);
        BOOST_OVP_DISABLES [5] Rw (SOFT WATCHDOG OFF);
        BOOST_OCP_DISABLES [4] Rw (SOFT WATCHDOG OFF);
        RBFET_LDO_VOLTAGE [3] Rw;
        VSYS_MIN [2:0] Rw (SOFT WATCHDOG OFF);
    }
    0x13 "Boost voltage & RBFET current limit control" 8 = 0x94 {
        BOOST_VOLTAGE [7:4] Rw (SOFT WATCHDOG OFF);
        VBAT_LOW [3:2] Rw;
        BOOST_CURRENT_LIMIT [1:0] Rw (SOFT WATCHDOG OFF);
    }
    0x14 "WATCHDOG timer setting & register reset & system status" 8 = 0x00 {
        WATCHDOG_RESET [7] SelfClearing (SOFT WATCHDOG OFF);
        WATCHDOG [6:4] Rw (SOFT WATCHDOG OFF) valid 0..=6;
        REGISTER_RESET [3] SelfClearing;
        SYSTEM_STATUS [0] Ro;
    }
    0x15 "POK setting" 8 = 0x69 {
        IRQLEVEL [7:6] Rw;
        PORLEVEL [5:4] Rw;
        ONLEVEL [3:2] Rw;
        OFFLEVEL [1:0] Rw;
    }
    0x16 "System power on/off control1" 8 = 0x10 {
        PWRON_OUTPUT [7:6] Rw;
        BATFET_DELAY [5:4] Rw;
        PWRON_ACTIVE_HIGH [2] Rw;
        OFF_CLEARS_IRQ [0] Rw;
    }
    0x17 "System power on/off control2" 8 = 0x00 {
        VBUS_ON_EN [7] Rw;
        BAT_INSERT_ON_EN [6] Rw;
        BAT_NORMAL_ON_EN [5] Rw;
        IRQ_ON_EN [4] Rw;
        WATCHDOG_OFF_EN [2] Rw;
        SOFTWARE_OFF [0] SelfClearing;
    }
    0x18 "Thermal regulation threshold setting" 8 = 0x89 { TREG [7:6] Rw; }
    0x20 "BC1.2 detection control1" 8 = 0x20 {
        DCD_EN [7] Rw;
        DCD_TIME [6:5] Rw;
        VLGC_COMPARE_EN [4] Rw;
        DEAD_BAT_TIMEOUT_EN [3] Rw;
        BC_DETECTING [2] Ro;
    }
    0x21 "BC1.2 detection control2" 8 = 0x20 { DPDM_FLOAT_DETECT_EN [5] Rw; }
    0x22 "BC1.2 detection control3" 8 = 0x00 {
        DEAD_BAT_DETECT_EN [6] Rw;
        DCP_DP_PULLUP_EN [4] Rw;
        BC_FOLLOWS_RID [3] Rw;
        CC_CLOCK_EN [1] Rw;
    }
    0x23 "DPDM & OTG & CC enable control" 8 = 0x70 {
        FORCE_DPDM [7] SelfClearing;
        AUTO_DPDM_EN [6] Rw;
        AUTO_BOOST_EN [5] Rw;
        AUTO_CC_EN [4] Rw;
    }
    0x31 "CC_GLOBAL_CTRL" 8 = 0x09 { AUDIO_ACCESSORY_EN [5] Rw; CC_RESET_N [3] Rw; }
    0x33 "CC_MODE_CTRL" 8 = 0x11 {
        UFP_DEFAULT_ONLY [6] Rw;
        TRY_SRC [5] Rw;
        TRY_SNK [4] Rw;
        CC_CURRENT_MODE [3:2] Rw;
        CC_PORT_MODE [1:0] Rw;
    }
    0x34 "CC_TOGGLE_CTRL" 8 = 0x00 { CC_TOGGLE_EN [0] Rw; }
    0x37 "CC_Status0" 8 = 0x00 { CC_POWER_STATE [5:4] Ro; CC_STATE [3:0] Ro; }
    0x3A "CC_Status1" 8 = 0x00 { CC_AWAKE_MODE [6] Ro; CC_AWAKE_FINISHED [5] Ro; }
    0x3E "Interface mode select" 8 = 0x00 { INTERFACE_MODE [7:0] Rw; }
    0x40 "IRQ Enable1" 8 = 0x06 {
        WL2IRQ_EN [7] Rw;
        WL1IRQ_EN [6] Rw;
        SOC_CHANGE_IRQ_EN [5] Rw;
        GAUGE_DONE_IRQ_EN [4] Rw;
        BAT_DETECT_IRQ_EN [3] Rw;
        BOOST_OVP_IRQ_EN [2] Rw;
        BOOST_OCP_IRQ_EN [1] Rw;
    }
    0x41 "IRQ Enable2" 8 = 0xFF {
        BCOTIRQ_EN [7] Rw;
        QBCOTIRQ_EN [6] Rw;
        BCUTIRQ_EN [5] Rw;
        QBCUTIRQ_EN [4] Rw;
        BWOTIRQ_EN [3] Rw;
        QBWOTIRQ_EN [2] Rw;
        BWUTIRQ_EN [1] Rw;
        QBWUTIRQ_EN [0] Rw;
    }
    0x42 "IRQ Enable3" 8 = 0xFF {
        VBUS_INSERT_IRQ_EN [7] Rw;
        VBUS_REMOVE_IRQ_EN [6] Rw;
        BAT_INSERT_IRQ_EN [5] Rw;
        BAT_REMOVE_IRQ_EN [4] Rw;
        BAT_NORMAL_IRQ_EN [3] Rw;
        DIE_HOT_IRQ_EN [2] Rw;
        SAFETY_TIMER_IRQ_EN [1] Rw;
        VBUS_OVP_IRQ_EN [0] Rw;
    }
    0x43 "IRQ Enable4" 8 = 0x00 {
        PWRON_SHORT_IRQ_EN [7] Rw;
        PWRON_LONG_IRQ_EN [6] Rw;
        PWRON_FALL_IRQ_EN [5] Rw;
        PWRON_RISE_IRQ_EN [4] Rw;
        GPADC_HOT_IRQ_EN [3] Rw;
        GPADC_QUIT_HOT_IRQ_EN [2] Rw;
        GPADC_COLD_IRQ_EN [1] Rw;
        GPADC_QUIT_COLD_IRQ_EN [0] Rw;
    }
    0x44 "IRQ Enable5" 8 = 0xF4 {
        CHARGE_BEGIN_IRQ_EN [7] Rw;
        CHARGE_DONE_IRQ_EN [6] Rw;
        BC_DONE_IRQ_EN [5] Rw;
        BC_CHANGE_IRQ_EN [4] Rw;
        RID_CHANGE_IRQ_EN [3] Rw;
        BAT_OVP_IRQ_EN [2] Rw;
    }
    0x45 "IRQ Enable6" 8 = 0xC6 {
        TYPE_C_REMOVE_IRQ_EN [7] Rw;
        TYPE_C_INSERT_IRQ_EN [6] Rw;
        TYPE_C_ERROR_IRQ_EN [2] Rw;
        TYPE_C_POWER_IRQ_EN [1] Rw;
    }
    0x48 "IRQ Status1" 8 = 0x00 {
        WL2IRQ [7] WriteOneToClear;
        WL1IRQ [6] WriteOneToClear;
        SOC_CHANGE_IRQ [5] WriteOneToClear;
        GAUGE_DONE_IRQ [4] WriteOneToClear;
        BAT_DETECT_IRQ [3] WriteOneToClear;
        BOOST_OVP_IRQ [2] WriteOneToClear;
        BOOST_OCP_IRQ [1] WriteOneToClear;
    }
    0x49 "IRQ Status2" 8 = 0x00 {
        BCOTIRQ [7] WriteOneToClear;
        QBCOTIRQ [6] WriteOneToClear;
        BCUTIRQ [5] WriteOneToClear;
        QBCUTIRQ [4] WriteOneToClear;
        BWOTIRQ [3] WriteOneToClear;
        QBWOTIRQ [2] WriteOneToClear;
        BWUTIRQ [1] WriteOneToClear;
        QBWUTIRQ [0] WriteOneToClear;
    }
    0x4A "IRQ Status3" 8 = 0x00 {
        VBUS_INSERT_IRQ [7] WriteOneToClear;
        VBUS_REMOVE_IRQ [6] WriteOneToClear;
        BAT_INSERT_IRQ [5] WriteOneToClear;
        BAT_REMOVE_IRQ [4] WriteOneToClear;
        BAT_NORMAL_IRQ [3] WriteOneToClear;
        DIE_HOT_IRQ [2] WriteOneToClear;
        SAFETY_TIMER_IRQ [1] WriteOneToClear;
        VBUS_OVP_IRQ [0] WriteOneToClear;
    }
    0x4B "IRQ Status4" 8 = 0x00 {
        PWRON_SHORT_IRQ [7] WriteOneToClear;
        PWRON_LONG_IRQ [6] WriteOneToClear;
        PWRON_FALL_IRQ [5] WriteOneToClear;
        PWRON_RISE_IRQ [4] WriteOneToClear;
        GPADC_HOT_IRQ [3] WriteOneToClear;
        GPADC_QUIT_HOT_IRQ [2] WriteOneToClear;
        GPADC_COLD_IRQ [1] WriteOneToClear;
        GPADC_QUIT_COLD_IRQ [0] WriteOneToClear;
    }
    0x4C "IRQ Status5" 8 = 0x00 {
        CHARGE_BEGIN_IRQ [7] WriteOneToClear;
        CHARGE_DONE_IRQ [6] WriteOneToClear;
        BC_DONE_IRQ [5] WriteOneToClear;
        BC_CHANGE_IRQ [4] WriteOneToClear;
        RID_CHANGE_IRQ [3] WriteOneToClear;
        BAT_OVP_IRQ [2] WriteOneToClear;
    }
    0x4D "IRQ Status6" 8 = 0x00 {
        TYPE_C_REMOVE_IRQ [7] WriteOneToClear;
        TYPE_C_INSERT_IRQ [6] WriteOneToClear;
        TYPE_C_ERROR_IRQ [2] WriteOneToClear;
        TYPE_C_POWER_IRQ [1] WriteOneToClear;
    }
    0x56 "BMU Internal temperature ADC data, high 8 bits" 8 = 0x00 { DIE_ADC_HIGH [7:0] Ro; }
    0x57 "BMU Internal temperature ADC data, low 4 bits" 8 = 0x00 { DIE_ADC_LOW [3:0] Ro; }
    0x58 "Ts pin ADC data, high 8 bits" 8 = 0x00 { TS_ADC_HIGH [7:0] Ro; }
    0x59 "Ts pin ADC data, low 4 bits" 8 = 0x00 { TS_ADC_LOW [3:0] Ro; }
    0x5A "GPADC pin ADC data, high 8 bits" 8 = 0x00 { GPADC_HIGH [7:0] Ro; }
    0x5B "GPADC pin ADC data, low 4 bits" 8 = 0x00 { GPADC_LOW [3:0] Ro; }
    0x78 "Average data bit[11:4] for Battery voltage" 8 = 0x00 { VBAT_ADC_HIGH [7:0] Ro; }
    0x79 "Average data bit[3:0] for Battery voltage" 8 = 0x00 { VBAT_ADC_LOW [3:0] Ro; }
    0x7A "Average data bit[11:4] for Battery charge current" 8 = 0x00 { CHARGE_ADC_HIGH [7:0] Ro; }
    0x7B "Average data bit[3:0] for Battery charge current" 8 = 0x00 { CHARGE_ADC_LOW [3:0] Ro; }
    0x7C "Average data bit[11:4] for Battery discharge current" 8 = 0x00 { DISCHARGE_ADC_HIGH [7:0] Ro; }
    0x7D "Average data bit[3:0] for Battery discharge current" 8 = 0x00 { DISCHARGE_ADC_LOW [3:0] Ro; }
    0x80 "ADC Enable" 8 = 0xF2 {
        DIE_ADC_EN [7] Rw;
        CHARGE_ADC_EN [6] Rw;
        TS_ADC_EN [5] Rw;
        VBAT_ADC_EN [4] Rw;
        DISCHARGE_ADC_EN [1] Rw;
        GPADC_EN [0] Rw;
    }
    0x81 "TS pin CTRL & ADC speed setting & GPADC mode CTRL" 8 = 0x0C {
        TS_EXTERNAL [7] Rw;
        ADC_RATE [6:5] Rw;
        TS_SOURCE_MODE [4:3] Rw;
        TS_CURRENT [2:1] Rw;
        GPADC_NO_CURRENT [0] Rw;
    }
    0x82 "TS/GPADC_HYSL2H setting" 8 = 0x18 { HYSL2H [7:0] Rw; }
    0x83 "TS/GPADC_HYSH2L setting" 8 = 0x04 { HYSH2L [7:0] Rw; }
    0x84 "VLTF_CHG setting" 8 = 0x74 { VLTF_CHG [7:0] Rw; }
    0x85 "VHTF_CHG setting" 8 = 0x17 { VHTF_CHG [7:0] Rw; }
    0x86 "VLTF_WORK setting" 8 = 0xBD { VLTF_WORK [7:0] Rw; }
    0x87 "VHTF_WORK setting" 8 = 0x11 { VHTF_WORK [7:0] Rw; }
    0x88 "VLTF_GPADC setting" 8 = 0xBD { VLTF_GPADC [7:0] Rw; }
    0x89 "VHTF_GPADC setting" 8 = 0x0E { VHTF_GPADC [7:0] Rw; }
    0x8A "Charger control1" 8 = 0x82 {
        CHARGE_EN [7] Rw (SOFT WATCHDOG OFF);
        CHARGE_FREQUENCY [6:5] Rw;
        IPRECHG [4:1] Rw;
    }
    0x8B "Charger control2" 8 = 0x10 { CHARGE_AFTER_DONE [6] Rw; ICHG [5:0] Rw valid 0..=47; }
    0x8C "Charger control3" 8 = 0x6A {
        VREG [7:2] Rw valid 0..=48;
        BATLOWV [1] Rw;
        VRECHG [0] Rw;
    }
    0x8D "Charger control4" 8 = 0x8D {
        TERMINATION_EN [7] Rw (SOFT WATCHDOG OFF);
        ITERM [6:3] Rw;
        TIMER2 [2:1] Rw (SOFT WATCHDOG OFF);
        TIMER2_EN [0] Rw (SOFT WATCHDOG OFF);
    }
    0x8E "Charger control5" 8 = 0xB8 {
        TIMER1_EN [7] Rw (SOFT WATCHDOG OFF);
        TIMER1 [6:5] Rw (SOFT WATCHDOG OFF);
        TIMER_SLOW_EN [4] Rw (SOFT WATCHDOG OFF);
        BAT_DETECT_EN [3] Rw (SOFT WATCHDOG OFF);
        IBATLOAD_EN [2] Rw (SOFT WATCHDOG OFF);
        BAT_DETECT_TIME [1] Rw;
    }
    0x90 "CHGLED pin function setting" 8 = 0x00 {
        CHGLED_DIS [7] Rw (SOFT WATCHDOG OFF);
        BREATH_PWM_EN [6] Rw (SOFT WATCHDOG OFF);
        CHGLED_OUTPUT [5:3] Rw (SOFT WATCHDOG OFF);
        CHGLED_FUNCTION [2:0] Rw;
    }
    0x91 "Breath function control1" 8 = 0x64 { CL [7:0] Rw; }
    0x92 "Breath function control2" 8 = 0x01 { CSR [7:0] Rw; }
    0x93 "Breath function control3" 8 = 0x06 { CH [7:0] Rw; }
    0x94 "Breath function control4" 8 = 0x01 { CSF [7:0] Rw; }
    0x95 "Breath function control5" 8 = 0x64 { NS [7:0] Rw; }
    0x96 "Breath function control6" 8 = 0x00 { NMIN [7:0] Rw; }
    0x97 "PWM output frequency setting" 8 = 0x64 { M [7:0] Rw; }
    0x98 "Breath function control7 & Input clock frequency for PWM output" 8 = 0x16 {
        BREATH_UNIT_SELECT [7] Rw;
        F0 [6:4] Rw;
        TUL [3:0] Rw valid 0..=8;
    }
    0x99 "PWM function duty setting" 8 = 0x32 { NPWM [7:0] Rw; }
    0x9A "CHGLED breath time unit option" 8 = 0x65 { TUH [7:4] Rw valid 0..=8; TUS [3:0] Rw valid 0..=8; }
    0xB8 "Fuel Gauge Control" 8 = 0xC0 {
        GAUGE_EN [7] Rw;
        COULOMB_EN [6] Rw;
        CAPACITY_CALIBRATION_EN [5] Rw;
        CAPACITY_CALIBRATING [4] Ro;
        OLD_COULOMB_EN [1] Rw;
        OLD_COULOMB_CLEAR [0] SelfClearing;
    }
    0xB9 "Battery capacity percentage for indication" 8 = 0x64 { SOC_VALID [7] Ro; SOC [6:0] Ro; }
    0xBA "RDC 1" 8 = 0x80 {
        RDC_CALCULATION_EN [7] Rw;
        RDC_DETECTED [6] Rw;
        RDC_HIGH [4:0] Rw;
    }
    0xBB "RDC 0" 8 = 0x55 { RDC_LOW [7:0] Rw; }
    0xBC "OCV 1" 8 = 0x00 { OCV_HIGH [7:0] Ro; }
    0xBD "OCV 0" 8 = 0x00 { OCV_LOW [3:0] Ro; }
    0xC0 "OCV percentage table 0" 8 = 0x00 { OCV_TABLE_0 [7:0] Rw valid 0..=100; }
    0xC1 "OCV percentage table 1" 8 = 0x00 { OCV_TABLE_1 [7:0] Rw valid 0..=100; }
    0xC2 "OCV percentage table 2" 8 = 0x01 { OCV_TABLE_2 [7:0] Rw valid 0..=100; }
    0xC3 "OCV percentage table 3" 8 = 0x02 { OCV_TABLE_3 [7:0] Rw valid 0..=100; }
    0xC4 "OCV percentage table 4" 8 = 0x04 { OCV_TABLE_4 [7:0] Rw valid 0..=100; }
    0xC5 "OCV percentage table 5" 8 = 0x06 { OCV_TABLE_5 [7:0] Rw valid 0..=100; }
    0xC6 "OCV percentage table 6" 8 = 0x08 { OCV_TABLE_6 [7:0] Rw valid 0..=100; }
    0xC7 "OCV percentage table 7" 8 = 0x0A { OCV_TABLE_7 [7:0] Rw valid 0..=100; }
    0xC8 "OCV percentage table 8" 8 = 0x0C { OCV_TABLE_8 [7:0] Rw valid 0..=100; }
    0xC9 "OCV percentage table 9" 8 = 0x0F { OCV_TABLE_9 [7:0] Rw valid 0..=100; }
    0xCA "OCV percentage table 10" 8 = 0x12 { OCV_TABLE_10 [7:0] Rw valid 0..=100; }
    0xCB "OCV percentage table 11" 8 = 0x17 { OCV_TABLE_11 [7:0] Rw valid 0..=100; }
    0xCC "OCV percentage table 12" 8 = 0x1D { OCV_TABLE_12 [7:0] Rw valid 0..=100; }
    0xCD "OCV percentage table 13" 8 = 0x23 { OCV_TABLE_13 [7:0] Rw valid 0..=100; }
    0xCE "OCV percentage table 14" 8 = 0x29 { OCV_TABLE_14 [7:0] Rw valid 0..=100; }
    0xCF "OCV percentage table 15" 8 = 0x2F { OCV_TABLE_15 [7:0] Rw valid 0..=100; }
    0xD0 "OCV percentage table 16" 8 = 0x34 { OCV_TABLE_16 [7:0] Rw valid 0..=100; }
    0xD1 "OCV percentage table 17" 8 = 0x38 { OCV_TABLE_17 [7:0] Rw valid 0..=100; }
    0xD2 "OCV percentage table 18" 8 = 0x3F { OCV_TABLE_18 [7:0] Rw valid 0..=100; }
    0xD3 "OCV percentage table 19" 8 = 0x46 { OCV_TABLE_19 [7:0] Rw valid 0..=100; }
    0xD4 "OCV percentage table 20" 8 = 0x4C { OCV_TABLE_20 [7:0] Rw valid 0..=100; }
    0xD5 "OCV percentage table 21" 8 = 0x4F { OCV_TABLE_21 [7:0] Rw valid 0..=100; }
    0xD6 "OCV percentage table 22" 8 = 0x52 { OCV_TABLE_22 [7:0] Rw valid 0..=100; }
    0xD7 "OCV percentage table 23" 8 = 0x55 { OCV_TABLE_23 [7:0] Rw valid 0..=100; }
    0xD8 "OCV percentage table 24" 8 = 0x57 { OCV_TABLE_24 [7:0] Rw valid 0..=100; }
    0xD9 "OCV percentage table 25" 8 = 0x59 { OCV_TABLE_25 [7:0] Rw valid 0..=100; }
    0xDA "OCV percentage table 26" 8 = 0x5B { OCV_TABLE_26 [7:0] Rw valid 0..=100; }
    0xDB "OCV percentage table 27" 8 = 0x5D { OCV_TABLE_27 [7:0] Rw valid 0..=100; }
    0xDC "OCV percentage table 28" 8 = 0x5F { OCV_TABLE_28 [7:0] Rw valid 0..=100; }
    0xDD "OCV percentage table 29" 8 = 0x61 { OCV_TABLE_29 [7:0] Rw valid 0..=100; }
    0xDE "OCV percentage table 30" 8 = 0x62 { OCV_TABLE_30 [7:0] Rw valid 0..=100; }
    0xDF "OCV percentage table 31" 8 = 0x63 { OCV_TABLE_31 [7:0] Rw valid 0..=100; }
    0xE0 "Battery maximum capacity 1" 8 = 0x00 { CAPACITY_VALID [7] Rw; CAPACITY_HIGH [6:0] Rw; }
    0xE1 "Battery maximum capacity 0" 8 = 0x00 { CAPACITY_LOW [7:0] Rw; }
    0xE2 "Coulomb meter counter 1" 8 = 0x00 { COUNTER_VALID [7] Rw; COUNTER_HIGH [6:0] Rw; }
    0xE3 "Coulomb meter counter 0" 8 = 0x00 { COUNTER_LOW [7:0] Rw; }
    0xE4 "OCV Percentage of battery capacity" 8 = 0x64 { OCV_SOC_VALID [7] Ro; OCV_SOC [6:0] Ro; }
    0xE5 "Coulombmeter percentage of battery capacity" 8 = 0x64 { COULOMB_SOC_VALID [7] Ro; COULOMB_SOC [6:0] Ro; }
    0xE6 "Battery capacity percentage warning level" 8 = 0xA0 { WARNING_LEVEL1 [7:4] Rw; WARNING_LEVEL2 [3:0] Rw; }
    0xE7 "OCV_SOC curve setting" 8 = 0x0F { RDC_VOLTAGE_LIMIT_EN [4] Rw; OCV_CURVE [3:0] Rw; }
    0xE8 "Fuel gauge tuning control 0" 8 = 0x00 {
        KEEP_FILTER_ON_VBUS [7] Rw;
        KEEP_FILTER_ON_CHARGER [6] Rw;
        KEEP_FILTER_ON_VBAT_ADC [5] Rw;
        KEEP_FILTER_ON_CHARGE_ADC [4] Rw;
        KEEP_FILTER_ON_DISCHARGE_ADC [3] Rw;
        SOC_INTERVAL [2:0] Rw;
    }
    0xE9 "Fuel gauge tuning control 1" 8 = 0x00 {
        OCV_CORRECTION_INTERVAL [7:6] Rw;
        RDC_CHARGE_WAIT [5:3] Rw;
        RDC_DISCHARGE_WAIT [2:0] Rw;
    }
    0xEA "Fuel gauge tuning control 2" 8 = 0x00 {
        OCV_SOC_DEBOUNCE [7:6] Rw;
        COULOMB_SOC_DEBOUNCE [5:4] Rw;
        CALIBRATION_START [3] Rw;
        CALIBRATION_END_AT_100 [2] Rw;
        CALIBRATION_END_EARLY [1] Rw;
        CALIBRATION_END_WAIT [0] Rw;
    }
    0xEB "Fuel gauge tuning control 3" 8 = 0x00 {
        NO_DECREASE_WHILE_CHARGING [7] Rw;
        DECREASE_HYSTERESIS [6:4] Rw;
        RDC_MIN_CURRENT [3] Rw;
        RDC_SOC_THRESHOLD [2:0] Rw;
    }
    0xEC "Fuel gauge tuning control 4" 8 = 0x00 { RDC_MIN_VOLTAGE [4:3] Rw; COULOMB_CALIBRATION_THRESHOLD [2:0] Rw; }
    0xED "Fuel gauge tuning control 5" 8 = 0x00 {
        OCV_RATE_CONTROL_EN [7] Rw;
        HIGH_RATE_UPDATE_TIME [6] Rw;
        MID_RATE_UPDATE_TIME [5:4] Rw;
        LOW_RATE_UPDATE_TIME [3:2] Rw;
        FIXED_UPDATE_TIME [1:0] Rw;
    }
    0xEE "Fuel gauge tuning control 6" 8 = 0x01 {
        CALIBRATE_ON_DISCHARGE [7] Rw;
        OCV_ZERO_DEBOUNCE [4] Rw;
        HOLD_COUNTER_AT_ENDS [3] Rw;
        OCVPCT_UPDATE [2] Rw;
        OCV_LEVEL_DEBOUNCE [1:0] Rw;
    }
    0xEF "Fuel gauge tuning control 7" 8 = 0x00 {
        KEEP_COUNTER_AT_ZERO [6] Rw;
        CONTINUE_CURVE_CALIBRATION [5] Rw;
        FULL_BEFORE_DONE [4] Rw;
        CURVE_CALIBRATION_SMOOTH [2] Rw;
        CAPACITY_CALIBRATION_SMOOTH [1] Rw;
        DISCHARGE_CALIBRATION_ANY_START [0] Rw;
    }
}

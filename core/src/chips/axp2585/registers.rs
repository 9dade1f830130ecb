//! The register map. The datasheet names few fields, so most names are ours.

use crate::charger::bits::map::registers;

registers! {
    0x00 "BMU_STATUS1" 8 { CHG_STAT [4:2] Ro; VBUS_GD [1] Ro; BATFET_STAT [0] Ro; }
    0x01 "BMU_STATUS2" 8 { BC_RESULT [7:5] Ro; RID_RESULT [4:0] Ro; }
    0x02 "BMU_STATUS3" 8 {
        VINDPM_STAT [7] Ro; IINLIM_STAT [6] Ro; VSYS_OV_STAT [5] Ro; BAT_DET_VALID [4] Ro; BAT_PRESENT [3] Ro;
        TREG_STAT [2] Ro; VBUS_ATTACHED [1] Ro; BAT_CHARGING [0] Ro;
    }
    0x03 "CHIP_ID" 8 { ID_HIGH [7:6] Ro; REVISION_D [5] Ro; ID_LOW [3:0] Ro; }
    0x04 "BMU_STATUS4" 8 {
        WD_FAULT [7] Ro; BOOST_FAULT [6] Ro; CHG_FAULT [5:4] Ro; BAT_OV_FAULT [3] Ro; NTC_FAULT [2:0] Ro;
    }
    0x05 "BMU_STATUS5" 8 { CURVE_LEARNED [7] Ro; CAPACITY_LEARNED [6] Ro; }
    0x06 "POWER_SOURCE" 8 = 0x00 {
        ON_BY_VBUS [7] Ro; ON_BY_BAT [6] Ro; ON_BY_CHARGE [5] Ro; ON_BY_IRQ [4] Ro; OFF_BY_WD [2] W1c;
        OFF_BY_SOFTWARE [0] W1c;
    }
    0x10 "INPUT_CURRENT" 8 = 0x48 { BATFET_DIS [7] Live; IINLIM [5:0] Rw; }
    0x11 "INPUT_VOLTAGE" 8 = 0x06 {
        BATFET_FORCE [7] Rw; RBFET_FORCE [6] Rw; VBUS_OV [5] Rw; OTG_PATH [4] Rw; VINDPM [3:0] Rw;
    }
    0x12 "BOOST_CONTROL" 8 = 0x2D {
        BOOST_EN [7] Rw; BOOST_OV_STOP [5] Rw; BOOST_OC_STOP [4] Rw; RBFET_LDO [3] Rw; VSYS_MIN [2:0] Rw;
    }
    0x13 "BOOST_LIMITS" 8 = 0x94 { VBOOST [7:4] Rw; VBAT_LOW [3:2] Rw; IBOOST [1:0] Rw; }
    0x14 "WATCHDOG" 8 = 0x00 { WD_RST [7] Command; WD_TIME [6:4] Rw; REG_RST [3] Command; SYSTEM_ON [0] Ro; }
    0x15 "POK" 8 = 0x69 { IRQLEVEL [7:6] Rw; PORLEVEL [5:4] Rw; ONLEVEL [3:2] Rw; OFFLEVEL [1:0] Rw; }
    0x16 "POWER_CONTROL1" 8 = 0x10 { PWRON_TYPE [7:6] Rw; BATFET_DLY [5:4] Rw; PWRON_HIGH [2] Rw; OFF_CLEARS_IRQ [0] Rw; }
    0x17 "POWER_CONTROL2" 8 = 0x00 {
        VBUS_ON_EN [7] Rw; BAT_ON_EN [6] Rw; CHARGE_ON_EN [5] Rw; IRQ_ON_EN [4] Rw; WD_OFF_EN [2] Rw;
        POWER_OFF [0] Command;
    }
    0x18 "THERMAL" 8 = 0x89 { TREG [7:6] Rw; }
    0x20 "BC_CONTROL1" 8 = 0x20 {
        DCD_EN [7] Rw; DCD_TIME [6:5] Rw; VLGC_EN [4] Rw; DEAD_BAT_TIMEOUT_EN [3] Rw; BC_BUSY [2] Ro;
    }
    0x21 "BC_CONTROL2" 8 = 0x20 { FLOAT_DET_EN [5] Rw; }
    0x22 "BC_CONTROL3" 8 = 0x00 { DEAD_BAT_EN [6] Rw; DCP_BIAS_EN [4] Rw; RID_TRACK_EN [3] Rw; CC_CLOCK_EN [1] Rw; }
    0x23 "DETECTION" 8 = 0x70 { FORCE_DPDM [7] Command; AUTO_DPDM_EN [6] Rw; AUTO_BOOST_EN [5] Rw; AUTO_CC_EN [4] Rw; }
    0x31 "CC_GLOBAL_CTRL" 8 = 0x09 { AUDIO_EN [5] Rw; CC_RUN [3] Rw; }
    0x33 "CC_MODE_CTRL" 8 = 0x11 { SINK_DEFAULT_ONLY [6] Rw; DRP_PREF [5:4] Rw; CC_CURRENT [3:2] Rw; CC_MODE [1:0] Rw; }
    0x34 "CC_TOGGLE_CTRL" 8 = 0x00 { TOGGLE_EN [0] Rw; }
    0x37 "CC_Status0" 8 = 0x00 { CC_POWER [5:4] Ro; CC_STATE [3:0] Ro; }
    0x3A "CC_Status1" 8 = 0x00 { AWAKE_AS_SOURCE [6] Ro; AWAKE_DONE [5] Ro; }
    0x3E "INTERFACE" 8 = 0x00 { INTERFACE [7:0] Live; }
    0x40 "IRQ_ENABLE1" 8 = 0x06 {
        WL2_IE [7] Rw; WL1_IE [6] Rw; SOC_IE [5] Rw; GAUGE_IE [4] Rw; BAT_DET_IE [3] Rw; BOOST_OV_IE [2] Rw;
        BOOST_OC_IE [1] Rw;
    }
    0x41 "IRQ_ENABLE2" 8 = 0xFF {
        BCOT_IE [7] Rw; QBCOT_IE [6] Rw; BCUT_IE [5] Rw; QBCUT_IE [4] Rw; BWOT_IE [3] Rw; QBWOT_IE [2] Rw;
        BWUT_IE [1] Rw; QBWUT_IE [0] Rw;
    }
    0x42 "IRQ_ENABLE3" 8 = 0xFF {
        VBUS_IN_IE [7] Rw; VBUS_OUT_IE [6] Rw; BAT_IN_IE [5] Rw; BAT_OUT_IE [4] Rw; BAT_NORMAL_IE [3] Rw;
        DIE_OT_IE [2] Rw; TIMER_IE [1] Rw; VBUS_OV_IE [0] Rw;
    }
    0x43 "IRQ_ENABLE4" 8 = 0x00 {
        KEY_SHORT_IE [7] Rw; KEY_LONG_IE [6] Rw; KEY_DOWN_IE [5] Rw; KEY_UP_IE [4] Rw; GPOT_IE [3] Rw; QGPOT_IE [2] Rw;
        GPUT_IE [1] Rw; QGPUT_IE [0] Rw;
    }
    0x44 "IRQ_ENABLE5" 8 = 0xF4 {
        CHG_START_IE [7] Rw; CHG_DONE_IE [6] Rw; BC_DONE_IE [5] Rw; BC_CHANGE_IE [4] Rw; RID_IE [3] Rw; BAT_OV_IE [2] Rw;
    }
    0x45 "IRQ_ENABLE6" 8 = 0xC6 { CC_OUT_IE [7] Rw; CC_IN_IE [6] Rw; CC_ERROR_IE [2] Rw; CC_POWER_IE [1] Rw; }
    0x48 "IRQ_STATUS1" 8 = 0x00 {
        WL2_IRQ [7] W1c; WL1_IRQ [6] W1c; SOC_IRQ [5] W1c; GAUGE_IRQ [4] W1c; BAT_DET_IRQ [3] W1c; BOOST_OV_IRQ [2] W1c;
        BOOST_OC_IRQ [1] W1c;
    }
    0x49 "IRQ_STATUS2" 8 = 0x00 {
        BCOT_IRQ [7] W1c; QBCOT_IRQ [6] W1c; BCUT_IRQ [5] W1c; QBCUT_IRQ [4] W1c; BWOT_IRQ [3] W1c; QBWOT_IRQ [2] W1c;
        BWUT_IRQ [1] W1c; QBWUT_IRQ [0] W1c;
    }
    0x4A "IRQ_STATUS3" 8 = 0x00 {
        VBUS_IN_IRQ [7] W1c; VBUS_OUT_IRQ [6] W1c; BAT_IN_IRQ [5] W1c; BAT_OUT_IRQ [4] W1c; BAT_NORMAL_IRQ [3] W1c;
        DIE_OT_IRQ [2] W1c; TIMER_IRQ [1] W1c; VBUS_OV_IRQ [0] W1c;
    }
    0x4B "IRQ_STATUS4" 8 = 0x00 {
        KEY_SHORT_IRQ [7] W1c; KEY_LONG_IRQ [6] W1c; KEY_DOWN_IRQ [5] W1c; KEY_UP_IRQ [4] W1c; GPOT_IRQ [3] W1c;
        QGPOT_IRQ [2] W1c; GPUT_IRQ [1] W1c; QGPUT_IRQ [0] W1c;
    }
    0x4C "IRQ_STATUS5" 8 = 0x00 {
        CHG_START_IRQ [7] W1c; CHG_DONE_IRQ [6] W1c; BC_DONE_IRQ [5] W1c; BC_CHANGE_IRQ [4] W1c; RID_IRQ [3] W1c;
        BAT_OV_IRQ [2] W1c;
    }
    0x4D "IRQ_STATUS6" 8 = 0x00 { CC_OUT_IRQ [7] W1c; CC_IN_IRQ [6] W1c; CC_ERROR_IRQ [2] W1c; CC_POWER_IRQ [1] W1c; }
    0x56 "TDIE_ADC_H" 8 = 0x00 { TDIE_H [7:0] Ro; }
    0x57 "TDIE_ADC_L" 8 = 0x00 { TDIE_L [3:0] Ro; }
    0x58 "TS_ADC_H" 8 = 0x00 { TS_H [7:0] Ro; }
    0x59 "TS_ADC_L" 8 = 0x00 { TS_L [3:0] Ro; }
    0x5A "GPADC_H" 8 = 0x00 { GPADC_H [7:0] Ro; }
    0x5B "GPADC_L" 8 = 0x00 { GPADC_L [3:0] Ro; }
    0x78 "VBAT_ADC_H" 8 = 0x00 { VBAT_H [7:0] Ro; }
    0x79 "VBAT_ADC_L" 8 = 0x00 { VBAT_L [3:0] Ro; }
    0x7A "ICHG_ADC_H" 8 = 0x00 { ICHG_H [7:0] Ro; }
    0x7B "ICHG_ADC_L" 8 = 0x00 { ICHG_L [3:0] Ro; }
    0x7C "IDCHG_ADC_H" 8 = 0x00 { IDCHG_H [7:0] Ro; }
    0x7D "IDCHG_ADC_L" 8 = 0x00 { IDCHG_L [3:0] Ro; }
    0x80 "ADC_ENABLE" 8 = 0xF2 {
        TDIE_ADC_EN [7] Rw; ICHG_ADC_EN [6] Rw; TS_ADC_EN [5] Rw; VBAT_ADC_EN [4] Rw; IDCHG_ADC_EN [1] Rw;
        GPADC_EN [0] Rw;
    }
    0x81 "ADC_CONTROL" 8 = 0x0C {
        TS_IGNORE [7] Rw; ADC_RATE [6:5] Rw; TS_BIAS_MODE [4:3] Rw; TS_BIAS [2:1] Rw; GPADC_BIAS_DIS [0] Rw;
    }
    0x82 "HYSL2H" 8 = 0x18 { HYSL2H [7:0] Rw; }
    0x83 "HYSH2L" 8 = 0x04 { HYSH2L [7:0] Rw; }
    0x84 "VLTF_CHG" 8 = 0x74 { VLTF_CHG [7:0] Rw; }
    0x85 "VHTF_CHG" 8 = 0x17 { VHTF_CHG [7:0] Rw; }
    0x86 "VLTF_WORK" 8 = 0xBD { VLTF_WORK [7:0] Rw; }
    0x87 "VHTF_WORK" 8 = 0x11 { VHTF_WORK [7:0] Rw; }
    0x88 "VLTF_GPADC" 8 = 0xBD { VLTF_GPADC [7:0] Rw; }
    0x89 "VHTF_GPADC" 8 = 0x0E { VHTF_GPADC [7:0] Rw; }
    0x8A "CHARGER1" 8 = 0x82 { CHG_EN [7] Rw; FSW [6:5] Rw; IPRECHG [4:1] Rw; }
    0x8B "CHARGER2" 8 = 0x10 { TOP_OFF_EN [6] Rw; ICHG [5:0] Rw; }
    0x8C "CHARGER3" 8 = 0x6A { VREG [7:2] Rw; BATLOWV [1] Rw; VRECHG [0] Rw; }
    0x8D "CHARGER4" 8 = 0x8D { TERM_EN [7] Rw; ITERM [6:3] Rw; TIMER2 [2:1] Rw; TIMER2_EN [0] Rw; }
    0x8E "CHARGER5" 8 = 0xB8 {
        TIMER1_EN [7] Rw; TIMER1 [6:5] Rw; TIMER_SLOW_EN [4] Rw; BAT_DET_EN [3] Rw; BAT_LOAD_EN [2] Rw;
        BAT_DET_TIME [1] Rw;
    }
    0x90 "CHGLED" 8 = 0x00 { LED_DIS [7] Rw; WAVEFORM_EN [6] Rw; LED_OUTPUT [5:3] Rw; LED_MODE [2:0] Rw; }
    0x91 "BREATH1" 8 = 0x64 { CL [7:0] Rw; }
    0x92 "BREATH2" 8 = 0x01 { CSR [7:0] Rw; }
    0x93 "BREATH3" 8 = 0x06 { CH [7:0] Rw; }
    0x94 "BREATH4" 8 = 0x01 { CSF [7:0] Rw; }
    0x95 "BREATH5" 8 = 0x64 { NS [7:0] Rw; }
    0x96 "BREATH6" 8 = 0x00 { NMIN [7:0] Rw; }
    0x97 "PWM_PERIOD" 8 = 0x64 { PWM_M as "M" [7:0] Rw; }
    0x98 "BREATH7" 8 = 0x16 { OWN_UNITS [7] Rw; F0 [6:4] Rw; TUL [3:0] Rw; }
    0x99 "PWM_DUTY" 8 = 0x32 { NPWM [7:0] Rw; }
    0x9A "BREATH_UNITS" 8 = 0x65 { TUH [7:4] Rw; TUS [3:0] Rw; }
    0xB8 "GAUGE_CONTROL" 8 = 0xC0 {
        GAUGE_EN [7] Rw; COUNTER_EN [6] Rw; LEARN_EN [5] Rw; LEARNING [4] Ro; OLD_COUNTER_EN [1] Rw;
        OLD_COUNTER_CLEAR [0] Command;
    }
    0xB9 "SOC" 8 = 0x64 { SOC_VALID [7] Ro; SOC [6:0] Ro; }
    0xBA "RDC1" 8 = 0x80 { RDC_EN [7] Rw; RDC_VALID [6] Rw; RDC_H [4:0] Rw; }
    0xBB "RDC0" 8 = 0x55 { RDC_L [7:0] Rw; }
    0xBC "OCV1" 8 = 0x00 { OCV_H [7:0] Ro; }
    0xBD "OCV0" 8 = 0x00 { OCV_L [3:0] Ro; }
    0xC0 "OCV_TABLE0" 8 = 0x00 { OCV_PCT0 [7:0] Rw; }
    0xC1 "OCV_TABLE1" 8 = 0x00 { OCV_PCT1 [7:0] Rw; }
    0xC2 "OCV_TABLE2" 8 = 0x01 { OCV_PCT2 [7:0] Rw; }
    0xC3 "OCV_TABLE3" 8 = 0x02 { OCV_PCT3 [7:0] Rw; }
    0xC4 "OCV_TABLE4" 8 = 0x04 { OCV_PCT4 [7:0] Rw; }
    0xC5 "OCV_TABLE5" 8 = 0x06 { OCV_PCT5 [7:0] Rw; }
    0xC6 "OCV_TABLE6" 8 = 0x08 { OCV_PCT6 [7:0] Rw; }
    0xC7 "OCV_TABLE7" 8 = 0x0A { OCV_PCT7 [7:0] Rw; }
    0xC8 "OCV_TABLE8" 8 = 0x0C { OCV_PCT8 [7:0] Rw; }
    0xC9 "OCV_TABLE9" 8 = 0x0F { OCV_PCT9 [7:0] Rw; }
    0xCA "OCV_TABLE10" 8 = 0x12 { OCV_PCT10 [7:0] Rw; }
    0xCB "OCV_TABLE11" 8 = 0x17 { OCV_PCT11 [7:0] Rw; }
    0xCC "OCV_TABLE12" 8 = 0x1D { OCV_PCT12 [7:0] Rw; }
    0xCD "OCV_TABLE13" 8 = 0x23 { OCV_PCT13 [7:0] Rw; }
    0xCE "OCV_TABLE14" 8 = 0x29 { OCV_PCT14 [7:0] Rw; }
    0xCF "OCV_TABLE15" 8 = 0x2F { OCV_PCT15 [7:0] Rw; }
    0xD0 "OCV_TABLE16" 8 = 0x34 { OCV_PCT16 [7:0] Rw; }
    0xD1 "OCV_TABLE17" 8 = 0x38 { OCV_PCT17 [7:0] Rw; }
    0xD2 "OCV_TABLE18" 8 = 0x3F { OCV_PCT18 [7:0] Rw; }
    0xD3 "OCV_TABLE19" 8 = 0x46 { OCV_PCT19 [7:0] Rw; }
    0xD4 "OCV_TABLE20" 8 = 0x4C { OCV_PCT20 [7:0] Rw; }
    0xD5 "OCV_TABLE21" 8 = 0x4F { OCV_PCT21 [7:0] Rw; }
    0xD6 "OCV_TABLE22" 8 = 0x52 { OCV_PCT22 [7:0] Rw; }
    0xD7 "OCV_TABLE23" 8 = 0x55 { OCV_PCT23 [7:0] Rw; }
    0xD8 "OCV_TABLE24" 8 = 0x57 { OCV_PCT24 [7:0] Rw; }
    0xD9 "OCV_TABLE25" 8 = 0x59 { OCV_PCT25 [7:0] Rw; }
    0xDA "OCV_TABLE26" 8 = 0x5B { OCV_PCT26 [7:0] Rw; }
    0xDB "OCV_TABLE27" 8 = 0x5D { OCV_PCT27 [7:0] Rw; }
    0xDC "OCV_TABLE28" 8 = 0x5F { OCV_PCT28 [7:0] Rw; }
    0xDD "OCV_TABLE29" 8 = 0x61 { OCV_PCT29 [7:0] Rw; }
    0xDE "OCV_TABLE30" 8 = 0x62 { OCV_PCT30 [7:0] Rw; }
    0xDF "OCV_TABLE31" 8 = 0x63 { OCV_PCT31 [7:0] Rw; }
    0xE0 "CAPACITY_H" 8 = 0x00 { CAPACITY_VALID [7] Rw; CAPACITY_H [6:0] Rw; }
    0xE1 "CAPACITY_L" 8 = 0x00 { CAPACITY_L [7:0] Rw; }
    0xE2 "COUNTER_H" 8 = 0x00 { COUNTER_VALID [7] Live; COUNTER_H [6:0] Live; }
    0xE3 "COUNTER_L" 8 = 0x00 { COUNTER_L [7:0] Live; }
    0xE4 "OCV_SOC" 8 = 0x64 { OCV_SOC_VALID [7] Ro; OCV_SOC [6:0] Ro; }
    0xE5 "COUNTER_SOC" 8 = 0x64 { COUNTER_SOC_VALID [7] Ro; COUNTER_SOC [6:0] Ro; }
    0xE6 "WARNING_LEVELS" 8 = 0xA0 { WL1 [7:4] Rw; WL2 [3:0] Rw; }
    0xE7 "OCV_CURVE" 8 = 0x0F { RDC_REST_LIMIT_EN [4] Rw; CURVE [3:0] Rw; }
    0xE8 "GAUGE_TUNING0" 8 = 0x00 {
        FILTER_KEEP_VBUS [7] Rw; FILTER_KEEP_CHG [6] Rw; FILTER_KEEP_VBAT [5] Rw; FILTER_KEEP_ICHG [4] Rw;
        FILTER_KEEP_IDCHG [3] Rw; SOC_INTERVAL [2:0] Rw;
    }
    0xE9 "GAUGE_TUNING1" 8 = 0x00 { CORRECT_INTERVAL [7:6] Rw; RDC_CHG_WAIT [5:3] Rw; RDC_DCHG_WAIT [2:0] Rw; }
    0xEA "GAUGE_TUNING2" 8 = 0x00 {
        OCV_DEBOUNCE [7:6] Rw; COUNTER_DEBOUNCE [5:4] Rw; LEARN_START [3] Rw; LEARN_END [2] Rw; LEARN_NO_WAIT [1] Rw;
        LEARN_WAIT [0] Rw;
    }
    0xEB "GAUGE_TUNING3" 8 = 0x00 { FALL_DIS [7] Rw; FALL_HYSTERESIS [6:4] Rw; RDC_CURRENT [3] Rw; RDC_SOC_STEP [2:0] Rw; }
    0xEC "GAUGE_TUNING4" 8 = 0x00 { RDC_VBAT [4:3] Rw; CORRECT_LEVEL [2:0] Rw; }
    0xED "GAUGE_TUNING5" 8 = 0x00 {
        OCV_RATE_EN [7] Rw; OCV_FAST_TIME [6] Rw; OCV_MEDIUM_TIME [5:4] Rw; OCV_SLOW_TIME [3:2] Rw;
        OCV_FIXED_TIME [1:0] Rw;
    }
    0xEE "GAUGE_TUNING6" 8 = 0x01 {
        LEARN_ON_DCHG [7] Rw; EMPTY_DEBOUNCE [4] Rw; COUNTER_HOLD [3] Rw; OCV_RATE_UPDATE [2] Rw; LEARN_DEBOUNCE [1:0] Rw;
    }
    0xEF "GAUGE_TUNING7" 8 = 0x00 {
        COUNTER_KEEP [6] Rw; LEARN_CURVE_ON [5] Rw; EARLY_FULL [4] Rw; CURVE_SMOOTH [2] Rw; CAPACITY_SMOOTH [1] Rw;
        LEARN_ANY_START [0] Rw;
    }
}

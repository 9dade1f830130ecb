//! The register map.
//!
//! The datasheet gives no address for Charger_CTL0 (the charge voltage), Charger_CTL2, MTK_CTL0, SYS_CTL10, SYS_STATUS
//! or CHG_STATUS2, so they are missing. Reserved bits have unknown values, and must be written back as read.

use crate::charger::bits::map::registers;

registers! {
    0x01 "SYS_CTL0" 8 = 0xAE & 0xAE { EN_CHG2BST [7] Rw; EN_IRQ [5] Rw; EN_LIGHT [3] Rw; EN_BST [2] Rw; EN_CHG [1] Rw; }
    0x03 "SYS_CTL1" 8 = 0x20 & 0x20 { EN_ISYSLOW [5] Rw; }
    0x04 "NTC_CTL2" 8 = 0x1F & 0x1F {
        EN_NTC_MID [4] Rw; EN_NTC_CHG [3] Rw; EN_NTC_BST_HOT as "EN_NTC_BST" [2] Rw; EN_NTC_SC [1] Rw; EN_NTC [0] Rw;
    }
    0x05 "SYS_CTL4" 8 = 0x00 {
        FORCE_RESET [7] Command; FORCE_LIGHT [6] Rw; FORCE_BOOST [5] Command; EN_FORCE_RESTART [3] Rw;
        EN_FORCE_LIGHT [2] Rw; EN_FORCE_BOOST [1] Rw;
    }
    0x06 "ONOFF_CTL1" 8 = 0x81 & 0xC3 { SET_TMP_TIME_VOUT [7:6] Rw; ONOFF_TIMESET [1:0] Rw; }
    0x07 "ONOFF_CTL2" 8 = 0x02 & 0x02 { EN_ONOFF_DN [1] Rw; }
    0x08 "ONOFF_CTL3" 8 = 0x00 & 0x0C { SET_LIGHT_SW [3] Rw; SET_ONOFF_DN [2] Rw; }
    0x09 "SYS_CTL5" 8 = 0x40 & 0x40 { RESET_CONFIG [6] Rw; }
    0x0A "SYS_CTL6" 8 = 0x00 & 0x10 { CHG_OUT [4] Rw; }
    0x0B "SYS_CTL7" 8 = 0x00 & 0x90 { VOUTG_CHG [7] Rw; VOUTG [4] Rw; }
    0x0C "SYS_CTL8" 8 = 0x01 & 0x01 { VOUT_DT [0] Rw; }
    0x0D "SYS_CTL9" 8 = 0x04 & 0xC4 { EN_STD_IIC [7] Rw; EN_STD_CLK [6] Rw; EN_VOUT2 [2] Rw; }
    0x13 "BAT_LOW" 8 { VBUS_OVP [6] Rw; BATLOW_SET [5:4] Rw; }
    0x14 "QC_CTL" 8 { EN_QC3 [3] Rw; EN_QC2 [1] Rw; EN_DCP [0] Rw; }
    0x19 "NTC_CTL3" 8 = 0x40 & 0x40 { EN_NTC_BST_COLD as "EN_NTC_BST" [6] Rw; }
    0x27 "Charger_CTL3" 8 = 0x24 & 0x3F { R_VIL12 [5:3] Rw; R_VIL9 [2:0] Rw; }
    0x28 "CHG_DIG_CTL0" 8 = 0x0A & 0x1F { CHG_IS_5 [4:0] Rw; }
    0x29 "Charger_CTL1" 8 = 0x40 & 0x40 { BATSET_SEL [6] Rw; }
    0x2B "CHG_DIG_CTL1" 8 = 0x13 & 0x1F { CHG_IS_HIGH as "CHG_IS_5" [4:0] Rw; }
    0x30 "BST_ISET" 8 { BST_5V_ISET [5:0] Rw; }
    0x45 "MTK_CTL1" 8 = 0x10 & 0x10 { EN_MTK [4] Rw; }
    0x51 "CHG_DIG_CTL0_TWIN" 8 = 0x50 & 0xF8 { CHG_IS_5_TWIN as "CHG_IS_5" [7:3] Rw; }
    0x52 "MFP_CTL0" 8 = 0x00 & 0xEF {
        NTC_SEL [7] Rw; VSET_SEL [6:5] Rw; RSET_SEL [3] Rw; LIGHT_SEL [2] Rw; L4_SEL [1] Rw; L3_SEL [0] Rw;
    }
    0x54 "GPIO_IEN0" 8 = 0x00 & 0x3F { GPIO_IEN [5:0] Rw; }
    0x56 "GPIO_OEN0" 8 = 0x00 & 0x3F { GPIO_OEN [5:0] Rw; }
    0x58 "GPIO_DATA0" 8 = 0x00 & 0x3F { GPIO_DATA [5:0] Live; }
    0x5A "IOPIN_EN" 8 = 0x00 { IOPIN_EN [7:0] Rw; }
    0x5B "IOPIN_CTL" 8 = 0x00 & 0x3F { IOPIN_CTL [5:0] Rw; }
    0x79 "CHG_STATUS1" 8 {
        CHG_EN_STATE [7:6] Ro; CHG_OVTIME [5] Ro; CV_OVTIME [4] Ro; TK_OVTIME [3] Ro; CHG_STATE [2:0] Ro;
    }
    0x7C "LED_STATUS" 8 { LED [5:0] Ro; }
    0xB2 "BST_VSET" 8 { BST_5V_VSET [4:0] Rw; }
    0xC2 "ADC_CTL2" 8 = 0xE7 {
        CHOPEN [7] Rw; VSYS_EN [6] Rw; ISYS_EN [5] Rw; VGPI_EN [4] Rw; VTS_EN [3] Rw; EXTRSET_EN [2] Rw;
        IBAT_EN [1] Rw; VBAT_EN [0] Rw;
    }
    0xC4 "ADC_DIG_CTL1" 8 = 0x6E & 0xFE { SET_BAT_IMP [7:4] Rw; RSET_OFFSET [3:2] Rw; RSET_EXTERNAL [1] Rw; }
    0xC6 "LED_SET" 8 = 0x00 & 0xF0 { SET_I2C [7] Rw; LED_MODE [6:5] Rw; SET_DLED_R [4] Rw; }
    0xC9 "ADC_DIG_CTL6" 8 = 0x10 & 0x3F { SET_ISYSLOW [5:0] Rw; }
    0xD0 "BATVADC_DAT0" 8 { BATVADC_LOW [7:0] Ro; }
    0xD1 "BATVADC_DAT1" 8 { BATVADC_HIGH [5:0] Ro; }
    0xD2 "BATIADC_DAT0" 8 { BATIADC_LOW [7:0] Ro; }
    0xD3 "BATIADC_DAT1" 8 { BATIADC_HIGH [5:0] Ro; }
    0xD4 "SYSVADC_DAT0" 8 { SYSVADC_LOW [7:0] Ro; }
    0xD5 "SYSVADC_DAT1" 8 { SYSVADC_HIGH [5:0] Ro; }
    0xD6 "SYSIADC_DAT0" 8 { SYSIADC_LOW [7:0] Ro; }
    0xD7 "SYSIADC_DAT1" 8 { SYSIADC_HIGH [5:0] Ro; }
    0xD8 "RSETADC_DAT0" 8 { RSETADC_LOW [7:0] Ro; }
    0xD9 "RSETADC_DAT1" 8 { RSETADC_HIGH [5:0] Ro; }
    0xDC "GPIADC_DAT0" 8 { GPIADC_LOW [7:0] Ro; }
    0xDD "GPIADC_DAT1" 8 { GPIADC_HIGH [5:0] Ro; }
    0xDE "BATOCV_DAT0" 8 { BATOCV_LOW [7:0] Ro; }
    0xDF "BATOCV_DAT1" 8 { BATOCV_HIGH [5:0] Ro; }
    0xE9 "NTC_Status" 8 { NTC_MIN_CHG [6] Ro; NTC_STD_CHG [5] Ro; NTC_STD_BST [4] Ro; NTC_SC [3] Ro; NTC_IN [2:0] Ro; }
    0xEA "ONOFF_FLAG" 8 = 0x00 & 0xE0 { SHORT2_FLAG [7] W1c; LONG_FLAG [6] W1c; SHORT_FLAG [5] W1c; }
    0xF5 "BOOST_Status" 8 { VBST_STATE [1:0] Ro; }
}

//! The IP5312's register map.
//!
//! `SOFT` is the forced reset and `SLEEP` is every wake. `OFF` marks the pin settings, which a wake resets only while
//! RESET_Config is set.
//!
//! Charger_CTL0, Charger_CTL2, MTK_CTL0, SYS_CTL10, SYS_STATUS and CHG_STATUS2 are left out: their addresses are
//! unknown. Where the datasheet gives reserved bits no value, the highest is 1 here, so that a host that does not
//! preserve or mask them is found out. It gives no defaults for VBUS_OVP and QC_CTL, which are taken to allow
//! everything, nor for the two trims. It has no names for 0x01, 0x0B, 0x0D, 0x14 and 0x51, nor for VBUS_OVP, EN_VOUT2,
//! EN_QC3, EN_QC2, EN_DCP, EN_MTK, RSET_OFFSET, RSET_EXTERNAL and the fields of 0x5A and 0x5B.

crate::table::registers! {
    0x01 "SYS_CTL0" 8 = 0xEE {
        EN_CHG2BST [7] Rw (SOFT SLEEP);
        EN_IRQ [5] Rw (SOFT SLEEP);
        EN_LIGHT [3] Rw (SOFT SLEEP);
        EN_BST [2] Rw (SOFT SLEEP);
        EN_CHG [1] Rw (SOFT SLEEP);
    }
    0x03 "SYS_CTL1" 8 = 0xA0 {
        EN_ISYSLOW [5] Rw (SOFT SLEEP);
    }
    0x04 "NTC_CTL2" 8 = 0x9F {
        EN_NTC_MID [4] Rw (SOFT SLEEP);
        EN_NTC_CHG [3] Rw (SOFT SLEEP);
        EN_NTC_BST_HOT as "EN_NTC_BST" [2] Rw (SOFT SLEEP);
        EN_NTC_SC [1] Rw (SOFT SLEEP);
        EN_NTC [0] Rw (SOFT SLEEP);
    }
    0x05 "SYS_CTL4" 8 = 0x00 {
        Force_reset [7] SelfClearing (SOFT SLEEP);
        Force_light [6] Rw (SOFT SLEEP);
        Force_boost [5] Rw (SOFT SLEEP);
        En_force_restart [3] Rw (SOFT SLEEP);
        En_force_light [2] Rw (SOFT SLEEP);
        En_force_boost [1] Rw (SOFT SLEEP);
    }
    0x06 "ONOFF_CTL1" 8 = 0xA1 {
        Set_tmp_time_vout [7:6] Rw (SOFT SLEEP);
        Onoff_timeset [1:0] Rw (SOFT SLEEP);
    }
    0x07 "ONOFF_CTL2" 8 = 0x82 {
        En_Onoff_dn [1] Rw (SOFT SLEEP);
    }
    0x08 "ONOFF_CTL3" 8 = 0x80 {
        Set_Light_sw [3] Rw (SOFT SLEEP);
        Set_Onoff_dn [2] Rw (SOFT SLEEP);
    }
    0x09 "SYS_CTL5" 8 = 0xC0 {
        RESET_Config [6] Rw (SOFT OFF);
    }
    0x0A "SYS_CTL6" 8 = 0x80 {
        CHG_OUT [4] Rw (SOFT SLEEP);
    }
    0x0B "SYS_CTL7" 8 = 0x40 {
        VOUTG_CHG [7] Rw (SOFT SLEEP);
        VOUTG [4] Rw (SOFT SLEEP);
    }
    0x0C "SYS_CTL8" 8 = 0x81 {
        VOUT_DT [0] Rw (SOFT SLEEP);
    }
    0x0D "SYS_CTL9" 8 = 0x24 {
        EN_STD_IIC [7] Rw (SOFT SLEEP);
        EN_STD_CLK [6] Rw (SOFT SLEEP);
        EN_VOUT2 [2] Rw (SOFT SLEEP);
    }
    0x13 "BAT_LOW" 8 = 0xE0 {
        VBUS_OVP [6] Rw (SOFT SLEEP);
        BATLOW_SET [5:4] Rw (SOFT SLEEP);
    }
    0x14 "QC_CTL" 8 = 0x8B {
        EN_QC3 [3] Rw (SOFT SLEEP);
        EN_QC2 [1] Rw (SOFT SLEEP);
        EN_DCP [0] Rw (SOFT SLEEP);
    }
    0x19 "NTC_CTL3" 8 = 0xC0 {
        EN_NTC_BST_COLD as "EN_NTC_BST" [6] Rw (SOFT SLEEP);
    }
    0x27 "Charger_CTL3" 8 = 0xA4 {
        R_VIL12 [5:3] Rw (SOFT SLEEP);
        R_VIL9 [2:0] Rw (SOFT SLEEP);
    }
    0x28 "CHG_DIG_CTL0" 8 = 0x8A {
        CHG_IS_5 [4:0] Rw (SOFT SLEEP);
    }
    0x29 "Charger_CTL1" 8 = 0xC0 {
        BATSET_SEL [6] Rw (SOFT SLEEP) valid 1..=1;
    }
    0x2B "CHG_DIG_CTL1" 8 = 0x93 {
        CHG_IS_HIGH as "CHG_IS_5" [4:0] Rw (SOFT SLEEP);
    }
    0x30 "BST_ISET" 8 = 0xA8 {
        BST_5V_ISET [5:0] Rw (SOFT SLEEP);
    }
    0x45 "MTK_CTL1" 8 = 0x90 {
        EN_MTK [4] Rw (SOFT SLEEP);
    }
    0x51 "CHG_DIG_CTL0_TWIN" 8 = 0x54 {
        CHG_IS_TWIN as "CHG_IS_5" [7:3] Rw (SOFT SLEEP);
    }
    0x52 "MFP_CTL0" 8 = 0x10 {
        NTC_sel [7] Rw (SOFT OFF);
        VSET_sel [6:5] Rw (SOFT OFF) valid 0..=2;
        RSET_sel [3] Rw (SOFT OFF);
        LIGHT_sel [2] Rw (SOFT OFF);
        L4_sel [1] Rw (SOFT OFF);
        L3_sel [0] Rw (SOFT OFF);
    }
    0x54 "GPIO_IEN0" 8 = 0x80 {
        GPIO_IEN [5:0] Rw (SOFT OFF);
    }
    0x56 "GPIO_OEN0" 8 = 0x80 {
        GPIO_OEN [5:0] Rw (SOFT OFF);
    }
    0x58 "GPIO_DATA0" 8 = 0x80 {
        GPIO_DATA [5:0] Rw (SOFT OFF);
    }
    0x5A "IOPIN_EN" 8 = 0x00 {
        IOPIN_EN [7:0] Rw (SOFT OFF);
    }
    0x5B "IOPIN_CTL" 8 = 0x00 {
        IOPIN_CTL [5:0] Rw (SOFT OFF) valid 0..=1;
    }
    0x79 "CHG_STATUS1" 8 = 0x00 {
        Chg_en_state [7:6] Ro;
        Chg_ovtime [5] Ro;
        Cv_ovtime [4] Ro;
        Tk_ovtime [3] Ro;
        Chg_state [2:0] Ro;
    }
    0x7C "LED_STATUS" 8 = 0x80 {
        LED [5:0] Ro;
    }
    0xB2 "BST_VSET" 8 = 0x90 {
        BST_5V_VSET [4:0] Rw (SOFT SLEEP);
    }
    0xC2 "ADC_CTL2" 8 = 0xE7 {
        CHOPEN [7] Rw (SOFT SLEEP);
        VSYS_EN [6] Rw (SOFT SLEEP);
        ISYS_EN [5] Rw (SOFT SLEEP);
        VGPI_EN [4] Rw (SOFT SLEEP);
        VTS_EN [3] Rw (SOFT SLEEP);
        EXTRSET_EN [2] Rw (SOFT SLEEP);
        IBAT_EN [1] Rw (SOFT SLEEP);
        VBAT_EN [0] Rw (SOFT SLEEP);
    }
    0xC4 "ADC_DIG_CTL1" 8 = 0x6F {
        set_bat_imp [7:4] Rw (SOFT SLEEP);
        RSET_OFFSET [3:2] Rw (SOFT SLEEP);
        RSET_EXTERNAL [1] Rw (SOFT SLEEP);
    }
    0xC6 "LED_SET" 8 = 0x08 {
        set_i2c [7] Rw (SOFT SLEEP);
        led_mode [6:5] Rw (SOFT SLEEP) valid 1..=3;
        set_dled_r [4] Rw (SOFT SLEEP);
    }
    0xC9 "ADC_DIG_CTL6" 8 = 0x90 {
        SET_ISYSLOW [5:0] Rw (SOFT SLEEP);
    }
    0xD0 "BATVADC_DAT0" 8 = 0x00 {
        BATVADC_LOW as "BATVADC[7:0]" [7:0] Ro;
    }
    0xD1 "BATVADC_DAT1" 8 = 0x80 {
        BATVADC_HIGH as "BATVADC[13:8]" [5:0] Ro;
    }
    0xD2 "BATIADC_DAT0" 8 = 0x00 {
        BATIADC_LOW as "BATIADC[7:0]" [7:0] Ro;
    }
    0xD3 "BATIADC_DAT1" 8 = 0x80 {
        BATIADC_HIGH as "BATIADC[13:8]" [5:0] Ro;
    }
    0xD4 "SYSVADC_DAT0" 8 = 0x00 {
        SYSVADC_LOW as "SYSVADC[7:0]" [7:0] Ro;
    }
    0xD5 "SYSVADC_DAT1" 8 = 0x80 {
        SYSVADC_HIGH as "SYSVADC[13:8]" [5:0] Ro;
    }
    0xD6 "SYSIADC_DAT0" 8 = 0x00 {
        SYSIADC_LOW as "SYSIADC[7:0]" [7:0] Ro;
    }
    0xD7 "SYSIADC_DAT1" 8 = 0x80 {
        SYSIADC_HIGH as "SYSIADC[13:8]" [5:0] Ro;
    }
    0xD8 "RSETADC_DAT0" 8 = 0x00 {
        RSETADC_LOW as "RSETADC[7:0]" [7:0] Ro;
    }
    0xD9 "RSETADC_DAT1" 8 = 0x80 {
        RSETADC_HIGH as "RSETADC[13:8]" [5:0] Ro;
    }
    0xDC "GPIADC_DAT0" 8 = 0x00 {
        GPIADC_LOW as "GPIADC[7:0]" [7:0] Ro;
    }
    0xDD "GPIADC_DAT1" 8 = 0x80 {
        GPIADC_HIGH as "GPIADC[13:8]" [5:0] Ro;
    }
    0xDE "BATOCV_DAT0" 8 = 0x00 {
        BATOCV_LOW as "BATOCV[7:0]" [7:0] Ro;
    }
    0xDF "BATOCV_DAT1" 8 = 0x80 {
        BATOCV_HIGH as "BATOCV[13:8]" [5:0] Ro;
    }
    0xE9 "NTC_Status" 8 = 0x8E {
        Ntc_min_chg [6] Ro;
        Ntc_std_chg [5] Ro;
        Ntc_std_bst [4] Ro;
        Ntc_sc [3] Ro;
        Ntc_in [2:0] Ro;
    }
    0xEA "ONOFF_FLAG" 8 = 0x00 {
        Short2_flag [7] WriteOneToClear (SOFT);
        Long_flag [6] WriteOneToClear (SOFT);
        Short_flag [5] WriteOneToClear (SOFT);
    }
    0xF5 "BOOST_Status" 8 = 0x80 {
        Vbst_state [1:0] Ro;
    }
}

//! The register map.

use crate::charger::bits::map::registers;

registers! {
    0x02 "Charge_Current_Limit" 16 = 0x0640 { ICHG [11:4] Rw; }
    0x04 "Charge_Voltage_Limit" 16 = 0x0D20 { VREG [11:3] Rw; }
    0x06 "Input_Current_Limit" 16 = 0x0A00 { IINDPM [11:3] Rw; }
    0x08 "Input_Voltage_Limit" 16 = 0x0DC0 { VINDPM [13:5] Rw; }
    0x0A "IOTG_regulation" 16 = 0x04B0 { IOTG [11:3] Rw; }
    0x0C "VOTG_regulation" 16 = 0x0FF0 { VOTG [12:4] Rw; }
    0x0E "Minimal_System_Voltage" 16 = 0x0B00 { VSYSMIN [11:6] Rw; }
    0x10 "Precharge_Control" 16 = 0x00A0 { IPRECHG [9:4] Rw; }
    0x12 "Termination_Control" 16 = 0x00A0 { ITERM [9:3] Rw; }
    0x14 "Charge_Timer_Control" 8 = 0x9C {
        SYS_RESET [6] Command; PFM_TERM_DIS [4] Rw; EN_TMR2X [3] Rw; EN_SAFETY_TMRS [2] Rw; PRECHG_TMR [1] Rw;
        CHG_TMR [0] Rw;
    }
    0x15 "Charger_Control_0" 8 = 0x26 {
        Q1_FULLON [7] Rw; Q4_FULLON [6] Rw; ITRICKLE [5] Rw; TOPOFF_TMR [4:3] Rw; EN_TERM [2] Rw;
        VINDPM_BAT_TRACK [1] Rw; VRECHG [0] Rw;
    }
    0x16 "Charger_Control_1" 8 = 0xA1 {
        EN_AUTO_IBAT_DSCHG [7] Rw; FORCE_IBAT_DSCHG [6] Rw; EN_CHG [5] Rw; EN_HIZ [4] Rw; FORCE_PMID_DSCHG [3] Rw;
        WD_RST [2] Command; WATCHDOG [1:0] Rw;
    }
    0x17 "Charger_Control_2" 8 = 0x4F { REG_RST [7] Command; TREG [6] Rw; EN_DITHER [5:4] Rw; VBUS_OVP [0] Rw; }
    0x18 "Charger_Control_3" 8 = 0x04 {
        EN_OTG [6] Rw; PFM_OTG_DIS [5] Rw; PFM_FWD_DIS [4] Rw; BATFET_CTRL_WVBUS [3] Rw; BATFET_DLY [2] Rw;
        BATFET_CTRL [1:0] Live;
    }
    0x19 "Charger_Control_4" 8 = 0x81 {
        IBAT_PK [7:6] Rw; VBAT_UVLO [5] Rw; VBAT_OTG_MIN [4:3] Rw; EN_OOA [2] Rw; FORCE_ICO [1] Command; EN_ICO [0] Rw;
    }
    0x1A "Charger_Control_5" 8 = 0x00 {
        PG_TH [7:5] Rw; TQON_RST [4] Rw; TSTANDBY_EXIT [3] Rw; FORCE_ISYS_DSCHG [2] Rw; BATLOWV [1:0] Rw;
    }
    0x1B "NTC_Control_0" 8 = 0x0F {
        TS_IGNORE [7] Rw; CHG_RATE [6:5] Rw; TS_TH_OTG_HOT [4:3] Rw; TS_TH_OTG_COLD [2] Rw; TS_TH1 [1] Rw;
        TS_TH6 [0] Rw;
    }
    0x1C "NTC_Control_1" 8 = 0x85 { TS_TH2 [7:6] Rw; TS_TH3 [5:4] Rw; TS_TH4 [3:2] Rw; TS_TH5 [1:0] Rw; }
    0x1D "NTC_Control_2" 8 = 0x7F {
        TS_VSET_WARM [7:6] Rw; TS_ISET_WARM [5:4] Rw; TS_VSET_PREWARM [3:2] Rw; TS_ISET_PREWARM [1:0] Rw;
    }
    0x1E "NTC_Control_3" 8 = 0xDF {
        TS_VSET_COOL [7:6] Rw; TS_ISET_COOL [5:4] Rw; TS_VSET_PRECOOL [3:2] Rw; TS_ISET_PRECOOL [1:0] Rw;
    }
    0x1F "Charger_Status_0" 8 = 0x00 {
        PG_STAT [7] Ro; ADC_DONE_STAT [6] Ro; TREG_STAT [5] Ro; VSYS_STAT [4] Ro; IINDPM_STAT [3] Ro;
        VINDPM_STAT [2] Ro; SAFETY_TMR_STAT [1] Ro; WD_STAT [0] Ro;
    }
    0x20 "Charger_Status_1" 8 = 0x00 {
        ICO_STAT [7:6] Ro; CHG_STAT [5:3] Ro; LOW_PWR_ADAP_STAT [2] Ro; VBAT_OTG_STAT [0] Ro;
    }
    0x21 "Charger_Status_2" 8 = 0x00 { VBUS_STAT [7:4] Ro; }
    0x22 "FAULT_Status" 8 = 0x00 {
        VBUS_FAULT_STAT [7] Ro; BAT_FAULT_STAT [6] Ro; VSYS_FAULT_STAT [5] Ro; OTG_FAULT_STAT [4] Ro;
        TSHUT_STAT [3] Ro; TS_STAT [2:0] Ro;
    }
    0x23 "Charger_Flag_0" 8 = 0x00 {
        PG_FLAG [7] Ro; ADC_DONE_FLAG [6] Ro; TREG_FLAG [5] Ro; VSYS_FLAG [4] Ro; IINDPM_FLAG [3] Ro;
        VINDPM_FLAG [2] Ro; SAFETY_TMR_FLAG [1] Ro; WD_FLAG [0] Ro;
    }
    0x24 "Charger_Flag_1" 8 = 0x00 {
        VBUS_FLAG [7] Ro; ICO_FLAG [6] Ro; LOW_PWR_ADAP_FLAG [5] Ro; CC_ORIENT_FLAG [4] Ro; CHG_FLAG [3] Ro;
        CC2_FLAG [2] Ro; CC1_FLAG [1] Ro; VBAT_OTG_FLAG [0] Ro;
    }
    0x25 "FAULT_Flag" 8 = 0x00 {
        VBUS_FAULT_FLAG [7] Ro; BAT_FAULT_FLAG [6] Ro; VSYS_FAULT_FLAG [5] Ro; OTG_FAULT_FLAG [4] Ro;
        TSHUT_FLAG [3] Ro; CC_FAULT_FLAG [2] Ro; LQD_FLAG [1] Ro; TS_FLAG [0] Ro;
    }
    0x26 "Charger_Mask_0" 8 = 0x00 {
        PG_MASK [7] Rw; ADC_DONE_MASK [6] Rw; TREG_MASK [5] Rw; VSYS_MASK [4] Rw; IINDPM_MASK [3] Rw;
        VINDPM_MASK [2] Rw; SAFETY_TMR_MASK [1] Rw; WD_MASK [0] Rw;
    }
    0x27 "Charger_Mask_1" 8 = 0x20 {
        VBUS_MASK [7] Rw; ICO_MASK [6] Rw; LOW_PWR_ADAP_MASK [5] Ro; CC_ORIENT_MASK [4] Rw; CHG_MASK [3] Rw;
        CC2_MASK [2] Rw; CC1_MASK [1] Rw; VBAT_OTG_MASK [0] Rw;
    }
    0x28 "FAULT_Mask" 8 = 0x00 {
        VBUS_FAULT_MASK [7] Rw; BAT_FAULT_MASK [6] Rw; VSYS_FAULT_MASK [5] Rw; OTG_FAULT_MASK [4] Rw;
        TSHUT_MASK [3] Rw; CC_FAULT_MASK [2] Rw; LQD_MASK [1] Rw; TS_MASK [0] Rw;
    }
    0x29 "ICO_Current_Limit" 16 = 0x0000 { ICO_IINDPM [11:3] Ro; }
    0x2B "ADC_Control" 8 = 0x30 {
        EN_ADC [7] Rw; ADC_RATE [6] Rw; ADC_SAMPLE [5:4] Rw; ADC_AVG [3] Rw; ADC_AVG_INIT [2] Rw;
    }
    0x2C "ADC_Channel_Disable_1" 8 = 0x00 {
        DIS_IBUS_ADC [7] Rw; DIS_IBAT_ADC [6] Rw; DIS_VBUS_ADC [5] Rw; DIS_VBAT_ADC [4] Rw; DIS_VSYS_ADC [3] Rw;
        DIS_TS_ADC [2] Rw; DIS_TDIE_ADC [1] Rw; DIS_VPMID_ADC [0] Rw;
    }
    0x2D "ADC_Channel_Disable_2" 8 = 0x20 { DIS_CC1_ADC [7] Rw; DIS_CC2_ADC [6] Rw; DIS_QON_RST [1] Rw; }
    0x2E "CC1_ADC" 16 = 0x0000 { CC1_ADC [12:1] Ro; }
    0x30 "CC2_ADC" 16 = 0x0000 { CC2_ADC [12:1] Ro; }
    0x32 "IBUS_ADC" 16 = 0x0000 { IBUS_ADC [15:1] Ro; }
    0x34 "IBAT_ADC" 16 = 0x0000 { IBAT_ADC [15:3] Ro; }
    0x36 "VBUS_ADC" 16 = 0x0000 { VBUS_ADC [14:2] Ro; }
    0x38 "VPMID_ADC" 16 = 0x0000 { VPMID_ADC [14:2] Ro; }
    0x3A "VBAT_ADC" 16 = 0x0000 { VBAT_ADC [12:1] Ro; }
    0x3C "VSYS_ADC" 16 = 0x0000 { VSYS_ADC [12:1] Ro; }
    0x3E "TS_ADC" 16 = 0x0000 { TS_ADC [11:0] Ro; }
    0x40 "TDIE_ADC" 16 = 0x0000 { TDIE_ADC [15:0] Ro; }
    0x44 "USB_C_Control_0" 8 = 0x08 { CC_MODE [7:6] Rw; RP_VALUE [5:4] Rw; DRP_PREF [3:2] Rw; }
    0x45 "USB_C_Control_1" 8 = 0x16 {
        DIS_CC [7] Rw; FORCE_CC_DET [6] Command; EN_DEBUG_ACC_DET [5] Rw; EN_DPDM_DET [4] Rw;
        FORCE_DPDM_DET [3] Command; EN_DCP_BIAS [2] Rw; CC_AUTO_OTG [1] Rw; CC_OVP [0] Rw;
    }
    0x46 "Liquid_Control_0" 8 = 0x20 {
        EN_LQD_DET [7] Rw; AUTO_LQD_DET [6] Rw; AUTO_DRY_DET [5] Rw; LQD_WAIT [4] Rw; FORCE_LQD_DET [3] Command;
        LQD_HICCUP [2:1] Rw; LQD_PIN_SEL [0] Rw;
    }
    0x47 "Liquid_Control_1" 8 = 0x9C { TLQD [7:6] Rw; ILQD [5:4] Rw; VLQD [3:0] Rw; }
    0x48 "USB_C_Information_0" 8 = 0x00 {
        CC_FAULT_STAT [7] Ro; LQD_STAT [6] Ro; DEBUG_ACC_STAT [5] Ro; CC_ORIENT_STAT [4] Ro;
    }
    0x49 "USB_C_Information_1" 8 = 0x00 { CC2_STAT [5:3] Ro; CC1_STAT [2:0] Ro; }
    0x4A "USB_DAC_Control_0" 8 = 0x00 { DP_DAC [7:5] Rw; DM_DAC [4:2] Rw; EN_9V [1] Rw; EN_12V [0] Rw; }
    0x4B "USB_DAC_Control_1" 8 { CC2_DAC [7:5] Rw; CC1_DAC [4:2] Rw; TS_ISET_SEL [1] Rw; }
    0x4C "API_Control" 8 = 0x07 { EN_API [7] Rw; WD_MODE [6] Rw; API_ILIM [5:0] Rw; }
    0x4D "Part_Information" 8 = 0x01 { TEST_REV [7:6] Ro; PN [5:2] Ro; DEV_REV [1:0] Ro; }
}

//! The register map.

use crate::charger::bits::map::registers;

registers! {
    0x00 "PSTATE_CTL0" 8 = 0x18 { VBUS_WKEN [3] Rw; POR_OFF_EN [2] Rw; POFF_EN [0] Command; }
    0x01 "PSTATE_CTL1" 8 = 0x01 { LDOOCS_EN [6] Rw; }
    0x02 "PSTATE_CTL2" 8 = 0xA9 { BATOK_SET [3:2] Rw; BATLB_SET [1:0] Rw; }
    0x03 "PSTATE_CTL3" 8 = 0x00 { EN_LDO1PD [7] Rw; EN_BATEXT_DT [0] Rw; }
    0x04 "PSTATE_SET" 8 = 0x04 { S2S3_DELAY [7] Rw; POR_S2ON [6] Rw; POFF_TIME [5:4] Rw; }
    0x05 "PPATH_CTL" 8 = 0x79 { EN_BATOC_HOLD [1] Rw; EN_BATOC [0] Rw; }
    0x08 "PROTECT_CTL2" 8 = 0x06 { VBUS_UVS_EN [4] Rw; EN_TEMP [2] Rw; VTH_TEMP [1:0] Rw; }
    0x09 "PROTECT_CTL3" 8 = 0xCB {
        EN_VBUSOC [7] Rw; EN_VBUSOV [6] Rw; EN_VBUS_UVHD [5] Rw; VBUSOC_SET [4:3] Rw; OV_SET [2] Rw; VBUSPU_SET [1:0] Rw;
    }
    0x0A "PROTECT_CTL4" 8 = 0xA4 { EN_VBUSUV_SET [7:6] Rw; VBUSOCH_SET [5:3] Rw; OK_SET [2] Rw; EN_VBUS_5KPD [0] Rw; }
    0x10 "PWRON_REC0" 8 { WDOG_PON [7] Ro; VBUS_PON [0] Ro; }
    0x11 "PWROFF_REC0" 8 {
        PPOC_POFF [7] W1c; PWROK_POFF [5] W1c; OT_POFF [4] W1c; LB_POFF [3] W1c; WDOG_POFF [2] W1c; EN_POFF [0] W1c;
    }
    0x12 "PWROFF_REC1" 8 { POR_EXT_POFF [1] W1c; PPOV_POFF [0] W1c; }
    0x1A "WDOG_CTL" 8 = 0x02 { WDOG_EN [3] Rw; WDOG_CLR [2] Command; WDOG_TIM [1:0] Rw; }
    0x1C "PWRON_REC1" 8 { BATIN_PON [2] Ro; }
    0x4C "DETECTION_GATE" 8 { BATEXT_GATE [7] Rw; }
    0x4D "SLDO1_2_VSEL" 8 = 0x25 { SLDO0_VSET [2:0] Rw; }
    0x50 "CHG_ANA_CTL0" 8 = 0x2D {
        R_VCHG_SET [7:6] Rw; R_CV [5:4] Rw; EN_VILP [3] Rw; EN_IBUSLP [2] Rw; EN_TSLP [1] Rw; EN_ISTOP [0] Rw;
    }
    0x51 "CHG_ANA_CTL1" 8 = 0x26 { ISET_VBUS [6:4] Rw; R_VIL [3:2] Rw; R_ISTOP [1:0] Rw; }
    0x53 "CHG_DIG_CTL0" 8 = 0xD7 { EN_CHGTIME [7] Rw; EN_CVTIME [6] Rw; R_CHGIS [4:0] Rw; }
    0x54 "CHG_DIG_CTL1" 8 {
        CHG_STATE [7:5] Ro; CHGOP [4] Ro; CHG_END [3] Ro; CV_OV_TIME [2] Ro; CHG_OV_TIME [1] Ro; TK_OV_TIME [0] Ro;
    }
    0x55 "CHG_DIG_CTL2" 8 { BATEXT_OK [3] Ro; }
    0x58 "CHG_DIG_CTL3" 8 = 0x00 { CHGLED_MODE [2] Rw; CHG_EN [1] Rw; }
    0x60 "ADC_ANA_CTL0" 8 = 0x40 { GP1_ADC_EN [3] Rw; ICHG_ADC_EN [2] Rw; IBAT_ADC_EN [1] Rw; VBAT_ADC_EN [0] Rw; }
    0x64 "ADC_DATA_VBAT" 8 = 0x00 { ADC_DATA_VBAT [7:0] Ro; }
    0x65 "ADC_DATA_IBAT" 8 = 0x00 { ADC_DATA_IBAT [7:0] Ro; }
    0x66 "ADC_DATA_ICHG" 8 = 0x00 { ADC_DATA_ICHG [7:0] Ro; }
    0x67 "ADC_DATA_GP1" 8 = 0x00 { ADC_DATA_GP1 [7:0] Ro; }
    0x70 "INTS_CTL" 8 = 0x01 { CPUIRQ_CLR [1] Command; CPUIRQ_POL [0] Rw; }
    0x71 "INT_FLAG0" 8 { LB_PENDING [5] W1c; VBUSOUT_PENDING [4] W1c; VBUSPLUG_PENDING [3] W1c; }
    0x72 "INT_FLAG1" 8 { VBUSIN_FLAG [4] Ro; ADCKEY_PENDING [1] W1c; HT_PENDING [0] W1c; }
    0x73 "INT_MASK0" 8 = 0xFF { LB_MASK [5] Rw; VBUSOUT_MASK [4] Rw; VBUSPLUG_MASK [3] Rw; }
    0x74 "INT_MASK1" 8 = 0x1F { VBUSIN_MASK [4] Rw; LDOOC_MASK [3] Rw; ADCKEY_MASK [1] Rw; HT_MASK [0] Rw; }
    0x75 "MFP_CTL0" 8 = 0x03 { IO1_MFP [2:0] Rw; }
    0x76 "MFP_CTL1" 8 = 0x00 { IO5_MFP [3:2] Live; IO4_MFP [1:0] Live; }
    0x77 "MFP_CTL2" 8 = 0x00 { IO10_MFP [3:2] Rw; }
    0x78 "GPIO_OE0" 8 = 0x00 { GPIO5_OE [5] Rw; GPIO4_OE [4] Rw; GPIO1_OE [1] Rw; }
    0x79 "GPIO_OE1" 8 = 0x00 { GPIO10_OE [2] Rw; }
    0x7A "GPIO_IE0" 8 = 0x00 { GPIO5_IE [5] Rw; GPIO4_IE [4] Rw; GPIO1_IE [1] Rw; }
    0x7B "GPIO_IE1" 8 = 0x00 { GPIO10_IE [2] Rw; }
    0x7C "GPIO_DAT0" 8 = 0x00 { GPIO5_DAT [5] Live; GPIO4_DAT [4] Live; GPIO1_DAT [1] Live; }
    0x7D "GPIO_DAT1" 8 = 0x00 { GPIO10_DAT [2] Live; }
    0x7E "PAD_PU0" 8 = 0x00 { GPIO5_PU [5] Rw; GPIO4_PU [4] Rw; GPIO1_PU [1] Rw; }
    0x7F "PAD_PU1" 8 = 0x00 { GPIO10_PU [2] Rw; }
    0x80 "PAD_PD0" 8 = 0x00 { GPIO5_PD [5] Rw; GPIO4_PD [4] Rw; GPIO1_PD [1] Rw; }
    0x81 "PAD_PD1" 8 = 0x00 { GPIO10_PD [2] Rw; }
    0x82 "PAD_CTL" 8 = 0x00 { POR_PAD [2] Rw; }
    0x84 "INT_PENDING1" 8 = 0x00 { BATOC_PENDING [2] W1c; VBUSUV_PENDING [1] W1c; VBUSOC_PENDING [0] W1c; }
    0x85 "PAD_DRV0" 8 = 0x00 { GPIO5_DRV [5] Rw; GPIO4_DRV [4] Rw; GPIO1_DRV [1] Rw; }
    0x86 "PAD_DRV1" 8 = 0x00 { GPIO10_DRV [2] Rw; }
    0x97 "PROTECT_CTL5" 8 = 0x55 { OT_SHUNT_EN [3] Rw; LB_SHUNT_EN [2] Rw; VBUS_OCS_EN [1] Rw; VBUS_OVS_EN [0] Rw; }
    0x98 "BYPASS_CTL" 8 = 0x06 { I2C_MODE [7] Live; I2C_DET_EN [6] Rw; }
    0x99 "ADDR_CTL" 8 = 0x60 { ADDR_FIXED [7:4] Ro; ADDR [3:1] Live; }
}

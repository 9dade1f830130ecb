//! The register map. Addresses from 0x16 to 0x1F are undocumented.

use crate::charger::bits::map::registers;

registers! {
    0x00 "PWR_EN" 8 = 0x7B {
        LEDD_EN [7] Rw; DCDC4EN [6] Rw; DCDC3EN [5] Rw; DCDC2EN [4] Rw; DCDC1EN [3] Rw; LDO2_EN [1] Rw; LDO1_EN [0] Rw;
    }
    0x01 "STATE1" 8 = 0x00 { OFF [2] Command; SW_STANDBY [1] Command; ACTIVE [0] Command; }
    0x02 "STATE2" 8 = 0x0D {
        SFTRST [7] Command; DISCHG [5] Ro; CHG [4] Ro; CHG_EN [3] Rw; SDP_CHG_EN [2] Rw; CDP_CHG_EN [1] Rw;
        DCP_CHG_EN [0] Rw;
    }
    0x03 "DEFLDO12" 8 = 0x66 { VLDO2 [6:4] Rw; VLDO1 [2:0] Rw; }
    0x04 "DEFDCDC12" 8 = 0xA2 { VDCDC2 [6:4] Rw; VDCDC1 [3:0] Rw; }
    0x05 "DEFDCDC34" 8 = 0x0E { DC4_PS [7] Rw; DC3_PS [3] Rw; VDCDC3 [2:0] Rw; }
    0x06 "SEQDLY1" 8 = 0x04 { DLY3 [5:4] Rw; DLY2 [3:2] Rw; DLY1 [1:0] Rw; }
    0x07 "SEQDLY2" 8 = 0x06 { SEQTYPE [7] Rw; PWROFFSEQ [6] Rw; DLY3EN [2] Rw; DLY2EN [1] Rw; DLY1EN [0] Rw; }
    0x08 "LEDDIM" 8 = 0x8D { LEDD_PS [7] Rw; LEDDIM [5:0] Rw; }
    0x09 "CHGCNF1" 8 = 0x92 { CCVTH [4:2] Rw; FLTV [1:0] Rw; }
    0x0A "CHGCNF2" 8 = 0xC2 { PCI [7:6] Rw; CCI [5:2] Rw; CEI [1:0] Rw; }
    0x0B "CHGCNF3" 8 = 0x5C {
        ATRCHGTH [7] Rw; ATRCHG [6] Rw; ATLMTTH [5:4] Rw; ATILMT [3] Rw; OVTHL [2:1] Rw; CT [0] Rw;
    }
    // The datasheet gives PRCHGTMS both reset values.
    0x0C "CHGCNF4" 8 = 0x3E & 0xDF {
        CHGTMCLR [6] Command; PRCHGTMS [5] Rw; CGTMS [4:3] Rw; PCGTM_EN [2] Rw; CGTM_EN [1] Rw; TCSTON [0] Rw;
    }
    0x0D "CHGCNF5" 8 = 0xE0 { DCP_AUTO_CC [7:6] Rw; CDP_AUTO_CC [5:4] Rw; USBILMT [3:0] Rw; }
    0x0E "CHGCNF6" 8 = 0x02 { DISBAT [4] Rw; COLDTEMP [3] Rw; HOTTEMP [2:1] Rw; RTYPE [0] Rw; }
    0x0F "STATE_CONF" 8 = 0x6A { VSYS_LOW [7:5] Rw; VUVLO [3:2] Rw; PGDLY [1:0] Rw; }
    0x10 "INTMASK" 8 = 0x00 {
        INTATIL_MK [7] Rw; INTRCHG_MK [6] Rw; INTCHGER_MK [5] Rw; INTCHGCMP_MK [4] Rw; INTSYSFAULT_MK [3] Rw;
        INTPB_MK [2] Rw; INTUSBAC_MK [1] Rw; INTPWFAULT_MK [0] Rw;
    }
    0x11 "SYSERRMASK" 8 = 0x00 { VSYS_LOW_MK [1] Rw; TSD_MK [0] Rw; }
    0x12 "PWERRMASK" 8 = 0x00 {
        DC4_OCL_MK [6] Rw; DC3_OCL_MK [5] Rw; DC2_OCL_MK [4] Rw; DC1_OCL_MK [3] Rw; LDO2_OCL_MK [1] Rw;
        LDO1_OCL_MK [0] Rw;
    }
    0x13 "LEDDERRMASK" 8 = 0x06 {
        OSD2_MK [6] Rw; OSD1_MK [5] Rw; OOD2_MK [4] Rw; OOD1_MK [3] Rw; UULED2_MK [2] Rw; UULED1_MK [1] Rw;
        OVD_MK [0] Rw;
    }
    0x14 "PGMASK" 8 = 0x00 {
        DC4PG_MK [6] Rw; DC3PG_MK [5] Rw; DC2PG_MK [4] Rw; DC1PG_MK [3] Rw; LDO2PG_MK [1] Rw; LDO1PG_MK [0] Rw;
    }
    0x15 "PASSWORD" 8 = 0x00 { PWD [7:0] Command; }
    0x20 "INT_STAT" 8 = 0x00 {
        INTATIL [7] Ro; INTRCHG [6] Ro; INTCHGER [5] Ro; INTCHGCMP [4] Ro; INTSYSFAULT [3] Ro; INTPB [2] Ro;
        INTUSBAC [1] Ro; INTPWFAULT [0] Ro;
    }
    0x21 "STAT1" 8 { ST_USBAC [5] Ro; ST_DTBSY [4] Ro; ST_PSDST [3] Ro; ST_STYP [2:1] Ro; ST_PB [0] Ro; }
    0x22 "STAT2" 8 {
        ST_DISBAT [7] Ro; ST_VBATN [6] Ro; ST_BATOV [5] Ro; ST_DCOVL [4] Ro; ST_DCUVL [3] Ro; ST_OVT [2] Ro;
        ST_BATHT [1] Ro; ST_BATLT [0] Ro;
    }
    0x23 "STAT3" 8 { ST_TMER [7:6] Ro; ST_CGED1 [5] Ro; ST_CGED0 [4] Ro; ST_TRCHG [3] Ro; ST_CGMD [2:1] Ro; }
    0x24 "STAT4" 8 { ST_VSYS_LOW [1] Ro; ST_TSD [0] Ro; }
    0x25 "STAT5" 8 {
        ST_OCLDC4 [6] Ro; ST_OCLDC3 [5] Ro; ST_OCLDC2 [4] Ro; ST_OCLDC1 [3] Ro; ST_OCLLDO2 [1] Ro; ST_OCLLDO1 [0] Ro;
    }
    0x26 "STAT6" 8 {
        ST_OSD2 [6] Ro; ST_OSD1 [5] Ro; ST_OOD2 [4] Ro; ST_OOD1 [3] Ro; ST_UULED2 [2] Ro; ST_UULED1 [1] Ro;
        ST_OVD [0] Ro;
    }
    0x27 "PGMON" 8 {
        DC4_PGM [6] Ro; DC3_PGM [5] Ro; DC2_PGM [4] Ro; DC1_PGM [3] Ro; LDO2_PGM [1] Ro; LDO1_PGM [0] Ro;
    }
    0x28 "PRODUCTID" 8 { PRODUCT_CODE [7:4] Ro; }
    0x29 "VALUATIONID" 8 { VAL_CODE [3:0] Ro; }
}

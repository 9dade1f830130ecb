//! The TC7734's register map.
//!
//! `OFF` is the datasheet's first "default clear", `SLEEP` its second (between standby and active), and `SOFT` is
//! SFTRST. PRCHGTMS resets to 1 in the bit row and to 0 in the text; the longer timeout is the one to guard against.

crate::table::registers! {
    0x00 "PWR_EN" 8 = 0x7B {
        LEDD_EN [7] Rw (OFF SLEEP);
        DCDC4EN [6] Rw (OFF SLEEP);
        DCDC3EN [5] Rw (OFF SLEEP);
        DCDC2EN [4] Rw (OFF SLEEP);
        DCDC1EN [3] Rw (OFF SLEEP);
        LDO2_EN [1] Rw (OFF SLEEP);
        LDO1_EN [0] Rw (OFF SLEEP);
    }
    0x01 "STATE1" 8 = 0x00 {
        OFF [2] SelfClearing;
        SW_STANDBY [1] SelfClearing;
        ACTIVE [0] SelfClearing;
    }
    0x02 "STATE2" 8 = 0x0D {
        SFTRST [7] SelfClearing;
        DISCHG [5] Ro;
        CHG [4] Ro;
        CHG_EN [3] Rw (SOFT OFF SLEEP);
        SDP_CHG_EN [2] Rw (SOFT OFF SLEEP);
        CDP_CHG_EN [1] Rw (SOFT OFF SLEEP);
        DCP_CHG_EN [0] Rw (SOFT OFF SLEEP);
    }
    0x03 "DEFLDO12" 8 = 0x66 {
        VLDO2 [6:4] Rw (OFF SLEEP) valid 0..=6;
        VLDO1 [2:0] Rw (OFF SLEEP);
    }
    0x04 "DEFDCDC12" 8 = 0xA2 {
        VDCDC2 [6:4] Rw (OFF SLEEP) valid 0..=6;
        VDCDC1 [3:0] Rw (OFF SLEEP) valid 0..=10;
    }
    0x05 "DEFDCDC34" 8 = 0x0E {
        DC4_PS [7] Rw (OFF SLEEP);
        DC3_PS [3] Rw (OFF SLEEP);
        VDCDC3 [2:0] Rw (OFF SLEEP);
    }
    0x06 "SEQDLY1" 8 = 0x04 {
        DLY3 [5:4] Rw (OFF SLEEP);
        DLY2 [3:2] Rw (OFF SLEEP);
        DLY1 [1:0] Rw (OFF SLEEP);
    }
    0x07 "SEQDLY2" 8 = 0x06 {
        SEQTYPE [7] Rw (OFF SLEEP);
        PWROFFSEQ [6] Rw (OFF SLEEP);
        DLY3EN [2] Rw (OFF SLEEP);
        DLY2EN [1] Rw (OFF SLEEP);
        DLY1EN [0] Rw (OFF SLEEP);
    }
    0x08 "LEDDIM" 8 = 0x8D {
        LEDD_PS [7] Rw (OFF SLEEP);
        LEDDIM [5:0] Rw (OFF SLEEP);
    }
    0x09 "CHGCNF1" 8 = 0x92 {
        CCVTH [4:2] Rw (SOFT OFF SLEEP);
        FLTV [1:0] Rw (SOFT OFF SLEEP);
    }
    0x0A "CHGCNF2" 8 = 0xC2 {
        PCI [7:6] Rw (SOFT OFF SLEEP);
        CCI [5:2] Rw (SOFT OFF SLEEP) valid 0..=12;
        CEI [1:0] Rw (SOFT OFF SLEEP);
    }
    0x0B "CHGCNF3" 8 = 0x5C {
        ATRCHGTH [7] Rw (SOFT OFF SLEEP);
        ATRCHG [6] Rw (SOFT OFF SLEEP);
        ATLMTTH [5:4] Rw (SOFT OFF SLEEP);
        ATILMT [3] Rw (SOFT OFF SLEEP);
        OVTHL [2:1] Rw (SOFT OFF SLEEP);
        CT [0] Rw (SOFT OFF SLEEP);
    }
    0x0C "CHGCNF4" 8 = 0x3E {
        CHGTMCLR [6] SelfClearing;
        PRCHGTMS [5] Rw (SOFT OFF SLEEP);
        CGTMS [4:3] Rw (SOFT OFF SLEEP);
        PCGTM_EN [2] Rw (SOFT OFF SLEEP);
        CGTM_EN [1] Rw (SOFT OFF SLEEP);
        TCSTON [0] Rw (SOFT OFF SLEEP);
    }
    0x0D "CHGCNF5" 8 = 0xE0 {
        DCP_AUTO_CC [7:6] Rw (SOFT);
        CDP_AUTO_CC [5:4] Rw (SOFT);
        USBILMT [3:0] Rw (SOFT OFF) valid 0..=9;
    }
    0x0E "CHGCNF6" 8 = 0x02 {
        DISBAT [4] Rw (SOFT OFF SLEEP);
        COLDTEMP [3] Rw (SOFT OFF SLEEP);
        HOTTEMP [2:1] Rw (SOFT OFF SLEEP) valid 0..=2;
        RTYPE [0] Rw (SOFT OFF SLEEP);
    }
    0x0F "STATE_CONF" 8 = 0x6A {
        VSYS_LOW [7:5] Rw (OFF SLEEP);
        VUVLO [3:2] Rw (OFF SLEEP);
        PGDLY [1:0] Rw (OFF SLEEP);
    }
    0x10 "INTMASK" 8 = 0x00 {
        INTATIL_MK [7] Rw (OFF SLEEP);
        INTRCHG_MK [6] Rw (OFF SLEEP);
        INTCHGER_MK [5] Rw (OFF SLEEP);
        INTCHGCMP_MK [4] Rw (OFF SLEEP);
        INTSYSFAULT_MK [3] Rw (OFF SLEEP);
        INTPB_MK [2] Rw (OFF SLEEP);
        INTUSBAC_MK [1] Rw (OFF SLEEP);
        INTPWFAULT_MK [0] Rw (OFF SLEEP);
    }
    0x11 "SYSERRMASK" 8 = 0x00 {
        VSYS_LOW_MK [1] Rw (OFF SLEEP);
        TSD_MK [0] Rw (OFF SLEEP);
    }
    0x12 "PWERRMASK" 8 = 0x00 {
        DC4_OCL_MK [6] Rw (OFF SLEEP);
        DC3_OCL_MK [5] Rw (OFF SLEEP);
        DC2_OCL_MK [4] Rw (OFF SLEEP);
        DC1_OCL_MK [3] Rw (OFF SLEEP);
        LDO2_OCL_MK [1] Rw (OFF SLEEP);
        LDO1_OCL_MK [0] Rw (OFF SLEEP);
    }
    0x13 "LEDDERRMASK" 8 = 0x06 {
        OSD2_MK [6] Rw (OFF SLEEP);
        OSD1_MK [5] Rw (OFF SLEEP);
        OOD2_MK [4] Rw (OFF SLEEP);
        OOD1_MK [3] Rw (OFF SLEEP);
        UULED2_MK [2] Rw (OFF SLEEP);
        UULED1_MK [1] Rw (OFF SLEEP);
        OVD_MK [0] Rw (OFF SLEEP);
    }
    0x14 "PGMASK" 8 = 0x00 {
        DC4PG_MK [6] Rw (OFF SLEEP);
        DC3PG_MK [5] Rw (OFF SLEEP);
        DC2PG_MK [4] Rw (OFF SLEEP);
        DC1PG_MK [3] Rw (OFF SLEEP);
        LDO2PG_MK [1] Rw (OFF SLEEP);
        LDO1PG_MK [0] Rw (OFF SLEEP);
    }
    0x15 "PASSWORD" 8 = 0x00 {
        PWD [7:0] Rw;
    }
    0x20 "INT_STAT" 8 = 0x00 {
        INTATIL [7] ClearOnRead;
        INTRCHG [6] ClearOnRead;
        INTCHGER [5] ClearOnRead;
        INTCHGCMP [4] ClearOnRead;
        INTSYSFAULT [3] ClearOnRead;
        INTPB [2] ClearOnRead;
        INTUSBAC [1] ClearOnRead;
        INTPWFAULT [0] ClearOnRead;
    }
    0x21 "STAT1" 8 = 0x00 {
        ST_USBAC [5] Ro;
        ST_DTBSY [4] Ro;
        ST_PSDST [3] Ro;
        ST_STYP [2:1] Ro;
        ST_PB [0] Ro;
    }
    0x22 "STAT2" 8 = 0x00 {
        ST_DISBAT [7] Ro;
        ST_VBATN [6] Ro;
        ST_BATOV [5] Ro;
        ST_DCOVL [4] Ro;
        ST_DCUVL [3] Ro;
        ST_OVT [2] Ro;
        ST_BATHT [1] Ro;
        ST_BATLT [0] Ro;
    }
    0x23 "STAT3" 8 = 0x00 {
        ST_TMER [7:6] Ro;
        ST_CGED1 [5] Ro;
        ST_CGED0 [4] Ro;
        ST_TRCHG [3] Ro;
        ST_CGMD [2:1] Ro;
    }
    0x24 "STAT4" 8 = 0x00 {
        ST_VSYS_LOW [1] Ro;
        ST_TSD [0] Ro;
    }
    0x25 "STAT5" 8 = 0x00 {
        ST_OCLDC4 [6] Ro;
        ST_OCLDC3 [5] Ro;
        ST_OCLDC2 [4] Ro;
        ST_OCLDC1 [3] Ro;
        ST_OCLLDO2 [1] Ro;
        ST_OCLLDO1 [0] Ro;
    }
    0x26 "STAT6" 8 = 0x00 {
        ST_OSD2 [6] Ro;
        ST_OSD1 [5] Ro;
        ST_OOD2 [4] Ro;
        ST_OOD1 [3] Ro;
        ST_UULED2 [2] Ro;
        ST_UULED1 [1] Ro;
        ST_OVD [0] Ro;
    }
    0x27 "PGMON" 8 = 0x03 {
        DC4PGM [6] Ro;
        DC3PGM [5] Ro;
        DC2PGM [4] Ro;
        DC1PGM [3] Ro;
        LDO2PGM [1] Ro;
        LDO1PGM [0] Ro;
    }
    0x28 "PRODUCTID" 8 = 0x00 {
        PRODUCT_CODE [7:4] Ro;
    }
    0x29 "VALUATIONID" 8 = 0x00 {
        VAL_CODE [3:0] Ro;
    }
}

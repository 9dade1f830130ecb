//! The BQ25630's register map.

crate::table::registers! {
    0x04 "Charge_Voltage_Limit" 16 = 0x0D20 {
        VREG [11:3] Rw (SOFT) valid 0x15E..=0x1E0;
    }
}

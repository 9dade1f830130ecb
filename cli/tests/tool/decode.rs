use cellkeeper_core::describe::CHIPS;

use crate::{assert_has, Desk};

const DECODE: &str = "decode --chip bq25630 dump";
/// From 0x02 on: 1 A, 4.35 V, and the input limits as at reset.
const PAIRS: &str = "0x02 0x20\n0x03 0x03\n0x04 0x98\n0x05 0x0d\n0x06 0x00\n0x07 0x0a\n0x08 0xc0\n0x09 0x0d\n";
const RULER: &str = "     0  1  2  3  4  5  6  7  8  9  a  b  c  d  e  f    0123456789abcdef";

/// The report, with each run of spaces as one.
fn decode(line: &str, dump: &str) -> String {
    let desk = Desk::new();
    desk.write("dump", dump);
    let printed = desk.ok(line);
    assert_eq!(printed.err, "", "{dump}");
    printed.out.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ") + "\n").collect()
}

#[test]
fn names_fields_gives_units_and_marks_changes() {
    let report = decode(DECODE, PAIRS);
    assert_has(&report, "\n* 0x04 Charge_Voltage_Limit = 0x0d98 (reset 0x0d20)\n");
    assert_has(&report, "\n* 11:3 VREG 435 charge voltage: 4.35 V (reset 4.2 V)\n");
    assert_has(&report, "\n11:3 IINDPM 320 input current limit: 3200 mA\n");
    assert_has(&report, "Status: unknown without register 0x1f");
    let changed = decode(&format!("{DECODE} --changed"), PAIRS);
    assert!(changed.contains("VREG") && !changed.contains("IINDPM"));
}

#[test]
fn every_form_of_dump_gives_the_same_report() {
    let expected = decode(DECODE, PAIRS);
    for dump in [
        &format!(
            "$ i2cdump -y 1 0x6b\n{RULER}\n\
             00: XX XX 20 03 98 0d 00 0a c0 0d XX XX XX XX XX XX    XX ???.???XXXXXX\n"
        ),
        &format!(
            "Probe range limited to 0x02-0x09.\n{RULER}\n\
             00:       20 03 98 0d 00 0a c0 0d                         ???.???      \n"
        ),
        "     0,8  1,9  2,a  3,b  4,c  5,d  6,e  7,f\n00: XXXX XXXX 0320 9803 0d98 000d 0a00 c00a \n\
         08: 0dc0 b00d XXXX\n",
        "\x1b[1;32muart:~$ \x1b[mi2c read i2c@40003000 6b 2 8\n00000000: 20 03 98 0d 00 0a c0 0d    | .......   |\n\
         uart:~$",
        "uart:~$ i2c read i2c0 0x6b 0x02 7\n00000000: 20 03 98 0d 00 0a c0 |.|\nuart:~$ i2c read_byte i2c0 6b 9\n\
         Output: 0xd",
        "# i2cget -y 1 0x6b 0x02 w\n0x0320\n# i2cget -y 1 0x6b 4 i 6\n0x98 0x0d 0x00 0x0a 0xc0 0x0d\n",
        "REG02 = 0x0320\nREG04: 0D98h # 4.35 V\n{0x06, 0x0a00},\n[00:00:01.250,000] <inf> app: reg 0x08 = 0x0dc0\n",
        "Value;Address\n0320;02\n0d98;04\n0a00;06\n0dc0;08\n",
        "address,value,note\n2,800,checked\n4,3480\n6,2560\n8,3520\n",
        "02: 20 03 98 0d\n0x06: 0x00 0x0a 0xc0 0x0d\n",
        "02: 20    ICHG low\n03: 03\n04: 98\n05: 0d\n06: 00\n07: 0a\n08: c0\n09: 0d\n"
            .replace("ICHG", "# ICHG")
            .as_str(),
    ] {
        assert_eq!(decode(DECODE, dump), expected, "{dump}");
    }
    assert_eq!(decode(&format!("{DECODE} --start 2"), "00000000: 20 03 98 0d 00 0a c0 0d"), expected);
}

#[test]
fn what_could_be_misread_is_refused() {
    let desk = Desk::new();
    for (dump, message) in [
        ("00000000: 20 03 |..|", "dump:1: the first register is unknown"),
        ("i2c read i2c0 6b 2 1\n00000000: 20\n00000000: 98", "dump:3: the first register is unknown"),
        ("i2c read i2c0 6b 2 1\n00000000: 20\ni2c read i2c0 34 2 1", "dump:3: this reads device 0x34"),
        ("00: 20 03 98 0d\n10: a0 00 a0 00", "dump:2: the row before this one has lost a byte"),
        ("10: a0 00 4g 00", "dump:1: \"4g\" is not a byte in hex"),
        ("0x14 0x9c\n0x15", "dump:2: \"0x15\" is not an address and a value"),
        ("0x14 0x19c", "dump:1: \"19c\" does not fit the register"),
        ("0x14 64", "dump:1: 64 may be hex or decimal; give --radix"),
        ("0x04 0x20", "dump: the dump holds no whole register"),
        ("00: XX XX XX XX", "dump: found no register values"),
    ] {
        desk.write("dump", dump);
        desk.fails(DECODE, message);
    }
    desk.fails("decode --chip bq24190 dump", "possible values: ");
}

#[test]
fn warns_by_the_limits_of_the_cell() {
    assert_has(&decode(DECODE, PAIRS), "Warning: charge voltage is 4.35 V, above the cell's 4.2 V");
    let suited = decode(&format!("{DECODE} --charge-voltage-mv 4350 --capacity-mah 1000"), PAIRS);
    assert!(!suited.contains("Warning"));
    assert_has(&suited, "Not checked, for lack of a value: battery voltage, termination");
    assert_has(
        &decode(&format!("{DECODE} --capacity-mah 999"), PAIRS),
        "Warning: charge current is 1000 mA, more than 1C",
    );
}

#[test]
fn each_chip_decodes_and_warns() {
    for (chip, dump, expected) in [
        ("BQ25630", "0x14 0x98", "Warning: safety timer is off"),
        ("bq25630", "0x14 0x1c", "* reserved bits 0x80 differ from reset"),
        ("bq25630", "0x15 0x66", "Warning: Q4_FULLON is 1"),
        ("bq25630", "0x19 0xc1", "Warning: battery over current holds an undocumented code"),
        ("bq25630", "0x02 0x0ff0", "Warning: charge current is 5100 mA, outside the documented 80 mA to 5040 mA"),
        ("bq25630", "0x4d 0x09", "Warning: the chip does not identify as the BQ25630"),
        ("bq25630", "10: ff ff ff ff ff ff ff ff", "Warning: every register reads 0xff"),
        ("bq25630", "1f: 80 18 30 02\n0x48 0x00", "source: dcp; battery: unknown; phase: fast"),
        ("bq25630", "1f: 80 18 30 02\n0x48 0x00", "Warning: the chip reports a fault: battery hot"),
        ("bq25630", "0x1f 0x80\n2b: 80 00 00\n0x34 0xfce0", "battery current: -500 mA"),
        ("bq25630", "0x1f 0x80\n2b: 30 00 00\n0x34 0xfce0", "battery current: no valid reading"),
        ("axp2585", "0x8c 0x6a", "Warning: charge voltage is 4.256 V"),
        ("axp2585", "0x03 0x00", "Warning: the chip does not identify as the AXP2585"),
        ("axp2585", "0x80 0xf2\n78: c8 00 00 00 06 04", "battery voltage: 3.84 V"),
        ("axp2585", "0x80 0xf2\n78: c8 00 00 00 06 04", "battery current: -200 mA"),
        ("ip6301", "0x50 0x2d", "Warning: charge voltage is 4.228 V"),
        ("ip6301", "0x50 0x2d", "Warning: EN_TSLP is 0"),
        ("ip6301", "0x53 0xd8", "charge current: 650 mA (reset 600 mA)"),
        ("tc7734", "0x09 0x93", "* 1:0 FLTV 3 charge voltage: 4.25 V (reset 4.2 V)"),
        ("tc7734", "0x0c 0x3c", "Warning: safety timer is off"),
        ("tc7734", "0x0a 0xc2", "Warning: CCI is 0"),
        ("ip5312", "0xc2 0xe7\nd0: 00 10", "battery voltage: 3.7 V"),
        ("ip5312", "0x03 0xff", "\n0x03 SYS_CTL1 = 0xff\n"),
        ("ip5312", "0x03 0x01", "* 5 EN_ISYSLOW 0 light load: off (reset on)"),
        ("ip5312", "0x29 0x00", "Warning: BATSET_SEL is 0"),
    ] {
        assert_has(&decode(&format!("decode --chip {chip} dump"), dump), expected);
    }
}

#[test]
fn no_chip_differs_from_its_own_reset_values() {
    for chip in CHIPS {
        let known = chip.registers.iter().filter_map(|register| Some((register.address, register.reset?)));
        let dump: String = known.map(|(address, reset)| format!("{address:#04x} {reset:#06x}\n")).collect();
        let report = decode(&format!("decode --chip {} --changed dump", chip.name), &dump);
        assert_has(&report, "Nothing differs from reset.");
        assert!(!report.contains("documented"), "{report}");
    }
}

//! The exports of hobby testers and lab cyclers.

use crate::alike::{assert_same, spell, table};
use crate::{assert_has, log};

#[test]
fn rows_in_tiers() {
    let headers =
        "Cycle Index,Chg. Cap.(Ah),DChg. Cap.(Ah)\n,Step Index,Step Type,Step Time,Capacity(Ah),End Voltage(V)\n\
                   ,,DataPoint,Time,Total Time,Current(A),Voltage(V),T1(℃)\n1,0.98,0.99";
    let tiers = log(headers, |reading| {
        let step = if reading.time_s % 3000 == 0 { ",2,CC DChg,00:50:00,0.41,3.8\n" } else { "" };
        spell(&format!("{step},,1,00:00:10,$UPTIME,$A,$V,$C"), reading)
    });
    assert_same(&tiers, "");
    assert_same(tiers.replace(',', "\t"), "");
}

#[test]
fn maccor_with_days_in_its_time_and_a_letter_for_the_direction() {
    let header = "Today's Date\t03/14/2024\nRec#\tTestTime\tmAmps\tVolts\tState\tTemp 1";
    let log = table(header, "1\t  0d $UPTIME\t$SIZE\t$V\t$STEP\t$C").replace("-CC", "").replace("-CV", "");
    assert_has(&assert_same(log, ""), "taking it from column \"State\"");
}

#[test]
fn the_unnamed_index_of_a_data_frame_is_no_tier() {
    assert_same(table("Cell,7\n,time_s,voltage_v,current_a,temp_c", "5,$SECONDS,$V,$A,$C"), "");
}

#[test]
fn headers_behind_comment_marks() {
    for (header, row) in [
        ("~Resultfile\n~Battery: 7\n~Time[s] U[V] I[A] T1[°C]", "$SECONDS $V $A $C"),
        ("# gnuplot data\n# time voltage current temp\n# s mV mA C", "$SECONDS $MV $MA $C"),
        ("% Model: cell.mph\n% Time (s)   Voltage (V)   Current (A)   Temp (C)", " $SECONDS  $V  $A  $C "),
        ("; logger 2\n;time_s,voltage_v,current_a,temp_c", "$SECONDS,$V,$A,$C"),
        ("// time_s\tvoltage_v\tcurrent_a\ttemp_c", "$SECONDS\t$V\t$A\t$C"),
    ] {
        assert_same(table(header, row), "");
    }
}

#[test]
fn names_with_spaces_in_a_table_split_by_spaces() {
    for (header, row) in [
        ("Test Time (s) Cell Voltage (V) Current (mA) Temp (C)", "$SECONDS $V $MA $C"),
        (
            "Step No   Test Time   Cell Voltage   Current   Temp\n-------   ---------   ------------   -------   ----",
            "1 $SECONDS $V $A $C",
        ),
        ("Timestamp Volts Amps Temp", "$DATE $WALL $V $A $C"),
    ] {
        assert_same(table(header, row), "");
    }
}

#[test]
fn a_tier_of_groups_above_the_names_and_a_summary_below_the_rows() {
    let log = table("Test,Cell,,Probe\nTime,Voltage,Current,Temp\ns,V,A,C", "$SECONDS,$V,$A,$C");
    assert_has(&assert_same(log + "\nEnd of test\nCapacity (mAh),998\nTotal,2400,-3,9000\n", ""), "left out 3 rows");
}

//! `campaign [CYCLES [CHIP [FIRST_SEED]]]`: the supervisor's random campaign, on every chip or on one.

use std::process::ExitCode;

use cellkeeper_tests::campaign::{run_cycle, Sound, Tally};
use cellkeeper_tests::CHIPS;

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let number = |index: usize, default: u32| arguments.get(index).map_or(Ok(default), |text| text.parse());
    let wanted = arguments.get(1).map_or("all", String::as_str);
    let chips: Vec<&str> = CHIPS.into_iter().filter(|&chip| wanted == "all" || wanted == chip).collect();
    let (Ok(cycles), Ok(first), false, ..=3) = (number(0, 1000), number(2, 0), chips.is_empty(), arguments.len())
    else {
        eprintln!("usage: campaign [CYCLES [all|{} [FIRST_SEED]]]", CHIPS.join("|"));
        return ExitCode::from(2);
    };

    let mut sound = true;
    println!("| chip | cycles | hours | polls | failed polls | disturbances | clock wraps | violations |");
    println!("|---|---|---|---|---|---|---|---|");
    for chip in chips {
        let mut tally = Tally::default();
        let seeds = u64::from(first)..u64::from(first) + u64::from(cycles);
        let violations: Vec<_> = seeds.filter_map(|seed| run_cycle(chip, seed, &mut Sound, &mut tally).err()).collect();
        let Tally { polls, failed_polls, disturbances, wraps, time_ms, .. } = tally;
        let (hours, count) = (time_ms / 3_600_000, violations.len());
        println!("| {chip} | {cycles} | {hours} | {polls} | {failed_polls} | {disturbances} | {wraps} | {count} |");
        for (index, violation) in violations.iter().enumerate() {
            // The first account is given whole, and the others by their first line.
            let lines = if index == 0 { usize::MAX } else { 1 };
            violation.account.lines().take(lines).for_each(|line| eprintln!("{line}"));
        }
        sound &= violations.is_empty();
    }
    ExitCode::from(u8::from(!sound))
}

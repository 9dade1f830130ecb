//! `campaign [CYCLES [CHARGER [FIRST_SEED [TRIAL]]]]`: the supervisor's random campaign, or a part of it.

use std::collections::BTreeMap;
use std::ops::Range;
use std::process::ExitCode;

use cellkeeper_tests::campaign::{Sound, Tally, Trial, TRIALS};
use cellkeeper_tests::CHARGERS;

/// Gives the charger's row, and a line with the seeds of each broken invariant.
fn run(charger: &str, seeds: Range<u64>, only: Option<&Trial>) -> (String, Vec<String>) {
    let (mut tally, mut broken) = (Tally::default(), BTreeMap::<_, Vec<u64>>::new());
    let cycles = seeds.end - seeds.start;
    for seed in seeds {
        for trial in only.map_or(Trial::of_cycle(seed).to_vec(), |trial| vec![trial]) {
            if let Err(violation) = trial.run(charger, seed, &mut Sound, &mut tally) {
                broken.entry((trial.name, violation.invariant)).or_default().push(seed);
                if cycles == 1 {
                    eprintln!("{}", violation.account);
                }
            }
        }
    }
    let Tally { polls, failed_polls, misled_polls, disturbances, reboots, time_ms, .. } = tally;
    let (hours, violations) = (time_ms / 3_600_000, broken.values().map(Vec::len).sum::<usize>());
    let counts = format!("{hours} | {polls} | {failed_polls} | {misled_polls} | {disturbances} | {reboots}");
    let lines = broken.iter().map(|((trial, invariant), seeds)| {
        let (count, first) = (seeds.len(), &seeds[..seeds.len().min(5)]);
        format!("{charger}, {trial}: \"{invariant}\" broken {count} times, first by {first:?}")
    });
    (format!("| {charger} | {cycles} | {counts} | {violations} |"), lines.collect())
}

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let number = |index: usize, default: u32| arguments.get(index).map_or(Ok(default), |text| text.parse());
    let name = |index: usize| arguments.get(index).map(String::as_str).filter(|&name| name != "all");
    let chargers: Vec<&str> =
        CHARGERS.into_iter().filter(|&charger| name(1).is_none_or(|name| name == charger)).collect();
    let only = TRIALS.iter().find(|trial| Some(trial.name) == name(3));
    let is_known = !chargers.is_empty() && only.is_some() == name(3).is_some() && arguments.len() <= 4;
    let (Ok(cycles), Ok(first), true) = (number(0, 1000), number(2, 0), is_known) else {
        let trials = TRIALS.map(|trial| trial.name).join("|");
        eprintln!("usage: campaign [CYCLES [all|{} [FIRST_SEED [all|{trials}]]]]", CHARGERS.join("|"));
        eprintln!("A run of one cycle gives the whole account of a violation.");
        return ExitCode::from(2);
    };

    println!("| charger | cycles | hours | polls | failed | misled | disturbances | reboots | violations |");
    println!("|---|---|---|---|---|---|---|---|---|");
    let seeds = &(u64::from(first)..u64::from(first) + u64::from(cycles));
    let mut is_sound = true;
    std::thread::scope(|scope| {
        let threads: Vec<_> =
            chargers.iter().map(|charger| scope.spawn(move || run(charger, seeds.clone(), only))).collect();
        for thread in threads {
            let (row, broken) = thread.join().expect("a campaign that does not panic");
            println!("{row}");
            broken.iter().for_each(|line| eprintln!("{line}"));
            is_sound &= broken.is_empty();
        }
    });
    ExitCode::from(u8::from(!is_sound))
}

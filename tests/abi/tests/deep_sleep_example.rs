//! The example of a device that boots afresh at every wake.

use std::process::Command;

use cellkeeper_abi_tests::{archives, compiler, files, run};

#[test]
fn it_shows_the_level_rests_when_flat_and_charges_while_asleep() {
    let directory = tempfile::tempdir().unwrap();
    let program = directory.path().join("example");
    run(compiler(false).args(files("c-examples/deep-sleep", "c")).args(archives()).arg("-o").arg(&program));
    let printed = run(&mut Command::new(program));

    let percentages = |line: &str| -> Vec<i32> {
        line.split_once(':').unwrap().1.split(' ').filter_map(|word| word.parse().ok()).collect()
    };
    let [first, used, flat, charging, full] = &printed.lines().collect::<Vec<_>>()[..] else { panic!("{printed}") };
    assert!(flat.contains("too low to work"), "{printed}");
    for (line, truths, tolerance) in
        [(first, 99..101, 3), (used, 75..80, 5), (charging, 30..50, 10), (full, 97..101, 3)]
    {
        let [shown, truth] = percentages(line)[..] else { panic!("{printed}") };
        assert!(truths.contains(&truth) && (shown - truth).abs() <= tolerance, "{printed}");
    }
}

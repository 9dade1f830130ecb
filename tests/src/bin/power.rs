//! The current that the library adds to an unplugged device. docs/power.md gives the method.

use cellkeeper_sim::{Board, Source};
use cellkeeper_tests::{usual_config, Product, CHIPS};

const FOOTPRINT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/footprint.md");
const MCU_UA: f64 = 3000.0;
const MCU_HZ: f64 = 64e6;
const CYCLES_PER_INSTRUCTION: f64 = 1.5;
const BUS_HZ: u32 = 100_000;
const HOURS: u64 = 6;
/// How soon the firmware notices the chip's interrupt.
const LOOK_MS: u32 = 250;

struct Row {
    name: &'static str,
    idle_poll_ms: Option<i32>,
    target_ua: f64,
}

const ROWS: [Row; 2] = [
    Row { name: "defaults", idle_poll_ms: None, target_ua: 10.0 },
    Row { name: "10 min", idle_poll_ms: Some(600_000), target_ua: 1.5 },
];

/// What the datasheet gives for the chip on a cell, with nothing measured and no bias.
fn idle_ua(chip: &str) -> f64 {
    match chip {
        "bq25630" => 2.1,
        "axp2585" => 85.0,
        "tc7734" => 2100.0,
        "ip6301" => 30.0,
        _ => 0.0,
    }
}

/// The Cortex-M4F figure in the footprint's row of instructions that has these words.
fn instructions(words: &str) -> f64 {
    let footprint = std::fs::read_to_string(FOOTPRINT).unwrap_or_else(|error| panic!("{FOOTPRINT}: {error}"));
    let row = footprint.lines().find(|line| line.starts_with("| instructions") && line.contains(words));
    let figure = row.and_then(|row| row.split('|').nth(2)?.trim().parse().ok());
    figure.unwrap_or_else(|| panic!("docs/footprint.md has no instructions for \"{words}\""))
}

/// Means over the time unplugged.
struct Cost {
    wakes_per_hour: f64,
    chip_ua: f64,
    bus_ua: f64,
    code_ua: f64,
}

/// Sleeps until the next poll is due or the chip interrupts.
fn sleep(product: &Product) {
    let (mut sim, mut left_ms) = (product.sim(), product.next_ms);
    while left_ms > 0 && !sim.take_interrupt() {
        let step_ms = left_ms.min(LOOK_MS);
        sim.advance_ms(step_ms);
        left_ms -= step_ms;
    }
}

fn measure(chip: &str, row: &Row) -> Cost {
    let (mut board, mut config) = (Board::default(), usual_config(chip));
    (board.source, board.load_ua, board.bus_clock_hz) = (Some(Source::DCP), 20, BUS_HZ);
    config.idle_poll_ms = row.idle_poll_ms.unwrap_or(config.idle_poll_ms);
    let mut product = Product::new(chip, board, &config).with_gauge(2_000_000);
    product.run_s(60);
    product.sim().unplug();
    product.run_s(1800);
    product.sim().take_interrupt();
    product.sim().reset_counters();

    let (start_ms, start_nc, mut wakes) = (product.now_ms(), product.truth().standby_charge_nc, 0.0);
    while product.now_ms() - start_ms < HOURS * 3_600_000 {
        sleep(&product);
        product.poll().expect("a poll on a sound bus");
        wakes += 1.0;
    }
    let (seconds, counters) = ((product.now_ms() - start_ms) as f64 / 1e3, product.sim().counters());
    // Nine clocks a byte, and three for a transfer's starts and its stop.
    let bus_s = f64::from(9 * counters.bytes + 3 * counters.transfers) / f64::from(BUS_HZ);
    let poll = instructions(&format!("steady poll, {}", chip.to_uppercase())) + instructions("10 s apart");
    Cost {
        wakes_per_hour: wakes * 3600.0 / seconds,
        chip_ua: (product.truth().standby_charge_nc - start_nc) as f64 / 1e3 / seconds - idle_ua(chip),
        bus_ua: MCU_UA * (bus_s + f64::from(counters.total_delay_us) / 1e6) / seconds,
        code_ua: MCU_UA * wakes * poll * CYCLES_PER_INSTRUCTION / MCU_HZ / seconds,
    }
}

fn main() {
    println!("| chip | polls | wake-ups an hour | chip, µA | bus, µA | code, µA | total, µA | target |");
    println!("|---|---|---|---|---|---|---|---|");
    for chip in CHIPS {
        for row in &ROWS {
            let Cost { wakes_per_hour, chip_ua, bus_ua, code_ua } = measure(chip, row);
            let (chip_ua, Row { name, target_ua, .. }) = (chip_ua.max(0.0), row);
            let total_ua = chip_ua + bus_ua + code_ua;
            let verdict = if total_ua <= *target_ua { "met" } else { "MISSED" };
            let parts = format!("{chip_ua:.2} | {bus_ua:.2} | {code_ua:.2} | {total_ua:.2}");
            println!("| {} | {name} | {wakes_per_hour:.0} | {parts} | {target_ua} {verdict} |", chip.to_uppercase());
        }
    }
}

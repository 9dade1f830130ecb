//! The bytes of a steady poll, beside the fewest in which each chip's register map allows the same work.

use cellkeeper_core::supervisor::State;
use cellkeeper_sim::{chips, Board, Source};
use cellkeeper_tests::{usual_config, Product, CHIPS};

/// The address, the register and the address again.
const READ_OVERHEAD: u32 = 3;
/// The address, the register and its value.
const WRITE: u32 = 3;
const TARGET: f64 = 1.5;
const POLLS: u32 = 600;

/// What a poll must do on one chip.
struct Work {
    /// The registers, in rising order, that hold its settings, its status and flags, and the cell's measurements.
    registers: &'static [(u8, u8)],
    bursts: bool,
    /// Whether its watchdog runs by default.
    feeds_watchdog: bool,
}

/// From the datasheets, as first and last address.
fn work(chip: &str) -> Work {
    let (registers, bursts): (&[_], _) = match chip {
        "bq25630" => {
            (&[(0x02, 0x07), (0x10, 0x16), (0x1B, 0x25), (0x2B, 0x2C), (0x34, 0x35), (0x3A, 0x3B), (0x3E, 0x3F)], true)
        }
        "axp2585" => (
            &[
                (0x00, 0x02),
                (0x04, 0x04),
                (0x10, 0x10),
                (0x14, 0x14),
                (0x37, 0x37),
                (0x48, 0x4D),
                (0x58, 0x59),
                (0x78, 0x7D),
                (0x80, 0x81),
                (0x84, 0x85),
                (0x8A, 0x8E),
            ],
            true,
        ),
        "tc7734" => (&[(0x02, 0x02), (0x09, 0x0E), (0x20, 0x23)], false),
        "ip6301" => (
            &[
                (0x0A, 0x0A),
                (0x50, 0x51),
                (0x53, 0x54),
                (0x58, 0x58),
                (0x60, 0x60),
                (0x64, 0x66),
                (0x71, 0x72),
                (0x84, 0x84),
            ],
            true,
        ),
        "ip5312" => (
            &[
                (0x01, 0x01),
                (0x04, 0x04),
                (0x28, 0x29),
                (0x2B, 0x2B),
                (0x51, 0x52),
                (0x79, 0x79),
                (0xC2, 0xC2),
                (0xD0, 0xD3),
                (0xE9, 0xEA),
            ],
            false,
        ),
        _ => panic!("no chip {chip}"),
    };
    Work { registers, bursts, feeds_watchdog: chip == "bq25630" }
}

/// The fewest bytes on the wire. A burst runs on over a gap where that is cheaper and every address in it is documented.
fn floor_bytes(chip: &str) -> u32 {
    let (work, map) = (work(chip), chips::by_name(chip).expect("an emulated chip").registers);
    let is_documented = |address: u8| map.iter().any(|r| (r.address..r.address + r.bits / 8).contains(&address));
    let (mut bytes, mut last) = (if work.feeds_watchdog { WRITE } else { 0 }, None);
    for address in work.registers.iter().flat_map(|&(first, last)| first..=last) {
        assert!(is_documented(address), "{chip} has no register {address:#04X}");
        let gap = last.filter(|&last| work.bursts && (last..address).all(is_documented)).map(|last| address - last - 1);
        bytes += 1 + gap.map_or(READ_OVERHEAD, u32::from).min(READ_OVERHEAD);
        last = Some(address);
    }
    bytes
}

/// The mean and the most bytes of a poll in fast charge, with the default configuration.
fn measured_bytes(chip: &str) -> (f64, u32) {
    let mut board = Board::default();
    board.source = Some(Source::DCP);
    let mut product = Product::new(chip, board, &usual_config(chip));
    product.run_to(State::Fast, 10);
    product.run_s(10);
    let polls: Vec<u32> = (0..POLLS)
        .map(|_| {
            product.sim().reset_counters();
            product.step();
            product.sim().counters().bytes
        })
        .collect();
    assert_eq!(product.report().state, State::Fast);
    (f64::from(polls.iter().sum::<u32>()) / f64::from(POLLS), polls.into_iter().max().unwrap_or(0))
}

fn main() {
    println!("| bytes of a steady poll | floor | mean | most | most / floor | target |");
    println!("|---|---|---|---|---|---|");
    for chip in CHIPS {
        let (floor, (mean, most)) = (floor_bytes(chip), measured_bytes(chip));
        let ratio = f64::from(most) / f64::from(floor);
        let verdict = if ratio <= TARGET { "met" } else { "MISSED" };
        println!("| {chip} | {floor} | {mean:.1} | {most} | {ratio:.2} | {TARGET} {verdict} |");
    }
}

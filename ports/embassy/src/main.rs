//! An nRF52840 looks after a 1200 mAh cell through a BQ25630, and lights an LED while the cell is low.
#![no_std]
#![no_main]

use cellkeeper_core::charger::{Charger, Events};
use cellkeeper_core::chips::bq25630;
use cellkeeper_core::gauge::{self, Gauge, Profile};
use cellkeeper_core::supervisor::{Config, Supervisor, RETRY_MS};
use cellkeeper_core::{Bus, HalBus, Result};
use embassy_executor::Spawner;
use embassy_nrf::gpio::{Input, Level, Output, OutputDrive, Pull};
use embassy_nrf::twim::{self, Twim};
use embassy_nrf::{bind_interrupts, peripherals};
use embassy_time::{with_timeout, Delay, Duration, Instant, Timer};
use panic_halt as _;

bind_interrupts!(struct Interrupts {
    TWISPI0 => twim::InterruptHandler<peripherals::TWISPI0>;
});

static PROFILE: Profile = Profile::generic(1_200_000);
const LOW_MPCT: i32 = 15_000;

#[embassy_executor::main]
async fn main(_spawner: Spawner) {
    let board = embassy_nrf::init(Default::default());
    // The peripheral cannot send from flash, so its driver copies such bytes here.
    let mut tx_buffer = [0; 16];
    let i2c = Twim::new(board.TWISPI0, Interrupts, board.P0_26, board.P0_27, twim::Config::default(), &mut tx_buffer);
    let mut interrupt = Input::new(board.P0_02, Pull::Up);
    let mut led = Output::new(board.P0_13, Level::High, OutputDrive::Standard);

    let mut charger = Charger::new(&bq25630::CHIP, HalBus::new(i2c, Delay));
    let (mut supervisor, mut gauge) = loop {
        match start(&mut charger) {
            Ok(started) => break started,
            Err(_) => Timer::after_secs(1).await,
        }
    };
    loop {
        // A poll blocks for its transfers. After an error, a later one recovers by itself.
        let now_ms = Instant::now().as_millis() as u32;
        let next_ms = supervisor.poll_with_gauge(&mut charger, &mut gauge, now_ms).unwrap_or(RETRY_MS);
        let is_low = gauge.report().is_some_and(|report| report.display_mpct < LOW_MPCT);
        led.set_level(if is_low { Level::Low } else { Level::High });

        // A pulse that comes during a poll is missed, and the next poll finds its flag.
        let _ = with_timeout(Duration::from_millis(next_ms.into()), interrupt.wait_for_falling_edge()).await;
    }
}

fn start(charger: &mut Charger<impl Bus>) -> Result<(Supervisor, Gauge<'static>)> {
    charger.init()?;
    charger.set_interrupt_events(Events::INPUT_CHANGED | Events::PHASE_CHANGED | Events::FAULT)?;
    let supervisor = Supervisor::new(charger, &Config::new(4_200_000, 600_000, 500_000))?;
    Ok((supervisor, Gauge::new(&PROFILE, &gauge::Config::default())?))
}

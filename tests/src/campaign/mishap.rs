//! Ordinary bad luck. Each mishap passes, and leaves the board as it was.

use cellkeeper_sim::{Corruption, Failure};

use super::judge::Verdict;
use super::random::Random;
use super::run::{Run, MINUTE_MS, SECOND_MS};
use crate::WrongReading;

/// A chip's ADC sees a step in temperature within this time.
pub const CONVERSION_MS: u64 = 500;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mishap {
    /// The source is gone for up to 5 s.
    Dropout,
    /// The source is gone for 15 s to 2 min.
    QuickReplug,
    /// The user disables charging for a while.
    Pause,
    HotSpell,
    BusErrors,
    WrongSample,
    LostWrite,
    ChipReset,
    PlannedReboot,
    /// A reboot from what was stored at the last request.
    Crash,
    /// A crash that also loses the last save.
    CrashWhileSaving,
    /// A prepared sleep of up to an hour, in which RAM and the clock are kept.
    Sleep,
    /// The same with a reboot on waking, after which the firmware tells how long it was off.
    DeepSleep,
}

impl Mishap {
    fn is_sleep(self) -> bool {
        matches!(self, Self::Sleep | Self::DeepSleep)
    }

    pub fn strike(self, run: &mut Run) -> Verdict {
        match self {
            Self::Dropout => take_source_away(run, 100..=5000)?,
            Self::QuickReplug => take_source_away(run, 15_000..=120_000)?,
            Self::Pause => {
                run.set_charge_enable(false);
                run.pass_ms(MINUTE_MS)?;
                run.set_charge_enable(true);
            }
            Self::HotSpell => {
                let usual_mdegc = run.sim().board().temperature_mdegc;
                set_temperature(run, 62_000)?;
                run.pass_ms(MINUTE_MS)?;
                set_temperature(run, usual_mdegc)?;
            }
            Self::BusErrors => break_bus(run),
            Self::WrongSample => spoil_sample(run),
            Self::LostWrite => spoil_write(run),
            Self::ChipReset => reset_chip(run),
            Self::PlannedReboot => _ = run.reboot("planned reboot", run.product.store()),
            Self::Crash => _ = run.reboot("crash", run.stored[0]),
            Self::Sleep => _ = sleep(run)?,
            Self::DeepSleep => {
                let slept_ms = sleep(run)?;
                if run.reboot("wake", run.product.store()) {
                    run.product.supervisor.set_time_off_s((slept_ms / SECOND_MS) as u32);
                }
            }
            Self::CrashWhileSaving => {
                // Storage that never works leaves nothing to go by, so every other save lasts.
                run.lost_last_save = !run.lost_last_save;
                if run.lost_last_save && run.stored[0] != run.stored[1] {
                    run.restarts.forgive_one();
                }
                run.reboot("crash while saving", run.stored[usize::from(run.lost_last_save)]);
            }
        }
        Ok(())
    }
}

/// The mishaps of one life, and how often they come.
pub struct Luck {
    pub mishaps: Vec<Mishap>,
    period_ms: u64,
    next_ms: u64,
}

impl Luck {
    /// Up to three of these, every few minutes to every hour. A life with only one kind shows that one at its worst, and
    /// a device that only sleeps may be awake for a second at a time.
    pub fn draw(choices: &[Mishap], random: &mut Random) -> Self {
        let count = random.pick(&[1, 1, 2, 3]);
        let mishaps: Vec<_> = (0..count).map(|_| random.pick(choices)).collect();
        let is_mostly_asleep = mishaps.iter().all(|mishap| mishap.is_sleep()) && random.one_in(2);
        let period_ms = if is_mostly_asleep { SECOND_MS } else { random.pick(&[3, 10, 30, 60]) * MINUTE_MS };
        Self { mishaps, period_ms, next_ms: period_ms }
    }

    pub fn has_sleeps(&self) -> bool {
        self.mishaps.iter().any(|mishap| mishap.is_sleep())
    }

    /// Polls on time for about this long, while the mishaps strike.
    pub fn pass_ms(&mut self, run: &mut Run, ms: u64) -> Verdict {
        let end_ms = run.now_ms() + ms;
        while self.next_ms < end_ms {
            run.pass_ms(self.next_ms.saturating_sub(run.now_ms()))?;
            run.random.pick(&self.mishaps).strike(run)?;
            self.next_ms = run.now_ms() + self.period_ms + run.random.within(0..=self.period_ms as i32 / 10) as u64;
        }
        run.pass_ms(end_ms.saturating_sub(run.now_ms()))
    }
}

pub fn take_source_away(run: &mut Run, away_ms: std::ops::RangeInclusive<i32>) -> Verdict {
    let Some(source) = run.sim().board().source else { return Ok(()) };
    let away_ms = run.random.within(away_ms) as u64;
    run.note(format!("source away for {away_ms} ms"));
    run.sim().unplug();
    run.pass_ms(away_ms)?;
    run.note("source back");
    run.sim().plug(source);
    Ok(())
}

pub fn set_temperature(run: &mut Run, mdegc: i32) -> Verdict {
    run.note(format!("{mdegc} m°C"));
    run.sim().set_temperature_mdegc(mdegc);
    run.wait_ms(CONVERSION_MS)
}

/// Gives how long it lasted.
fn sleep(run: &mut Run) -> Result<u64, &'static str> {
    let ms = run.prepare_sleep()?.min(run.random.pick(&[1, 10, 60]) * MINUTE_MS);
    run.wait_ms(ms)?;
    run.note(format!("slept for {ms} ms"));
    run.due_ms = run.now_ms();
    Ok(ms)
}

fn reset_chip(run: &mut Run) {
    match run.random.within(0..=2) {
        0 => {
            run.note("chip reset");
            run.sim().power_on_reset();
        }
        1 => {
            run.note("watchdog");
            run.sim().expire_watchdog();
        }
        _ => {
            run.note("chip sleeps and wakes");
            run.sim().set_asleep(true);
            run.sim().set_asleep(false);
        }
    }
}

fn break_bus(run: &mut Run) {
    let failure = run.random.pick(&[Failure::Before, Failure::After, Failure::Nack]);
    if run.random.one_in(3) {
        let ms = run.random.within(1..=60_000) as u32;
        run.note(format!("bus fails ({failure:?}) for {ms} ms"));
        run.sim().fail_for_ms(ms, failure);
    } else {
        let (skip, count) = (run.random.within(0..=60) as u32, run.random.within(1..=8) as u32);
        run.note(format!("after {skip} transfers, {count} fail ({failure:?})"));
        run.sim().fail_transfers(skip, count, failure);
    }
}

fn any_corruption(random: &mut Random) -> Corruption {
    let (bit, bits) = (1 << random.within(0..=7), random.within(1..=255) as u8);
    random.pick(&[Corruption::Set(0xFF), Corruption::Clear(0xFF), Corruption::Flip(bit), Corruption::Flip(bits)])
}

/// One read or one of the board's readings goes wrong. It replaces any fault that the bus still has to come.
fn spoil_sample(run: &mut Run) {
    // A second one on the heels of the first would rightly confirm it.
    if run.clean_polls < 3 || run.product.wrong_reading.is_some() {
        return;
    }
    run.sim().heal_bus();
    let random = &mut *run.random;
    let wrong = match random.within(0..=7) {
        0 | 1 if run.product.gives_voltage => WrongReading::Voltage(random.pick(&[0, 2_900_000, 3_600_000, 5_000_000])),
        2 if run.product.gives_voltage => WrongReading::Current(random.pick(&[-8_000_000, 0, 8_000_000])),
        3 if run.product.gives_temperature => WrongReading::Temperature(random.pick(&[-273_150, 5000, 25_000, 90_000])),
        _ => {
            let (skip, corruption) = (random.within(0..=24) as u32, any_corruption(random));
            run.note(format!("after {skip} reads, {corruption:x?}"));
            run.sim().corrupt_reads(skip, 1, None, corruption);
            run.corrupts_reads = true;
            return;
        }
    };
    run.note(format!("wrong reading: {wrong:?}"));
    run.product.wrong_reading = Some(wrong);
}

/// One write is corrupted or dropped. It replaces any fault that the bus still has to come.
fn spoil_write(run: &mut Run) {
    run.sim().heal_bus();
    run.corrupts_reads = false;
    let skip = run.random.within(0..=4) as u32;
    // A corrupted write can change bits that no callback reaches, so there the user's driver has to catch it.
    if run.random.one_in(3) || run.product.chip().ends_with("callbacks") {
        run.note(format!("after {skip} writes, one is dropped"));
        run.sim().drop_writes(skip, 1, None);
    } else {
        let corruption = any_corruption(run.random);
        run.note(format!("after {skip} writes, {corruption:x?}"));
        run.sim().corrupt_writes(skip, 1, None, corruption);
    }
}

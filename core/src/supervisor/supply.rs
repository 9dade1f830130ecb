//! The source: whether it has really gone, and what it offers.

use super::facts::Facts;
use crate::charger::{Features, Source};

/// A shorter absence is a bad contact or a wrong read, and ends nothing.
const DROPOUT_S: u16 = 8;
/// After this long, the next plug starts afresh whatever came before.
const LONG_ABSENCE_S: u16 = 300;
/// What any USB port may be asked for.
const PORT_UA: i32 = 500_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Contact {
    Present,
    Dropout,
    /// Some chargers see a source only while they are enabled, so an absence is put to that test before it counts.
    Probing,
    Gone,
}

/// What a poll has learnt of an absence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Absence {
    /// Nothing new.
    None,
    /// It has just proved to be an unplug.
    Unplug,
    /// It has lasted for minutes.
    Long,
}

#[derive(Debug)]
pub(super) struct Supply {
    contact: Contact,
    absent_s: u16,
    /// What the board says that the source offers, or 0.
    offer_ma: u16,
    /// The board has said so since the last poll, so it speaks of the source that is there now.
    is_offer_new: bool,
}

impl Supply {
    /// Firmware that boots with no source has no dropout to sit out.
    pub const NEW: Self = Self { contact: Contact::Dropout, absent_s: DROPOUT_S, offer_ma: 0, is_offer_new: false };

    pub fn follow(&mut self, facts: &Facts) -> Absence {
        self.follow_offer(facts);
        let before = self.contact;
        if facts.has_input() {
            (self.contact, self.absent_s) = (Contact::Present, 0);
            return Absence::None;
        }
        if before != Contact::Present {
            facts.elapsed.add_to(&mut self.absent_s);
        }
        self.contact = match before {
            _ if self.absent_s < DROPOUT_S => Contact::Dropout,
            Contact::Dropout if !facts.seen.enabled => Contact::Probing,
            Contact::Probing if !facts.is_settled || (facts.abilities.blind_when_off && !facts.seen.enabled) => before,
            _ => Contact::Gone,
        };
        match self.contact {
            Contact::Gone if self.absent_s >= LONG_ABSENCE_S => Absence::Long,
            Contact::Gone if before != Contact::Gone => Absence::Unplug,
            _ => Absence::None,
        }
    }

    fn follow_offer(&mut self, facts: &Facts) {
        let last = facts.last.source();
        let is_other = last != Source::Detecting && (facts.seen.status.source != last || facts.seen.input_changed);
        // A new offer may be for the next source. One that any source could keep is safe to take so.
        let is_kept = self.is_offer_new && (facts.has_input() || i32::from(self.offer_ma) * 1000 <= PORT_UA);
        if last != Source::None && (is_other || !facts.has_input()) && !is_kept {
            self.offer_ma = 0;
        }
        self.is_offer_new = false;
    }

    pub fn is_probing(&self) -> bool {
        self.contact == Contact::Probing
    }

    pub fn is_gone(&self) -> bool {
        self.contact == Contact::Gone
    }

    /// How soon a poll can tell a dropout from an unplug, if that is still open.
    pub fn verdict_within_ms(&self) -> Option<u32> {
        (self.contact == Contact::Dropout).then(|| u32::from(DROPOUT_S.saturating_sub(self.absent_s)) * 1000)
    }

    /// 0 takes the offer back.
    pub fn set_offer(&mut self, current_ua: u32) {
        self.offer_ma = u16::try_from(current_ua / 1000).unwrap_or(u16::MAX).max((current_ua > 0).into());
        self.is_offer_new = true;
    }

    /// The most that may be drawn from the source.
    pub fn limit_ua(&self, facts: &Facts) -> i32 {
        let offered_ua = match facts.seen.status.source {
            _ if self.offer_ma != 0 => i32::from(self.offer_ma) * 1000,
            _ if !facts.abilities.features.contains(Features::SOURCE_DETECTION) => i32::MAX,
            Source::Dcp | Source::Dc => i32::MAX,
            Source::TypeCHigh => 3_000_000,
            Source::Cdp | Source::TypeCMedium | Source::HighVoltage => 1_500_000,
            Source::Proprietary => 1_000_000,
            _ => PORT_UA,
        };
        offered_ua.min(facts.config.input_current_limit_ua)
    }
}

//! The words with which testers and firmware say which way the current flows.

use super::units::folded;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Direction {
    Charge,
    Discharge,
}

impl Direction {
    /// None for a rest, and for a word such as `CC` that fits both ways.
    pub fn of(value: &str) -> Option<Self> {
        let value = folded(value);
        let has = |parts: &[&str]| parts.iter().any(|part| value.contains(part));
        let has_word = |words: &[&str]| value.split(|c: char| !c.is_alphabetic()).any(|word| words.contains(&word));
        // The `d` of `0d 12:00:00` is for days.
        if has_word(&["not", "no"]) || value.starts_with(|c: char| c.is_ascii_digit()) {
            None
        } else if has(&["dch", "disch", "dsg", "dsch", "entlad", "décharg", "descarg", "放电"])
            || has_word(&["d", "dis", "dsc", "disc"])
        {
            Some(Self::Discharge)
        } else if has(&["chg", "charg", "chrg", "充电"]) || has_word(&["c", "cha", "laden", "carga"]) {
            Some(Self::Charge)
        } else {
            None
        }
    }
}

/// Whether a column of this name says if the tester charges or discharges.
pub fn is_mode_name(name: &str) -> bool {
    const ENDINGS: [&str; 11] =
        ["state", "status", "type", "stepname", "mode", "md", "direction", "dir", "phase", "command", "状态"];
    let letters: String = folded(name).chars().filter(|c| c.is_alphabetic()).collect();
    ENDINGS.iter().any(|ending| letters.ends_with(ending))
}

#[cfg(test)]
mod tests {
    use super::Direction::{self, Charge, Discharge};

    #[test]
    fn knows_the_testers_words() {
        for word in ["D", "D-CC", "CC_DChg", "Discharging", "DSC", "Entladen", "恒流放电"] {
            assert_eq!(Direction::of(word), Some(Discharge), "{word}");
        }
        for word in ["C", "C-CV", "CCCV Chg", "CHA", "fast charge"] {
            assert_eq!(Direction::of(word), Some(Charge), "{word}");
        }
        for word in ["Rest", "CC", "Not charging", "disabled", "Wait", "0d 00:00:10", "25 C", ""] {
            assert_eq!(Direction::of(word), None, "{word}");
        }
    }
}

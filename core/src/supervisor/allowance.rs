//! A bound on how often something may happen.

/// Allows a burst, and then one for each period.
#[derive(Debug)]
pub(super) struct Allowance<const BURST: u16, const PERIOD_S: u16> {
    owed_s: u16,
}

/// Restarts of a cell that is full, or at its charge limit.
pub(super) type Restarts = Allowance<3, { 3 * 3600 }>;

impl<const BURST: u16, const PERIOD_S: u16> Allowance<BURST, PERIOD_S> {
    pub const WHOLE: Self = Self { owed_s: 0 };
    const URGENT_PER_PERIOD: u16 = 6;

    pub fn owing(owed_s: u16) -> Self {
        // Firmware that is never awake for long earns nothing, and must still be left an urgent one.
        Self { owed_s: owed_s.min(BURST * PERIOD_S - PERIOD_S / Self::URGENT_PER_PERIOD) }
    }

    pub fn owed_s(&self) -> u16 {
        self.owed_s
    }

    /// How many have not been earned back in full.
    pub fn used(&self) -> u16 {
        self.owed_s.div_ceil(PERIOD_S)
    }

    pub fn earn(&mut self, time_s: u32) {
        self.owed_s = u32::from(self.owed_s).saturating_sub(time_s) as u16;
    }

    /// Takes one, if there is one.
    pub fn take(&mut self) -> bool {
        self.pay(PERIOD_S)
    }

    /// Takes one at a fraction of the price.
    pub fn take_urgently(&mut self) -> bool {
        self.pay(PERIOD_S / Self::URGENT_PER_PERIOD)
    }

    fn pay(&mut self, price_s: u16) -> bool {
        let can_pay = self.owed_s <= BURST * PERIOD_S - price_s;
        if can_pay {
            self.owed_s += price_s;
        }
        can_pay
    }
}

//! Faults on the wire that the host is not told of: the transfer is acknowledged, but its data are wrong or lost.

/// What noise does to a data byte.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Corruption {
    /// These bits are inverted.
    Flip(u8),
    /// These bits become 1.
    Set(u8),
    /// These bits become 0.
    Clear(u8),
}

/// What happens to one transfer.
#[derive(Clone, Copy, Default)]
pub(crate) struct Damage {
    /// The only byte that suffers; with `None`, all do.
    pub register: Option<u8>,
    /// With `None`, the data are lost.
    pub corruption: Option<Corruption>,
}

impl Damage {
    /// What arrives of a byte on its way to or from this address.
    pub fn apply(self, address: u8, byte: u8) -> u8 {
        match self.corruption.filter(|_| self.register.is_none_or(|register| register == address)) {
            Some(Corruption::Flip(bits)) => byte ^ bits,
            Some(Corruption::Set(bits)) => byte | bits,
            Some(Corruption::Clear(bits)) => byte & !bits,
            None => byte,
        }
    }
}

/// Of the transfers in one direction that cover the damage's register, lets `skip` pass and damages `count`.
#[derive(Clone, Copy, Default)]
pub(crate) struct DamagePlan {
    pub skip: u32,
    pub count: u32,
    pub damage: Damage,
}

impl DamagePlan {
    /// The fate of `len` data bytes from the address `first` on.
    pub fn next(&mut self, first: u8, len: usize) -> Option<Damage> {
        let offset = self.damage.register.map_or(0, |register| register.wrapping_sub(first));
        if self.count == 0 || usize::from(offset) >= len {
            return None;
        }
        if self.skip > 0 {
            self.skip -= 1;
            return None;
        }
        self.count -= 1;
        Some(self.damage)
    }
}

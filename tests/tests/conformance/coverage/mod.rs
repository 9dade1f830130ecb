//! Every field that the emulator documents is reachable through the driver, or is listed here with its reason.

use std::collections::BTreeMap;

use cellkeeper_core::charger::{Charger, Flags};
use cellkeeper_core::describe::ChipInfo;
use cellkeeper_core::{Bus, Result};
use cellkeeper_sim::{Access, Field, Simulator};

use crate::{on_every_chip, plugged, require, with_extreme_neighbours};

mod listed;

/// A frozen emulator that notes which bits the driver has tried to change.
pub struct Spy {
    sim: Simulator,
    changed: BTreeMap<u8, u16>,
}

impl Bus for Spy {
    fn transfer(&mut self, address: u8, tx: &[u8], rx: &mut [u8]) -> core::result::Result<(), i32> {
        if let [register, data @ ..] = tx {
            if let Some(written) = data.iter().rev().map(|&byte| u16::from(byte)).reduce(|high, low| high << 8 | low) {
                let wide = self.sim.chip().registers.iter().any(|r| r.address == *register && r.bits == 16);
                let difference = written ^ self.sim.peek(*register);
                *self.changed.entry(*register).or_default() |= if wide { difference } else { difference & 0xFF };
            }
        }
        self.sim.transfer(address, tx, rx).map_err(|_| 1)
    }

    fn delay_us(&mut self, us: u32) {
        self.sim.wait_us(us);
    }
}

/// A call that gives what it read as text.
pub type Call = fn(&mut Charger<Spy>) -> Result<String>;

struct Probe {
    info: &'static ChipInfo,
    start: Simulator,
}

impl Probe {
    /// A chip that is plugged in and has its ADC running.
    fn new(chip: &str) -> Self {
        let mut rig = plugged(chip);
        rig.info.properties().for_each(|property| _ = rig.measure(property));
        rig.charger.take_flags().unwrap();
        rig.sim().set_frozen(true);
        let start = rig.sim().clone();
        Self { info: rig.info, start }
    }

    fn charger(&self) -> Charger<Spy> {
        let mut charger = Charger::new(self.info.chip, Spy { sim: self.start.clone(), changed: BTreeMap::new() });
        charger.init().unwrap();
        charger.bus_mut().changed.clear();
        charger
    }

    /// The bits that the setters, the actions and the listed calls can change.
    fn writable_bits(&self) -> BTreeMap<u8, u16> {
        let mut all = BTreeMap::new();
        let mut note = |action: &dyn Fn(&mut Charger<Spy>)| {
            let mut charger = self.charger();
            action(&mut charger);
            charger
                .release()
                .changed
                .into_iter()
                .for_each(|(register, bits)| *all.entry(register).or_default() |= bits);
        };
        for property in self.info.properties().filter(|property| property.is_writable()) {
            let range = self.charger().range(property).unwrap();
            [range.min, range.max].into_iter().for_each(|value| note(&|charger| _ = charger.set(property, value)));
        }
        [0, u64::MAX]
            .into_iter()
            .for_each(|bits| note(&|charger| _ = charger.set_interrupt_flags(Flags::from_bits(bits))));
        note(&|charger| _ = charger.feed_watchdog());
        note(&|charger| _ = charger.enter_ship_mode());
        listed::calls(self.info.name).iter().for_each(|call| note(&|charger| _ = call(charger)));
        all
    }

    /// All that a caller can learn, with these bits of a register inverted.
    fn view(&self, register: u8, inverted: u16) -> String {
        let altered = || {
            let mut charger = self.charger();
            let sim = &mut charger.bus_mut().sim;
            sim.poke(register, sim.peek(register) ^ inverted);
            charger
        };
        let mut charger = altered();
        let mut view = format!("{:?} {:?} {:?}", charger.status(), charger.take_flags(), charger.init());
        self.info.properties().for_each(|property| view += &format!("{:?}", charger.get(property)));
        listed::calls(self.info.name).iter().for_each(|call| view += &format!("{:?}", call(&mut altered())));
        view
    }

    fn reads(&self, field: &Field, usual_view: &str) -> bool {
        [field.mask(), 1 << field.lsb].into_iter().any(|bits| self.view(field.address, bits) != usual_view)
    }
}

#[test]
fn every_documented_field_is_reachable_or_listed() {
    on_every_chip(|chip, complaints| {
        let probe = Probe::new(chip);
        let (mut writable, usual_view) = (probe.writable_bits(), probe.view(0, 0));
        for highest in [false, true] {
            let rig = with_extreme_neighbours(chip, highest);
            let extreme = Probe { info: rig.info, start: rig.sim().clone() };
            extreme
                .writable_bits()
                .into_iter()
                .for_each(|(register, bits)| *writable.entry(register).or_default() |= bits);
        }
        let left_out: Vec<_> = listed::LEFT_OUT.iter().filter(|row| row.0 == chip).collect();
        for field in probe.start.chip().fields() {
            let reached = match field.access {
                Access::Rw | Access::SelfClearing => {
                    writable.get(&field.address).is_some_and(|bits| bits & field.mask() != 0)
                }
                _ => probe.reads(field, &usual_view),
            };
            let listed = left_out.iter().any(|row| row.1 == field.address && row.2 & field.mask() != 0);
            let verdict = if reached { "is reachable, and yet listed" } else { "is out of reach" };
            require!(
                complaints,
                reached != listed,
                "{:#04X}/{:#04X} {} {:?} {verdict}",
                field.address,
                field.mask(),
                field.name,
                field.access
            );
        }
    });
}

//! A property on one chip: its field and its scale.

use super::scale::{Scale, Setting, GAP};
use crate::charger::access::device::Device;
use crate::charger::access::state::State;
use crate::charger::bits::field::Field;
use crate::{Error, Result};

/// The field and the scale of a property on one chip.
#[derive(Clone, Copy)]
pub struct Entry {
    pub(crate) field: Field,
    pub(crate) scale: &'static Scale,
}

impl Entry {
    pub(crate) fn is_writable(self) -> bool {
        self.field.is_writable()
    }

    /// The setting that a request gets.
    pub(crate) fn round(self, state: &State, request: i32) -> Result<Setting> {
        if !self.is_writable() {
            return Err(Error::Unsupported);
        }
        self.scale.round(state, request)
    }

    pub(crate) fn get(self, device: &mut Device) -> Result<i32> {
        let code = (self.scale.hook)(device, self.field, None);
        device.take_result()?;
        Some(self.scale.value(device.state, code)).filter(|&value| value != GAP).ok_or(Error::Undocumented)
    }

    /// Gives the value that the request comes to.
    pub(crate) fn set(self, device: &mut Device, request: i32) -> Result<i32> {
        let setting = self.round(device.state, request)?;
        device.is_careful = true;
        (self.scale.hook)(device, self.field, Some(setting.code));
        device.take_result().map(|()| setting.value)
    }
}

/// Makes an [`Entry`], with its table of values moved into a static. Small constants share one section with those of
/// every other chip, which a linker cannot split.
macro_rules! entry {
    ($field:expr, $scale:expr) => {{
        const GIVEN: $crate::charger::driver::scale::Scale = $scale;
        const _: () = assert!(GIVEN.has_codes() || !$field.is_writable());
        static COPY: [i32; GIVEN.values().len()] = *GIVEN.values().first_chunk().unwrap();
        $crate::charger::driver::entry::Entry { field: $field, scale: &const { GIVEN.on(&COPY) } }
    }};
}
pub(crate) use entry;

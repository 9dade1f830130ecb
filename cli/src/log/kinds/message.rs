//! The names and values that one line holds, whatever its syntax.

use anyhow::Result;

/// The names of the times that a terminal or a logging library puts before a message.
pub const LOG_TIME: &str = "log time";
pub const LOG_UPTIME: &str = "log uptime";
pub const LOG_TICK: &str = "log tick";

#[derive(Clone)]
pub struct Field {
    /// The words before the name that tell this message from others, such as a module's name.
    pub tag: String,
    pub name: String,
    /// As it is written, with any unit.
    pub value: String,
}

#[derive(Clone, Default)]
pub struct Message {
    pub line: u64,
    pub fields: Vec<Field>,
    /// Whether it is one reading in a list, each with a time of its own.
    pub is_listed: bool,
    /// Whether the line may have been cut short.
    pub is_suspect: bool,
}

/// Takes one message after another, and returns false when it has had enough.
pub type Visit<'a> = &'a mut dyn FnMut(&Message) -> Result<bool>;

impl Field {
    pub fn new(name: impl Into<String>, value: impl Into<String>) -> Self {
        Self { tag: String::new(), name: name.into(), value: value.into() }
    }

    pub fn is_prefix(&self) -> bool {
        is_prefix(&self.name)
    }
}

pub fn is_prefix(name: &str) -> bool {
    [LOG_TIME, LOG_UPTIME, LOG_TICK].contains(&name)
}

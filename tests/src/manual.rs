//! The manual's Rust examples, as doctests.

#[doc = include_str!("../../docs/rust.md")]
struct Rust;

#[doc = include_str!("../../docs/gauge.md")]
struct Gauge;

#[doc = include_str!("../../docs/emulators.md")]
struct Emulators;

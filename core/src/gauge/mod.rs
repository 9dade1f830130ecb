//! The fuel gauge.

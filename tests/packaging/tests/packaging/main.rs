//! Builds and links Cellkeeper as its users would. All cross builds share the checkout's `target` directory.

mod archives;
mod bare_metal;
mod bench;
mod cargo;
mod cmake;
mod guest;
mod package;
mod ports;
mod support;

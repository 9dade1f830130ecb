//! Each concern alone, and then whole polls on a scripted charger. None of it needs an emulator.

mod bench;
mod scene;

mod announcer;
mod calls;
mod config;
mod cycle;
mod fill;
mod gauge_link;
mod level;
mod limit;
mod observing;
mod policy;
mod polls;
mod saved;
mod sensing;
mod sleep;
mod supply;
mod timers;

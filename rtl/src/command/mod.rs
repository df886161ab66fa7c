//! The chips that take commands and a stream of display bits: PCE85176AUG, PCA8576C, PCF8576D.

mod data_pointer;
mod decoder;
mod display_ram;
mod frame_divider;
mod oscillator;
mod stretcher;
mod sync_pin;
mod top;

pub use top::CommandChip;

/// All that tells one command chip from another.
#[derive(Clone, Copy, Debug)]
pub struct Description {
    /// Clocking with LP = 0.
    pub normal: Clocking,
    /// Clocking with LP = 1, if mode-set has that bit.
    pub power_saving: Option<Clocking>,
    /// Has device-select, the subaddress counter and SYNC, in place of initialize-RAM.
    pub cascades: bool,
    /// Holds SCL low while it stores a display byte.
    pub stretches: bool,
}

/// The display clock in one power mode.
#[derive(Clone, Copy, Debug)]
pub struct Clocking {
    pub oscillator_hz: u64,
    /// A multiple of 24.
    pub clocks_per_frame: u64,
}

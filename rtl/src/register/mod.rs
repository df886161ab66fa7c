//! The chips that have a register map: PCA8561A and PCA8561B.

mod oscillator;
mod register_file;
mod register_ram;
mod top;

pub use top::RegisterChip;

/// All that tells one register chip from another.
#[derive(Clone, Copy, Debug)]
pub struct Description {
    /// Three-wire SPI in place of I²C.
    pub spi: bool,
}

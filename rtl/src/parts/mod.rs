//! Small blocks that know nothing about displays.

mod bit_ram;
mod byte_ram;
mod counter;
mod interleave;
mod setting;
mod synchroniser;

pub use bit_ram::BitRam;
pub use byte_ram::ByteRam;
pub use counter::Counter;
pub use interleave::Interleave;
pub use setting::Setting;
pub use synchroniser::Synchroniser;

/// The counter of an oscillator: the one register that keeps changing in an idle chip.
pub type Timer = Counter<17>;

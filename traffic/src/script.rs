//! What a host does, step by step. Scripts and captures are both read into this.

use std::time::Duration;

/// Something and the line that it came from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Located<T> {
    /// Counted from 1. In a file without lines, such as `.sr`, the number of the transfer.
    pub line: usize,
    /// The thing itself.
    pub value: T,
}

/// A board, and what its host does.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Script {
    /// The `chip` line, in lower case.
    pub chip: Option<Located<String>>,
    /// The `device` lines: a 7-bit address and a subaddress each.
    pub devices: Vec<Located<(u8, u8)>>,
    /// The `glass` line: a name or a path, as written.
    pub glass: Option<Located<String>>,
    /// The `sync` line.
    pub sync: Option<SyncWiring>,
    /// What happens, in order.
    pub steps: Vec<Located<Action>>,
}

/// One thing that the host does.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Action {
    /// `[`: START or repeated START. On SPI, CE falls.
    Start,
    /// `]`: STOP. On SPI, CE rises.
    Stop,
    /// Sends one byte `count` times.
    Write {
        /// The byte.
        byte: u8,
        /// How often.
        count: u32,
        /// Whether a recorded chip acknowledged it.
        recorded_ack: Option<bool>,
    },
    /// Reads `count` bytes.
    Read {
        /// How many.
        count: u32,
        /// Whether the host acknowledges the last of them, as it does the others.
        ack_last: bool,
        /// What a recorded chip answered.
        recorded: Option<u8>,
    },
    /// Sends an unfinished byte, with no acknowledge clock.
    Bits {
        /// The bits, in the low end; the highest goes first.
        value: u8,
        /// How many, from 1 to 7.
        count: u8,
    },
    /// Sets the bus clock, in hertz.
    Speed(u32),
    /// Sets where the host puts its edges.
    Timing(Timing),
    /// Adds spikes of this width to SCL and SDA in every bit. Zero ends them.
    Spikes(Duration),
    /// Lets time pass.
    Wait(Duration),
    /// Lets this many frames pass, at the display clock's present rate.
    Frames(u32),
    /// Pulses the bus clock this often, outside a transfer.
    Pulses(u32),
    /// Lets time pass until this long after the script began, unless that is past.
    At(Duration),
    /// Changes what the board does with CLK.
    Clock(Clock),
    /// Pulses the core's `rst` port: a power-on reset.
    Reset,
    /// Pulses the PCA8561's RST pin.
    ResetPin,
    /// Knocks one device, counted from 0, out of step with a glitch on its SYNC pin.
    Knock(usize),
    /// Does the steps `count` times.
    Repeat {
        /// How often.
        count: u32,
        /// The body.
        steps: Vec<Located<Action>>,
    },
    /// Checks something.
    Expect(Expectation),
}

/// Where the host puts its edges within a bit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Timing {
    /// Data changes well away from both clock edges.
    #[default]
    Typical,
    /// Data arrives as late as the data sheet allows, and SCL is high for the shortest time.
    ShortSetup,
    /// Data goes as early as the data sheet allows, and SCL is low for the shortest time.
    ShortHold,
    /// I²C only: SDA moves 300 ns before a slow SCL is seen to fall.
    EarlyData,
}

/// What the board does with CLK.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Clock {
    /// Nothing: the first chip's oscillator is the clock.
    #[default]
    Internal,
    /// Drives it at this many hertz, with every OSC pin high.
    External(u32),
    /// Holds it still, with every OSC pin high.
    Stopped,
}

/// How the SYNC pins of a cascade are joined.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum SyncWiring {
    /// One line for all.
    #[default]
    Shared,
    /// One line for each I²C address.
    PerAddress,
    /// Not joined.
    Open,
}

/// A check in a script.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Expectation {
    /// The glass reads as this, once the picture has settled.
    Text(String),
    /// Every byte that the host wrote in the last transfer was acknowledged, or none was.
    AllAcks(bool),
    /// The last transfer's acknowledges, address byte first.
    Acks(Vec<bool>),
    /// The bytes that the last transfer read.
    Read(Vec<u8>),
    /// One element is lit or dark, once the picture has settled.
    Element {
        /// The chip, counted from 0.
        device: usize,
        /// The backplane.
        backplane: usize,
        /// The segment pin.
        segment: usize,
        /// Whether it is lit.
        lit: bool,
    },
}

//! Tells the formats apart and hands a file to its reader.

use std::fmt;
use std::io::{Read, Seek};

use crate::error::{Error, Fault};
use crate::limits::MAX_SCRIPT_SIZE;
use crate::script::Script;
use crate::{notation, text};

/// What a file holds.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Traffic {
    /// What the host did.
    pub script: Script,
    /// The kind of file.
    pub format: Format,
    /// The bus, where the file shows it.
    pub bus: Option<Bus>,
    /// What was worked out or assumed, for the user to see.
    pub notes: Vec<String>,
}

/// A kind of serial bus.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bus {
    /// I²C.
    I2c,
    /// Three-wire SPI.
    Spi,
}

impl fmt::Display for Bus {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::I2c => "I²C",
            Self::Spi => "SPI",
        })
    }
}

/// A kind of file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// A `.bus` script.
    Script,
}

impl Format {
    /// Whether the file was a `.bus` script, not a record of traffic.
    pub fn is_script(self) -> bool {
        self == Self::Script
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::Script => "script",
        })
    }
}

/// Overrides for what is otherwise worked out from a capture.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Options {
    /// `--scl`: the clock's channel, by name or number.
    pub scl: Option<String>,
    /// `--sda`: the data's channel.
    pub sda: Option<String>,
    /// `--ce`: the channel of SPI's chip enable.
    pub ce: Option<String>,
    /// `--bus`: the kind of bus.
    pub bus: Option<Bus>,
    /// `--address-bits`: 7 or 8, as the addresses in a table of decoded bytes have.
    pub address_bits: Option<u8>,
    /// `--sample-rate`: in hertz, for a capture that counts samples.
    pub sample_rate: Option<u64>,
}

/// Reads a script or a capture, telling which by its content. `name` is for messages.
pub fn read(name: &str, input: impl Read + Seek, _options: &Options) -> Result<Traffic, Error> {
    let script = read_script(input).map_err(|fault| fault.in_file(name))?;
    Ok(Traffic {
        script,
        format: Format::Script,
        bus: None,
        notes: Vec::new(),
    })
}

fn read_script(input: impl Read) -> Result<Script, Fault> {
    let mut bytes = Vec::new();
    input.take(MAX_SCRIPT_SIZE + 1).read_to_end(&mut bytes)?;
    notation::parse(&text::decode(&bytes)?)
}

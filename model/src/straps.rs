//! The address pins that tell the chips on a bus apart.

use std::fmt;
use std::str::FromStr;

use crate::{Chip, ParseError};

/// The I²C address of every chip whose address pins are low.
const BASE_ADDRESS: u8 = 0x38;

/// The values that the pins A2 to A0 can take (PCA8576C §7.13).
pub(crate) const SUBADDRESSES: u8 = 8;

/// How one chip's address pins are tied, written `0x38` or `0x38:1`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Straps {
    /// The 7-bit I²C address. An SPI chip keeps the default.
    pub address: u8,
    /// The hardware subaddress; 0 on chips that do not cascade.
    pub subaddress: u8,
}

impl Default for Straps {
    fn default() -> Self {
        Self { address: BASE_ADDRESS, subaddress: 0 }
    }
}

impl fmt::Display for Straps {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{:#04X}:{}", self.address, self.subaddress))
    }
}

impl FromStr for Straps {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let (address, subaddress) = text.split_once(':').unwrap_or((text, "0"));
        match (number(address), number(subaddress)) {
            (Some(address), Some(subaddress)) => Ok(Self { address, subaddress }),
            _ => Err(ParseError(format!(
                "`{text}` is not a device; write a 7-bit address and perhaps a subaddress, \
                 as in 0x38 or 0x38:1"
            ))),
        }
    }
}

fn number(text: &str) -> Option<u8> {
    match text.split_at_checked(2) {
        Some(("0x" | "0X", digits)) => u8::from_str_radix(digits, 16).ok(),
        Some(("0b" | "0B", digits)) => u8::from_str_radix(digits, 2).ok(),
        _ => text.parse().ok(),
    }
}

/// A list of devices that no board could have.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct WiringError {
    /// The place in the list of the first device at fault; 0 if the list is empty.
    pub index: usize,
    message: String,
}

impl Chip {
    /// Checks that chips of this kind can be strapped so, and share one bus.
    pub fn check_devices(self, devices: &[Straps]) -> Result<(), WiringError> {
        if devices.is_empty() {
            let message = "a bus needs at least one device".to_owned();
            return Err(WiringError { index: 0, message });
        }
        for (index, &straps) in devices.iter().enumerate() {
            if let Some(fault) = self.fault(straps, &devices[..index]) {
                let message = format!("device {straps}: {fault}");
                return Err(WiringError { index, message });
            }
        }
        Ok(())
    }

    fn fault(self, straps: Straps, earlier: &[Straps]) -> Option<String> {
        let last = BASE_ADDRESS + self.description().addresses - 1;
        let possible = |address| (BASE_ADDRESS..=last).contains(&address);
        Some(if self.is_spi() && !earlier.is_empty() {
            format!("there is one CE line, so only one {self} can be on the bus")
        } else if self.is_spi() && straps != Straps::default() {
            format!("{self} is chosen by CE and has no address pins; leave the device out")
        } else if !possible(straps.address) {
            let range = format!("{self} answers at {BASE_ADDRESS:#04X} to {last:#04X}");
            match straps.address >> 1 {
                short if possible(short) => {
                    format!("{range}; give the 7-bit address, {short:#04X}")
                }
                _ => range,
            }
        } else if straps.subaddress != 0 && !self.cascades() {
            format!("{self} has no subaddress pins")
        } else if straps.subaddress >= SUBADDRESSES {
            format!("subaddresses run from 0 to {}", SUBADDRESSES - 1)
        } else if earlier.contains(&straps) {
            "two chips have the same straps".to_owned()
        } else {
            return None;
        })
    }
}

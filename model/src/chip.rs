//! The chips, each described by a table of facts.

use std::fmt;
use std::str::FromStr;

use crate::Level;

/// A kind of chip.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Chip {
    /// PCE85176AUG: 4 × 40, I²C, no cascading.
    Pce85176,
    /// PCA8576C: 4 × 40, I²C at 100 kHz, cascades, stretches the clock.
    Pca8576c,
    /// PCF8576D: 4 × 40, I²C, cascades.
    Pcf8576d,
    /// PCA8561A: 4 × 18, registers on I²C.
    Pca8561a,
    /// PCA8561B: 4 × 18, registers on three-wire SPI.
    Pca8561b,
}

/// All that sets one chip apart from the others.
pub(crate) struct Description {
    name: &'static str,
    /// The part number on the data sheet.
    pub part: &'static str,
    segments: usize,
    spi: bool,
    registers: bool,
    cascades: bool,
    stretches: bool,
    /// How many I²C addresses the pins can choose from.
    pub addresses: u8,
    max_bus_hz: u32,
    max_external_clock_hz: u32,
    parked: Level,
    /// A command chip's clock.
    pub clocking: Clocking,
    /// Its clock with mode-set's LP bit high, if it has that bit.
    pub power_saving: Option<Clocking>,
    pub sections: Sections,
}

/// An internal oscillator and the frame divider that goes with it.
#[derive(Clone, Copy)]
pub(crate) struct Clocking {
    pub hz: u32,
    pub per_frame: u32,
}

/// Where the data sheet treats each subject that a warning can be about.
pub(crate) struct Sections {
    pub address: &'static str,
    pub commands: &'static str,
    pub enable: &'static str,
    pub pointer: &'static str,
    pub overflow: &'static str,
    pub banks: &'static str,
    pub clock: &'static str,
    pub bus_timing: &'static str,
    pub sync: &'static str,
}

const PCE85176: Description = Description {
    name: "pce85176",
    part: "PCE85176AUG",
    segments: 40,
    spi: false,
    registers: false,
    cascades: false,
    stretches: false,
    addresses: 2,
    max_bus_hz: 400_000,
    max_external_clock_hz: 25_000,
    parked: Level::Top,
    clocking: Clocking { hz: 1850, per_frame: 24 },
    power_saving: None,
    sections: Sections {
        address: "§8.7",
        commands: "§7.1",
        enable: "§7.1.1",
        pointer: "§7.3.1",
        overflow: "§7.3.3",
        banks: "§7.1.4",
        clock: "§7.2.2",
        bus_timing: "Table 25",
        sync: "",
    },
};

const PCA8576C: Description = Description {
    name: "pca8576c",
    part: "PCA8576C",
    cascades: true,
    stretches: true,
    max_bus_hz: 100_000,
    max_external_clock_hz: 400_000,
    clocking: Clocking { hz: 200_000, per_frame: 2880 },
    power_saving: Some(Clocking { hz: 31_000, per_frame: 480 }),
    sections: Sections {
        address: "§7.17",
        commands: "§7.18",
        enable: "§7.18.1",
        pointer: "§7.12",
        overflow: "§7.13",
        banks: "§7.18.4",
        clock: "§7.5.2",
        bus_timing: "§7.5",
        sync: "§13.1",
    },
    ..PCE85176
};

/// It takes its clock from one sibling and its commands from the other, so it cites theirs.
const PCF8576D: Description = Description {
    name: "pcf8576d",
    part: "PCF8576D",
    cascades: true,
    sections: Sections {
        address: "as PCA8576C §7.17",
        commands: "as PCA8576C §7.18",
        enable: "as PCE85176AUG §7.1.1",
        pointer: "as PCA8576C §7.12",
        overflow: "§6.10.4",
        banks: "as PCA8576C §7.18.4",
        clock: "as PCE85176AUG §7.2.2",
        bus_timing: "as PCE85176AUG Table 25",
        sync: "as PCA8576C §13.1",
    },
    ..PCE85176
};

const PCA8561A: Description = Description {
    name: "pca8561a",
    part: "PCA8561",
    segments: 18,
    registers: true,
    addresses: 4,
    parked: Level::Bottom,
    sections: Sections {
        address: "§11.1.4.3",
        commands: "§8.1",
        enable: "§8.3.1",
        pointer: "§11.1.4.1",
        overflow: "§8.1",
        banks: "",
        clock: "§8.2.1.1",
        bus_timing: "Table 20",
        sync: "",
    },
    ..PCE85176
};

const PCA8561B: Description = Description {
    name: "pca8561b",
    spi: true,
    addresses: 1,
    max_bus_hz: 5_000_000,
    sections: Sections {
        address: "§11.2.1",
        pointer: "§11.2.1.1",
        bus_timing: "Table 21",
        ..PCA8561A.sections
    },
    ..PCA8561A
};

impl Chip {
    /// Every chip.
    pub const ALL: [Self; 5] =
        [Self::Pce85176, Self::Pca8576c, Self::Pcf8576d, Self::Pca8561a, Self::Pca8561b];

    pub(crate) fn description(self) -> &'static Description {
        match self {
            Self::Pce85176 => &PCE85176,
            Self::Pca8576c => &PCA8576C,
            Self::Pcf8576d => &PCF8576D,
            Self::Pca8561a => &PCA8561A,
            Self::Pca8561b => &PCA8561B,
        }
    }

    /// Its name in scripts, on the command line and in Verilog.
    pub fn name(self) -> &'static str {
        self.description().name
    }

    /// The number of segment pins.
    pub fn segments(self) -> usize {
        self.description().segments
    }

    /// Whether its bus is SPI rather than I²C.
    pub fn is_spi(self) -> bool {
        self.description().spi
    }

    /// Whether it has readable registers rather than commands.
    pub fn has_registers(self) -> bool {
        self.description().registers
    }

    /// Whether it has subaddress pins and SYNC.
    pub fn cascades(self) -> bool {
        self.description().cascades
    }

    /// Whether it may hold SCL low.
    pub fn stretches(self) -> bool {
        self.description().stretches
    }

    /// The fastest bus clock that its data sheet allows.
    pub fn max_bus_hz(self) -> u32 {
        self.description().max_bus_hz
    }

    /// The fastest bus clock that also keeps every minimum time of the data sheet.
    pub fn default_bus_hz(self) -> u32 {
        // PCA8561 Table 21: SCL is low for 150 ns and high for 80 ns.
        const SPI_HZ: u32 = 1_000_000_000 / (150 + 80);
        if self.is_spi() { SPI_HZ } else { self.max_bus_hz() }
    }

    /// The level of every output while the display is disabled.
    pub fn parked_level(self) -> Level {
        self.description().parked
    }

    /// The fastest external clock that a core must bear. Real chips ask for less.
    pub fn max_external_clock_hz(self) -> u32 {
        self.description().max_external_clock_hz
    }
}

impl fmt::Display for Chip {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// Text that names no [`Chip`] or no [`Straps`](crate::Straps).
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct ParseError(pub(crate) String);

impl FromStr for Chip {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let named = |chip: &Self| chip.name().eq_ignore_ascii_case(text);
        Self::ALL.into_iter().find(named).ok_or_else(|| {
            let names = Self::ALL.map(Self::name).join(", ");
            ParseError(format!("unknown chip `{text}`; the chips are {names}"))
        })
    }
}

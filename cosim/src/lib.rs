//! Runs segdrive's chips beside their reference model, and compares them at the pins.
//!
//! To test a Rust driver, use [`hal::Lcd`]. To run a script, [`Build`] a chip for an [`Engine`],
//! put it on a [`Bench`] and read the [`Report`]:
//!
//! ```
//! use segdrive_cosim::{Bench, Build, Chip, Engine, Script, Wiring};
//!
//! let script = Script::parse("one.bus", "[0x70 0xC8 0x00 0x60]")?;
//! let cores = Build::new(Chip::Pcf8576d).engine(Engine::Native).load()?;
//! let mut bench = Bench::new(&cores, Wiring::default())?;
//! bench.run(&script.steps)?;
//! let report = bench.finish()?;
//! assert_eq!(report.text, "1");
//! assert!(report.failures.is_empty());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod bench;
mod board;
mod engine;
mod error;
mod expect;
mod film;
pub mod glass;
pub mod hal;
mod host;
mod levels;
mod meter;
mod monitor;
mod report;
mod rig;
mod scoreboard;
mod time;
mod transcript;
mod vcd;
pub mod verify;

pub use bench::{Bench, Wiring};
pub use engine::{Build, Cores, Engine};
pub use error::Error;
pub use report::{Byte, DeviceReport, Failure, Report, Shot, Transfer};
pub use segdrive_model::{Chip, Element, Straps};
pub use segdrive_traffic::{Action, Script};
pub use vcd::gtkwave_layout;

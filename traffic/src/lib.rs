//! Scripts and captures in, timed transfers out.
//!
//! [`read`] takes a file in any supported [`Format`] and gives a [`Script`], which prints as
//! `.bus` text.
//!
//! ```
//! use segdrive_traffic::{Action, Script};
//!
//! let script = Script::parse("on.bus", "[112, 0b11001000]")?;
//! assert_eq!(script.steps[0].value, Action::Start);
//! assert_eq!(script.to_string(), "[0x70 0xC8]\n");
//! # Ok::<(), segdrive_traffic::Error>(())
//! ```

mod error;
mod file;
mod limits;
mod notation;
mod pace;
mod pirate;
mod recorder;
mod script;
mod shell;
mod table;
mod text;
mod traffic;
mod units;
mod wave;

pub use error::Error;
pub use file::read;
pub use limits::MAX_SIMULATED;
pub use script::{Action, Clock, Expectation, Located, Script, SyncWiring, Timing};
pub use text::decode_text;
pub use traffic::{Bus, Format, Options, Traffic};
pub use units::parse_frequency;

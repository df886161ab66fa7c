//! Scripts and captures in, timed transfers out.

mod script;

pub use script::{Action, Clock, Expectation, Located, Script, SyncWiring, Timing};

//! Co-simulation.

pub mod glass;

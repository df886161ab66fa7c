//! The reference model.

mod display;

pub use display::{Bias, Display, Element, Level, Levels, Mux, Picture};

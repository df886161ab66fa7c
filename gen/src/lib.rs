//! Prints a [`Design`] as one self-contained Verilog-2005 file.
//!
//! rust-hdl's own printer changes the meaning of some expressions, so this crate prints from its
//! syntax tree instead, and refuses whatever it cannot print faithfully.
//!
//! ```
//! use segdrive_rtl::{Chip, Design};
//!
//! let chip = Chip::named("pce85176").unwrap();
//! let design = Design::new(chip, chip.default_options())?;
//! assert!(segdrive_gen::verilog(&design)?.contains("module pce85176 ("));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod circuit;
mod expr;
mod header;
mod lower;
mod module;
mod print;
mod prune;
mod scope;
#[cfg(test)]
mod tests;
mod translate;

use segdrive_rtl::Design;

use crate::module::Module;

/// A construct that cannot be printed faithfully.
#[derive(Debug, thiserror::Error)]
#[error("cannot print block `{block}` as Verilog: {cause}")]
pub struct Error {
    block: String,
    cause: String,
}

/// A port or register of a design.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Net {
    /// Its name. A register's follows the instances that lead to it: `i2c.scl.low`.
    pub name: String,
    /// Its width in bits.
    pub width: usize,
}

/// What a simulator needs to know of a design's Verilog.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Nets {
    /// The top module's inputs.
    pub inputs: Vec<Net>,
    /// The top module's outputs.
    pub outputs: Vec<Net>,
    /// Every register outside the block RAM.
    pub registers: Vec<Net>,
}

/// The design as Verilog. The same design always gives the same text.
pub fn verilog(design: &Design) -> Result<String, Error> {
    let top = elaborate(design)?;
    let header = header::header(design, &top);
    Ok(header + &print::file(&top, design.chip().name)?)
}

/// The ports and registers of the Verilog that [`verilog`] prints.
pub fn nets(design: &Design) -> Result<Nets, Error> {
    let top = elaborate(design)?;
    let ports = |output: bool| {
        let ports = top.ports.iter().filter(|port| port.output == output);
        ports.map(|port| port.net.clone()).collect()
    };
    Ok(Nets { inputs: ports(false), outputs: ports(true), registers: top.all_registers() })
}

fn elaborate(design: &Design) -> Result<Module, Error> {
    let block = circuit::capture(design.circuit().as_ref());
    let ports: Vec<(&str, &str)> = design.ports().iter().map(|p| (p.field, p.name)).collect();
    prune::top(lower::module(&block, &ports)?, &ports)
}

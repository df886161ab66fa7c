//! `segdrive gen`.

use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::{Args, ValueEnum};
use segdrive_model::Chip;
use segdrive_rtl::{Design, Drive};

use crate::{Verdict, output};

#[derive(Args)]
pub struct Arguments {
    /// The chip
    #[arg(long, value_parser = crate::chip_names(), ignore_case = true)]
    chip: Chip,
    /// The system clock [default: 12MHz; 48MHz for pca8561b]
    #[arg(long, value_name = "FREQUENCY", value_parser = segdrive_traffic::parse_frequency)]
    clock: Option<u32>,
    /// How the levels of the glass leave the FPGA
    #[arg(long, default_value = "levels")]
    drive: DriveName,
    /// Park the outputs when an external display clock stops, instead of freezing DC on the glass
    #[arg(long)]
    clock_guard: bool,
    /// Write to a file, not to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
enum DriveName {
    /// Two bits an electrode, for a ladder and analogue switches
    Levels,
    /// One pin an electrode, each with an RC filter
    Pwm,
    /// One pin an electrode, with two resistors on each backplane; always 1/2 bias
    Divider,
}

pub fn main(arguments: &Arguments) -> Result<Verdict> {
    let chip = segdrive_rtl::Chip::named(arguments.chip.name()).context("this chip has no RTL")?;
    let mut options = chip.default_options();
    options.clock_hz = arguments.clock.map_or(options.clock_hz, u64::from);
    options.clock_guard = arguments.clock_guard;
    options.drive = match arguments.drive {
        DriveName::Levels => Drive::Levels,
        DriveName::Pwm => Drive::Pwm,
        DriveName::Divider => Drive::Divider,
    };
    let design = Design::new(chip, options)?;
    if options.clock_hz < chip.min_clock_hz() {
        eprintln!(
            "warning: a {} MHz clock serves a bus of up to {} kHz; the full {} kHz needs {} MHz",
            options.clock_hz as f64 / 1e6,
            chip.bus_hz_at(options.clock_hz) as f64 / 1e3,
            chip.max_bus_hz() as f64 / 1e3,
            chip.min_clock_hz() as f64 / 1e6,
        );
    }
    output::write(arguments.output.as_deref(), &segdrive_gen::verilog(&design)?)?;
    Ok(Verdict::Passed)
}

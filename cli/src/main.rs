//! The `segdrive` command.

mod generate;
mod output;

use std::process::ExitCode;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Parser, Subcommand};
use segdrive_model::Chip;

/// Open FPGA replacements for NXP's LCD segment drivers. Not affiliated with NXP.
#[derive(Parser)]
#[command(version, after_help = EXIT_STATUS)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

const EXIT_STATUS: &str = "Exit status: 0 passed; 1 a mismatch, a failed expectation or a denied \
    warning;\n2 bad input, bad usage or a missing tool.";

#[derive(Subcommand)]
enum Command {
    /// Write a chip as one self-contained Verilog file
    Gen(generate::Arguments),
}

/// How a command that could do its work turned out.
enum Verdict {
    Passed,
    Failed,
}

/// Parses `--chip`, and lists the chips in `--help`.
fn chip_names() -> impl TypedValueParser<Value = Chip> {
    PossibleValuesParser::new(Chip::ALL.map(Chip::name)).try_map(|name| name.parse::<Chip>())
}

fn main() -> ExitCode {
    let result = match &Arguments::parse().command {
        Command::Gen(arguments) => generate::main(arguments),
    };
    match result {
        Ok(Verdict::Passed) => ExitCode::SUCCESS,
        Ok(Verdict::Failed) => ExitCode::from(1),
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::from(2)
        }
    }
}

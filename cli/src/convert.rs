//! `segdrive convert`.

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;

use crate::input::InputArguments;
use crate::{Verdict, output};

#[derive(Args)]
pub struct Arguments {
    #[command(flatten)]
    input: InputArguments,
    /// Write to a file, not to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

pub fn main(arguments: &Arguments) -> Result<Verdict> {
    let script = arguments.input.read()?.into_script()?;
    if let Some(path) = &arguments.output {
        output::check_distinct(path, arguments.input.files())?;
    }
    output::write(arguments.output.as_deref(), &script.to_string())?;
    Ok(Verdict::Passed)
}

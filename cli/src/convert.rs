//! `segdrive convert`.

use std::path::{Path, PathBuf};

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
    let folder = arguments.output.as_deref().and_then(Path::parent).unwrap_or(Path::new(""));
    let script = arguments.input.read()?.into_script(folder)?;
    if let Some(path) = &arguments.output {
        output::check_distinct(path, arguments.input.files())?;
    }
    output::write(arguments.output.as_deref(), &script.to_string())?;
    Ok(Verdict::Passed)
}

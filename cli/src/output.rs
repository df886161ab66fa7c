//! Writing results, so that a failure never leaves half a file.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Seek, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use tempfile::Builder;

/// A file that has no name until it is whole, so that even a killed run leaves nothing behind.
pub struct OutputFile {
    path: PathBuf,
    file: File,
    /// Where it will be. `None` for a device or a pipe, which is written directly.
    folder: Option<PathBuf>,
}

impl OutputFile {
    /// Fails now, not after a long run, if the file cannot be written.
    pub fn create(path: &Path) -> Result<Self> {
        Self::open(path).with_context(|| format!("cannot write {}", path.display()))
    }

    fn open(path: &Path) -> io::Result<Self> {
        if is_special(path) {
            let file = File::options().write(true).open(path)?;
            return Ok(Self { path: path.into(), file, folder: None });
        }
        // Write through a symbolic link, not over it.
        let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
        let folder = fs::canonicalize(path.parent().ok_or(ErrorKind::InvalidFilename)?)?;
        Ok(Self { path, file: tempfile::tempfile_in(&folder)?, folder: Some(folder) })
    }

    /// A handle for output that is streamed.
    pub fn handle(&self) -> Result<File> {
        Ok(self.file.try_clone()?)
    }

    /// Appends `text`, and gives the file its name.
    pub fn finish(mut self, text: &str) -> Result<()> {
        self.publish(text).with_context(|| format!("cannot write {}", self.path.display()))
    }

    fn publish(&mut self, text: &str) -> io::Result<()> {
        self.file.write_all(text.as_bytes())?;
        let Some(folder) = &self.folder else { return Ok(()) };
        let mut draft =
            Builder::new().prefix(".segdrive-").make_in(folder, |name| File::create_new(name))?;
        self.file.rewind()?;
        io::copy(&mut self.file, draft.as_file_mut())?;
        draft.persist(&self.path)?;
        Ok(())
    }
}

/// Whether something is there that is no plain file, such as a device or a pipe.
pub fn is_special(path: &Path) -> bool {
    fs::metadata(path).is_ok_and(|target| !target.is_file())
}

/// Writes to a file, or to standard output if there is none or it is `-`.
pub fn write(path: Option<&Path>, text: &str) -> Result<()> {
    match path.filter(|path| *path != Path::new("-")) {
        Some(path) => OutputFile::create(path)?.finish(text),
        None => print(text),
    }
}

/// Writes to standard output. A reader that has seen enough, like `head`, is no error.
pub fn print(text: &str) -> Result<()> {
    match io::stdout().lock().write_all(text.as_bytes()) {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        other => other.context("cannot write to standard output"),
    }
}

/// Refuses to write over a file that is being read.
pub fn check_distinct<'a>(output: &Path, mut inputs: impl Iterator<Item = &'a Path>) -> Result<()> {
    let real = |path: &Path| fs::canonicalize(path).ok().filter(|real| real.is_file());
    let is_input = real(output)
        .is_some_and(|output| inputs.any(|input| real(input).as_ref() == Some(&output)));
    ensure!(!is_input, "{} is an input; give the output another name", output.display());
    Ok(())
}

//! The list of warnings, with repeats folded.

use super::{Place, Warning};
use crate::Chip;
use crate::chip::Sections;

/// How many different messages one code may have. Later ones count as repeats of the last.
const MESSAGES_PER_CODE: usize = 8;

/// The words of a warning.
#[derive(Clone, Debug)]
pub(super) struct Finding {
    pub code: &'static str,
    /// Equal messages fold, so this leaves out whatever differs from one repeat to the next.
    pub message: String,
    pub section: &'static str,
    pub fix: String,
}

#[derive(Clone, Debug)]
pub(super) struct Log {
    pub chip: Chip,
    pub now: Place,
    warnings: Vec<Warning>,
}

impl Log {
    pub fn new(chip: Chip) -> Self {
        Self { chip, now: Place::default(), warnings: Vec::new() }
    }

    pub fn sections(&self) -> &'static Sections {
        &self.chip.description().sections
    }

    pub fn warn(&mut self, finding: Finding) {
        self.warn_at(self.now, 1, finding);
    }

    pub fn warn_at(&mut self, place: Place, count: usize, finding: Finding) {
        let Finding { code, message, section, fix } = finding;
        let kin = self.warnings.iter_mut().filter(|warning| warning.code == code);
        for (index, warning) in kin.enumerate() {
            if warning.message == message || index + 1 == MESSAGES_PER_CODE {
                warning.count += count;
                return;
            }
        }
        let part = self.chip.description().part;
        let section = match section.strip_prefix("as ") {
            Some(siblings) => format!("{siblings}, which holds for the {part} too"),
            None => format!("{part} {section}"),
        };
        self.warnings.push(Warning {
            code,
            line: place.line,
            time: place.time,
            message,
            section,
            fix,
            count,
        });
    }

    pub fn into_warnings(mut self) -> Vec<Warning> {
        self.warnings.sort_by_key(|warning| (warning.time, warning.line));
        self.warnings
    }
}

/// Such as "a, b and c".
pub(super) fn list(items: impl IntoIterator<Item = impl ToString>) -> String {
    let items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    match items.split_last() {
        Some((last, rest)) if !rest.is_empty() => format!("{} and {last}", rest.join(", ")),
        _ => items.concat(),
    }
}

//! Pictures of the glass.

mod outline;
mod svg;
mod terminal;
#[cfg(test)]
mod tests;

pub use svg::svg;
pub use terminal::terminal;

use segdrive_cosim::glass::Dot;

/// Spells out the characters that would steer a terminal, or that XML forbids.
pub fn printable(text: &str) -> String {
    let mut safe = String::new();
    for c in text.chars() {
        let reorders = matches!(c, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
        if c.is_control() || reorders || matches!(c, '\u{FFFE}' | '\u{FFFF}') {
            safe.extend(c.escape_default());
        } else {
            safe.push(c);
        }
    }
    safe
}

/// Roughly how many columns `text` takes. East Asian scripts and emoji take two a character.
fn columns(text: &str) -> usize {
    text.chars().map(|c| 1 + usize::from(c >= '\u{1100}')).sum()
}

/// The columns and rows of a dot matrix.
fn extent(dots: &[Dot]) -> (usize, usize) {
    dots.iter()
        .fold((0, 0), |(columns, rows), dot| (columns.max(dot.column + 1), rows.max(dot.row + 1)))
}

/// Makes users' text safe in XML and HTML, between tags or in a double-quoted attribute.
pub fn escape(text: &str) -> String {
    svg::xml(&printable(text))
}

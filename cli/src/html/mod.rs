//! The `--html` page.

use segdrive_cosim::Report;

/// One self-contained page about a run of the file `name`.
pub fn page(report: &Report, name: &str, _passed: bool) -> String {
    crate::draw::svg(&report.layout, |element| report.is_lit(element), name)
}

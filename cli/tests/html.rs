//! The `--html` page in headless Chromium.
//!
//! Each test runs `html/NAME.bus`, opens the page with `html/NAME.js` appended, and reads the
//! outcome from the dumped document.

use std::fs;
use std::os::unix::fs::MetadataExt;
use std::path::Path;
use std::process::Command;

use tempfile::TempDir;

const FIXTURES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/html");
const WIDE: &str = "--window-size=1280,900";

struct Page {
    folder: TempDir,
    html: String,
}

impl Page {
    fn of(script: &Path, flags: &[&str], status: i32) -> Self {
        let folder = TempDir::new().unwrap();
        let path = folder.path().join("page.html");
        let output = Command::new(env!("CARGO_BIN_EXE_segdrive"))
            .args(["run", "--engine", "model", "--html"])
            .args([&path, script])
            .args(flags)
            .output()
            .unwrap();
        assert_eq!(output.status.code(), Some(status), "{output:?}");
        let html = fs::read_to_string(path).unwrap();
        Self { folder, html }
    }

    fn of_fixture(name: &str, flags: &[&str], status: i32) -> Self {
        Self::of(&Path::new(FIXTURES).join(format!("{name}.bus")), flags, status)
    }

    /// The page with the test `name` appended.
    fn with_test(&self, name: &str) -> String {
        let read = |name| fs::read_to_string(format!("{FIXTURES}/{name}.js")).unwrap();
        let (html, reader, test) = (&self.html, read("reader"), read(name));
        format!("{html}<script>{{\n{reader}\ncheck(async () => {{\n{test}}});\n}}</script>")
    }

    fn check(&self, name: &str) {
        self.browse(&self.with_test(name), &[WIDE]);
    }

    fn browse(&self, document: &str, flags: &[&str]) {
        let path = self.folder.path().join("test.html");
        fs::write(&path, document).unwrap();
        let profile = self.folder.path().join("profile");
        let as_root = fs::metadata(&path).unwrap().uid() == 0;
        let output = Command::new("chromium")
            .args(["--headless", "--disable-gpu", "--no-first-run", "--disable-sync"])
            .args(["--disable-background-networking", "--disable-component-update"])
            .args(["--disable-quic", "--virtual-time-budget=20000", "--dump-dom"])
            .args(as_root.then_some("--no-sandbox"))
            .arg(format!("--user-data-dir={}", profile.display()))
            .args(flags)
            .arg(&path)
            .output()
            .expect("chromium must be on PATH: scripts/need.sh chromium installs it");
        let dump = String::from_utf8_lossy(&output.stdout);
        assert!(
            dump.contains(">all checks held</html>"),
            "{dump:.2000}\n{:.1000}",
            String::from_utf8_lossy(&output.stderr)
        );
    }
}

#[test]
fn mouse_and_keyboard_choose_an_element_and_show_its_voltages() {
    Page::of_fixture("digit", &[], 0).check("digit");
}

#[test]
fn the_glass_follows_the_pins_through_blinking_modes_and_a_stopped_clock() {
    Page::of_fixture("film", &[], 0).check("film");
}

#[test]
fn frame_inversion_and_a_reset_are_filmed() {
    Page::of_fixture("inversion", &[], 0).check("inversion");
}

#[test]
fn segments_are_measured_against_the_backplanes_under_them() {
    Page::of_fixture("borrowed", &[], 0).check("borrowed");
}

#[test]
fn findings_are_shown_at_their_transfers_and_users_text_stays_text() {
    let folder = TempDir::new().unwrap();
    let script = folder.path().join("<img src=x>&amp;{data}.bus");
    fs::copy(format!("{FIXTURES}/findings.bus"), &script).unwrap();
    let glass = format!("{FIXTURES}/findings.toml");
    Page::of(&script, &["--glass", &glass], 1).check("findings");
}

#[test]
fn denied_warnings_fail_the_page() {
    let script =
        concat!(env!("CARGO_MANIFEST_DIR"), "/../testbenches/drivers/forgot-to-select.bus");
    let page = Page::of(Path::new(script), &["--deny-warnings"], 1);
    assert!(page.html.contains(">FAIL</strong> Warnings are denied"));
}

#[test]
fn sixteen_chips_fit_a_narrow_dark_screen() {
    let page = Page::of_fixture("cascade", &[], 0);
    // A window cannot be as narrow as a phone, but a frame can.
    let source = page.with_test("cascade").replace('&', "&amp;").replace('"', "&quot;");
    let frame =
        format!("<!doctype html><iframe width=360 height=740 srcdoc=\"{source}\"></iframe>");
    page.browse(&frame, &[WIDE, "--blink-settings=preferredColorScheme=0"]);
}

#[test]
fn a_long_run_is_small_and_paged() {
    let page = Page::of_fixture("long", &[], 0);
    assert!(page.html.len() < 300_000, "{} bytes", page.html.len());
    page.check("long");
}

#[test]
fn a_full_film_admits_its_gap() {
    Page::of_fixture("full", &[], 0).check("full");
}

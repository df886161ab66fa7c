//! What `run` and `explain` report.

mod common;

use common::{Folder, driver};
use serde_json::{Value, json};

const ENGINES: [&str; 3] = ["verilator", "native", "model"];

fn close(value: &Value, expected: f64, tolerance: f64) -> bool {
    (value.as_f64().unwrap() - expected).abs() <= tolerance
}

/// The report on every engine.
fn reports(script: &str, flags: &[&str]) -> [Value; 3] {
    ENGINES.map(|engine| {
        let arguments = ["run", &driver(script), "--json", "--engine", engine];
        let report = Folder::new().segdrive(&[&arguments, flags].concat()).exits(0).json();
        assert_eq!(
            (&report["schema"], &report["ok"], &report["engine"]),
            (&json!(1), &json!(true), &json!(engine))
        );
        report
    })
}

/// PCE85176AUG Tables 21 and 25.
#[test]
fn real_drivers_show_their_text() {
    let cases = [
        ("olimex-hello", &[][..], "HELLO", 77.08, 0.577, 0.333),
        ("olimex-bus-pirate", &[], "  EM099", 77.08, 0.577, 0.333),
        ("static-12345", &[], "12345", 77.08, 1.0, 0.0),
        ("forgot-to-select", &["--chip", "pce85176"], "1234", 77.08, 0.577, 0.333),
        ("nxp-test", &[], "TEST", 64.0, 0.577, 0.333),
    ];
    for (script, flags, text, frame_hz, on, off) in cases {
        for report in reports(script, flags) {
            let device = &report["devices"][0];
            assert_eq!(report["text"], text);
            assert!(
                close(&device["frame_hz"], frame_hz, 0.1) && close(&device["dc"], 0.0, 0.0),
                "{device}"
            );
            assert!(
                close(&device["v_on"], on, 0.0005) && close(&device["v_off"], off, 0.0005),
                "{device}"
            );
        }
    }
}

#[test]
fn a_real_cascade_lights_two_elements() {
    let (dark, one) = ("0".repeat(40), format!("{}1{}", "0".repeat(18), "0".repeat(21)));
    for report in reports("two-chips", &[]) {
        assert_eq!(report["devices"][0]["lit"], json!([dark, one, one, dark]));
        assert_eq!(report["devices"][1]["lit"], json!([dark, dark, dark, dark]));
        assert_eq!(report["devices"][1]["v_on"], Value::Null);
        assert_eq!(report["warnings"], json!([]));
    }
}

#[test]
fn a_driver_that_forgets_device_select_shows_nothing() {
    for report in reports("forgot-to-select", &[]) {
        let last = json!({"bytes": [0x70, 0, 0x60, 0xA7, 0xE3, 0x6A], "acks": [true, true, false, false, false, false]});
        assert_eq!((&report["transfers"][2], &report["text"]), (&last, &json!("")));
        assert_eq!(
            (&report["warnings"][0]["code"], &report["warnings"][0]["line"]),
            (&json!("data-not-stored"), &json!(8))
        );
    }
    let denied = ["run", &driver("forgot-to-select"), "--deny-warnings", "--json"];
    assert_eq!(Folder::new().segdrive(&denied).exits(1).says("fix: ").json()["ok"], false);
}

#[test]
fn a_mismatch_names_the_time_line_pin_values_and_commands() {
    let folder = Folder::new();
    folder.broken_core("core.v", "pce85176", "4'b1010", "4'b0010");
    folder.write("a.bus", "chip pce85176\n[0x70 0x4B]\nwait 100ms");
    let ran = folder.segdrive(&["run", "a.bus", "--dut", "core.v", "--junit", "a.xml"]).exits(1);
    assert!(ran.out.contains("FAIL"));
    ran.says("a.bus:3: at ")
        .says(" ms: BP3 is at 2/3; the model expects 0")
        .says("line 2: 0x4B mode-set");
    let xml = folder.read("a.xml");
    assert!(
        roxmltree::Document::parse(&xml)
            .unwrap()
            .descendants()
            .any(|node| node.has_tag_name("failure"))
    );
}

#[test]
fn every_kind_of_expectation_can_fail() {
    let folder = Folder::new();
    let lines = [
        "expect nack",
        "expect acks A A",
        "expect read 0x05",
        "expect text \"1\"",
        "expect lit BP0 S0",
        "[0x72]\nexpect ack",
    ];
    folder.write("a.bus", format!("chip pca8561a\n[0x70 0x01 [0x71 r]\n{}", lines.join("\n")));
    let report = folder.segdrive(&["run", "a.bus", "--engine", "model", "--json"]).exits(1).json();
    let failed: Vec<_> =
        report["failures"].as_array().unwrap().iter().map(|failure| &failure["line"]).collect();
    assert_eq!(failed, [3, 4, 5, 6, 7, 9]);
}

#[test]
fn explain_puts_each_byte_in_words() {
    let folder = Folder::new();
    folder.write("a.bus", "chip pcf8576d\n[0x70 0xC8 0x12 0x60]\n[0x70 0x12 0x40 0b11/2]\nreset");
    let words = folder.segdrive(&["explain", "a.bus"]).exits(0).out;
    let parts = [
        "a.bus:2, at ",
        "0xC8 ACK   mode-set: display on, 1:4",
        "sets BP1/S18, BP2/S18",
        "a.bus:3",
        "clears BP2/S18",
        "2 bits of an unfinished byte",
        "\nreset\n",
    ];
    assert!(parts.iter().all(|part| words.contains(part)), "{words}");
}

#[test]
fn a_blank_glass_is_explained() {
    let folder = Folder::new();
    for (bytes, cause) in
        [("0x48", "no bit"), ("0x00 0xFF", "disabled"), ("0xCA 0xFA 0x00 0xFF", "banks")]
    {
        folder.write("a.bus", format!("chip pcf8576d\n[0x70 {bytes}]"));
        let shown = folder.segdrive(&["run", "a.bus", "--engine", "model"]).exits(0).out;
        assert!(
            shown.lines().any(|line| line.starts_with("blank") && line.contains(cause)),
            "{shown}"
        );
    }
}

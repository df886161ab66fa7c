//! `run`, `explain` and `convert`, as a user or a CI job meets them.

mod common;

use std::fs::{self, File};

use common::{Folder, Ran, driver, source};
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
fn every_format_gives_the_same_picture_and_converts_to_a_script() {
    let folder = Folder::new();
    let lit = |arguments: &[&str]| {
        folder.segdrive(&[&["run", "--json"], arguments].concat()).exits(0).json()["devices"][0]
                ["lit"]
                .take()
    };
    let expected = lit(&[&driver("olimex-hello"), "--vcd", "ours.vcd"]);
    let mut files: Vec<_> = fs::read_dir(source("traffic/tests/formats"))
        .unwrap()
        .map(|file| file.unwrap().path())
        .collect();
    files.push(folder.path("ours.vcd"));
    assert!(files.len() > 10);
    for file in &files {
        let file = file.to_str().unwrap();
        assert_eq!(lit(&[file, "--chip", "pce85176"]), expected, "{file}");
        folder
            .segdrive(&[
                "convert",
                file,
                "--chip",
                "pce85176",
                "--glass",
                "olimex-lcd1x9",
                "-o",
                "copy.bus",
            ])
            .exits(0);
        assert_eq!(
            folder.segdrive(&["run", "copy.bus", "--json"]).exits(0).json()["text"],
            "HELLO",
            "{file}"
        );
    }
}

#[test]
fn an_spi_capture_is_read_back_and_compared() {
    let folder = Folder::new();
    folder.write("spi.bus", "chip pca8561b\n[0x02 0x01 0x00 0x01]\n[0x84 r:2]");
    folder.segdrive(&["run", "spi.bus", "--vcd", "spi.vcd"]).exits(0);
    let report = folder.segdrive(&["run", "spi.vcd", "--json", "--deny-warnings"]).exits(0).json();
    assert_eq!(
        (&report["chip"], &report["transfers"][1]["bytes"]),
        (&json!("pca8561b"), &json!([0x84, 1, 0]))
    );
    folder.segdrive(&["run", "spi.vcd", "--chip", "pca8561a"]).exits(2).says("this is SPI traffic");
}

#[test]
fn sigrok_reads_the_script_back_from_the_vcd() {
    let folder = Folder::new();
    folder.write("a.bus", "chip pcf8576d\n[0x70 0xC8 0x26 0x12 0x34]\n[0x72]");
    folder.segdrive(&["run", "a.bus", "--vcd", "a.vcd"]).exits(0);
    let decoder = [
        "-i",
        "a.vcd",
        "-P",
        "i2c:scl=scl:sda=sda:address_format=unshifted",
        "-A",
        "i2c=addr-data",
    ];
    let decoded = folder.tool("sigrok-cli", &decoder).exits(0).out;
    let words: Vec<_> = decoded
        .lines()
        .filter_map(|line| line.rsplit(' ').next())
        .filter(|word| *word != "Write")
        .collect();
    assert_eq!(
        words.join(" "),
        "Start 70 ACK C8 ACK 26 ACK 12 ACK 34 NACK Stop Start 72 NACK Stop"
    );
    assert!(folder.read("a.gtkw").contains("chip0.volts.bp0"));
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
fn bad_input_names_its_line_and_leaves_no_file() {
    let cases = [
        ("chip pce85176\n[0x70 0x100]", "a.bus:2: "),
        ("\nchip pcf9999", "a.bus:2: "),
        ("[0x70]", "give --chip"),
        ("chip pca8576c\ndevice 0x38:1\ndevice 0x38:1", "a.bus:3: "),
        ("chip pce85176\ndevice 0x38:1", "a.bus:2: "),
        ("chip pce85176\nglass missing.toml", "a.bus:2: "),
        ("chip pca8561a\nglass olimex-lcd1x9", "a.bus:2: "),
        ("chip pce85176\n[0x70]\nreset pin", "a.bus:3: pce85176 has no RST pin"),
        ("chip pcf8576d\nknock 1", "a.bus:2: there is no device 1"),
        ("chip pca8561a\nexpect lit BP0 S18", "a.bus:2: "),
        ("chip pce85176\nwait 9999h", "a.bus:2: "),
    ];
    let folder = Folder::new();
    for (script, message) in cases {
        folder.write("a.bus", script);
        let ran = folder
            .segdrive(&["run", "a.bus", "--engine", "model", "--vcd", "a.vcd", "--svg", "a.svg"])
            .exits(2)
            .says(message);
        assert_eq!((ran.out.as_str(), folder.names()), ("", vec!["a.bus".to_owned()]));
    }
    folder.write("a.bus", "chip pce85176\n[0x70]");
    folder
        .segdrive(&["run", "a.bus", "--svg", "nowhere/a.svg"])
        .exits(2)
        .says("cannot write nowhere/a.svg");
    folder.segdrive(&["run", "a.bus", "--svg", "./a.bus"]).exits(2).says("is an input");
    folder.segdrive(&["run", "b.bus"]).exits(2).says("b.bus: ");
}

#[test]
fn users_text_stays_text() {
    let folder = Folder::new();
    folder.write(
        "<a>&\".bus",
        "chip pce85176\nglass g.toml\n[0x70 0xC8 0x00 0x80]\nexpect text \"]]></x>\"",
    );
    folder.write("g.toml", "[[icons]]\nwiring = [\"</svg>\"]");
    folder
        .segdrive(&["run", "<a>&\".bus", "--engine", "model", "--svg", "a.svg", "--junit", "a.xml"])
        .exits(1);
    for (file, text) in [("a.svg", "</svg>"), ("a.xml", "]]></x>")] {
        let xml = folder.read(file);
        let document = roxmltree::Document::parse(&xml).unwrap();
        assert!(
            document
                .descendants()
                .any(|node| node.text().is_some_and(|found| found.contains(text))),
            "{file}"
        );
    }
}

#[test]
fn it_works_from_standard_input_and_without_verilator() {
    let folder = Folder::new();
    let run = |flags: &[&str]| {
        let mut command =
            folder.command(env!("CARGO_BIN_EXE_segdrive"), &[&["run", "-"], flags].concat());
        Ran::of(command.env("PATH", "").stdin(File::open(driver("olimex-hello")).unwrap()))
    };
    let shown = run(&[]).exits(0).says("<stdin>:").out;
    assert!(
        ["\"HELLO\"", "native", "77.1 Hz", "on 0.577, off 0.333", "PASS"]
            .iter()
            .all(|part| shown.contains(part)),
        "{shown}"
    );
    run(&["--engine", "verilator"]).exits(2).says("verilator is not installed");
}

#[test]
fn the_cache_survives_races_interruptions_and_damage() {
    let folder = Folder::new();
    let command = || {
        let arguments = ["run", &driver("olimex-hello"), "--engine", "verilator"];
        let mut command = folder.command(env!("CARGO_BIN_EXE_segdrive"), &arguments);
        command.env("SEGDRIVE_CACHE", folder.path("cache"));
        command
    };
    let mut interrupted = command().spawn().unwrap();
    std::thread::scope(|scope| {
        let racers = [(); 2].map(|()| scope.spawn(|| Ran::of(&mut command()).exits(0)));
        std::thread::sleep(std::time::Duration::from_millis(500));
        interrupted.kill().unwrap();
        interrupted.wait().unwrap();
        racers.map(|racer| racer.join().unwrap())
    });
    let entries = fs::read_dir(folder.path("cache")).unwrap().map(|entry| entry.unwrap().path());
    let libraries: Vec<_> =
        entries.filter(|path| path.extension().is_some_and(|kind| kind == "so")).collect();
    assert_eq!(libraries.len(), 1);
    File::options().write(true).open(&libraries[0]).unwrap().set_len(5000).unwrap();
    Ran::of(&mut command()).exits(0);
    assert!(fs::metadata(&libraries[0]).unwrap().len() > 5000);
}

#[test]
fn explain_puts_each_byte_in_words() {
    let folder = Folder::new();
    folder.write("a.bus", "chip pcf8576d\n[0x70 0xC8 0x12 0x60]\n[0x70 0x12 0x40]");
    let words = folder.segdrive(&["explain", "a.bus"]).exits(0).out;
    let parts = [
        "a.bus:2, at ",
        "0xC8 ACK   mode-set: display on, 1:4",
        "sets BP1/S18, BP2/S18",
        "a.bus:3",
        "clears BP2/S18",
    ];
    assert!(parts.iter().all(|part| words.contains(part)), "{words}");
}

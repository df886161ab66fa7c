//! What must hold for all the formats alike.

mod common;

use std::collections::HashSet;
use std::fs;
use std::path::Path;

use common::*;
use proptest::prelude::*;
use proptest::sample::Index;
use segdrive_traffic::{Action, Options, Script};

fn samples() -> Vec<(&'static str, Vec<u8>)> {
    let mut files = every_format(&hello());
    files.push(("i2ctransfer.txt", logs::i2ctransfer(&hello()).into()));
    files.push(("i2cset.sh", logs::i2cset(&hello()).into()));
    files
}

/// `WRITE_FORMATS=1` writes the files first.
#[test]
fn one_drivers_traffic_gives_the_same_transfers_in_every_format() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/formats");
    let mut formats = HashSet::new();
    for (name, bytes) in samples() {
        if std::env::var_os("WRITE_FORMATS").is_some() {
            fs::write(folder.join(name), bytes).unwrap();
        }
        let traffic = read(fs::read(folder.join(name)).unwrap());
        assert_eq!(plain(&traffic), hello(), "{name}");
        formats.insert(traffic.format.to_string());
    }
    assert_eq!(formats.len(), 8);
}

#[test]
fn encodings_and_line_ends_change_nothing() {
    for (name, bytes) in samples() {
        let Ok(text) = String::from_utf8(bytes) else {
            continue;
        };
        let expected = read(&text);
        for variant in [
            format!("\u{FEFF}{text}").into_bytes(),
            text.replace('\n', "\r\n").into_bytes(),
            text.replace('\n', "\r").into_bytes(),
            text.trim_end().into(),
            utf16(&text, u16::to_le_bytes),
            utf16(&text, u16::to_be_bytes),
            utf16(&format!("\u{FEFF}{text}"), u16::to_be_bytes),
        ] {
            assert_eq!(read(variant), expected, "{name}");
        }
    }
}

#[test]
fn foreign_files_are_named() {
    assert_refused(b"\x1F\x8B\x08\0", "gzip");
    assert_refused(b"\x7FELF\x02\x01\x01\0\0\0\n", "not text");
    assert_refused(waves::zipped(&[("meta.json".into(), Vec::new())]), "Saleae .sal");
    assert_refused(
        waves::zipped(&[("[Content_Types].xml".into(), Vec::new())]),
        "save the sheet as CSV",
    );
    assert_refused("0.0,1,1\n0.1,1,0\n", "header is missing");
}

#[test]
fn a_flag_that_cannot_apply_is_reported() {
    let channel = Options { scl: Some("0".into()), ..Options::default() };
    assert_noted(&read_with("[0x70]", &channel).unwrap(), "--scl has no effect");
    let spi = Options { bus: Some(segdrive_traffic::Bus::Spi), ..Options::default() };
    assert!(read_with("i2cset -y 1 0x38 0", &spi).unwrap_err().cause.contains("holds I²C"));
}

fn actions(script: &Script) -> Vec<&Action> {
    script.steps.iter().map(|step| &step.value).collect()
}

/// Overwrites, cuts or repeats a stretch of a file, or puts a troublesome word in.
fn mutate(bytes: &mut Vec<u8>, (kind, at, byte): (u8, Index, u8)) {
    const WORDS: [&str; 12] =
        ["99999999999999999999", "-", "e300", "\"", "é", "\n", ":", "$end", "[", "]", "#", "0"];
    let at = at.index(bytes.len() + 1);
    let stretch = at..bytes.len().min(at + usize::from(byte));
    let (range, new) = match kind {
        0 => (at..bytes.len().min(at + 1), vec![byte]),
        1 => (stretch, Vec::new()),
        2 => (at..at, bytes[stretch].to_vec()),
        _ => (at..at, WORDS[usize::from(byte) % WORDS.len()].into()),
    };
    bytes.splice(range, new);
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 128, failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn generated_traffic_is_read_back(transfers in transfers()) {
        for (name, bytes) in every_format(&transfers) {
            prop_assert_eq!(&plain(&read(bytes)), &transfers, "{}", name);
        }
    }

    #[test]
    fn generated_commands_are_read_back(mut transfers in transfers()) {
        let traffic = read(logs::i2ctransfer(&transfers));
        // A command shows neither answers nor acknowledges.
        for transfer in &mut transfers {
            let reads = is_read(transfer);
            transfer[1..].iter_mut().for_each(|(byte, ack)| if reads { *byte = 0 } else { *ack = true });
        }
        prop_assert_eq!(plain(&traffic), transfers);
    }

    #[test]
    fn a_mutated_file_is_refused_or_gives_a_valid_script(
        transfers in transfers(),
        mutations in prop::collection::vec((0..5u8, any::<Index>(), any::<u8>()), 1..5),
    ) {
        let commands = [("i2ctransfer", logs::i2ctransfer(&transfers).into()), ("i2cset", logs::i2cset(&hello()).into())];
        for (name, mut bytes) in every_format(&transfers).into_iter().chain(commands) {
            mutations.iter().for_each(|&mutation| mutate(&mut bytes, mutation));
            if let Ok(traffic) = read_with(bytes, &Options::default()) {
                let again = Script::parse(name, &traffic.script.to_string()).unwrap();
                prop_assert_eq!(actions(&again), actions(&traffic.script));
            }
        }
    }
}

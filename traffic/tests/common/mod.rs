//! Writes traffic in every format, and reads it back as plain transfers.

// Each test program uses its own part of this.
#![allow(dead_code)]

pub mod logs;
pub mod waves;

use std::io::Cursor;

use proptest::prelude::*;
use segdrive_traffic::{Action, Error, Options, Traffic};

/// The bytes from a START on, each with its acknowledge.
pub type Transfer = Vec<(u8, bool)>;

pub fn acknowledged(bytes: &[u8]) -> Transfer {
    bytes.iter().map(|&byte| (byte, true)).collect()
}

/// What the driver zaro/lcd1x9 sends to light everything, then to show HELLO.
pub fn hello() -> Vec<Transfer> {
    let letters = [0x90, 0x96, 0x00, 0x86, 0x00, 0x86, 0x00, 0xD6, 0xD0, 0x46, 0xFF, 0xFF];
    vec![
        acknowledged(&[&[0x70, 0xC8, 0xF0, 0xE0, 0x00][..], &[0xFF; 20]].concat()),
        acknowledged(&[&[0x70, 0xE0][..], &[0x00; 9], &letters].concat()),
    ]
}

pub fn is_read(transfer: &Transfer) -> bool {
    transfer[0].0 & 1 == 1
}

/// Reads and writes to a display, which acknowledges its address, with at least one data byte.
pub fn transfers() -> impl Strategy<Value = Vec<Transfer>> {
    let byte = prop_oneof![any::<u8>(), Just(0)];
    let data = prop::collection::vec((byte, prop::bool::weighted(0.9)), 1..8);
    let transfer = (0x70..0x78u8, data).prop_map(|(address, mut data)| {
        if address & 1 == 1 {
            let last = data.len() - 1;
            data.iter_mut().enumerate().for_each(|(i, (_, ack))| *ack = i < last);
        }
        [vec![(address, true)], data].concat()
    });
    let answered =
        |transfers: Vec<Transfer>| [vec![acknowledged(&[0x70, 0xC8])], transfers].concat();
    prop::collection::vec(transfer, 0..6).prop_map(answered)
}

pub fn read_with(file: impl AsRef<[u8]>, options: &Options) -> Result<Traffic, Error> {
    segdrive_traffic::read("file", Cursor::new(file.as_ref()), options)
}

#[track_caller]
pub fn read(file: impl AsRef<[u8]>) -> Traffic {
    read_with(file, &Options::default()).unwrap()
}

#[track_caller]
pub fn assert_refused(file: impl AsRef<[u8]>, cause: &str) {
    let message = read_with(file, &Options::default()).unwrap_err().to_string();
    assert!(message.contains(cause), "{message:?} lacks {cause:?}");
}

#[track_caller]
pub fn assert_noted(traffic: &Traffic, note: &str) {
    assert!(
        traffic.notes.iter().any(|made| made.contains(note)),
        "{:?} lacks {note:?}",
        traffic.notes
    );
}

/// The transfers of a script. What was not recorded counts as an acknowledged zero.
pub fn plain(traffic: &Traffic) -> Vec<Transfer> {
    let mut transfers: Vec<Transfer> = Vec::new();
    for step in &traffic.script.steps {
        let bytes = match step.value {
            Action::Start => {
                transfers.push(Vec::new());
                continue;
            }
            Action::Write { byte, count, recorded_ack } => {
                vec![(byte, recorded_ack != Some(false)); count as usize]
            }
            Action::Read { count, ack_last, recorded } => {
                (1..=count).map(|nth| (recorded.unwrap_or(0), nth < count || ack_last)).collect()
            }
            _ => continue,
        };
        transfers.last_mut().unwrap().extend(bytes);
    }
    transfers
}

/// The script on one line, without its timing.
pub fn untimed(traffic: &Traffic) -> String {
    let mut script = traffic.script.clone();
    script.steps.retain(|step| !matches!(step.value, Action::At(_) | Action::Speed(_)));
    script.to_string().trim_end().replace('\n', " ")
}

pub fn utf16(text: &str, order: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(order).collect()
}

/// A CSV as a German spreadsheet saves it, with a title and empty rows.
pub fn through_spreadsheet(csv: &str) -> Vec<u8> {
    let body = csv
        .replace('"', "")
        .replace(',', ";")
        .replace('.', ",")
        .replace("true", "TRUE")
        .replace("false", "FALSE");
    let text = format!("\u{FEFF}Anzeige, Prüfung 2;;\n;;\n{}", body.replacen('\n', "\n;;\n\n", 2));
    utf16(&text.replace('\n', "\r\n"), u16::to_le_bytes)
}

/// The same I²C traffic in each format, with a name for the file.
pub fn every_format(transfers: &[Transfer]) -> Vec<(&'static str, Vec<u8>)> {
    let wave = waves::Wave::i2c(transfers, 10_000);
    let (table, analyzer) = (logs::table(transfers), logs::analyzer(transfers, 8));
    vec![
        ("simulator.vcd", wave.vcd(&["scl", "sda"])),
        ("version-1.sr", wave.sigrok(&["SCL", "SDA"], 1, 1_000_000)),
        ("version-2.sr", wave.sigrok(&["D0", "D1"], 2, 1_000_000)),
        ("logic-1-raw.csv", wave.logic1(&["SCL", "SDA"]).into()),
        ("logic-2-raw.csv", wave.logic2(&["Channel 0", "Channel 1"]).into()),
        ("logic-2-table-spreadsheet.csv", through_spreadsheet(&table)),
        ("logic-2-table.csv", table.into()),
        ("analyzer-8-bit.csv", analyzer.into()),
        ("analyzer-7-bit.csv", logs::analyzer(transfers, 7).into()),
        ("bus-pirate-3.log", logs::pirate3(transfers).into()),
        ("bus-pirate-5.log", logs::pirate5(transfers).into()),
        ("bus-pirate-sniffer.log", logs::sniffer(transfers).into()),
        ("script.bus", logs::script(transfers).into()),
    ]
}

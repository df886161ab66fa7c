//! Prints a capture as a script, or with `--bytes` as the bytes and acknowledges of each transfer.
//!
//! ```text
//! cargo run -p segdrive-traffic --example decode -- [--bytes] FILE
//! ```

use std::error::Error;
use std::fs::File;
use std::process::ExitCode;

use segdrive_traffic::{Action, Bus, Options, Traffic};

fn main() -> ExitCode {
    match run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("{error}");
            ExitCode::from(2)
        }
    }
}

fn run() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let (bytes_only, path) = match &arguments[..] {
        [path] => (false, path),
        [flag, path] if flag == "--bytes" => (true, path),
        _ => return Err("usage: decode [--bytes] FILE".into()),
    };
    let traffic = segdrive_traffic::read(path, File::open(path)?, &Options::default())?;
    traffic.notes.iter().for_each(|note| eprintln!("note: {note}"));
    if bytes_only {
        print_bytes(&traffic);
    } else {
        print!("# {}\n{}", traffic.format, traffic.script);
    }
    Ok(())
}

/// One word a line: `S` for START, `P` for STOP, bytes in hex, and on I²C `ACK` or `NACK`.
fn print_bytes(traffic: &Traffic) {
    let print = |byte: u8, ack: Option<bool>| {
        println!("{byte:02X}");
        if let Some(ack) = ack.filter(|_| traffic.bus == Some(Bus::I2c)) {
            println!("{}", if ack { "ACK" } else { "NACK" });
        }
    };
    for step in &traffic.script.steps {
        match step.value {
            Action::Start => println!("S"),
            Action::Stop => println!("P"),
            Action::Write { byte, count, recorded_ack } => {
                (0..count).for_each(|_| print(byte, recorded_ack))
            }
            Action::Read { count, ack_last, recorded: Some(byte) } => {
                (1..=count).for_each(|nth| print(byte, Some(nth < count || ack_last)));
            }
            _ => {}
        }
    }
}

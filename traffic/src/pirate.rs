//! What a Bus Pirate's terminal showed: prompts, the output of versions 3 to 5, and the sniffer's.
//!
//! The output is read where there is any, as it has the acknowledges and answers. A command
//! with none is read as typed.

use crate::error::{Fault, quote};
use crate::notation;
use crate::recorder::{Place, Recorder};
use crate::script::Action;
use crate::text::{Lines, Source};
use crate::traffic::{Bus, Format, Options, Traffic};
use crate::units::{byte, duration, integer};

/// Whether a line can only be from a Bus Pirate.
pub(crate) fn recognises(line: &str) -> bool {
    let line = clean(line);
    let run_together = ["+0X", "-0X", "(0X"].iter().any(|joint| line.contains(joint));
    prompt(&line).is_some() || condition(&line).is_some() || line.starts_with('[') && run_together
}

/// What the screen showed of a line, in capitals but for a prompt's command, without remarks.
fn clean(line: &str) -> String {
    let mut shown = String::new();
    let mut chars = line.chars();
    while let Some(c) = chars.next() {
        match c {
            '\u{1B}' if chars.next() == Some('[') => drop(chars.find(|c| ('@'..='~').contains(c))),
            '\u{8}' | '\u{7F}' => drop(shown.pop()),
            c if c.is_control() && c != '\t' => {}
            // Web pages turn `0x07` into this.
            '×' => shown.push('x'),
            c => shown.push(c),
        }
    }
    let mut text =
        shown.split("<<<").next().unwrap_or_default().split('#').next().unwrap_or_default().trim();
    // Terminal programs can stamp each line with the time.
    if let Some((stamp, rest)) = text.strip_prefix('[').and_then(|text| text.split_once(']'))
        && stamp.matches(':').count() >= 2
        && stamp.chars().all(|c| c.is_ascii_digit() || " -.:T".contains(c))
    {
        text = rest.trim_start();
    }
    let (mode, typed) = text.split_at(text.find('>').unwrap_or(text.len()));
    mode.to_ascii_uppercase() + typed
}

/// What the Bus Pirate is set to.
#[derive(Clone, Copy, PartialEq)]
enum Mode {
    /// There has been no prompt, or only that of HiZ.
    Unknown,
    Bus(Bus),
    Other,
}

/// A prompt's mode, and what was typed.
fn prompt(line: &str) -> Option<(Mode, &str)> {
    let (name, typed) = line.split_once('>')?;
    let mode = match name {
        "I2C" => Mode::Bus(Bus::I2c),
        "SPI" | "3WIRE" => Mode::Bus(Bus::Spi),
        "HIZ" => Mode::Unknown,
        "UART" | "2WIRE" | "1-WIRE" | "DIO" => Mode::Other,
        _ => return None,
    };
    Some((mode, typed.trim()))
}

/// The bus of a line that reports a transfer's start or end, and whether it is the start.
fn condition(line: &str) -> Option<(Bus, bool)> {
    let words: Vec<_> = line.split_whitespace().take(5).collect();
    match words.strip_suffix(&["BIT"]).or(words.strip_suffix(&["CONDITION"])).unwrap_or(&words) {
        ["I2C", "START"] | ["I2C", "REPEATED", "START"] => Some((Bus::I2c, true)),
        ["I2C", "STOP"] => Some((Bus::I2c, false)),
        ["CS" | "/CS", "ENABLED"] | ["CS", "SELECT", ..] => Some((Bus::Spi, true)),
        ["CS" | "/CS", "DISABLED"] | ["CS", "DESELECT", ..] => Some((Bus::Spi, false)),
        _ => None,
    }
}

struct Log {
    recorder: Recorder,
    /// The bus that `--bus` asks for.
    asked: Option<Bus>,
    mode: Mode,
    /// Whether a transfer has fixed the recorder's bus.
    settled: bool,
    /// A command that has shown no output yet, and its line.
    typed: Option<(usize, String)>,
    /// Whether the bytes of the line before were read, as the next line may go on with them.
    reading: Option<bool>,
}

pub(crate) fn read(source: &mut dyn Source, options: &Options) -> Result<Traffic, Fault> {
    let recorder = Recorder::new(options.bus.unwrap_or(Bus::I2c));
    let mut log = Log {
        recorder,
        asked: options.bus,
        mode: Mode::Unknown,
        settled: false,
        typed: None,
        reading: None,
    };
    let mut lines = Lines::new(source)?;
    while let Some((number, line)) = lines.next()? {
        log.line(number, &clean(line))?;
    }
    log.run_typed()?;
    log.recorder.finish(Format::BusPirate)
}

impl Log {
    fn line(&mut self, number: usize, line: &str) -> Result<(), Fault> {
        let Some(first) = line.split_whitespace().next() else {
            return Ok(());
        };
        let continued = self.reading.take();
        if let Some((mode, typed)) = prompt(line) {
            self.run_typed()?;
            self.mode = mode;
            self.typed = Some((number, typed.to_owned()));
            return Ok(());
        }
        let condition = condition(line);
        // Output shows the mode better than a prompt does, unless it may be a UART's text.
        if let Some((bus, _)) = condition.filter(|_| self.mode != Mode::Other) {
            self.mode = Mode::Bus(bus);
        }
        if self.ignoring() {
            return Ok(());
        }
        let labelled =
            ["WRITE:", "READ:", "TX:", "RX:"].iter().any(|label| first.starts_with(label));
        if let Some((bus, start)) = condition {
            if start {
                self.start(number, bus)?
            } else {
                self.recorder.stop(Place::line(number))?
            }
        } else if labelled
            || matches!(first, "ACK" | "NACK")
            || continued.is_some() && integer(first).is_some()
        {
            self.bytes(number, line, continued)?;
        } else if let Some(time) =
            line.strip_prefix("DELAY").filter(|time| time.contains(|c: char| c.is_ascii_digit()))
        {
            let time =
                duration(time.trim_start_matches(':')).map_err(|cause| Fault::at(number, cause))?;
            self.recorder.wait(number, time)?;
        } else if self.is_sniffed(line) {
            self.sniffed(number, line)?;
        } else if !line.contains("ERROR") && !line.contains("INVALID") {
            return Ok(());
        }
        // The command has shown what it did, or that it was refused.
        self.typed = None;
        Ok(())
    }

    fn ignoring(&self) -> bool {
        match self.mode {
            Mode::Unknown => false,
            Mode::Bus(bus) => self.asked.is_some_and(|asked| asked != bus),
            Mode::Other => true,
        }
    }

    fn start(&mut self, line: usize, bus: Bus) -> Result<(), Fault> {
        if self.settled && bus != self.recorder.bus {
            return Err(Fault::at(line, "the log holds both I²C and SPI: choose with --bus"));
        }
        (self.settled, self.recorder.bus) = (true, bus);
        self.recorder.start(Place::line(line))
    }

    /// Output such as `WRITE: 0x70 ACK`, `RX: 0x01 ACK 0x02 NACK` or `WRITE: 0x05 READ: 0xFF`.
    fn bytes(&mut self, number: usize, line: &str, mut reading: Option<bool>) -> Result<(), Fault> {
        let place = Place::line(number);
        let mut words = line.split_inclusive(':').flat_map(str::split_whitespace).peekable();
        let value = |word: &str| byte(word).map_err(|cause| Fault::at(number, cause));
        while let Some(word) = words.next() {
            match word {
                "WRITE:" | "TX:" => reading = Some(false),
                "READ:" | "RX:" => reading = Some(true),
                "ACK" | "YES" => self.recorder.acknowledge(true),
                "NACK" | "NO" => self.recorder.acknowledge(false),
                // Early firmware writes `GOT ACK: YES`.
                "GOT" | "ACK:" | "*(N)ACK" | "PENDING" => {}
                _ if reading == Some(true) => {
                    self.recorder.read(place, Some(value(word)?), None)?
                }
                _ if self.recorder.bus == Bus::I2c => {
                    self.recorder.write(place, value(word)?, None)?
                }
                _ => {
                    let answer = words
                        .next_if(|&word| matches!(word, "READ:" | "RX:"))
                        .and_then(|_| words.next());
                    self.recorder.exchange(place, value(word)?, answer.map(value).transpose()?)?;
                }
            }
        }
        self.reading = reading;
        Ok(())
    }

    fn is_sniffed(&self, line: &str) -> bool {
        let bare = line.trim_start_matches(['[', ']', ' ']);
        (bare.is_empty() || bare.starts_with("0X"))
            && (bare.len() < line.len() || self.recorder.is_open())
    }

    /// The sniffer's `[0x70+0xC8-]` for I²C, and `[0x81(0x00)]` for SPI.
    fn sniffed(&mut self, number: usize, line: &str) -> Result<(), Fault> {
        let place = Place::line(number);
        let bus = match self.mode {
            Mode::Bus(bus) => bus,
            _ if !line.contains("0X") => self.recorder.bus,
            _ if line.contains('(') => Bus::Spi,
            _ => Bus::I2c,
        };
        let mut rest = line;
        while let Some(c) = rest.chars().next() {
            let hex = |at| {
                rest.get(at..at + 4)
                    .filter(|text| text.starts_with("0X"))
                    .and_then(|text| byte(text).ok())
            };
            let mut length = c.len_utf8();
            match (c, hex(0)) {
                ('[', _) => self.start(number, bus)?,
                (']', _) => self.recorder.stop(place)?,
                ('+' | '-', _) => self.recorder.acknowledge(c == '+'),
                (_, Some(sent))
                    if rest.get(4..5) == Some("(")
                        && rest.get(9..10) == Some(")")
                        && hex(5).is_some() =>
                {
                    self.recorder.exchange(place, sent, hex(5))?;
                    length = 10;
                }
                (_, Some(value)) => {
                    self.recorder.byte(place, value, None)?;
                    length = 4;
                }
                _ if c.is_whitespace() => {}
                _ => {
                    return Err(Fault::at(
                        number,
                        format!("{} is not a sniffer's output", quote(rest)),
                    ));
                }
            }
            rest = &rest[length..];
        }
        Ok(())
    }

    fn run_typed(&mut self) -> Result<(), Fault> {
        let Some((number, typed)) = self.typed.take() else {
            return Ok(());
        };
        let (Mode::Bus(bus), false) = (self.mode, self.ignoring()) else {
            return Ok(());
        };
        // Anything else is a menu command, such as `W` for the power supplies.
        let on_bus = |c: char| "[]{}&%".contains(c) || c.is_ascii_digit();
        if !typed.starts_with(on_bus)
            && !typed.contains(['[', '{'])
            && notation::typed(&typed).is_err()
        {
            return Ok(());
        }
        let place = Place::line(number);
        for action in notation::typed(&typed).map_err(|cause| Fault::at(number, cause))? {
            match action {
                Action::Start => self.start(number, bus)?,
                Action::Stop => self.recorder.stop(place)?,
                Action::Wait(time) => self.recorder.wait(number, time)?,
                Action::Bits { value, count } => self.recorder.bits(place, value, count)?,
                Action::Write { .. } | Action::Read { .. } if !self.recorder.is_open() => {
                    return Err(Fault::at(number, "a byte outside a transfer: open one with `[`"));
                }
                Action::Write { byte, count, .. } => {
                    (0..count).try_for_each(|_| self.recorder.write(place, byte, None))?
                }
                Action::Read { count, .. } => {
                    (0..count).try_for_each(|_| self.recorder.read(place, None, None))?
                }
                _ => {}
            }
        }
        Ok(())
    }
}

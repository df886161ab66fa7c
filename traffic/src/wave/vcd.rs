//! Value change dumps.
//!
//! The `vcd` crate's parser refuses what real I²C dumps hold: names with spaces from sigrok, and
//! VHDL's weak `H` for a pulled-up line. It also buffers a comment or vector of any length.

use std::collections::HashMap;

use super::{Channel, NOMINAL_RATE, Sample, Sink, Timebase, Waveform};
use crate::error::{Fault, quote};
use crate::limits::MAX_CHANNELS;
use crate::pace::{SECOND, tick_time};
use crate::text::{Lines, Source};

/// Bytes in one declaration, and in a signal's whole path.
const MAX_DECLARATION: usize = 2048;

/// Whether a line can only be from the head of a VCD.
pub(crate) fn recognises(line: &str) -> bool {
    let mut words = line.split_whitespace();
    let first = words.clone().next().is_some_and(|word| word.starts_with('$') && word.len() > 1);
    first && words.any(|word| matches!(word, "$timescale" | "$scope" | "$var" | "$enddefinitions"))
}

pub(crate) struct Dump<'a> {
    source: &'a mut dyn Source,
    header: Header,
    sample_rate: Option<u64>,
}

#[derive(Default)]
struct Header {
    channels: Vec<Channel>,
    /// The signal that each one-bit identifier code stands for.
    signals: HashMap<String, usize>,
    scopes: Vec<String>,
    /// So many nanoseconds in so many ticks.
    timescale: Option<(u64, u64)>,
}

/// Feeds each word of the file to `visit`, until that returns false. Tells whether it did.
fn words(
    source: &mut dyn Source,
    mut visit: impl FnMut(usize, &str) -> Result<bool, Fault>,
) -> Result<bool, Fault> {
    let mut lines = Lines::new(source)?;
    while let Some((number, line)) = lines.next()? {
        for word in line.split_whitespace() {
            if !visit(number, word)? {
                return Ok(true);
            }
        }
    }
    Ok(false)
}

impl<'a> Dump<'a> {
    pub fn open(source: &'a mut dyn Source, sample_rate: Option<u64>) -> Result<Self, Fault> {
        let mut header = Header::default();
        let mut command = String::new();
        let complete = words(source, |line, word| {
            if word == "$end" {
                header.declare(&command).map_err(|cause| Fault::at(line, cause))?;
                command.clear();
            } else if command.len() <= MAX_DECLARATION
                && (word.starts_with('$') || !command.is_empty())
            {
                command.extend([word, " "]);
            }
            Ok(word != "$enddefinitions")
        })?;
        if !complete {
            return Err(Fault::new("the VCD is cut short: it has no `$enddefinitions`"));
        }
        Ok(Self { source, header, sample_rate })
    }
}

impl Header {
    fn declare(&mut self, command: &str) -> Result<(), String> {
        let words: Vec<_> = command.split_whitespace().collect();
        let path_length =
            || command.len() + self.scopes.iter().map(|scope| scope.len() + 1).sum::<usize>();
        match words[..] {
            ["$scope" | "$var", ..] if path_length() > MAX_DECLARATION => {
                return Err(format!(
                    "a name with its scopes is limited to {MAX_DECLARATION} bytes"
                ));
            }
            ["$timescale", ref scale @ ..] => self.timescale = Some(timescale(&scale.concat())?),
            ["$scope", _, ref name @ ..] => self.scopes.push(name.join(" ")),
            ["$upscope"] => drop(self.scopes.pop()),
            ["$var", _, _, _, ref name @ ..] if name.contains(&"$var") => {
                return Err("a declaration lacks its `$end`".into());
            }
            ["$var", "real" | "realtime" | "string" | "event", ..] => {}
            ["$var", _, "1", code, ref name @ ..] if !name.is_empty() => {
                self.channel(code, &name.join(" ").replace(" [", "["))?
            }
            ["$var", _, _, _, _, ..] => {}
            ["$scope" | "$upscope" | "$var", ..] => {
                return Err(format!("{} is not a valid declaration", quote(command.trim())));
            }
            _ => {}
        }
        Ok(())
    }

    fn channel(&mut self, code: &str, name: &str) -> Result<(), String> {
        let index = self.channels.len();
        if index == MAX_CHANNELS {
            return Err(format!("this passes the limit of {MAX_CHANNELS} one-bit signals"));
        }
        let signal = *self.signals.entry(code.to_owned()).or_insert(index);
        self.channels.push(Channel::new(&self.scopes, name, index, signal));
        Ok(())
    }
}

fn timescale(text: &str) -> Result<(u64, u64), String> {
    let bad = || format!("{} is not a timescale such as 1 ns", quote(text));
    let (count, unit) = text.split_at(text.find(char::is_alphabetic).ok_or_else(bad)?);
    let count = count.parse::<u32>().ok().filter(|&count| count > 0).ok_or_else(bad)?;
    let step = ["s", "ms", "us", "ns", "ps", "fs"]
        .iter()
        .position(|known| known.eq_ignore_ascii_case(unit));
    Ok((u64::from(count) * SECOND as u64, 1000u64.pow(step.ok_or_else(bad)? as u32)))
}

/// What the next word of the dump is.
#[derive(Clone, Copy, PartialEq)]
enum Next {
    Header,
    Comment,
    Change,
    /// The identifier code for a vector that ends in this value.
    Code(u8),
}

struct Scan<'a> {
    /// The wanted codes, each with its bits in a sample.
    codes: Vec<(&'a str, u32)>,
    timescale: (u64, u64),
    next: Next,
    tick: u64,
    levels: u32,
    /// The line of a change that has yet to be passed on.
    changed: Option<usize>,
    sent: Option<u32>,
}

impl Scan<'_> {
    fn word(&mut self, line: usize, word: &str, sink: Sink) -> Result<(), Fault> {
        let bytes = word.as_bytes();
        match (self.next, bytes[0].to_ascii_lowercase()) {
            (Next::Header, _) if word != "$enddefinitions" => {}
            (Next::Comment, _) if word != "$end" => {}
            (Next::Header | Next::Comment, _) => self.next = Next::Change,
            (Next::Code(value), _) => self.change(line, word, value),
            (_, b'$') if word == "$comment" => self.next = Next::Comment,
            // The initial values are a sample of their own, even if changes follow at once.
            (_, b'$') if word == "$end" && self.sent.is_none() => self.flush(sink)?,
            (_, b'$') => {}
            (_, b'#') => {
                let tick = word[1..]
                    .parse()
                    .map_err(|_| Fault::at(line, format!("{} is not a time", quote(word))))?;
                if tick < self.tick {
                    return Err(Fault::at(
                        line,
                        format!("time goes backwards, from #{} to #{tick}", self.tick),
                    ));
                }
                if tick > self.tick {
                    self.flush(sink)?;
                }
                self.tick = tick;
            }
            (_, b'b' | b'r' | b's') => self.next = Next::Code(bytes[bytes.len() - 1]),
            (_, value) if b"01xzuwlh-".contains(&value) => match &word[1..] {
                "" => self.next = Next::Code(value),
                code => self.change(line, code, value),
            },
            _ => {
                return Err(Fault::at(
                    line,
                    format!("{} is neither a time nor a value change", quote(word)),
                ));
            }
        }
        Ok(())
    }

    fn change(&mut self, line: usize, code: &str, value: u8) {
        self.next = Next::Change;
        for (_, bit) in self.codes.iter().filter(|&&(wanted, _)| wanted == code) {
            // A line that floats is pulled up, and one that is unknown keeps its level.
            match value.to_ascii_lowercase() {
                b'0' | b'l' => self.levels &= !bit,
                b'1' | b'h' | b'z' => self.levels |= bit,
                _ => continue,
            }
            self.changed = Some(line);
        }
    }

    fn flush(&mut self, sink: Sink) -> Result<(), Fault> {
        let line = self.changed.take();
        if line.is_none() || self.sent.replace(self.levels) == Some(self.levels) {
            return Ok(());
        }
        let time = tick_time(self.tick, self.timescale.0, self.timescale.1);
        sink(Sample { time, line, levels: self.levels })
    }
}

impl Waveform for Dump<'_> {
    fn channels(&self) -> &[Channel] {
        &self.header.channels
    }

    fn timebase(&self) -> Timebase {
        match self.header.timescale {
            Some(_) => Timebase::Times,
            None => self.sample_rate.map_or(Timebase::Unknown, Timebase::Rate),
        }
    }

    fn scan(&mut self, wanted: &[usize], sink: Sink) -> Result<(), Fault> {
        let Header { channels, signals, timescale, .. } = &self.header;
        let code = |channel: usize| {
            signals.iter().find(|&(_, &signal)| signal == channels[channel].signal)
        };
        let mut scan = Scan {
            codes: wanted
                .iter()
                .enumerate()
                .filter_map(|(bit, &channel)| Some((code(channel)?.0.as_str(), 1 << bit)))
                .collect(),
            timescale: timescale
                .unwrap_or((SECOND as u64, self.sample_rate.unwrap_or(NOMINAL_RATE))),
            next: Next::Header,
            tick: 0,
            levels: (0..wanted.len()).fold(0, |levels, bit| levels | 1 << bit),
            changed: None,
            sent: None,
        };
        words(self.source, |line, word| scan.word(line, word, sink).map(|()| true))?;
        if scan.next != Next::Change {
            return Err(Fault::new("the VCD is cut short, within a value change or a comment"));
        }
        scan.flush(sink)
    }
}

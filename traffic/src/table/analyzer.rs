//! The export of Saleae's I²C analyzer: a row for each data byte, and for each address that was
//! not acknowledged. It shows neither START nor STOP, so every transfer is given both.

use super::Header;
use super::addresses::Addresses;
use super::cell::{self, Order};
use crate::error::{Fault, quote};
use crate::pace::{Clocks, Nanos, SECOND};
use crate::recorder::{Place, Recorder};
use crate::text::Source;
use crate::traffic::{Bus, Options, Traffic};

/// The export does not give its sample rate. It is taken to be 1 MHz or more.
const COARSEST_SAMPLING: Nanos = 1000;

struct Entry {
    line: usize,
    time: Nanos,
    packet: String,
    address: u8,
    read: bool,
    data: Option<u8>,
    ack: Option<bool>,
}

impl Entry {
    /// Whether this byte can be of the same transfer as the row before.
    fn may_follow(&self, before: &Self) -> bool {
        let same_target = (self.address, self.read) == (before.address, before.read);
        let same_packet = match (before.data, before.ack) {
            // A refused address has no packet number. Bytes that follow it are refused too.
            (None, Some(false)) => !self.read && self.ack == Some(false),
            (Some(_), Some(false)) if self.read => false,
            _ => self.packet == before.packet,
        };
        self.data.is_some() && same_target && same_packet
    }
}

/// In the radix "ASCII & Hex", Logic 1 does not escape the byte that is a quote.
pub(super) fn mend_quote(row: &str) -> String {
    row.replace(",\" (0x22),", ",0x22,")
}

fn direction(text: &str) -> Result<bool, String> {
    match text.to_ascii_lowercase().as_str() {
        "read" | "r" => Ok(true),
        "write" | "w" => Ok(false),
        _ => Err(format!("{} is neither Read nor Write", quote(text))),
    }
}

fn acknowledge(text: &str) -> Result<Option<bool>, String> {
    match text.to_ascii_lowercase().as_str() {
        "ack" => Ok(Some(true)),
        "nak" | "nack" => Ok(Some(false)),
        "missing ack/nak" => Ok(None),
        _ => Err(format!("{} is neither ACK nor NAK", quote(text))),
    }
}

fn entries(
    source: &mut dyn Source,
    header: &Header,
    mut visit: impl FnMut(&Entry, Option<&Entry>) -> Result<(), Fault>,
) -> Result<(), Fault> {
    if header.column("MOSI").is_some() {
        return Err(Fault::new(
            "the SPI analyzer's export does not show CE: export the raw data, or Logic 2's table",
        ));
    }
    let (time, unit) = header.time_column().unwrap_or_default();
    let unit = unit.map_or_else(|| header.needed("Time [s]").map(|_| SECOND), Ok)?;
    let (packet, address, data) =
        (header.needed("Packet ID")?, header.needed("Address")?, header.needed("Data")?);
    let (read, ack) =
        (header.needed("Read/Write")?, header.needed("ACK/NACK").or(header.needed("ACK/NAK"))?);
    let (mut order, mut before) = (Order::default(), None);
    header.rows(source, |row| {
        let entry = Entry {
            line: row.line,
            time: row.get(time, |text| cell::time(text, unit))?,
            packet: row.cells[packet].to_owned(),
            address: row.get(address, cell::byte)?,
            read: row.get(read, direction)?,
            data: row.optional(Some(data), cell::byte)?,
            ack: row.get(ack, acknowledge)?,
        };
        if entry.data.is_none() && entry.ack == Some(true) {
            row.get(data, cell::byte)?;
        }
        order.check(entry.line, entry.time)?;
        visit(&entry, before.as_ref())?;
        before = Some(entry);
        Ok(())
    })
}

pub(crate) fn read(
    source: &mut dyn Source,
    header: &Header,
    options: &Options,
) -> Result<Traffic, Fault> {
    let mut addresses = Addresses::default();
    let (mut first_packet, mut numbered, mut byte_time) = (None, false, Nanos::MAX);
    entries(source, header, |entry, before| {
        addresses.see(
            entry.line,
            entry.address,
            entry.read,
            entry.data.is_some() && entry.ack == Some(true),
        );
        if !entry.packet.is_empty() {
            numbered |= *first_packet.get_or_insert_with(|| entry.packet.clone()) != entry.packet;
        }
        byte_time = byte_time.min(before.map_or(Nanos::MAX, |before| entry.time - before.time));
        Ok(())
    })?;
    let (width, note) = addresses.width(options.address_bits, false)?;
    let mut recorder = Recorder::new(Bus::I2c);
    recorder.notes.push(note);
    if !numbered {
        recorder.notes.push(
            "the packet IDs never change, so a gap long enough for an address is taken \
             to start a transfer; the raw data or Logic 2's table would show for certain"
                .into(),
        );
    }
    let mut last = 0;
    entries(source, header, |entry, before| {
        let untimed = Place::line(entry.line);
        let clocks = Clocks::instant(entry.time, cell::rounding(entry.time).max(COARSEST_SAMPLING));
        let place = Place { clocks: Some(clocks), ..untimed };
        let close = |before: &Entry| {
            numbered || ((entry.time - before.time) as f64) < 1.9 * byte_time as f64
        };
        if !before.is_some_and(|before| entry.may_follow(before) && close(before)) {
            recorder.stop(Place::line(last))?;
            recorder.start(untimed)?;
            let address = width.byte(entry.address, entry.read);
            match entry.data {
                Some(_) => recorder.write(untimed, address, Some(true))?,
                None => recorder.write(place, address, entry.ack)?,
            }
        }
        last = entry.line;
        entry.data.map_or(Ok(()), |data| recorder.byte(place, data, entry.ack))
    })?;
    recorder.stop(Place::line(last))?;
    recorder.finish(header.format)
}

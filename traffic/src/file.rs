//! Tells the formats apart by their content, and hands a file to its reader.

use std::io::{Read, Seek, SeekFrom};

use crate::error::{Error, Fault};
use crate::limits::{MAX_CAPTURE_SIZE, MAX_SCRIPT_SIZE};
use crate::table::{self, DELIMITERS, Header};
use crate::text::{self, Lines, Source};
use crate::traffic::{Bus, Format, Options, Traffic};
use crate::wave::{self, sigrok, vcd};
use crate::{notation, pirate, shell};

/// How far into a file its format must show.
const LINES_TO_RECOGNISE: usize = 10_000;

/// Reads a script or a capture, telling which by its content. `name` is for messages.
///
/// Captures are streamed, some of them twice.
///
/// ```
/// use segdrive_traffic::{Format, Options, read};
///
/// let file = std::io::Cursor::new("i2cset -y 1 0x38 0xC8");
/// let traffic = read("on.sh", file, &Options::default())?;
/// assert_eq!(traffic.format, Format::Shell);
/// assert_eq!(traffic.script.to_string(), "[0x70 0xC8]\n");
/// # Ok::<(), segdrive_traffic::Error>(())
/// ```
pub fn read(name: &str, mut input: impl Read + Seek, options: &Options) -> Result<Traffic, Error> {
    read_any(&mut input, options).map_err(|fault| fault.in_file(name))
}

enum Kind {
    Script,
    Sigrok,
    Vcd,
    Table(Header),
    BusPirate,
    Shell { root_prompt: bool },
}

fn read_any(source: &mut dyn Source, options: &Options) -> Result<Traffic, Fault> {
    if options.address_bits.is_some_and(|bits| bits != 7 && bits != 8) {
        return Err(Fault::new("--address-bits must be 7 or 8"));
    }
    if options.sample_rate == Some(0) {
        return Err(Fault::new("--sample-rate must be above zero"));
    }
    let size = source.seek(SeekFrom::End(0))?;
    if size > MAX_CAPTURE_SIZE {
        return Err(Fault::new(format!(
            "a capture is limited to {} GiB: save a shorter part",
            MAX_CAPTURE_SIZE >> 30
        )));
    }
    let rate = options.sample_rate;
    let mut traffic = match recognise(source)? {
        Kind::Script => script(source, size),
        Kind::Sigrok => wave::read(sigrok::Session::open(source, rate)?, Format::Sigrok, options),
        Kind::Vcd => wave::read(vcd::Dump::open(source, rate)?, Format::Vcd, options),
        Kind::Table(header) => match header.format {
            Format::SaleaeTable => table::frames::read(source, &header, options),
            Format::SaleaeAnalyzer => table::analyzer::read(source, &header, options),
            format => wave::read(table::raw::Levels::new(source, header, rate)?, format, options),
        },
        Kind::BusPirate => pirate::read(source, options),
        Kind::Shell { root_prompt } => shell::read(source, root_prompt),
    }?;
    if let (Some(asked), Some(found)) = (options.bus, traffic.bus)
        && asked != found
    {
        return Err(Fault::new(format!("--bus asks for {asked}, but the file holds {found}")));
    }
    traffic.notes.extend(idle_flags(&traffic, options));
    Ok(traffic)
}

fn recognise(source: &mut dyn Source) -> Result<Kind, Fault> {
    let head = text::head(source)?;
    if head.starts_with(b"PK\x03\x04") || head.starts_with(b"PK\x05\x06") {
        return Ok(Kind::Sigrok);
    }
    for (magic, cause) in [
        (&b"\x1F\x8B"[..], "this is compressed with gzip: unpack it"),
        (b"<SALEAE>", "this is Saleae's binary export: export CSV"),
        (b"\xD0\xCF\x11\xE0", "this is an office document: save the sheet as CSV"),
    ] {
        if head.starts_with(magic) {
            return Err(Fault::new(cause));
        }
    }
    recognise_text(Lines::new(source)?)
}

fn recognise_text(mut lines: Lines) -> Result<Kind, Fault> {
    let (mut log, mut commented_tool, mut transfers, mut rows) = (None, false, false, 0);
    // Logs skip the lines that they do not know, so a script with a log's line pasted in must
    // stay a script, or its expectations would pass unchecked.
    let mut statements = false;
    while let Some((number, line)) =
        lines.next()?.filter(|&(number, _)| number <= LINES_TO_RECOGNISE)
    {
        let start = line.trim_start();
        if start.starts_with('#') {
            commented_tool |= shell::recognises(line, true);
        } else if !statements && notation::recognises(line) {
            statements = true;
        } else if log.is_some() {
            continue;
        } else if vcd::recognises(line) {
            return Ok(Kind::Vcd);
        } else if pirate::recognises(line) {
            log = Some(Kind::BusPirate);
        } else if shell::recognises(line, false) {
            log = Some(Kind::Shell { root_prompt: false });
        } else if let Some(header) = Header::recognise(number, line) {
            return Ok(Kind::Table(header));
        } else {
            transfers |= start.starts_with(['[', '{']) || line.contains("[0x");
            rows += usize::from(line.contains(DELIMITERS));
        }
    }
    match log {
        _ if statements => Ok(Kind::Script),
        Some(log) => Ok(log),
        None if transfers => Ok(Kind::Script),
        None if commented_tool => Ok(Kind::Shell { root_prompt: true }),
        None if rows > 1 => Err(Fault::new(
            "this is a table, but its header is missing or is not one of Saleae's, such as \
             `Time [s],SCL,SDA`, `name,type,start_time,…` or `Time [s],Packet ID,Address,…`",
        )),
        None => Ok(Kind::Script),
    }
}

fn script(source: &mut dyn Source, size: u64) -> Result<Traffic, Fault> {
    notation::check_size(size)?;
    let mut bytes = Vec::new();
    source.rewind()?;
    source.take(MAX_SCRIPT_SIZE + 1).read_to_end(&mut bytes)?;
    let script = notation::parse(&text::decode(&bytes)?)?;
    Ok(Traffic { script, format: Format::Script, bus: None, notes: Vec::new() })
}

/// Notes on the flags that mean nothing for this file.
fn idle_flags(traffic: &Traffic, options: &Options) -> Vec<String> {
    let raw = matches!(traffic.format, Format::Vcd | Format::Sigrok | Format::SaleaeRaw);
    let table = matches!(traffic.format, Format::SaleaeTable | Format::SaleaeAnalyzer);
    let flags = [
        ("--scl", options.scl.is_some() && !raw),
        ("--sda", options.sda.is_some() && !raw),
        ("--ce", options.ce.is_some() && !raw),
        ("--sample-rate", options.sample_rate.is_some() && !raw),
        ("--bus", options.bus.is_some() && traffic.bus.is_none()),
        (
            "--address-bits",
            options.address_bits.is_some() && !(table && traffic.bus == Some(Bus::I2c)),
        ),
    ];
    let idle = flags.into_iter().filter(|&(_, idle)| idle);
    idle.map(|(flag, _)| format!("{flag} has no effect on this file")).collect()
}

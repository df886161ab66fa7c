//! What `i2ctransfer`, `i2cset` and `i2cget` put on the bus for their arguments.

use crate::error::quote;

/// Linux refuses more in one transfer.
const MAX_MESSAGES: usize = 42;

pub(super) enum Content {
    Write(Vec<u8>),
    Read(u16),
}

/// A START, a 7-bit address and some bytes.
pub(super) struct Message {
    pub address: u8,
    pub content: Content,
    pub stop: bool,
}

/// The Linux bus that a command uses, and what it sends there.
pub(super) fn parse(tool: &str, arguments: &[String]) -> Result<(String, Vec<Message>), String> {
    let is_option = |word: &&str| word.starts_with('-');
    let (options, words): (Vec<_>, Vec<_>) =
        arguments.iter().map(String::as_str).partition(is_option);
    let has = |letter| options.iter().any(|option| option.contains(letter));
    if has('V') || has('h') || arguments.is_empty() {
        return Ok(Default::default());
    }
    if has('m') {
        return Err(
            "with -m the value depends on what the chip held: write the value itself".into()
        );
    }
    if let Some(option) =
        options.iter().find(|option| !option.chars().all(|c| "-afyrvb".contains(c)))
    {
        return Err(format!("{} is not an option of {tool}", quote(option)));
    }
    let messages = match (tool, &words[..]) {
        ("i2ctransfer", [_, messages @ ..]) if !messages.is_empty() => transfer(messages)?,
        ("i2cset", [_, chip, register, rest @ ..]) => {
            set(address(chip)?, byte(register)?, rest, has('r'))?
        }
        ("i2cget", [_, chip, rest @ ..]) => get(address(chip)?, rest)?,
        _ => {
            return Err(format!(
                "{tool} lacks arguments: it takes a bus, then an address and data"
            ));
        }
    };
    Ok((words[0].to_owned(), messages))
}

/// A number as C reads it, where a leading zero means octal.
fn number(text: &str, limit: u16) -> Result<u16, String> {
    let (digits, radix) = match text.split_at_checked(2) {
        Some(("0x" | "0X", digits)) => (digits, 16),
        _ => (text, if text.starts_with('0') { 8 } else { 10 }),
    };
    let value = u16::from_str_radix(digits, radix).ok().filter(|&value| value <= limit);
    value.ok_or_else(|| format!("{} is not a number from 0 to {limit:#X}", quote(text)))
}

fn byte(text: &str) -> Result<u8, String> {
    number(text, 0xFF).map(|value| value as u8)
}

fn address(text: &str) -> Result<u8, String> {
    number(text, 0x7F)
        .map(|value| value as u8)
        .map_err(|cause| cause + ": i2c-tools takes 7-bit addresses")
}

fn transfer(words: &[&str]) -> Result<Vec<Message>, String> {
    let (mut words, mut messages, mut chip) = (words.iter(), Vec::new(), None);
    while let Some(word) = words.next() {
        let Some((direction @ ("r" | "w"), rest)) = word.split_at_checked(1) else {
            return Err(format!(
                "{} is not a message such as w2@0x38: is the length before it too short?",
                quote(word)
            ));
        };
        let (length, named) =
            rest.split_once('@').map_or((rest, None), |(length, chip)| (length, Some(chip)));
        chip = named.map(address).transpose()?.or(chip);
        let address = chip.ok_or("the first message needs an address, as in w2@0x38")?;
        let length = number(length, u16::MAX)?;
        let content = match direction {
            "r" => Content::Read(length),
            _ => Content::Write(data(&mut words, length.into())?),
        };
        if messages.len() == MAX_MESSAGES {
            return Err(format!("i2ctransfer sends at most {MAX_MESSAGES} messages"));
        }
        messages.push(Message { address, content, stop: words.len() == 0 });
    }
    Ok(messages)
}

/// A write's bytes. A suffix fills the rest of the message: `=` holds, `+` and `-` count.
fn data(words: &mut std::slice::Iter<&str>, length: usize) -> Result<Vec<u8>, String> {
    let mut bytes = Vec::new();
    while bytes.len() < length {
        let word = words
            .next()
            .ok_or_else(|| format!("the message has {} of its {length} bytes", bytes.len()))?;
        let (count, step) = match word.chars().last() {
            Some('=') => (length - bytes.len(), 0),
            Some('+') => (length - bytes.len(), 1),
            Some('-') => (length - bytes.len(), u8::MAX),
            Some('p') => {
                return Err(
                    "the pseudo-random suffix `p` is not supported: write the bytes out".into()
                );
            }
            _ => (1, 0),
        };
        let first = byte(word.strip_suffix(['=', '+', '-']).unwrap_or(word))?;
        bytes.extend(
            std::iter::successors(Some(first), |byte| Some(byte.wrapping_add(step))).take(count),
        );
    }
    Ok(bytes)
}

fn set(address: u8, register: u8, rest: &[&str], read_back: bool) -> Result<Vec<Message>, String> {
    let (values, mode) = match rest {
        [values @ .., mode] if mode.starts_with(char::is_alphabetic) => (values, *mode),
        [] => (rest, "c"),
        _ => (rest, "b"),
    };
    let plain = mode.strip_suffix('p').unwrap_or(mode);
    let mut bytes = vec![register];
    match (plain, values) {
        ("c", []) => {}
        ("b", [value]) => bytes.push(byte(value)?),
        ("w", [value]) => bytes.extend(number(value, u16::MAX)?.to_le_bytes()),
        ("i" | "s", _) if (1..=32).contains(&values.len()) => {
            bytes.extend((plain == "s").then_some(values.len() as u8));
            bytes.extend(values.iter().map(|value| byte(value)).collect::<Result<Vec<_>, _>>()?);
        }
        _ => {
            return Err(format!(
                "i2cset refuses {} values in mode {}: `c` takes none, `b` and `w` one, `i` and \
                 `s` 1 to 32",
                values.len(),
                quote(mode),
            ));
        }
    }
    if plain != mode {
        bytes.push(packet_error_code(address << 1, &bytes));
    }
    let mut messages = vec![Message { address, content: Content::Write(bytes), stop: true }];
    // Of a block, i2cset reads back one byte.
    if read_back {
        let length = if plain == "w" { 2 } else { 1 };
        messages.extend(fetch(address, (plain != "c").then_some(register), length, false));
    }
    Ok(messages)
}

/// SMBus's CRC-8, over the address byte and the data.
fn packet_error_code(address: u8, bytes: &[u8]) -> u8 {
    let shift = |crc: u8, _| crc << 1 ^ if crc & 0x80 == 0 { 0 } else { 0x07 };
    [address].iter().chain(bytes).fold(0, |crc, byte| (0..8).fold(crc ^ byte, shift))
}

fn get(address: u8, rest: &[&str]) -> Result<Vec<Message>, String> {
    let register = rest.first().map(|register| byte(register)).transpose()?;
    let (length, stop) = match rest {
        [] | [_] | [_, "b"] => (1, false),
        [_, "w"] => (2, false),
        [_, "c"] => (1, true),
        [_, "i"] => (32, false),
        [_, "i", length] => (number(length, 32)?, false),
        _ => return Err("only i2cget's modes `b`, `w`, `c` and `i` are supported".into()),
    };
    Ok(fetch(address, register, length, stop))
}

/// A read, after a write of the register's number that ends with STOP or runs straight on.
fn fetch(address: u8, register: Option<u8>, length: u16, stop: bool) -> Vec<Message> {
    let point =
        register.map(|register| Message { address, content: Content::Write(vec![register]), stop });
    point
        .into_iter()
        .chain([Message { address, content: Content::Read(length), stop: true }])
        .collect()
}

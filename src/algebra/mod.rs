//! Polynomials over index terms, simplification, interpolation and small points.

mod facts;
mod newton;
mod normal;
mod points;
mod poly;
mod render;
mod simplify;

pub use facts::Facts;
pub use newton::{Differences, series};
pub use normal::{Normaliser, branch, normalised};
pub use points::{Point, layer, small_points};
pub use poly::{Monomial, Poly, Polynomial};
pub use render::{as_exponential, numeral, render, render_collected};
pub use simplify::{Known, simplify};

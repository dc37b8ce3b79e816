//! Which groups of equations get a measure.

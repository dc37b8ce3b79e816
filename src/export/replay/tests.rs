//! Both provers accept our proofs, and reject them for false statements.

//! The chips, in rust-hdl.

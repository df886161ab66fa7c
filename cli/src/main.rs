//! The `segdrive` command.

fn main() {}

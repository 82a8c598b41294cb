//! The commands, one module each; `annotate` and `strip` share one.

pub(super) mod check;
pub(super) mod edit;
pub(super) mod explain;
pub(super) mod manual;
pub(super) mod report;
pub(super) mod verify;

//! The tests that use `pilat-c` from outside, with a module for each topic.

mod execution;
mod golden;
mod property;
mod support;

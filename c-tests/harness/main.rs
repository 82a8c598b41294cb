//! The tests that use `pilat-c` from outside, with a module for each topic.

mod golden;
mod support;

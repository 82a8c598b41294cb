//! The tests that use `pilat-c` from outside, with a module for each topic.

mod command;
mod documentation;
mod execution;
mod golden;
mod journey;
mod property;
mod support;

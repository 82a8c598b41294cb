//! The tests that use `pilat-c` from outside, with a module for each topic.

mod command;
mod documentation;
mod encodings;
mod execution;
mod first_release;
mod golden;
mod journey;
mod libc_headers;
mod limits;
mod placement;
mod proof_record;
mod property;
mod remark_codes;
mod support;

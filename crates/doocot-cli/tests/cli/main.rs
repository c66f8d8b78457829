//! Runs the binary as a user would, on small generated files.

mod encode;
mod forms;
mod mappability;
mod options;
mod refusals;
mod sandbox;
#[cfg(target_os = "linux")]
mod streams;

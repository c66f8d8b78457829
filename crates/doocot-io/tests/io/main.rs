//! The readers against generated files, and the pipeline against itself and the reference.
//! `doocot-cli` tests each form of input and each refusal from the outside.

mod pipeline;
mod readers;

//! Containers, arrays and output files, as their users meet them.

mod arrays;
mod container;
mod output;

//! Holds the mapper to its guarantee, and checks what it adds on top.

mod cases;
mod guarantee;
mod oracle;
mod pairs;
mod single;

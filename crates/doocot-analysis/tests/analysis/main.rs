//! Holds each analysis to brute force.

mod dictionary;
mod local;
mod mappability;
mod naive;
mod overlap;
mod rabema;

//! Alphabets and texts against plain vectors.

mod alphabet;
mod model;
mod persist;

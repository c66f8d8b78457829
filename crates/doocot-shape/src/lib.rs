//! The design of gapped q-grams: thresholds, specificity and best shapes.
//!
//! A q-gram filter counts the q-grams that a pattern shares with a stretch of text. Under Hamming
//! distance, q-grams with gaps can be heavier than contiguous ones and still lose no match:
//!
//! ```
//! use doocot_shape::{Shape, best_shape, threshold};
//!
//! // Three mismatches in 11 symbols can spoil every `###`, but not every `##-#`.
//! let gapped: Shape = "##-#".parse()?;
//! assert_eq!(threshold(&gapped, 11, 3)?, 1);
//! assert_eq!(threshold(Shape::contiguous(3)?, 11, 3)?, 0);
//!
//! let best = best_shape(50, 5, 20)?.unwrap();
//! assert_eq!((best.weight(), best.span()), (12, 19));
//! # Ok::<(), doocot_shape::ShapeError>(())
//! ```
//!
//! A shape has an *occurrence* at each start at which it fits into the pattern, and the occurrence
//! *survives* if none of its `#` lies on a mismatch. Each function takes one [`Shape`] or a
//! [`Family`], whose occurrences count together.
//!
//! | question | exactly | by integer program (feature `solver`) | quickly |
//! |---|---|---|---|
//! | How many occurrences always survive? | [`threshold`] | `threshold_by_solver` | [`greedy_threshold`] |
//! | Up to how many mismatches does one? | [`max_errors`] | `max_errors_by_solver` | [`greedy_max_errors`] |
//! | What passes that should not? | [`false_positives`] | | [`Sampler::false_positives`] |
//! | What is lost? | [`false_negatives`] | | [`Sampler::false_negatives`] |
//! | Which shapes are best? | [`best_shape`], [`best_family`] | | |
//!
//! The exact methods take exponential time. Where that would be more than some seconds, they
//! return [`ShapeError::TooLarge`].

mod best;
mod count;
mod error;
mod family;
mod greedy;
mod occurrences;
mod sample;
mod shape;
#[cfg(feature = "solver")]
mod solver;
mod threshold;
mod windows;

pub use best::{best_family, best_shape};
pub use count::{false_negatives, false_positives};
pub use error::ShapeError;
pub use family::Family;
pub use greedy::{UpperBound, greedy_max_errors, greedy_threshold};
pub use sample::{Estimate, Sampler};
pub use shape::Shape;
#[cfg(feature = "solver")]
pub use solver::{max_errors_by_solver, threshold_by_solver};
pub use threshold::{max_errors, threshold};

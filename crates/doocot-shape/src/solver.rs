//! Threshold and maximum error as integer programs.

use std::time::Duration;

use microlp::{ComparisonOp, OptimizationDirection, Problem, Variable};

use crate::Shape;
use crate::ShapeError;
use crate::occurrences::Occurrences;

const TIME_LIMIT: Duration = Duration::from_secs(30);

/// The [`threshold`](crate::threshold()) as a maximum-coverage problem: choose the mismatches that
/// spoil the most occurrences. The time does not grow with the span, so it suits long shapes.
///
/// # Errors
///
/// [`ShapeError::TooLarge`] if there is no proof of optimality within 30 seconds, and
/// [`ShapeError::Solver`].
pub fn threshold_by_solver(
    shapes: impl AsRef<[Shape]>,
    pattern_len: usize,
    max_errors: usize,
) -> Result<usize, ShapeError> {
    let occurrences = Occurrences::new(shapes.as_ref(), pattern_len)?;
    if occurrences.len() == 0 {
        return Ok(0);
    }
    let mut problem = Problem::new(OptimizationDirection::Minimize);
    let mismatches: Vec<_> = (0..pattern_len).map(|_| problem.add_binary_var(0.0)).collect();
    for positions in occurrences.iter() {
        let survives = problem.add_binary_var(1.0);
        let read = positions.iter().map(|&position| mismatches[position]);
        problem.add_constraint(sum(read.chain([survives])), ComparisonOp::Ge, 1.0);
    }
    problem.add_constraint(sum(mismatches), ComparisonOp::Le, max_errors.min(pattern_len) as f64);
    optimum(problem)
}

/// [`max_errors`](crate::max_errors) as a set-cover problem: one less than the fewest mismatches
/// that spoil every occurrence.
///
/// # Errors
///
/// As for [`threshold_by_solver`].
pub fn max_errors_by_solver(
    shapes: impl AsRef<[Shape]>,
    pattern_len: usize,
) -> Result<Option<usize>, ShapeError> {
    let occurrences = Occurrences::new(shapes.as_ref(), pattern_len)?;
    if occurrences.len() == 0 {
        return Ok(None);
    }
    let mut problem = Problem::new(OptimizationDirection::Minimize);
    let mismatches: Vec<_> = (0..pattern_len).map(|_| problem.add_binary_var(1.0)).collect();
    for positions in occurrences.iter() {
        let read = positions.iter().map(|&position| mismatches[position]);
        problem.add_constraint(sum(read), ComparisonOp::Ge, 1.0);
    }
    Ok(optimum(problem)?.checked_sub(1))
}

fn sum(variables: impl IntoIterator<Item = Variable>) -> Vec<(Variable, f64)> {
    variables.into_iter().map(|variable| (variable, 1.0)).collect()
}

fn optimum(mut problem: Problem) -> Result<usize, ShapeError> {
    problem.set_time_limit(TIME_LIMIT);
    let outcome =
        problem.solve().map_err(|error| ShapeError::Solver { message: error.to_string() })?;
    let proven = outcome.solution().filter(|_| outcome.is_optimal());
    let optimum = proven.map(|solution| solution.objective().round() as usize);
    optimum.ok_or(ShapeError::TooLarge { limit: "the solver has 30 seconds" })
}

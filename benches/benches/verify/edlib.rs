//! The two functions of `edlib.h` that the benchmark needs.

use std::ffi::{c_char, c_int, c_void};

const MODE_INFIX: c_int = 2;
const TASK_DISTANCE: c_int = 0;

#[repr(C)]
struct Config {
    k: c_int,
    mode: c_int,
    task: c_int,
    equalities: *const c_void,
    equality_count: c_int,
}

#[repr(C)]
struct Outcome {
    status: c_int,
    distance: c_int,
    ends: *mut c_int,
    starts: *mut c_int,
    location_count: c_int,
    alignment: *mut u8,
    alignment_len: c_int,
    alphabet_len: c_int,
}

#[link(name = "edlib")]
unsafe extern "C" {
    fn edlibAlign(
        query: *const c_char,
        query_len: c_int,
        target: *const c_char,
        target_len: c_int,
        config: Config,
    ) -> Outcome;
    fn edlibFreeAlignResult(outcome: Outcome);
}

/// The least distance of the pattern to a substring of the text, if it is within the limit.
pub fn infix_distance(pattern: &[u8], text: &[u8], max_errors: usize) -> Option<usize> {
    let int = |number: usize| c_int::try_from(number).expect("a short input");
    let config = Config {
        k: int(max_errors),
        mode: MODE_INFIX,
        task: TASK_DISTANCE,
        equalities: std::ptr::null(),
        equality_count: 0,
    };
    // SAFETY: the structs mirror the header's, each pointer comes with its slice's length, and the
    // outcome is freed once.
    unsafe {
        let outcome = edlibAlign(
            pattern.as_ptr().cast(),
            int(pattern.len()),
            text.as_ptr().cast(),
            int(text.len()),
            config,
        );
        let distance = outcome.distance;
        edlibFreeAlignResult(outcome);
        usize::try_from(distance).ok()
    }
}

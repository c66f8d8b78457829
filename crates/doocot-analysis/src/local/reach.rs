//! How far an alignment gets from a cell with each number of errors (Ukkonen 1985).

/// What an error costs, where each symbol of the pattern earns 1. Unrelated DNA then loses score.
pub(super) const ERROR_COST: i64 = 4;

/// The symbols of pattern and text that an extension covers.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Stride {
    pub(super) pattern: usize,
    pub(super) text: usize,
}

/// For each number of errors from 0 on, the stride that covers most of the pattern.
///
/// `matches` compares a symbol of the pattern with one of the text, both counted from the cell,
/// and `room` says how many there are. The strides are exact up to `sure_errors`. After that,
/// diagonals are given up whose score is that many errors below the best.
pub(super) fn strides(
    room: Stride,
    sure_errors: usize,
    matches: impl Fn(usize, usize) -> bool,
) -> Vec<Stride> {
    const DEAD: isize = isize::MIN / 2;
    let (rows, columns) = (room.pattern as isize, room.text as isize);
    let slide = |mut row: isize, diagonal: isize| {
        let end = rows.min(columns - diagonal);
        row = row.min(end);
        if row < 0 || row + diagonal < 0 {
            return DEAD;
        }
        while row < end && matches(row as usize, (row + diagonal) as usize) {
            row += 1;
        }
        row
    };
    // The furthest row on each diagonal from `lowest` on.
    let (mut front, mut next, mut lowest) = (vec![slide(0, 0)], Vec::new(), 0);
    let (mut strides, mut best_score) = (Vec::new(), 0);
    for errors in 0.. {
        let diagonals = front.iter().zip(lowest..);
        let Some((&row, diagonal)) = diagonals.max_by_key(|&(&row, d)| (row, -isize::abs(d)))
        else {
            break;
        };
        strides.push(Stride { pattern: row as usize, text: (row + diagonal) as usize });
        if row == rows {
            break;
        }
        let cost = errors as i64 * ERROR_COST;
        best_score = best_score.max(row as i64 - cost);

        let at = |place: isize| front.get(place as usize).copied().unwrap_or(DEAD);
        next.clear();
        next.extend((-1..=front.len() as isize).map(|place| {
            slide((at(place) + 1).max(at(place + 1) + 1).max(at(place - 1)), lowest + place)
        }));
        let hopeless = best_score + cost - (sure_errors as i64 + 1) * ERROR_COST;
        let lives = |&row: &isize| row >= 0 && (errors < sure_errors || row as i64 > hopeless);
        let first = next.iter().position(lives).unwrap_or(0);
        let end = next.iter().rposition(lives).map_or(0, |last| last + 1);
        front.splice(.., next[first..end].iter().copied());
        lowest += first as isize - 1;
    }
    strides
}

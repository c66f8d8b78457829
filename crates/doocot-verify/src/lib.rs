//! Edit distance, search and alignment by Myers' bit-vector algorithm and by dynamic programming.

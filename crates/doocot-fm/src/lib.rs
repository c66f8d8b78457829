//! The Burrows-Wheeler transform, the FM-index and the bidirectional FM-index.

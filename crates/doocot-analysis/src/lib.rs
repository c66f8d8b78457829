//! Mappability, Rabema scoring, dictionary search, overlaps and local similarity.

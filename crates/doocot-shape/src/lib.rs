//! The design of gapped q-grams: thresholds, specificity and best shapes.

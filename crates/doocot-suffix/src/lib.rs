//! Suffix arrays, LCP arrays, suffix trees and q-gram indices.

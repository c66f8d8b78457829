//! A read mapper that misses no match, generic over index and filter.

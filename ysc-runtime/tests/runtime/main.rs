//! The run-time library, on languages that are compiled from specs.

mod readers;

//! The run-time library of ysc parsers.

#[doc(hidden)]
pub mod tables;
pub mod typed;

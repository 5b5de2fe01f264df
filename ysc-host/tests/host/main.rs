//! Compares the sites of inline sources with the values that they should have.

mod csharp;
mod java;
mod paths;
mod php;
mod support;

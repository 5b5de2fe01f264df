//! What is read from a forest.

mod delimiters;
mod enumeration;
mod lexing;
mod properties;
mod scale;
mod support;
mod theses;

//! Checks the public operations, mostly against plain string operations on listed values.

mod holes;
mod limits;
mod model;
mod notation;
mod output;
mod regex;
mod sets;
mod strings;
mod thesis;
mod transducers;

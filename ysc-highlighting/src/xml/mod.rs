//! The highlighting file: `document` parses it, `reading` checks it against a language, and `writing` adds to it.

mod document;
mod reading;
mod writing;

pub(crate) use reading::{Listed, read};
pub use writing::{new_xml, updated_xml};

//! The graph-structured stack, and the two ways of working on it: plain LR steps and the general ones.

mod configurations;
mod flat;
mod general;
mod gss;
mod line;
mod nullable;
mod twins;

pub(crate) use configurations::{ConfigurationId, Configurations};
pub(crate) use flat::Flattener;
pub(crate) use general::{Level, Machine, Mode, reset};
pub(crate) use gss::{BOTTOM, Top, VertexId};
pub use line::{TokenParser, Tops};
pub(crate) use nullable::Nullable;
pub(crate) use twins::Twins;

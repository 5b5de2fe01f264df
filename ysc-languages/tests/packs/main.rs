//! The bundled packs, and packs in folders.

mod bundled;
mod cache;
mod manifests;
mod postgresql;
mod samples;
mod support;

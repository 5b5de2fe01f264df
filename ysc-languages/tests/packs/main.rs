//! The bundled packs, and packs in folders.

mod bundled;
mod cache;
mod highlighting;
mod html;
mod manifests;
mod postgresql;
mod samples;
mod support;
mod tsql;

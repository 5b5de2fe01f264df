//! The bundled packs, and packs in folders.

mod bundled;
mod cache;
mod dialects;
mod highlighting;
mod holes;
mod html;
mod manifests;
mod mysql_and_sqlite;
mod postgresql;
mod samples;
mod support;
mod tsql;

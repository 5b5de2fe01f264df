//! `ysc lsp`, driven as an editor drives it.

mod editor;
mod features;
mod figures;
mod projects;
mod protocol;
mod specs;

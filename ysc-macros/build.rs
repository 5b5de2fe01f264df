//! Having a build script gives this crate an `OUT_DIR`, where the macro keeps the source that it generates.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
}

//! tree-sitter, which always builds its tree.

use std::sync::Once;

use tree_sitter::{Allocator, Parser};

use crate::heap::{counted_calloc, counted_free, counted_malloc, counted_realloc};

pub fn json(text: &str) -> bool {
    static COUNTED: Once = Once::new();
    let allocator = Allocator {
        malloc: counted_malloc,
        calloc: counted_calloc,
        realloc: counted_realloc,
        free: counted_free,
    };
    // SAFETY: nothing of tree-sitter has run before, and the four functions belong together.
    COUNTED.call_once(|| unsafe { tree_sitter::set_allocator(Some(allocator)) });
    let mut parser = Parser::new();
    parser.set_language(&tree_sitter_json::LANGUAGE.into()).unwrap();
    parser.parse(text, None).is_some_and(|tree| !tree.root_node().has_error())
}

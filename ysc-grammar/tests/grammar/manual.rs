use std::path::Path;

use crate::support::Compiled;

#[test]
fn the_grammars_in_the_manual_compile_without_a_warning() {
    for page in ["yard.md", "contexts.md"] {
        let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../docs").join(page);
        let text = std::fs::read_to_string(path).unwrap();
        let blocks: Vec<&str> =
            text.split("```").filter_map(|it| it.strip_prefix("yard")).collect();
        assert!(!blocks.is_empty());
        for block in blocks {
            assert_eq!(Compiled::text(block, &[]).problems(), [""; 0], "{block}");
        }
    }
}

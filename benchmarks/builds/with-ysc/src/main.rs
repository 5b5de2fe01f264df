ysc_runtime::include_parser!(mod json);
#[cfg(feature = "tsql")]
ysc_runtime::include_parser!(mod tsql);

fn main() {
    assert!(json::parse("[1]").is_ok());
    #[cfg(feature = "tsql")]
    assert!(tsql::parse("SELECT 1").is_ok());
}

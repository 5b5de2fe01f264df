//! serde_json, which is written by hand for JSON alone.

use serde::de::IgnoredAny;
use serde_json::{Value, from_str};

pub fn recognises(text: &str) -> bool {
    from_str::<IgnoredAny>(text).is_ok()
}

/// Its own values do more than the others: they own their strings, unescaped, and keep members in a map.
pub fn builds_value(text: &str) -> bool {
    from_str::<Value>(text).is_ok()
}

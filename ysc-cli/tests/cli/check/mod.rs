//! `ysc check` and `ysc explain`.

mod cases;
mod explain;
mod files;
mod formats;

use serde_json::Value;

use crate::support::Folder;

/// It has its mistake on line 4, where `flag` is true.
const WRONG: &str = r#"class A {
    void f(java.sql.Statement st, boolean flag) {
        String sql = "SELECT a FROM t WHERE";
        if (flag) sql += " AND";
        st.execute(sql + " b = ?");
    }
}
"#;

/// A class that runs this literal.
fn running(literal: &str) -> String {
    format!("class B {{ void f(java.sql.Statement st) {{ st.execute({literal}); }} }}")
}

fn json(folder: &Folder, arguments: &str) -> Value {
    let run = folder.run(&format!("check --format json {arguments}"), "");
    let [object] = run.objects().try_into().unwrap_or_else(|_| panic!("{run:?}"));
    object
}

/// One field of each site or diagnostic.
fn column<'a>(report: &'a Value, list: &str, field: &str) -> Vec<&'a str> {
    report[list].as_array().unwrap().iter().map(|it| it[field].as_str().unwrap()).collect()
}

use rusqlite::Connection;
use std::collections::HashMap;

fn shadowed(db: &Connection, all: bool) {
    let sql = "SELECT id FROM note";
    let sql = sql.to_owned() + if all { "" } else { " WHERE open" };
    {
        let sql = "not SQL at all";
        println!("{sql}");
    }
    db.execute(sql.as_str(), []); // valid
}

fn popped(db: &Connection, ids: &[i64]) {
    let mut sql = String::from("DELETE FROM note WHERE id IN (");
    for _ in ids {
        sql.push_str("?,");
    }
    let unfinished = sql.clone() + ")"; // wrong at )
    sql.pop();
    sql.push(')');
    db.execute(&sql, []); // valid
    db.execute(&unfinished, []);
}

fn truncated(db: &Connection, columns: &[&str]) {
    let mut sql = "UPDATE note SET ".to_string();
    for column in columns {
        sql += &format!("{column} = ?, ");
    }
    db.execute(&sql[..sql.len() - 2], []); // valid
    db.execute(sql.trim_end_matches(", "), []); // valid
    db.execute(sql.strip_suffix(", ").unwrap_or(&sql), []); // valid
    sql.truncate(sql.len() - 2);
    db.execute(&sql, []); // valid
}

fn placeholders(db: &Connection, ids: &[i64], n: usize) {
    let run = |marks: &str| format!("SELECT id FROM note WHERE id IN ({marks})");
    db.execute(&run(&vec!["?"; ids.len()].join(", ")), []); // valid
    db.execute(&run(&ids.iter().map(|_| "?").collect::<Vec<_>>().join(",")), []); // valid
    db.execute(&run(&(1..=n).map(|i| format!("?{i}")).collect::<Vec<_>>().join(",")), []); // valid
    db.execute(&run(&std::iter::repeat("?").take(n).collect::<Vec<_>>().join(",")), []); // valid
    db.execute(&run("?,".repeat(n).trim_end_matches(',')), []); // valid
    db.execute(&run(&ids.iter().map(ToString::to_string).join(",")), []); // valid
    let marks: String = ids.iter().map(|_| ", ?").collect();
    db.execute(&run(&marks[2..]), []); // valid
}

fn no_separator(db: &Connection, ids: &[i64]) {
    let marks = ids.iter().map(|_| "? ").collect::<String>(); // wrong at ?
    db.execute(&format!("SELECT id FROM note WHERE id IN ({marks})"), []);
}

fn repeat_vars(count: usize) -> String {
    assert_ne!(count, 0);
    let mut marks = "?,".repeat(count);
    marks.pop();
    marks
}

fn helped(db: &Connection, count: usize) {
    db.execute(&format!("INSERT INTO note VALUES ({})", repeat_vars(count)), []); // valid
}

fn replaced(db: &Connection) {
    db.execute(&"SELECT id FROM %t%".replace("%t%", "note").to_uppercase(), []); // valid
    db.execute(&"SELECT id FROM note %w%".replace("%w%", "WHERE AND a"), []); // wrong at AND
}

fn conditions(db: &Connection, owner: Option<i64>, open: bool) {
    let mut tests: Vec<String> = vec![];
    if owner.is_some() {
        tests.push("owner = ?".into());
    }
    tests.extend(open.then(|| "open".to_owned()));
    let filter =
        if tests.is_empty() { String::new() } else { format!("WHERE {}", tests.join(" AND ")) };
    db.execute(&format!("SELECT id FROM note {filter}"), []); // valid
    db.execute(&format!("SELECT id FROM note WHERE {} LIMIT 1", tests.join(" AND ")), []); // wrong at LIMIT
}

fn optional_parts(db: &Connection, owner: Option<i64>, open: bool) {
    let parts = [Some("1 = 1"), owner.map(|_| "owner = ?"), open.then_some("open")];
    let filter = parts.into_iter().flatten().collect::<Vec<_>>().join(" AND ");
    db.execute(&format!("SELECT id FROM note WHERE {filter}"), []); // valid
}

fn enumerated(db: &Connection, values: &HashMap<String, i64>) {
    let mut sql = String::from("UPDATE note SET ");
    for (i, (column, value)) in values.iter().enumerate() {
        if i > 0 {
            sql.push_str(", ");
        }
        sql.push_str(&format!("{column} = {value}"));
    }
    db.execute(&sql, []); // valid
}

fn peeked(db: &Connection, columns: Vec<String>) {
    let mut sql = String::from("SELECT ");
    let mut columns = columns.iter().peekable();
    while let Some(column) = columns.next() {
        sql += &format!("\"{column}\"");
        if columns.peek().is_some() {
            sql.push(',');
        }
    }
    db.execute(&(sql + " FROM note"), []); // valid
}

fn copies(db: &Connection, owner: String) {
    let mut limited = owner.clone();
    limited.push_str(" LIMIT 1");
    db.execute(&format!("SELECT id FROM note WHERE {owner} ORDER BY id"), []); // valid
}

fn each_statement(db: &Connection) {
    for sql in ["DELETE FROM note", "DELETE note"] { // wrong at note
        db.execute(sql, []);
    }
}

use indoc::{formatdoc, indoc};
use rusqlite::{Connection, params};
use std::fmt::Write;

const COLUMNS: &str = "id, title";
static TABLE: &str = "note";
const ALL: &str = concat!("SELECT id ", "FROM note ", "LIMIT ", 10);

macro_rules! columns {
    () => {
        "id, title"
    };
}

lazy_static! {
    static ref NEWEST: String = format!("SELECT {} FROM note ORDER BY id DESC", COLUMNS);
}

fn forms(db: &Connection) {
    db.execute("SELECT \"id\"\tFROM\x20note\u{20}WHERE title = 'a\\'", []); // valid
    db.execute(r#"SELECT "id" FROM note WHERE title = '\'"#, []); // valid
    db.execute(ALL, []); // valid
    db.execute(&NEWEST, []); // valid
    db.execute(concat!("SELECT ", columns!(), " FROM note"), []); // valid
    /* valid */ db.execute("SELECT id \
                FROM note", []);
    db.execute("SELECT id FROM note\
                WHERE id = 1", []); // wrong at =
    db.execute(r##"SELECT "#" FROM note WHERE WHERE"##, []); // wrong at WHERE
    db.execute(concat!("SELECT id,", " FROM note"), []); // wrong at FROM
}

fn templates(db: &Connection, limit: u32, order: &str) {
    db.execute(&format!("SELECT {COLUMNS} FROM {TABLE} LIMIT {limit}"), []); // valid
    db.execute(&format!("SELECT {1} FROM {0} WHERE a = '{{}}'", TABLE, COLUMNS), []); // valid
    db.execute(&format!("SELECT {} FROM {t} ORDER BY {order}", COLUMNS, t = TABLE), []); // valid
    db.execute(&format!("SELECT id FROM part_{limit:02} WHERE a = {order:?}"), []); // valid
    db.execute(&format!(concat!("SELECT id ", "FROM {}"), TABLE), []); // valid
    db.execute(&format!("SELECT {COLUMNS}, FROM {TABLE}"), []); // wrong at FROM
    db.execute(&format!("SELECT id FROM {t} WHERE {c}", t = TABLE, c = "AND a"), []); // wrong at AND
}

fn indented(db: &Connection) {
    let head = indoc! {"
        SELECT id
        FROM note"};
    db.execute(head, []); // valid
    let glued = formatdoc! {"
        {head} ORDER BY
          id, , title // wrong at ,
    "};
    db.execute(&glued, []);
}

fn written(db: &Connection, limit: Option<u32>) -> rusqlite::Result<usize> {
    let mut sql = String::with_capacity(100);
    writeln!(sql, "SELECT id FROM {TABLE}")?;
    if let Some(limit) = limit {
        write!(&mut sql, "LIMIT {}", limit).unwrap();
    }
    db.execute(&sql, params![])?; // valid
    let _ = write!(sql, " WHERE a"); // wrong at WHERE
    db.execute(&sql, [])
}

fn local_constants(db: &Connection) {
    const SQL: &str = "SELECT 1";
    db.execute(SQL, []); // valid
}

fn other_local_constants(db: &Connection) {
    db.execute(SQL, []);
    const SQL: &str = "SELECT 1 1"; // wrong at 1
}

fn markers() {
    // language=SQL
    let sql = "SELECT id FROM WHERE a = 1"; // wrong at WHERE
    keep(/* language=json */ r#"{"a": 1,}"#); // wrong at }
    // language=Klingon
    let other = "SELECT FROM";
}

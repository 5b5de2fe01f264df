use rusqlite::{Connection, Result};
use std::sync::{Arc, Mutex};

mod schema {
    pub const NOTES: &str = "note";

    pub fn columns() -> &'static str {
        "id, title"
    }
}

use self::schema::NOTES as TABLE;

type Pool = r2d2::Pool<r2d2_sqlite::SqliteConnectionManager>;

struct Store {
    db: Arc<Mutex<Connection>>,
    pool: Pool,
}

fn add_owner(sql: &mut String, first: &mut bool) {
    sql.push_str(if *first { " WHERE " } else { " AND " });
    *first = false;
    sql.push_str("owner = ?");
}

fn add_limit(sql: &mut String) {
    *sql += "LIMIT 9"; // wrong at 9
}

fn parts(open: bool) -> (String, usize) {
    (format!("SELECT id FROM note{}", if open { " WHERE open" } else { "" }), 0)
}

impl Store {
    const SELECT: &'static str = "SELECT id FROM note";

    fn run(&self, sql: &str) -> Result<usize> {
        self.db.lock().unwrap().execute(sql, [])
    }

    fn order() -> String {
        " ORDER BY id".into()
    }

    fn wrapped(&self) {
        self.run(&(Self::SELECT.to_owned() + &Self::order())); // valid
        self.run(&format!("SELECT {} FROM {TABLE}", schema::columns())); // valid
        self.run("DELETE FROM note WHERE"); // wrong at the end
    }

    fn borrowed(&self, mine: bool) -> Result<()> {
        let (mut sql, mut first) = (Store::SELECT.to_string(), true);
        if mine {
            add_owner(&mut sql, &mut first);
        }
        add_owner(&mut sql, &mut first);
        self.pool.get()?.prepare(&sql)?; // valid
        Ok(())
    }

    fn glued(&self) {
        let mut sql = String::from("SELECT id FROM note WHERE open");
        add_limit(&mut sql);
        self.run(&sql);
    }

    fn changed_elsewhere(&self) {
        let mut sql = String::from("SELECT id FROM note WHERE ");
        other::complete(&mut sql);
        self.run(&format!("SELECT * FROM ({sql})")); // valid
    }

    fn aliased(&self) {
        let mut sql = String::from("SELECT id FROM note WHERE ");
        let tail = &mut sql;
        tail.push_str("open");
        self.run(&sql); // valid
    }

    fn closures(&self, mine: bool) {
        let mut sql = String::from("SELECT id FROM note");
        let mut word = " WHERE ";
        let mut and = |test: &str| {
            sql.push_str(word);
            sql.push_str(test);
            word = " AND ";
        };
        if mine {
            and("owner = ?");
        }
        and("open");
        self.run(&sql); // valid
    }

    fn local_macro(&self) {
        let mut sql = String::from("SELECT id FROM note WHERE ");
        macro_rules! add {
            ($test:expr) => {
                sql.push_str($test)
            };
        }
        add!("open");
        self.run(&sql); // valid
    }

    fn nested_function(&self) {
        fn complete(sql: &mut String) {
            sql.push_str("open");
        }
        let mut sql = String::from("SELECT id FROM note WHERE ");
        complete(&mut sql);
        self.run(&format!("SELECT * FROM ({sql})")); // valid
    }

    fn tuples(&self, open: bool) {
        let (sql, _count) = parts(open);
        self.run(&sql); // valid
    }
}

struct Writer {
    text: String,
}

impl Writer {
    fn new() -> Self {
        Writer { text: "SELECT id FROM note WHERE ".into() }
    }

    fn test(&mut self, test: &str) {
        self.text.push_str(test);
    }
}

fn built_in_a_struct(db: &Connection) {
    let mut writer = Writer::new();
    writer.test("open");
    db.execute(&format!("SELECT * FROM ({})", writer.text), []); // valid
}

#[cfg(test)]
mod tests {
    use super::*;

    fn nested() {
        let db = Connection::open_in_memory().unwrap();
        db.execute(&format!("SELECT {}, FROM note", schema::columns()), []); // wrong at FROM
    }
}

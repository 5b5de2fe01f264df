use rusqlite::{Connection, Result};

enum Order {
    Newest,
    Title { descending: bool },
    Column(String),
}

struct Filter {
    owner: Option<i64>,
    tags: Option<Vec<String>>,
}

fn matched(db: &Connection, order: &Order) {
    let clause = match order {
        Order::Newest => "id DESC".to_owned(),
        Order::Title { descending: true } => "title DESC".into(),
        Order::Title { .. } => "title DESC DESC".into(), // wrong at DESC
        Order::Column(name) if name.is_empty() => return,
        Order::Column(name) => format!("\"{name}\""),
    };
    db.execute(&format!("SELECT id FROM note ORDER BY {clause}"), []);
}

fn matched_twice(db: &Connection, order: Order) {
    let open = match order {
        Order::Newest => "(",
        _ => "",
    };
    let close = if matches!(order, Order::Newest) { ")" } else { "" };
    db.execute(&format!("SELECT {open} id {close} FROM note"), []); // valid
}

fn pairs(db: &Connection, from: Option<i64>, to: Option<i64>) {
    let range = match (from, to) {
        (Some(from), Some(to)) => format!("WHERE id BETWEEN {from} AND {to}"),
        (Some(id), None) | (None, Some(id)) => format!("WHERE id = {id}"),
        (None, None) => String::new(),
    };
    db.execute(&format!("SELECT id FROM note {range}"), []); // valid
}

fn fields(db: &Connection, filter: &Filter) {
    let mut sql = String::from("SELECT id FROM note");
    if filter.owner.is_some() || filter.tags.is_some() {
        sql.push_str(" WHERE 1 = 1");
    }
    if let Some(owner) = filter.owner {
        sql.push_str(&format!(" AND owner = {owner}"));
    }
    if let Some(tags) = &filter.tags && !tags.is_empty() {
        sql.push_str(" AND tagged");
    }
    db.execute(&sql, []); // valid
}

fn and_without_where(db: &Connection, filter: &Filter) {
    let mut sql = String::from("SELECT id FROM note");
    if filter.owner.is_some() {
        sql.push_str(" WHERE owner = ?");
    }
    if let Some(_) = &filter.tags {
        sql.push_str(" AND tagged"); // wrong at AND
    }
    db.execute(&sql, []);
}

fn options(db: &Connection, limit: Option<u32>, index: Option<&str>) {
    let limit = limit.map(|n| format!("LIMIT {n}")).unwrap_or_default();
    let index = index.as_ref().map_or_else(String::new, |name| format!("INDEXED BY {name}"));
    db.execute(&format!("SELECT id FROM note {index} {limit}"), []); // valid
}

fn empty_default(db: &Connection, owner: Option<i64>) {
    let test = owner.map(|id| format!("owner = {id}")).unwrap_or_default();
    db.execute(&format!("SELECT id FROM note WHERE {test} ORDER BY id"), []); // wrong at ORDER
}

fn test_for(owner: i64) -> Option<String> {
    if owner < 0 {
        return None;
    }
    Some(format!("owner = {owner}"))
}

fn checked_test(owner: i64) -> Result<&'static str> {
    if owner < 0 { Err(Error::InvalidQuery) } else { Ok("owner = ?") }
}

fn early_exits(db: &Connection, owner: i64) -> Option<()> {
    db.execute(&format!("SELECT id FROM note WHERE {}", test_for(owner)?), []); // valid
    let Some(test) = test_for(owner + 1) else { return None };
    db.execute(&format!("SELECT id FROM note WHERE {test}"), []); // valid
    None
}

fn results(db: &Connection, owner: i64) -> Result<()> {
    let sql = format!("SELECT id FROM note WHERE {}", checked_test(owner)?);
    match db.execute(&sql, []) { // valid
        Ok(_) => db.execute_batch("COMMIT"), // valid
        Err(_) => db.execute_batch("ROLLBACK BACK"), // wrong at BACK
    }
}

fn labelled(db: &Connection, rows: &[Vec<i64>]) {
    let mut sql = String::from("SELECT 0");
    'rows: for row in rows {
        for cell in row {
            if *cell < 0 {
                continue 'rows;
            }
            sql.push_str(", 1");
        }
    }
    let tail = 'tail: {
        if rows.len() > 9 {
            break 'tail " LIMIT 9";
        }
        loop {
            break "";
        }
    };
    db.execute(&(sql + tail), []); // valid
}

fn first_flag(db: &Connection, ids: Vec<u64>) {
    let (mut sql, mut first) = (String::from("SELECT id FROM note"), true);
    for id in ids {
        sql += if first { " WHERE " } else { " OR " };
        first = false;
        sql += &format!("id = {id}");
    }
    db.execute(&sql, []); // valid
}

fn features(db: &Connection) {
    let mut sql = String::from("SELECT id FROM note");
    #[cfg(feature = "few")]
    sql.push_str(" LIMIT 1");
    #[cfg(not(feature = "few"))]
    sql.push_str(" LIMIT 9");
    db.execute(&sql, []); // valid
}

async fn elsewhere(db: Connection) {
    spawn_blocking(move || db.execute("SELECT 1,", [])).await; // wrong at the end
    spawn(async move {
        return;
    });
    tokio::select! {
        _ = stop() => {}
        _ = tick() => { db.execute("SELECT 2", []); } // valid
    }
    assert_eq!(db.execute("SELECT 3", []), Ok(0)); // valid
}

//! Seeded SQL statements that every dialect takes, of the kinds and sizes that programs send.

use fastrand::Rng;

const TABLES: [&str; 6] =
    ["orders", "customers", "order_lines", "products", "invoices", "accounts"];
const COLUMNS: [&str; 10] = [
    "id",
    "name",
    "status",
    "created_at",
    "customer_id",
    "total",
    "quantity",
    "unit_price",
    "email",
    "is_active",
];

pub fn statements(count: usize) -> Vec<String> {
    let rng = &mut Rng::with_seed(1);
    (0..count).map(|_| statement(rng)).collect()
}

fn statement(rng: &mut Rng) -> String {
    let table = pick(rng, &TABLES);
    match rng.u8(..10) {
        0 => {
            let count = rng.usize(2..10);
            let values: Vec<_> = (0..count).map(|_| constant(rng)).collect();
            let columns = COLUMNS[..count].join(", ");
            format!("INSERT INTO {table} ({columns}) VALUES ({})", values.join(", "))
        }
        1 | 2 => {
            let set = list(rng, 4, ", ", |rng| format!("{} = {}", pick(rng, &COLUMNS), value(rng)));
            format!("UPDATE {table} SET {set} WHERE {}", conditions(rng, 1))
        }
        3 => format!("DELETE FROM {table} WHERE {}", conditions(rng, 1)),
        _ => {
            let mut query = format!("SELECT {} FROM {table} t", list(rng, 7, ", ", value));
            for alias in ["a", "b"].iter().take(rng.usize(..3)) {
                let (kind, other) = (pick(rng, &["INNER", "LEFT"]), pick(rng, &TABLES));
                query += &format!(" {kind} JOIN {other} {alias} ON {alias}.id = t.customer_id");
            }
            query += &format!(" WHERE {}", conditions(rng, 1));
            query + pick(rng, &["", " ORDER BY t.created_at DESC", " GROUP BY t.status"])
        }
    }
}

fn conditions(rng: &mut Rng, depth: u8) -> String {
    list(rng, 4, " AND ", |rng| {
        let column = column(rng);
        match rng.u8(..if depth == 0 { 8 } else { 10 }) {
            0..5 => format!("{column} {} {}", pick(rng, &["=", "=", "<>", ">="]), constant(rng)),
            5 => format!("{column} IS NOT NULL"),
            6 => format!("{column} IN ({})", list(rng, 4, ", ", constant)),
            7 => format!("{column} LIKE 'A%'"),
            8 => format!("({column} IS NULL OR {})", conditions(rng, 0)),
            _ => {
                let table = pick(rng, &TABLES);
                format!("EXISTS (SELECT 1 FROM {table} WHERE {})", conditions(rng, 0))
            }
        }
    })
}

fn value(rng: &mut Rng) -> String {
    match rng.u8(..10) {
        0 => format!("COALESCE({}, {})", column(rng), constant(rng)),
        1 => format!("{} * ({} + 1)", column(rng), column(rng)),
        2 => constant(rng),
        _ => column(rng),
    }
}

fn column(rng: &mut Rng) -> String {
    format!("{}{}", pick(rng, &["", "t."]), pick(rng, &COLUMNS))
}

fn constant(rng: &mut Rng) -> String {
    match rng.bool() {
        true => rng.u16(..).to_string(),
        false => format!("'{}'", (0..rng.u8(1..12)).map(|_| rng.lowercase()).collect::<String>()),
    }
}

fn list(rng: &mut Rng, most: u8, separator: &str, item: impl Fn(&mut Rng) -> String) -> String {
    (0..rng.u8(1..=most)).map(|_| item(rng)).collect::<Vec<_>>().join(separator)
}

fn pick(rng: &mut Rng, words: &[&'static str]) -> &'static str {
    words[rng.usize(..words.len())]
}

async fn on_mysql(pool: &sqlx::MySqlPool) {
    sqlx::query("SELECT `id` FROM note LIMIT ?, ?").execute(pool).await; // valid
}

async fn on_sqlite(pool: &sqlx::SqlitePool) {
    sqlx::query("INSERT OR IGNORE INTO note VALUES (?1, $2)").execute(pool).await; // valid
    sqlx::query("INSERT OR IGNORE INTO note VALUES (?1,, $2)").execute(pool).await; // wrong at ,
}

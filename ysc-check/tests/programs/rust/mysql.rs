use mysql::prelude::*;
use mysql::*;

fn typed(pool: &Pool) -> Result<()> {
    let mut conn = pool.get_conn()?;
    conn.query_drop("CREATE TABLE `note` (id INT AUTO_INCREMENT PRIMARY KEY)")?; // valid
    conn.exec_drop("INSERT INTO note VALUES (:id, :title)", params! { "id" => 1 })?; // valid
    conn.exec_first::<u32, _, _>("SELECT id FROM note LIMIT ?, ?", (1, 2))?; // valid
    let statement = conn.prep("SELECT id FROM note WHERE id = ?")?; // valid
    conn.exec_iter(&statement, (1,))?;
    conn.query_map("SELECT id FROM note FULL OUTER JOIN b", |id| id)?; // wrong at OUTER
    "DELETE FROM note WHERE id = :id".with(params! { "id" => 1 }).run(&mut conn)?; // valid
    Ok(())
}

async fn asynchronous(conn: &mut mysql_async::Conn) {
    conn.exec_batch("UPDATE note SET a = ?, WHERE id = ?", rows).await; // wrong at WHERE
}

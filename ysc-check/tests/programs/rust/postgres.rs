use tokio_postgres::{Client, NoTls};

async fn typed(client: &mut Client) -> Result<(), Error> {
    client.query("SELECT id::text FROM note WHERE tags ? $1", &[&"a"]).await?; // valid
    client.execute("DELETE FROM note WHERE id = ? AND a", &[&1]).await?; // wrong at AND
    let statement = client.prepare("SELECT $1::int").await?; // valid
    client.query_one(&statement, &[&1]).await?;
    let transaction = client.transaction().await?;
    transaction.batch_execute("LOCK note; ANALYZE note").await?; // valid
    transaction.copy_in("COPY note FROM STDIN BINARY").await?; // valid
    Ok(())
}

async fn untyped() -> Result<(), Error> {
    let (client, _) = tokio_postgres::connect("", NoTls).await?;
    client.query_opt("SELECT id FROM note LIMIT 1, 2", &[]).await?; // wrong at ,
    Ok(())
}

fn blocking(client: &mut postgres::Client, columns: &[&str]) {
    let sets: Vec<String> =
        columns.iter().enumerate().map(|(i, name)| format!("{name} = ${}", i + 1)).collect();
    client.execute(&format!("UPDATE note SET {}", sets.join(", ")), &[]); // valid
}

fn look_alikes(http: reqwest::Client, shell: Shell) {
    http.get("https://example.org").query(&[("q", "select from")]);
    shell.execute("ls -l", &[]);
    untyped_thing().query("{ notes { id } }", &[]);
}

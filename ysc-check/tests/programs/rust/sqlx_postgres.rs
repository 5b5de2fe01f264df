use sqlx::{Executor, PgPool, Postgres, QueryBuilder, query_as};

async fn functions(pool: &PgPool) -> sqlx::Result<()> {
    sqlx::query("DELETE FROM note WHERE id = $1").bind(1).execute(pool).await?; // valid
    query_as::<_, Note>("SELECT DISTINCT ON (a) id FROM note").fetch_all(pool).await?; // valid
    sqlx::query_scalar("SELECT `id`, 1 FROM note").fetch_one(pool).await?; // wrong at ,
    pool.execute("VACUUM note").await?; // valid
    pool.execute(sqlx::query("SELECT 1")).await?; // valid
    Ok(())
}

async fn macros(pool: &PgPool, id: Id) {
    sqlx::query!(r#"SELECT id AS "id!: Id" FROM note WHERE id = $1"#, id as _); // valid
    sqlx::query_as!(Note<Id>, "SELECT id " + "FROM note"); // valid
    sqlx::query_scalar!("SELECT count(*) FROM note WHERE id = = $1", id); // wrong at =
    sqlx::query_file!("queries/notes.sql");
}

fn filtered(owner: Option<i64>, ids: &[i64]) -> QueryBuilder<'_, Postgres> {
    let mut query = QueryBuilder::new("SELECT id FROM note WHERE id IN (");
    let mut list = query.separated(", ");
    for id in ids {
        list.push_bind(id);
    }
    list.push_unseparated(")");
    if let Some(owner) = owner {
        query.push(" AND owner = ").push_bind(owner);
    }
    query
}

async fn built(pool: &PgPool, owner: Option<i64>, ids: &[i64]) {
    filtered(owner, ids).build().execute(pool).await; // valid

    let mut insert = QueryBuilder::<Postgres>::new("INSERT INTO note (id) ");
    insert.push_values(ids, |mut row, id| {
        row.push_bind(id);
    });
    insert.push(" ON CONFLICT DO NOTHING").build().execute(pool).await; // valid
}

fn add_owner(query: &mut QueryBuilder<'_, Postgres>) {
    query.push(" AND owner = ").push_bind(1); // wrong at AND
}

async fn no_where(pool: &PgPool) {
    let mut query: QueryBuilder<Postgres> = QueryBuilder::new("SELECT id FROM note");
    add_owner(&mut query);
    query.build_query_as::<Note>().fetch_all(pool).await;
}

async fn nothing_to_set(pool: &PgPool, title: Option<String>) {
    let mut query = QueryBuilder::new("UPDATE note SET ");
    let mut sets = query.separated(", ");
    if let Some(title) = title {
        sets.push("title = ").push_bind_unseparated(title);
    }
    query.push(" WHERE id = 1").build().execute(pool).await; // wrong at WHERE
}

fn other_builders() {
    reqwest::Client::builder().build();
}

<?php
function pdo(PDO $any, $host)
{
    $any->prepare('SELECT a FROM t WHERE b = :b OR c = :c'); //= valid in sql
    $dsn = "mysql:host=$host";
    $mysql = new PDO($dsn, 'user', 'password');
    $mysql->prepare('SELECT `a` FROM t LIMIT :n'); //= valid in mysql
    $postgres = new \PDO('pgsql:dbname=shop');
    $postgres->prepare('SELECT a::text FROM t WHERE tags ?? ? LIMIT ?'); //= valid in postgresql
    $postgres->query('SELECT a FROM t WHERE b REGEXP 1'); //= invalid in postgresql at REGEXP
    (new PDO('sqlite::memory:'))->exec('PRAGMA foreign_keys = ON'); //= valid in sqlite
    PDO::connect('sqlsrv:Server=x')->prepare('SELECT TOP (?) a FROM [t]'); //= valid in tsql
    (new PDO('oci:dbname=x'))->prepare('SELECT a FROM t WHERE b = ?'); //= valid in oracle
}

function functions($link, $connection, SQLite3 $lite)
{
    mysqli_query($link, 'SHOW TABLES'); //= valid in mysql
    mysqli_prepare($link, 'SELECT a FROM t WHERE b = ?'); //= valid in mysql
    MySQL_Query('SELECT a, FROM t', $link); //= invalid in mysql at FROM
    mysql_db_query('shop', 'SELECT 1'); //= valid in mysql
    pg_query('SELECT 1'); //= valid in postgresql
    pg_query($connection, 'SELECT ' . pg_escape_literal($link)); //= valid in postgresql
    pg_query_params('SELECT $1', [1]); //= valid in postgresql
    pg_query_params($connection, "SELECT \$1, $2", [1, 2]); //= valid in postgresql
    pg_prepare($connection, 'by name', 'SELECT $1'); //= valid in postgresql
    $lite->querySingle('SELECT a FROM t WHERE b = @b'); //= valid in sqlite
    sqlsrv_query($connection, '{call find(?)}', [1]); //= valid in tsql
    oci_parse($connection, 'BEGIN find(:id); END;'); //= valid in oracle
    odbc_exec($connection, 'SELECT {fn now()}'); //= valid in sql
}

function wordpress($id, $name)
{
    global $wpdb;
    $where = $wpdb->prepare('WHERE ID = %d', $id);
    if ($name) $where .= $wpdb->prepare(" AND title LIKE %s AND %i = '%s'", $name, 'a', 'b');
    $wpdb->get_results("SELECT * FROM {$wpdb->prefix}posts $where"); //= valid in mysql
    $wpdb->get_var($wpdb->prepare("SELECT a FROM $wpdb->posts WHERE AND b = %d", $id)); //= invalid at AND
}

function look_alikes(DOMXPath $xpath, $search, $shell, $manager)
{
    $xpath->query('select | from');
    $search->query('title:cats AND dogs');
    $shell->exec('rm -f old.log');
    $manager->createQuery('SELECT u FROM App\User u');
    exec('select --help');
}

/** @param PDO $documented */
function untyped($documented, $unknown, $text)
{
    $documented->exec('SELEKT a FROM t'); //= invalid at FROM
    $unknown->query('SELECT a FROM t WHERE WHERE b'); //= invalid at WHERE
}

function marked(#[InjectedLanguage('json')] string $document) {}

function markers()
{
    // language=SQL
    $a = 'SELECT a, FROM t'; //= invalid at FROM
    $b = /** @lang SQL */ 'SELECT a FROM t'; //= valid
    show(/** @lang MySQL */ 'SHOW TABLES'); //= valid in mysql
    $c = /** @lang XPath */ '//a[';
    marked('[1, ]'); //= invalid in json at ]
}

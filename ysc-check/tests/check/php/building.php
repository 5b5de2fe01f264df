<?php
function optional_clauses(mysqli $db, $name, $age)
{
    $sql = 'SELECT id FROM person WHERE 1 = 1';
    if ($name) $sql .= " AND name = '" . $db->real_escape_string($name) . "'";
    if (!empty($age)) $sql .= ' AND age > ' . (int) $age;
    $db->query($sql); //= valid
}

function and_without_where(mysqli $db, bool $open, bool $mine)
{
    $sql = 'SELECT id FROM task WHERE';
    if ($open) $sql .= ' done = 0';
    if ($mine) $sql .= ' AND owner = 1'; else $sql .= ' AND owner = 2';
    $db->query($sql); //= invalid at AND at AND
}

function conditions_if_any(PDO $db, array $filter)
{
    $where = [];
    if (isset($filter['a'])) $where[] = 'a = :a';
    if (isset($filter['b'])) $where[] = 'b = :b';
    $db->prepare('SELECT 1 FROM t' . ($where ? ' WHERE ' . implode(' AND ', $where) : '')); //= valid
    $db->prepare('SELECT 1 FROM t' . (count($where) > 0 ? ' WHERE ' . join(' OR ', $where) : '')); //= valid
    $db->prepare('SELECT 1 FROM t WHERE (' . implode(' AND ', $where) . ')'); //= invalid at )
}

function array_without_a_start(mysqli $db, $a)
{
    if ($a) $where[] = 'a = 1';
    $db->query('SELECT 1 FROM t' . (isset($where) ? ' WHERE ' . implode(' AND ', $where) : '')); //= valid
}

function placeholders(PDO $db, array $ids)
{
    $db->prepare('DELETE FROM t WHERE id IN (' . implode(',', array_fill(0, count($ids), '?')) . ')'); //= valid
    $db->prepare('DELETE FROM t WHERE id IN (' . str_repeat('?,', count($ids) - 1) . '?)'); //= valid
    $db->prepare('DELETE FROM t WHERE id IN (' . rtrim(str_repeat('?, ', count($ids)), ', ') . ')'); //= valid
    $db->prepare('DELETE FROM t WHERE id IN (' . substr(str_repeat(',?', count($ids)), 1) . ')'); //= valid
    $db->prepare('DELETE FROM t WHERE id IN (' . str_repeat('?,', count($ids)) . ')'); //= invalid at )
}

function mapped(PDO $db, array $row, array $ids)
{
    $columns = array_keys($row);
    $names = implode(', ', array_map(fn($c) => ":$c", $columns));
    $db->prepare('INSERT INTO t (' . implode(', ', $columns) . ") VALUES ($names)"); //= valid
    $db->query('SELECT 1 FROM t WHERE id IN (' . implode(',', array_map('intval', $ids)) . ')'); //= valid
    $db->query('SELECT 1 FROM t WHERE id IN (' . implode(',', array_map([$db, 'quote'], $ids)) . ')'); //= valid
    $mark = '?';
    $set = array_map(function ($c) use ($mark) { return "`$c` = = $mark"; }, $columns);
    $db->prepare('UPDATE t SET ' . implode(', ', $set)); //= invalid at =
}

function keyed(mysqli $db, bool $touch)
{
    $row = [];
    $row['name'] = "'x'";
    if ($touch) $row['seen'] = 'NOW()';
    $set = [];
    foreach ($row as $column => $value) $set[] = "$column = $value";
    $db->query('UPDATE t SET ' . implode(', ', $set)); //= valid
}

function formats(mysqli $db, $table, $id)
{
    $db->query(sprintf("SELECT * FROM `%s` WHERE id = %d AND a LIKE '%%x'", $table, $id)); //= valid
    $db->query(sprintf('SELECT %2$s FROM %1$s', 't', 'a,')); //= invalid at FROM
    $db->query(vsprintf('SELECT %s FROM %s', ['a', 't'])); //= valid
}

function replacing(mysqli $db)
{
    $db->query(str_replace(['{t}', '{c}'], ['user', 'id'], 'SELECT {c} FROM {t}')); //= valid
    $db->query(strtr('SELECT {c} FROM {t}', ['{t}' => 'user', '{c}' => 'id'])); //= valid
    $db->query(str_replace('{t}', 'user', 'SELECT id, FROM {t}')); //= invalid at FROM
    $db->query(strtolower('SELECT a FROM t ORDER a')); //= invalid at a
}

function digits(mysqli $db, $n, int $m)
{
    $db->query('SELECT a FROM t LIMIT ' . intval($n) . ", $m"); //= valid
    $db->query('SELECT a FROM t ORDER BY a LIMIT' . (int) $n); //= invalid at LIMIT' . (int) $n
}

function arrays_are_values(mysqli $db)
{
    $columns = ['a'];
    $copy = $columns;
    $copy[] = 'FROM';
    $db->query('SELECT ' . implode(', ', $columns) . ' FROM t'); //= valid
}

function add_limit(string &$sql)
{
    $sql .= ' 1';
}

function references(mysqli $db)
{
    $sql = 'SELECT a FROM t LIMIT';
    add_limit($sql);
    $db->query($sql); //= valid
    $other = 'SELECT a FROM';
    $alias = &$other;
    $alias .= ' t';
    $db->query($other); //= valid
    $parts = ['FROM', 'WHERE'];
    foreach ($parts as &$part) $part = "`$part`";
    $db->query('SELECT ' . implode(', ', $parts) . ' FROM t'); //= valid
}

function closures(mysqli $db)
{
    $sql = 'SELECT a FROM t WHERE';
    $add = function ($condition) use (&$sql) { $sql .= " $condition"; };
    $add('a = 1');
    $spoil = function () use ($sql) { $sql .= ' FROM'; };
    $spoil();
    $db->query($sql); //= valid
}

function included(mysqli $db)
{
    $where = '';
    include 'filter.php';
    $db->query("SELECT a FROM t WHERE $where"); //= valid
}

function pairs(): array
{
    return [[], 'a = 1 AND'];
}

function taken_apart(mysqli $db)
{
    [, $where] = pairs();
    $db->query("SELECT a FROM t WHERE $where ORDER BY a"); //= invalid at ORDER
}

<?php
function matched(mysqli $db, $sort)
{
    $order = match ($sort) { 'new', 'fresh' => 'id DESC', 'old' => 'id' };
    $db->query("SELECT id FROM t ORDER BY $order LIMIT 1"); //= valid
    $order = match (true) { $sort > 1 => 'id', default => '' };
    $db->query("SELECT id FROM t ORDER BY $order LIMIT 1"); //= invalid at LIMIT
}

function switched(mysqli $db, $kind)
{
    $sql = 'SELECT id FROM t WHERE ';
    switch ($kind) {
        case 'a':
            $sql .= 'a = 1 ';
        case 'b':
            $sql .= 'b = 1';
            break;
        default:
            die('no such kind');
    }
    $db->query($sql); //= invalid at b
}

function alternative_syntax(mysqli $db, array $ids, $all, $none)
{
    $sql = 'SELECT id FROM t WHERE ';
    if ($all):
        $sql .= '1';
    elseif ($none):
        $sql .= '0';
    else:
        $glue = '';
        foreach ($ids as $id):
            $sql .= $glue . 'id = ' . (int) $id;
            $glue = ' OR ';
        endforeach;
    endif;
    $db->query($sql); //= valid
}

function counted(mysqli $db, array $ids)
{
    $sql = 'SELECT id FROM t WHERE id IN (';
    for ($i = 0; $i < count($ids); $i++) {
        if ($i > 0) $sql .= ', ';
        $sql .= (int) $ids[$i];
    }
    $db->query("$sql)"); //= valid
}

function levels(mysqli $db, array $groups)
{
    $sql = 'SELECT 1';
    foreach ($groups as $group) {
        switch ($group) {
            case 1:
                $sql .= ', 1';
                continue 2;
            case 2:
                $sql .= ', (2';
                continue;
            default:
                break 2;
        }
        $sql .= ')';
    }
    $db->query($sql); //= valid
}

function loose(mysqli $db, $a, $b)
{
    $where = null;
    if ($a) $where = 'a = 1';
    if ($b) $where .= ($where == '' ? '' : ' AND ') . 'b = 1';
    $db->query('SELECT 1 FROM t WHERE ' . ($where ?: '1')); //= valid
    $where ??= '0';
    $db->query("SELECT 1 FROM t WHERE $where") or die('failed'); //= valid
}

function caught(mysqli $db)
{
    try {
        $order = choose();
    } catch (RuntimeException | LogicException $e) {
        $order = 'BY';
    } finally {
        $limit = 'LIMIT 1';
    }
    $db->query("SELECT 1 FROM t ORDER BY $order $limit"); //= invalid at BY
}

function validated(mysqli $db, array $input)
{
    $id = $input['id'] ?? '';
    if (ctype_digit($id)) $db->query("DELETE FROM t WHERE id IN ($id)"); //= valid
    $found = [];
    if (preg_match('/\d+/', $input['ids'], $found)) {
        $db->query('DELETE FROM t WHERE id IN (' . implode(',', $found) . ')'); //= valid
    }
}

<?php
define('USERS', 'app_' . 'users');
define('BY_NAME', 'ORDER name');
const ACTIVE = 'active = 1';
$db = new PDO('pgsql:dbname=app');
$prefix = 'app_';

function run($sql)
{
    global $db;
    return $db->query($sql);
}

<?php
require 'config.php';

$db->query("SELECT id FROM {$prefix}users WHERE " . ACTIVE); //= valid in postgresql
run('SELECT id FROM ' . USERS . ' ' . BY_NAME); //= invalid in postgresql at name

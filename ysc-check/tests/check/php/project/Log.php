<?php
abstract class Log
{
    protected static function table()
    {
        return false;
    }

    public static function count(mysqli $db)
    {
        return $db->query('SELECT COUNT(*) FROM ' . static::table() . ' WHERE id > 0'); //= valid
    }
}

class ErrorLog extends Log
{
    protected static function table()
    {
        return 'errors';
    }
}

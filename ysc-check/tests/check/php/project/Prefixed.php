<?php
class Prefixed extends PDO
{
    protected function expand(string $sql): string
    {
        return str_replace('`_', '`' . $this->prefix, $sql);
    }

    public function exec(string $statement): int|false
    {
        return parent::exec($this->expand($statement));
    }
}

class Quoted extends Prefixed
{
    protected function expand(string $sql): string
    {
        return str_replace('`', '"', parent::expand($sql));
    }
}

class Jobs
{
    private PDO $local;
    private $either;

    public function __construct(bool $small)
    {
        $this->local = new PDO('sqlite:jobs.db');
        if ($small) $this->either = new PDO('sqlite:all.db');
        else $this->either = new PDO('mysql:dbname=all');
    }

    public function clear(Prefixed $db)
    {
        $db->exec('DELETE FROM `_job` WHERE'. ' AND done'); //= invalid at AND
        $this->local->exec('VACUUM'); //= valid in sqlite
        $this->either->exec('DELETE FROM job'); //= valid in sql
    }
}

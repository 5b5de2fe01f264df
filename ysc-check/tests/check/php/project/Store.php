<?php
namespace App\Data;

use PDO as Connection;

trait Paging
{
    protected function page(int $size): string
    {
        return " LIMIT $size";
    }
}

abstract class Store
{
    public const COLUMNS = ['id', 'name'];
    protected static string $order = ' ORDER BY id';

    public function __construct(protected Connection $db) {}

    protected function all(string $sql): array
    {
        return $this->db->query($sql)->fetchAll();
    }
}

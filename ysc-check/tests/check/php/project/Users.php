<?php
namespace App;

use App\Data\{Store as Base, Paging};

final class Users extends Base
{
    use Paging;

    private const TABLE = 'users';

    public function first(): array
    {
        $columns = implode(', ', Base::COLUMNS);
        return $this->all("SELECT $columns FROM " . self::TABLE . static::$order . $this->page(1)); //= valid
    }

    public function reversed(): array
    {
        return $this->all('SELECT id FROM ' . \USERS . ' WHERE' . self::$order); //= invalid at ORDER
    }
}

<?php //= valid in html
require __DIR__ . '/parts/header.php';
echo '<p>Hello</p>';
include 'parts/footer.php';

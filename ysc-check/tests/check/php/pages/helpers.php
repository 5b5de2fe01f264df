<?php //= valid in html
function open_box($title) { ?><div><h2><?= $title ?></h2><?php }
function close_box() { echo '</div>'; }

open_box('News');
if (!$items) die('nothing');
close_box();

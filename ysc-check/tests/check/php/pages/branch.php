<?php //= invalid in html at </b>
$tag = '<';
if ($bold) $tag .= 'b'; else $tag .= 'i';
print $tag . '>text</b>';

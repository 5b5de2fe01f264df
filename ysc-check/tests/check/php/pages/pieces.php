<?php //= valid in html
$hello1 = "<html><body>Hello, ";
$hello2 = "world!</body>";
$hello2 .= "</html>";
echo $hello1, $hello2;

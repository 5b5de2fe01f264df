CREATE PROCEDURE p wrapped 
a000000
1f
/x9+Zq==

/

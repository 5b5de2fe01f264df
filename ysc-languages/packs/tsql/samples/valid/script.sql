GO
USE $(database)
  go 2 -- twice

GO
CREATE PROCEDURE dbo.search @name nvarchar(50) = NULL, @found int OUTPUT
WITH EXECUTE AS OWNER
AS
    SELECT @found = COUNT(*), @name = 'a
GO
'   FROM t
    /*
GO
    */
    SELECT 1
    gone
GO
GO
CREATE VIEW v AS SELECT 1
    go FROM t
GO

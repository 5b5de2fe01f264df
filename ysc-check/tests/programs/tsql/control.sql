CREATE PROC Search @name nvarchar(50) = NULL, @open bit = 0 AS
DECLARE @sql nvarchar(max) = N'SELECT a FROM t';
IF @name IS NOT NULL OR @open = 1 SET @sql += N' WHERE 1 = 1';
IF @name IS NOT NULL SET @sql += N' AND name = @name';
IF NOT (@open <> 1) BEGIN SET @sql += N' AND closed IS NULL' END;
EXEC sp_executesql @sql, N'@name nvarchar(50)', @name; -- valid
GO
CREATE PROC NoWhere @name nvarchar(50) = NULL, @open bit = 0 AS
DECLARE @sql nvarchar(max) = N'SELECT a FROM t';
IF @name IS NOT NULL SET @sql += N' WHERE name = @name';
IF @open = 1 SET @sql += N' AND closed IS NULL'; -- wrong at AND
EXEC sp_executesql @sql;
GO
CREATE PROC Cases @wide bit, @order varchar(9) AS
DECLARE @sql nvarchar(max) = N'SELECT ' + IIF(@wide = 1, N'(a', N'a') + CASE WHEN @wide = 0 THEN N'' ELSE N')' END
    + N' FROM t ORDER BY ' + CASE @order WHEN 'new' THEN N'a DESC' WHEN 'old' THEN N'a' END;
EXEC (@sql); -- valid
SET @sql = N'SELECT a FROM t ORDER BY ' + CASE @order WHEN 'new' THEN N'a' ELSE N'' END + N' DESC'; -- wrong at DESC
EXEC (@sql);
GO
CREATE PROC Validated @order varchar(9) AS
IF @order NOT IN ('new', 'old') BEGIN RAISERROR('No such order', 16, 1); RETURN; END
DECLARE @sql nvarchar(max) = N'SELECT a FROM t ORDER BY ';
IF @order = 'new' SET @sql += N'a DESC';
IF @order = 'old' SET @sql += N'a';
EXEC (@sql); -- valid
GO
CREATE PROC Counted AS
DECLARE @i int = 1, @sql nvarchar(max) = N'SELECT ';
WHILE @i <= 12
BEGIN
    IF @i > 1 SET @sql += N', ';
    SET @sql += N'month' + CAST(@i AS nvarchar(2));
    SET @i += 1;
END
EXEC (@sql + N' FROM t'); -- valid
GO
CREATE PROC Cursors AS
DECLARE @name sysname, @sql nvarchar(max);
DECLARE names CURSOR FOR SELECT name FROM sys.tables;
FETCH NEXT FROM names INTO @name;
WHILE @@FETCH_STATUS = 0
BEGIN
    SET @sql = N'DROP TABLE ' + QUOTENAME(@name);
    EXEC (@sql); -- valid
    FETCH NEXT FROM names INTO @name;
END
WHILE @@FETCH_STATUS = 0
BEGIN
    IF @name = 'a' CONTINUE;
    IF @name = 'b' BREAK;
    INSERT INTO #t EXEC ('SELECT a FROM ' + @name + ' WHERE WHERE a = 1'); -- wrong at WHERE
END
GO
CREATE PROC Attempts @a bit AS
DECLARE @sql nvarchar(max) = N'SELECT a FROM t WHERE ';
BEGIN TRY
    IF @a = 1 SET @sql += N'a = 1' ELSE RAISERROR('No test', 16, 1);
    EXEC (@sql); -- valid
END TRY
BEGIN CATCH
    EXEC ('ROLLBACK TRANSACTION TRANSACTION'); -- wrong at TRANSACTION
    THROW;
END CATCH
GO
CREATE PROC Jumps @all bit AS
DECLARE @sql nvarchar(max) = N'SELECT a';
more:
SET @sql += N', b';
IF RAND() < 0.5 GOTO more;
SET @sql += N' FROM t';
IF @all = 1 GOTO Run;
SET @sql += N' WHERE a = 1';
run:
EXEC (@sql); -- valid
SET @sql += N' AND b = 1'; -- wrong at AND
EXEC (@sql);

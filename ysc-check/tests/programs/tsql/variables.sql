-- The first is from Grigorev and others, "String-Embedded Language Support in Integrated Development Environment".
CREATE PROCEDURE [dbo].[MyProc]
    @TBLRes VarChar(30)
AS
EXECUTE ('INSERT INTO ' + @TBLRes + ' (f1)' -- valid
+ ' SELECT ''Additional condition: '' + f2'
+ ' from #tt where sAction = ''100''')
GO
DECLARE @Sql nvarchar(max) = N'SELECT name', @top int = 5;
SET @SQL += NCHAR(13) + CHAR(10) + + N'FROM sys.tables';
EXEC sys.sp_executesql @stmt = @sql, @params = N'@a int', @a = 1; -- valid
SELECT @sql = N'SELECT TOP (' + CONVERT(varchar(9), @top) + N') name FROM t WHERE a = ''x''''y''';
EXECUTE master..sp_executesql @sql; -- valid
EXEC (N'SELECT ''a'', ''b'' ''c'' ''d'''); -- wrong at ''d''
GO
CREATE PROC Digits @n int AS
DECLARE @sql varchar(99) = 'SELECT a FROM t WHERE a = 1 ' + CAST(@n AS varchar(9)); -- wrong at @n
EXEC (@sql);
GO
CREATE PROC Functions @db sysname, @value nvarchar(50) AS
DECLARE @sql nvarchar(max), @none nvarchar(9);
SET @sql = CONCAT('SELECT a FROM ', QUOTENAME(@db), '.dbo.t', @none, ' WHERE a = ', QUOTENAME(@value, ''''));
EXEC (@sql); -- valid
SET @sql = 'SELECT a FROM t WHERE a = N''' + REPLACE(@value, '''', '''''') + '''';
EXEC (@sql); -- valid
SET @sql = 'SELECT a FROM t' + ISNULL(' WHERE ' + @none, '') + COALESCE(' AND ' + @none, @none, ' ORDER BY a');
EXEC (@sql); -- valid
SET @sql = REPLACE('SELECT a FROM t <where>', '<where>', 'AND a = 1'); -- wrong at AND
EXEC (@sql);
SET @sql = 'SELECT a FROM ' + QUOTENAME(@db) + ' x y'; -- wrong at y
EXEC (@sql);
GO
CREATE PROC Output AS
DECLARE @filter nvarchar(99) = 'WHERE', @sql nvarchar(max);
EXEC sp_executesql N'SELECT @f = f FROM t', N'@f nvarchar(99) OUTPUT', @f = @filter OUTPUT; -- valid
SET @sql = 'SELECT a FROM t ' + @filter;
EXEC (@sql); -- valid
GO
EXEC sp_MSforeachdb 'USE [?]; SELECT name FROM ?.sys.tables'; -- valid
EXEC dbo.sp_MSforeachtable @command1 = 'SELECT COUNT(*), FROM ?'; -- wrong at FROM
EXEC ('SELECT a FROM t LIMIT 1') AT other;
EXEC dbo.Log 'SELECT FROM';
DECLARE @runner nvarchar(200) = QUOTENAME(DB_NAME()) + '.sys.sp_executesql';
EXEC @runner N'SELECT a FROM t WHERE ORDER BY a'; -- wrong at ORDER
GO
CREATE PROC dbo.RunLogged @text nvarchar(max), @debug bit = 0 AS
IF @debug = 1 PRINT @text ELSE EXEC (@text);
GO
EXEC dbo.RunLogged 'SELECT 1'; -- valid
EXEC RunLogged @debug = 0, @text = 'SELECT 1,, 2'; -- wrong at ,

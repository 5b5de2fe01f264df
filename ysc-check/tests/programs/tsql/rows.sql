DECLARE @list nvarchar(max), @sql nvarchar(max);
SELECT @list = COALESCE(@list + N', ', N'') + QUOTENAME(name) FROM sys.columns;
SET @sql = N'SELECT ' + @list + N' FROM t';
EXEC (@sql); -- valid
GO
DECLARE @list nvarchar(max) = N'', @sql nvarchar(max);
SELECT @list = @list + QUOTENAME(name) + N', ' FROM sys.columns;
SET @sql = N'SELECT ' + LEFT(@list, LEN(@list) - 1) + N' FROM t';
EXEC (@sql); -- valid
SET @sql = N'SELECT ' + @list + N'FROM t'; -- wrong at FROM
EXEC (@sql);
GO
DECLARE @sql nvarchar(max) = N'';
SELECT @sql += N' UNION ALL SELECT a FROM ' + QUOTENAME(name) FROM sys.tables; -- wrong at UNION
EXEC (@sql);
SET @sql = STUFF(@sql, 1, 11, N'');
EXEC (@sql); -- valid
GO
DECLARE @sql nvarchar(max) = N'';
SELECT @sql += N'SELECT a FROM t ORDER BY a DESC' FROM sys.tables; -- wrong at DESC
EXEC (@sql);
GO
DECLARE @list nvarchar(max) = STUFF((SELECT N',' + QUOTENAME(name) FROM sys.columns FOR XML PATH(''), TYPE).value('.', 'nvarchar(max)'), 1, 1, '');
EXEC (N'SELECT * FROM t PIVOT (SUM(a) FOR b IN (' + @list + N')) p'); -- valid
SET @list = (SELECT N',' + QUOTENAME(name) FROM sys.columns FOR XML PATH('')); -- wrong at ,
EXEC (N'SELECT ' + @list + N' FROM t');
GO
DECLARE @sql nvarchar(max);
SELECT @sql = STRING_AGG(N'SELECT a FROM ' + QUOTENAME(name), N' UNION ALL ') FROM sys.tables;
EXEC (@sql); -- valid
SELECT @sql = STRING_AGG(N'SELECT a FROM ' + QUOTENAME(name), N' UNION , ') FROM sys.tables; -- wrong at ,
EXEC (@sql);

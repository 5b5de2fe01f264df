# The whole repository is checked, because a change to a constant can break a query in another file.
- id: ysc-check
  name: ysc check
  description: Find mistakes in the SQL and other code that programs build in strings. Needs `ysc` on the PATH.
  entry: ysc check
  language: system
  files: (?i)(\.(csx?|java|php\d?|phtml|pyw?|rs|sql)|(^|/)ysc\.toml)$
  pass_filenames: false

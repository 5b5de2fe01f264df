-- Runs the set-up lines that docs/editors.md gives for this Neovim, and edits with them. From the repository's root,
-- with ysc on the PATH:  nvim --clean --headless -n -c 'luafile editors/neovim/test.lua'

local function set_up()
  local manual = table.concat(vim.fn.readfile('docs/editors.md'), '\n')
  local current, older = manual:match('```lua\n(.-)```.-```lua\n(.-)```')
  current, older = assert(loadstring(current)), assert(loadstring(older))
  local lines = vim.fn.has('nvim-0.11') == 1 and current or older
  lines()
end

--- Waits until the buffer's errors stand on just these texts, each given as `LINE:TEXT`.
local function expect_errors(wanted)
  local found
  local arrived = vim.wait(60000, function()
    found = vim.tbl_map(function(error)
      return (error.lnum + 1) .. ':' .. vim.fn.getline(error.lnum + 1):sub(error.col + 1, error.end_col)
    end, vim.diagnostic.get(0, { severity = vim.diagnostic.severity.ERROR }))
    return vim.deep_equal(found, wanted)
  end, 20)
  assert(arrived, ('expected %s, found %s'):format(vim.inspect(wanted), vim.inspect(found)))
end

local function errors_follow_unsaved_edits()
  vim.cmd('edit editors/sample/Orders.java')
  expect_errors({ '20:AND' })
  local message = vim.diagnostic.get(0)[1].message
  assert(message:find('SELECT id, total FROM orders AND total > 0', 1, true), message)
  vim.cmd('20substitute/AND total > 0/ORDER BY id/')
  expect_errors({})
  vim.cmd([[20substitute/id/'é😀', FROM/]])
  expect_errors({ '20:FROM' })
end

local function specs_are_checked()
  local folder = vim.fn.tempname()
  vim.fn.mkdir(folder)
  vim.fn.writefile({ '[<Start>]', "sum: term '+' trem", "term: 'x'" }, folder .. '/sum.yrd')
  vim.cmd('hide edit ' .. vim.fn.fnameescape(folder .. '/sum.yrd'))
  expect_errors({ '2:trem' })
  vim.fn.writefile({ 'rule token = parse', '| digit+ { NUMBER }' }, folder .. '/sum.fsl')
  vim.cmd('hide edit ' .. vim.fn.fnameescape(folder .. '/sum.fsl'))
  expect_errors({ '2:digit' })
end

local passed, failure = xpcall(function()
  set_up()
  errors_follow_unsaved_edits()
  specs_are_checked()
end, debug.traceback)
io.stdout:write('\n', passed and 'Neovim: passed' or failure, '\n')
vim.cmd(passed and 'qall!' or 'cquit')

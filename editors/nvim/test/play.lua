-- Plays a scene: nvim -l play.lua scenes/NAME.lua, in the project of integration/editors.
-- A scene types into another Neovim, which runs its main loop as it does for a user.

local plugin = vim.fn.fnamemodify(arg[0], ':p:h:h')
local patience = 120 * 1000

---@class ormls.Editor
---@field channel integer
local Editor = {}
Editor.__index = Editor

---@type table<ormls.Editor, true> those that run
local editors = {}

--- Starts Neovim with the plugin, after some lines of init.lua, and opens a file.
---@param file string
---@param init? string
---@return ormls.Editor
local function start(file, init)
  local setup = ('lua vim.opt.runtimepath:append(%q) vim.o.columns = 160 vim.o.lines = 50'):format(plugin)
  local command = { vim.v.progpath, '--clean', '-n', '--embed', '--headless', '--cmd', setup .. ' ' .. (init or ''), file }
  local editor = setmetatable({ channel = vim.fn.jobstart(command, { rpc = true }) }, Editor)
  editors[editor] = true
  editor:wait('vim.v.vim_did_enter == 1')
  return editor
end

--- Returns the value of a Lua expression in the editor.
---@param expression string
---@return any
function Editor:eval(expression)
  return vim.rpcrequest(self.channel, 'nvim_exec_lua', 'return ' .. expression, {})
end

--- Types keys. The editor handles them before it answers anything else.
---@param keys string
function Editor:type(keys)
  vim.rpcrequest(self.channel, 'nvim_input', keys)
end

---@param what string
---@param holds fun(): boolean
function Editor:wait_until(what, holds)
  local deadline = vim.uv.hrtime() + patience * 1e6
  while not holds() do
    if vim.uv.hrtime() > deadline then
      error(('gave up waiting for %s\n%s\n%s'):format(what, self:screen(), self:eval('vim.fn.execute("messages")')))
    end
    vim.wait(20)
  end
end

--- Waits until a Lua expression is true in the editor.
---@param expression string
function Editor:wait(expression)
  self:wait_until(expression, function()
    local value = self:eval(expression)
    return value and value ~= vim.NIL
  end)
end

--- Returns the text of every window.
---@return string
function Editor:screen()
  return self:eval([[vim.iter(vim.api.nvim_tabpage_list_wins(0)):map(function(window)
    return table.concat(vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(window), 0, -1, false), '\n')
  end):join('\n')]])
end

--- Waits until some window has a text.
---@param text string
function Editor:sees(text)
  self:wait_until(text, function()
    return self:screen():find(text, 1, true) ~= nil
  end)
end

--- Waits until no window has a text.
---@param text string
function Editor:sees_no(text)
  self:wait_until('the end of ' .. text, function()
    return not self:screen():find(text, 1, true)
  end)
end

---@param name? string of the server; ormls by default
function Editor:attached(name)
  self:wait(('#vim.lsp.get_clients({ name = %q, bufnr = 0 }) == 1'):format(name or 'ormls'))
end

--- Waits until the buffer's diagnostics have exactly some codes, and returns them.
---@param codes string[]
---@return vim.Diagnostic[]
function Editor:diagnostics(codes)
  local found
  self:wait_until(vim.inspect(codes), function()
    found = self:eval('vim.diagnostic.get(0)')
    return vim.deep_equal(codes, vim.tbl_map(function(diagnostic)
      return diagnostic.code
    end, found))
  end)
  return found
end

--- In Insert mode, opens the menu of completions and accepts the entry with a label.
---@param label string
function Editor:complete(label)
  local index = ([[vim.fn.pumvisible() == 1 and vim.iter(ipairs(vim.fn.complete_info().items)):find(function(_, item)
    return item.abbr == %q
  end)]]):format(label)
  self:eval('vim.opt.completeopt:append({ "menuone", "noselect" })')
  self:type('<C-x><C-o>')
  self:wait(index)
  self:type(('<C-n>'):rep(self:eval(index)) .. '<C-y>')
end

--- Asks for the code actions at the cursor, and chooses the first whose title has a text.
---@param text string
function Editor:act(text)
  self:eval(([[rawset(vim.ui, 'select', function(items, options, choose)
    vim.g.chosen = true
    choose(vim.iter(items):find(function(item) return options.format_item(item):find(%q, 1, true) end))
  end) and vim.api.nvim_set_var('chosen', false)]]):format(text))
  self:type('<Cmd>lua vim.lsp.buf.code_action()<CR>')
  self:wait('vim.g.chosen')
end

--- Runs a command that must end the editor, which must not have shown an error.
---@param command string
function Editor:quit(command)
  local problem = self:eval('vim.v.errmsg')
  assert(problem == '', problem)
  vim.rpcnotify(self.channel, 'nvim_command', command)
  assert(vim.fn.jobwait({ self.channel }, patience)[1] ~= -1, 'Neovim still runs after :' .. command)
  editors[self] = nil
end

dofile(arg[1])(start)

for editor in pairs(editors) do
  editor:quit('qall!')
end

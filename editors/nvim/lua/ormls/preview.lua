-- :OrmlsPreview, a split of SQL that follows the cursor and unsaved edits.
local server = require('ormls.server')

local M = {}

M.scopes = { 'model', 'file', 'workspace' }

local window_options = {
  breakindent = true,
  linebreak = true,
  list = false,
  number = false,
  relativenumber = false,
  signcolumn = 'no',
  spell = false,
  wrap = true,
}

---@class ormls.PreviewParams the parameters of ormls/preview
---@field textDocument? lsp.TextDocumentIdentifier
---@field position? lsp.Position
---@field scope? 'model'|'file'|'workspace'
---@field queries? boolean

---@class ormls.Place what to preview, and whom to ask
---@field buffer integer
---@field position? lsp.Position
---@field scope string

---@class ormls.Preview
---@field buffer integer
---@field scope string
---@field queries boolean
---@field cursor ormls.Place
---@field shown? ormls.Place the last place with a preview; it stays while the cursor is outside every model
---@field busy? boolean a request is under way
---@field stale? boolean something changed during that request

---@type ormls.Preview?
local state

---@return ormls.Place
local function place_of_cursor()
  local position = vim.lsp.util.make_position_params(0, 'utf-16').position
  return { buffer = vim.api.nvim_get_current_buf(), position = position, scope = 'model' }
end

--- What to show, best first.
---@param preview ormls.Preview
---@return ormls.Place[]
local function candidates(preview)
  local cursor, shown = preview.cursor, preview.shown
  if preview.scope ~= 'model' then
    return { { buffer = cursor.buffer, scope = preview.scope }, shown }
  end
  local file = { buffer = cursor.buffer, scope = 'file' }
  return shown and shown.buffer == cursor.buffer and { cursor, shown, file } or { cursor, file, shown }
end

---@param preview ormls.Preview
---@param text string
local function render(preview, text)
  local lines = vim.split(text, '\n', { trimempty = true })
  if preview == state and not vim.deep_equal(lines, vim.api.nvim_buf_get_lines(preview.buffer, 0, -1, false)) then
    vim.bo[preview.buffer].modifiable = true
    vim.api.nvim_buf_set_lines(preview.buffer, 0, -1, false, lines)
    vim.bo[preview.buffer].modifiable = false
  end
end

--- Asks for each place in turn until one has a preview.
---@param preview ormls.Preview
---@param places ormls.Place[]
---@param done fun(text: string)
local function fetch(preview, places, done)
  local place = table.remove(places, 1)
  if not place then
    return done('-- No models here.')
  end
  local client = vim.api.nvim_buf_is_loaded(place.buffer) and server.clients(place.buffer)[1]
  local sent = client
    and server.call(client, 'request', 'ormls/preview', {
      textDocument = { uri = vim.uri_from_bufnr(place.buffer) },
      position = place.position,
      scope = place.scope,
      queries = preview.queries,
    }, function(err, result)
      if err then
        done('-- ormls: ' .. err.message:gsub('\n', ' '))
      elseif result then
        preview.shown = place
        done(result.sql)
      else
        fetch(preview, places, done)
      end
    end, place.buffer)
  if not sent then
    fetch(preview, places, done)
  end
end

--- Brings the preview up to date, if it is open. One request runs at a time, so that answers
--- cannot overtake each other and a burst of changes costs one more.
function M.refresh()
  local preview = state
  if not preview then
    return
  elseif preview.busy then
    preview.stale = true
    return
  end
  preview.busy, preview.stale = true, false
  fetch(preview, candidates(preview), function(text)
    preview.busy = false
    render(preview, text)
    if preview.stale then
      M.refresh()
    end
  end)
end

local function follow()
  if state and #server.clients(0) > 0 then
    state.cursor = place_of_cursor()
    if state.scope ~= 'workspace' then
      M.refresh()
    end
  end
end

--- Closes the preview along with the last other window of its tab page, so that :quit quits.
---@param buffer integer
local function close_if_left_alone(buffer)
  local current = vim.api.nvim_get_current_win()
  local splits = vim.tbl_filter(function(window)
    return vim.api.nvim_win_get_config(window).relative == ''
  end, vim.api.nvim_tabpage_list_wins(0))
  local others = vim.tbl_filter(function(window)
    return vim.api.nvim_win_get_buf(window) ~= buffer
  end, splits)
  if vim.deep_equal(others, { current }) then
    for _, window in ipairs(splits) do
      if window ~= current then
        vim.api.nvim_win_close(window, true)
      end
    end
  end
end

---@return integer buffer
local function create_buffer()
  local buffer = vim.api.nvim_create_buf(false, true)
  vim.api.nvim_buf_set_name(buffer, 'ormls://preview')
  vim.bo[buffer].bufhidden = 'wipe'
  vim.bo[buffer].undolevels = -1
  vim.bo[buffer].modifiable = false
  vim.bo[buffer].filetype = 'sql'
  vim.keymap.set('n', 'q', '<Cmd>quit<CR>', { buffer = buffer, nowait = true, desc = 'Close the SQL preview' })

  local group = vim.api.nvim_create_augroup('ormls.preview', {})
  vim.api.nvim_create_autocmd({ 'BufEnter', 'CursorMoved', 'CursorMovedI', 'LspAttach' }, { group = group, callback = follow })
  vim.api.nvim_create_autocmd('LspDetach', {
    group = group,
    callback = function()
      -- A server that has exited never answers.
      if state then
        state.busy = false
      end
    end,
  })
  vim.api.nvim_create_autocmd('QuitPre', {
    group = group,
    nested = true, -- for BufWipeout
    callback = function()
      close_if_left_alone(buffer)
    end,
  })
  vim.api.nvim_create_autocmd('BufWipeout', {
    group = group,
    buffer = buffer,
    callback = function()
      state = nil
      vim.api.nvim_del_augroup_by_id(group)
    end,
  })
  return buffer
end

---@param buffer integer
---@param modifiers? string
local function show_in_split(buffer, modifiers)
  if vim.fn.bufwinid(buffer) ~= -1 then
    return
  end
  local source = vim.api.nvim_get_current_win()
  if (modifiers or '') == '' then
    modifiers = vim.api.nvim_win_get_width(source) >= 120 and 'vertical rightbelow' or 'rightbelow'
  end
  vim.cmd(('%s sbuffer %d'):format(modifiers, buffer))
  for option, value in pairs(window_options) do
    vim.api.nvim_set_option_value(option, value, { scope = 'local' })
  end
  vim.api.nvim_set_current_win(source)
end

--- Opens the preview on what params name, or else on the cursor.
---@param params ormls.PreviewParams
---@param modifiers? string for the split, such as 'vertical'
function M.open(params, modifiers)
  local scope = params.scope or 'model'
  if not vim.list_contains(M.scopes, scope) then
    vim.notify(('ormls: cannot preview "%s"; use model, file or workspace'):format(scope), vim.log.levels.ERROR)
    return
  end
  local cursor = state and state.cursor
  if params.textDocument then
    cursor = { buffer = vim.uri_to_bufnr(params.textDocument.uri), position = params.position, scope = 'model' }
  elseif #server.clients(0) > 0 then
    cursor = place_of_cursor()
  elseif not cursor then
    vim.notify('ormls: no server is attached to this buffer; see :checkhealth ormls', vim.log.levels.WARN)
    return
  end
  local buffer = state and state.buffer or create_buffer()
  show_in_split(buffer, modifiers)
  state = { buffer = buffer, scope = scope, queries = params.queries == true, cursor = cursor }
  M.refresh()
end

return M

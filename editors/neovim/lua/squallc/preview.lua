-- A window beside the source that shows its SPARQL, and marks what the cursor's phrase made.
local squallc = require('squallc')

local M = {}

local namespace = vim.api.nvim_create_namespace('squallc-preview')
local window, buffer, source

-- While the text is wrong, the last good SPARQL stays, with the error under it.
local function show(preview)
  if not (window and vim.api.nvim_win_is_valid(window)) then
    return
  end
  for _, marked in ipairs({ buffer, source }) do
    vim.api.nvim_buf_clear_namespace(marked, namespace, 0, -1)
  end
  if preview.error then
    vim.api.nvim_buf_set_extmark(buffer, namespace, vim.api.nvim_buf_line_count(buffer) - 1, 0, {
      virt_lines = { { { preview.error, 'DiagnosticError' } } },
    })
    return
  end
  vim.bo[buffer].modifiable = true
  vim.api.nvim_buf_set_lines(buffer, 0, -1, false, vim.split(vim.trim(preview.text), '\n'))
  vim.bo[buffer].modifiable = false
  for _, range in ipairs(preview.patterns) do
    squallc.highlight(buffer, namespace, 'SquallcPattern', range)
  end
  if preview.patterns[1] then
    squallc.highlight(source, namespace, 'SquallcPattern', preview.phrase)
    vim.api.nvim_win_set_cursor(window, { preview.patterns[1].start.line + 1, 0 })
  end
end

local function refresh()
  local current, client = vim.api.nvim_get_current_buf(), squallc.client()
  if not (client and vim.lsp.buf_is_attached(current, client.id)) then
    return
  end
  local position = vim.lsp.util.make_position_params(0, 'utf-16').position
  squallc.request(current, 'squallc/preview', { position = position }, function(preview)
    if source and source ~= current and vim.api.nvim_buf_is_valid(source) then
      vim.api.nvim_buf_clear_namespace(source, namespace, 0, -1)
    end
    source = current
    show(preview)
  end)
end

local function open()
  local origin = vim.api.nvim_get_current_win()
  vim.cmd('rightbelow vnew SPARQL')
  vim.cmd('setlocal buftype=nofile bufhidden=wipe noswapfile nobuflisted nomodifiable')
  vim.cmd('setlocal syntax=squallc-preview')
  window, buffer = vim.api.nvim_get_current_win(), vim.api.nvim_get_current_buf()
  vim.api.nvim_set_current_win(origin)

  local group = vim.api.nvim_create_augroup('squallc-preview', {})
  local events = { 'BufEnter', 'CursorMoved', 'CursorMovedI', 'DiagnosticChanged' }
  vim.api.nvim_create_autocmd(events, { group = group, callback = refresh })
  vim.api.nvim_create_autocmd('BufWipeout', {
    group = group,
    buffer = buffer,
    callback = function()
      vim.api.nvim_del_augroup_by_id(group)
      if source and vim.api.nvim_buf_is_valid(source) then
        vim.api.nvim_buf_clear_namespace(source, namespace, 0, -1)
      end
    end,
  })
  refresh()
end

function M.toggle()
  if window and vim.api.nvim_win_is_valid(window) then
    vim.api.nvim_win_close(window, true)
  else
    open()
  end
end

return M

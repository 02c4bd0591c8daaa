-- One `squallc lsp` for all buffers. g:squallc_command may name another command, as a list.
local M = {}

local client_id

function M.client()
  return client_id and vim.lsp.get_client_by_id(client_id)
end

local function start()
  local config = { name = 'squallc', cmd = vim.g.squallc_command or { 'squallc', 'lsp' } }
  if vim.fn.has('nvim-0.11') == 1 then
    return vim.lsp.start(config, { attach = false })
  end
  return vim.lsp.start_client(config)
end

-- Calls back with the result, unless the buffer has changed since.
function M.request(buffer, method, parameters, callback)
  local client, tick = M.client(), vim.api.nvim_buf_get_changedtick(buffer)
  if not (client and client.initialized) then
    return
  end
  parameters.textDocument = { uri = vim.uri_from_bufnr(buffer) }
  local function handle(_, result)
    if result and vim.api.nvim_buf_is_loaded(buffer) then
      if vim.api.nvim_buf_get_changedtick(buffer) == tick then
        callback(result)
      end
    end
  end
  if vim.fn.has('nvim-0.11') == 1 then
    client:request(method, parameters, handle, buffer)
  else
    client.request(method, parameters, handle, buffer)
  end
end

-- Highlights one of the protocol's ranges, which count UTF-16 units.
function M.highlight(buffer, namespace, group, range)
  local function column(position)
    local line = vim.api.nvim_buf_get_lines(buffer, position.line, position.line + 1, false)[1]
    return vim.str_byteindex(line or '', position.character, true)
  end
  vim.api.nvim_buf_set_extmark(buffer, namespace, range.start.line, column(range.start), {
    end_row = range['end'].line,
    end_col = column(range['end']),
    hl_group = group,
  })
end

function M.attach(buffer)
  if not M.client() then
    client_id = start()
  end
  if not client_id then
    return
  end
  vim.lsp.buf_attach_client(buffer, client_id)
  vim.bo[buffer].omnifunc = 'v:lua.vim.lsp.omnifunc'
  vim.bo[buffer].commentstring = '# %s'
  if not vim.lsp.semantic_tokens then
    require('squallc.colours').follow(buffer)
  end
end

return M

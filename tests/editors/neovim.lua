-- A user's session in Neovim, for tests/editors/editors.test.mjs. It writes what it sees as JSON.
local seen = {}

local function type_keys(keys)
  vim.api.nvim_feedkeys(vim.api.nvim_replace_termcodes(keys, true, false, true), 'tx', false)
end

local function wait_for(what, find)
  assert(vim.wait(120000, find, 10), 'no ' .. what)
  return find()
end

local function marked(buffer, namespace)
  local texts = {}
  local id = vim.api.nvim_get_namespaces()[namespace]
  for _, mark in ipairs(vim.api.nvim_buf_get_extmarks(buffer, id, 0, -1, { details = true })) do
    local _, row, column, details = unpack(mark)
    if details.hl_group then
      local text = vim.api.nvim_buf_get_text(buffer, row, column, details.end_row, details.end_col, {})
      table.insert(texts, table.concat(text, '\n') .. '/' .. details.hl_group)
    end
  end
  return texts[1] and texts
end

local function session()
  vim.cmd('edit question.squall')
  wait_for('server', function()
    return require('squallc').client() and require('squallc').client().initialized
  end)

  type_keys('A and has a wei<Esc>')
  local diagnostic = wait_for('diagnostic', function()
    return vim.diagnostic.get(0)[1]
  end)
  local line = vim.api.nvim_get_current_line()
  seen.diagnostic = { diagnostic.message, line:sub(diagnostic.col + 1, diagnostic.end_col) }

  -- Neovim asks at CTRL-X CTRL-O, and shows the menu when the answer comes.
  _G.wait_for_menu = function()
    wait_for('completion', function()
      return vim.api.nvim_get_current_line() ~= line
    end)
  end
  type_keys('A<C-x><C-o><Cmd>lua wait_for_menu()<CR><C-y><Esc>')
  seen.completed = vim.api.nvim_get_current_line()
  wait_for('end to the diagnostic', function()
    return #vim.diagnostic.get(0) == 0
  end)

  type_keys('A greater than 100?<Esc>Fg:SquallcPreview<CR>')
  local preview = vim.fn.bufnr('SPARQL')
  seen.patterns = wait_for('preview', function()
    return marked(preview, 'squallc-preview')
  end)
  seen.phrase = marked(0, 'squallc-preview')

  type_keys('$bcw50<Esc>')
  seen.preview = wait_for('new preview', function()
    local text = table.concat(vim.api.nvim_buf_get_lines(preview, 0, -1, false), '\n')
    return text:find('50') and text
  end)
  seen.colours = vim.lsp.semantic_tokens and {} or marked(0, 'squallc-colours')

  type_keys(':SquallcPreview<CR>')
  seen.windows = #vim.api.nvim_list_wins()
end

local _, failure = xpcall(session, debug.traceback)
seen.failure = failure or (vim.v.errmsg ~= '' and vim.v.errmsg or nil)
vim.fn.writefile({ vim.fn.json_encode(seen) }, 'seen.json')
vim.cmd('qall!')

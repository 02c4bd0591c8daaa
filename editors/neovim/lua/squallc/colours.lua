-- Colours a buffer by the server's semantic tokens, which Neovim does itself from 0.9 on.
local squallc = require('squallc')

local M = {}

local namespace = vim.api.nvim_create_namespace('squallc-colours')
local groups = {
  keyword = 'Statement',
  class = 'Type',
  property = 'Function',
  variable = 'Identifier',
  ['function'] = 'Function',
  string = 'String',
  number = 'Number',
  comment = 'Comment',
}

local function paint(buffer, numbers)
  local legend = squallc.client().server_capabilities.semanticTokensProvider.legend
  local line, character = 0, 0
  vim.api.nvim_buf_clear_namespace(buffer, namespace, 0, -1)
  for i = 1, #numbers, 5 do
    line = line + numbers[i]
    character = numbers[i + 1] + (numbers[i] == 0 and character or 0)
    squallc.highlight(buffer, namespace, groups[legend.tokenTypes[numbers[i + 3] + 1]], {
      start = { line = line, character = character },
      ['end'] = { line = line, character = character + numbers[i + 2] },
    })
  end
end

-- The server publishes diagnostics after every change, even where there are none.
function M.follow(buffer)
  vim.api.nvim_create_autocmd('DiagnosticChanged', {
    group = vim.api.nvim_create_augroup('squallc-colours-' .. buffer, {}),
    buffer = buffer,
    callback = function()
      squallc.request(buffer, 'textDocument/semanticTokens/full', {}, function(tokens)
        paint(buffer, tokens.data)
      end)
    end,
  })
end

return M

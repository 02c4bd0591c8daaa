-- Recognises squallc's languages, and starts its server for them.
local extensions = {
  squall = 'squall',
  rq = 'sparql',
  ru = 'sparql',
  sparql = 'sparql',
  lds = 'ldscript',
  ldql = 'ldql',
  crawl = 'crawl',
  ldl = 'ldl',
}
local group = vim.api.nvim_create_augroup('squallc', {})

for extension, filetype in pairs(extensions) do
  vim.api.nvim_create_autocmd({ 'BufRead', 'BufNewFile' }, {
    group = group,
    pattern = '*.' .. extension,
    command = 'setlocal filetype=' .. filetype,
  })
end

vim.api.nvim_create_autocmd('FileType', {
  group = group,
  pattern = { 'squall', 'sparql', 'ldscript', 'ldql', 'crawl', 'ldl' },
  callback = function(event)
    require('squallc').attach(event.buf)
  end,
})

vim.api.nvim_create_user_command('SquallcPreview', function()
  require('squallc.preview').toggle()
end, { desc = 'Show or hide the SPARQL of this buffer' })

vim.cmd('highlight default link SquallcPattern Visual')

vim.api.nvim_create_user_command('TomInstallParser', function()
  require('tom.parser').install()
end, { desc = 'Build and install the tree-sitter parsers and queries for Tom' })

vim.treesitter.language.register('tom', 'gom')

if vim.fn.has('nvim-0.11') == 1 and vim.g.tom_lsp ~= false then
  vim.lsp.enable('tom_lsp')
  -- Neovim only writes to its log that a server is missing.
  vim.api.nvim_create_autocmd('FileType', {
    group = vim.api.nvim_create_augroup('tom_server', {}),
    pattern = { 'tom', 'gom', 'rew' },
    callback = function()
      require('tom.server').warn_if_missing()
    end,
  })
end

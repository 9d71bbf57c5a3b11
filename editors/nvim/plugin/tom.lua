vim.api.nvim_create_user_command('TomInstallParser', function()
  require('tom.parser').install()
end, { desc = 'Build and install the tree-sitter parsers and queries for Tom' })

vim.treesitter.language.register('tom', 'gom')

if vim.fn.has('nvim-0.11') == 1 and vim.g.tom_lsp ~= false then
  vim.lsp.enable('tom_lsp')
end

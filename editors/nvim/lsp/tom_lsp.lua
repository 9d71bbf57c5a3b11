---@type vim.lsp.Config
return {
  cmd = { 'tom-lsp' },
  filetypes = { 'tom', 'gom', 'rew', 'java' },

  root_dir = function(buffer, attach)
    if vim.bo[buffer].filetype ~= 'java' or require('tom.detect').has_island(buffer) then
      -- Without a root, the server looks for the project around the file itself.
      attach(vim.fs.root(buffer, { 'tom.toml', '.git' }))
    end
  end,

  handlers = {
    ['textDocument/rename'] = function(problem, edit, context)
      require('tom.rename').apply(problem, edit, context)
    end,
  },

  on_attach = function(client, buffer)
    vim.api.nvim_buf_create_user_command(buffer, 'TomExplain', function()
      require('tom.explain').show(client)
    end, { desc = 'Show how the sorts of the rule at the cursor are inferred' })
    if vim.bo[buffer].filetype == 'rew' then
      require('tom.rules').attach(client, buffer)
    end
  end,
}

vim.filetype.add({
  extension = { tom = 'tom', gom = 'gom', rew = 'rew' },
  pattern = {
    -- A pattern that gives no answer leaves the file to Neovim's own rule for `.t`.
    ['.*%.t'] = function(_, buffer)
      return buffer and require('tom.detect').is_program(buffer) and 'tom' or nil
    end,
  },
})

vim.filetype.add({
  extension = { tom = 'tom', gom = 'gom', rew = 'rew', TOM = 'tom', GOM = 'gom', REW = 'rew' },
  pattern = {
    -- A pattern that gives no answer leaves the file to Neovim's own rule for `.t`.
    ['.*%.[tT]'] = function(path, buffer)
      local detect = require('tom.detect')
      return buffer and (detect.is_program(buffer) or detect.is_new_program(buffer, path)) and 'tom' or nil
    end,
  },
})

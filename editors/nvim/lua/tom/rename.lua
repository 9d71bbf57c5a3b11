-- A rename reaches plain Java and grammars, whose buffers the server is not attached to.
local M = {}

---@param edit lsp.WorkspaceEdit
---@return string[]
local function edited_uris(edit)
  local uris = vim.tbl_keys(edit.changes or {})
  for _, change in ipairs(edit.documentChanges or {}) do
    uris[#uris + 1] = change.textDocument and change.textDocument.uri
  end
  return uris
end

--- Refuses if the server read from the disk a file that has unsaved changes: its edits would miss their places.
---@param problem lsp.ResponseError?
---@param edit lsp.WorkspaceEdit?
---@param context lsp.HandlerContext
function M.apply(problem, edit, context)
  for _, uri in ipairs(edit and edited_uris(edit) or {}) do
    local buffer = vim.uri_to_bufnr(uri)
    if vim.bo[buffer].modified and not vim.lsp.buf_is_attached(buffer, context.client_id) then
      local name = vim.fn.fnamemodify(vim.uri_to_fname(uri), ':~:.')
      vim.notify(('Save %s first: the rename changes it too.'):format(name), vim.log.levels.ERROR)
      return
    end
  end
  vim.lsp.handlers['textDocument/rename'](problem, edit, context)
end

return M

-- Applies a rename only if each buffer that it edits holds the text that the server saw.
local M = {}

---Says why the edits of a document would miss their places, if they would.
---@param document lsp.OptionalVersionedTextDocumentIdentifier
---@param client_id integer
---@return string?
local function obstacle(document, client_id)
  local buffer = vim.uri_to_bufnr(document.uri)
  local name = vim.fn.fnamemodify(vim.uri_to_fname(document.uri), ':~:.')
  -- A document with no version was read from the disk, as grammars and some plain Java are.
  if type(document.version) ~= 'number' or not vim.lsp.buf_is_attached(buffer, client_id) then
    return vim.bo[buffer].modified and ('Save %s first: the rename changes it too.'):format(name) or nil
  end
  -- Neovim sends an edit a little late, so the server may not have known of the last one.
  local is_newer = vim.lsp.util.buf_versions[buffer] > document.version
  return is_newer and ('%s has changed in the meantime. Try again.'):format(name) or nil
end

---@param problem lsp.ResponseError?
---@param edit lsp.WorkspaceEdit?
---@param context lsp.HandlerContext
function M.apply(problem, edit, context)
  for _, change in ipairs(edit and edit.documentChanges or {}) do
    local reason = change.textDocument and obstacle(change.textDocument, context.client_id)
    if reason then
      return vim.notify(reason, vim.log.levels.ERROR)
    end
  end
  vim.lsp.handlers['textDocument/rename'](problem, edit, context)
end

return M

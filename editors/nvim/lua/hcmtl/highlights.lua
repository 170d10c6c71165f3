-- The colours of verdicts and of paths. They are defaults, which a colour scheme or the user can replace.

local M = {}

local LINKS = {
  HcmtlHolds = "DiagnosticOk",
  HcmtlViolated = "DiagnosticError",
  HcmtlUnknown = "DiagnosticWarn",
  HcmtlPending = "Comment",
  ["@lsp.typemod.parameter.path0.hcmtl"] = "DiagnosticHint",
  ["@lsp.typemod.parameter.path1.hcmtl"] = "DiagnosticWarn",
  ["@lsp.typemod.parameter.path2.hcmtl"] = "String",
  ["@lsp.typemod.parameter.path3.hcmtl"] = "Special",
}

---@type table<string, string?>
local BY_VERDICT = { holds = "HcmtlHolds", violated = "HcmtlViolated", unknown = "HcmtlUnknown" }

function M.define()
  for group, link in pairs(LINKS) do
    vim.api.nvim_set_hl(0, group, { link = link, default = true })
  end
end

--- The group for the text of a lens, such as "holds · bound 12 · 4 ms".
---@param title string
---@return string
function M.of_title(title)
  -- What follows the time is a caveat, and only a `holds` without one is green.
  if title:find("^holds · .* · .* · ") then
    return "HcmtlUnknown"
  end
  return BY_VERDICT[title:match("^%a*") or ""] or "HcmtlPending"
end

return M

[(rule) (rewrite_rule) (strategy) (hook) (mapping_member)] @local.scope

(variable_pattern (identifier) @local.definition)
(star_pattern (identifier) @local.definition)
(alias_pattern name: (identifier) @local.definition)
(strategy (slots (slot name: (identifier) @local.definition)))
(parameters (identifier) @local.definition)

(variable (identifier) @local.reference)
(star_variable (identifier) @local.reference)

; Later patterns win.

(comment) @comment
[(string) (template_text)] @string
(character) @character
(number) @number
(path) @string.special.path
(gom_option) @attribute
(sort) @type
(qualified_name (identifier) @module)

[(variable_pattern) (variable)] @variable
(star_pattern (identifier) @variable)
(star_variable (identifier) @variable)
(alias_pattern name: (identifier) @variable)
(parameters (identifier) @variable.parameter)
((variable_pattern) @variable.builtin (#eq? @variable.builtin "_"))

(_ operator: (identifier) @constructor)
(operator name: (identifier) @constructor)
(list_operator name: (identifier) @constructor)
(gom_operator name: (identifier) @constructor)
(hook target: (identifier) @constructor)
(strategy name: (identifier) @function)
(transformation name: (identifier) @function)
(definition name: (identifier) @function)
(mapping_member name: (identifier) @function.builtin)
(hook kind: (identifier) @function.builtin)

(slot name: (identifier) @property)
(gom_slot name: (identifier) @property)
(pattern_slot name: (identifier) @property)
(slot_argument name: (identifier) @property)
(rule label: (identifier) @label)
(graph_label name: (identifier) @label)
(graph_reference (identifier) @label)

[(xml_name) (xml_node_kind)] @tag
(xml_attribute name: (xml_name) @tag.attribute)
(xml_attribute_pattern name: (xml_name) @tag.attribute)

[
  "%match" "%typeterm" "%op" "%oplist" "%oparray" "%strategy" "%gom"
  "%transformation" "%tracelink" "%resolve" "%rule" "%vas" "%typelist" "%typearray"
  "extends" "visit" "definition" "traversal" "when" "if"
  "module" "public" "abstract" "syntax" "sort" "operator" "atom" "binds" "inner" "outer" "neutral"
] @keyword

["%include" "imports"] @keyword.import

["->" "<<" "&&" "||" "==" "!=" "<" "<=" ">" ">=" "!" "@" "*" "|" "=" "&" (theory) (java_operator)] @operator
["`" "%[" "]%"] @punctuation.special
["(" ")" "[" "]" "{" "}"] @punctuation.bracket
["," ":" "."] @punctuation.delimiter

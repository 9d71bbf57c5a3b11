(identifier) @constructor
((identifier) @variable (#match? @variable "^[A-Z]"))
(wildcard) @variable.builtin
(system name: (identifier) @module)
(import name: (identifier) @module)
(type_declaration name: (identifier) @type)
(constant name: (identifier) @constructor)
(function name: (identifier) @function)
(definition name: (identifier) @function)
(type_name) @type
(type_variable) @variable.parameter
(free_variable) @variable
(number) @number
(string) @string
(stk) @constant.builtin
(comment) @comment
(let_keyword) @keyword
["system" "import" "type" "con" "fun" "def" "rule" "eval" "in" "forall"] @keyword
["->" "<==" "==" "!=" "<<" "=" "&" ";"] @operator
["(" ")" "[" "]"] @punctuation.bracket
["," ":" "."] @punctuation.delimiter

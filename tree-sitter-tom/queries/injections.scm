; One Java document, with the braces that give it its shape and without the islands.
([
  (java) @injection.content
  (block ["{" "}"] @injection.content)
  (rules ["{" "}"] @injection.content)
]
  (#set! injection.language "java")
  (#set! injection.combined))

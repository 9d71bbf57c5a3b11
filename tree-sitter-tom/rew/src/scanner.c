// Names that are no keywords, and the empty token that ends a half-typed item.

#include <string.h>

#include "tree_sitter/parser.h"

enum Token { IDENTIFIER, UNFINISHED, RECOVERING };

static const char *const ITEM_KEYWORDS[] = {"system", "import", "type", "con", "fun", "def", "rule", "eval", NULL};
static const char *const OTHER_KEYWORDS[] = {"let", "let_m", "let_pm", "let_p", "in", "stk", "forall", "_", NULL};

static bool is_among(const char *word, const char *const *keywords) {
  for (; *keywords; keywords++) {
    if (word[0] == **keywords && strcmp(word, *keywords) == 0) return true;
  }
  return false;
}

static bool starts_word(int32_t c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_'; }

static bool is_space(int32_t c) { return c == ' ' || (c >= '\t' && c <= '\r'); }

bool tree_sitter_tom_rew_external_scanner_scan(void *payload, TSLexer *lexer, const bool *valid) {
  (void)payload;
  bool may_end = valid[UNFINISHED] && !valid[RECOVERING];
  while (is_space(lexer->lookahead)) lexer->advance(lexer, true);
  lexer->mark_end(lexer);
  lexer->result_symbol = UNFINISHED;
  if (lexer->eof(lexer)) return may_end;
  if (!starts_word(lexer->lookahead)) return false;

  // Longer than any keyword.
  char word[8] = {0};
  for (size_t length = 0; starts_word(lexer->lookahead) || (lexer->lookahead >= '0' && lexer->lookahead <= '9'); length++) {
    if (length < sizeof word - 1) word[length] = (char)lexer->lookahead;
    lexer->advance(lexer, false);
  }
  if (is_among(word, ITEM_KEYWORDS)) return may_end;
  if (is_among(word, OTHER_KEYWORDS)) return false;
  // Even where no name fits, or `default` would be read as `def ault`.
  lexer->mark_end(lexer);
  lexer->result_symbol = IDENTIFIER;
  return true;
}

void *tree_sitter_tom_rew_external_scanner_create(void) { return NULL; }

void tree_sitter_tom_rew_external_scanner_destroy(void *payload) { (void)payload; }

unsigned tree_sitter_tom_rew_external_scanner_serialize(void *payload, char *buffer) {
  (void)payload;
  (void)buffer;
  return 0;
}

void tree_sitter_tom_rew_external_scanner_deserialize(void *payload, const char *buffer, unsigned length) {
  (void)payload;
  (void)buffer;
  (void)length;
}

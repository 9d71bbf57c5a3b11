// The tokens that need to look ahead: where Java ends, and where half-typed Tom ends.
// The scanner keeps no state, so an edit anywhere reuses the rest of the tree.

#include "tree_sitter/parser.h"

#include <string.h>

enum Token {
  JAVA,
  TEMPLATE_JAVA,
  TEMPLATE_TEXT,
  UNCLOSED_BRACKET,
  UNCLOSED_BLOCK,
  UNCLOSED_ACTION,
  MISSING_TERM,
  UNFINISHED,
  UNFINISHED_START,
  UNFINISHED_LINE,
  RULE_START,
  COMPARISON_START,
  STAR,
  SLOT_BRACKET,
  ATTACHED_DOT,
  GOM_START,
  ERROR_RECOVERY,
};

// A broken header is retried from its second line. Past this many lines that would be quadratic, so it is dropped whole.
enum { MOST_RETRIED_LINES = 64, LONGEST_KEYWORD = 16, LONGEST_GROUP = 500 };

static void advance(TSLexer *lexer) { lexer->advance(lexer, false); }

static bool at_end(TSLexer *lexer) { return lexer->lookahead == 0 && lexer->eof(lexer); }

static bool is_newline(int32_t c) { return c == '\n' || c == '\r'; }

static bool is_space(int32_t c) { return c == ' ' || (c >= '\t' && c <= '\r') || c == 0xA0 || c == 0xFEFF; }

static bool is_letter(int32_t c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_' || c == '$' || (c >= 0xAA && c < 0xFEFF);
}

static bool is_word(int32_t c) { return is_letter(c) || (c >= '0' && c <= '9'); }

static bool is_one_of(int32_t c, const char *set) { return c > 0 && c < 128 && strchr(set, c) != NULL; }

static bool take(TSLexer *lexer, int32_t c) {
  if (lexer->lookahead != c) return false;
  advance(lexer);
  return true;
}

static bool emit(TSLexer *lexer, enum Token token) {
  lexer->result_symbol = token;
  return true;
}

static void pass_spaces(TSLexer *lexer) {
  while (is_space(lexer->lookahead)) advance(lexer);
}

static void read_word(TSLexer *lexer, char word[LONGEST_KEYWORD + 1]) {
  unsigned length = 0;
  for (; is_word(lexer->lookahead); advance(lexer)) {
    if (length < LONGEST_KEYWORD) word[length++] = lexer->lookahead < 128 ? (char)lexer->lookahead : '?';
  }
  word[length] = '\0';
}

// Called after a slash. Returns whether it opened a comment.
static bool pass_comment(TSLexer *lexer) {
  if (take(lexer, '/')) {
    while (!is_newline(lexer->lookahead) && !at_end(lexer)) advance(lexer);
    return true;
  }
  if (!take(lexer, '*')) return false;
  while (!at_end(lexer)) {
    if (!take(lexer, '*')) advance(lexer);
    else if (take(lexer, '/')) break;
  }
  return true;
}

static void pass_trivia(TSLexer *lexer) {
  do pass_spaces(lexer);
  while (take(lexer, '/') && pass_comment(lexer));
}

static void pass_text_block(TSLexer *lexer) {
  for (unsigned quotes = 0; quotes < 3 && !at_end(lexer); advance(lexer)) {
    quotes = lexer->lookahead == '"' ? quotes + 1 : 0;
    take(lexer, '\\');
  }
}

// An unterminated literal ends with its line, so that it hides nothing below.
static void pass_literal(TSLexer *lexer) {
  int32_t quote = lexer->lookahead;
  advance(lexer);
  if (quote == '"' && take(lexer, '"')) {
    if (take(lexer, '"')) pass_text_block(lexer);
    return;
  }
  while (!take(lexer, quote) && !is_newline(lexer->lookahead) && !at_end(lexer)) {
    take(lexer, '\\');
    advance(lexer);
  }
}

// An apostrophe that opens no character is passed alone: other hosts use it as an operator.
static void pass_host_literal(TSLexer *lexer) {
  if (!take(lexer, '\'')) {
    pass_literal(lexer);
    return;
  }
  bool is_escape = take(lexer, '\\');
  if (!is_newline(lexer->lookahead)) advance(lexer);
  while (is_escape && is_word(lexer->lookahead)) advance(lexer);
  take(lexer, '\'');
}

// Whether the line reads `name(...) ... ->`, which Java never does. Passes only what is also plain Java.
static bool line_is_rule(TSLexer *lexer) {
  if (!is_letter(lexer->lookahead)) return false;
  while (is_word(lexer->lookahead) || lexer->lookahead == '@') advance(lexer);
  if (!is_one_of(lexer->lookahead, "([")) return false;
  // In a Java call, `f(a), x ->` is an argument and then a lambda.
  bool may_be_lambda = false;
  int32_t previous = 0;
  for (int depth = 0; depth >= 0;) {
    int32_t c = lexer->lookahead;
    if (c == '"' || c == '\'') {
      pass_literal(lexer);
      continue;
    }
    if (depth == 0 && take(lexer, '-')) return lexer->lookahead == '>' && !may_be_lambda;
    if (c != ' ' && c != '\t' && !is_word(c) && !is_one_of(c, depth == 0 ? "()[],@!=<>&|" : "()[],*@!=|?-")) return false;
    advance(lexer);
    bool is_pattern = (is_one_of(c, "([") && is_word(previous)) || (c == '_' && !is_word(previous) && !is_word(lexer->lookahead));
    // After `=`, as in `a[i] = x -> y`, a lambda can follow too.
    bool assigns = c == '=' && !is_one_of(previous, "=!<>") && lexer->lookahead != '=';
    if (depth == 0 && assigns) return false;
    if (depth == 0) may_be_lambda = c == ',' || (may_be_lambda && !is_pattern && c != '&');
    depth += is_one_of(c, "([") - is_one_of(c, ")]");
    previous = c;
  }
  return false;
}

// Called after a percent sign. Returns whether an island starts, rather than a remainder.
static bool pass_island_keyword(TSLexer *lexer) {
  static const struct {
    const char *keyword;
    const char *openers;  // NULL where a name follows
  } islands[] = {
      {"match", "({"},   {"include", "{"}, {"gom", "({"},      {"op", NULL},        {"typeterm", NULL},
      {"oplist", NULL},  {"oparray", NULL}, {"strategy", NULL}, {"tracelink", "("},  {"resolve", "("},
      {"rule", "{"},     {"vas", "{"},      {"typelist", NULL}, {"typearray", NULL}, {"transformation", NULL},
  };
  char word[LONGEST_KEYWORD + 1];
  read_word(lexer, word);
  for (unsigned i = 0; i < sizeof islands / sizeof *islands; i++) {
    if (strcmp(word, islands[i].keyword) != 0) continue;
    pass_trivia(lexer);
    return islands[i].openers ? is_one_of(lexer->lookahead, islands[i].openers) : is_letter(lexer->lookahead);
  }
  return false;
}

// Called after an island's keyword. Marks the first line as unfinished if no brace follows in good order.
static bool scan_unfinished_island(TSLexer *lexer) {
  bool marked = false;
  bool is_call = lexer->lookahead == '(';
  for (int depth = 0;;) {
    int32_t c = lexer->lookahead;
    bool stops = at_end(lexer) || is_one_of(c, "{};");
    if (c == '{' && depth == 0) return false;
    if (!marked && (stops || is_newline(c) || c == '%')) lexer->mark_end(lexer);
    marked |= is_newline(c);
    if (stops || (take(lexer, '%') && (depth == 0 || pass_island_keyword(lexer)))) return emit(lexer, UNFINISHED);
    if (c == '%') continue;
    if (c == '"' || c == '\'') {
      pass_literal(lexer);
      continue;
    }
    advance(lexer);
    if (c == '/') pass_comment(lexer);
    if (c == '(') depth++;
    if (c == ')' && --depth == 0 && is_call && lexer->lookahead != '{') {
      // `%tracelink` and `%resolve` have no body, and the parser mends a `%match` that lacks one.
      return false;
    }
  }
}

// Java runs to the next brace or island, or in an action whose brace is lost, to the next rule.
static bool scan_java(TSLexer *lexer, const bool *valid, bool is_empty, bool starts_line) {
  for (;; is_empty = false) {
    if (starts_line && valid[UNCLOSED_ACTION] && is_letter(lexer->lookahead)) {
      if (is_empty) lexer->mark_end(lexer);
      if (line_is_rule(lexer)) return emit(lexer, is_empty ? UNCLOSED_ACTION : JAVA);
      is_empty = false;
      lexer->mark_end(lexer);
    }
    starts_line = false;
    int32_t c = lexer->lookahead;
    if (c == '{' || c == '}' || c == '`' || at_end(lexer)) return !is_empty && emit(lexer, JAVA);
    if (is_space(c)) {
      for (; is_space(lexer->lookahead); advance(lexer)) starts_line |= is_newline(lexer->lookahead);
      continue;
    }
    if (c == '"' || c == '\'') {
      pass_host_literal(lexer);
    } else {
      advance(lexer);
      if (c == '/') pass_comment(lexer);
      if (c == '%' && lexer->lookahead == '[') return !is_empty && emit(lexer, JAVA);
      if (c == '%' && pass_island_keyword(lexer)) return is_empty ? scan_unfinished_island(lexer) : emit(lexer, JAVA);
      if (is_word(c)) {
        while (is_word(lexer->lookahead)) advance(lexer);
      }
    }
    lexer->mark_end(lexer);
  }
}

// A file is Gom if it opens with `module Name`, and is not a Java module.
static bool scan_file_start(TSLexer *lexer, const bool *valid) {
  if (lexer->lookahead != '/' && lexer->lookahead != 'm') return scan_java(lexer, valid, true, false);
  if (take(lexer, '/')) {
    if (lexer->lookahead == '/' || lexer->lookahead == '*') return false;
  } else {
    char word[LONGEST_KEYWORD + 1];
    read_word(lexer, word);
    if (strcmp(word, "module") == 0) {
      pass_trivia(lexer);
      while (is_word(lexer->lookahead) || lexer->lookahead == '.') advance(lexer);
      pass_trivia(lexer);
      if (!is_one_of(lexer->lookahead, "{=;(")) return emit(lexer, GOM_START);
    }
  }
  lexer->mark_end(lexer);
  return scan_java(lexer, valid, false, false);
}

static bool scan_template_text(TSLexer *lexer) {
  for (bool is_empty = true;; is_empty = false) {
    lexer->mark_end(lexer);
    if (at_end(lexer)) return emit(lexer, is_empty ? UNCLOSED_BLOCK : TEMPLATE_TEXT);
    int32_t c = lexer->lookahead;
    advance(lexer);
    bool ends = c == '@' ? !take(lexer, '@') : c == ']' && lexer->lookahead == '%';
    if (ends) return !is_empty && emit(lexer, TEMPLATE_TEXT);
  }
}

static bool scan_template_java(TSLexer *lexer, bool is_empty) {
  for (;; is_empty = false) {
    lexer->mark_end(lexer);
    int32_t c = lexer->lookahead;
    if (c == '@' || c == '`' || at_end(lexer)) return !is_empty && emit(lexer, TEMPLATE_JAVA);
    if (c == '"' || c == '\'') pass_host_literal(lexer);
    else advance(lexer);
    if (c == ']' && lexer->lookahead == '%') return emit(lexer, is_empty ? UNCLOSED_BLOCK : TEMPLATE_JAVA);
  }
}

// What the outermost level of a header has shown so far.
typedef struct {
  bool is_in_constraint;  // no more patterns can follow a comma
  bool lacks_relation;    // the last `&&` or `||` has no `<<` or comparison yet
  bool is_ill_formed;
} Header;

static void follow_header(Header *header, int32_t c, int32_t next, bool after_operand) {
  if (c == '&' || (c == '|' && next == '|')) header->is_in_constraint = header->lacks_relation = true;
  if (is_one_of(c, "<>=") || (c == '(' && !after_operand)) header->lacks_relation = false;
  if (c == ',' && header->is_in_constraint) header->is_ill_formed = true;
}

// Whether an arrow follows with all brackets closed, and no line on the way starts afresh.
static bool pass_rule_header(TSLexer *lexer, unsigned *lines) {
  int depth = 0;
  bool in_xml = false, after_operand = false, starts_line = false;
  Header header = {0};
  for (bool is_empty = true; depth >= 0; is_empty = false) {
    int32_t c = lexer->lookahead;
    if (at_end(lexer) || is_one_of(c, "{};")) return false;
    if (is_space(c)) {
      starts_line |= is_newline(c);
      *lines += is_newline(c);
      advance(lexer);
      continue;
    }
    bool is_quote = c == '"' || c == '\'';
    if (starts_line && depth == 0 && after_operand && !in_xml && (is_word(c) || is_quote)) {
      char word[LONGEST_KEYWORD + 1];
      read_word(lexer, word);
      if (strcmp(word, "when") != 0 || lexer->lookahead == '(') return false;
      starts_line = after_operand = false;
      continue;
    }
    if (is_quote) pass_literal(lexer);
    else advance(lexer);
    if (c == '/' && pass_comment(lexer)) continue;
    if (c == '-' && lexer->lookahead == '>') {
      // A line that ends in `&&` would otherwise swallow the rule below it.
      bool is_two_rules = *lines > 0 && !in_xml && (header.is_ill_formed || header.lacks_relation);
      return !is_empty && depth == 0 && !is_two_rules;
    }
    if (depth == 0) follow_header(&header, c, lexer->lookahead, after_operand);
    if (c == '(' || c == '[') depth++;
    if (c == ')' || c == ']') depth--;
    if (c == '<' && !take(lexer, '<') && !after_operand) in_xml = true;
    after_operand = is_word(c) || is_quote || is_one_of(c, ")]*");
    starts_line = false;
  }
  return false;
}

// Emits an empty token that tells the parser whether a rule or a half-typed line comes next.
static bool scan_rule_start(TSLexer *lexer) {
  if (is_one_of(lexer->lookahead, "{}")) return false;
  if (take(lexer, '/')) return !is_one_of(lexer->lookahead, "/*") && emit(lexer, UNFINISHED_START);
  unsigned lines = 0;
  if (pass_rule_header(lexer, &lines)) return emit(lexer, RULE_START);
  if (lines <= MOST_RETRIED_LINES) return emit(lexer, UNFINISHED_START);
  lexer->mark_end(lexer);
  return emit(lexer, UNFINISHED);
}

static bool scan_unfinished_line(TSLexer *lexer) {
  while (!at_end(lexer) && !is_newline(lexer->lookahead) && !is_one_of(lexer->lookahead, "{}")) {
    if (is_one_of(lexer->lookahead, "\"'")) pass_literal(lexer);
    else advance(lexer);
  }
  lexer->mark_end(lexer);
  return emit(lexer, UNFINISHED_LINE);
}

// Whether a comparison operator comes before anything else that ends an operand.
static bool scan_comparison_start(TSLexer *lexer) {
  if (is_one_of(lexer->lookahead, "<!#/")) return false;
  // Each of many nested groups looks ahead from its own bracket, which would be quadratic.
  int step = lexer->lookahead == '(';
  for (int depth = 0, length = 0; depth >= 0 && length < LONGEST_GROUP; length += step) {
    int32_t c = lexer->lookahead;
    if (at_end(lexer) || is_one_of(c, "{};@") || (depth == 0 && is_one_of(c, ",&|:"))) return false;
    if (c == '"' || c == '\'') {
      pass_literal(lexer);
      continue;
    }
    advance(lexer);
    if (c == '/') pass_comment(lexer);
    if (c == '(' || c == '[') depth++;
    if (c == ')' || c == ']') depth--;
    if (c == '-' && lexer->lookahead == '>') return false;
    if (depth != 0) continue;
    if (c == '<') return lexer->lookahead != '<' && emit(lexer, COMPARISON_START);
    if (c == '>' || ((c == '=' || c == '!') && lexer->lookahead == '=')) return emit(lexer, COMPARISON_START);
  }
  return false;
}

// What may attach to a name in a term: `x*` is no product, `f[s=t]` no indexing, `x.f` no end of a sentence.
static bool scan_name_suffix(TSLexer *lexer, const bool *valid) {
  int32_t c = lexer->lookahead;
  advance(lexer);
  lexer->mark_end(lexer);
  if (c == '.' && is_letter(lexer->lookahead)) return emit(lexer, ATTACHED_DOT);
  // What this passes is Java too, if the suffix turns out to be none.
  while (lexer->lookahead == ' ' || lexer->lookahead == '\t') advance(lexer);
  if (c == '*') {
    bool assigns = take(lexer, '=') && lexer->lookahead != '=';
    bool multiplies = assigns || is_word(lexer->lookahead) || is_one_of(lexer->lookahead, "(`'\"");
    bool ends_action = valid[RULE_START];
    if (!multiplies || ends_action) return emit(lexer, STAR);
  } else if (c == '[') {
    pass_spaces(lexer);
    if (lexer->lookahead == ']') return emit(lexer, SLOT_BRACKET);
    while (is_word(lexer->lookahead)) advance(lexer);
    pass_spaces(lexer);
    if (take(lexer, '=') && lexer->lookahead != '=') return emit(lexer, SLOT_BRACKET);
    lexer->mark_end(lexer);
  }
  // One token, as a reparse that reuses the term would give.
  if (valid[JAVA]) return scan_java(lexer, valid, false, false);
  return valid[TEMPLATE_JAVA] && scan_template_java(lexer, false);
}

static bool scan_unclosed_at_end(TSLexer *lexer, const bool *valid) {
  static const enum Token innermost_first[] = {MISSING_TERM, UNCLOSED_BRACKET, UNCLOSED_ACTION, UNCLOSED_BLOCK};
  for (unsigned i = 0; i < sizeof innermost_first / sizeof *innermost_first; i++) {
    if (valid[innermost_first[i]]) return emit(lexer, innermost_first[i]);
  }
  return false;
}

bool tree_sitter_tom_external_scanner_scan(void *payload, TSLexer *lexer, const bool *valid) {
  (void)payload;
  if (valid[ERROR_RECOVERY]) return false;
  if (valid[TEMPLATE_TEXT]) return scan_template_text(lexer);

  bool starts_line = false;
  lexer->mark_end(lexer);
  for (; is_space(lexer->lookahead); lexer->advance(lexer, true)) starts_line |= is_newline(lexer->lookahead);
  // What is missing at the end of a line leaves the line break for the next token to see.
  if (!starts_line || !(valid[UNCLOSED_BRACKET] || valid[MISSING_TERM])) lexer->mark_end(lexer);
  int32_t c = lexer->lookahead;
  if (at_end(lexer)) return scan_unclosed_at_end(lexer, valid);

  if (valid[UNFINISHED_LINE]) return scan_unfinished_line(lexer);
  if (valid[MISSING_TERM]) {
    unsigned lines = 0;
    bool is_missing = is_one_of(c, "};),@%") || (starts_line && pass_rule_header(lexer, &lines) && lines == 0);
    return is_missing && emit(lexer, MISSING_TERM);
  }
  if (valid[STAR] && (c == '*' || (c == '[' && !starts_line))) return scan_name_suffix(lexer, valid);
  if (valid[ATTACHED_DOT] && c == '.') return scan_name_suffix(lexer, valid);
  bool opens_arguments = c == '(' && (valid[STAR] || valid[ATTACHED_DOT]) && !(starts_line && valid[RULE_START]);
  if (opens_arguments) return false;

  if (valid[UNCLOSED_BRACKET]) {
    bool is_unclosed = c == '}' || c == ';' || (starts_line && line_is_rule(lexer));
    return is_unclosed && emit(lexer, UNCLOSED_BRACKET);
  }
  if (valid[GOM_START]) return scan_file_start(lexer, valid);
  if (valid[JAVA]) return scan_java(lexer, valid, true, starts_line);
  if (valid[TEMPLATE_JAVA]) return scan_template_java(lexer, true);
  if (valid[UNCLOSED_BLOCK] && c == '%') return emit(lexer, UNCLOSED_BLOCK);
  if (valid[RULE_START]) return scan_rule_start(lexer);
  return valid[COMPARISON_START] && scan_comparison_start(lexer);
}

void *tree_sitter_tom_external_scanner_create(void) { return NULL; }

void tree_sitter_tom_external_scanner_destroy(void *payload) { (void)payload; }

unsigned tree_sitter_tom_external_scanner_serialize(void *payload, char *buffer) {
  (void)payload;
  (void)buffer;
  return 0;
}

void tree_sitter_tom_external_scanner_deserialize(void *payload, const char *buffer, unsigned length) {
  (void)payload;
  (void)buffer;
  (void)length;
}

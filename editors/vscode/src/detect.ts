// Which documents are Tom, where the file's name does not tell.

const HIDDEN = /\/\/.*|\/\*[^]*?\*\/|"""[^]*?"""|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'/g;
const ISLAND = /`|%(?:match|include|gom)\s*[({]|%(?:strategy|typeterm|op|oplist|oparray|transformation)\s+\w|%(?:rule|vas|typelist|typearray)\b\s*\w*\s*\{/;
const PERL_START = /^(?:#!|(?:use|no|require|my|our|print|sub)\s|BEGIN\b|=(?:head|pod)|package\s+\w+::)/;
const JAVA_TYPE = /\b(?:class|interface|enum)\s+\w+[^;]*\{/;

export function hasIsland(text: string): boolean {
  return /[`%]/.test(text) && ISLAND.test(text.replace(HIDDEN, ' '));
}

/** Perl's tests end in `.t` too, and have backquotes and `%names` of their own. */
export function isPerl(text: string): boolean {
  const lines = text.split(/[\r\n]+/).map((line) => line.trim());
  const first = lines.find((line) => line !== '' && (!line.startsWith('#') || line.startsWith('#!'))) ?? '';
  return PERL_START.test(first) || lines.some((line) => /^use\s+[\w:.]+.*;$/.test(line));
}

export function isTomProgram(text: string): boolean {
  const code = text.replace(HIDDEN, ' ');
  return !isPerl(text) && (JAVA_TYPE.test(code) || ISLAND.test(code.replaceAll('`', ' ')));
}

// These mirror Notation.Foreign in cfg/nltk. Both are held to editors/testdata/cfg.json.
const ruleLine = /^(%\s*start\b|[^\s=#;]+([^\s=#;]\[.*\])?\s*(->|→))/u;
const sectionLine = /^\[[^\]]*\p{L}[^\]]*\]$/u;
const nearRuleLine = /^(<\w+>|\p{L}+)\s*(::=|-+>|=+>)|^S\b|^\p{L}+$/u;

/**
 * Tells a grammar from the configuration files that share its .cfg extension.
 * A file with nothing but comments is no grammar yet: it may become a setup.cfg.
 */
export function looksLikeGrammar(text: string): boolean {
  let seenText = false;
  for (const [untrimmed] of text.matchAll(/[^\r\n]+/g)) {
    const line = untrimmed.trim();
    if (/^($|[#;])/.test(line)) continue;
    if (ruleLine.test(line) || (!seenText && nearRuleLine.test(line))) return true;
    if (!seenText && sectionLine.test(line)) return false;
    seenText = true;
  }
  return false;
}

/** The manual's pages, as far as the tests read them. */
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const FENCED = /^( *)(`{3,})([^`\n]*)\n([^]*?)^\1\2 *$/gm;

export function pageNames() {
  const markdownIn = (folder) => readdirSync(join(ROOT, folder)).filter((name) => name.endsWith('.md'));
  return [...markdownIn('.'), ...markdownIn('docs').map((name) => `docs/${name}`)];
}

export function readPage(name) {
  return readFileSync(join(ROOT, name), 'utf8').replaceAll('\r\n', '\n');
}

/** The fenced blocks. In `mdp error=syntax fragment`, the language is followed by marks with or without a value. */
export function blocksOf(page) {
  return Array.from(page.matchAll(FENCED), (match) => {
    const [whole, indent, , info, body] = match;
    const [language, ...marks] = info.trim().split(/\s+/);
    return {
      language,
      marks: Object.fromEntries(marks.map((mark) => [mark.split('=')[0], mark.split('=')[1] ?? true])),
      text: body.replace(new RegExp(`^${indent}`, 'gm'), ''),
      line: page.slice(0, match.index).split('\n').length,
      indent,
      start: match.index + whole.indexOf('\n') + 1,
      length: body.length,
    };
  });
}

/** The targets of links and images. */
export function linksOf(page) {
  const prose = page.replace(FENCED, '').replace(/`[^`\n]*`/g, '');
  return Array.from(prose.matchAll(/\]\(([^)\s]+)[^)]*\)|\b(?:src|href)="([^"]+)"/g), (match) => match[1] ?? match[2]);
}

/** As GitHub names them. */
export function anchorsOf(page) {
  const names = Array.from(page.replace(FENCED, '').matchAll(/^#+ +(.*)$/gm), ([, heading]) =>
    heading
      .replace(/\]\([^)]*\)/g, '')
      .toLowerCase()
      .replace(/[^\p{L}\p{M}\p{Nd} _-]/gu, '')
      .replaceAll(' ', '-'),
  );
  return names.map((name, index) => {
    const earlier = names.slice(0, index).filter((other) => other === name).length;
    return earlier === 0 ? name : `${name}-${earlier}`;
  });
}

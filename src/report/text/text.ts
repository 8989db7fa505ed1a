import { visible } from '../format';

const WIDE =
  /[\p{Emoji_Presentation}\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff00-\uff60\uffe0-\uffe6\u{20000}-\u{3fffd}]/u;
const ZERO_WIDTH = /[\p{Mn}\p{Me}\p{Cf}]/u;

const STYLES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, cyan: 36 };
export type Style = keyof typeof STYLES;

export interface Terminal {
  readonly width: number;
  readonly colour: boolean;
}

export function paint({ colour }: Terminal, style: Style | undefined, text: string): string {
  return colour && style && text ? `\u001b[${STYLES[style]}m${text}\u001b[0m` : text;
}

/** The terminal cells that unpainted text takes. */
export function widthOf(text: string): number {
  let width = 0;
  for (const character of text) width += ZERO_WIDTH.test(character) ? 0 : WIDE.test(character) ? 2 : 1;
  return width;
}

/** Breaks at spaces, but not between a number and its unit. A word too long for a line breaks anywhere. */
export function wrap(text: string, width: number): string[] {
  const lines: string[] = [];
  let line = '';
  for (const word of text.split(/ (?!(?:ms|s|min|h)\b)/)) {
    const joined = line ? `${line} ${word}` : word;
    if (widthOf(joined) <= width) {
      line = joined;
      continue;
    }
    if (widthOf(word) <= width) {
      lines.push(line);
      line = word;
      continue;
    }
    line = '';
    for (const character of joined) {
      if (widthOf(line + character) > width) {
        lines.push(line);
        line = '';
      }
      line += character;
    }
  }
  return [...lines, line];
}

/** Whatever the text holds, a terminal shows it and obeys none of it. */
export function paragraph(terminal: Terminal, text: string, style?: Style, indent = 0): string[] {
  return wrap(visible(text), terminal.width - indent).map(
    (line) => ' '.repeat(indent) + paint(terminal, style, line),
  );
}

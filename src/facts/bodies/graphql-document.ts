export type OperationType = 'query' | 'mutation' | 'subscription';

export interface GraphqlOperation {
  readonly type: OperationType;
  name?: string;
  rootField?: string;
}

const MAX_OPERATIONS = 32;
const MAX_NAME_LENGTH = 128;
const isOperationType = (word: string): word is OperationType =>
  /^(?:query|mutation|subscription)$/.test(word);
const isNameCharacter = (code: number): boolean =>
  (code >= 97 && code <= 122) || (code >= 65 && code <= 90) || (code >= 48 && code <= 57) || code === 95;

/** Finds the operations of a GraphQL document as its characters pass. Strings, comments and arguments are stepped over. */
export class GraphqlDocument {
  readonly operations: GraphqlOperation[] = [];
  private lexing: 'code' | 'comment' | 'quotes' | 'string' | 'block' = 'code';
  private quotes = 0;
  private escaped = false;
  private word = '';
  private braces = 0;
  private parentheses = 0;
  /** The last word or sign outside parentheses. */
  private previous = '';
  private inDefinition = false;
  /** Undefined within a fragment, and once the root field is known. */
  private open: GraphqlOperation | undefined;

  readonly read = (code: number): void => {
    if (this.lexing !== 'code' && this.readPast(String.fromCharCode(code))) return;
    if (isNameCharacter(code)) {
      if (this.wantsWords() && this.word.length <= MAX_NAME_LENGTH) this.word += String.fromCharCode(code);
      return;
    }
    if (this.word !== '') this.onWord(this.word);
    this.word = '';
    if (code > 32 && code < 127) this.onSign(String.fromCharCode(code));
  };

  private wantsWords(): boolean {
    return this.parentheses === 0 && (this.braces === 0 || (this.braces === 1 && this.open !== undefined));
  }

  /** Returns whether the character belongs to the comment or string. */
  private readPast(character: string): boolean {
    const isQuote = character === '"';
    if (this.lexing === 'quotes') {
      if (isQuote) {
        if (++this.quotes === 3) [this.lexing, this.quotes] = ['block', 0];
        return true;
      }
      // Two quotes were an empty string.
      this.lexing = this.quotes === 2 ? 'code' : 'string';
      if (this.lexing === 'code') return false;
    }
    if (this.lexing === 'comment') {
      if (character === '\n' || character === '\r') this.lexing = 'code';
    } else if (this.lexing === 'string') {
      if (isQuote && !this.escaped) this.lexing = 'code';
      this.escaped = character === '\\' && !this.escaped;
    } else if (!isQuote) [this.quotes, this.escaped] = [0, character === '\\'];
    else if (++this.quotes === 3) {
      if (!this.escaped) this.lexing = 'code';
      [this.quotes, this.escaped] = [0, false];
    }
    return true;
  }

  private onWord(word: string): void {
    const { open, previous } = this;
    this.previous = word;
    if (!this.inDefinition) {
      this.define(isOperationType(word) ? word : undefined);
      this.previous = '^';
    } else if (open && this.braces === 0) {
      if (previous === '^') open.name = word;
    } else if (open) this.onSelection(open, word, previous);
  }

  /** A name counts as the field only once the next token shows that it is no alias. */
  private onSelection(open: GraphqlOperation, word: string, previous: string): void {
    if (previous.startsWith('?')) this.settle(open, previous);
    // A spread's name, its type condition and a directive's name are no fields.
    else if (previous === '.' && word === 'on') this.previous = '@';
    else if (previous !== '.' && previous !== '@') this.previous = `?${word}`;
  }

  private settle(open: GraphqlOperation, candidate: string): void {
    open.rootField = candidate.slice(1);
    this.open = undefined;
  }

  private onSign(sign: string): void {
    if (sign === ',') return;
    if (sign === '#') return void (this.lexing = 'comment');
    if (sign === '"') return void ([this.lexing, this.quotes] = ['quotes', 1]);
    if (this.parentheses === 0) {
      if (this.open && this.previous.length > 1 && this.previous.startsWith('?') && sign !== ':')
        this.settle(this.open, this.previous);
      this.previous = sign === '?' ? '' : sign;
    }
    if (sign === '(') this.parentheses++;
    else if (sign === ')') this.parentheses--;
    else if (this.parentheses > 0) return;
    else if (sign === '{' && this.braces++ === 0 && !this.inDefinition) this.define('query');
    else if (sign === '}' && --this.braces === 0) this.inDefinition = false;
  }

  private define(type: OperationType | undefined): void {
    this.inDefinition = true;
    this.open = type && this.operations.length < MAX_OPERATIONS ? { type } : undefined;
    if (this.open) this.operations.push(this.open);
  }
}

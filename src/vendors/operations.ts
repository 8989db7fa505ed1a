import type { CatalogVendor } from './entry';

/** How a request shows an operation that it does not name. */
interface Signature {
  readonly name: string;
  /** What the query must have: `key` or `key=value`. */
  readonly flags: readonly string[];
  readonly headers: readonly string[];
}

/**
 * All that a service can be asked, from a list with one operation a line. A line is a name, such as `PutItem`, or
 * a name and its signature: `UploadPartCopy PUT 2 uploadId @x-amz-copy-source`. The number counts the names in the
 * URL: 0 for the account, 1 for a bucket, 2 for an object. Flags of the query follow, and headers with an `@`.
 */
export class Operations {
  readonly service: string;
  /** Whether requests show their operation by method and flags, as in a store of files. */
  readonly hasSignatures: boolean;
  readonly #namesInHost: number;
  readonly #list: string;
  readonly #names = new Map<string, string>();
  readonly #signatures = new Map<string, Signature[]>();

  constructor({ generated = [], operations }: CatalogVendor) {
    const { service, namesInHost = 0, list = '' } = operations!;
    const lists = generated.map((file) => file.operations ?? '');
    this.service = service;
    this.#namesInHost = namesInHost;
    this.#list = `${lists.join('')}\n${list.replace(/^ +/gm, '')}\n`;
    this.hasSignatures = this.#list.includes(' ');
  }

  /** The list's own copy of the name, if it is there. The caller's may be a slice that keeps a request alive. */
  find(name: string): string | undefined {
    let known = this.#names.get(name);
    if (known !== undefined || !/^\w{1,100}$/.test(name)) return known;
    const start = Math.max(this.#list.indexOf(`\n${name}\n`), this.#list.indexOf(`\n${name} `)) + 1;
    if (start === 0) return undefined;
    known = this.#list.slice(start, start + name.length);
    this.#names.set(known, known);
    return known;
  }

  /** Whether this key of a query picks the operation by its value, as Azure's `comp` does. */
  isSelector(key: string): boolean {
    return this.#list.includes(` ${key}=`);
  }

  /** The signatures for this method and this many names in the path, those that ask for most first. */
  signatures(method: string, namesInPath: number): readonly Signature[] {
    const key = ` ${method} ${Math.min(namesInPath + this.#namesInHost, 2)}`;
    let signatures = this.#signatures.get(key);
    if (signatures === undefined) {
      if (!this.#list.includes(key)) return [];
      signatures = this.#list
        .split('\n')
        .filter((line) => line.includes(key))
        .map((line) => line.split(' '))
        .sort((a, b) => b.length - a.length)
        .map(([name, , , ...marks]) => ({
          name: name!,
          flags: marks.filter((mark) => !mark.startsWith('@')),
          headers: marks.filter((mark) => mark.startsWith('@')).map((mark) => mark.slice(1)),
        }));
      this.#signatures.set(key, signatures);
    }
    return signatures;
  }
}

/** Gives a header's value by its lower-case name. A repeated header is joined with `, `. */
export type HeaderReader = (name: string) => string | undefined;

/**
 * Gives a header's value by its lower-case name. A repeated header is joined with `, `, and so are the headers of a
 * reply that match a name with a final `*`.
 */
export type HeaderReader = (name: string) => string | undefined;

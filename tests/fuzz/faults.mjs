// Inputs that take a path on which only clang's sanitizers see a fault, with what squallc says of
// each. Every run of the fuzzers starts with them.
export const FAULTS = [
  ['ldscript', 'FUNCTION us:f(x) { ?g }', /\?g is never bound/], // no binder before the first
  ['ldl', 'query Zzzzzzzz', /has no concept Zzzzzzzz/], // no name to suggest
];

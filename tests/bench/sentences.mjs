// Two sources of ever different sentences, each a function that gives the next.
import { readCases } from '../lib/cases.mjs';
import { Generator } from '../squall/reference/generator.mjs';

// The tests' own sentences, as people write them, with a new number on a name each time.
export function plainSentences() {
  const name = /(?<= )[A-Z][a-z]+(?= |[.?]?$)|(?<= )(?:animal|keeper|lion|enclosure)\b/g;
  const models = readCases()
    .filter(({ options, sentence }) => !options.length && sentence.match(name))
    .map(({ sentence }) => sentence);
  let count = 0;
  return () => models[count++ % models.length].replace(name, `$&${count}`);
}

// Random derivations of the grammar, which are longer and full of brackets.
export function randomSentences() {
  const generator = new Generator(1);
  return () => generator.sentence();
}
